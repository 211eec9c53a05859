package org.nonprobj.internal.csv;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** UTF-8 text in arrays with {@link #SLACK} bytes to spare, so that it can be read by the word. */
final class Bytes {
  static final int SLACK = 128;

  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long ONES = 0x0101010101010101L;
  private static final long LOW_BITS = 0x7f * ONES;

  private Bytes() {}

  static String text(byte[] bytes, int start, int end) {
    return Decoding.text(bytes, start, end - start, StandardCharsets.UTF_8);
  }

  /** Returns a copy with room to spare. */
  static byte[] withSlack(byte[] bytes) {
    return Arrays.copyOf(bytes, bytes.length + SLACK);
  }

  /** Returns eight bytes, the first lowest. */
  static long word(byte[] bytes, int at) {
    return (long) WORDS.get(bytes, at);
  }

  /** Returns a bit for each of the next 64 bytes, set at a line end or the wanted byte. */
  static long stops(byte[] bytes, int from, byte wanted) {
    long repeated = (wanted & 0xff) * ONES;
    long stops = 0;
    for (int at = 0; at < Long.SIZE; at += Long.BYTES) {
      long word = word(bytes, from + at);
      long others =
          nonZero(word ^ repeated) & nonZero(word ^ ('\n' * ONES)) & nonZero(word ^ ('\r' * ONES));
      // The product gathers the top bits of the eight bytes.
      stops |= ((~(others | LOW_BITS) * 0x0002040810204081L) >>> 56) << at;
    }
    return stops;
  }

  // Sets the top bit of each byte that is not zero.
  private static long nonZero(long word) {
    return ((word & LOW_BITS) + LOW_BITS) | word;
  }

  /** Returns the character of up to three bytes that starts here, if one does. */
  static char charAt(byte[] bytes, int at) {
    int lead = bytes[at];
    if (lead >= 0) {
      return (char) lead;
    }
    int code = 0;
    if ((lead & 0xe0) == 0xc0 && continues(bytes[at + 1])) {
      code = ((lead & 0x1f) << 6) | (bytes[at + 1] & 0x3f);
    } else if ((lead & 0xf0) == 0xe0 && continues(bytes[at + 1]) && continues(bytes[at + 2])) {
      code = ((lead & 0xf) << 12) | ((bytes[at + 1] & 0x3f) << 6) | (bytes[at + 2] & 0x3f);
    }
    return width((char) code) == ((lead & 0x20) == 0 ? 2 : 3) ? (char) code : Decoding.UNDECODABLE;
  }

  static int width(char c) {
    return c < 0x80 ? 1 : c < 0x800 ? 2 : 3;
  }

  /** Returns the position after any padding at the start. */
  static int trimStart(byte[] bytes, int start, int end) {
    int at = start;
    while (at < end && isPadding(charAt(bytes, at))) {
      at += width(charAt(bytes, at));
    }
    return Math.min(at, end);
  }

  /** Returns the position before any padding at the end. */
  static int trimEnd(byte[] bytes, int start, int end) {
    int at = end;
    while (at > start) {
      int lead = at - 1;
      while (lead > start && continues(bytes[lead])) {
        lead--;
      }
      char last = charAt(bytes, lead);
      if (!isPadding(last) || lead + width(last) != at) {
        break;
      }
      at = lead;
    }
    return at;
  }

  private static boolean isPadding(char c) {
    return c <= ' ' || (c > 127 && (Character.isSpaceChar(c) || c == '\u200B' || c == '\uFEFF'));
  }

  private static boolean continues(byte b) {
    return (b & 0xc0) == 0x80;
  }
}
