package org.nonprobj.internal.files;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.time.LocalDate;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.files.StataDictionary.Field;
import org.nonprobj.internal.files.StataDictionary.Strl;

/** The rows of a Stata file. */
final class StataCases implements Cases {
  private static final LocalDate EPOCH = LocalDate.of(1960, 1, 1);

  private final Binary in;
  private final StataDictionary dictionary;
  private long rowsLeft;
  private int strlSplit;
  private ByteBuffer row = ByteBuffer.allocate(0);

  StataCases(Source source, Binary in, @Nullable Charset encoding) throws IOException {
    this.in = in;
    dictionary = new StataDictionary(source, in, encoding);
    rowsLeft = dictionary.rows;
    CaseReader.checkRows(source, rowsLeft);
  }

  @Override
  public List<StoredVariable> variables() {
    return dictionary.variables;
  }

  @Override
  public boolean next(int[] wanted) throws IOException {
    if (rowsLeft == 0) {
      return false;
    }
    rowsLeft--;
    row = in.next(dictionary.rowWidth);
    row.position(row.position() + dictionary.rowWidth);
    return true;
  }

  @Override
  public @Nullable Object cell(int column) throws IOException {
    Field field = dictionary.fields.get(column);
    int type = field.type();
    int at = row.position() - dictionary.rowWidth + field.offset();
    if (type <= StataDictionary.LONGEST_STRING) {
      return Binary.text(row.array(), row.arrayOffset() + at, type, dictionary.encoding);
    }
    if (type == StataDictionary.STRL) {
      return row.getLong(at) == 0 ? null : strl(row.arrayOffset() + at);
    }
    double value =
        switch (type) {
          case StataDictionary.BYTE -> row.get(at);
          case StataDictionary.INT -> row.getShort(at);
          case StataDictionary.LONG -> (double) row.getInt(at);
          case StataDictionary.FLOAT -> row.getFloat(at) + 0.0;
          default -> row.getDouble(at) + 0.0;
        };
    if (Double.isNaN(value) || value > dictionary.largest(type)) {
      return null;
    }
    return field.unit() == 0
        ? (Object) value
        : Dates.after(EPOCH, value * field.unit(), field.unit() < 1);
  }

  private String strl(int at) throws IOException {
    if (strlSplit == 0) {
      // ReadStat, which haven uses, splits the references of release 119 as those of 118.
      boolean standard = dictionary.release == 119 && dictionary.strls.containsKey(key(at, 3));
      strlSplit = dictionary.release == 117 ? 4 : standard ? 3 : 2;
    }
    byte[] text = dictionary.strls.get(key(at, strlSplit));
    Binary.require(text != null);
    return Binary.text(Objects.requireNonNull(text), dictionary.encoding);
  }

  private Strl key(int at, int split) {
    return new Strl(
        Binary.unsigned(row.array(), at, split, in.order()),
        Binary.unsigned(row.array(), at + split, 8 - split, in.order()));
  }
}
