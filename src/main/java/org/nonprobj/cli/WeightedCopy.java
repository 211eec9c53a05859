package org.nonprobj.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.nonprobj.NonprobResult;
import org.nonprobj.Table;
import org.nonprobj.Warning;
import org.nonprobj.internal.access.Internals;
import org.nonprobj.internal.options.Notice;

/** The file of {@code --output} for a sample in memory: its rows, with their weights. */
record WeightedCopy(Inputs inputs, Outputs outputs) {
  /** Checks the file's name, before any work. */
  void reserve(Invocation call) {
    String name = call.text("output").orElse("");
    if (name.matches("(?is).*\\.(xlsx?|z?sav|dta|sas7bdat|parquet|zip)")) {
      throw Invocation.refusal("output", "a name such as weighted.csv, since it holds CSV", name);
    }
    outputs.reserve(call, List.of(), List.of("output"));
  }

  /** Writes the draft, and returns the warnings. */
  List<Warning> write(Table table, NonprobResult result) {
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
    List<double[]> columns = new ArrayList<>(List.of(result.weights()));
    for (int r = 0; r < headings.size() - 1; r++) {
      columns.add(Internals.fitted(result).onDataRows(result.replicateWeights(r)));
    }
    IntFunction<double[]> added = row -> columns.stream().mapToDouble(c -> c[row]).toArray();
    outputs.write("output", out -> inputs.copy("data").write(table.rows(), headings, added, out));
    List<String> clash = usual.stream().filter(taken::contains).limit(1).toList();
    String renamed = "The sample already has %s, which --output keeps. The new weights are in %s.";
    return clash.isEmpty()
        ? List.of()
        : List.of(Notice.of("renamed_column", renamed, clash, headings).warning());
  }
}
