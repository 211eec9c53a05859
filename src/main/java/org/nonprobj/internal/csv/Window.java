package org.nonprobj.internal.csv;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;

/**
 * A stretch of a file's UTF-8 text. It starts at a record, and a line feed follows it.
 *
 * @param last whether the file ends here
 */
record Window(byte[] bytes, int length, boolean last) {
  Window {
    bytes[length] = '\n';
  }

  static Window of(String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    return new Window(Bytes.withSlack(bytes), bytes.length, true);
  }

  static Window first(InputStream text, int size) throws IOException {
    byte[] bytes = text.readNBytes(size);
    return new Window(Bytes.withSlack(bytes), bytes.length, bytes.length < size);
  }

  /**
   * Returns the rest from a position on and {@code size} more bytes, in {@code spare} if it can.
   */
  Window next(int from, InputStream text, int size, byte[] spare) throws IOException {
    int kept = length - from;
    int wanted = Math.max(size, kept);
    int room = kept + wanted + Bytes.SLACK;
    byte[] into = spare.length >= room ? spare : new byte[room + room / 16];
    System.arraycopy(bytes, from, into, 0, kept);
    int read = text.readNBytes(into, kept, wanted);
    return new Window(into, kept + read, read < wanted);
  }

  /** Returns the start of the first line after a position, or else the length. */
  int lineAfter(int position) {
    int at = Math.min(position, length);
    while (bytes[at] != '\n' && bytes[at] != '\r') {
      at++;
    }
    return Math.min(length, at + (bytes[at] == '\r' && bytes[at + 1] == '\n' ? 2 : 1));
  }
}
