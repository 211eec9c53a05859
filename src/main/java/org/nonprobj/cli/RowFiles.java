package org.nonprobj.cli;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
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
    int[] rows = result.rowsUsed();
    double[] weights = Vectors.gather(result.weights(), rows);
    List<double[]> columns = List.of(result.samplePropensities(), result.ipwWeights(), weights);
    write(rows, sampleIds, List.of("propensity", "ipw_weight", "weight"), columns, bytes);
  }

  void writeImputed(NonprobResult result, OutputStream bytes) throws IOException {
    double[] weights = result.referenceWeights();
    int[] rows = Vectors.support(weights);
    List<String> targets = result.estimates().stream().map(Estimate::target).toList();
    List<double[]> columns =
        targets.stream()
            .map(result::referencePredictions)
            .map(all -> Vectors.gather(all, rows))
            .toList();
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
