package org.nonprobj.rbridge;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.nonprobj.internal.margins.MarginMeans;
import org.nonprobj.internal.margins.Margins;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

/** The steps that R needs before a fit: reading margins, ordering levels, screening columns. */
final class MarginTask {
  private MarginTask() {}

  static void run(Job job) {
    Values in = job.inputs;
    Run run = Run.serial(0);
    switch (in.text("step")) {
      case "bands" -> bands(in, job.results);
      case "means" -> means(job);
      case "size" -> size(in, job.results, run);
      case "levels" -> job.results.put("order", TargetLevels.order(in, run));
      case "screen" ->
          Screening.warnings(job, 1).forEach(w -> run.warn(w.code(), "%s", w.message()));
      default -> throw new IllegalArgumentException(in.text("step"));
    }
    Solutions.warnings(run.warnings(), job.results.at("warnings"));
  }

  private static Margins margins(Values in) {
    Values given = in.at("margins");
    return Margins.of(given.strings("variable"), given.strings("level"), given.doubles("amount"));
  }

  private static void bands(Values in, Values out) {
    Column.Categorical bands =
        margins(in).recode(in.text("name"), column(in), in.text("place")).asCategorical();
    out.put("codes", bands.codes()).put("levels", bands.levels());
  }

  private static void means(Job job) {
    Values in = job.inputs;
    Map<String, Column> columns = new LinkedHashMap<>();
    in.list("columns").forEach(column -> columns.put(column.text("name"), column(column)));
    MarginMeans margins =
        new MarginMeans(margins(in), Frame.of(in.ints("rows")[0], columns).describedAs("`data`"));
    Map<String, Double> means = new LinkedHashMap<>();
    for (String key : in.at("terms").names()) {
      List<Set<String>> reads = new ArrayList<>();
      for (Values term : in.at("terms").list(key)) {
        reads.addAll(Collections.nCopies(term.ints("width")[0], Set.of(term.strings("reads"))));
      }
      margins
          .of(job.matrix(key), reads, in.flag("required"))
          .forEach((name, mean) -> means.merge(name, mean, (a, b) -> agreed(name, a, b)));
    }
    job.results
        .put("names", means.keySet())
        .put("means", means.values().stream().mapToDouble(mean -> mean).toArray());
  }

  // Under sum contrasts, one model's first contrast has the name of another's level "1".
  private static double agreed(String name, double first, double second) {
    if (Math.abs(first - second) > 1e-9 * Math.max(1, Math.abs(first))) {
      throw badInput(
          "Two different columns are named '%s'. Rename the levels of that factor.", name);
    }
    return first;
  }

  private static void size(Values in, Values out, Run run) {
    Margins margins = margins(in);
    Double given = in.has("pop_size") ? in.number("pop_size") : null;
    Double size = margins.popSize(given, in.flag("surveyed"), in.ints("rows")[0]);
    if (size != null) {
      out.put("pop_size", size.doubleValue());
    }
    margins.warnUnused(Set.copyOf(List.of(in.strings("used"))), run);
  }

  private static Column column(Values in) {
    return in.has("values")
        ? new Column.Numeric(in.doubles("values"))
        : new Column.Categorical(
            Bridge.fromZero(in.ints("codes")), List.of(in.strings("levels")), false);
  }
}
