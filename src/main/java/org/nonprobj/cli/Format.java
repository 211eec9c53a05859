package org.nonprobj.cli;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.nonprobj.Nonprob;
import org.nonprobj.internal.csv.CsvWriter;

/** The forms that results take on standard output. */
enum Format {
  TABLE,
  JSON,
  CSV;

  /** The layout of the JSON. It rises only when a field goes or changes its meaning. */
  private static final int JSON_VERSION = 1;

  static Flag.Section flags(Flag... files) {
    List<Flag> flags = new ArrayList<>();
    flags.add(Flag.choice("format", values(), "The form of the results"));
    flags.addAll(List.of(files));
    flags.add(Flag.of("seed", "NUMBER", "Fixes every random result. By default one is drawn."));
    flags.add(Flag.onOff("progress", "Show a progress bar. On by default at a terminal."));
    return new Flag.Section("Results:", flags);
  }

  void write(Findings findings, boolean details, OutputStream out) throws IOException {
    switch (this) {
      case TABLE -> out.write(table(findings, details).getBytes(StandardCharsets.UTF_8));
      case JSON -> json(findings, out);
      case CSV -> csv(findings, out);
    }
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }

  private static String table(Findings findings, boolean details) {
    StringBuilder text = new StringBuilder();
    int labels = findings.overview().keySet().stream().mapToInt(String::length).max().orElse(0);
    findings
        .overview()
        .forEach(
            (label, line) ->
                text.append(pad(label, labels + 2, true))
                    .append(Terminal.printable(line))
                    .append('\n'));
    Consumer<Grid> show =
        grid -> {
          if (!grid.rows().isEmpty() && (details || !grid.detail())) {
            text.append('\n').append(grid.title()).append('\n');
            lines(grid).forEach(line -> text.append(line.stripTrailing()).append('\n'));
          }
        };
    show.accept(findings.estimates());
    findings.domains().ifPresent(show);
    text.append(findings.exhibits().isEmpty() ? "" : "\n" + findings.exhibits());
    findings.others().forEach(show);
    return text.toString();
  }

  private static List<String> lines(Grid grid) {
    String[] lines = new String[grid.rows().size() + 1];
    Arrays.fill(lines, "");
    for (int column : grid.columnsForPeople()) {
      List<String> cells =
          Stream.concat(Stream.of(grid.heading(column)), grid.shown(column).stream())
              .map(Terminal::printable)
              .toList();
      int width = cells.stream().mapToInt(String::length).max().orElse(0);
      boolean left = grid.isText(column);
      Arrays.setAll(lines, i -> lines[i] + "  " + pad(cells.get(i), width, left));
    }
    return List.of(lines);
  }

  private static String pad(String text, int width, boolean left) {
    String spaces = " ".repeat(width - text.length());
    return left ? text + spaces : spaces + text;
  }

  // Several tables share one set of columns, and a column "table" then tells their rows apart.
  private static void csv(Findings findings, OutputStream out) throws IOException {
    List<Grid> asked = findings.asked().stream().filter(grid -> !grid.rows().isEmpty()).toList();
    Set<String> columns =
        new LinkedHashSet<>(findings.domains().orElse(findings.estimates()).columns());
    asked.forEach(grid -> columns.addAll(grid.columns()));
    columns.addAll(asked.isEmpty() ? List.of() : List.of("table"));
    List<String> provenance =
        List.of(
            Nonprob.version(),
            Long.toString(findings.seed()),
            findings.call().commandLine(findings.seed()));
    CsvWriter writer = new CsvWriter(out);
    writer.row(Stream.concat(columns.stream(), Stream.of("version", "seed", "command")).toList());
    List<Grid> grids = new ArrayList<>(List.of(findings.estimates()));
    findings.domains().ifPresent(grids::add);
    grids.addAll(asked);
    for (Grid grid : grids) {
      for (Map<String, Object> row : grid.objects()) {
        for (String column : columns) {
          Object cell = row.getOrDefault(column, column.equals("table") ? grid.key() : "");
          if (cell instanceof Number number) {
            writer.number(number.doubleValue());
          } else {
            writer.text(cell.toString());
          }
        }
        writer.row(provenance);
      }
    }
    writer.flush();
  }

  private static void json(Findings findings, OutputStream out) throws IOException {
    Map<String, Object> document = new LinkedHashMap<>();
    document.put("format_version", JSON_VERSION);
    document.put("version", Nonprob.version());
    document.put("arguments", findings.call().arguments(findings.seed()));
    document.put("seed", findings.seed());
    document.put("estimates", List.of());
    findings.grids().stream()
        .filter(grid -> !grid.key().isEmpty())
        .forEach(grid -> document.put(grid.key(), grid.objects()));
    document.putAll(findings.values());
    Stream<List<Object>> warnings =
        findings.warnings().stream().map(w -> Grid.row(w.code(), w.message().toString()));
    document.put("warnings", Grid.of("", "", "code message", warnings).objects());
    try (JsonGenerator json = new JsonFactory().createGenerator(out)) {
      json.disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET).useDefaultPrettyPrinter();
      value(document, json);
      json.writeRaw('\n');
    }
  }

  private static void value(Object value, JsonGenerator json) throws IOException {
    if (value instanceof Map<?, ?> map) {
      json.writeStartObject();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        json.writeFieldName(entry.getKey().toString());
        value(entry.getValue(), json);
      }
      json.writeEndObject();
    } else if (value instanceof List<?> list) {
      json.writeStartArray();
      for (Object item : list) {
        value(item, json);
      }
      json.writeEndArray();
    } else if (value instanceof double[] numbers) {
      value(Arrays.stream(numbers).boxed().toList(), json);
    } else if (value instanceof Grid.Shown number) {
      value(number.doubleValue(), json);
    } else if (value instanceof Double number && number.isInfinite()) {
      json.writeString(number > 0 ? "Inf" : "-Inf");
    } else if (value instanceof Grid.Blank || (value instanceof Double number && number.isNaN())) {
      json.writeNull();
    } else {
      json.writeObject(value);
    }
  }
}
