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
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.nonprobj.io.DataFiles;

/** Writes a small SPSS file, whose names and texts have at most eight bytes. */
public final class SavFile {
  private record Field(String name, List<?> cells, List<String> labels) {}

  private final int rows;
  private final List<Field> fields = new ArrayList<>();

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

  public Table table(Path folder) {
    return DataFiles.read(write(folder.resolve("table.sav")));
  }

  public Path write(Path file) {
    ByteBuffer out = ByteBuffer.allocate(1 << 20).order(ByteOrder.LITTLE_ENDIAN);
    out.put(padded("$FL2", 64)).putInt(2).putInt(fields.size()).putInt(0).putInt(0).putInt(rows);
    out.putDouble(100).put(padded("", 84));
    for (Field field : fields) {
      boolean text = field.cells.get(0) instanceof String;
      int format = (text ? 1 : 5) << 16 | 8 << 8;
      out.putInt(2).putInt(text ? 8 : 0).putInt(0).putInt(0).putInt(format).putInt(format);
      out.put(padded(field.name, 8));
    }
    for (int k = 0; k < fields.size(); k++) {
      if (!fields.get(k).labels.isEmpty()) {
        putLabels(fields.get(k), out);
        out.putInt(4).putInt(1).putInt(k + 1);
      }
    }
    out.putInt(7).putInt(20).putInt(1).putInt(5).put(padded("UTF-8", 5)).putInt(999).putInt(0);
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
      int length = sides[1].getBytes(StandardCharsets.UTF_8).length;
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
