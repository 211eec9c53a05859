package org.nonprobj.internal.margins;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The distribution of one variable, or of a crossing of several.
 *
 * @param amounts by cell, which has one level for each variable
 */
record Margin(List<String> variables, Map<List<String>, Double> amounts) implements Serializable {
  /** How far sums may be from 1, from 100 or from each other, as a share. */
  static final double SLACK = 0.01;

  String name() {
    return String.join(":", variables);
  }

  double total() {
    return amounts.values().stream().mapToDouble(amount -> amount).sum();
  }

  /** Says whether the amounts are shares or percentages, and not counts. */
  boolean proportions() {
    return isWhole(total());
  }

  /** Says whether a sum is that of shares or of percentages. */
  static boolean isWhole(double sum) {
    return near(sum, 1) || near(sum, 100);
  }

  static boolean near(double sum, double expected) {
    return Math.abs(sum / expected - 1) <= SLACK + 1e-12;
  }

  /** Returns the shares of some of the variables, summed over the others. */
  Margin sharesOf(List<String> kept) {
    double total = total();
    Map<List<String>, Double> shares = new LinkedHashMap<>();
    for (Map.Entry<List<String>, Double> cell : amounts.entrySet()) {
      List<String> levels = kept.stream().map(variables::indexOf).map(cell.getKey()::get).toList();
      shares.merge(levels, cell.getValue() / total, Double::sum);
    }
    return new Margin(kept, shares);
  }

  /** Returns each cell's levels, joined by colons. */
  List<String> labels() {
    return amounts.keySet().stream().map(cell -> String.join(":", cell)).toList();
  }

  /** Returns one variable's level in each cell. */
  List<String> levels(String variable) {
    int position = variables.indexOf(variable);
    return amounts.keySet().stream().map(cell -> cell.get(position)).toList();
  }
}
