package org.nonprobj.internal.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.options.Notice;

/**
 * Copies an SPSS file record by record and row by row, so that it keeps even what is never read
 * here. The added variables come last, where they move no index.
 */
record SpssCopy(Source source, @Nullable Charset encoding, Consumer<Notice> doubts)
    implements Copy {
  // Places in the header, and in a variable's record.
  private static final int SLOTS = 68;
  private static final int WEIGHT = 76;
  private static final int WIDTH = 4;
  private static final int NAME = 24;
  private static final int ITEMS = 16;

  @Override
  public void write(List<Added> added, OutputStream bytes) throws IOException {
    try (Binary in = new Binary(source.file());
        SpssCases cases = new SpssCases(source, in, encoding)) {
      long data = in.position();
      List<ByteBuffer> records = new ArrayList<>();
      in.seek(0);
      for (long end : cases.dictionary.ends) {
        records.add(ByteBuffer.wrap(in.bytes(end - in.position())).order(in.order()));
      }
      in.seek(data);
      SpssOutput out = new SpssOutput(bytes, in.order());
      out.bytes(header(records.remove(0), cases.dictionary, added));
      BitSet strings = dictionary(records, added, out);
      int rows = added.get(0).values().length;
      int[] none = {};
      for (int i = 0; i < rows; i++) {
        source.requireUnchanged(cases.next(none));
        for (int at = 0; at < cases.row.capacity(); at += 8) {
          if (strings.get(at / 8)) {
            out.text(cases.row, at);
          } else {
            out.number(cases.row.getDouble(at));
          }
        }
        for (Added column : added) {
          out.number(column.values()[i]);
        }
      }
      source.requireUnchanged(!cases.next(none));
      out.finish();
    }
  }

  private byte[] header(ByteBuffer header, SpssDictionary dictionary, List<Added> added) {
    int slots = dictionary.rowWidth() / 8;
    boolean weighted = header.getInt(WEIGHT) != 0;
    if (weighted) {
      // Left on the old weights, SPSS would quietly show other numbers than the fit's.
      String moved = "%s has WEIGHT BY switched on. In the copy it names the new weights, '%s'.";
      doubts.accept(Notice.of("copy_differs", moved, source.name(), added.get(0).name()));
    }
    header.put("$FL2".getBytes(ISO_8859_1)).position(SLOTS);
    header.putInt(slots + added.size()).putInt(SpssOutput.BYTE_CODES);
    header.putInt(weighted ? slots + 1 : 0).putInt(added.get(0).values().length);
    return from(header.putDouble(SpssOutput.BIAS), 0);
  }

  // Returns the slots that hold text.
  private static BitSet dictionary(List<ByteBuffer> records, List<Added> added, SpssOutput out)
      throws IOException {
    List<ByteBuffer> slots =
        records.stream().filter(r -> r.getInt(0) == SpssDictionary.VARIABLE).toList();
    SpssNames names = new SpssNames();
    BitSet strings = new BitSet();
    for (int k = 0; k < slots.size(); k++) {
      names.take(Binary.text(from(slots.get(k), NAME), 0, 8, ISO_8859_1));
      strings.set(k, slots.get(k).getInt(WIDTH) != 0);
    }
    long variables = slots.stream().filter(slot -> slot.getInt(WIDTH) >= 0).count();
    List<String> shortNames = added.stream().map(column -> names.shortFor(column.name())).toList();
    StringJoiner longNames = new StringJoiner("\t");
    for (int k = 0; k < added.size(); k++) {
      longNames.add(shortNames.get(k) + "=" + added.get(k).name());
    }
    boolean named = false;
    int slotsLeft = slots.size();
    for (ByteBuffer record : records) {
      int type = record.getInt(0);
      int subtype = type == SpssDictionary.EXTENSION ? record.getInt(4) : 0;
      if (subtype == SpssDictionary.DISPLAY) {
        out.extension(subtype, 4, display(record, variables, added.size(), out));
      } else if (subtype == SpssDictionary.LONG_NAMES) {
        String old = new String(from(record, ITEMS), ISO_8859_1).replaceFirst("[\t\0]+$", "");
        String all = old + (old.isEmpty() ? "" : "\t") + longNames;
        out.extension(subtype, 1, all.getBytes(ISO_8859_1));
        named = true;
      } else {
        out.bytes(from(record, 0));
      }
      if (type == SpssDictionary.VARIABLE && --slotsLeft == 0) {
        for (int k = 0; k < added.size(); k++) {
          byte[] title = added.get(k).title().getBytes(ISO_8859_1);
          int format = SpssWriter.numberFormat(added.get(k).values());
          out.variable(0, format, shortNames.get(k).getBytes(ISO_8859_1), title);
        }
      }
    }
    if (!named) {
      out.extension(SpssDictionary.LONG_NAMES, 1, longNames.toString().getBytes(ISO_8859_1));
    }
    out.ints(SpssDictionary.END, 0);
    return strings;
  }

  private static byte[] from(ByteBuffer record, int start) {
    byte[] rest = new byte[record.limit() - start];
    record.get(start, rest);
    return rest;
  }

  // Each variable has a level of measurement, perhaps a column width, and an alignment.
  private static byte[] display(ByteBuffer record, long variables, int added, SpssOutput out) {
    ByteArrayOutputStream items = new ByteArrayOutputStream();
    items.writeBytes(from(record, ITEMS));
    boolean widths = items.size() == 12 * variables;
    for (int k = 0; k < added; k++) {
      items.writeBytes(widths ? out.pack(SpssWriter.SCALE, 10, 1) : out.pack(SpssWriter.SCALE, 1));
    }
    return items.toByteArray();
  }
}
