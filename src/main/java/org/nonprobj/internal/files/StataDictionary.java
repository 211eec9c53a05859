package org.nonprobj.internal.files;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.csv.Decoding;

/**
 * All of a Stata file but its rows, as Stata's "help dta" lays it out. From release 117 the parts
 * stand between tags. Reading it leaves the file at the first row.
 */
final class StataDictionary {
  static final int LONGEST_STRING = 2045;
  static final int STRL = 32_768;
  static final int DOUBLE = 65_526;
  static final int FLOAT = 65_527;
  static final int LONG = 65_528;
  static final int INT = 65_529;
  static final int BYTE = 65_530;

  private static final String RELEASES = "10[23458]|11[0-57-9]";

  final List<StoredVariable> variables = new ArrayList<>();
  final List<Field> fields = new ArrayList<>();
  final Map<Strl, byte[]> strls = new HashMap<>();
  final @Nullable Charset encoding;
  final int release;
  long rows;
  int rowWidth;

  private final Binary in;
  private final boolean tagged;
  private final Map<String, Map<Object, String>> labels = new HashMap<>();
  private final long[] map = new long[14];

  /** A column's place in a row; {@code unit} is the seconds in one step of a date, or else 0. */
  record Field(int type, int offset, double unit) {}

  record Strl(long variable, long row) {}

  StataDictionary(Source source, Binary in, @Nullable Charset chosen) throws IOException {
    this.in = in;
    tagged = source.starts("<");
    tag("<stata_dta><header><release>");
    String named = tagged ? Binary.text(in.bytes(3), null) : Long.toString(in.unsigned(1));
    if (!named.matches(RELEASES)) {
      throw source.refusal(
          "is a Stata file of release '%s', which nonprobj does not read. Save it with saveold, or"
              + " as CSV.",
          named);
    }
    release = Integer.parseInt(named);
    encoding = chosen == null && release > 117 ? StandardCharsets.UTF_8 : chosen;
    describe(tagged ? taggedHeader() : plainHeader());
  }

  /** Returns the largest value of a type. Those above it are . and, from release 113, .a to .z. */
  double largest(int type) {
    int codes = release < 113 ? 1 : 27;
    return switch (type) {
      case BYTE -> Byte.MAX_VALUE - codes;
      case INT -> Short.MAX_VALUE - codes;
      case LONG -> Integer.MAX_VALUE - codes;
      case FLOAT -> Math.nextDown(0x1p127);
      default -> Math.nextDown(release <= 105 ? 0x1p333 : 0x1p1023);
    };
  }

  // Each header returns the number of columns.
  private long taggedHeader() throws IOException {
    tag("</release><byteorder>");
    in.order(in.bytes(3)[0] == 'M' ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    tag("</byteorder><K>");
    long columns = in.unsigned(release == 119 ? 4 : 2);
    tag("</K><N>");
    rows = in.unsigned(release == 117 ? 4 : 8);
    tag("</N><label>");
    in.bytes(in.unsigned(release == 117 ? 1 : 2));
    tag("</label><timestamp>");
    in.bytes(in.unsigned(1));
    tag("</timestamp></header><map>");
    for (int k = 0; k < map.length; k++) {
      map[k] = in.unsigned(8);
    }
    tag("</map>");
    return columns;
  }

  private long plainHeader() throws IOException {
    in.order(in.bytes(3)[0] == 1 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    long columns = in.unsigned(2);
    rows = in.unsigned(release == 102 ? 2 : 4);
    int timestamp = release < 105 ? 0 : 18;
    in.bytes(titleWidth() + timestamp);
    return columns;
  }

  private void describe(long columns) throws IOException {
    tag("<variable_types>");
    ByteBuffer types = ByteBuffer.wrap(in.bytes(tagged ? 2 * columns : columns)).order(in.order());
    tag("</variable_types>");
    List<String> names = texts("varnames", columns, nameWidth());
    texts("sortlist", columns + 1, release == 119 ? 4 : 2);
    int formatWidth = release < 105 ? 7 : release < 114 ? 12 : release < 118 ? 49 : 57;
    for (String format : texts("formats", columns, formatWidth)) {
      int type = tagged ? types.getChar() : plainType(types.get() & 255);
      double unit =
          format.matches("%-?t?d.*") ? Dates.DAY : format.matches("%-?t[cC].*") ? 0.001 : 0;
      fields.add(new Field(type, rowWidth, unit));
      rowWidth += width(type);
      Binary.require(rowWidth > 0);
    }
    List<String> sets = texts("value_label_names", columns, nameWidth());
    List<String> titles = texts("variable_labels", columns, titleWidth());
    Binary.require(rows >= 0);
    if (rows > in.size()) {
      throw new EOFException();
    }
    in.seek(tagged ? aroundTaggedRows() : aroundPlainRows());
    for (int k = 0; k < columns; k++) {
      Map<Object, String> own = labels.getOrDefault(sets.get(k), Map.of());
      String absent = labels.containsKey(sets.get(k)) ? "" : sets.get(k);
      variables.add(new StoredVariable(names.get(k), titles.get(k), own, null, absent));
    }
  }

  // These two read what stands before and after the rows, and return where the rows start.
  private long aroundTaggedRows() throws IOException {
    in.seek(map[12]);
    tag("</stata_dta>");
    in.seek(map[11]);
    tag("<value_labels>");
    String next = Binary.text(in.bytes(5), null);
    for (; next.equals("<lbl>"); next = Binary.text(in.bytes(5), null)) {
      readLabels();
      tag("</lbl>");
    }
    Binary.require(next.equals("</val"));
    in.seek(map[10]);
    tag("<strls>");
    while (Binary.text(in.bytes(3), null).equals("GSO")) {
      Strl key = new Strl(in.unsigned(4), in.unsigned(release == 117 ? 4 : 8));
      in.bytes(1);
      strls.put(key, in.bytes(in.unsigned(4)));
    }
    tag("trls>");
    in.seek(map[9]);
    tag("<data>");
    Binary.require(rows * rowWidth == map[10] - in.position() - "</data>".length());
    return in.position();
  }

  private long aroundPlainRows() throws IOException {
    for (boolean notes = release >= 105; notes; ) {
      notes = in.unsigned(1) != 0;
      in.bytes(in.unsigned(release < 110 ? 2 : 4));
    }
    long start = in.position();
    in.seek(start + rows * rowWidth);
    while (!in.atEnd()) {
      if (release < 108) {
        readShortLabels();
      } else {
        readLabels();
      }
    }
    return start;
  }

  private void readLabels() throws IOException {
    in.int32();
    Map<Object, String> set = new HashMap<>();
    labels.put(Binary.caption(in.bytes(nameWidth()), encoding), set);
    in.bytes(3);
    int count = in.int32();
    int length = in.int32();
    ByteBuffer table = ByteBuffer.wrap(in.bytes(8L * count)).order(in.order());
    byte[] texts = in.bytes(length);
    for (int k = 0; k < count; k++) {
      int start = table.getInt(4 * k);
      int code = table.getInt(4 * (count + k));
      Binary.require(start >= 0 && start <= length);
      if (code <= largest(LONG)) {
        set.put((double) code, Decoding.shown(Binary.text(texts, start, length - start, encoding)));
      }
    }
  }

  private void readShortLabels() throws IOException {
    long count = in.unsigned(2);
    Map<Object, String> set = new HashMap<>();
    labels.put(Binary.caption(in.bytes(nameWidth()), encoding), set);
    in.bytes(1);
    ByteBuffer codes = ByteBuffer.wrap(in.bytes(2 * count)).order(in.order());
    while (codes.hasRemaining()) {
      set.put((double) codes.getShort(), Binary.caption(in.bytes(8), encoding));
    }
  }

  // Returns the code that a type has from release 117.
  private int plainType(int code) {
    int number = release < 111 ? "bilfd".indexOf(code) : code - 251;
    return number >= 0 ? BYTE - number : release < 111 ? code - 127 : code;
  }

  private static int width(int type) throws IOException {
    Binary.require(
        (type > 0 && type <= LONGEST_STRING) || type == STRL || (type >= DOUBLE && type <= BYTE));
    return switch (type) {
      case STRL, DOUBLE -> 8;
      case FLOAT, LONG -> 4;
      case INT -> 2;
      case BYTE -> 1;
      default -> type;
    };
  }

  private int nameWidth() {
    return release < 110 ? 9 : release < 118 ? 33 : 129;
  }

  private int titleWidth() {
    return release < 108 ? 32 : release < 118 ? 81 : 321;
  }

  private void tag(String tags) throws IOException {
    if (tagged) {
      Binary.require(
          Arrays.equals(in.bytes(tags.length()), tags.getBytes(StandardCharsets.US_ASCII)));
    }
  }

  private List<String> texts(String name, long count, int width) throws IOException {
    tag("<" + name + ">");
    List<String> texts = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      texts.add(Binary.caption(in.bytes(width), encoding));
    }
    tag("</" + name + ">");
    return texts;
  }
}
