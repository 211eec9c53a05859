package org.nonprobj.internal.formula;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.matrix.MatrixBuilder;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.table.Column;

/** Turns the terms of a formula into the columns of a model matrix, with R's names and order. */
final class TermCoder {
  static final int MOST_ORDERED_LEVELS = 20;

  private final int rows;
  private final MatrixBuilder builder;
  // The builder adds a term's columns slot by slot, while R lets the first variable vary fastest.
  private final List<Integer> order = new ArrayList<>();
  private final List<Integer> termOfColumn = new ArrayList<>();
  private final Set<String> taken = new HashSet<>();

  /** One variable within a term: numeric columns, or indicators of the codes from `first` up. */
  private record Part(
      List<String> names, double[][] columns, Column.@Nullable Categorical factor, int first) {}

  private TermCoder(int rows) {
    this.rows = rows;
    this.builder = new MatrixBuilder(rows);
  }

  static ModelMatrix matrix(Terms terms, Map<Integer, Variable> variables, int rows) {
    TermCoder coder = coded(terms, variables, rows);
    return coder.builder.build().selectColumns(coder.order.stream().mapToInt(k -> k).toArray());
  }

  /** Returns each column's term, or -1 for the intercept, given the variables on no rows. */
  static List<Integer> termsOfColumns(Terms terms, Map<Integer, Variable> shapes) {
    return coded(terms, shapes, 0).termOfColumn;
  }

  private static TermCoder coded(Terms terms, Map<Integer, Variable> variables, int rows) {
    List<BitSet> contrasts = contrasts(terms, variables);
    TermCoder coder = new TermCoder(rows);
    if (terms.hasIntercept()) {
      coder.builder.intercept();
      coder.order.add(0);
      coder.termOfColumn.add(-1);
    }
    for (int t = 0; t < contrasts.size(); t++) {
      List<Part> parts = new ArrayList<>();
      List<String> label = new ArrayList<>();
      for (int v : terms.list().get(t).stream().toArray()) {
        parts.add(part(Objects.requireNonNull(variables.get(v)), contrasts.get(t).get(v)));
        label.add(terms.variable(v).text());
      }
      coder.add(String.join(":", label), parts);
      coder.termOfColumn.addAll(Collections.nCopies(width(parts), t));
    }
    return coder;
  }

  // Says which factors of each term take contrasts, and refuses too many columns before any is
  // made.
  private static List<BitSet> contrasts(Terms terms, Map<Integer, Variable> variables) {
    List<BitSet> result = new ArrayList<>();
    boolean constantSpanned = terms.hasIntercept();
    long columns = constantSpanned ? 1 : 0;
    for (int t = 0; t < terms.list().size(); t++) {
      BitSet contrasts = new BitSet();
      long width = 1;
      for (int v : terms.list().get(t).stream().toArray()) {
        Variable variable = Objects.requireNonNull(variables.get(v));
        Column.Categorical factor = variable.factor();
        if (factor != null) {
          // Without an intercept, R gives the first factor it meets all its levels.
          contrasts.set(v, constantSpanned && terms.takesContrasts(t, v));
          constantSpanned = true;
          width *= factor.levels().size() - (contrasts.get(v) ? 1 : 0);
        } else {
          width *= variable.numbers().columns().length;
        }
        ModelMatrix.checkColumnCount(columns + width);
      }
      columns += width;
      result.add(contrasts);
    }
    return result;
  }

  private static Part part(Variable variable, boolean contrasts) {
    Column.Categorical factor = variable.factor();
    if (factor == null) {
      return part(variable.name(), variable.numbers());
    }
    Column.Matrix scores = contrasts ? scores(variable.name(), factor) : null;
    if (scores != null) {
      double[][] columns =
          Arrays.stream(scores.columns())
              .map(
                  ofLevel ->
                      Arrays.stream(factor.codes())
                          .mapToDouble(c -> c < 0 ? Double.NaN : ofLevel[c])
                          .toArray())
              .toArray(double[][]::new);
      return part(variable.name(), new Column.Matrix(columns, scores.suffixes()));
    }
    int first = contrasts ? 1 : 0;
    List<String> names =
        factor.levels().stream().skip(first).map(level -> variable.name() + level).toList();
    return new Part(names, new double[0][], factor, first);
  }

  private static Part part(String name, Column.Matrix numbers) {
    return new Part(
        numbers.suffixes().stream().map(suffix -> name + suffix).toList(),
        numbers.columns(),
        null,
        0);
  }

  /** Returns a factor's contrasts, with a row for each level, or null where they are dummies. */
  static Column.@Nullable Matrix scores(String name, Column.Categorical factor) {
    int levels = factor.levels().size();
    if (factor.contrasts() != null || !factor.ordered()) {
      return factor.contrasts() == null ? null : factor.contrasts().of(factor.levels());
    }
    if (levels > MOST_ORDERED_LEVELS) {
      throw badInput(
          "The ordered factor '%s' has %s levels, and the limit is %s. Use it unordered.",
          name, levels, MOST_ORDERED_LEVELS);
    }
    return new Column.Matrix(
        Polynomials.contrasts(levels),
        IntStream.range(1, levels)
            .mapToObj(d -> d > 3 ? "^" + d : "." + "LQC".charAt(d - 1))
            .toList());
  }

  // Level 2 of q1 and the number q12 would both be "q12", and the engine matches columns by name.
  private String unique(String name) {
    String unique = name;
    for (int k = 1; !taken.add(unique); k++) {
      unique = name + "." + k;
    }
    return unique;
  }

  // Each combination of the numeric parts' columns is one slot, coded by the factors' cell.
  private void add(String label, List<Part> parts) {
    List<Part> factors = parts.stream().filter(part -> part.factor() != null).toList();
    List<Part> numbers = parts.stream().filter(part -> part.factor() == null).toList();
    int cells = width(factors);
    String[][] names = new String[width(numbers)][cells];
    int start = order.size();
    for (int column = 0; column < width(parts); column++) {
      int[] choice = choice(parts, column);
      int slot = position(parts, choice, false);
      int cell = position(parts, choice, true);
      names[slot][cell] = unique(name(parts, choice));
      order.add(start + slot * cells + cell);
    }
    Cells coded = factors.isEmpty() ? null : cells(factors);
    for (int slot = 0; slot < names.length; slot++) {
      double[] values = numbers.isEmpty() ? null : product(label, numbers, choice(numbers, slot));
      if (coded == null) {
        builder.numeric(names[slot][0], Objects.requireNonNull(values));
      } else {
        builder.coded(
            label,
            coded.labels,
            withGaps(coded.codes, values),
            coded.columns,
            List.of(names[slot]),
            values);
      }
    }
  }

  // A baseline has no column in which a missing number could show.
  private static int[] withGaps(int[] codes, double @Nullable [] values) {
    if (values == null || Arrays.stream(values).noneMatch(Double::isNaN)) {
      return codes;
    }
    return IntStream.range(0, codes.length)
        .map(i -> Double.isNaN(values[i]) ? Column.MISSING : codes[i])
        .toArray();
  }

  private record Cells(List<String> labels, int[] codes, int[] columns) {}

  private Cells cells(List<Part> factors) {
    int count = width(factors);
    if (factors.size() == 1) {
      Column.Categorical factor = Objects.requireNonNull(factors.get(0).factor());
      int[] columns = IntStream.range(-factors.get(0).first(), count).toArray();
      return new Cells(factor.levels(), factor.codes(), columns);
    }
    // Code 0 stands for every cell that holds a baseline, so codes never outnumber columns by much.
    int[] codes = new int[rows];
    Arrays.fill(codes, 1);
    int stride = 1;
    for (Part part : factors) {
      int[] own = Objects.requireNonNull(part.factor()).codes();
      for (int i = 0; i < rows; i++) {
        int level = own[i] - part.first();
        if (codes[i] == Column.MISSING || own[i] == Column.MISSING) {
          codes[i] = Column.MISSING;
        } else {
          codes[i] = codes[i] == 0 || level < 0 ? 0 : codes[i] + stride * level;
        }
      }
      stride *= part.names().size();
    }
    List<String> labels =
        IntStream.range(-1, count)
            .mapToObj(cell -> cell < 0 ? "(baseline)" : name(factors, choice(factors, cell)))
            .toList();
    return new Cells(labels, codes, IntStream.range(-1, count).toArray());
  }

  private double[] product(String label, List<Part> numbers, int[] choice) {
    double[] first = numbers.get(0).columns()[choice[0]];
    double[] product = numbers.size() == 1 ? first : first.clone();
    for (int k = 1; k < numbers.size(); k++) {
      double[] next = numbers.get(k).columns()[choice[k]];
      for (int i = 0; i < rows; i++) {
        product[i] *= next[i];
      }
    }
    if (numbers.size() > 1 && Arrays.stream(product).anyMatch(Double::isInfinite)) {
      throw badInput("The term '%s' is too large to compute. Rescale its variables.", label);
    }
    return product;
  }

  private static int width(List<Part> parts) {
    return parts.stream().mapToInt(part -> part.names().size()).reduce(1, (a, b) -> a * b);
  }

  private static int[] choice(List<Part> parts, int column) {
    int[] choice = new int[parts.size()];
    int rest = column;
    for (int k = 0; k < choice.length; k++) {
      choice[k] = rest % parts.get(k).names().size();
      rest /= parts.get(k).names().size();
    }
    return choice;
  }

  private static int position(List<Part> parts, int[] choice, boolean amongFactors) {
    int position = 0;
    for (int k = parts.size() - 1; k >= 0; k--) {
      if ((parts.get(k).factor() != null) == amongFactors) {
        position = position * parts.get(k).names().size() + choice[k];
      }
    }
    return position;
  }

  private static String name(List<Part> parts, int[] choice) {
    return IntStream.range(0, choice.length)
        .mapToObj(k -> parts.get(k).names().get(choice[k]))
        .collect(Collectors.joining(":"));
  }
}
