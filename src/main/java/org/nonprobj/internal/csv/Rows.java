package org.nonprobj.internal.csv;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.io.UncheckedIOException;
import java.nio.charset.CodingErrorAction;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.table.Spelling;

/** A file's header and its rows of data, without titles, further header rows and empty rows. */
final class Rows {
  static final int MOST_COLUMNS = 20_000;

  private static final int HEAD = 1 << 20;

  private final String name;
  private final Decoding decoding;
  private final InputStream text;
  private final Layout layout;
  private final Consumer<Records> passed;
  private final Pace pace;
  private final List<String> header;
  private final String rawHeader;
  private final Tally tally;
  private Window window;
  private byte[] spare = new byte[0];
  private Records records;

  private record Split(int from, long fromLine, Records records, Tally tally) {}

  /** Reads up to the header. {@code passed} sees every record that is neither header nor data. */
  Rows(
      InputStream bytes,
      String name,
      Settings settings,
      CodingErrorAction onBadBytes,
      Consumer<Records> passed)
      throws IOException {
    this(bytes, name, settings, onBadBytes, passed, Pace.usual());
  }

  Rows(
      InputStream bytes,
      String name,
      Settings settings,
      CodingErrorAction onBadBytes,
      Consumer<Records> passed,
      Pace pace)
      throws IOException {
    this.name = name;
    this.passed = passed;
    this.pace = pace;
    decoding = Decoding.open(bytes, name, settings.encoding(), onBadBytes);
    byte[] head = decoding.text().readNBytes(HEAD);
    layout = Layout.detect(wholeLines(head), name, settings);
    InputStream again = new ByteArrayInputStream(head);
    text = head.length < HEAD ? again : new SequenceInputStream(again, decoding.text());
    window = Window.first(text, pace.windowBytes());
    records = recordsFrom(0, 1);
    while (true) {
      if (!nextRecord()) {
        throw badInput("%s is empty: it needs a header and rows of data.", name);
      }
      if (records.line() >= layout.headerLine() && !records.isBlankFrom(0)) {
        break;
      }
      passed.accept(records);
    }
    if (records.size() > MOST_COLUMNS) {
      throw badInput(
          "%s has %s columns, and the limit is %s. Export only the columns you need.",
          name, records.size(), MOST_COLUMNS);
    }
    header = layout.heading().names(records.cells()).stream().map(Spelling::composed).toList();
    rawHeader = records.raw();
    if (String.join("", header).indexOf(Decoding.UNDECODABLE) >= 0) {
      throw badInput(
          "The header of %s is not %s text. %s", name, decoding.charset(), Decoding.ADVICE);
    }
    tally = new Tally(name, layout.headerLine(), header);
  }

  private static String wholeLines(byte[] head) {
    String lines = Bytes.text(head, 0, head.length);
    int lastBreak = Math.max(lines.lastIndexOf('\n'), lines.lastIndexOf('\r'));
    return head.length == HEAD && lastBreak > 0 ? lines.substring(0, lastBreak) : lines;
  }

  Decoding decoding() {
    return decoding;
  }

  Layout layout() {
    return layout;
  }

  /** Returns the columns' names; an unnamed column has the empty name. */
  List<String> header() {
    return header;
  }

  String rawHeader() {
    return rawHeader;
  }

  /** Returns the current row's record, which has a cell for every named column. */
  Records record() {
    return records;
  }

  /** Returns the number of rows so far. */
  int count() {
    return tally.count();
  }

  /** Moves to the next row, and says whether there is one. */
  boolean next() throws IOException {
    if (count() == 0) {
      passHeading();
    }
    while (nextRecord()) {
      if (tally.accept(records)) {
        return true;
      }
      passed.accept(records);
    }
    tally.finish();
    return false;
  }

  /**
   * Gives each reader the cells of its column, in place of calls of {@link #next}. Threads first
   * share a window's lines to split them, then share its columns. So a reader sees its cells in the
   * file's order, whatever the pace.
   */
  void readInto(int[] columns, List<ColumnReader> readers, Run run) throws IOException {
    passHeading();
    List<Block> all = Stream.generate(() -> new Block(columns)).limit(pace.blocks()).toList();
    int groups = Math.min(columns.length, 3 * pace.threads());
    boolean last;
    do {
      List<Block> blocks = split(all, run);
      last = window.last();
      Run workers = last && blocks.size() == 1 ? run.child("columns", 0) : run;
      try {
        workers.forEach(
            1 + groups,
            task -> {
              if (task == 0) {
                readAhead();
                return;
              }
              for (Block block : blocks) {
                for (int k = task - 1; k < columns.length; k += groups) {
                  readers.get(k).add(block, k);
                }
              }
            });
      } catch (UncheckedIOException e) {
        throw e.getCause();
      }
    } while (!last);
    tally.finish();
  }

  // Each block guesses that a record starts at its first line. It is split again, knowing its
  // place, if that line was inside a quoted cell or if it met a fault.
  private List<Block> split(List<Block> blocks, Run run) {
    int from = records.position();
    int count = Math.min(blocks.size(), 1 + (window.length() - from) / pace.blockBytes());
    int[] cuts =
        IntStream.rangeClosed(0, count)
            .map(k -> k == 0 ? from : window.lineAfter(from + k * pace.blockBytes()))
            .toArray();
    cuts[count] = window.length();
    @Nullable Split[] guesses = new Split[count];
    run.forEach(count, k -> guesses[k] = guess(blocks.get(k), cuts[k], cuts[k + 1]));
    int position = from;
    long line = records.nextLine();
    for (int k = 0; k < count; k++) {
      Split split = guesses[k];
      if (split == null || split.from != position) {
        split = fill(blocks.get(k), position, cuts[k + 1], line);
      }
      blocks.get(k).place(tally.count(), line);
      tally.add(split.tally, line - split.fromLine);
      position = split.records.position();
      line += split.records.nextLine() - split.fromLine;
    }
    records = recordsFrom(position, line);
    return blocks.subList(0, count);
  }

  private @Nullable Split guess(Block block, int from, int until) {
    try {
      return fill(block, from, until, 0);
    } catch (BadInputException reportedIfItRecurs) {
      return null;
    }
  }

  private Split fill(Block block, int from, int until, long line) {
    Split split = new Split(from, line, recordsFrom(from, line), tally.fresh());
    block.fill(split.records, until, split.tally);
    return split;
  }

  private void passHeading() throws IOException {
    while (nextRecord()) {
      // Dashes under the header rule it off, or say that the columns have no units.
      if (records.line() > layout.heading().lastLine()
          && !records.cells().stream().allMatch(cell -> cell.matches("[-=]*"))) {
        records.rewind();
        return;
      }
      passed.accept(records);
    }
  }

  private boolean nextRecord() throws IOException {
    while (!records.next()) {
      if (!slide()) {
        return false;
      }
    }
    return true;
  }

  private void readAhead() {
    try {
      slide();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  // The window that is left stays whole until the next slide.
  private boolean slide() throws IOException {
    if (window.last()) {
      return false;
    }
    byte[] left = window.bytes();
    window = window.next(records.position(), text, pace.windowBytes(), spare);
    spare = left;
    records = recordsFrom(0, records.nextLine());
    return true;
  }

  private Records recordsFrom(int position, long line) {
    return new Records(window, position, line, name, layout.delimiter());
  }
}
