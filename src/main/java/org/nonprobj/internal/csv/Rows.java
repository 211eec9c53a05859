package org.nonprobj.internal.csv;

import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackReader;
import java.nio.charset.CodingErrorAction;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.table.Spelling;

/** A file's header and its rows of data, without titles and empty rows. */
final class Rows {
  static final int MOST_COLUMNS = 20_000;

  private static final int HEAD = 1 << 19;
  private static final Set<String> TOTALS =
      Set.of("total", "totals", "grand total", "sum", "summe", "gesamt", "razem", "ogółem", "suma");

  private final String name;
  private final Decoding decoding;
  private final Layout layout;
  private final Records records;
  private final Consumer<Records> passed;
  private final List<String> header;
  private final String rawHeader;
  private final int named;
  private int count;
  private int totals;
  private long lastTotal;
  private long lastLine;

  /** Reads up to the header. {@code passed} sees every record that is neither header nor data. */
  Rows(
      InputStream bytes,
      String name,
      Settings settings,
      CodingErrorAction onBadBytes,
      Consumer<Records> passed)
      throws IOException {
    this.name = name;
    this.passed = passed;
    decoding = Decoding.open(bytes, name, settings.encoding(), onBadBytes);
    PushbackReader text = new PushbackReader(decoding.text(), HEAD);
    layout = Layout.detect(peek(text), name, settings);
    records = new Records(text, name, layout.delimiter());
    while (true) {
      if (!records.next()) {
        throw new BadInputException(name + " is empty: it needs a header and rows of data.");
      }
      if (records.line() >= layout.headerLine() && !records.isBlankFrom(0)) {
        break;
      }
      passed.accept(records);
    }
    if (records.size() > MOST_COLUMNS) {
      throw new BadInputException(
          "%s has %s columns, and the limit is %s. Export only the columns you need."
              .formatted(name, records.size(), MOST_COLUMNS));
    }
    header = records.cells().stream().map(Spelling::composed).toList();
    rawHeader = records.raw();
    if (rawHeader.indexOf(Decoding.UNDECODABLE) >= 0) {
      throw new BadInputException(
          "The header of %s is not %s text. %s"
              .formatted(name, decoding.charset(), Decoding.ADVICE));
    }
    named = IntStream.range(0, header.size()).filter(k -> !header.get(k).isEmpty()).max().orElse(0);
  }

  private static String peek(PushbackReader text) throws IOException {
    char[] head = new char[HEAD];
    int length = 0;
    int read = 0;
    while (read >= 0 && length < HEAD) {
      length += read;
      read = text.read(head, length, HEAD - length);
    }
    text.unread(head, 0, length);
    String lines = new String(head, 0, length);
    int lastBreak = Math.max(lines.lastIndexOf('\n'), lines.lastIndexOf('\r'));
    return length == HEAD && lastBreak > 0 ? lines.substring(0, lastBreak) : lines;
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
    return count;
  }

  /** Moves to the next row, and says whether there is one. */
  boolean next() throws IOException {
    while (records.next()) {
      if (records.isBlankFrom(0) || (count == 0 && isRule())) {
        passed.accept(records);
        continue;
      }
      if (records.size() <= named || !records.isBlankFrom(header.size())) {
        throw ragged();
      }
      lastLine = records.line();
      if (startsWithTotal()) {
        totals++;
        lastTotal = lastLine;
      }
      count++;
      return true;
    }
    if (count == 0) {
      throw new BadInputException(name + " has a header but no rows of data.");
    }
    if (totals == 1 && lastTotal == lastLine) {
      throw new BadInputException(
          "Line %s of %s is a row of totals, not a unit. Delete it.".formatted(lastLine, name));
    }
    return false;
  }

  // Dashes under the header rule it off, or say that the columns have no units.
  private boolean isRule() {
    return records.cells().stream().allMatch(cell -> cell.matches("[-=]*"));
  }

  private boolean startsWithTotal() {
    int length = records.end(0) - records.start(0);
    return length >= 3
        && length <= 11
        && "tsgro".indexOf(Character.toLowerCase(records.chars()[records.start(0)])) >= 0
        && TOTALS.contains(records.cell(0).toLowerCase(Locale.ROOT));
  }

  private BadInputException ragged() {
    return new BadInputException(
        "Line %s of %s has %s, but the header on line %s has %s: %s. %s"
            .formatted(
                records.line(),
                name,
                records.size() == 1 ? "1 cell" : records.size() + " cells",
                layout.headerLine(),
                header.size(),
                Words.quote(records.raw().strip()),
                records.size() < header.size()
                    ? "Complete the row, or delete the line if it is a note."
                    : "Put quotes around cells that hold the separator, or set `delimiter`."));
  }
}
