package org.nonprobj.cli;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.nonprobj.Nonprob;
import org.nonprobj.NonprobResult;
import org.nonprobj.Table;

/** A sample in this process's memory. */
final class LocalSample implements Backend.Sample {
  private final Backend.Job job;
  private final Table table;

  LocalSample(Backend.Job job) {
    this.job = job;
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
    job.outputs.offer("output", (findings, bytes) -> copy(result, bytes));
  }

  private void copy(NonprobResult result, OutputStream bytes) throws IOException {
    List<String> headings = new ArrayList<>(List.of("weight"));
    List<double[]> columns = new ArrayList<>();
    columns.add(RowFiles.finalWeights(job.call, table, result));
    for (int r = 0; r < result.replicateScales().length; r++) {
      headings.add("rep" + (r + 1));
      columns.add(result.replicateWeights(r));
    }
    int[] position = new int[table.rows()];
    Arrays.fill(position, -1);
    int[] used = result.rowsUsed();
    for (int i = 0; i < used.length; i++) {
      position[used[i]] = i;
    }
    job.inputs
        .copy("data")
        .write(
            table.rows(),
            headings,
            row ->
                columns.stream()
                    .mapToDouble(c -> position[row] < 0 ? Double.NaN : c[position[row]])
                    .toArray(),
            bytes);
  }
}
