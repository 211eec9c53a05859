package org.nonprobj.rbridge;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.function.Predicate;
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
    MarginTable table = new MarginTable(List.of(sheet), inSample, in.strings("within"));
    Frame tidy = table.frame();
    job.results.put("amount", tidy.numbers("amount"));
    job.results.put("variable", Columns.texts(tidy, "variable"));
    job.results.put("level", Columns.texts(tidy, "level"));
    if (!table.groupedBy().isEmpty()) {
      job.results.put("grouped_by", table.groupedBy());
      job.results.put("group", Columns.texts(tidy, table.groupedBy()));
    }
    Solutions.warnings(table.warnings().stream().map(Notice::warning).toList(), job.results);
  }
}
