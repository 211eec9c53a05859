package org.nonprobj.internal.csv;

import static org.nonprobj.internal.options.Faults.badInput;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.nonprobj.BadInputException;

/** The records of a window, one at a time, with trimmed cells. No byte is changed or copied. */
final class Records {
  static final int LONGEST_RECORD = 1 << 22;

  private final Window window;
  private final byte[] bytes;
  private final int length;
  private final String name;
  private final byte[] delimiter;
  private final byte lead;

  private int start;
  private int position;
  private long line;
  private long nextLine;
  private int breaks;
  private int[] bounds = new int[64];
  private int size;

  /** Starts at the record at {@code position}, which is on this line. */
  Records(Window window, int position, long line, String name, char delimiter) {
    this.window = window;
    this.bytes = window.bytes();
    this.length = window.length();
    this.position = position;
    this.nextLine = line;
    this.name = name;
    this.delimiter = String.valueOf(delimiter).getBytes(StandardCharsets.UTF_8);
    this.lead = this.delimiter[0];
  }

  static CSVFormat format(char delimiter) {
    return CSVFormat.RFC4180
        .builder()
        .setDelimiter(delimiter)
        .setIgnoreSurroundingSpaces(true)
        .get();
  }

  /** Moves to the next record, and says whether the window holds all of one. */
  boolean next() {
    if (position >= length) {
      return false;
    }
    start = position;
    line = nextLine;
    breaks = 0;
    int end = split();
    if (end - start >= LONGEST_RECORD
        && Bytes.text(bytes, start, end).length() >= LONGEST_RECORD + (end < length ? 0 : 1)) {
      throw breaks > 0
          ? brokenQuote()
          : badInput(
              "Line %s of %s is longer than the limit of %s characters. Is it a CSV file?",
              line, name, LONGEST_RECORD);
    }
    // One more byte must be in sight, to tell CR from CRLF.
    if (end + 1 >= length && !window.last()) {
      return false;
    }
    position = window.lineAfter(end);
    nextLine += 1 + breaks;
    return true;
  }

  /** Makes the current record the next one too. */
  void rewind() {
    position = start;
    nextLine = line;
  }

  /** Returns where the next record starts. */
  int position() {
    return position;
  }

  long nextLine() {
    return nextLine;
  }

  /** Returns the line, from 1, on which the record starts. */
  long line() {
    return line;
  }

  int size() {
    return size;
  }

  byte[] bytes() {
    return bytes;
  }

  /** Returns where a cell starts, or the complement of that if it is escaped. */
  int start(int cell) {
    return bounds[2 * cell];
  }

  int end(int cell) {
    return bounds[2 * cell + 1];
  }

  String cell(int cell) {
    return text(bytes, start(cell), end(cell));
  }

  /**
   * Returns a cell, with single quotes for doubled ones and LF for any line end if it is escaped.
   */
  static String text(byte[] bytes, int start, int end) {
    return start >= 0
        ? Bytes.text(bytes, start, end)
        : Bytes.text(bytes, ~start, end)
            .replace("\"\"", "\"")
            .replace("\r\n", "\n")
            .replace('\r', '\n');
  }

  List<String> cells() {
    return IntStream.range(0, size).mapToObj(this::cell).toList();
  }

  /** Says whether every cell from this one on is empty. */
  boolean isBlankFrom(int first) {
    for (int cell = first; cell < size; cell++) {
      if (end(cell) != start(cell)) {
        return false;
      }
    }
    return true;
  }

  /** Returns the record as the file has it, with its line end. */
  String raw() {
    return Bytes.text(bytes, start, position);
  }

  // Returns where the record ends. A line of plain cells is cut at the bits of a mask.
  private int split() {
    size = 0;
    int at = start;
    int base = at;
    long stops = Bytes.stops(bytes, base, lead);
    while (true) {
      while (stops == 0) {
        base += Long.SIZE;
        stops = Bytes.stops(bytes, base, lead);
      }
      int end = base + Long.numberOfTrailingZeros(stops);
      stops &= stops - 1;
      // Signed bytes up to the quote are all that can be padding or a quote.
      if (lead > 0 && (at == end || (bytes[at] > '"' && bytes[end - 1] > ' '))) {
        addCell(at, end);
      } else {
        end = unusualCell(at);
        if (end - base < Long.SIZE) {
          stops &= -2L << (end - base);
        } else {
          base = end + 1;
          stops = Bytes.stops(bytes, base, lead);
        }
      }
      if (bytes[end] != lead) {
        return end;
      }
      at = end + delimiter.length;
    }
  }

  // Adds a cell that may be quoted or padded, and returns the separator or line end after it.
  private int unusualCell(int from) {
    int at = skipSpaces(from);
    if (bytes[at] == '"') {
      return quotedCell(at + 1);
    }
    while (!endsCell(at)) {
      at++;
    }
    addTrimmed(from, at, false);
    return at;
  }

  private int quotedCell(int from) {
    boolean escaped = false;
    int at = from;
    for (; at < length && (bytes[at] != '"' || bytes[at + 1] == '"'); at++) {
      if (bytes[at] == '"') {
        escaped = true;
        at++;
      } else if (bytes[at] == '\n' || bytes[at] == '\r') {
        escaped = true;
        breaks += bytes[at] == '\n' && bytes[at - 1] == '\r' ? 0 : 1;
      }
    }
    int end = at < length ? skipSpaces(at + 1) : length;
    if (at < length && endsCell(end)) {
      addTrimmed(from, at, escaped);
      return end;
    }
    // The window may end inside the cell, or inside a character after it.
    if (end + 2 >= length && !window.last()) {
      return length;
    }
    throw brokenQuote();
  }

  private boolean endsCell(int at) {
    byte b = bytes[at];
    return b == '\n'
        || b == '\r'
        || (b == lead
            && (lead >= 0
                || Arrays.equals(
                    bytes, at, at + delimiter.length, delimiter, 0, delimiter.length)));
  }

  private int skipSpaces(int from) {
    int at = from;
    while (bytes[at] <= ' ' && !endsCell(at) && Character.isWhitespace(Bytes.charAt(bytes, at))) {
      at += Bytes.width(Bytes.charAt(bytes, at));
    }
    return at;
  }

  private void addTrimmed(int from, int to, boolean escaped) {
    int first = Bytes.trimStart(bytes, from, to);
    addCell(escaped && first < to ? ~first : first, Bytes.trimEnd(bytes, first, to));
  }

  private void addCell(int from, int to) {
    if (2 * size == bounds.length) {
      bounds = Arrays.copyOf(bounds, 4 * size);
    }
    bounds[2 * size] = from;
    bounds[2 * size++ + 1] = to;
  }

  private BadInputException brokenQuote() {
    return badInput(
        "A quoted cell that starts on line %s of %s does not end at a separator. Close its quote,"
            + " and write a quote inside a cell twice.",
        line, name);
  }
}
