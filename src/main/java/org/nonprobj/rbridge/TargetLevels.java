package org.nonprobj.rbridge;

import java.util.List;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.table.Levels;
import org.nonprobj.internal.table.Spelling;

/** Orders the levels of a target from R: a factor's as they are, and text alike in any locale. */
final class TargetLevels {
  private TargetLevels() {}

  /** Returns the position that each level had, and warns where another rule counts another. */
  static int[] order(Values in, Run run) {
    List<String> given = List.of(in.strings("levels"));
    List<String> levels = in.flag("text") ? Levels.sorted(given) : given;
    if (levels.size() == 2) {
      String other = levels.get(0);
      String counted = levels.get(1);
      boolean countsNo = Spelling.truth(other) == 1 && Spelling.truth(counted) == 0;
      if (countsNo || (in.flag("text") && other.compareTo(counted) > 0)) {
        String name = in.text("name");
        run.warn(
            "counted_level",
            "The estimate of '%s' is the share of '%s', its second level, where %s '%s'. Name the"
                + " level that you mean, as in I(%s == \"%s\").",
            name,
            counted,
            countsNo ? "the command line counts" : "other locales sort last",
            other,
            name,
            literal(countsNo ? other : counted));
      }
    }
    return levels.stream().mapToInt(given::indexOf).toArray();
  }

  private static String literal(String text) {
    return text.replace("\\", "\\\\").replace("\"", "\\\"");
  }
}
