package org.nonprobj.cli;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.Estimate;
import org.nonprobj.NonprobResult;
import org.nonprobj.Table;
import org.nonprobj.internal.csv.CsvWriter;
import org.nonprobj.internal.numeric.Vectors;

/** The files with a line for each row of the sample or of the survey. */
final class RowFiles {
  private final Optional<String> id;
  private final @Nullable String[] sampleIds;
  private final @Nullable String[] surveyIds;

  RowFiles(Invocation call, Table data, @Nullable Table survey) {
    id = call.column("id-column");
    boolean weights = call.has("weights-out");
    sampleIds = id.isPresent() && weights ? data.text(id.get()) : new String[0];
    surveyIds =
        id.isPresent() && call.has("imputed-out") && survey != null
            ? survey.text(id.get())
            : new String[0];
  }

  void writeWeights(NonprobResult result, OutputStream bytes) throws IOException {
    int[] used = result.rowsUsed();
    // Under cbind(yes, no) the fit has each row twice, and the row's weight covers both.
    int[] firsts = Vectors.which(used.length, i -> i == 0 || used[i] != used[i - 1]);
    int[] rows = IntStream.of(firsts).map(i -> used[i]).toArray();
    List<double[]> columns =
        List.of(
            Vectors.gather(result.samplePropensities(), firsts),
            Vectors.gather(result.ipwWeights(), firsts),
            Vectors.gather(result.weights(), rows));
    write(rows, sampleIds, List.of("propensity", "ipw_weight", "weight"), columns, bytes);
  }

  void writeImputed(NonprobResult result, OutputStream bytes) throws IOException {
    int[] rows = Vectors.support(result.referenceWeights());
    List<String> targets = result.estimates().stream().map(Estimate::target).toList();
    List<double[]> columns =
        targets.stream().map(t -> Vectors.gather(result.referencePredictions(t), rows)).toList();
    write(rows, surveyIds, targets, columns, bytes);
  }

  private void write(
      int[] rows,
      @Nullable String[] ids,
      List<String> names,
      List<double[]> columns,
      OutputStream bytes)
      throws IOException {
    CsvWriter writer = new CsvWriter(bytes);
    writer.row(
        Stream.of(Stream.of("row"), id.stream(), names.stream()).flatMap(part -> part).toList());
    for (int i = 0; i < rows.length; i++) {
      writer.number(rows[i] + 1);
      if (id.isPresent()) {
        writer.text(Objects.requireNonNullElse(ids[rows[i]], "NA"));
      }
      for (double[] column : columns) {
        writer.number(column[i]);
      }
      writer.endRow();
    }
    writer.flush();
  }
}
