package org.nonprobj.internal.margins;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.table.Spelling;

/** The numbers that a level such as "18-29", "65+" or "3" stands for. Both ends belong to it. */
record Band(String label, double least, double greatest) {
  private static final double ENDLESS = Double.POSITIVE_INFINITY;
  private static final String NUMBER = "(-?\\d+(?:\\.\\d+)?(?:e[-+]?\\d+)?|-?inf)";
  private static final Pattern INTERVAL =
      Pattern.compile("([\\[(])" + NUMBER + "," + NUMBER + "([\\])])");
  private static final Pattern RANGE =
      Pattern.compile(NUMBER + "(?:-|to|through)(<|under|lessthan)?" + NUMBER);
  private static final Pattern ONE_END = Pattern.compile("([a-z<>=≤≥]*)" + NUMBER + "([a-z+]*)");

  /** Reads a level, or returns null when it stands for no numbers. */
  static @Nullable Band parse(String label) {
    double code = Spelling.truth(label) < 0 ? Spelling.number(label) : Spelling.truth(label);
    if (!Double.isNaN(code)) {
      return new Band(Spelling.label(code), code, code);
    }
    String text =
        label
            .toLowerCase(Locale.ROOT)
            .replaceAll("[\\p{Pd}−]", "-")
            .replaceAll("[\\h\\p{Sc}]|y(?:ea)?rs?\\.?(?:\\h+(?:old(?!er)|of age))?|^age[ds]?", "")
            .replace("&", "and");
    Matcher interval = INTERVAL.matcher(text);
    if (interval.matches()) {
      double from = number(interval.group(2));
      double to = number(interval.group(3));
      return new Band(
          label,
          interval.group(1).equals("[") ? from : Math.nextUp(from),
          interval.group(4).equals("]") ? to : Math.nextDown(to));
    }
    text = text.replaceAll("(?<=\\d),(?=\\d{3}(?!\\d))", "");
    Matcher range = RANGE.matcher(text);
    if (range.matches()) {
      double from = number(range.group(1));
      double to = number(range.group(3));
      return from > to
          ? null
          : new Band(label, from, range.group(2) == null ? to : Math.nextDown(to));
    }
    Matcher open = ONE_END.matcher(text);
    return open.matches()
        ? open(label, open.group(1) + "#" + open.group(3), number(open.group(2)))
        : null;
  }

  private static @Nullable Band open(String label, String words, double end) {
    if (words.matches("(<|under|below|lessthan|youngerthan)#")) {
      return new Band(label, -ENDLESS, Math.nextDown(end));
    }
    if (words.matches("(<=|≤|upto|atmost)#|#(and|or)(under|below|less|fewer|younger)")) {
      return new Band(label, -ENDLESS, end);
    }
    if (words.matches("(>|over|above|morethan|olderthan)#")) {
      return new Band(label, Math.nextUp(end), ENDLESS);
    }
    return words.matches("(>=|≥|atleast)#|#(\\+|plus|(and|or)(over|above|more|older|up))")
        ? new Band(label, end, ENDLESS)
        : null;
  }

  /** Returns the band of whole numbers that people mean by "under 30" or "over 64". */
  Band closed() {
    double below = Math.nextDown(least);
    double above = Math.nextUp(greatest);
    return new Band(
        label,
        Double.isFinite(least) && least != Math.rint(least) && below == Math.rint(below)
            ? below + 1
            : least,
        Double.isFinite(greatest) && greatest != Math.rint(greatest) && above == Math.rint(above)
            ? above - 1
            : greatest);
  }

  boolean overlaps(Band other) {
    return least <= other.greatest && other.least <= greatest;
  }

  private static double number(String text) {
    return Double.parseDouble(text.replace("inf", "Infinity"));
  }
}
