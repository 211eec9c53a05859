package org.nonprobj.internal.table;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.options.Message;

/** One column of a {@link Frame}. Its arrays are shared and never written. */
public sealed interface Column extends Serializable {
  /** The code of a missing logical or categorical value. */
  int MISSING = -1;

  /** Returns the number of rows. */
  int size();

  /** Says whether a row has no value. */
  boolean isMissing(int row);

  /** Returns these rows, in this order. Categories keep all their levels. */
  Column rows(int[] rows);

  /** Returns the values as categories, as R's {@code factor} orders them. */
  Categorical asCategorical();

  /** Returns the rows that have no value. */
  default BitSet gaps() {
    BitSet gaps = new BitSet();
    for (int i = 0, rows = size(); i < rows; i++) {
      if (isMissing(i)) {
        gaps.set(i);
      }
    }
    return gaps;
  }

  /** Says whether no row has a value. */
  default boolean isBlank() {
    return IntStream.range(0, size()).allMatch(this::isMissing);
  }

  /** Returns one column below another, as text if either is, else as numbers if either is. */
  static Column stack(Column top, Column bottom) {
    if (top instanceof Matrix first && bottom instanceof Matrix second) {
      double[][] columns = new double[first.columns.length][];
      Arrays.setAll(columns, j -> Vectors.concat(List.of(first.columns[j], second.columns[j])));
      return new Matrix(columns, first.suffixes);
    }
    if (top instanceof Logical first && bottom instanceof Logical second) {
      return new Logical(joined(first.codes, second.codes));
    }
    if (!(top instanceof Categorical || bottom instanceof Categorical)) {
      return new Numeric(Vectors.concat(List.of(numbers(top), numbers(bottom))));
    }
    Categorical first = top.asCategorical();
    Categorical second = bottom.asCategorical();
    List<String> levels =
        Levels.union(
            top instanceof Logical ? first.usedLevels() : first.levels,
            bottom instanceof Logical ? second.usedLevels() : second.levels);
    return new Categorical(
        joined(first.withLevels(levels, false).codes, second.withLevels(levels, false).codes),
        levels,
        first.ordered);
  }

  private static double[] numbers(Column column) {
    return column instanceof Logical logical ? logical.numbers() : ((Numeric) column).values;
  }

  private static int[] joined(int[] first, int[] second) {
    int[] both = Arrays.copyOf(first, first.length + second.length);
    System.arraycopy(second, 0, both, first.length, second.length);
    return both;
  }

  /** Numbers; NaN is missing. */
  record Numeric(double... values) implements Column {
    @Override
    public int size() {
      return values.length;
    }

    @Override
    public boolean isMissing(int row) {
      return Double.isNaN(values[row]);
    }

    @Override
    public Numeric rows(int[] rows) {
      return new Numeric(Vectors.gather(values, rows));
    }

    @Override
    public Categorical asCategorical() {
      // Adding zero turns -0.0 into 0.0, which the search would otherwise tell apart.
      double[] distinct = new double[values.length];
      int kept = 0;
      // Most columns are small codes, which need only be sorted once each.
      BitSet seen = new BitSet();
      for (double value : values) {
        boolean small = value >= 0 && value < Short.MAX_VALUE && value == (int) value;
        if (small ? !seen.get((int) value) : !Double.isNaN(value)) {
          distinct[kept++] = value + 0.0;
          if (small) {
            seen.set((int) value);
          }
        }
      }
      distinct = Arrays.copyOf(distinct, kept);
      Arrays.sort(distinct);
      int count = 0;
      for (double value : distinct) {
        if (count == 0 || value != distinct[count - 1]) {
          distinct[count++] = value;
        }
      }
      // Numbers that differ past the 15th digit share a label, and so a level.
      Map<String, Integer> labels = new LinkedHashMap<>();
      int[] level = new int[count];
      for (int k = 0; k < count; k++) {
        level[k] = labels.computeIfAbsent(Spelling.label(distinct[k]), l -> labels.size());
      }
      int[] codes = new int[values.length];
      for (int i = 0; i < codes.length; i++) {
        codes[i] =
            Double.isNaN(values[i])
                ? MISSING
                : level[Arrays.binarySearch(distinct, 0, count, values[i] + 0.0)];
      }
      return new Categorical(codes, List.copyOf(labels.keySet()), false);
    }
  }

  /**
   * Several numbers for each row, as a polynomial or a spline has.
   *
   * @param suffixes what follows the variable's name in each column's
   */
  record Matrix(double[][] columns, List<String> suffixes) implements Column {
    @Override
    public int size() {
      return columns[0].length;
    }

    @Override
    public boolean isMissing(int row) {
      return Arrays.stream(columns).anyMatch(column -> Double.isNaN(column[row]));
    }

    @Override
    public Matrix rows(int[] rows) {
      return map(column -> Vectors.gather(column, rows));
    }

    /** Returns the matrix with each column changed. */
    public Matrix map(UnaryOperator<double[]> change) {
      return new Matrix(Arrays.stream(columns).map(change).toArray(double[][]::new), suffixes);
    }

    @Override
    public Categorical asCategorical() {
      throw badInput(
          "A target or a group has several columns, %s. Name each by itself, as in y1 + y2.",
          suffixes);
    }
  }

  /** Gives a factor's contrasts, with a row for each of these levels. */
  @FunctionalInterface
  interface Contrasts extends Serializable {
    Matrix of(List<String> levels);
  }

  /** FALSE as 0 and TRUE as 1. */
  record Logical(int... codes) implements Column {
    @Override
    public int size() {
      return codes.length;
    }

    @Override
    public boolean isMissing(int row) {
      return codes[row] == MISSING;
    }

    @Override
    public Logical rows(int[] rows) {
      return new Logical(Vectors.gather(codes, rows));
    }

    @Override
    public Categorical asCategorical() {
      return new Categorical(codes, List.of("FALSE", "TRUE"), false);
    }

    /** Returns 0, 1 and NaN. */
    public double[] numbers() {
      return asCategorical().byCode(0, 1);
    }
  }

  /**
   * Categories: each code is a position in {@code levels}. A level may be unused.
   *
   * @param text whether the order of the levels is only that of R's locale, and no choice
   * @param contrasts null for the usual ones: dummies, or polynomials of an ordered factor
   */
  record Categorical(
      int[] codes,
      List<String> levels,
      boolean ordered,
      boolean text,
      @Nullable Contrasts contrasts)
      implements Column {
    /** Creates a factor with the usual contrasts. */
    public Categorical(int[] codes, List<String> levels, boolean ordered) {
      this(codes, levels, ordered, false, null);
    }

    /** Returns text as categories with sorted levels; null is missing. */
    public static Categorical ofText(@Nullable String... values) {
      Map<String, Integer> seen = new LinkedHashMap<>();
      int[] codes = new int[values.length];
      for (int i = 0; i < codes.length; i++) {
        String value = values[i];
        codes[i] = value == null ? MISSING : seen.computeIfAbsent(value, v -> seen.size());
      }
      return new Categorical(codes, List.copyOf(seen.keySet()), false)
          .withLevels(Levels.sorted(seen.keySet()), false);
    }

    @Override
    public int size() {
      return codes.length;
    }

    @Override
    public boolean isMissing(int row) {
      return codes[row] == MISSING;
    }

    // The default's call for each row is slow until Java has warmed up.
    @Override
    public BitSet gaps() {
      BitSet gaps = new BitSet();
      for (int i = 0; i < codes.length; i++) {
        if (codes[i] == MISSING) {
          gaps.set(i);
        }
      }
      return gaps;
    }

    @Override
    public Categorical rows(int[] rows) {
      return withCodes(Vectors.gather(codes, rows));
    }

    /** Returns the same kind of factor on other rows. */
    public Categorical withCodes(int[] others) {
      return new Categorical(others, levels, ordered, text, contrasts);
    }

    /** Returns a row's level, or an empty text where it has none. */
    public String level(int row) {
      return isMissing(row) ? "" : levels.get(codes[row]);
    }

    @Override
    public Categorical asCategorical() {
      return this;
    }

    /** Returns the levels that some row has. */
    public List<String> usedLevels() {
      boolean[] used = new boolean[levels.size()];
      int unseen = used.length;
      for (int i = 0; i < codes.length && unseen > 0; i++) {
        if (codes[i] != MISSING && !used[codes[i]]) {
          used[codes[i]] = true;
          unseen--;
        }
      }
      return IntStream.range(0, used.length).filter(k -> used[k]).mapToObj(levels::get).toList();
    }

    /** Returns the same values on other levels; a value that is not among them goes missing. */
    public Categorical withLevels(List<String> others, boolean inOrder) {
      Map<String, Integer> position = Levels.positions(others);
      int[] moved = levels.stream().mapToInt(l -> position.getOrDefault(l, MISSING)).toArray();
      boolean kept = IntStream.range(0, moved.length).allMatch(k -> moved[k] == k);
      return new Categorical(
          kept ? codes : recode(moved), List.copyOf(others), inOrder, text, contrasts);
    }

    /** Returns the same rows with other names for some levels. Levels of one name become one. */
    public Categorical renamed(Map<String, String> names) {
      List<String> renamed =
          levels.stream().map(level -> names.getOrDefault(level, level)).toList();
      return new Categorical(codes, renamed, ordered, text, contrasts)
          .withLevels(renamed.stream().distinct().toList(), ordered);
    }

    /** Returns {@code ofLevel[code]} for each row that has a code. */
    public int[] recode(int[] ofLevel) {
      int[] recoded = new int[codes.length];
      for (int i = 0; i < codes.length; i++) {
        recoded[i] = codes[i] == MISSING ? MISSING : ofLevel[codes[i]];
      }
      return recoded;
    }

    /** Returns a number for each row from its level, with NaN for missing. */
    public double[] byLevel(ToDoubleFunction<String> value) {
      return byCode(levels.stream().mapToDouble(value).toArray());
    }

    /** Returns {@code values[code]} for each row, with NaN for missing. */
    public double[] byCode(double... values) {
      return Arrays.stream(codes).mapToDouble(c -> c == MISSING ? Double.NaN : values[c]).toArray();
    }

    /** Says whether every level spells a number, as codes and zero-padded quantities do. */
    public boolean spellsNumbers() {
      return levels.stream().noneMatch(level -> Double.isNaN(Spelling.number(level)));
    }

    /** Returns the values as TRUE and FALSE when every level spells one, such as yes and no. */
    public @Nullable Logical asLogical() {
      int[] truth = levels.stream().mapToInt(Spelling::truth).toArray();
      // Sectors F, N and T each spell a truth value, but no two of them are the same answer.
      long spellings = levels.stream().map(l -> l.toLowerCase(Locale.ROOT)).distinct().count();
      boolean answers =
          Arrays.stream(truth).allMatch(t -> t != MISSING)
              && spellings == Arrays.stream(truth).distinct().count()
              && levels.stream().map(Spelling::isLogical).distinct().count() <= 1;
      return answers ? new Logical(recode(truth)) : null;
    }

    /** Says whether the levels are one spelling of yes and one of no. */
    public boolean isPair() {
      return levels.size() == 2
          && Spelling.truth(levels.get(0)) != Spelling.truth(levels.get(1))
          && asLogical() != null;
    }

    /** Returns the column without its unused levels, where they hide that it is such a pair. */
    public Categorical pared() {
      Categorical used = levels.size() > 2 ? withLevels(usedLevels(), ordered) : this;
      return used.isPair() ? used : this;
    }
  }

  /**
   * A column of a file that has no one type, such as numbers with a stray word. It is an error only
   * when it is used, so a column of free text does no harm.
   *
   * @param problem the error's message
   * @param text the cells as categories, unless there were too many to keep
   */
  record Unclear(int size, Message problem, @Nullable Categorical text) implements Column {
    @Override
    public boolean isMissing(int row) {
      return asCategorical().isMissing(row);
    }

    @Override
    public Unclear rows(int[] rows) {
      return new Unclear(rows.length, problem, text == null ? null : text.rows(rows));
    }

    @Override
    public Categorical asCategorical() {
      if (text == null) {
        throw badInput("%s", problem);
      }
      return text;
    }
  }
}
