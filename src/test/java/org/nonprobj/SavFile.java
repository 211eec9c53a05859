package org.nonprobj;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.nonprobj.io.DataFiles;

/** Writes a small SPSS file, whose texts have at most eight bytes. */
public final class SavFile {
  private record Field(String name, List<?> cells, List<String> labels) {}

  private final int rows;
  private final List<Field> fields = new ArrayList<>();

  private final Map<String, String> titles = new HashMap<>();
  private final Map<Integer, String> extensions = new TreeMap<>(Map.of(20, "UTF-8"));

  public SavFile(int rows) {
    this.rows = rows;
  }

  /** Adds numbers, with labels such as "9=Refused". NaN is missing. */
  public SavFile numbers(String name, IntToDoubleFunction value, String... labels) {
    List<Double> cells = IntStream.range(0, rows).mapToDouble(value).boxed().toList();
    fields.add(new Field(name, cells, List.of(labels)));
    return this;
  }

  /** Adds text, with labels such as "m=Man". */
  public SavFile text(String name, IntFunction<String> value, String... labels) {
    fields.add(new Field(name, IntStream.range(0, rows).mapToObj(value).toList(), List.of(labels)));
    return this;
  }

  /** Gives the column added last a variable label. */
  public SavFile titled(String title) {
    titles.put(fields.get(fields.size() - 1).name, title);
    return this;
  }

  /** Declares a set of columns already added; an empty {@code counted} makes a category set. */
  public SavFile set(String name, String title, String counted, String... columns) {
    StringBuilder line = new StringBuilder("$" + name + "=");
    line.append(counted.isEmpty() ? "C" : "D" + length(counted) + " " + counted);
    line.append(" " + length(title) + " " + title);
    for (String column : columns) {
      line.append(" " + shortName(column).toLowerCase(Locale.ROOT));
    }
    return extension(7, line + "\n");
  }

  /** Adds text to an extension record. */
  public SavFile extension(int subtype, String text) {
    extensions.merge(subtype, text, String::concat);
    return this;
  }

  private String shortName(String name) {
    return length(name) <= 8
        ? name
        : "V_" + fields.stream().map(Field::name).toList().indexOf(name);
  }

  private static int length(String text) {
    return text.getBytes(StandardCharsets.UTF_8).length;
  }

  public Table table(Path folder) {
    return DataFiles.read(write(folder.resolve("table.sav")));
  }

  public Path write(Path file) {
    ByteBuffer out =
        ByteBuffer.allocate((1 << 20) + 8 * rows * fields.size()).order(ByteOrder.LITTLE_ENDIAN);
    out.put(padded("$FL2", 64)).putInt(2).putInt(fields.size()).putInt(0).putInt(0).putInt(rows);
    out.putDouble(100).put(padded("", 84));
    for (Field field : fields) {
      boolean text = field.cells.get(0) instanceof String;
      String title = titles.get(field.name);
      int format = (text ? 1 : 5) << 16 | 8 << 8;
      out.putInt(2).putInt(text ? 8 : 0).putInt(title == null ? 0 : 1).putInt(0);
      out.putInt(format).putInt(format).put(padded(shortName(field.name), 8));
      if (title != null) {
        out.putInt(length(title)).put(padded(title, length(title) + (-length(title) & 3)));
      }
    }
    for (int k = 0; k < fields.size(); k++) {
      if (!fields.get(k).labels.isEmpty()) {
        putLabels(fields.get(k), out);
        out.putInt(4).putInt(1).putInt(k + 1);
      }
    }
    Map<Integer, String> records = new TreeMap<>(extensions);
    for (Field field : fields) {
      if (length(field.name) > 8) {
        records.merge(13, shortName(field.name) + "=" + field.name, (a, b) -> a + "\t" + b);
      }
    }
    records.forEach(
        (subtype, text) ->
            out.putInt(7)
                .putInt(subtype)
                .putInt(1)
                .putInt(length(text))
                .put(padded(text, length(text))));
    out.putInt(999).putInt(0);
    for (int i = 0; i < rows; i++) {
      for (Field field : fields) {
        put(field.cells.get(i), out);
      }
    }
    try {
      return Files.write(file, Arrays.copyOf(out.array(), out.position()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void putLabels(Field field, ByteBuffer out) {
    out.putInt(3).putInt(field.labels.size());
    for (String pair : field.labels) {
      String[] sides = pair.split("=", 2);
      put(field.cells.get(0) instanceof String ? sides[0] : Double.valueOf(sides[0]), out);
      int length = length(sides[1]);
      out.put((byte) length).put(padded(sides[1], length + (-(length + 1) & 7)));
    }
  }

  private static void put(Object cell, ByteBuffer out) {
    if (cell instanceof Double number) {
      out.putDouble(number.isNaN() ? -Double.MAX_VALUE : number);
    } else {
      out.put(padded((String) cell, 8));
    }
  }

  private static byte[] padded(String text, int length) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    byte[] all = Arrays.copyOf(bytes, length);
    Arrays.fill(all, bytes.length, length, (byte) ' ');
    return all;
  }
}
