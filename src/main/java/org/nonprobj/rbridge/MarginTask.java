package org.nonprobj.rbridge;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.nonprobj.internal.csv.MarginCells;
import org.nonprobj.internal.margins.MarginSheet;
import org.nonprobj.internal.margins.MarginTable;
import org.nonprobj.internal.options.Notice;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

/** The task that turns one of R's data frames of margins into variables, levels and amounts. */
final class MarginTask {
  private MarginTask() {}

  static void run(Job job) {
    Values in = job.inputs;
    List<Column> columns = new ArrayList<>();
    for (Values column : in.list("columns")) {
      columns.add(
          column.has("numbers")
              ? new Column.Numeric(column.doubles("numbers"))
              : Column.Categorical.ofText(column.strings("texts").toArray(String[]::new)));
    }
    Predicate<String> inSample = new HashSet<>(in.strings("data"))::contains;
    MarginSheet sheet =
        new MarginSheet(
            "the data frame",
            in.text("title"),
            MarginCells.of(in.strings("names"), columns, inSample),
            MarginSheet.Origin.R);
    MarginTable table = new MarginTable(List.of(sheet), inSample);
    Frame tidy = table.frame();
    job.results.put("amount", tidy.numbers("amount"));
    for (String name : List.of("variable", "level")) {
      Column.Categorical text = tidy.categories(name);
      job.results.put(name, IntStream.range(0, tidy.rows()).mapToObj(text::level).toList());
    }
    Solutions.warnings(table.warnings().stream().map(Notice::warning).toList(), job.results);
  }
}
