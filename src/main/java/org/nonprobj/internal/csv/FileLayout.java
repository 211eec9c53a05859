package org.nonprobj.internal.csv;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.BadInputException;

/**
 * How a file is laid out, judged from its first lines.
 *
 * @param headerLine the line, from 1, of the columns' names
 * @param decimal the decimal mark that the user or those lines settle, if either does
 * @param above the lines with text that were passed over to reach the header
 */
record FileLayout(
    char delimiter,
    long headerLine,
    @Nullable Character decimal,
    Heading heading,
    List<FileLine> above) {
  private static final int LINES = 200;
  private static final int MOST_TITLES = 50;
  private static final Pattern EXCEL_HINT = Pattern.compile("\"?sep=([^\\r\\n\"])\"?[\\r\\n]");

  /** Returns the settled decimal mark, or else the one that usually goes with the delimiter. */
  char likelyDecimal() {
    return decimal != null ? decimal : delimiter == ';' ? ',' : '.';
  }

  static FileLayout detect(String head, String name, ReadOptions settings) {
    Window window = Window.of(head);
    Matcher hint = EXCEL_HINT.matcher(head);
    boolean hinted = hint.lookingAt();
    int skip = settings.skip() != null ? settings.skip() : hinted ? 1 : 0;
    // A tie goes to the sign that is rarer within cells.
    String candidates =
        settings.delimiter() != null
            ? settings.delimiter().toString()
            : hinted ? hint.group(1) : "\t;,|";
    char delimiter = candidates.length() == 1 ? candidates.charAt(0) : ',';
    long best = 0;
    for (int k = 0; k < candidates.length(); k++) {
      char candidate = candidates.charAt(k);
      List<FileLine> lines = lines(window, name, candidate, skip);
      int width = usualWidth(lines);
      long regular = lines.stream().filter(line -> line.cells().size() == width).count();
      if (width > 1 && regular > best) {
        best = regular;
        delimiter = candidate;
      }
    }
    return of(lines(window, name, delimiter, skip), delimiter, skip, name, settings);
  }

  private static FileLayout of(
      List<FileLine> lines, char delimiter, int skip, String name, ReadOptions settings) {
    boolean detected = !lines.isEmpty() && settings.skip() == null;
    long header = skip + 1L;
    Heading heading = null;
    int searched = Math.min(detected ? MOST_TITLES : 1, lines.size());
    // An export's header may have gaps, so it is sought first, down to the first row of figures.
    for (int k = 0; heading == null && k < searched; k++) {
      FileLine line = lines.get(k);
      heading = Heading.ofExport(lines.subList(k, lines.size()));
      header = heading == null ? header : line.number();
      if (line.numbers() > 0 && line.filled() > 2) {
        break;
      }
    }
    if (detected && (heading == null || isHeaderAbove(lines, header))) {
      header = header(lines, name);
      heading = null;
    }
    long first = header;
    List<FileLine> above = lines.stream().filter(line -> line.number() < first).toList();
    if (heading == null) {
      heading = Heading.above(lines.stream().skip(above.size() + 1L).toList(), name);
    }
    Character decimal = settings.decimal();
    decimal = decimal != null ? decimal : evidence(lines, Math.max(header, heading.lastLine()));
    return new FileLayout(delimiter, header, decimal, heading, above);
  }

  // Below a line that fills most columns, what looks like an export's header is data.
  private static boolean isHeaderAbove(List<FileLine> lines, long number) {
    int width = usualWidth(lines);
    return lines.stream().anyMatch(line -> line.number() < number && 2 * line.filled() > width);
  }

  private static List<FileLine> lines(Window head, String name, char delimiter, int skip) {
    List<FileLine> lines = new ArrayList<>();
    Records records = new Records(head, 0, 1, name, delimiter);
    try {
      while (lines.size() < LINES && records.next()) {
        if (records.line() > skip && !records.isBlankFrom(0)) {
          lines.add(new FileLine(records.line(), records.cells()));
        }
      }
      return lines;
    } catch (BadInputException brokenQuote) {
      // A wrong delimiter or the cut breaks quotes; a real fault is reported when the file is read.
      return lines;
    }
  }

  private static int usualWidth(List<FileLine> lines) {
    Map<Integer, Long> counts =
        lines.stream()
            .collect(Collectors.groupingBy(line -> line.cells().size(), Collectors.counting()));
    return counts.entrySet().stream()
        .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry::getKey))
        .map(Map.Entry::getKey)
        .orElse(0);
  }

  // The header is the first line that names every column, or else the first that names most.
  private static long header(List<FileLine> lines, String name) {
    int width = usualWidth(lines);
    Stream<FileLine> regular = lines.stream().filter(line -> line.cells().size() == width);
    long fullest = regular.mapToLong(FileLine::filled).max().orElse(0);
    FileLine header = null;
    for (FileLine line : lines.subList(0, Math.min(MOST_TITLES, lines.size()))) {
      // R leaves the column of row names without a name.
      long named = line.filled() + (line.cells().get(0).isEmpty() ? 1 : 0);
      if (2 * named <= fullest) {
        continue;
      }
      if (named >= fullest && line.numbers() == 0) {
        return line.number();
      }
      header = header == null ? line : header;
      if (line.numbers() > 0) {
        break;
      }
    }
    if (header != null && header.numbers() == header.filled()) {
      throw badInput(
          "Line %s of %s holds numbers where the columns' names should be. Add a header, or give"
              + " the number of lines above it with `skip`.",
          header.number(), name);
    }
    return (header == null ? lines.get(0) : header).number();
  }

  private static @Nullable Character evidence(List<FileLine> lines, long header) {
    boolean point = false;
    boolean comma = false;
    for (FileLine line : lines) {
      for (String cell : line.number() > header ? line.cells() : List.<String>of()) {
        if (cell.contains(".") || cell.contains(",")) {
          boolean underPoint = !Double.isNaN(Numbers.read(cell, '.', true));
          boolean underComma = !Double.isNaN(Numbers.read(cell, ',', true));
          point |= underPoint && !underComma;
          comma |= underComma && !underPoint;
        }
      }
    }
    return point == comma ? null : point ? Character.valueOf('.') : Character.valueOf(',');
  }
}
