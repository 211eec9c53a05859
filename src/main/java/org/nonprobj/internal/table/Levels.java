package org.nonprobj.internal.table;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds and orders the levels of categories. */
public final class Levels {
  // Unicode's default collation, which R uses in an English locale, puts these before digits.
  private static final String SIGNS = " _-,;:!?.'\"()[]{}@*/\\&#%`^+<=>|~$";
  private static final String STROKED = "łøđħ";
  private static final String UNSTROKED = "lodh";

  private Levels() {}

  private record Keyed(String letters, String accents, String text) {}

  /** Sorts text as R does in an English locale: by letter, then accent, then lower case first. */
  public static List<String> sorted(Collection<String> labels) {
    return labels.stream()
        .map(Levels::keyed)
        .sorted(
            Comparator.comparing(Keyed::letters)
                .thenComparing(Keyed::accents)
                .thenComparing(Keyed::text, Comparator.reverseOrder()))
        .map(Keyed::text)
        .toList();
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

  /** Returns text as categories with sorted levels; null is missing. */
  public static Column.Categorical ofText(@Nullable String[] values) {
    Map<String, Integer> seen = new LinkedHashMap<>();
    int[] codes = new int[values.length];
    for (int i = 0; i < codes.length; i++) {
      String value = values[i];
      codes[i] = value == null ? Column.MISSING : seen.computeIfAbsent(value, v -> seen.size());
    }
    return new Column.Categorical(codes, List.copyOf(seen.keySet()), false)
        .withLevels(sorted(seen.keySet()), false);
  }

  static Column.Categorical ofNumbers(double[] values) {
    // Adding zero turns -0.0 into 0.0, which the search would otherwise tell apart.
    double[] distinct =
        Arrays.stream(values).filter(v -> !Double.isNaN(v)).map(v -> v + 0.0).toArray();
    Arrays.sort(distinct);
    int count = 0;
    for (double value : distinct) {
      if (count == 0 || value != distinct[count - 1]) {
        distinct[count++] = value;
      }
    }
    // Numbers that differ past the 15th digit share a label, and so a level.
    Map<String, Integer> labels = new LinkedHashMap<>();
    int[] level = new int[count];
    for (int k = 0; k < count; k++) {
      level[k] = labels.computeIfAbsent(Spelling.label(distinct[k]), l -> labels.size());
    }
    int[] codes = new int[values.length];
    for (int i = 0; i < codes.length; i++) {
      codes[i] =
          Double.isNaN(values[i])
              ? Column.MISSING
              : level[Arrays.binarySearch(distinct, 0, count, values[i] + 0.0)];
    }
    return new Column.Categorical(codes, List.copyOf(labels.keySet()), false);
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
