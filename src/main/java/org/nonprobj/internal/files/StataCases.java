package org.nonprobj.internal.files;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.nonprobj.BadInputException;

/** A Stata file of release 117, 118 or 119, as Stata's "help dta" lays it out. */
final class StataCases implements Cases {
  private static final int LONGEST_STRING = 2045;
  private static final int STRL = 32_768;
  private static final int DOUBLE = 65_526;
  private static final int FLOAT = 65_527;
  private static final int LONG = 65_528;
  private static final int INT = 65_529;
  private static final int BYTE = 65_530;
  private static final int LARGEST_LONG = 2_147_483_620;
  private static final LocalDate EPOCH = LocalDate.of(1960, 1, 1);

  private final Binary in;
  private final List<Variable> variables = new ArrayList<>();
  private final List<Field> fields = new ArrayList<>();
  private final Map<Strl, byte[]> strls = new HashMap<>();
  private @Nullable Charset encoding;
  private int release;
  private long rowsLeft;
  private int rowWidth;
  private int strlSplit;

  /** A column's place in a row; {@code unit} is the seconds in one step of a date, or else 0. */
  private record Field(int type, int offset, double unit) {}

  private record Strl(long variable, long row) {}

  StataCases(Source source, @Nullable Charset encoding) throws IOException {
    in = new Binary(source.file());
    this.encoding = encoding;
    try {
      describe(source, header(source));
    } catch (IOException | BadInputException e) {
      in.close();
      throw e;
    }
  }

  // Returns the number of columns.
  private long header(Source source) throws IOException {
    expect("<stata_dta><header><release>");
    String named = Binary.text(in.bytes(3), null);
    if (!named.matches("11[789]")) {
      throw source.refusal(
          "is a Stata file of release '%s', and nonprobj reads 117 to 119. Save it with saveold, or"
              + " as CSV.",
          named);
    }
    release = Integer.parseInt(named);
    encoding = encoding == null && release > 117 ? StandardCharsets.UTF_8 : encoding;
    expect("</release><byteorder>");
    in.order(in.bytes(3)[0] == 'M' ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    expect("</byteorder><K>");
    long columns = in.unsigned(release == 119 ? 4 : 2);
    expect("</K><N>");
    rowsLeft = in.unsigned(release == 117 ? 4 : 8);
    expect("</N><label>");
    in.bytes(in.unsigned(release == 117 ? 1 : 2));
    expect("</label><timestamp>");
    in.bytes(in.unsigned(1));
    expect("</timestamp></header><map>");
    return columns;
  }

  private void describe(Source source, long columns) throws IOException {
    long[] map = new long[14];
    for (int k = 0; k < map.length; k++) {
      map[k] = in.unsigned(8);
    }
    expect("</map><variable_types>");
    ByteBuffer types = ByteBuffer.wrap(in.bytes(2 * columns)).order(in.order());
    expect("</variable_types>");
    List<String> names = texts("varnames", columns, nameWidth());
    texts("sortlist", columns + 1, release == 119 ? 4 : 2);
    List<String> formats = texts("formats", columns, release == 117 ? 49 : 57);
    List<String> sets = texts("value_label_names", columns, nameWidth());
    List<String> titles = texts("variable_labels", columns, release == 117 ? 81 : 321);
    in.seek(map[12]);
    expect("</stata_dta>");
    in.seek(map[11]);
    Map<String, Map<Object, String>> labels = labels();
    in.seek(map[10]);
    readStrls();
    for (int k = 0; k < columns; k++) {
      int type = types.getChar();
      String format = formats.get(k);
      double unit =
          format.matches("%-?t?d.*") ? Dates.DAY : format.matches("%-?t[cC].*") ? 0.001 : 0;
      fields.add(new Field(type, rowWidth, unit));
      rowWidth += width(type);
      Binary.require(rowWidth > 0);
      Map<Object, String> own = labels.get(sets.get(k));
      variables.add(
          new Variable(
              names.get(k),
              titles.get(k),
              own == null ? Map.of() : own,
              null,
              own == null ? sets.get(k) : ""));
    }
    in.seek(map[9]);
    expect("<data>");
    Binary.require(rowsLeft >= 0 && rowsLeft <= in.size());
    Binary.require(rowsLeft * rowWidth == map[10] - in.position() - "</data>".length());
    CaseReader.checkRows(source, rowsLeft);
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
    return release == 117 ? 33 : 129;
  }

  private void expect(String tags) throws IOException {
    Binary.require(
        Arrays.equals(in.bytes(tags.length()), tags.getBytes(StandardCharsets.US_ASCII)));
  }

  private List<String> texts(String tag, long count, int width) throws IOException {
    expect("<" + tag + ">");
    List<String> texts = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      texts.add(Binary.text(in.bytes(width), encoding));
    }
    expect("</" + tag + ">");
    return texts;
  }

  private Map<String, Map<Object, String>> labels() throws IOException {
    Map<String, Map<Object, String>> sets = new HashMap<>();
    expect("<value_labels>");
    String tag = Binary.text(in.bytes(5), null);
    for (; tag.equals("<lbl>"); tag = Binary.text(in.bytes(5), null)) {
      in.int32();
      Map<Object, String> set = new HashMap<>();
      sets.put(Binary.text(in.bytes(nameWidth()), encoding), set);
      in.bytes(3);
      int count = in.int32();
      int length = in.int32();
      ByteBuffer table = ByteBuffer.wrap(in.bytes(8L * count)).order(in.order());
      byte[] texts = in.bytes(length);
      for (int k = 0; k < count; k++) {
        int start = table.getInt(4 * k);
        int code = table.getInt(4 * (count + k));
        Binary.require(start >= 0 && start <= length);
        if (code <= LARGEST_LONG) {
          set.put((double) code, Binary.text(texts, start, length - start, encoding));
        }
      }
      expect("</lbl>");
    }
    Binary.require(tag.equals("</val"));
    return sets;
  }

  private void readStrls() throws IOException {
    expect("<strls>");
    while (Binary.text(in.bytes(3), null).equals("GSO")) {
      Strl key = new Strl(in.unsigned(4), in.unsigned(release == 117 ? 4 : 8));
      in.bytes(1);
      strls.put(key, in.bytes(in.unsigned(4)));
    }
    expect("trls>");
  }

  @Override
  public List<Variable> variables() {
    return variables;
  }

  @Override
  public boolean next(boolean[] wanted, @Nullable Object[] cells) throws IOException {
    if (rowsLeft == 0) {
      return false;
    }
    rowsLeft--;
    ByteBuffer row = in.next(rowWidth);
    for (int k = 0; k < cells.length; k++) {
      if (wanted[k]) {
        Field field = fields.get(k);
        cells[k] = cell(field, row, row.position() + field.offset);
      }
    }
    row.position(row.position() + rowWidth);
    return true;
  }

  private @Nullable Object cell(Field field, ByteBuffer row, int at) throws IOException {
    if (field.type <= LONGEST_STRING) {
      return Binary.text(row.array(), row.arrayOffset() + at, field.type, encoding);
    }
    if (field.type == STRL) {
      return row.getLong(at) == 0 ? null : strl(row.array(), row.arrayOffset() + at);
    }
    // Each type keeps its largest values for . and .a to .z.
    double value =
        switch (field.type) {
          case BYTE -> upTo(100, row.get(at));
          case INT -> upTo(32_740, row.getShort(at));
          case LONG -> upTo(LARGEST_LONG, row.getInt(at));
          case FLOAT -> upTo(Math.nextDown(0x1p127), row.getFloat(at));
          default -> upTo(Math.nextDown(0x1p1023), row.getDouble(at));
        };
    if (Double.isNaN(value)) {
      return null;
    }
    return field.unit == 0
        ? (Object) value
        : Dates.after(EPOCH, value * field.unit, field.unit < 1);
  }

  private static double upTo(double largest, double value) {
    return value <= largest ? value + 0.0 : Double.NaN;
  }

  private String strl(byte[] row, int at) throws IOException {
    if (strlSplit == 0) {
      // ReadStat, which haven uses, splits the references of release 119 as those of 118.
      boolean standard = release == 119 && strls.containsKey(key(row, at, 3));
      strlSplit = release == 117 ? 4 : standard ? 3 : 2;
    }
    byte[] text = strls.get(key(row, at, strlSplit));
    Binary.require(text != null);
    return Binary.text(Objects.requireNonNull(text), encoding);
  }

  private Strl key(byte[] row, int at, int split) {
    return new Strl(
        Binary.unsigned(row, at, split, in.order()),
        Binary.unsigned(row, at + split, 8 - split, in.order()));
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
