package org.nonprobj.internal.files;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;

/**
 * A SAS file's bytes, in which each block of names states its whole size. Parso reads no further
 * than that size, and so would lose the last names of a file that haven wrote.
 */
final class SasPages extends InputStream {
  private static final int HEAD = 208;
  private static final int LARGEST_PAGE = 1 << 24;
  private static final int DATA_PAGE = 0x100;
  private static final int NAMES = 0xFFFFFFFD;

  private final Binary in;
  private final int word;
  private final int pageSize;
  private ByteBuffer page;

  SasPages(Path file) throws IOException {
    in = new Binary(file);
    try {
      ByteBuffer head = ByteBuffer.wrap(in.bytes(HEAD));
      word = head.get(32) == '3' ? 8 : 4;
      int shift = head.get(35) == '3' ? 4 : 0;
      in.order(head.get(37) == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
      pageSize = head.order(in.order()).getInt(200 + shift);
      Binary.require(pageSize >= HEAD && pageSize <= LARGEST_PAGE);
      in.seek(0);
      page = ByteBuffer.wrap(in.bytes(head.getInt(196 + shift)));
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  @Override
  public int read() throws IOException {
    return more() ? page.get() & 255 : -1;
  }

  @Override
  public int read(byte[] into, int offset, int room) throws IOException {
    if (!more()) {
      return -1;
    }
    int count = Math.min(room, page.remaining());
    page.get(into, offset, count);
    return count;
  }

  private boolean more() throws IOException {
    if (!page.hasRemaining() && !in.atEnd()) {
      page = ByteBuffer.wrap(in.bytes(pageSize)).order(in.order());
      int blocks = (page.getShort(4 * word) & DATA_PAGE) != 0 ? 0 : page.getShort(4 * word + 4);
      for (int at = 4 * word + 8;
          blocks > 0 && at + 3 * word <= pageSize;
          blocks--, at += 3 * word) {
        long start = word == 8 ? page.getLong(at) : page.getInt(at);
        long size = word == 8 ? page.getLong(at + word) : page.getInt(at + word);
        boolean plain = page.get(at + 2 * word) == 0;
        if (plain
            && start > 0
            && size > 2L * word
            && size <= pageSize - start
            && page.getInt((int) start) == NAMES) {
          page.putShort((int) start + word, (short) Math.min(size - word, Short.MAX_VALUE));
        }
      }
    }
    return page.hasRemaining();
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
