package org.nonprobj.internal.csv;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.csv.Dictionary.Entry;
import org.nonprobj.internal.options.Message;
import org.nonprobj.internal.options.Notice;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.screen.Screen;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Spelling;

/** Decides what a column holds from its distinct cells. */
record Typing(
    String column, String file, ReadOptions settings, MissingValues missing, FileLayout layout) {
  // Up to this many numbers beside a fair share of words are categories, as in 1, 2, 3, "4+".
  private static final int FEW_NUMBERS = 12;
  private static final int FEW_WORDS = 3;
  private static final int MANY_CODES = 30;
  private static final double FAIR_SHARE = 0.05;

  /**
   * The cells as numbers.
   *
   * @param values each distinct cell's value
   * @param settled whether the decimal mark is known rather than merely harmless so far
   * @param problem why the column cannot be used as numbers after all
   */
  record Reading(double[] values, char mark, boolean settled, @Nullable Message problem) {}

  Typing(String column, String file, ReadOptions settings, FileLayout layout) {
    this(column, file, settings, new MissingValues(column, settings), layout);
  }

  /** Returns the cells as numbers, or null when they are categories. */
  @Nullable Reading asNumbers(List<Entry> entries) {
    if (settings.categorical().test(column)) {
      return null;
    }
    List<Entry> present = entries.stream().filter(e -> !missing.isMissingNumber(e.text)).toList();
    Reading reading = underBestMark(entries, present);
    List<Entry> others = unread(present, reading.values);
    if (others.isEmpty()) {
      return reading;
    }
    if (areCategories(present, others)) {
      return null;
    }
    Entry first = others.get(0);
    return new Reading(
        reading.values, reading.mark, true, stray(first.text, first.row, first.line));
  }

  /** Reads one more cell of a numeric column. NaN is missing, or else not a number. */
  double read(String cell, char mark, boolean grouped) {
    return missing.isMissingNumber(cell) ? Double.NaN : Numbers.read(cell, mark, grouped);
  }

  /** Returns the message for a cell that is no number in a numeric column. */
  Message stray(String cell, int row, long line) {
    String advice;
    Message listing = Screen.missingIn(column, List.of(cell));
    if (Numbers.isCode(cell)) {
      advice = "may be a code. Remove any leading zeros if it is a quantity";
    } else if (Numbers.hasUnit(cell)) {
      advice = "has a unit. Save the column as plain numbers";
    } else if (looksNumeric(cell)) {
      advice = "has another decimal mark. Write all its numbers one way, or set `decimal`";
    } else if (ReadOptions.DEFAULTS.isMissingNumber(cell)) {
      advice = "is not a number. List it in `missing` too, as that replaces the usual spellings";
    } else {
      advice = "is not a number. Correct it, or declare it with %s";
    }
    return Message.of(
        "%s is numeric, but %s holds '%s', which %s; if the values are categories, name it in"
            + " `categorical`.",
        subject(), place(row, line), cell, Message.of(advice, listing));
  }

  /** Warns of categories that would be missing, had the user not set other spellings. */
  List<Notice> keptSpellings(List<Entry> entries) {
    if (settings.missing() == null) {
      return List.of();
    }
    List<Entry> present = entries.stream().filter(e -> !missing.isMissing(e.text)).toList();
    ReadOptions usual = ReadOptions.DEFAULTS;
    Predicate<String> quantity =
        text -> usual.isMissingNumber(text) || looksNumeric(text) || Spelling.isLogical(text);
    boolean amongNumbers =
        !settings.categorical().test(column)
            && present.stream().allMatch(e -> quantity.test(e.text));
    Predicate<String> gap = amongNumbers ? usual::isMissingNumber : usual::isMissing;
    List<Entry> kept = present.stream().filter(e -> gap.test(e.text)).toList();
    if (kept.isEmpty()) {
      return List.of();
    }
    List<String> spellings = kept.stream().map(e -> e.text).toList();
    String rows = cells(kept) == 1 ? "1 row" : cells(kept) + " rows";
    String doubt =
        "%s keeps %s as a category in %s, because `missing` replaces the usual spellings. Unless"
            + " that is a real answer, list %s in `missing` too.";
    return List.of(Notice.of("missing_as_category", doubt, subject(), spellings, rows, spellings));
  }

  /** Returns the listed codes that some of these cells spell. */
  Set<Double> takenCodes(List<Entry> entries, char mark) {
    Set<Double> taken = new HashSet<>();
    for (double code : settings.missingCodes(mark)) {
      if (entries.stream().anyMatch(e -> Numbers.read(e.text, mark, true) == code)) {
        taken.add(code);
      }
    }
    return taken;
  }

  /** Warns of codes for all columns that lie among the other numbers in these cells. */
  List<Notice> lostAnswers(List<Entry> entries, char mark) {
    Set<Double> taken = takenCodes(entries, mark);
    return taken.isEmpty() ? List.of() : lostAnswers(taken, values(entries, mark));
  }

  List<Notice> lostAnswers(Set<Double> taken, double[] answers) {
    return missing.doubts(subject(), taken, answers, Map.of());
  }

  /** Returns the cells as a logical or categorical column. */
  Column asCategories(List<Entry> entries, int[] codes) {
    for (Entry entry : entries) {
      if (entry.text.indexOf(Decoding.UNDECODABLE) >= 0) {
        Message problem =
            Message.of(
                "%s has bytes in %s that are not text in its encoding. %s",
                subject(), place(entry.row, entry.line), Decoding.ADVICE);
        return new Column.Unclear(codes.length, problem, null);
      }
    }
    if (settings.categorical().test(column)) {
      return text(entries, codes);
    }
    Column truth = asTruth(entries, codes);
    if (truth != null) {
      return truth;
    }
    Message problem = nearDuplicate(entries);
    Column.Categorical text = text(entries, codes);
    return problem == null ? text : new Column.Unclear(codes.length, problem, text);
  }

  /** Returns the cells as they stand, with sorted levels. It overwrites {@code codes}. */
  Column.Categorical text(List<Entry> entries, int[] codes) {
    Column.Categorical distinct =
        Column.Categorical.ofText(
            entries.stream()
                .map(
                    e ->
                        missing.isMissing(e.text)
                            ? null
                            : Spelling.composed(TextGuard.removed(e.text)))
                .toArray(String[]::new));
    // Numeric codes keep the order that factor() gives them: 2 before 10.
    List<String> levels =
        !distinct.spellsNumbers()
            ? distinct.levels()
            : distinct.levels().stream()
                .map(level -> Map.entry(level, Spelling.number(level)))
                .sorted(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .toList();
    int[] levelOfEntry = distinct.withLevels(levels, false).codes();
    Arrays.setAll(codes, i -> levelOfEntry[codes[i]]);
    return new Column.Categorical(codes, levels, false);
  }

  String subject() {
    return "Column " + Words.quote(column) + " of " + file;
  }

  private static String place(int row, long line) {
    return "row " + (row + 1) + " (line " + line + ")";
  }

  private static String sighting(Entry entry) {
    return Words.quote(entry.text) + " in " + place(entry.row, entry.line);
  }

  private Reading underBestMark(List<Entry> entries, List<Entry> present) {
    Character declared = settings.decimal();
    if (declared != null) {
      return new Reading(values(entries, declared), declared, true, null);
    }
    double[] point = values(entries, '.');
    double[] comma = values(entries, ',');
    long lead = cells(unread(present, comma)) - cells(unread(present, point));
    if (lead == 0 && layout.decimal() == null) {
      // A missing code such as -99.0 shows the mark too.
      lead = entries.stream().mapToInt(e -> readsUnder(e, '.') - readsUnder(e, ',')).sum();
    }
    Character known = lead == 0 ? layout.decimal() : Character.valueOf(lead > 0 ? '.' : ',');
    char usual = layout.likelyDecimal();
    char mark = known != null ? known : usual;
    double[] values = mark == '.' ? point : comma;
    // Only cells such as 1,234 read both ways. The separator's custom settles its own mark.
    for (Entry e : known == null ? present : List.<Entry>of()) {
      if (Math.abs(point[e.code] - comma[e.code]) > 0 && e.text.indexOf(usual) < 0) {
        Message problem =
            Message.of(
                "%s holds %s, which is %s with a decimal point and %s with a decimal comma. Say"
                    + " which with `decimal`.",
                subject(),
                sighting(e),
                Spelling.label(point[e.code]),
                Spelling.label(comma[e.code]));
        return new Reading(values, mark, false, problem);
      }
    }
    return new Reading(values, mark, known != null, null);
  }

  private int readsUnder(Entry entry, char mark) {
    boolean code = missing.isMissing(entry.text) && !missing.listed().contains(entry.text);
    return code && !Double.isNaN(Numbers.read(entry.text, mark, true)) ? 1 : 0;
  }

  private double[] values(List<Entry> entries, char mark) {
    return entries.stream().mapToDouble(e -> read(e.text, mark, true)).toArray();
  }

  private static List<Entry> unread(List<Entry> entries, double[] values) {
    return entries.stream().filter(e -> Double.isNaN(values[e.code])).toList();
  }

  private static long cells(List<Entry> entries) {
    return entries.stream().mapToLong(e -> e.count).sum();
  }

  // `others` are the cells that did not read as numbers.
  private static boolean areCategories(List<Entry> present, List<Entry> others) {
    List<Entry> words = others.stream().filter(e -> !looksNumeric(e.text)).toList();
    long codes = cells(others.stream().filter(e -> Numbers.isCode(e.text)).toList());
    boolean fewNumbers = present.size() - words.size() <= FEW_NUMBERS;
    // Among many numbers, a single 07 is more likely a slip than a code.
    if (codes > (present.size() > MANY_CODES ? 1 : 0) && haveOneWidth(present)) {
      return true;
    }
    // However common, a few words such as "refused" do not turn many numbers into categories.
    return 2 * cells(words) > cells(present)
        ? fewNumbers || words.size() > FEW_WORDS
        : fewNumbers && cells(words) >= Math.max(2, FAIR_SHARE * (double) cells(present));
  }

  private static boolean looksNumeric(String cell) {
    return Numbers.isCode(cell) || Numbers.hasUnit(cell) || Numbers.underEitherMark(cell);
  }

  // Codes are padded to one width, at least before a point: 02 and 10, or 01.1 and 10.11.
  private static boolean haveOneWidth(List<Entry> entries) {
    return entries.stream()
            .filter(e -> looksNumeric(e.text))
            .mapToInt(e -> e.text.contains(".") ? e.text.indexOf('.') : e.text.length())
            .distinct()
            .count()
        == 1;
  }

  // TRUE and FALSE become logical. Yes and no keep their spelling, as in R, with no as baseline.
  private @Nullable Column asTruth(List<Entry> entries, int[] codes) {
    String[] spelling = new String[2];
    int[] truth = new int[entries.size()];
    for (Entry entry : entries) {
      int value = Spelling.truth(entry.text);
      truth[entry.code] = missing.isMissingNumber(entry.text) ? Column.MISSING : value;
      if (truth[entry.code] == Column.MISSING) {
        if (!missing.isMissingNumber(entry.text)) {
          return null;
        }
      } else if (spelling[value] == null) {
        spelling[value] = entry.text;
      } else if (!spelling[value].equalsIgnoreCase(entry.text)) {
        return null;
      }
    }
    List<String> seen = Arrays.stream(spelling).filter(Objects::nonNull).toList();
    boolean logical = seen.stream().allMatch(Spelling::isLogical);
    // A lone F may be a sex or a sector, and beside yes and no, "none" may be a third answer.
    boolean plain =
        logical
            ? seen.size() == 2 || seen.stream().allMatch(word -> word.length() > 1)
            : seen.size() == 2
                && entries.stream().allMatch(e -> truth[e.code] >= 0 || missing.isMissing(e.text));
    if (!plain) {
      return null;
    }
    Arrays.setAll(codes, i -> truth[codes[i]]);
    return logical ? new Column.Logical(codes) : new Column.Categorical(codes, seen, false);
  }

  private @Nullable Message nearDuplicate(List<Entry> entries) {
    Map<String, Entry> seen = new HashMap<>();
    for (Entry entry : entries) {
      Entry other =
          missing.isMissing(entry.text) ? null : seen.putIfAbsent(fold(entry.text), entry);
      if (other != null && !Spelling.composed(other.text).equals(Spelling.composed(entry.text))) {
        return Message.of(
            "%s has both %s and %s. Spell a category one way, or, if they differ, name the column"
                + " in `categorical`.",
            subject(), sighting(other), sighting(entry));
      }
    }
    return null;
  }

  private static String fold(String text) {
    String plain = Spelling.isAscii(text) ? text : Normalizer.normalize(text, Normalizer.Form.NFKC);
    String folded = plain.toLowerCase(Locale.ROOT).replace(" ", "");
    return folded.endsWith(".") ? folded.substring(0, folded.length() - 1) : folded;
  }
}
