package org.nonprobj.internal.questions;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.table.Spelling;

/**
 * An answer to a question, or an option of it.
 *
 * @param name what the estimates call it
 * @param shown what the tables call it
 * @param code the file's code for it, or the column of an option; empty without one
 */
record Answer(String name, String shown, String code) {
  Answer(String label, String code) {
    this(label, label, code);
  }

  /** Returns the code as a number, or NaN. */
  double number() {
    return Spelling.number(code);
  }

  /** Returns words such as "9 = Refused". */
  String withCode() {
    return code.isEmpty() || code.equals(shown) ? shown : code + " = " + shown;
  }

  /** Returns the position of the answer that a text names, by label or else by code; or -1. */
  static int find(String text, List<Answer> answers) {
    String given = straight(Lists.unquoted(text));
    double number = Spelling.number(given);
    return Stream.<Predicate<Answer>>of(
            a -> straight(a.name).equals(given),
            a -> straight(a.shown).equals(given),
            a -> a.code.equals(given) || a.number() == number)
        .flatMapToInt(is -> IntStream.range(0, answers.size()).filter(k -> is.test(answers.get(k))))
        .findFirst()
        .orElse(-1);
  }

  private static String straight(String text) {
    return Lists.straightQuotes(text).replace('’', '\'');
  }

  /**
   * Returns the answers of a list with commas, which labels may hold too.
   *
   * @param unknown is told of each text that names none
   */
  static BitSet findAll(String list, List<Answer> answers, Consumer<String> unknown) {
    List<String> pieces = Lists.split(list, ",");
    BitSet found = new BitSet();
    for (int from = 0, to; from < pieces.size(); from = to) {
      int answer = -1;
      for (to = pieces.size() + 1; answer < 0 && to > from + 1; ) {
        answer = find(String.join(", ", pieces.subList(from, --to)), answers);
      }
      if (answer < 0) {
        unknown.accept(Lists.unquoted(pieces.get(from)));
      } else {
        found.set(answer);
      }
    }
    return found;
  }

  /** Does the same, and refuses a text that names none. */
  static BitSet findAll(String list, List<Answer> answers) {
    return findAll(
        list,
        answers,
        text -> {
          throw unknown(text, answers);
        });
  }

  static BadInputException unknown(String text, List<Answer> answers) {
    Stream<String> known =
        Double.isNaN(Spelling.number(text))
            ? answers.stream().map(Answer::shown)
            : answers.stream().map(Answer::withCode);
    return badInput("There is no answer '%s'.%s", text, Words.suggest(text, known.toList()));
  }
}
