package org.nonprobj.internal.questions;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.options.Notice;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.problem.Target;
import org.nonprobj.internal.questions.QuestionLayout.Line;
import org.nonprobj.internal.questions.QuestionLayout.Role;
import org.nonprobj.internal.screen.NoAnswers;
import org.nonprobj.internal.screen.Screen;
import org.nonprobj.internal.table.AnswerSet;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.ColumnNotes;
import org.nonprobj.internal.table.Frame;
import org.nonprobj.internal.table.Spelling;

/** Turns the columns of one row of the table of questions into targets. */
final class QuestionCoder {
  private static final String CODES = "codes";

  /** Where so many ticks were to be expected, none is no accident. */
  private static final int MANY_TICKS = 10;

  private final QuestionRow row;
  private final BaseRows asked;
  private final Run run;
  private final Map<String, Column.Categorical> waves;
  private final List<ColumnAnswers> columns;
  private final QuestionType type;
  private final Questionnaire made = new Questionnaire(new ArrayList<>(), new ArrayList<>());

  /** The data's rows that gave an answer outside the base. */
  private final BitSet outside = new BitSet();

  QuestionCoder(
      QuestionRow row, Frame data, BaseRows asked, Map<String, Column.Categorical> waves, Run run) {
    this.row = row;
    this.asked = asked;
    this.run = run;
    this.waves = waves;
    columns = row.columnsIn(data).stream().map(name -> ColumnAnswers.of(name, data)).toList();
    type = Objects.requireNonNullElseGet(row.type(), () -> QuestionType.of(columns));
    if (columns.size() > 1 && (type == QuestionType.SINGLE || type == QuestionType.NUMBER)) {
      throw badInput(
          "The type '%s' takes one column, and it has %s. Choose 'grid', 'multiple' or 'mentions'.",
          type, columns.stream().map(ColumnAnswers::column).toList());
    }
  }

  Questionnaire code() {
    String title = row.title().isEmpty() ? title(columns, row.name()) : row.title();
    if (type == QuestionType.MULTIPLE || type == QuestionType.MENTIONS) {
      addOptions(title);
    } else {
      List<Answer> answers = new ArrayList<>(ColumnAnswers.union(columns));
      answers.removeAll(missing(answers));
      if (type == QuestionType.GRID) {
        QuestionLayout.Grid grid =
            new QuestionLayout.Grid(row.name(), title, base(true) + " the item");
        List<String> titles = Titles.of(columns).own();
        for (int k = 0; k < columns.size(); k++) {
          addItem(columns.get(k).among(answers), columns.get(k).column(), titles.get(k), grid);
        }
      } else {
        addItem(columns.get(0).among(answers), row.name(), title, null);
      }
    }
    if (!outside.isEmpty()) {
      run.warn(
          "answers_outside_base",
          "%s has answers from %s outside its base '%s', first in row %s of the data. They are left"
              + " out. If those people were asked, widen the base.",
          QuestionRow.place(row.number(), row.name()),
          outside.cardinality() == 1 ? "1 person" : outside.cardinality() + " people",
          row.base(),
          outside.nextSetBit(0) + 1);
    }
    return made;
  }

  /** Returns what the file calls the question that some columns hold. */
  static String title(List<ColumnAnswers> columns, String otherwise) {
    List<String> names = columns.stream().map(ColumnAnswers::column).toList();
    ColumnNotes notes = columns.get(0).notes();
    return Stream.concat(
            notes.sets().stream()
                .filter(set -> set.columns().containsAll(names))
                .map(AnswerSet::title),
            Stream.of(columns.size() == 1 ? notes.title() : Titles.of(columns).shared()))
        .filter(title -> !title.isBlank())
        .findFirst()
        .orElse(otherwise);
  }

  /** Returns the answers that the row lists as no answer. */
  private Set<Answer> missing(List<Answer> answers) {
    Set<Answer> missing = new HashSet<>();
    for (String entry : Lists.entries(row.missing())) {
      Answer.findAll(entry, answers, text -> refuseUnlessAbsent(text, answers)).stream()
          .forEach(k -> missing.add(answers.get(k)));
    }
    return missing;
  }

  // A wave may lack a missing code: nobody gave it, or the file has declared it missing already.
  private void refuseUnlessAbsent(String text, List<Answer> answers) {
    boolean mayBeAbsent =
        columns.stream()
            .anyMatch(c -> c.hasBlanks() || c.isQuantity() || c.notes().valueLabels().isEmpty());
    boolean misspelt = Words.nearest(text, answers.stream().map(Answer::shown).toList()) != null;
    boolean coded =
        columns.stream().flatMap(c -> c.all().stream()).anyMatch(a -> !a.code().isEmpty());
    if (!mayBeAbsent || !(text.matches("-?\\d+") ? coded : NoAnswers.isSaidBy(text) && !misspelt)) {
      throw Answer.unknown(text, answers);
    }
  }

  private void addOptions(String title) {
    if (!row.scores().isEmpty()) {
      throw badInput("A question of the type '%s' has no scores. Empty that cell.", type);
    }
    ColumnAnswers first = columns.get(0);
    Ticks options =
        type == QuestionType.MENTIONS && !Ticks.areJoined(first)
            ? Ticks.ofMentions(columns, this::missing)
            : columns.size() == 1 && (!Ticks.isTick(first) || Ticks.areJoined(first))
                ? Ticks.ofJoined(first, this::missing)
                : Ticks.ofColumns(columns, this::missing);
    if (options.all().isEmpty()) {
      throw nobodyAnswered(row.name());
    }
    List<Line> lines = new ArrayList<>();
    boolean gaps = false;
    for (int k = 0; k < options.all().size(); k++) {
      double[] ticks = options.ticks().get(k);
      Answer option = options.all().get(k);
      gaps |= review(option.shown(), i -> !Double.isNaN(ticks[i]), i -> ticks[i] == 1);
      lines.add(add(row.name(), option.name(), option.shown(), Role.ANSWER, i -> ticks[i]));
    }
    waves.forEach((name, wave) -> warnOfUnoffered(options, name, wave));
    nets(options.all())
        .forEach(
            (name, net) -> {
              double[] any = options.any(net.stream().toArray());
              String label = distinct(name, "net", lines);
              lines.add(add(row.name(), label, label, Role.NET, i -> any[i]));
            });
    String base =
        base(gaps) + ", including those who ticked nothing. Each could give several answers";
    made.questions().add(new QuestionLayout(row.name(), title, null, base, lines));
  }

  // A blank reads as "not ticked" even in a wave that did not offer the option.
  private void warnOfUnoffered(Ticks options, String name, Column.Categorical wave) {
    Set<String> unticked = new LinkedHashSet<>();
    Set<String> where = new LinkedHashSet<>();
    for (int k = 0; k < options.all().size(); k++) {
      double[] ticks = options.ticks().get(k);
      double[] rows = new double[wave.levels().size()];
      double[] ticked = new double[rows.length];
      asked
          .rows(true)
          .filter(i -> !wave.isMissing(i) && !Double.isNaN(ticks[i]))
          .forEach(
              i -> {
                rows[wave.codes()[i]]++;
                ticked[wave.codes()[i]] += ticks[i];
              });
      double share = Vectors.sum(ticked) / Vectors.sum(rows);
      for (int g :
          Vectors.which(rows.length, w -> ticked[w] == 0 && share * rows[w] >= MANY_TICKS)) {
        unticked.add(options.all().get(k).shown());
        where.add(wave.levels().get(g));
      }
    }
    if (!unticked.isEmpty()) {
      run.warn(
          "ticked_or_blank",
          "%s reads 0% for %s where '%s' is %s, although many ticked it elsewhere. If it was not"
              + " offered there, give it a base that leaves those people out.",
          QuestionRow.place(row.number(), row.name()),
          unticked,
          name,
          where);
    }
  }

  private void addItem(
      ColumnAnswers item, String name, String title, QuestionLayout.@Nullable Grid grid) {
    int[] choices = item.choices();
    boolean gaps = review(item.column(), i -> choices[i] >= 0, i -> choices[i] >= 0);
    warnOfReading(item);
    List<Line> lines = type == QuestionType.NUMBER ? new ArrayList<>() : addAnswers(item, name);
    nets(item.all())
        .forEach(
            (label, net) -> {
              IntToDoubleFunction any =
                  i -> choices[i] < 0 ? Double.NaN : net.get(choices[i]) ? 1 : 0;
              String own = distinct(label, "net", lines);
              lines.add(add(name, own, own, Role.NET, any));
            });
    if (type == QuestionType.NUMBER || !row.scores().isEmpty()) {
      IntToDoubleFunction score = scores(item);
      if (asked.rows(true).allMatch(i -> Double.isNaN(score.applyAsDouble(i)))) {
        throw badInput(
            "Nobody gave '%s' an answer that has a score. Empty that cell.", item.column());
      }
      lines.add(add(name, distinct("mean", "score", lines), "Mean", Role.MEAN, score));
    }
    made.questions().add(new QuestionLayout(name, title, grid, base(gaps), lines));
  }

  /** Three or more chosen answers are one target, so that a model makes their shares add up. */
  private List<Line> addAnswers(ColumnAnswers item, String name) {
    QuestionLayout.checkCount(item.all().size());
    int[] choices = item.choices();
    List<String> all = item.all().stream().map(Answer::name).toList();
    int[] chosen =
        asked.rows(true).map(i -> choices[i]).filter(k -> k >= 0).distinct().sorted().toArray();
    List<Line> lines = new ArrayList<>();
    if (chosen.length > 2) {
      double[] levels =
          asked.values(i -> choices[i] < 0 ? Double.NaN : Arrays.binarySearch(chosen, choices[i]));
      List<String> used = IntStream.of(chosen).mapToObj(all::get).toList();
      made.targets().add(new Target(name, levels, used, -1, all, asked.base()));
      all.forEach(label -> lines.add(new Line(name + "=" + label, label, Role.ANSWER)));
      return lines;
    }
    for (String label : all) {
      int k = lines.size();
      lines.add(
          add(
              name,
              label,
              label,
              Role.ANSWER,
              i -> choices[i] < 0 ? Double.NaN : choices[i] == k ? 1 : 0));
    }
    return lines;
  }

  private Line add(
      String question, String part, String label, Role role, IntToDoubleFunction values) {
    String name = question + "=" + part;
    made.targets()
        .add(new Target(name, asked.values(values), List.of(), -1, List.of(), asked.base()));
    return new Line(name, label, role);
  }

  // The net "Agree" often holds an answer of that name.
  private static String distinct(String name, String kind, List<Line> lines) {
    boolean taken =
        lines.stream()
            .anyMatch(line -> line.label().equals(name) || line.target().endsWith("=" + name));
    return taken ? name + " (" + kind + ")" : name;
  }

  /** Notes the answers outside the base, and says whether anyone inside it gave none. */
  private boolean review(String name, IntPredicate known, IntPredicate answered) {
    asked.rows(false).filter(answered).forEach(outside::set);
    if (asked.rows(true).noneMatch(known)) {
      throw nobodyAnswered(name);
    }
    return !asked.rows(true).allMatch(known);
  }

  private static BadInputException nobodyAnswered(String name) {
    return badInput(
        "Nobody in its base answered '%s'. Correct the base or the missing answers, or leave it"
            + " out.",
        name);
  }

  private String base(boolean gaps) {
    return asked.words()
        + (!gaps ? "" : asked.base() == null ? " who answered" : ", and who answered");
  }

  private Map<String, BitSet> nets(List<Answer> answers) {
    Map<String, BitSet> nets = new LinkedHashMap<>();
    for (String entry : Lists.entries(row.nets())) {
      List<String> sides = Lists.sides(entry, "Agree = 4, 5");
      BitSet net = Answer.findAll(sides.get(1), answers);
      if (net.isEmpty() || nets.put(Lists.unquoted(sides.get(0)), net) != null) {
        throw badInput(
            "Its net '%s' needs a name of its own and at least one answer.", sides.get(0));
      }
    }
    return nets;
  }

  private IntToDoubleFunction scores(ColumnAnswers item) {
    int[] choices = item.choices();
    boolean byCode = row.scores().isEmpty() || row.scores().equalsIgnoreCase(CODES);
    double[] scores = byCode ? codes(item) : given(item.all());
    // A level spells its number to 15 digits alone.
    return byCode && item.stored() instanceof Column.Numeric numbers
        ? i -> choices[i] < 0 ? Double.NaN : numbers.values()[i]
        : i -> choices[i] < 0 ? Double.NaN : scores[choices[i]];
  }

  private double[] codes(ColumnAnswers item) {
    double[] codes = item.codes();
    BitSet chosen = item.chosen();
    List<String> words =
        chosen.stream()
            .filter(k -> Double.isNaN(codes[k]))
            .mapToObj(k -> item.all().get(k).name())
            .toList();
    if (!words.isEmpty()) {
      throw badInput(
          "'%s' has the answers %s, which are no numbers and have no codes. List them under"
              + " 'missing', or give the scores, as in 'Often = 10; Never = 0'.",
          item.column(), words);
    }
    List<String> doubtful =
        item.doubtful().stream()
            .filter(answer -> chosen.get(item.all().indexOf(answer)))
            .map(Answer::withCode)
            .toList();
    if (doubtful.isEmpty()) {
      double[] values =
          asked
              .rows(true)
              .map(i -> item.choices()[i])
              .mapToDouble(k -> k < 0 ? Double.NaN : codes[k])
              .toArray();
      new Screen(run).numbers(item.column(), values, Map.of());
    } else {
      run.warn(
          "labelled_as_number",
          "%s counts %s of '%s' as a number in its mean. If that is no answer, list it under"
              + " 'missing', or give the other answers' scores.",
          QuestionRow.place(row.number(), row.name()),
          doubtful,
          item.column());
    }
    return codes;
  }

  private double[] given(List<Answer> answers) {
    double[] scores = Vectors.filled(answers.size(), Double.NaN);
    for (String entry : Lists.entries(row.scores())) {
      List<String> sides = Lists.sides(entry, "Often = 10");
      double score = Spelling.number(sides.get(1).replace('−', '-'));
      if (!Double.isFinite(score)) {
        throw badInput(
            "The score in '%s' is no number. Write it as in 2.5, and end each with ';'.", entry);
      }
      for (int k : Answer.findAll(sides.get(0), answers).stream().toArray()) {
        if (!Double.isNaN(scores[k])) {
          throw badInput("It scores '%s' twice. Score it once.", answers.get(k).name());
        }
        scores[k] = score;
      }
    }
    return scores;
  }

  /** Raises the reader's doubts, but for those that the row settles. */
  private void warnOfReading(ColumnAnswers item) {
    boolean labelled = item.all().stream().allMatch(item::isLabelled);
    for (Notice doubt : item.notes().warnings()) {
      if (!doubt.code().equals("partly_labelled")
          && !(labelled && doubt.code().equals("unlabelled_codes"))) {
        run.warn(doubt);
      }
    }
  }
}
