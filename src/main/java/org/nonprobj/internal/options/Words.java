package org.nonprobj.internal.options;

import java.util.Collection;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Pieces of messages. Options are quoted as {@code `pop_size`}, users' names as {@code 'x'}. */
public final class Words {
  private static final int LISTED = 8;
  private static final int LONGEST = 80;
  private static final Pattern UNPRINTABLE =
      Pattern.compile("[\\p{Cc}\\u202A-\\u202E\\u2066-\\u2069]");

  private Words() {}

  /** Quotes a user's text, shortened and without control characters. */
  public static String quote(String text) {
    String shown = text.length() > LONGEST ? text.substring(0, LONGEST) + "..." : text;
    return "'" + printable(shown) + "'";
  }

  /** Quotes text so that a shell takes it as one word. */
  public static String inShell(String text) {
    return "'" + text.replace("'", "'\\''") + "'";
  }

  /** Replaces the characters that would move a terminal's cursor or change its colours. */
  public static String printable(String text) {
    // Every cell of a table comes here, and few need the pattern.
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < ' ' || text.charAt(i) > '~') {
        return UNPRINTABLE.matcher(text).replaceAll("?");
      }
    }
    return text;
  }

  /** Quotes the first few names and counts the rest. */
  public static String list(Collection<String> names) {
    String shown = names.stream().limit(LISTED).map(Words::quote).collect(Collectors.joining(", "));
    return names.size() > LISTED ? shown + " and " + (names.size() - LISTED) + " more" : shown;
  }

  /** Writes a number with up to six significant digits, and a whole number in full. */
  public static String number(double value) {
    if (value == Math.rint(value) && Math.abs(value) < 1e15) {
      return Long.toString((long) value);
    }
    return String.format(Locale.ROOT, "%.6g", value)
        .replaceFirst("(\\.\\d*[1-9])0+(?=$|e)|\\.0+(?=$|e)", "$1");
  }

  /** Writes a share in percent, with one decimal. */
  public static String percent(double share) {
    return String.format(Locale.ROOT, "%.1f%%", 100 * share);
  }

  /** Returns a sentence, after a space, with the nearest known name or else the known names. */
  public static String suggest(String unknown, Collection<String> known) {
    String nearest = nearest(unknown, known);
    return nearest != null
        ? " Did you mean " + quote(nearest) + "?"
        : " Choose from " + list(known) + ".";
  }

  /** Returns the known name that an unknown one is likely a slip for, if there is one. */
  public static @Nullable String nearest(String unknown, Collection<String> known) {
    String nearest = null;
    int least = Math.min(LONGEST, Math.max(2, unknown.length() / 3) + 1);
    for (String name : known) {
      if (Math.abs(name.length() - unknown.length()) < least && name.length() < 4 * LONGEST) {
        int distance =
            editDistance(unknown.toLowerCase(Locale.ROOT), name.toLowerCase(Locale.ROOT));
        if (distance < least) {
          least = distance;
          nearest = name;
        }
      }
    }
    return nearest;
  }

  private static int editDistance(String a, String b) {
    int[] row = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j <= b.length(); j++) {
        int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[b.length()];
  }
}
