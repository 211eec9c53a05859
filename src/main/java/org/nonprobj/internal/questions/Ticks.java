package org.nonprobj.internal.questions;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.screen.NoAnswers;
import org.nonprobj.internal.table.AnswerSet;
import org.nonprobj.internal.table.Codebook;
import org.nonprobj.internal.table.Levels;
import org.nonprobj.internal.table.Spelling;

/**
 * The options of a tick-all question, in any of the ways that files store them.
 *
 * @param ticks for each option and row, 1 if it was ticked, 0 if not, and NaN for no answer
 */
record Ticks(List<Answer> all, List<double[]> ticks) {
  private static final Pattern UNTICKED =
      Pattern.compile(
          "(?isu)(not |un|non |nicht |niet |nie ?|no )(selected|mentioned|checked|ticked|chosen"
              + "|quoted|marked|cité|coché|sélectionné|genannt|(aus)?gewählt|genoemd|wybrano"
              + "|zaznaczono|seleccionado|mencionado)|no to:.*|off");

  /**
   * Reads a column for each option.
   *
   * @param missing picks the answers and the options that are no answer, from both
   */
  static Ticks ofColumns(List<ColumnAnswers> columns, Function<List<Answer>, Set<Answer>> missing) {
    List<Answer> options = named(columns);
    Set<Answer> unanswered =
        missing.apply(
            Stream.concat(columns.stream().flatMap(c -> c.all().stream()), options.stream())
                .toList());
    List<double[]> ticks = new ArrayList<>();
    // Where some row says no, a blank is no answer. Elsewhere it is the only way to say no.
    boolean saysNo =
        columns.stream()
            .anyMatch(
                c ->
                    c.chosen().stream()
                        .mapToObj(c.all()::get)
                        .anyMatch(a -> !unanswered.contains(a) && isNo(a, c)));
    for (ColumnAnswers column : columns) {
      List<Answer> yes = yeses(column);
      yes.removeAll(unanswered);
      if (yes.size() > 1) {
        throw badInput(
            "'%s' has the answers %s, and it is not clear which means ticked. List under 'missing'"
                + " any that is no answer, code the column as 0 and 1, or choose the type"
                + " 'mentions' or 'grid'.",
            column.column(), column.all().stream().map(Answer::name).toList());
      }
      double[] values =
          column.all().stream()
              .mapToDouble(a -> unanswered.contains(a) ? Double.NaN : yes.contains(a) ? 1 : 0)
              .toArray();
      double blank = saysNo ? Double.NaN : 0;
      ticks.add(
          IntStream.of(column.choices()).mapToDouble(k -> k < 0 ? blank : values[k]).toArray());
    }
    // An option may be named by its column, or by the one answer in it, as "Don't know" or blank.
    Set<Answer> dropped = new HashSet<>(unanswered);
    for (int k = 0; k < columns.size(); k++) {
      ColumnAnswers column = columns.get(k);
      if (!saysNo && column.all().size() == 1 && unanswered.contains(column.all().get(0))) {
        dropped.add(options.get(k));
        ticks.set(k, IntStream.of(column.choices()).mapToDouble(c -> c < 0 ? 0 : 1).toArray());
      }
    }
    return new Ticks(options, ticks).without(dropped);
  }

  /** Reads columns of first, second and further mentions. */
  static Ticks ofMentions(
      List<ColumnAnswers> columns, Function<List<Answer>, Set<Answer>> missing) {
    List<Answer> options = ColumnAnswers.union(columns);
    List<double[]> ticks = untouched(options, columns.get(0));
    for (ColumnAnswers column : columns) {
      int[] choices = column.among(options).choices();
      for (int i = 0; i < choices.length; i++) {
        if (choices[i] >= 0) {
          ticks.get(choices[i])[i] = 1;
        }
      }
    }
    return new Ticks(options, ticks).without(missing.apply(options));
  }

  /** Reads one column of "A;B". */
  static Ticks ofJoined(ColumnAnswers column, Function<List<Answer>, Set<Answer>> missing) {
    List<List<String>> parts = column.all().stream().map(Ticks::parts).toList();
    List<String> names = Levels.sorted(parts.stream().flatMap(List::stream).distinct().toList());
    if (names.stream().noneMatch(name -> Double.isNaN(Spelling.number(name)))) {
      names = names.stream().sorted(Codebook.CODE_ORDER).toList();
    }
    List<Answer> options = names.stream().map(name -> new Answer(name, "")).toList();
    List<double[]> ticks = untouched(options, column);
    Map<String, Integer> places = Levels.positions(names);
    for (int i = 0; i < column.choices().length; i++) {
      for (String part :
          column.choices()[i] < 0 ? List.<String>of() : parts.get(column.choices()[i])) {
        ticks.get(Objects.requireNonNull(places.get(part)))[i] = 1;
      }
    }
    return new Ticks(options, ticks).without(missing.apply(options));
  }

  private static List<String> parts(Answer joined) {
    return Stream.of(joined.name().split(";"))
        .map(String::strip)
        .filter(p -> !p.isEmpty())
        .toList();
  }

  private static List<double[]> untouched(List<Answer> options, ColumnAnswers column) {
    QuestionLayout.checkCount(options.size());
    return options.stream().map(option -> new double[column.choices().length]).toList();
  }

  /** Leaves some options out. Whoever ticked one of them and nothing else has no answer. */
  private Ticks without(Set<Answer> missing) {
    int[] kept = Vectors.which(all.size(), k -> !missing.contains(all.get(k)));
    int[] dropped = Vectors.which(all.size(), k -> missing.contains(all.get(k)));
    for (int i = 0; dropped.length > 0 && i < ticks.get(0).length; i++) {
      if (anyTicked(dropped, i) && !anyTicked(kept, i)) {
        for (int k : kept) {
          ticks.get(k)[i] = Double.NaN;
        }
      }
    }
    return new Ticks(
        IntStream.of(kept).mapToObj(all::get).toList(),
        IntStream.of(kept).mapToObj(ticks::get).toList());
  }

  private boolean anyTicked(int[] options, int row) {
    for (int k : options) {
      if (ticks.get(k)[row] == 1) {
        return true;
      }
    }
    return false;
  }

  /** Returns the indicator of any of some options, which is missing where all the options are. */
  double[] any(int[] options) {
    return Vectors.of(
        ticks.get(0).length,
        i ->
            anyTicked(options, i)
                ? 1
                : ticks.stream().allMatch(t -> Double.isNaN(t[i])) ? Double.NaN : 0);
  }

  /** An option is named by its column's label, or else by that of its tick, or by its column. */
  private static List<Answer> named(List<ColumnAnswers> columns) {
    List<String> titles = columns.stream().map(ColumnAnswers::title).toList();
    List<String> ticks =
        columns.stream()
            .map(
                c ->
                    yeses(c).stream()
                        .findFirst()
                        .map(Answer::name)
                        .filter(t -> Double.isNaN(Spelling.number(t)) && Spelling.truth(t) < 0)
                        .orElse(""))
            .toList();
    boolean telling =
        columns.size() > 1 && !ticks.contains("") && Set.copyOf(ticks).size() == ticks.size();
    boolean titled = Set.copyOf(titles).size() == titles.size();
    List<String> shortened = Titles.of(columns).own();
    List<Answer> options = new ArrayList<>();
    for (ColumnAnswers column : columns) {
      int k = options.size();
      if (titled && !column.notes().title().isBlank()) {
        options.add(new Answer(titles.get(k), shortened.get(k), column.column()));
      } else {
        String shown = telling ? ticks.get(k) : column.column();
        boolean labelled = !column.notes().valueLabels().isEmpty();
        options.add(new Answer(labelled ? shown : column.column(), shown, column.column()));
      }
    }
    return options;
  }

  private static List<Answer> yeses(ColumnAnswers column) {
    BitSet chosen = column.chosen();
    List<Answer> yes = new ArrayList<>();
    for (int k = 0; k < column.all().size(); k++) {
      Answer answer = column.all().get(k);
      if (!isNo(answer, column) && (chosen.get(k) || !NoAnswers.isSaidBy(answer.name()))) {
        yes.add(answer);
      }
    }
    return yes;
  }

  private static boolean isNo(Answer answer, ColumnAnswers column) {
    for (AnswerSet set : column.notes().sets()) {
      if (!set.counted().isEmpty()
          && (!NoAnswers.isSaidBy(answer.name()) || answer.code().equals(set.counted()))) {
        return !answer.code().equals(set.counted()) && !answer.name().equals(set.counted());
      }
    }
    int truth = Spelling.truth(answer.name());
    return truth == 0
        || (truth < 0 && (answer.number() == 0 || UNTICKED.matcher(answer.name()).matches()));
  }

  /** Says whether a column can hold one option. */
  static boolean isTick(ColumnAnswers column) {
    return yeses(column).stream().filter(answer -> !NoAnswers.isSaidBy(answer.name())).count() <= 1;
  }

  /** Says whether some cell of a column joins answers that other cells have too. */
  static boolean areJoined(ColumnAnswers column) {
    List<List<String>> parts = column.all().stream().map(Ticks::parts).toList();

    return column.notes().valueLabels().isEmpty()
        && parts.stream().anyMatch(own -> own.size() > 1)
        && distinctParts(column) < parts.stream().mapToInt(List::size).sum();
  }

  static long distinctParts(ColumnAnswers column) {
    return column.all().stream().flatMap(answer -> parts(answer).stream()).distinct().count();
  }

  /** Says whether each row fills the columns from the first, and never with one answer twice. */
  static boolean areMentions(List<ColumnAnswers> columns) {
    boolean ragged = false;
    for (int i = 0; i < columns.get(0).choices().length; i++) {
      Set<String> seen = new HashSet<>();
      for (int k = 0; k < columns.size(); k++) {
        int choice = columns.get(k).choices()[i];
        if (choice >= 0
            && (seen.size() < k || !seen.add(columns.get(k).all().get(choice).name()))) {
          return false;
        }
      }
      ragged |= !seen.isEmpty() && seen.size() < columns.size();
    }
    return ragged;
  }
}
