package org.nonprobj.cli;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.nonprobj.Nonprob;
import org.nonprobj.NonprobResult;
import org.nonprobj.Table;
import org.nonprobj.Warning;
import org.nonprobj.internal.access.Internals;
import org.nonprobj.internal.options.Notice;

/** A sample in this process's memory. */
final class LocalSample implements Backend.Sample {
  private final Backend.Job job;
  private final Table table;
  private final List<Warning> warnings = new ArrayList<>();

  LocalSample(Backend.Job job) {
    this.job = job;
    String name = job.call.text("output").orElse("");
    if (name.matches("(?is).*\\.(xlsx?|z?sav|dta|sas7bdat|parquet|zip)")) {
      throw Invocation.refusal("output", "a name such as weighted.csv, since it holds CSV", name);
    }
    job.outputs.reserve(job.call, List.of(), List.of("output"));
    if (job.call.has("output")) {
      job.inputs.hold("data");
    }
    table = job.inputs.table("data", job.columns());
  }

  @Override
  public Table table() {
    return table;
  }

  @Override
  public NonprobResult fit(Nonprob request) {
    return request.fit();
  }

  @Override
  public void write(NonprobResult result) {
    List<String> usual = new ArrayList<>(List.of("weight"));
    IntStream.rangeClosed(1, result.replicateScales().length).forEach(r -> usual.add("rep" + r));
    // One suffix for all keeps the new columns a set. SPSS and spreadsheets ignore case.
    Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    taken.addAll(table.columnNames());
    List<String> headings =
        IntStream.iterate(1, k -> k + 1)
            .mapToObj(k -> usual.stream().map(name -> k == 1 ? name : name + "_" + k).toList())
            .filter(names -> names.stream().noneMatch(taken::contains))
            .findFirst()
            .orElseThrow();
    if (!headings.equals(usual)) {
      warnings.add(
          Notice.of(
                  "renamed_column",
                  "The sample already has %s, which --output keeps. The new weights are in %s.",
                  usual.stream().filter(taken::contains).limit(1).toList(),
                  headings)
              .warning());
    }
    job.outputs.write("output", bytes -> copy(result, headings, bytes));
  }

  @Override
  public List<Warning> warnings() {
    return warnings;
  }

  private void copy(NonprobResult result, List<String> headings, OutputStream bytes)
      throws IOException {
    List<double[]> columns = new ArrayList<>(List.of(result.weights()));
    for (int r = 0; r < headings.size() - 1; r++) {
      columns.add(Internals.fitted(result).onDataRows(result.replicateWeights(r)));
    }
    IntFunction<double[]> added = row -> columns.stream().mapToDouble(c -> c[row]).toArray();
    job.inputs.copy("data").write(table.rows(), headings, added, bytes);
  }
}
