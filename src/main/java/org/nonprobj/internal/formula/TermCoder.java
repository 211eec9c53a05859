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
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.table.Column;

/** Turns the terms of a formula into the columns of a model matrix, with R's names and order. */
final class TermCoder {
  static final int MOST_ORDERED_LEVELS = 20;

  private final int rows;
  private final MatrixBuilder builder;
  // The builder adds a term's columns slot by slot, while R lets the first variable vary fastest.
  private final List<Integer> order = new ArrayList<>();
  private final List<BitSet> termOfColumn = new ArrayList<>();
  private final Set<String> taken = new HashSet<>();

  /** One variable within a term: numeric columns, or indicators of the codes from `first` up. */
  private record Part(
      List<String> names, double[][] columns, Column.@Nullable Categorical factor, int first) {}

  /** A variable within a term, and whether a factor takes contrasts there. */
  private record Member(Variable variable, boolean contrasts) {}

  TermCoder(Terms terms, List<Variable> variables, int rows) {
    this.rows = rows;
    builder = new MatrixBuilder(rows);
    if (terms.hasIntercept()) {
      builder.intercept();
      order.add(0);
      termOfColumn.add(new BitSet());
    }
    List<List<Member>> members = members(terms, variables);
    for (int t = 0; t < members.size(); t++) {
      List<Part> parts = members.get(t).stream().map(m -> part(m.variable, m.contrasts)).toList();
      add(terms.label(terms.list().get(t)), parts);
      termOfColumn.addAll(Collections.nCopies(width(parts), terms.list().get(t)));
    }
  }

  ModelMatrix matrix() {
    return builder.build().selectColumns(order.stream().mapToInt(k -> k).toArray());
  }

  /** Returns each column's term, which for the intercept is empty. */
  List<BitSet> termOfColumn() {
    return termOfColumn;
  }

  // Refuses too many columns before any is made.
  private static List<List<Member>> members(Terms terms, List<Variable> variables) {
    Map<String, Variable> named =
        variables.stream().collect(Collectors.toMap(Variable::name, v -> v));
    List<List<Member>> result = new ArrayList<>();
    boolean constantSpanned = terms.hasIntercept();
    long columns = constantSpanned ? 1 : 0;
    for (int t = 0; t < terms.list().size(); t++) {
      List<Member> members = new ArrayList<>();
      long width = 1;
      for (Expr expr : terms.variables(terms.list().get(t))) {
        Variable variable = Objects.requireNonNull(named.get(expr.text()));
        Column.Categorical factor = variable.factor();
        // Without an intercept, R gives the first factor it meets all its levels.
        boolean contrasts = factor != null && constantSpanned && terms.takesContrasts(t, expr);
        constantSpanned |= factor != null;
        width *=
            factor == null
                ? variable.numbers().columns().length
                : factor.levels().size() - (contrasts ? 1 : 0);
        ModelMatrix.checkColumnCount(columns + width);
        members.add(new Member(variable, contrasts));
      }
      columns += width;
      result.add(members);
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
      return part(variable.name(), scores.map(factor::byCode));
    }
    int first = contrasts ? 1 : 0;
    List<String> names =
        factor.levels().stream().skip(first).map(level -> variable.name() + level).toList();
    return new Part(names, new double[0][], factor, first);
  }

  private static Part part(String name, Column.Matrix numbers) {
    List<String> names = numbers.suffixes().stream().map(suffix -> name + suffix).toList();
    return new Part(names, numbers.columns(), null, 0);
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
    int columns = width(parts);
    for (int column = 0; column < columns; column++) {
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
        int[] codes = withGaps(coded.codes, values);
        builder.coded(label, coded.labels, codes, coded.columns, List.of(names[slot]), values);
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

  private static double[] product(String label, List<Part> numbers, int[] choice) {
    double[] product = numbers.get(0).columns()[choice[0]];
    for (int k = 1; k < numbers.size(); k++) {
      product = Vectors.times(product, numbers.get(k).columns()[choice[k]]);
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
    String[] names = new String[choice.length];
    Arrays.setAll(names, k -> parts.get(k).names().get(choice[k]));
    return String.join(":", names);
  }
}
