package org.nonprobj.internal.margins;

import static org.nonprobj.internal.options.Faults.badInput;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.margins.MarginLayout.Entry;
import org.nonprobj.internal.margins.MarginSheet.Cell;
import org.nonprobj.internal.options.Message;

/** The amounts that a table gives one variable or crossing, checked against each other. */
final class MarginAmounts {
  /** How far from 1 or 100 the sum of rounded shares may be for them to check counts. */
  private static final double ROUNDED = 0.05;

  /** A population beside its quotas is at least this many times as large. */
  private static final double OTHER_SCALE = 10;

  private final List<Entry> entries;
  private final List<String> captions;
  private final String variable;

  /** The entries that cannot be totals. */
  private final List<Entry> plain;

  /** The column that counts: the first that gives each level its amount. */
  private final int column;

  /** The labels of totals. Words such as "All" leave it if they turn out to be levels. */
  private final Set<String> sums = new HashSet<>();

  MarginAmounts(List<Entry> entries, List<String> captions) {
    this.entries = entries;
    this.captions = captions;
    variable = entries.get(0).variable();
    entries.forEach(entry -> sums.addAll(entry.levels()));
    sums.removeIf(level -> !level.isEmpty() && !Captions.WHOLE.fits(level));
    plain = entries.stream().filter(e -> !e.mean() && !isTotal(e)).toList();
    List<Entry> given = plain.isEmpty() ? entries.stream().filter(Entry::mean).toList() : plain;
    int[] complete =
        IntStream.range(0, captions.size())
            .filter(k -> given.stream().allMatch(e -> e.amounts().get(k).isNumber()))
            .toArray();
    column =
        IntStream.of(complete)
            .filter(k -> Margin.isWhole(sum(plain, k)) || scale(sum(plain, k)) == 0)
            .findFirst()
            .orElse(complete.length == 0 ? 0 : complete[0]);
  }

  /** Returns the sum of a column, in which a word such as "Both" counts unless it is that sum. */
  private double size(int k) {
    List<Entry> words =
        entries.stream()
            .filter(
                e ->
                    e.levels().size() == 1
                        && Captions.WHOLE.fits(e.level())
                        && !Captions.TOTAL.fits(e.level()))
            .toList();
    return sum(plain, k) + (Margin.near(sum(words, k), sum(plain, k)) ? 0 : sum(words, k));
  }

  /** Says whether an entry is a sum of others, once {@link #check} has run. */
  boolean isTotal(Entry entry) {
    return !entry.mean() && entry.levels().stream().anyMatch(this::isSum);
  }

  private boolean isSum(String level) {
    return sums.contains(level);
  }

  Cell amount(Entry entry) {
    Cell cell = entry.amounts().get(column);
    if (cell.twofold()) {
      throw badInput(
          "`pop_margins` gives '%s' the amount '%s', whose mark may be decimal or stand between"
              + " thousands. Write plain numbers, or for a file set `decimal`.",
          variable, cell.text());
    }
    return cell;
  }

  private double value(Entry entry) {
    return entry.amounts().get(column).number();
  }

  private static double sum(List<Entry> some, int k) {
    return Arrays.stream(values(some, k)).sum();
  }

  // Beside another column, a dash or "<0.1" is as good as zero.
  private static double[] values(List<Entry> some, int k) {
    return some.stream()
        .map(entry -> entry.amounts().get(k))
        .mapToDouble(cell -> cell.isNumber() ? cell.number() : 0)
        .toArray();
  }

  /**
   * Checks the totals and the percentages.
   *
   * @param table every variable of its table, whose grand sum a last total may be
   */
  void check(Collection<MarginAmounts> table) {
    if (plain.isEmpty() && !variable.isEmpty() && entries.stream().noneMatch(Entry::mean)) {
      throw badInput(
          "`pop_margins` names '%s', but gives it no level and no mean. Complete it or remove it.",
          variable);
    }
    // A level without a number is refused by name later.
    if (plain.isEmpty() || plain.stream().anyMatch(entry -> Double.isNaN(value(entry)))) {
      return;
    }
    plain.forEach(this::amount);
    refuseConditional();
    double[] sizes = table.stream().mapToDouble(margin -> margin.size(column)).toArray();
    double overall = Arrays.stream(sizes).sum();
    List<Entry> doubtful = entries.stream().filter(e -> isTotal(e) && value(e) >= 0).toList();
    Map<String, Integer> votes = new HashMap<>();
    for (Entry entry : doubtful) {
      List<String> words = entry.levels().stream().filter(this::isSum).toList();
      if (words.size() == 1 && !words.contains("")) {
        votes.merge(words.get(0), isLevel(entry, sizes) ? 1 : -1, Integer::sum);
      }
    }
    sums.removeIf(word -> votes.getOrDefault(word, 0) > 0);
    for (Entry total : doubtful.stream().filter(this::isTotal).toList()) {
      List<Entry> parts = parts(total);
      if (!addsUp(total, parts, overall)) {
        throw badInput(
            "In `pop_margins`, '%s' adds up to %s, but its total, or a row without a level, is %s."
                + " Check its amounts, and give every level: it has %s.",
            variable, sum(parts, column), value(total), parts.stream().map(Entry::level).toList());
      }
    }
    double sum = sum(entries.stream().filter(e -> !e.mean() && !isTotal(e)).toList(), column);
    if (!Margin.isWhole(sum) && plain.stream().allMatch(entry -> amount(entry).isPercent())) {
      throw badInput(
          "In `pop_margins`, '%s' adds up to %s percent. Percentages must add up to 100, and counts"
              + " must be numbers without a percent sign.",
          variable, sum);
    }
  }

  private List<Entry> parts(Entry total) {
    List<String> own = total.levels();
    int[] fixed = IntStream.range(0, own.size()).filter(k -> !isSum(own.get(k))).toArray();
    return entries.stream()
        .filter(e -> IntStream.of(fixed).allMatch(k -> e.levels().get(k).equals(own.get(k))))
        .filter(e -> !e.mean() && !isTotal(e))
        .toList();
  }

  private boolean addsUp(Entry total, List<Entry> parts, double overall) {
    double sum = sum(parts, column);
    double given = value(total);
    // The cells of a crossing are small, and each is rounded.
    double rounding =
        total.levels().size() == 1 ? 0 : unit(values(plain, column)) * (parts.size() + 1) / 2;
    return Margin.near(sum, given)
        || Math.abs(sum - given) <= rounding
        || (Margin.isWhole(sum) && (Margin.isWhole(given) || Margin.near(given, overall)));
  }

  // "Total" is a degree of disability too, and "All" an answer.
  private boolean isLevel(Entry entry, double[] sizes) {
    List<Entry> parts = parts(entry);
    double sum = sum(parts, column);
    boolean sure = entry.levels().stream().anyMatch(Captions.TOTAL::fits);
    double all = sum(entries.stream().filter(e -> !e.levels().contains("")).toList(), column);
    if (entry.levels().size() == 1 && (Margin.isWhole(sum + value(entry)) || Margin.isWhole(all))) {
      return !Margin.isWhole(sum) || value(entry) < 1;
    }
    boolean completes =
        parts.stream().anyMatch(part -> part.level().matches("(?i)(.*:)?(none|some|neither)(:.*)?"))
            || (entry.levels().size() == 1
                && Arrays.stream(sizes).anyMatch(size -> Margin.near(sum + value(entry), size)));
    return addsUp(entry, parts, Arrays.stream(sizes).sum())
        ? !sure && (parts.size() < 2 || completes)
        : !sure || parts.stream().anyMatch(part -> value(part) > value(entry));
  }

  // Percentages within each sex say nothing of the share of each sex.
  private void refuseConditional() {
    List<String> variables = entries.get(0).variables();
    boolean counts = Captions.COUNT.fits(captions.get(column));
    for (int k = 0; !counts && variables.size() > 1 && k < 2 * variables.size(); k++) {
      int position = k / 2;
      boolean within = k % 2 == 0;
      Map<List<String>, Double> groups = new HashMap<>();
      for (Entry entry : plain) {
        List<String> group =
            IntStream.range(0, variables.size())
                .filter(j -> (j == position) == within)
                .mapToObj(entry.levels()::get)
                .toList();
        groups.merge(group, value(entry), Double::sum);
      }
      if (groups.size() > 1
          && !Margin.isWhole(sum(plain, column))
          && groups.values().stream()
              .allMatch(sum -> Math.abs(sum / scale(sum) - 1) <= ROUNDED / 2)) {
        throw badInput(
            "In `pop_margins`, '%s' adds up to 1 or 100 within each of %s, so it does not give"
                + " their shares. Give shares of the whole. If the amounts are counts, list them in"
                + " one column headed 'count'.",
            variable, groups.keySet().stream().map(g -> String.join(":", g)).sorted().toList());
      }
    }
  }

  /** Says how another column contradicts the one that counts, or returns null. */
  @Nullable Message disagreement() {
    List<Entry> cells = entries.stream().filter(e -> !e.mean() && !isTotal(e)).toList();
    if (cells.stream().anyMatch(entry -> Double.isNaN(value(entry)))) {
      return null;
    }
    for (int other = 0; other < captions.size(); other++) {
      int k = other;
      Message found = k == column || sum(cells, k) == 0 ? null : compare(cells, k);
      if (found != null) {
        return found;
      }
      for (Entry mean : entries.stream().filter(Entry::mean).toList()) {
        double ratio = mean.amounts().get(k).number() / value(mean);
        if (!Double.isNaN(ratio) && !Margin.near(ratio, 1)) {
          return differ(k, Message.of("give '%s' different means", variable));
        }
      }
    }
    return null;
  }

  private @Nullable Message compare(List<Entry> cells, int other) {
    double[][] both = {values(cells, column), values(cells, other)};
    double[] totals = {sum(cells, column), sum(cells, other)};
    double[] scales = {scale(totals[0]), scale(totals[1])};
    if (scales[0] + scales[1] == 0
        && Math.max(totals[0] / totals[1], totals[1] / totals[0]) < OTHER_SCALE) {
      return differ(other, Message.of("are two sets of amounts for '%s'", variable));
    }
    double slack = 1e-4;
    double[] units = new double[2];
    for (int k = 0; k < 2; k++) {
      totals[k] = scales[k] == 0 ? totals[k] : scales[k];
      units[k] = Math.min(unit(both[k]), scales[k] == 0 ? 1 : scales[k] / 100) / totals[k];
    }
    // Shares that are rounded alike are the same, or else those of two populations.
    if (scales[0] * scales[1] == 0 || !Margin.near(units[0], units[1])) {
      slack += 0.75 * (units[0] + units[1]);
    }
    for (int i = 0; i < cells.size(); i++) {
      double first = both[0][i] / totals[0];
      double second = both[1][i] / totals[1];
      if (Math.abs(first - second) > slack) {
        String shares = "give the level '%s' of '%s' the shares %s and %s";
        return differ(other, Message.of(shares, cells.get(i).level(), variable, first, second));
      }
    }
    return null;
  }

  private Message differ(int other, Message how) {
    return Message.of(
        "In `pop_margins`, the columns '%s' and '%s' %s.",
        captions.get(column), captions.get(other), how);
  }

  /** Returns 1 or 100 for the sum of rounded shares or percentages, and 0 for that of counts. */
  private static double scale(double sum) {
    return Math.abs(sum - 1) <= ROUNDED ? 1 : Math.abs(sum / 100 - 1) <= ROUNDED ? 100 : 0;
  }

  /** Returns the place of the last decimal that any of the values has, and 1 at most. */
  private static double unit(double[] values) {
    int decimals =
        Arrays.stream(values)
            .filter(Double::isFinite)
            .mapToInt(v -> new BigDecimal(v, new MathContext(12)).stripTrailingZeros().scale())
            .reduce(0, Math::max);
    return Math.pow(10, -decimals);
  }
}
