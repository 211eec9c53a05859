package org.nonprobj.internal.files;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.nonprobj.internal.csv.ReadOptions;
import org.nonprobj.internal.table.Spelling;

/**
 * Reads the values of {@code --missing}: {@code NA, -99} for all columns, or {@code q1, q2 = 9}.
 */
public final class MissingFlag {
  private static final String NAME = "`(?:\\\\.|[^`\\\\])*+`";
  // A sign such as <= is part of a spelling, and so is the label in "99 = Refused".
  private static final Pattern NAMED =
      Pattern.compile("(?s)(?!\\s*[-+]?[\\d.]*\\s*=)((?:" + NAME + "|[^=`])++)(?<![<>!])=(.*)");
  private static final Pattern COLUMN = Pattern.compile("\\s*(" + NAME + "|[^,`]*+)\\s*(?:,|$)");
  private static final Pattern CODE = Pattern.compile("\\s*(\"[^\"]*+\"|[^,=]*+)\\s*(?:,|$)");

  private MissingFlag() {}

  /** Says whether a value names its columns. */
  public static boolean namesColumns(String value) {
    return NAMED.matcher(value).matches();
  }

  /** Splits values at their commas, but for those that name columns. */
  public static List<String> entries(List<String> values) {
    return values.stream()
        .flatMap(v -> Arrays.stream(namesColumns(v) ? new String[] {v} : v.split(",", -1)))
        .map(String::strip)
        .toList();
  }

  /** Returns the options with some {@link #entries}. */
  public static ReadOptions applied(List<String> entries, ReadOptions given) {
    ReadOptions settings = given;
    List<String> general = new ArrayList<>();
    for (String entry : entries) {
      Matcher sides = NAMED.matcher(entry);
      if (sides.matches()) {
        List<String> columns = items(COLUMN, sides.group(1), entry);
        settings = settings.withMissing(columns, items(CODE, sides.group(2), entry));
      } else {
        general.add(entry);
      }
    }
    return general.isEmpty() ? settings : settings.withMissing(general);
  }

  private static List<String> items(Pattern item, String list, String entry) {
    List<String> items = new ArrayList<>();
    Matcher next = item.matcher(list);
    for (int at = 0; at < list.length() || items.isEmpty(); at = next.end()) {
      if (!next.region(at, list.length()).lookingAt() || next.group(1).isBlank()) {
        throw badInput(
            "--missing must be columns and then their codes, as in 'q1, q2 = 8, 9', not '%s'."
                + " Repeat the flag for columns with other codes.",
            entry);
      }
      String text = next.group(1).strip();
      boolean name = text.matches(NAME);
      String bare = name || text.matches("\".*\"") ? text.substring(1, text.length() - 1) : text;
      items.add(Spelling.composed(name ? bare.replaceAll("\\\\(.)", "$1") : bare));
    }
    return items;
  }
}
