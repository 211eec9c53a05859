package org.nonprobj.internal.table;

import java.math.BigDecimal;
import java.math.MathContext;
import java.text.Normalizer;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** How people write truth values and numbers. */
public final class Spelling {
  // R's own words, then those of spreadsheets in other languages.
  private static final Set<String> TRUE =
      Set.of("true", "t", "wahr", "vrai", "verdadero", "verdadeiro", "vero", "waar", "prawda");
  private static final Set<String> FALSE =
      Set.of("false", "f", "falsch", "faux", "falso", "onwaar", "fałsz");
  private static final Set<String> YES = Set.of("yes", "y", "ja", "oui", "sí", "si", "tak");
  private static final Set<String> NO = Set.of("no", "n", "nein", "nee", "non", "nie");
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(?:\\d++\\.?\\d*+|\\.\\d++)(?:[eE][-+]?\\d++)?");

  private Spelling() {}

  /** Returns a column's name as a formula spells it. */
  public static String inFormula(String column) {
    String name = column.strip();
    return name.matches("[a-z][a-z0-9_.]*")
        ? name
        : "`" + name.replace("\\", "\\\\").replace("`", "\\`") + "`";
  }

  /** Returns 1 for a spelling of TRUE or yes, 0 for FALSE or no, and otherwise -1. */
  public static int truth(String text) {
    String word = text.toLowerCase(Locale.ROOT);
    if (TRUE.contains(word) || YES.contains(word)) {
      return 1;
    }
    return FALSE.contains(word) || NO.contains(word) ? 0 : -1;
  }

  /** Says whether the text spells TRUE or FALSE, rather than yes or no. */
  public static boolean isLogical(String text) {
    String word = text.toLowerCase(Locale.ROOT);
    return TRUE.contains(word) || FALSE.contains(word);
  }

  /** Reads a plain decimal number with a point; anything else gives NaN. */
  public static double number(String text) {
    return NUMBER.matcher(text).matches() ? Double.parseDouble(text) : Double.NaN;
  }

  /** Writes a number as a level: a whole one in full, any other as R does. */
  public static String label(double value) {
    return value == Math.rint(value) && Math.abs(value) <= 0x1p53
        ? Long.toString((long) value)
        : asInR(value);
  }

  /** Writes a number as R does: 15 digits, in the shorter of the two notations. */
  public static String asInR(double value) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "NaN" : value > 0 ? "Inf" : "-Inf";
    }
    BigDecimal rounded = new BigDecimal(value, new MathContext(15)).stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    String scientific =
        rounded.movePointLeft(exponent).stripTrailingZeros().toPlainString()
            + (exponent < 0 ? "e-" : "e+")
            + (Math.abs(exponent) < 10 ? "0" : "")
            + Math.abs(exponent);
    String fixed = rounded.toPlainString();
    return fixed.length() <= scientific.length() ? fixed : scientific;
  }

  /** Returns text without its case, its spaces and the length of its dashes. */
  public static String plain(String text) {
    return composed(text)
        .toLowerCase(Locale.ROOT)
        .replaceAll("[\\h\\v]", "")
        .replaceAll("\\p{Pd}", "-");
  }

  /** Composes accents with their letters, so that text which looks the same is the same. */
  public static String composed(String text) {
    return isAscii(text) ? text : Normalizer.normalize(text, Normalizer.Form.NFC);
  }

  /** Says whether text has no character past ASCII. */
  public static boolean isAscii(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) > 127) {
        return false;
      }
    }
    return true;
  }
}
