package org.nonprobj.internal.csv;

import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;
import org.nonprobj.BadInputException;

/**
 * The records of delimited text, one at a time, with trimmed cells.
 *
 * <p>Commons CSV reads any record with doubled quotes or a line break in a cell. Other lines, which
 * are nearly all of a large file, are split in place without a string for each cell.
 */
final class Records {
  static final int LONGEST_RECORD = 1 << 22;

  private final Reader text;
  private final String name;
  private final char delimiter;
  private final StringBuilder fed = new StringBuilder();
  private @Nullable Iterator<CSVRecord> quoted;

  private char[] buffer = new char[1 << 16];
  private int filled;
  private int lineStart;
  private int lineEnd;
  private int nextLine;
  private long lines;

  private char[] cells = buffer;
  private int[] bounds = new int[64];
  private int size;
  private long line;

  Records(Reader text, String name, char delimiter) {
    this.text = text;
    this.name = name;
    this.delimiter = delimiter;
  }

  static CSVFormat format(char delimiter) {
    return CSVFormat.RFC4180
        .builder()
        .setDelimiter(delimiter)
        .setIgnoreSurroundingSpaces(true)
        .get();
  }

  /** Moves to the next record, and says whether there is one. */
  boolean next() throws IOException {
    if (!readLine()) {
      return false;
    }
    line = lines;
    fed.setLength(0);
    if (!split()) {
      parseQuoted();
    }
    return true;
  }

  /** Returns the line, from 1, on which the record starts. */
  long line() {
    return line;
  }

  int size() {
    return size;
  }

  /** Returns the array in which {@link #start} and {@link #end} bound each cell. */
  char[] chars() {
    return cells;
  }

  int start(int cell) {
    return bounds[2 * cell];
  }

  int end(int cell) {
    return bounds[2 * cell + 1];
  }

  String cell(int cell) {
    return new String(cells, start(cell), end(cell) - start(cell));
  }

  List<String> cells() {
    return IntStream.range(0, size).mapToObj(this::cell).toList();
  }

  /** Says whether every cell from this one on is empty. */
  boolean isBlankFrom(int first) {
    for (int cell = first; cell < size; cell++) {
      if (end(cell) > start(cell)) {
        return false;
      }
    }
    return true;
  }

  /** Returns the record as the file has it, with its line end. */
  String raw() {
    return fed.isEmpty() ? new String(buffer, lineStart, nextLine - lineStart) : fed.toString();
  }

  static boolean isPadding(char c) {
    return c <= ' ' || (c > 127 && (Character.isSpaceChar(c) || c == '\u200B' || c == '\uFEFF'));
  }

  private boolean readLine() throws IOException {
    lineStart = nextLine;
    int length = 0;
    do {
      int at = lineStart + length;
      while (at < filled && buffer[at] != '\n' && buffer[at] != '\r') {
        at++;
      }
      length = at - lineStart;
      // One more character must be in sight, to tell CR from CRLF.
    } while (lineStart + length + 1 >= filled && fill());
    lineEnd = lineStart + length;
    boolean crlf = lineEnd + 1 < filled && buffer[lineEnd] == '\r' && buffer[lineEnd + 1] == '\n';
    nextLine = Math.min(filled, lineEnd + (crlf ? 2 : 1));
    lines++;
    return nextLine > lineStart;
  }

  private boolean fill() throws IOException {
    filled -= lineStart;
    System.arraycopy(buffer, lineStart, buffer, 0, filled);
    lineStart = 0;
    if (filled == buffer.length) {
      if (filled >= LONGEST_RECORD) {
        throw new BadInputException(
            "Line %s of %s is longer than the limit of %s characters. Is it a CSV file?"
                .formatted(lines + 1, name, LONGEST_RECORD));
      }
      buffer = Arrays.copyOf(buffer, 2 * filled);
    }
    int read = text.read(buffer, filled, buffer.length - filled);
    filled += Math.max(0, read);
    return read >= 0;
  }

  private boolean split() {
    cells = buffer;
    size = 0;
    int at = lineStart;
    do {
      at = skipSpaces(at);
      if (at < lineEnd && buffer[at] == '"') {
        int close = find('"', at + 1);
        addCell(at + 1, close);
        at = skipSpaces(close + 1);
        if (close == lineEnd || (at < lineEnd && buffer[at] != delimiter)) {
          return false;
        }
      } else {
        int end = find(delimiter, at);
        addCell(at, end);
        at = end;
      }
    } while (at++ < lineEnd);
    return true;
  }

  private int skipSpaces(int from) {
    int at = from;
    while (at < lineEnd && buffer[at] != delimiter && Character.isWhitespace(buffer[at])) {
      at++;
    }
    return at;
  }

  private int find(char wanted, int from) {
    int at = from;
    while (at < lineEnd && buffer[at] != wanted) {
      at++;
    }
    return at;
  }

  private void addCell(int from, int to) {
    int start = from;
    int end = to;
    while (start < end && isPadding(cells[start])) {
      start++;
    }
    while (start < end && isPadding(cells[end - 1])) {
      end--;
    }
    if (2 * size == bounds.length) {
      bounds = Arrays.copyOf(bounds, 4 * size);
    }
    bounds[2 * size] = start;
    bounds[2 * size++ + 1] = end;
  }

  private void parseQuoted() throws IOException {
    if (quoted == null) {
      quoted = format(delimiter).parse(new Feed()).iterator();
    }
    CSVRecord record;
    try {
      record = quoted.next();
    } catch (UncheckedIOException e) {
      if (!(e.getCause() instanceof CSVException)) {
        throw e.getCause();
      }
      throw new BadInputException(
          "A quoted cell that starts on line %s of %s does not end at a separator."
                  .formatted(line, name)
              + " Close its quote, and write a quote inside a cell twice.",
          e);
    }
    cells = String.join("", record).toCharArray();
    size = 0;
    int at = 0;
    for (String cell : record) {
      addCell(at, at + cell.length());
      at += cell.length();
    }
  }

  /** Hands Commons CSV one line at a time, each ending in LF so that it never looks past it. */
  private final class Feed extends Reader {
    private String pending = "";
    private int given;

    @Override
    public int read(char[] into, int offset, int room) throws IOException {
      if (given == pending.length()) {
        if (!fed.isEmpty() && (fed.length() > LONGEST_RECORD || !readLine())) {
          return -1;
        }
        fed.append(buffer, lineStart, nextLine - lineStart);
        pending = new String(buffer, lineStart, lineEnd - lineStart) + "\n";
        given = 0;
      }
      int count = Math.min(room, pending.length() - given);
      pending.getChars(given, given + count, into, offset);
      given += count;
      return count;
    }

    @Override
    public void close() {}
  }
}
