package org.nonprobj.spark;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DatetimeType;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.LongType;
import org.apache.spark.sql.types.NullType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.csv.ChunkTyping;
import org.nonprobj.internal.csv.ReadOptions;
import org.nonprobj.internal.table.Column;
import scala.collection.Iterator;
import scala.collection.immutable.Seq;
import scala.jdk.javaapi.CollectionConverters;

/** Turns batches of Spark's rows into columns. Text has only the levels of its batch. */
final class RowReader implements Serializable {
  private static final long serialVersionUID = 1;

  private final List<Field> fields = new ArrayList<>();

  private enum Kind {
    NUMBER("double"),
    WHOLE("double"),
    LOGICAL("boolean"),
    TEXT("string");

    final String cast;

    Kind(String cast) {
      this.cast = cast;
    }
  }

  private record Field(String name, int position, Kind kind, boolean categories, double[] missing)
      implements Serializable {}

  /**
   * Plans the reading.
   *
   * @throws BadInputException if a wanted column has a twin, or a type that no formula can use
   */
  RowReader(Dataset<Row> data, Collection<String> wanted, ChunkTyping typing) {
    List<String> names = List.of(data.columns());
    for (String name : wanted) {
      int position = names.indexOf(name);
      if (position != names.lastIndexOf(name)) {
        throw badInput("The sample has two columns named '%s'. Rename one.", name);
      }
      Kind kind = kind(name, data.schema().fields()[position].dataType());
      fields.add(new Field(name, position, kind, typing.declares(name), typing.missingCodes(name)));
    }
  }

  private static Kind kind(String name, DataType type) {
    if (type instanceof LongType || (type instanceof DecimalType decimal && decimal.scale() == 0)) {
      return Kind.WHOLE;
    }
    if (type instanceof NumericType || type instanceof NullType) {
      return Kind.NUMBER;
    }
    if (type instanceof BooleanType) {
      return Kind.LOGICAL;
    }
    if (type instanceof StringType || type instanceof DatetimeType) {
      return Kind.TEXT;
    }
    throw badInput(
        "Column '%s' of the sample has the type %s. Make it a number, a boolean or text.",
        name, type.simpleString());
  }

  /** Returns the number of columns that are read. */
  int width() {
    return fields.size();
  }

  /** Returns the columns that are read, and after them all of the data's own if those are kept. */
  Dataset<Row> select(Dataset<Row> data, boolean keep) {
    // Going by position spares dots, backticks and letter case their meanings in Spark.
    String[] plain =
        IntStream.range(0, data.columns().length).mapToObj(k -> "c" + k).toArray(String[]::new);
    List<org.apache.spark.sql.Column> chosen = new ArrayList<>();
    for (Field field : fields) {
      chosen.add(
          functions.col(plain[field.position]).cast(field.kind.cast).as("read" + field.position));
    }
    if (keep) {
      Arrays.stream(plain).map(functions::col).forEach(chosen::add);
    }
    return data.toDF(plain).select(CollectionConverters.asScala(chosen).toSeq());
  }

  /** Cuts rows into batches of a size, lazily. */
  static Iterator<List<Row>> batches(java.util.Iterator<Row> rows, int size) {
    Iterator<Seq<Row>> groups = CollectionConverters.asScala(rows).grouped(size);
    return groups.map(group -> new ArrayList<>(CollectionConverters.asJava(group)));
  }

  /** Reads rows of {@link #select}. */
  Map<String, Column> read(List<Row> rows) {
    Map<String, Column> columns = new LinkedHashMap<>();
    for (Field field : fields) {
      int k = columns.size();
      Column column =
          switch (field.kind) {
            case NUMBER, WHOLE -> numbers(rows, k, field);
            case LOGICAL -> new Column.Logical(rows.stream().mapToInt(r -> truth(r, k)).toArray());
            case TEXT -> text(rows, k);
          };
      columns.put(field.name, field.categories ? column.asCategorical() : column);
    }
    return columns;
  }

  private Column numbers(List<Row> rows, int k, Field field) {
    double[] values = new double[rows.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = rows.get(i).get(k) instanceof Double value ? value : Double.NaN;
      if (field.kind == Kind.WHOLE && Math.abs(values[i]) >= 0x1p53) {
        throw badInput(
            "Column '%s' of the sample has whole numbers too long to tell apart. Cast it to string"
                + " if they are codes, or else to double.",
            field.name);
      }
    }
    ReadOptions.clearCodes(field.missing, values, values.length);
    return new Column.Numeric(values);
  }

  private static int truth(Row row, int k) {
    return row.isNullAt(k) ? Column.MISSING : row.getBoolean(k) ? 1 : 0;
  }

  private static Column text(List<Row> rows, int k) {
    Map<String, Integer> seen = new LinkedHashMap<>();
    int[] codes = new int[rows.size()];
    for (int i = 0; i < codes.length; i++) {
      codes[i] =
          rows.get(i).get(k) instanceof String cell
              ? seen.computeIfAbsent(cell, c -> seen.size())
              : Column.MISSING;
    }
    return new Column.Categorical(codes, List.copyOf(seen.keySet()), false);
  }
}
