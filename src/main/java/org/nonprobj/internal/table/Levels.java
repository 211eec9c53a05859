package org.nonprobj.internal.table;

import java.text.Normalizer;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** Orders and numbers the levels of categories. */
public final class Levels {
  // Unicode's default collation, which R uses in an English locale, puts these before digits.
  private static final String SIGNS = " _-,;:!?.'\"()[]{}@*/\\&#%`^+<=>|~$";
  private static final String STROKED = "łøđħ";
  private static final String UNSTROKED = "lodh";
  private static final Comparator<Keyed> ENGLISH =
      Comparator.comparing(Keyed::letters)
          .thenComparing(Keyed::accents)
          .thenComparing(Keyed::text, Comparator.reverseOrder());

  private Levels() {}

  private record Keyed(String letters, String accents, String text) {}

  /** Sorts text as R does in an English locale: by letter, then accent, then lower case first. */
  public static List<String> sorted(Collection<String> labels) {
    return labels.stream().map(Levels::keyed).sorted(ENGLISH).map(Keyed::text).toList();
  }

  /** Returns the first levels, followed by those that only the second have. */
  public static List<String> union(List<String> first, List<String> second) {
    return Stream.concat(first.stream(), second.stream()).distinct().toList();
  }

  /** Returns each label's position. */
  public static Map<String, Integer> positions(List<String> labels) {
    Map<String, Integer> positions = new HashMap<>();
    for (String label : labels) {
      positions.putIfAbsent(label, positions.size());
    }
    return positions;
  }

  private static Keyed keyed(String text) {
    String lower = text.toLowerCase(Locale.ROOT);
    String accents =
        Spelling.isAscii(lower) ? lower : Normalizer.normalize(lower, Normalizer.Form.NFD);
    StringBuilder letters = new StringBuilder();
    for (int i = 0; i < accents.length(); i++) {
      char c = accents.charAt(i);
      if (SIGNS.indexOf(c) >= 0) {
        letters.append((char) SIGNS.indexOf(c));
      } else if (STROKED.indexOf(c) >= 0) {
        letters.append(UNSTROKED.charAt(STROKED.indexOf(c)));
      } else if (Character.getType(c) != Character.NON_SPACING_MARK) {
        letters.append(c);
      }
    }
    return new Keyed(letters.toString(), accents, text);
  }
}
