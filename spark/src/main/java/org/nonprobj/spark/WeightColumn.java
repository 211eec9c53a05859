package org.nonprobj.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.nonprobj.internal.input.SampleCoding;
import org.nonprobj.internal.matrix.Block;
import org.nonprobj.internal.matrix.Kernel;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.table.Frame;
import scala.jdk.javaapi.CollectionConverters;

/** Gives each of a dataset's rows its final weight, by coding it as the fit did. */
record WeightColumn(
    CachedColumns.Types types,
    SampleCoding coding,
    List<Kernel<Block>> changes,
    Kernel<double[]> weigh)
    implements Serializable {
  /** Rows are held with all their columns, however wide, so a batch is short. */
  private static final int BATCH_ROWS = 2048;

  /** Returns the data with the weights last, lazily. */
  Dataset<Row> addTo(Dataset<Row> data, String name) {
    Dataset<Row> read = types.reader().select(data, true);
    StructField[] fields = read.schema().fields();
    StructType schema =
        new StructType(Arrays.copyOfRange(fields, types.reader().width(), fields.length))
            .add("weight", DataTypes.DoubleType);
    return read.mapPartitions(
            (MapPartitionsFunction<Row, Row>) this::weighted, Encoders.row(schema))
        .toDF(Stream.concat(Arrays.stream(data.columns()), Stream.of(name)).toArray(String[]::new));
  }

  private Iterator<Row> weighted(Iterator<Row> rows) {
    return CollectionConverters.asJava(
        RowReader.batches(rows, BATCH_ROWS)
            .flatMap(batch -> CollectionConverters.asScala(weightedBatch(batch))));
  }

  private List<Row> weightedBatch(List<Row> batch) {
    Chunk chunk = types.chunk(types.reader().read(batch), 0, batch.size());
    Frame kept = coding.filter().apply(chunk.frame()).rows();
    int skipped = types.reader().width();
    Object[][] cells = new Object[batch.size()][batch.get(0).size() - skipped + 1];
    if (kept.rows() > 0) {
      Block block = coding.block(kept);
      for (Kernel<Block> change : changes) {
        block = change.on(block, Run.serial(0));
      }
      double[] inverses = weigh.on(block, Run.serial(0));
      for (int i = 0; i < inverses.length; i++) {
        Object[] row = cells[kept.rowNumber(i) - 1];
        row[row.length - 1] = block.cases()[i] == 0 ? 0 : block.cases()[i] * inverses[i];
      }
    }
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < cells.length; i++) {
      for (int k = 0; k < cells[i].length - 1; k++) {
        cells[i][k] = batch.get(i).get(skipped + k);
      }
      rows.add(RowFactory.create(cells[i]));
    }
    return rows;
  }
}
