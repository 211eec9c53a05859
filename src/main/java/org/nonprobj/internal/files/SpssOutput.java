package org.nonprobj.internal.files;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Writes the records of an SPSS file, and then its rows in byte codes. */
final class SpssOutput {
  static final int BYTE_CODES = 1;
  static final double BIAS = 100;
  static final double MISSING = -Double.MAX_VALUE;

  private static final long BLANKS = 0x2020202020202020L;

  private final OutputStream out;
  // Eight codes, followed by the slots that they could not stand for.
  private final ByteBuffer block;
  private int codes;

  SpssOutput(OutputStream out, ByteOrder order) {
    this.out = out;
    block = ByteBuffer.allocate(8 + 8 * 8).order(order).position(8);
  }

  /** Returns a display format, such as F8.2, whose kind is 5. */
  static int format(int kind, int width, int decimals) {
    return kind << 16 | width << 8 | decimals;
  }

  /** Returns the bytes, cut or filled with spaces to a length. */
  static byte[] padded(byte[] text, int length) {
    byte[] all = Arrays.copyOf(text, length);
    Arrays.fill(all, Math.min(length, text.length), length, (byte) ' ');
    return all;
  }

  void bytes(byte[] bytes) throws IOException {
    out.write(bytes);
  }

  byte[] pack(int... values) {
    ByteBuffer packed = ByteBuffer.allocate(4 * values.length).order(block.order());
    packed.asIntBuffer().put(values);
    return packed.array();
  }

  byte[] packDoubles(double... values) {
    ByteBuffer packed = ByteBuffer.allocate(8 * values.length).order(block.order());
    packed.asDoubleBuffer().put(values);
    return packed.array();
  }

  void ints(int... values) throws IOException {
    bytes(pack(values));
  }

  /** Writes a number, whose width is 0, or a string of up to 255 bytes. */
  void variable(int width, int format, byte[] name, byte[] title) throws IOException {
    ints(SpssDictionary.VARIABLE, width, title.length > 0 ? 1 : 0, 0, format, format);
    bytes(padded(name, 8));
    if (title.length > 0) {
      ints(title.length);
      bytes(padded(title, title.length + (-title.length & 3)));
    }
    for (int at = 8; at < width; at += 8) {
      variable(-1, 0, new byte[0], new byte[0]);
    }
  }

  /** Writes an extension record whose items have {@code size} bytes each, unless it has none. */
  void extension(int subtype, int size, byte[] items) throws IOException {
    if (items.length > 0) {
      ints(SpssDictionary.EXTENSION, subtype, size, items.length / size);
      bytes(items);
    }
  }

  /** Writes a row's next slot, with system-missing for NaN. */
  void number(double value) throws IOException {
    int code = (int) (value + BIAS);
    if (Double.isNaN(value) || value == MISSING) {
      code(SpssCases.SYSTEM_MISSING);
    } else if (code > 0 && code < SpssCases.END && Double.compare(code - BIAS, value) == 0) {
      code(code);
    } else {
      block.putDouble(value);
      code(SpssCases.LITERAL);
    }
  }

  /** Writes eight bytes of a string as a row's next slot. */
  void text(ByteBuffer text, int at) throws IOException {
    if (text.getLong(at) == BLANKS) {
      code(SpssCases.SPACES);
    } else {
      block.put(text.slice(at, 8));
      code(SpssCases.LITERAL);
    }
  }

  private void code(int code) throws IOException {
    block.put(codes++, (byte) code);
    if (codes == 8) {
      out.write(block.array(), 0, block.position());
      block.position(8);
      codes = 0;
    }
  }

  /** Ends the rows. */
  void finish() throws IOException {
    while (codes > 0) {
      code(0);
    }
  }
}
