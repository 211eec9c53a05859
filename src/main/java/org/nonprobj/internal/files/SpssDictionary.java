package org.nonprobj.internal.files;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.table.AnswerSet;

/** What an SPSS file says before its data, as PSPP's "System File Format" lays it out. */
final class SpssDictionary {
  static final int VARIABLE = 2;
  static final int LABELS = 3;
  static final int EXTENSION = 7;
  static final int END = 999;
  // Kinds of extension.
  static final int DISPLAY = 11;
  static final int LONG_NAMES = 13;

  private static final int DOCUMENT = 6;

  /** Where the header ends, and then each record but the last. */
  final List<Long> ends = new ArrayList<>();

  final List<SpssField> fields = new ArrayList<>();
  final List<StoredVariable> variables = new ArrayList<>();
  final int compression;
  final double bias;

  /** The number of rows, or -1 if the file does not say. */
  final int rows;

  final @Nullable Charset encoding;

  private final Binary in;
  // A row is made of slots of eight bytes; a string's later slots have no field.
  private final List<@Nullable SpssField> slots = new ArrayList<>();
  private final Map<Integer, byte[]> extensions = new HashMap<>();

  /** Reads up to the data. */
  SpssDictionary(Source source, Binary in, @Nullable Charset chosen) throws IOException {
    this.in = in;
    in.bytes(64);
    in.order(in.bytes(4)[0] == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    in.int32();
    compression = in.int32();
    in.int32();
    rows = in.int32();
    bias = in.next(8).getDouble();
    in.bytes(84);
    Binary.require(compression >= 0 && compression <= 2 && rows >= -1);
    ends.add(in.position());
    for (int type = in.int32(); type != END; type = in.int32()) {
      switch (type) {
        case VARIABLE -> readVariable();
        case LABELS -> readLabels();
        case DOCUMENT -> in.bytes(80L * in.int32());
        case EXTENSION -> extensions.put(in.int32(), in.bytes((long) in.int32() * in.int32()));
        default -> Binary.require(false);
      }
      ends.add(in.position());
    }
    in.int32();
    encoding = chosen != null ? chosen : declaredEncoding(source);
    joinLongStrings();
    Map<String, String> longNames = pairs(LONG_NAMES);
    for (SpssField field : fields) {
      Binary.require(field.offset + field.span() <= rowWidth());
      String name = longNames.get(raw(field.name));
      field.name = name == null ? field.name : name.getBytes(StandardCharsets.ISO_8859_1);
    }
    readLongStringLabels(extension(21));
    readLongStringMissing(extension(22));
    List<AnswerSet> sets = new ArrayList<>();
    for (int subtype : new int[] {7, 19}) {
      sets.addAll(new SpssSets(extension(subtype).array(), fields, encoding).read());
    }
    fields.forEach(field -> variables.add(field.describe(in.order(), encoding, sets)));
  }

  int rowWidth() {
    return 8 * slots.size();
  }

  private void readVariable() throws IOException {
    int width = in.int32();
    boolean titled = in.int32() != 0;
    int missing = in.int32();
    Binary.require(width >= -1 && width <= 255 && missing >= -3 && missing <= 3 && missing != -1);
    SpssField field = new SpssField(rowWidth(), width);
    field.format = in.int32() >> 16 & 255;
    in.int32();
    field.shortName = in.bytes(8);
    field.name = field.shortName;
    if (titled) {
      field.title = in.bytes(in.int32());
      in.bytes(-field.title.length & 3);
    }
    if (missing < 0) {
      field.missingFrom = in.next(8).getDouble();
      field.missingTo = in.next(8).getDouble();
    }
    for (int k = missing < 0 ? 2 : 0; k < Math.abs(missing); k++) {
      field.missingValues.add(in.bytes(8));
    }
    slots.add(width < 0 ? null : field);
    if (width >= 0) {
      fields.add(field);
    }
  }

  private void readLabels() throws IOException {
    List<byte[][]> labels = new ArrayList<>();
    for (int left = in.int32(); left > 0; left--) {
      byte[][] label = {in.bytes(8), in.bytes(in.unsigned(1))};
      in.bytes(-(label[1].length + 1) & 7);
      labels.add(label);
    }
    Binary.require(in.int32() == LABELS + 1);
    for (int left = in.int32(); left > 0; left--) {
      int slot = in.int32() - 1;
      Binary.require(slot >= 0 && slot < slots.size() && slots.get(slot) != null);
      Objects.requireNonNull(slots.get(slot)).labels.addAll(labels);
    }
  }

  private ByteBuffer extension(int subtype) {
    return ByteBuffer.wrap(extensions.getOrDefault(subtype, new byte[0])).order(in.order());
  }

  private @Nullable Charset declaredEncoding(Source source) {
    String name = raw(extension(20).array());
    int page = extension(3).limit() >= 32 ? extension(3).getInt(28) : 0;
    // Small numbers were written whatever the encoding.
    if (name.isEmpty() && page < 100) {
      return null;
    }
    if (name.isEmpty()) {
      String legacy = page / 100 == 285 ? "ISO-8859-" + (page - 28_590) : "windows-" + page;
      name = page == 65_001 ? "UTF-8" : legacy;
    }
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw source.refusal(
          "is in the unknown encoding '%s'. Name its code page with `encoding`.", name);
    }
  }

  private static String raw(byte[] bytes) {
    return Binary.text(bytes, StandardCharsets.ISO_8859_1);
  }

  // SHORT=value, between tabs.
  private Map<String, String> pairs(int subtype) {
    Map<String, String> pairs = new HashMap<>();
    for (String pair :
        new String(extension(subtype).array(), StandardCharsets.ISO_8859_1).split("[\t\0]", -1)) {
      int sign = pair.indexOf('=');
      if (sign > 0) {
        pairs.put(pair.substring(0, sign), pair.substring(sign + 1));
      }
    }
    return pairs;
  }

  // A string of over 255 bytes is stored as a variable for each 252.
  private void joinLongStrings() throws IOException {
    Map<String, String> widths = pairs(14);
    for (int k = 0; k < fields.size(); k++) {
      SpssField field = fields.get(k);
      String width = widths.remove(raw(field.name));
      if (width != null) {
        Binary.require(width.matches("0*[1-9]\\d{0,4}") && field.width > 0);
        field.width = Integer.parseInt(width);
        int segments = SpssField.segments(field.width);
        Binary.require(k + segments <= fields.size());
        fields.subList(k + 1, k + segments).clear();
      }
    }
  }

  private void readLongStringLabels(ByteBuffer record) throws IOException {
    while (record.hasRemaining()) {
      SpssField field = string(take(record, count(record)));
      count(record);
      for (int left = count(record); left > 0; left--) {
        field.labels.add(new byte[][] {take(record, count(record)), take(record, count(record))});
      }
    }
  }

  private void readLongStringMissing(ByteBuffer record) throws IOException {
    while (record.hasRemaining()) {
      SpssField field = string(take(record, count(record)));
      int values = take(record, 1)[0];
      int length = count(record);
      for (int k = 0; k < values; k++) {
        // Older writers repeat the length before each value.
        if (k > 0 && record.remaining() >= 4 && record.getInt(record.position()) == length) {
          count(record);
        }
        field.missingValues.add(take(record, length));
      }
    }
  }

  private SpssField string(byte[] name) throws IOException {
    return fields.stream()
        .filter(field -> field.width > 0 && raw(field.name).equalsIgnoreCase(raw(name)))
        .findFirst()
        .orElseThrow(() -> new IOException("A record names no string variable."));
  }

  private static int count(ByteBuffer record) throws IOException {
    Binary.require(record.remaining() >= 4);
    return record.getInt();
  }

  private static byte[] take(ByteBuffer record, int count) throws IOException {
    Binary.require(count >= 0 && count <= record.remaining());
    byte[] bytes = new byte[count];
    record.get(bytes);
    return bytes;
  }
}
