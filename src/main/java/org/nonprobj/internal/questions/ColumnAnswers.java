package org.nonprobj.internal.questions;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.nonprobj.internal.formula.UnchosenLevels;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.screen.NoAnswers;
import org.nonprobj.internal.table.Codebook;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.ColumnNotes;
import org.nonprobj.internal.table.Frame;
import org.nonprobj.internal.table.Levels;
import org.nonprobj.internal.table.Spelling;

/**
 * A column as the answers that it allows, chosen or not, and each row's choice among them.
 *
 * @param choices a position in {@code all}, or -1 for a blank
 */
record ColumnAnswers(
    String column, ColumnNotes notes, Column stored, List<Answer> all, int[] choices) {

  /** Reads a column of codes, labels or text. */
  static ColumnAnswers of(String name, Frame sample) {
    ColumnNotes notes = sample.notes(name);
    Column stored = sample.stored(name);
    Codebook book = Codebook.of(notes);
    Column.Categorical levels = stored.asCategorical();
    List<Answer> given = new ArrayList<>();
    for (String level : levels.levels()) {
      String code = book.codeOf(level);
      boolean coded = book.labels().containsKey(code) || !Double.isNaN(Spelling.number(code));
      given.add(new Answer(book.holdsCodes() ? label(code, book) : level, coded ? code : ""));
    }
    Set<Answer> all = new LinkedHashSet<>(given);
    if (!book.isEmpty()) {
      UnchosenLevels.unchosen(name, book, sample)
          .forEach(code -> all.add(new Answer(label(code, book), code)));
    }
    if (book.isEmpty() && !stored.gaps().isEmpty()) {
      // A factor keeps the level of an answer that was made missing.
      Set<String> used = Set.copyOf(levels.usedLevels());
      all.removeIf(answer -> !used.contains(answer.name()) && NoAnswers.isSaidBy(answer.name()));
    }
    List<Answer> ordered = new ArrayList<>(all);
    if (ordered.stream().noneMatch(answer -> answer.code().isEmpty())) {
      ordered.sort(Comparator.comparing(Answer::code, Codebook.CODE_ORDER));
    } else if (levels.text()) {
      // R sorts text by its locale.
      Map<String, Integer> places = Levels.positions(Levels.sorted(levels.levels()));
      ordered.sort(Comparator.comparing(answer -> places.getOrDefault(answer.name(), 0)));
    }
    return new ColumnAnswers(name, notes, stored, given, levels.codes()).among(ordered);
  }

  // Codes that share a label stay apart, as they do in a file.
  private static String label(String code, Codebook book) {
    String label = book.labelOf(code);
    return Collections.frequency(book.labels().values(), label) > 1
        ? label + " (" + code + ")"
        : label;
  }

  /** Returns the same choices among other answers. One that they lack by name becomes a blank. */
  ColumnAnswers among(List<Answer> others) {
    Map<String, Integer> places = Levels.positions(others.stream().map(Answer::name).toList());
    int[] moved = all.stream().mapToInt(answer -> places.getOrDefault(answer.name(), -1)).toArray();
    return new ColumnAnswers(
        column,
        notes,
        stored,
        others,
        IntStream.of(choices).map(k -> k < 0 ? k : moved[k]).toArray());
  }

  /** Returns the answers of several columns, each once, in the order of their codes. */
  static List<Answer> union(List<ColumnAnswers> columns) {
    Map<String, Answer> byName = new LinkedHashMap<>();
    Map<String, Answer> byCode = new HashMap<>();
    for (ColumnAnswers each : columns) {
      for (Answer answer :
          each.stored.isBlank() && each.notes.valueLabels().isEmpty()
              ? List.<Answer>of()
              : each.all) {
        Answer named = byName.computeIfAbsent(answer.name(), name -> answer);
        Answer coded =
            answer.code().isEmpty()
                ? answer
                : byCode.computeIfAbsent(answer.code(), code -> answer);
        if (!named.equals(answer) || !coded.equals(answer)) {
          Answer other = named.equals(answer) ? coded : named;
          throw badInput(
              "Its columns must have the same answers, but '%s' has '%s' where another has '%s'."
                  + " Label them alike, or give that column a row of its own.",
              each.column, answer.withCode(), other.withCode());
        }
      }
    }
    List<Answer> all = new ArrayList<>(byName.values());
    if (byCode.size() == all.size()) {
      all.sort(Comparator.comparing(Answer::code, Codebook.CODE_ORDER));
    }
    return all;
  }

  /** Returns the positions of the answers that some row chose. */
  BitSet chosen() {
    BitSet chosen = new BitSet();
    IntStream.of(choices).filter(k -> k >= 0).forEach(chosen::set);
    return chosen;
  }

  boolean hasBlanks() {
    return IntStream.of(choices).anyMatch(k -> k < 0);
  }

  boolean isLabelled(Answer answer) {
    return notes.valueLabels().containsKey(answer.code());
  }

  /** Says whether it holds numbers, of which labels name few or none. */
  boolean isQuantity() {
    BitSet chosen = chosen();
    long labelled = chosen.stream().filter(k -> isLabelled(all.get(k))).count();
    return (stored instanceof Column.Numeric
            || (stored instanceof Column.Unclear && !Ticks.areJoined(this)))
        && labelled <= 2 * (chosen.cardinality() - labelled);
  }

  /** Returns the answers whose label, code or place suggests that they are no answer. */
  List<Answer> doubtful() {
    double[] codes = codes();
    double[] values =
        Vectors.of(choices.length, i -> choices[i] < 0 ? Double.NaN : codes[choices[i]]);
    Set<String> found = NoAnswers.among(notes.valueLabels(), values);
    return all.stream().filter(answer -> found.contains(answer.code())).toList();
  }

  /** Returns each answer's code as a number, or NaN. */
  double[] codes() {
    return all.stream().mapToDouble(Answer::number).toArray();
  }

  /** Returns its variable label, or else its name. */
  String title() {
    return notes.title().isBlank() ? column : notes.title();
  }
}
