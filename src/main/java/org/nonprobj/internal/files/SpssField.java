package org.nonprobj.internal.files;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.table.AnswerSet;
import org.nonprobj.internal.table.Spelling;

/** One variable of an SPSS file, filled in as the dictionary's records come. */
final class SpssField {
  static final LocalDate EPOCH = LocalDate.of(1582, 10, 14);
  // A long string fills segments of 255 bytes, but is given one for each 252.
  static final int SEGMENT = 255;
  static final int SEGMENT_SHARE = 252;

  private static final Set<Integer> DAY_FORMATS = Set.of(20, 23, 24, 28, 29, 30, 38, 39);
  private static final Set<Integer> MOMENT_FORMATS = Set.of(22, 41);

  /** Where it starts in a row, in bytes. */
  final int offset;

  /** The bytes of a string, or 0 for a number. */
  int width;

  int format;
  byte[] shortName = {};
  byte[] name = {};
  byte[] title = {};
  double missingFrom = Double.NaN;
  double missingTo = Double.NaN;
  // Text waits as bytes, since the encoding is declared after it.
  final List<byte[]> missingValues = new ArrayList<>();
  final List<byte[][]> labels = new ArrayList<>();

  private final Set<Object> missing = new HashSet<>();

  SpssField(int offset, int width) {
    this.offset = offset;
    this.width = width;
  }

  /** Returns the number of variables that one of this width is stored as. */
  static int segments(int width) {
    return width <= SEGMENT ? 1 : (width + SEGMENT_SHARE - 1) / SEGMENT_SHARE;
  }

  /** Returns the bytes that it reaches over in a row: a long string skips one in every 256. */
  int span() {
    return width == 0 ? 8 : width + (width - 1) / SEGMENT;
  }

  /** Returns the name of its column. */
  String column(@Nullable Charset encoding) {
    return Spelling.composed(Binary.caption(name, encoding).strip());
  }

  /** Settles the variable, once the dictionary is read. */
  StoredVariable describe(ByteOrder order, @Nullable Charset encoding, List<AnswerSet> sets) {
    missingValues.forEach(value -> missing.add(code(value, order, encoding)));
    Map<Object, String> named = new HashMap<>();
    for (byte[][] label : labels) {
      Object code = code(label[0], order, encoding);
      if (!isMissing(code)) {
        // SPSS cuts a long label even within a character.
        named.put(code, Binary.caption(label[1], encoding).replaceFirst("\uFFFD$", ""));
      }
    }
    String column = column(encoding);
    List<AnswerSet> own = sets.stream().filter(set -> set.columns().contains(column)).toList();
    return new StoredVariable(column, Binary.caption(title, encoding), named, null, "", own);
  }

  @Nullable Object cell(ByteBuffer row, @Nullable Charset encoding) {
    if (width > 0) {
      String text =
          width <= SEGMENT
              ? Binary.text(row.array(), row.arrayOffset() + offset, width, encoding)
              : Binary.text(joined(row), encoding);
      return isMissing(text) ? null : text;
    }
    Double value = row.getDouble(offset) + 0.0;
    if (isMissing(value)) {
      return null;
    }
    boolean moment = MOMENT_FORMATS.contains(format);
    return moment || DAY_FORMATS.contains(format) ? Dates.after(EPOCH, value, moment) : value;
  }

  private byte[] joined(ByteBuffer row) {
    byte[] text = new byte[width];
    for (int at = 0; at < width; at += SEGMENT) {
      row.get(offset + at + at / SEGMENT, text, at, Math.min(SEGMENT, width - at));
    }
    return text;
  }

  private Object code(byte[] value, ByteOrder order, @Nullable Charset encoding) {
    return width > 0
        ? Binary.text(value, encoding)
        : (Object) (ByteBuffer.wrap(value).order(order).getDouble() + 0.0);
  }

  private boolean isMissing(Object code) {
    return missing.contains(code)
        || (code instanceof Double value
            && (value.isNaN()
                || value == -Double.MAX_VALUE
                || (value >= missingFrom && value <= missingTo)));
  }
}
