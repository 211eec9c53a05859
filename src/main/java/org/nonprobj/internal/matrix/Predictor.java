package org.nonprobj.internal.matrix;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** Computes blocks of Xβ, passing over the slots whose coefficients are all zero. */
final class Predictor {
  private final double constant;
  private final double[][] numbers;
  private final double[] slopes;
  private final List<Slot> factors = new ArrayList<>();
  private final List<double[]> effects = new ArrayList<>();

  Predictor(ModelMatrix x, double[] beta) {
    double intercept = 0;
    List<double[]> dense = new ArrayList<>();
    slopes = new double[x.slots().size()];
    for (Slot slot : x.slots()) {
      double[] effect = new double[slot.size()];
      boolean used = false;
      for (int code = 0; code < effect.length; code++) {
        effect[code] = slot.columnOfCode()[code] < 0 ? 0 : beta[slot.columnOfCode()[code]];
        used |= effect[code] != 0;
      }
      if (!used) {
        continue;
      }
      if (slot.codes() != null) {
        factors.add(slot);
        effects.add(effect);
      } else if (slot.values() != null) {
        slopes[dense.size()] = effect[0];
        dense.add(slot.values());
      } else {
        intercept += effect[0];
      }
    }
    constant = intercept;
    numbers = dense.toArray(new double[0][]);
  }

  void fill(int from, int count, double[] eta) {
    Arrays.fill(eta, 0, count, constant);
    int j = 0;
    for (; j + 3 <= numbers.length; j += 3) {
      addThree(j, from, count, eta);
    }
    for (; j < numbers.length; j++) {
      double[] x = numbers[j];
      double slope = slopes[j];
      for (int i = 0; i < count; i++) {
        eta[i] += slope * x[from + i];
      }
    }
    for (int f = 0; f < factors.size(); f++) {
      addFactor(factors.get(f), effects.get(f), from, count, eta);
    }
  }

  private void addThree(int first, int from, int count, double[] eta) {
    double[] x0 = numbers[first];
    double[] x1 = numbers[first + 1];
    double[] x2 = numbers[first + 2];
    double b0 = slopes[first];
    double b1 = slopes[first + 1];
    double b2 = slopes[first + 2];
    for (int i = 0; i < count; i++) {
      eta[i] += b0 * x0[from + i] + b1 * x1[from + i] + b2 * x2[from + i];
    }
  }

  private static void addFactor(Slot slot, double[] effect, int from, int count, double[] eta) {
    int[] codes = Objects.requireNonNull(slot.codes());
    double[] values = slot.values();
    if (values == null) {
      for (int i = 0; i < count; i++) {
        eta[i] += effect[codes[from + i]];
      }
    } else {
      for (int i = 0; i < count; i++) {
        eta[i] += effect[codes[from + i]] * values[from + i];
      }
    }
  }
}
