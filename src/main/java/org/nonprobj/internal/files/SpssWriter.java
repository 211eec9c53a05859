package org.nonprobj.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nonprobj.internal.options.Notice;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Levels;

/** Writes the columns of another format as an SPSS file in UTF-8. */
final class SpssWriter implements Copy {
  static final int SCALE = 3;

  private static final int NOMINAL = 1;
  private static final int LONGEST_TEXT = 32_767;
  private static final int LONGEST_TITLE = 255;
  private static final int LONGEST_LABEL = 120;
  private static final int DAY = SpssOutput.format(39, 10, 0);
  private static final int MOMENT = SpssOutput.format(22, 20, 0);

  private final List<StoredColumn> columns;
  private final Consumer<Notice> doubts;
  private final Set<String> shortened = new LinkedHashSet<>();

  /**
   * A column as SPSS holds it.
   *
   * @param width the bytes of a string, or 0 for a number
   * @param numbers none for a string
   */
  private record Variable(StoredColumn column, int width, int format, double[] numbers) {
    static Variable of(StoredColumn column) {
      if (column.cells() instanceof Column.Numeric numbers) {
        return new Variable(column, 0, numberFormat(numbers.values()), numbers.values());
      }
      Column.Categorical text = column.cells().asCategorical();
      // Strings are read in sorted order, which would turn the share of ja into that of nein.
      if (column.cells() instanceof Column.Logical
          || (text.isPair()
              && column.variable().labels().isEmpty()
              && !text.levels().equals(Levels.sorted(text.levels())))) {
        StoredVariable own = column.variable();
        Map<Object, String> labels = Map.of(0.0, text.levels().get(0), 1.0, text.levels().get(1));
        return of(
            new StoredColumn(
                new StoredVariable(own.name(), own.title(), labels),
                new Column.Numeric(text.byCode(0, 1))));
      }
      double[] seconds = column.seconds(SpssField.EPOCH, SpssField.EPOCH.plusDays(1));
      return seconds != null
          ? new Variable(column, 0, column.withTime() ? MOMENT : DAY, seconds)
          : new Variable(column, widthOf(column), 0, new double[0]);
    }

    /** Returns the widths of the variables that it is stored as. */
    int[] segments() {
      int count = SpssField.segments(width);
      return IntStream.range(0, count)
          .map(k -> k + 1 < count ? SpssField.SEGMENT : width - SpssField.SEGMENT_SHARE * k)
          .toArray();
    }

    int slots() {
      return IntStream.of(segments()).map(bytes -> Math.max(1, (bytes + 7) / 8)).sum();
    }

    List<Map.Entry<Object, String>> labels() {
      Comparator<Object> order =
          width > 0
              ? Comparator.comparing(Cases::spelled)
              : Comparator.comparing(Double.class::cast);
      return column.variable().labels().entrySet().stream()
          .filter(label -> label.getKey() instanceof Double == (width == 0))
          .sorted(Map.Entry.comparingByKey(order))
          .toList();
    }
  }

  /** Refuses text that SPSS cannot hold. */
  SpssWriter(Source source, List<StoredColumn> columns, Consumer<Notice> doubts) {
    this.columns = columns;
    this.doubts = doubts;
    for (StoredColumn column : columns) {
      if (widthOf(column) > LONGEST_TEXT) {
        throw source.refusal(
            "has text of %s bytes in column '%s', and SPSS's limit is %s. Write the copy as CSV.",
            widthOf(column), column.variable().name(), LONGEST_TEXT);
      }
    }
  }

  private static int widthOf(StoredColumn column) {
    Stream<String> codes = column.variable().labels().keySet().stream().map(Cases::spelled);
    return Stream.concat(column.texts().stream(), codes)
        .mapToInt(text -> text.getBytes(UTF_8).length)
        .reduce(1, Math::max);
  }

  /** Returns a format that is wide enough for the numbers. */
  static int numberFormat(double[] values) {
    boolean whole = Arrays.stream(values).noneMatch(v -> Math.abs(v - Math.rint(v)) > 0);
    double largest =
        Arrays.stream(values).filter(Double::isFinite).map(Math::abs).reduce(1, Math::max);
    int width = (int) Math.log10(largest) + (whole ? 2 : 7);
    return SpssOutput.format(5, Math.max(8, Math.min(40, width)), whole ? 0 : 4);
  }

  @Override
  public void write(List<Added> added, OutputStream bytes) throws IOException {
    List<Variable> all =
        Stream.concat(columns.stream(), added.stream().map(Added::column))
            .map(Variable::of)
            .toList();
    int rows = added.get(0).values().length;
    SpssOutput out = new SpssOutput(bytes, ByteOrder.LITTLE_ENDIAN);
    out.bytes(SpssOutput.padded("$FL2@(#) SPSS DATA FILE nonprobj".getBytes(UTF_8), 64));
    out.ints(2, all.stream().mapToInt(Variable::slots).sum(), SpssOutput.BYTE_CODES, 0, rows);
    out.bytes(out.packDoubles(SpssOutput.BIAS));
    DateTimeFormatter stamp = DateTimeFormatter.ofPattern("dd MMM yyHH:mm:ss", Locale.US);
    out.bytes(
        SpssOutput.padded(stamp.format(LocalDateTime.now(ZoneOffset.UTC)).getBytes(UTF_8), 84));
    dictionary(all, names(all), out);
    rows(all, rows, out);
    List<String> mixed =
        columns.stream().filter(StoredColumn::isMixed).map(c -> c.variable().name()).toList();
    if (!mixed.isEmpty()) {
      String text =
          "The copy has %s as text, since not all of their cells are numbers. Correct the others,"
              + " or declare them with `missing`.";
      doubts.accept(Notice.of("copy_differs", text, mixed));
    }
    if (!shortened.isEmpty()) {
      String cut =
          "SPSS holds %s bytes of a variable label and %s of a value label, so the copy shortens"
              + " those of %s.";
      doubts.accept(Notice.of("copy_differs", cut, LONGEST_TITLE, LONGEST_LABEL, shortened));
    }
  }

  private List<String> names(List<Variable> all) {
    List<String> given = all.stream().map(v -> v.column.variable().name()).toList();
    List<String> legal = SpssNames.legal(given);
    List<Integer> changed =
        IntStream.range(0, all.size())
            .filter(k -> !legal.get(k).equals(given.get(k)))
            .boxed()
            .toList();
    if (!changed.isEmpty()) {
      doubts.accept(
          Notice.of(
              "renamed_column",
              "SPSS does not allow the names %s, or not twice. The copy calls them %s, and has the"
                  + " old names in their labels.",
              changed.stream().map(given::get).toList(),
              changed.stream().map(legal::get).toList()));
    }
    return legal;
  }

  private void dictionary(List<Variable> all, List<String> names, SpssOutput out)
      throws IOException {
    SpssNames shortNames = new SpssNames();
    List<String> firsts = new ArrayList<>();
    names.forEach(name -> firsts.add(shortNames.shortFor(name)));
    StringJoiner longNames = new StringJoiner("\t");
    StringBuilder longStrings = new StringBuilder();
    ByteArrayOutputStream display = new ByteArrayOutputStream();
    for (int k = 0; k < all.size(); k++) {
      Variable variable = all.get(k);
      StoredVariable own = variable.column.variable();
      String old = own.name().equals(names.get(k)) ? "" : own.name();
      String title = old + (old.isEmpty() || own.title().isEmpty() ? "" : ": ") + own.title();
      int[] segments = variable.segments();
      for (int s = 0; s < segments.length; s++) {
        out.variable(
            segments[s],
            variable.width == 0 ? variable.format : SpssOutput.format(1, segments[s], 0),
            (s == 0 ? firsts.get(k) : shortNames.shortFor("")).getBytes(UTF_8),
            fitted(s == 0 ? title : "", LONGEST_TITLE, own));
        int level = variable.width > 0 || !own.labels().isEmpty() ? NOMINAL : SCALE;
        display.writeBytes(out.pack(level, 10, variable.width > 0 ? 0 : 1));
      }
      longNames.add(firsts.get(k) + "=" + names.get(k));
      if (segments.length > 1) {
        longStrings.append(firsts.get(k)).append('=').append(variable.width).append("\0\t");
      }
    }
    byte[] longLabels = labels(all, names, out);
    // A version, no machine, IEEE numbers, byte codes, little-endian order and UTF-8.
    out.extension(3, 4, out.pack(1, 0, 0, -1, 1, 1, 2, 65_001));
    out.extension(
        4,
        8,
        out.packDoubles(SpssOutput.MISSING, Double.MAX_VALUE, Math.nextUp(SpssOutput.MISSING)));
    out.extension(SpssDictionary.DISPLAY, 4, display.toByteArray());
    out.extension(SpssDictionary.LONG_NAMES, 1, longNames.toString().getBytes(UTF_8));
    out.extension(14, 1, longStrings.toString().getBytes(UTF_8));
    out.extension(20, 1, "UTF-8".getBytes(UTF_8));
    out.extension(21, 1, longLabels);
    out.ints(SpssDictionary.END, 0);
  }

  // Returns the labels of strings of over eight bytes, which go into a later record.
  private byte[] labels(List<Variable> all, List<String> names, SpssOutput out) throws IOException {
    ByteArrayOutputStream later = new ByteArrayOutputStream();
    Consumer<byte[]> counted =
        text -> {
          later.writeBytes(out.pack(text.length));
          later.writeBytes(text);
        };
    for (int k = 0, slot = 1; k < all.size(); slot += all.get(k++).slots()) {
      Variable variable = all.get(k);
      List<Map.Entry<Object, String>> labels = variable.labels();
      if (labels.isEmpty()) {
        continue;
      }
      boolean narrow = variable.width <= 8;
      if (narrow) {
        out.ints(SpssDictionary.LABELS, labels.size());
      } else {
        counted.accept(names.get(k).getBytes(UTF_8));
        later.writeBytes(out.pack(variable.width, labels.size()));
      }
      for (Map.Entry<Object, String> label : labels) {
        byte[] code =
            label.getKey() instanceof Double number
                ? out.packDoubles(number)
                : SpssOutput.padded(
                    label.getKey().toString().getBytes(UTF_8), Math.max(8, variable.width));
        byte[] text = fitted(label.getValue(), LONGEST_LABEL, variable.column.variable());
        if (narrow) {
          out.bytes(code);
          out.bytes(new byte[] {(byte) text.length});
          out.bytes(SpssOutput.padded(text, text.length + (-(text.length + 1) & 7)));
        } else {
          counted.accept(code);
          counted.accept(text);
        }
      }
      if (narrow) {
        out.ints(SpssDictionary.LABELS + 1, 1, slot);
      }
    }
    return later.toByteArray();
  }

  private byte[] fitted(String label, int longest, StoredVariable variable) {
    String cut = SpssNames.cut(label, longest);
    if (!cut.equals(label)) {
      shortened.add(variable.name());
    }
    return cut.getBytes(UTF_8);
  }

  private static void rows(List<Variable> all, int rows, SpssOutput out) throws IOException {
    int[] lengths = all.stream().mapToInt(variable -> 8 * variable.slots()).toArray();
    ByteBuffer cell = ByteBuffer.allocate(IntStream.of(lengths).reduce(0, Math::max));
    for (int i = 0; i < rows; i++) {
      for (int k = 0; k < lengths.length; k++) {
        Variable variable = all.get(k);
        if (variable.width == 0) {
          out.number(variable.numbers[i]);
          continue;
        }
        byte[] text = variable.column.cells().asCategorical().level(i).getBytes(UTF_8);
        Arrays.fill(cell.array(), 0, lengths[k], (byte) ' ');
        for (int at = 0; at < text.length; at += SpssField.SEGMENT) {
          int length = Math.min(SpssField.SEGMENT, text.length - at);
          cell.put(at + at / SpssField.SEGMENT, text, at, length);
        }
        for (int at = 0; at < lengths[k]; at += 8) {
          out.text(cell, at);
        }
      }
    }
    out.finish();
  }
}
