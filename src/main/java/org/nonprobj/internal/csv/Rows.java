package org.nonprobj.internal.csv;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.CodingErrorAction;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.options.Notice;
import org.nonprobj.internal.table.Spelling;

/** A file's header and its rows of data, without titles, further headers, empty rows and footer. */
final class Rows {
  static final int MOST_COLUMNS = 20_000;

  private static final int HEAD = 1 << 20;

  final Decoding decoding;
  final FileLayout layout;

  /** The columns' names; an unnamed column has the empty name. */
  final List<String> header;

  final String rawHeader;

  private final String name;
  private final Tail text;
  private final Consumer<Records> passed;
  private final Parallelism parallelism;
  private final RowCounter counter;
  private Window window;
  private byte[] spare = new byte[0];
  private Records records;

  private record Stretch(int from, long fromLine, Records records, RowCounter counter) {}

  /**
   * Reads up to the header.
   *
   * @param passed sees the other records that are above the footer
   * @param footed whether the file may have a footer
   */
  Rows(
      InputStream bytes,
      String name,
      ReadOptions settings,
      CodingErrorAction onBadBytes,
      Consumer<Records> passed,
      Parallelism parallelism,
      boolean footed)
      throws IOException {
    this.name = name;
    this.passed = passed;
    this.parallelism = parallelism;
    decoding = Decoding.open(bytes, name, settings.encoding(), onBadBytes);
    byte[] head = decoding.text().readNBytes(HEAD);
    layout = FileLayout.detect(wholeLines(head), name, settings);
    text = new Tail(head, head.length < HEAD, decoding.text(), layout, footed);
    window = Window.first(text, parallelism.windowBytes());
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
    header =
        layout.heading().names(records.cells()).stream()
            .map(TextGuard::removed)
            .map(Spelling::composed)
            .toList();
    rawHeader = records.raw();
    if (String.join("", header).indexOf(Decoding.UNDECODABLE) >= 0) {
      throw badInput(
          "The header of %s is not %s text. %s", name, decoding.charset(), Decoding.ADVICE);
    }
    counter = new RowCounter(name, layout.headerLine(), header);
  }

  private static String wholeLines(byte[] head) {
    String lines = Bytes.text(head, 0, head.length);
    int lastBreak = Math.max(lines.lastIndexOf('\n'), lines.lastIndexOf('\r'));
    return head.length == HEAD && lastBreak > 0 ? lines.substring(0, lastBreak) : lines;
  }

  /** Returns the current row's record, which has a cell for every named column. */
  Records record() {
    return records;
  }

  /** Returns the number of rows so far. */
  int count() {
    return counter.count();
  }

  /** Returns the warnings about the file's last lines, once every row is read. */
  List<Notice> warnings() {
    return text.warnings(name, header, records.nextLine());
  }

  /**
   * Moves to the next row, and says whether there is one.
   *
   * @param expected the rows that were read before. Those of a file with types have no footer,
   *     whatever its text looks like
   */
  boolean next(int expected) throws IOException {
    if (count() == 0) {
      passHeading();
    }
    while (nextRecord() || (count() < expected && enterFooter())) {
      if (counter.accept(records)) {
        return true;
      }
      passed.accept(records);
    }
    counter.finish();
    return false;
  }

  /**
   * Gives each reader the cells of its column, in place of calls of {@link #next}. Threads first
   * share a window's lines to split them, then share its columns. So a reader sees its cells in the
   * file's order, whatever the parallelism.
   */
  void readInto(int[] columns, List<ColumnReader> readers, Run run) throws IOException {
    passHeading();
    List<CellBounds> all =
        Stream.generate(() -> new CellBounds(columns)).limit(parallelism.blocks()).toList();
    int groups = Math.min(columns.length, 3 * parallelism.threads());
    boolean last;
    do {
      List<CellBounds> blocks = split(all, run);
      last = window.last();
      Run workers = last && blocks.size() == 1 ? run.child("columns", 0) : run;
      try {
        workers.forEach(
            1 + groups,
            task -> {
              if (task == 0) {
                Uncheck.get(this::slide);
                return;
              }
              for (CellBounds block : blocks) {
                for (int k = task - 1; k < columns.length; k += groups) {
                  readers.get(k).add(block, k);
                }
              }
            });
      } catch (UncheckedIOException e) {
        throw e.getCause();
      }
    } while (!last);
    counter.finish();
  }

  // Each block guesses that a record starts at its first line. It is split again, knowing its
  // place, if that line was inside a quoted cell or if it met a fault.
  private List<CellBounds> split(List<CellBounds> blocks, Run run) {
    int from = records.position();
    int count = Math.min(blocks.size(), 1 + (window.length() - from) / parallelism.blockBytes());
    int[] cuts =
        IntStream.rangeClosed(0, count)
            .map(k -> k == 0 ? from : window.lineAfter(from + k * parallelism.blockBytes()))
            .toArray();
    cuts[count] = window.length();
    @Nullable Stretch[] guesses = new Stretch[count];
    run.forEach(count, k -> guesses[k] = guess(blocks.get(k), cuts[k], cuts[k + 1]));
    int position = from;
    long line = records.nextLine();
    for (int k = 0; k < count; k++) {
      Stretch split = guesses[k];
      if (split == null || split.from != position) {
        split = fill(blocks.get(k), position, cuts[k + 1], line);
      }
      blocks.get(k).place(counter.count(), line);
      counter.add(split.counter, line - split.fromLine);
      position = split.records.position();
      line += split.records.nextLine() - split.fromLine;
    }
    records = recordsFrom(position, line);
    return blocks.subList(0, count);
  }

  private @Nullable Stretch guess(CellBounds block, int from, int until) {
    try {
      return fill(block, from, until, 0);
    } catch (BadInputException reportedIfItRecurs) {
      return null;
    }
  }

  private Stretch fill(CellBounds block, int from, int until, long line) {
    Stretch split = new Stretch(from, line, recordsFrom(from, line), counter.fresh());
    block.fill(split.records, until, split.counter);
    return split;
  }

  private boolean enterFooter() throws IOException {
    if (!text.release()) {
      return false;
    }
    window = Window.first(text, parallelism.windowBytes());
    records = recordsFrom(0, records.nextLine());
    return nextRecord();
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

  // The window that is left stays whole until the next slide.
  private boolean slide() throws IOException {
    if (window.last()) {
      return false;
    }
    byte[] left = window.bytes();
    window = window.next(records.position(), text, parallelism.windowBytes(), spare);
    spare = left;
    records = recordsFrom(0, records.nextLine());
    return true;
  }

  private Records recordsFrom(int position, long line) {
    return new Records(window, position, line, name, layout.delimiter());
  }
}
