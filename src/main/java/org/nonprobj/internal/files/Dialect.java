package org.nonprobj.internal.files;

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
  /** Returns the names of the choices that are not left to detection. */
  public List<String> given() {
    List<String> names = List.of("delimiter", "decimal", "encoding", "skip", "missing", "sheet");
    List<?> values =
        Arrays.asList(
            settings.delimiter(),
            settings.decimal(),
            settings.encoding(),
            settings.skip(),
            settings.missing(),
            sheet);
    return names.stream().filter(name -> values.get(names.indexOf(name)) != null).toList();
  }
}
