package org.nonprobj.internal.csv;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.options.Notice;

/**
 * A file's UTF-8 text without its {@link Footer}. The last lines are held back until the end is in
 * sight, so every reader of the file gets the same rows, in one pass.
 */
final class Tail extends InputStream {
  private static final int LINES = 300;
  private static final int MOST_TEXT = 1 << 18;
  private static final int MOST_BYTES = 1 << 24;

  private final InputStream rest;
  private final FileLayout layout;
  private final boolean footed;
  private byte[] buffer;
  private int at;
  private int limit;
  private int held;
  private boolean ended;
  private Footer footer = Footer.NONE;
  private long endLine;

  /** Takes the bytes that were read to find the layout; {@code whole} says that none follow. */
  Tail(byte[] head, boolean whole, InputStream rest, FileLayout layout, boolean footed) {
    this.footed = footed;
    this.rest = rest;
    this.layout = layout;
    buffer = head;
    limit = head.length;
    ended = whole;
    holdBack(true);
  }

  /** Returns the warnings, given the line that follows the text as it was handed out. */
  List<Notice> warnings(String file, List<String> header, long nextLine) {
    return footer.warnings(file, header, nextLine - endLine);
  }

  /** Hands out the footer after all, and says whether there was one. */
  boolean release() {
    held = limit;
    return at < held;
  }

  @Override
  public int read() throws IOException {
    return more() ? buffer[at++] & 255 : -1;
  }

  @Override
  public int read(byte[] into, int offset, int room) throws IOException {
    if (!more()) {
      return -1;
    }
    int count = Math.min(room, held - at);
    System.arraycopy(buffer, at, into, offset, count);
    at += count;
    return count;
  }

  private boolean more() throws IOException {
    while (at == held && !ended) {
      limit -= at;
      byte[] next = 4 * limit > buffer.length ? new byte[4 * limit] : buffer;
      System.arraycopy(buffer, at, next, 0, limit);
      buffer = next;
      at = 0;
      limit += rest.readNBytes(buffer, limit, buffer.length - limit);
      ended = limit < buffer.length;
      holdBack(false);
    }
    return at < held;
  }

  // Empty rows do not count, since a spreadsheet may save a million of them.
  private void holdBack(boolean first) {
    int lines = 0;
    int text = 0;
    int textBelow = 0;
    held = limit;
    while (held > 0 && lines < LINES && text < MOST_TEXT && limit - held < MOST_BYTES) {
      int b = buffer[--held] & 255;
      if (b == '\n' || b == '\r') {
        lines += text > textBelow ? 1 : 0;
        textBelow = text;
      } else if (b > '"' && b != layout.delimiter()) {
        text++;
      }
    }
    if (ended) {
      held += judge(first && held == 0);
    }
  }

  // Returns how many of the held bytes come before the footer.
  private int judge(boolean fromTop) {
    int length = limit - held;
    Window window = new Window(Arrays.copyOfRange(buffer, held, limit + Bytes.SLACK), length, true);
    long heading = fromTop ? Math.max(layout.headerLine(), layout.heading().lastLine()) : 0;
    List<Footer.Line> lines = new ArrayList<>();
    int start = fromTop ? 0 : window.lineAfter(0);
    Records records = new Records(window, start, 1, "", layout.delimiter());
    boolean afterGap = false;
    while (start < length) {
      try {
        records.next();
        boolean blank = records.isBlankFrom(0);
        if (!blank && records.line() > heading) {
          lines.add(
              new Footer.Line(new FileLine(records.line(), records.cells()), start, afterGap));
        }
        afterGap = blank && !lines.isEmpty();
      } catch (BadInputException brokenQuote) {
        // The first line was inside a quoted cell. A real fault is reported when the file is read.
        lines.clear();
        records = new Records(window, window.lineAfter(start), 1, "", layout.delimiter());
      }
      start = records.position();
    }
    footer = footed ? Footer.of(lines) : Footer.NONE;
    List<Footer.Line> leftOut = footer.leftOut();
    endLine = leftOut.isEmpty() ? records.nextLine() : leftOut.get(0).text().number();
    return leftOut.isEmpty() ? length : leftOut.get(0).start();
  }
}
