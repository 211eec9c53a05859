package org.nonprobj.cli;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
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
    for (Grid grid : findings.grids()) {
      if (details || !grid.detail()) {
        text.append('\n').append(grid.title()).append('\n');
        lines(grid).forEach(line -> text.append(line.stripTrailing()).append('\n'));
      }
    }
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

  private static void csv(Findings findings, OutputStream out) throws IOException {
    CsvWriter writer = new CsvWriter(out);
    List<String> columns = findings.domains().orElse(findings.estimates()).columns();
    List<String> provenance =
        List.of(
            Nonprob.version(),
            Long.toString(findings.seed()),
            findings.call().commandLine(findings.seed()));
    writer.row(Stream.concat(columns.stream(), Stream.of("version", "seed", "command")).toList());
    for (Grid grid :
        Stream.concat(Stream.of(findings.estimates()), findings.domains().stream()).toList()) {
      for (List<Object> row : grid.rows()) {
        for (String column : columns) {
          int position = grid.columns().indexOf(column);
          Object cell = position < 0 ? "" : row.get(position);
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
    findings.grids().stream()
        .filter(grid -> !grid.key().isEmpty())
        .forEach(grid -> document.put(grid.key(), objects(grid)));
    document.putAll(findings.values());
    Stream<List<Object>> warnings =
        findings.warnings().stream().map(w -> Grid.row(w.code(), w.message()));
    document.put("warnings", objects(Grid.of("", "", "code message", warnings)));
    try (JsonGenerator json = new JsonFactory().createGenerator(out)) {
      json.disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET).useDefaultPrettyPrinter();
      value(document, json);
      json.writeRaw('\n');
    }
  }

  private static List<Map<String, Object>> objects(Grid grid) {
    List<Map<String, Object>> objects = new ArrayList<>();
    for (List<Object> row : grid.rows()) {
      Map<String, Object> object = new LinkedHashMap<>();
      grid.columns().forEach(column -> object.put(column, row.get(object.size())));
      objects.add(object);
    }
    return objects;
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
    } else if (value instanceof Double number && !Double.isFinite(number)) {
      json.writeNull();
    } else {
      json.writeObject(value);
    }
  }
}
