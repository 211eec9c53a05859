package org.nonprobj.internal.files;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.csv.Decoding;

/**
 * Reads the fields of a binary file in order. No length in the file can ask for more than it has.
 */
final class Binary implements Closeable {
  private static final Charset WESTERN = Charset.forName("windows-1252");

  private final FileChannel channel;
  private final long size;
  private ByteBuffer buffer = ByteBuffer.allocate(1 << 16).limit(0);

  Binary(Path file) throws IOException {
    channel = FileChannel.open(file);
    size = channel.size();
  }

  /**
   * Decodes bytes up to any zero, without the spaces that pad them. With no encoding, they are
   * UTF-8 if they can be, and otherwise windows-1252.
   */
  static String text(byte[] bytes, int from, int length, @Nullable Charset encoding) {
    int end = from;
    while (end < from + length && bytes[end] != 0) {
      end++;
    }
    while (end > from && bytes[end - 1] == ' ') {
      end--;
    }
    String text =
        Decoding.text(
            bytes, from, end - from, encoding == null ? StandardCharsets.UTF_8 : encoding);
    return encoding == null && text.indexOf(Decoding.UNDECODABLE) >= 0
        ? Decoding.text(bytes, from, end - from, WESTERN)
        : text;
  }

  static String text(byte[] bytes, @Nullable Charset encoding) {
    return text(bytes, 0, bytes.length, encoding);
  }

  /** Decodes a name or a label, which is shown even if some of its bytes are not text. */
  static String caption(byte[] bytes, @Nullable Charset encoding) {
    return Decoding.shown(text(bytes, encoding));
  }

  static void require(boolean sound) throws IOException {
    if (!sound) {
      throw new IOException("The file breaks the rules of its format.");
    }
  }

  void order(ByteOrder order) {
    buffer.order(order);
  }

  ByteOrder order() {
    return buffer.order();
  }

  long size() {
    return size;
  }

  long position() throws IOException {
    return channel.position() - buffer.remaining();
  }

  void seek(long position) throws IOException {
    if (position < 0 || position > size) {
      throw new EOFException();
    }
    channel.position(position);
    buffer.limit(0);
  }

  boolean atEnd() throws IOException {
    return !buffer.hasRemaining() && position() == size;
  }

  /** Returns a buffer whose next {@code count} bytes are the file's; the caller takes them. */
  ByteBuffer next(long count) throws IOException {
    require(count >= 0);
    if (buffer.remaining() < count) {
      if (count > size - position()) {
        throw new EOFException();
      }
      require(count < 1 << 30);
      buffer =
          count > buffer.capacity()
              ? ByteBuffer.allocate((int) count).order(order()).put(buffer)
              : buffer.compact();
      while (buffer.position() < count) {
        require(channel.read(buffer) >= 0);
      }
      buffer.flip();
    }
    return buffer;
  }

  byte[] bytes(long count) throws IOException {
    ByteBuffer from = next(count);
    byte[] bytes = new byte[(int) count];
    from.get(bytes);
    return bytes;
  }

  int int32() throws IOException {
    return next(4).getInt();
  }

  /** Reads a whole number of one to eight bytes. */
  long unsigned(int width) throws IOException {
    return unsigned(bytes(width), 0, width, order());
  }

  static long unsigned(byte[] bytes, int from, int width, ByteOrder order) {
    long value = 0;
    for (int k = 0; k < width; k++) {
      value =
          value << 8 | (bytes[from + (order == ByteOrder.BIG_ENDIAN ? k : width - 1 - k)] & 255);
    }
    return value;
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
