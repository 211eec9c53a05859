package org.nonprobj.internal.questions;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.problem.Target;
import org.nonprobj.internal.screen.NoAnswers;
import org.nonprobj.internal.table.AnswerSet;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

/** Drafts a table of questions from a file's labels, its sets and the stems of its column names. */
public final class Draft {
  private static final Pattern NO_QUESTION =
      Pattern.compile(
          "(?i)(.*[_. ])?(id|uuid|guid|serial|record|key|email|url|ip(address)?|timestamp"
              + "|weights?|wg?t|wght|gewicht|rep)[_.]?\\d*"
              + "|(resp(ondent|onse)?|case|user|panel(ist)?|record|interview)(id|no|num(ber)?)"
              + "|(start|end|recorded)[_. ]?(date|time)");

  /** The "q2" of q2_1, q2.a, q2b and q2r1, and the "brand" of brand_acme and of brand[1]. */
  private static final Pattern STEM =
      Pattern.compile("(.+[_.\\[])[^_.\\[]+|(.*\\d[rRcCmM])\\d+|(.*\\d)[a-zA-Z]");

  /** Text with more distinct values than this, and few repeats, is free text. */
  private static final int FEW_TEXTS = 20;

  /** Numbers without labels are answers if they are whole, and no more than these. */
  private static final int LONGEST_SCALE = 13;

  private static final int LISTED = 12;

  private final Frame sample;
  private final Map<String, ColumnAnswers> usable = new LinkedHashMap<>();
  private final List<String> leftOut = new ArrayList<>();
  private final List<List<String>> rows = new ArrayList<>();

  /** Drafts a row for each question, in the order of the file. */
  public Draft(Frame sample) {
    this.sample = sample;
    for (String name : sample.names()) {
      ColumnAnswers answers = readable(name);
      if (answers != null && isQuestion(answers)) {
        usable.put(name, answers);
      } else {
        leftOut.add(name);
      }
    }
    Map<String, List<String>> stems =
        usable.keySet().stream()
            .filter(name -> sample.notes(name).sets().isEmpty())
            .collect(Collectors.groupingBy(Draft::stem));
    Set<String> done = new HashSet<>();
    Set<AnswerSet> sets = new HashSet<>();
    for (ColumnAnswers column : usable.values()) {
      for (AnswerSet set : column.notes().sets()) {
        List<ColumnAnswers> own = columns(set.columns());
        if (sets.add(set)) {
          add(
              set.name(),
              own,
              set.counted().isEmpty() ? QuestionType.MENTIONS : QuestionType.MULTIPLE);
        }
      }
      if (column.notes().sets().isEmpty() && !done.contains(column.column())) {
        String stem = stem(column.column());
        List<ColumnAnswers> alike =
            alike(
                column,
                stem.isEmpty() ? List.of() : columns(stems.getOrDefault(stem, List.of())),
                done);
        alike.forEach(each -> done.add(each.column()));
        if (column.chosen().isEmpty() && alike.size() == 1) {
          leftOut.add(column.column());
        } else {
          String name =
              alike.size() == 1
                  ? column.column()
                  : stem.replaceFirst("[_.\\[]$|(?<=\\d)\\p{L}$", "");
          add(name, alike, typeOf(alike));
        }
      }
    }
    if (rows.isEmpty()) {
      throw badInput(
          "No column of %s looks like a question: all are identifiers, free text or empty.",
          sample.description());
    }
  }

  private @Nullable ColumnAnswers readable(String name) {
    Column column = sample.stored(name);
    boolean opaque =
        column instanceof Column.Matrix
            || (column instanceof Column.Unclear odd && odd.text() == null);
    return opaque || !sample.notes(name).unit().isEmpty() ? null : ColumnAnswers.of(name, sample);
  }

  private static boolean isQuestion(ColumnAnswers column) {
    if (!column.notes().sets().isEmpty() || !column.notes().valueLabels().isEmpty()) {
      return true;
    }
    long answered = IntStream.of(column.choices()).filter(k -> k >= 0).count();
    List<Answer> chosen = column.chosen().stream().mapToObj(column.all()::get).toList();
    // A party_id has few values.
    if (NO_QUESTION.matcher(column.column()).matches()
        && (chosen.size() > FEW_TEXTS
            || chosen.size() == answered
            || (column.isQuantity() && !areWhole(chosen)))) {
      return false;
    }
    if (column.stored() instanceof Column.Numeric) {
      return chosen.size() <= FEW_TEXTS
          || chosen.size() < column.choices().length
          || !areWhole(chosen);
    }
    if (chosen.stream().anyMatch(a -> a.name().matches("\\d{4}-\\d\\d-\\d\\d.*"))) {
      return false;
    }
    if (2 * chosen.stream().filter(a -> !Double.isNaN(a.number())).count() > chosen.size()
        && column.isQuantity()) {
      return true;
    }
    long distinct = Ticks.areJoined(column) ? Ticks.distinctParts(column) : chosen.size();
    boolean sparse =
        answered < column.choices().length && distinct > 2 && 5 * distinct > 4 * answered;
    return distinct <= Target.MOST_LEVELS
        && !sparse
        && (distinct <= FEW_TEXTS || 3 * distinct < answered);
  }

  private static boolean areWhole(List<Answer> answers) {
    return answers.stream().allMatch(answer -> answer.number() == Math.rint(answer.number()));
  }

  private static String stem(String name) {
    Matcher parts = STEM.matcher(name);
    return !parts.matches()
        ? ""
        : Stream.of(1, 2, 3).map(parts::group).filter(Objects::nonNull).findFirst().orElseThrow();
  }

  private List<ColumnAnswers> columns(List<String> names) {
    return names.stream().flatMap(name -> Stream.ofNullable(usable.get(name))).toList();
  }

  /** Returns those of a stem's columns that make one question with the first. */
  private static List<ColumnAnswers> alike(
      ColumnAnswers first, List<ColumnAnswers> stem, Set<String> done) {
    List<ColumnAnswers> alike = new ArrayList<>(List.of(first));
    for (ColumnAnswers other : stem) {
      boolean free = !done.contains(other.column()) && !other.column().equals(first.column());
      if (free && (Ticks.isTick(first) ? Ticks.isTick(other) : shareAnswers(first, other))) {
        alike.add(other);
      }
    }
    return alike.stream().allMatch(column -> column.chosen().isEmpty()) ? List.of(first) : alike;
  }

  private static boolean shareAnswers(ColumnAnswers first, ColumnAnswers other) {
    if (!first.notes().valueLabels().isEmpty() || !other.notes().valueLabels().isEmpty()) {
      return first.notes().valueLabels().equals(other.notes().valueLabels())
          && isScale(first)
          && isScale(other);
    }
    long shared = other.all().stream().filter(first.all()::contains).count();
    return isScale(first)
        && isScale(other)
        && 2 * shared > Math.min(first.all().size(), other.all().size());
  }

  private static boolean isScale(ColumnAnswers column) {
    return !column.isQuantity() || (column.all().size() <= LONGEST_SCALE && areWhole(column.all()));
  }

  // A short list of whole numbers is more often codes than a quantity.
  private static QuestionType typeOf(List<ColumnAnswers> columns) {
    QuestionType type = QuestionType.of(columns);
    ColumnAnswers first = columns.get(0);
    boolean ticked =
        columns.size() == 1
            && first.chosen().cardinality() == 1
            && first.hasBlanks()
            && Ticks.isTick(first);
    return ticked
        ? QuestionType.MULTIPLE
        : type == QuestionType.NUMBER && isScale(first) && first.notes().valueLabels().isEmpty()
            ? QuestionType.SINGLE
            : type;
  }

  private void add(String wanted, List<ColumnAnswers> columns, QuestionType type) {
    List<String> names = columns.stream().map(ColumnAnswers::column).toList();
    String name = wanted;
    for (int k = 2; isTaken(name, names); k++) {
      name = wanted + "_" + k;
    }
    String pattern = stem(names.get(0)) + "*";
    String listed =
        names.equals(List.of(name))
            ? ""
            : names.size() > 1
                    && !pattern.equals("*")
                    && QuestionRow.matching(pattern, sample).equals(names)
                ? Lists.quoted(pattern)
                : names.stream().map(Lists::quoted).collect(Collectors.joining("; "));
    ColumnAnswers first = columns.get(0);
    // A word or a missing code is no quantity, and no tick.
    Stream<Answer> missing =
        type == QuestionType.NUMBER
            ? Stream.concat(
                first.doubtful().stream(),
                first.all().stream().filter(a -> Double.isNaN(a.number())))
            : type != QuestionType.MULTIPLE || columns.size() == 1
                ? Stream.empty()
                : columns.stream()
                    .filter(column -> column.all().size() > 1)
                    .flatMap(column -> column.all().stream())
                    .filter(answer -> NoAnswers.isSaidBy(answer.name()));
    rows.add(
        List.of(
            name,
            QuestionCoder.title(columns, ""),
            type.toString(),
            listed,
            "",
            missing.map(a -> Lists.quoted(a.name())).distinct().collect(Collectors.joining("; ")),
            "",
            "",
            notes(columns, type)));
  }

  private boolean isTaken(String name, List<String> own) {
    return (sample.has(name) && !own.contains(name))
        || rows.stream().anyMatch(row -> row.get(0).equals(name));
  }

  /** Lists the answers, for writing nets, and says how many gave none, for writing a base. */
  private String notes(List<ColumnAnswers> columns, QuestionType type) {
    List<String> answers =
        type == QuestionType.MULTIPLE && columns.size() > 1
            ? Titles.of(columns).own()
            : type == QuestionType.NUMBER || type == QuestionType.MULTIPLE
                ? List.of()
                : columns.get(0).all().stream().map(Answer::withCode).toList();
    long blank =
        IntStream.range(0, sample.rows())
            .filter(i -> columns.stream().allMatch(column -> column.choices()[i] < 0))
            .count();
    String listed =
        String.join("; ", answers.subList(0, Math.min(LISTED, answers.size())))
            + (answers.size() > LISTED ? "; and more" : "");
    String gaps = "Blank in %s of %s rows: give a base if some were not asked.";
    return ((answers.isEmpty() ? "" : "Answers: " + listed + ". ")
            + (blank == 0 ? "" : gaps.formatted(blank, sample.rows())))
        .strip();
  }

  /** Returns the table, as text with empty cells. */
  public Frame table() {
    Map<String, Column> columns = new LinkedHashMap<>();
    for (String header : QuestionTable.COLUMNS) {
      int k = columns.size();
      columns.put(
          header,
          Column.Categorical.ofText(rows.stream().map(row -> row.get(k)).toArray(String[]::new)));
    }
    return Frame.of(rows.size(), columns);
  }

  /** Returns the columns that it takes for identifiers, weights, dates, free text or empty. */
  public List<String> leftOut() {
    return List.copyOf(leftOut);
  }
}
