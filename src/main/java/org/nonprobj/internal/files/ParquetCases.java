package org.nonprobj.internal.files;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.crypto.ParquetCryptoRuntimeException;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.io.LocalInputFile;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DateLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.UUIDLogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.csv.Decoding;

/** The flat columns of a Parquet file. */
final class ParquetCases implements Cases {
  private static final long LARGEST_EXACT = 1L << 53;
  private static final int JULIAN_EPOCH = 2_440_588;

  private final ParquetFileReader reader;
  private final List<Type> fields;
  private final Iterator<BlockMetaData> groups;
  private final ColumnReader[] columns;
  private final Source source;
  private long rowsLeft;

  ParquetCases(Source source, Binary in, @Nullable Charset encoding) throws IOException {
    this.source = source;
    ParquetReadOptions options =
        ParquetReadOptions.builder(new PlainParquetConfiguration())
            .withCodecFactory(new ParquetCodecs(source, in.size()))
            .usePageChecksumVerification()
            .build();
    try {
      reader = ParquetFileReader.open(new LocalInputFile(source.file()), options);
    } catch (ParquetCryptoRuntimeException e) {
      throw source.refusal("is an encrypted Parquet file. Save a copy without the password.");
    }
    fields = reader.getFileMetaData().getSchema().getFields();
    groups = reader.getRowGroups().stream().filter(group -> group.getRowCount() > 0).iterator();
    columns = new ColumnReader[fields.size()];
  }

  @Override
  public List<StoredVariable> variables() {
    String nested = "holds lists, records or raw bytes. Save the table without it.";
    return fields.stream()
        .map(f -> new StoredVariable(f.getName(), "", Map.of(), isFlat(f) ? null : nested, ""))
        .toList();
  }

  private static boolean isFlat(Type field) {
    LogicalTypeAnnotation meaning = field.getLogicalTypeAnnotation();
    return field.isPrimitive()
        && !field.isRepetition(Type.Repetition.REPEATED)
        && (field.asPrimitiveType().getPrimitiveTypeName() != PrimitiveTypeName.FIXED_LEN_BYTE_ARRAY
            || meaning instanceof DecimalLogicalTypeAnnotation
            || meaning instanceof UUIDLogicalTypeAnnotation);
  }

  @Override
  public boolean next(int[] wanted) throws IOException {
    if (rowsLeft == 0) {
      if (!groups.hasNext()) {
        return false;
      }
      CaseReader.checkRows(source, reader.getRecordCount());
      rowsLeft = groups.next().getRowCount();
      openGroup(wanted);
    }
    rowsLeft--;
    return true;
  }

  @Override
  public @Nullable Object cell(int position) {
    ColumnReader column = columns[position];
    boolean present =
        column.getCurrentDefinitionLevel() == column.getDescriptor().getMaxDefinitionLevel();
    Object cell = present ? value(column, column.getDescriptor().getPrimitiveType()) : null;
    column.consume();
    return cell;
  }

  private void openGroup(int[] chosen) throws IOException {
    if (chosen.length > 0) {
      MessageType schema =
          new MessageType("table", Arrays.stream(chosen).mapToObj(fields::get).toList());
      reader.setRequestedSchema(schema);
      ColumnReadStoreImpl store =
          new ColumnReadStoreImpl(
              new FlatPages(reader.readNextRowGroup()),
              new GroupRecordConverter(schema).getRootConverter(),
              schema,
              reader.getFileMetaData().getCreatedBy());
      for (int k = 0; k < chosen.length; k++) {
        columns[chosen[k]] = store.getColumnReader(schema.getColumns().get(k));
      }
    }
  }

  private static Object value(ColumnReader column, PrimitiveType type) {
    LogicalTypeAnnotation meaning = type.getLogicalTypeAnnotation();
    boolean unsigned = meaning instanceof IntLogicalTypeAnnotation whole && !whole.isSigned();
    return switch (type.getPrimitiveTypeName()) {
      case BOOLEAN -> column.getBoolean();
      case FLOAT -> (double) column.getFloat();
      case DOUBLE -> column.getDouble();
      case INT32 ->
          whole(
              unsigned ? Integer.toUnsignedLong(column.getInteger()) : column.getInteger(),
              meaning);
      case INT64 ->
          unsigned && column.getLong() < 0
              ? Long.toUnsignedString(column.getLong())
              : whole(column.getLong(), meaning);
      case INT96 -> {
        ByteBuffer moment = column.getBinary().toByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
        double seconds = (double) moment.getLong() / 1e9;
        yield Dates.after(
            LocalDate.EPOCH, seconds + Dates.DAY * (moment.getInt() - JULIAN_EPOCH), true);
      }
      case BINARY, FIXED_LEN_BYTE_ARRAY -> {
        if (meaning instanceof DecimalLogicalTypeAnnotation decimal) {
          yield decimal(
              new BigDecimal(new BigInteger(column.getBinary().getBytes()), decimal.getScale()));
        }
        yield meaning instanceof UUIDLogicalTypeAnnotation
            ? type.stringifier().stringify(column.getBinary())
            : text(column.getBinary().getBytesUnsafe());
      }
    };
  }

  private static String text(byte[] bytes) {
    return Decoding.text(bytes, 0, bytes.length, StandardCharsets.UTF_8);
  }

  private static Object whole(long value, @Nullable LogicalTypeAnnotation meaning) {
    if (meaning instanceof DecimalLogicalTypeAnnotation decimal) {
      return decimal(BigDecimal.valueOf(value, decimal.getScale()));
    }
    if (meaning instanceof DateLogicalTypeAnnotation) {
      return Dates.after(LocalDate.EPOCH, (double) value * Dates.DAY, false);
    }
    if (meaning instanceof TimestampLogicalTypeAnnotation moment) {
      return Dates.after(LocalDate.EPOCH, seconds(value, moment.getUnit()), true);
    }
    if (meaning instanceof TimeLogicalTypeAnnotation time) {
      return seconds(value, time.getUnit());
    }
    return value >= -LARGEST_EXACT && value <= LARGEST_EXACT
        ? (Object) (double) value
        : Long.toString(value);
  }

  // A whole number too long for a double is an identifier.
  private static Object decimal(BigDecimal value) {
    double number = value.doubleValue();
    return value.scale() == 0 && Math.abs(number) >= LARGEST_EXACT
        ? value.toPlainString()
        : (Object) number;
  }

  private static double seconds(long value, LogicalTypeAnnotation.TimeUnit unit) {
    return (double) value
        / switch (unit) {
          case MILLIS -> 1e3;
          case MICROS -> 1e6;
          case NANOS -> 1e9;
        };
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
