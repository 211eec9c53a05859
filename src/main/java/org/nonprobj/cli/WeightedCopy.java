package org.nonprobj.cli;

import java.util.ArrayList;
import java.util.List;
import org.nonprobj.NonprobResult;
import org.nonprobj.Table;
import org.nonprobj.Warning;
import org.nonprobj.internal.access.ResultWeights;
import org.nonprobj.internal.files.WeightedFile;

/** The file of {@code --output} for a sample in memory: its rows, with their weights. */
record WeightedCopy(WeightedFile file, Outputs outputs) {
  /** Checks the file's name, before any work. */
  static void reserve(Invocation call, Outputs outputs) {
    WeightedFile.checkName("output", call.text("output").orElse(""));
    outputs.reserve(call, List.of(), List.of("output"));
  }

  /** Checks, before the fit, that the file's format can hold the sample. */
  static WeightedCopy of(Invocation call, Table table, Inputs inputs, Outputs outputs) {
    long replicates = call.whole("replicates").orElse(0L);
    int added = (int) Math.min(Integer.MAX_VALUE, 1 + replicates);
    return new WeightedCopy(inputs.weighted("data", table, added), outputs);
  }

  /** Writes the draft, and returns the warnings. */
  List<Warning> write(NonprobResult result) {
    List<Warning> warnings = new ArrayList<>();
    outputs.write(
        "output",
        out -> file.write(ResultWeights.of(result), out, notice -> warnings.add(notice.warning())));
    return warnings;
  }
}
