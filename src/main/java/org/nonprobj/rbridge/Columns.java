package org.nonprobj.rbridge;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.nonprobj.internal.options.Message;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.ColumnNotes;
import org.nonprobj.internal.table.Frame;
import org.nonprobj.internal.table.Spelling;

/** Carries columns between R's {@code sent_column} and {@code received_column}, and Java. */
final class Columns {
  private Columns() {}

  /** Reads a data frame. A column that R did not send, or that is no vector, fails when used. */
  static Frame frame(Values given, Job job) {
    int rows = given.ints("rows")[0];
    Map<String, Column> sent = new HashMap<>();
    Map<String, ColumnNotes> notes = new HashMap<>();
    for (Values column : given.list("columns")) {
      Map<String, String> labels = new HashMap<>();
      List<String> codes =
          column.has("label_numbers")
              ? Arrays.stream(column.doubles("label_numbers")).mapToObj(Spelling::label).toList()
              : column.strings("label_codes");
      IntStream.range(0, codes.size())
          .forEach(k -> labels.put(codes.get(k), column.strings("labels").get(k).strip()));
      sent.put(column.text("name"), read(column, job));
      notes.put(
          column.text("name"),
          new ColumnNotes(
              column.text("title").strip(),
              labels,
              !labels.isEmpty(),
              column.text("unit"),
              List.of()));
    }
    Map<String, Column> columns = new LinkedHashMap<>();
    for (String name : given.strings("names")) {
      columns.put(name, sent.computeIfAbsent(name, absent -> unusable(name, rows)));
    }
    return Frame.of(rows, columns).withNotes(notes).describedAs(given.text("place"));
  }

  private static Column unusable(String name, int rows) {
    Message problem =
        Message.of("'%s' must give a number, a category, or TRUE or FALSE for each row.", name);
    return new Column.Unclear(rows, problem, null);
  }

  static Column read(Values column, Job job) {
    if (column.has("numbers")) {
      return new Column.Numeric(column.doubles("numbers"));
    }
    if (column.has("matrix")) {
      return new Column.Matrix(column.arrays("matrix"), column.strings("suffixes"));
    }
    if (column.has("truth")) {
      return new Column.Logical(
          Arrays.stream(column.ints("truth"))
              .map(code -> Math.max(code, Column.MISSING))
              .toArray());
    }
    Map<List<String>, Column.Matrix> known = new ConcurrentHashMap<>();
    Column.Contrasts contrasts =
        levels ->
            known.computeIfAbsent(
                levels,
                unused ->
                    (Column.Matrix)
                        read(
                            job.ask(
                                "contrasts",
                                new Values()
                                    .put("number", column.ints("contrasts"))
                                    .put("levels", levels)),
                            job));
    return new Column.Categorical(
        column.positions("codes"),
        column.strings("levels"),
        column.flag("ordered"),
        column.flag("text"),
        column.has("contrasts") ? contrasts : null);
  }

  static Values write(Column column, Values out) {
    if (column instanceof Column.Numeric numbers) {
      return out.put("numbers", numbers.values());
    }
    if (column instanceof Column.Matrix matrix) {
      return out.putArrays("matrix", List.of(matrix.columns())).put("suffixes", matrix.suffixes());
    }
    Column.Categorical factor = column.asCategorical();
    return out.put("codes", forR(factor.codes()))
        .put("levels", factor.levels())
        .put("ordered", factor.ordered())
        .put("logical", column instanceof Column.Logical);
  }

  /** Returns a column's cells, with an empty text for a missing one. */
  static List<String> texts(Frame frame, String name) {
    return IntStream.range(0, frame.rows()).mapToObj(frame.categories(name)::level).toList();
  }

  /** Returns positions as R counts them, with NA for -1. */
  static int[] forR(int[] positions) {
    return Arrays.stream(positions)
        .map(position -> position < 0 ? Integer.MIN_VALUE : position + 1)
        .toArray();
  }
}
