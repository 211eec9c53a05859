package org.nonprobj.internal.files;

import static org.nonprobj.internal.options.Faults.badInput;

import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.csv.ReadOptions;

/**
 * What the user says about a file.
 *
 * @param sheet a workbook's sheet, by name or by number from 1
 */
public record Dialect(ReadOptions settings, @Nullable String sheet) {
  /** Reads the value of a flag that names a delimiter or a decimal mark. */
  public static char character(String flag, String text) {
    if (text.equals("tab") || text.equals("\\t")) {
      return '\t';
    }
    if (text.length() != 1) {
      throw badInput("--%s must be one character, not '%s'.", flag, text);
    }
    return text.charAt(0);
  }

  /** Reads the value of an option that names an encoding. */
  public static Charset charset(String option, String text) {
    try {
      return Charset.forName(text);
    } catch (IllegalArgumentException e) {
      throw badInput(
          e,
          "`%s` must be an encoding such as UTF-8, windows-1252 or Shift_JIS, not '%s'.",
          option,
          text);
    }
  }

  /** Returns the names of the choices that are not left to detection. */
  public List<String> given() {
    List<String> names = List.of("delimiter", "decimal", "encoding", "skip", "missing", "sheet");
    List<?> values =
        Arrays.asList(
            settings.delimiter(),
            settings.decimal(),
            settings.encoding(),
            settings.skip(),
            settings.missingIn().isEmpty() ? settings.missing() : settings.missingIn(),
            sheet);
    return names.stream().filter(name -> values.get(names.indexOf(name)) != null).toList();
  }
}
