package org.nonprobj.internal.files;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * A SAS file's bytes, mended where Parso would misread them. Each block of names states its whole
 * size, since Parso would lose the last names of a file that haven wrote, and deleted rows are
 * marked in the ways that it knows.
 */
final class SasPages extends InputStream {
  private static final int HEAD = 208;
  private static final int LARGEST_PAGE = 1 << 24;
  private static final int DATA_PAGE = 0x100;
  private static final int KIND = 0xFF00;
  private static final int HAS_DELETED = 0x80;
  private static final int LATER_BLOCKS = 0x4000;
  private static final short PASSED_OVER = (short) 0x9000;
  private static final byte UNUSED_BLOCK = 1;
  private static final byte DELETED_BLOCK = 5;
  private static final int NAMES = 0xFFFFFFFD;
  private static final int SIZES = 0xF7F7F7F7;

  private final Binary in;
  private final int word;
  private final int pageSize;
  private ByteBuffer page;
  private long deletedRows = -1;

  SasPages(Binary in) throws IOException {
    this.in = in;
    ByteBuffer head = ByteBuffer.wrap(in.bytes(HEAD));
    word = head.get(32) == '3' ? 8 : 4;
    int shift = head.get(35) == '3' ? 4 : 0;
    in.order(head.get(37) == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    pageSize = head.order(in.order()).getInt(200 + shift);
    Binary.require(pageSize >= HEAD && pageSize <= LARGEST_PAGE);
    in.seek(0);
    page = ByteBuffer.wrap(in.bytes(head.getInt(196 + shift)));
  }

  /** Returns the number of deleted rows, once Parso has the columns. Its own is another field. */
  long deletedRows() {
    return Math.max(0, deletedRows);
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
      int type = page.getChar(4 * word);
      if ((type & HAS_DELETED) != 0) {
        // The map of deleted rows follows the unused bytes, of whose count Parso reads only four.
        page.putInt(3 * word, (int) wordAt(3 * word));
      }
      if ((type & DATA_PAGE) == 0) {
        mendBlocks(type & KIND);
      }
    }
    return page.hasRemaining();
  }

  private void mendBlocks(int kind) {
    boolean live = false;
    int blocks = page.getShort(4 * word + 4);
    for (int at = 4 * word + 8; blocks > 0 && at + 3 * word <= pageSize; blocks--, at += 3 * word) {
      long start = wordAt(at);
      long size = wordAt(at + word);
      int state = at + 2 * word;
      if (page.get(state) == DELETED_BLOCK) {
        page.put(state, UNUSED_BLOCK);
      }
      live |= size > 0 && page.get(state) != UNUSED_BLOCK;
      if (page.get(state) == 0 && start > 0 && size > 2L * word && size <= pageSize - start) {
        mendBlock((int) start, size);
      }
    }
    // A compressed row is a block, and Parso fails on a page that has none left.
    if (kind == 0 || kind == LATER_BLOCKS) {
      page.putShort(4 * word, live ? (short) kind : PASSED_OVER);
    }
  }

  private void mendBlock(int start, long size) {
    if (page.getInt(start) == NAMES) {
      page.putShort(start + word, (short) Math.min(size - word, Short.MAX_VALUE));
    } else if (deletedRows < 0
        && size >= 8L * word
        && (page.getInt(start) == SIZES || page.getInt(start + word - 4) == SIZES)) {
      deletedRows = wordAt(start + 7 * word);
    }
  }

  private long wordAt(int at) {
    return word == 8 ? page.getLong(at) : page.getInt(at);
  }
}
