package org.nonprobj.internal.screen;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.regex.Pattern;
import org.nonprobj.internal.table.Spelling;

/**
 * Tells the codes that stand for no answer from real answers. No list of words covers every
 * language, so a code's value and its place among the others count too.
 */
public final class NoAnswers {
  private static final Pattern NO_ANSWER =
      words(
          "refus|n.?t know|not know|\\b(dk|n/?a)\\b|not sure|no answer|not answered|missing",
          "not appl|inappl|skip|not asked|prefer not|declined|n.t say|no opinion|no response",
          "keine (angabe|antwort)|^k\\. ?a\\.$|wei(ss|ß) nicht|verweiger|nicht (gefragt|erhoben)",
          "ne sai[st] pas|\\bnsp\\b|sans (réponse|opinion)|non.réponse|ne se prononce|non concerné",
          "no sabe|^no sé$|no contesta|no responde|\\bns ?/ ?n[cr]\\b|no aplica",
          "não (sabe|sei|respond|se aplica)|recus[ao]|\\bnon s[ao]\\b|non rispon|rifiut",
          "weet (het )?niet|geen (antwoord|mening)|weiger|\\bn\\.?v\\.?t\\b",
          "nie wiem|odmow|brak (odpowiedzi|danych)|trudno powiedzieć|nie dotyczy",
          "\\bve[td] (ej|inte|ikke)|ej svar|ubesvar|uoplyst|osaa sanoa|ei vastausta",
          "^nevím?$|bez odpovědi|nem (tudja|válaszol)|bilmiyor|cevap yok",
          "затрудня|отказ|не знаю|нет ответа|不知道|拒答|無回答|わからない|모름|무응답");

  /** What labels a quantity or the end of a scale. */
  private static final Pattern AMOUNT =
      words(
          "\\d|extrem|strong|complet|total|absolut|agree|satisf|likely|important|excellent",
          "\\b(very|always|fully?|entirely|definitely|most|best|high(est|ly)?|max(imum)?|right)\\b",
          "\\b(lot|great|more|over|plus|top|sehr|voll|immer|rechts|très|muy|muito|molto|bardzo)\\b");

  private static final double RARE = 0.05;

  private NoAnswers() {}

  private static Pattern words(String... lines) {
    return Pattern.compile(plain(String.join("|", lines)));
  }

  private static String plain(String text) {
    return Normalizer.normalize(text.toLowerCase(Locale.ROOT), Normalizer.Form.NFD)
        .replaceAll("\\p{M}", "");
  }

  /** Says whether a label's words mean no answer. */
  public static boolean isSaidBy(String label) {
    return NO_ANSWER.matcher(plain(label)).find();
  }

  /**
   * Returns the labelled codes that may stand for no answer, whether a row has them or not.
   *
   * @param labels by code
   * @param values the column's codes
   */
  public static Set<String> among(Map<String, String> labels, double[] values) {
    Profile column = new Profile(values);
    Set<String> found = new HashSet<>();
    labels.forEach(
        (code, label) -> {
          if (isSaidBy(label)
              || (!AMOUNT.matcher(plain(label)).find()
                  && standsApart(Spelling.number(code), labels, column))) {
            found.add(code);
          }
        });
    return found;
  }

  private static boolean standsApart(double value, Map<String, String> labels, Profile column) {
    if (value != Math.rint(value) || value == 0) {
      return false;
    }
    long code = (long) value;
    if (code < 0) {
      // Scales such as -3 to 3 reach as far below zero as above it.
      boolean mirrored = labels.containsKey(Long.toString(-code)) && column.greatest <= -code;
      return Profile.isCode(code) && !mirrored && code < column.least;
    }
    if (code < column.greatest || continuesAList(code, labels)) {
      return false;
    }
    // A count thins out towards its greatest value, and a scale's end is no leap.
    long below = column.count(code - 1);
    boolean leaps = column.count(code) > 3 * below && below < RARE * column.answers;
    return Profile.isCode(code) || (leaps && code > 2 && code != 10 && code != 100);
  }

  private static boolean continuesAList(long code, Map<String, String> labels) {
    long first = code;
    while (labels.containsKey(Long.toString(first - 1))) {
      first--;
    }
    return code - first > 2 || (first < code && first <= 1);
  }

  /**
   * Says whether a number that was declared missing is likely one of a column's real answers.
   *
   * @param answers the values that are left
   */
  public static boolean liesAmong(double code, double[] answers) {
    Profile column = new Profile(answers);
    DoublePredicate occurs = value -> Arrays.stream(answers).anyMatch(answer -> answer == value);
    // An 8 after a scale of seven points is as often a "don't know".
    boolean follows = code != 8 && code > 2 && occurs.test(code - 1) && occurs.test(code - 2);
    return follows
        || (column.least < code && code < column.greatest)
        || (occurs.test(code - 1) && occurs.test(code + 1) && code != 8);
  }
}
