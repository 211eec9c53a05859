package org.nonprobj.internal.files;

import java.io.IOException;
import java.io.InputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.nonprobj.internal.csv.MarginCells;
import org.nonprobj.internal.margins.Captions;
import org.nonprobj.internal.margins.MarginSheet;
import org.nonprobj.internal.margins.MarginSheet.Line;
import org.nonprobj.internal.margins.MarginSheet.Origin;
import org.nonprobj.internal.margins.MarginTable;
import org.nonprobj.internal.options.Words;

/** Reads the cells of a file of margins, or of each sheet of a workbook. */
final class MarginFiles {
  private static final String OF_NOTES =
      "(?i)notes?|read ?me|(table of )?contents|cover( sheet)?|meta ?data|about|sources|info";
  private static final String NUMBERED = "\\p{L}+ ?\\d+";

  private MarginFiles() {}

  static List<MarginSheet> read(Source source, FileFormat format, Dialect dialect)
      throws IOException {
    String stem = Captions.unsure(source.name().replaceAll("^'|(\\..*)?'$", ""));
    List<String> flags = List.of(format.flags().split(" "));
    if (!flags.contains("sheet")) {
      List<Line> lines =
          flags.contains("delimiter")
              ? cells(source, format, dialect)
              : MarginCells.of(format.reader().get().read(source, dialect), name -> true);
      return List.of(new MarginSheet(source.name(), stem, lines, Origin.FILE));
    }
    List<String> all = ExcelReader.sheetNames(source);
    Map<String, MarginSheet> filled = new LinkedHashMap<>();
    for (String name : dialect.sheet() == null ? all : List.of(dialect.sheet())) {
      // Among several sheets, one that someone has named is named for its variable.
      boolean sure = all.size() > 1 && all.contains(name) && !name.matches(NUMBERED);
      String place = all.size() == 1 ? "" : "sheet " + Words.quote(name) + " of ";
      List<Line> lines = cells(source, format, new Dialect(dialect.settings(), name));
      String title = sure ? name : Captions.unsure(name);
      filled.put(name, new MarginSheet(place + source.name(), title, lines, Origin.FILE));
    }
    filled.values().removeIf(sheet -> !MarginTable.hasAmounts(sheet));
    if (!filled.keySet().stream().allMatch(name -> name.matches(OF_NOTES))) {
      filled.keySet().removeIf(name -> name.matches(OF_NOTES));
    }
    if (filled.isEmpty()) {
      throw source.refusal("has no amounts. Give each level a share, a percentage or a count.");
    }
    return List.copyOf(filled.values());
  }

  private static List<Line> cells(Source source, FileFormat format, Dialect dialect)
      throws IOException {
    TableReader.Text text = format.reader().get().text(source, dialect, false);
    try (InputStream bytes = text.bytes().get()) {
      return MarginCells.read(bytes, source.name(), text.settings());
    }
  }
}
