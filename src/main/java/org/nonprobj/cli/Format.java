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
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.Nonprob;
import org.nonprobj.internal.csv.CsvWriter;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.report.Grid;
import org.nonprobj.internal.report.GridText;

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

  void write(Output output, OutputStream out) throws IOException {
    switch (this) {
      case TABLE -> out.write(table(output).getBytes(StandardCharsets.UTF_8));
      case JSON -> json(output, out);
      case CSV -> csv(output, out);
    }
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }

  private static String table(Output output) {
    StringBuilder text = new StringBuilder();
    int labels = output.overview().keySet().stream().mapToInt(String::length).max().orElse(0);
    String line = "%-" + (labels + 2) + "s%s\n";
    output
        .overview()
        .forEach((label, words) -> text.append(line.formatted(label, Words.printable(words))));
    String tables = GridText.of(output.shown());
    return text + (tables.isEmpty() ? "" : "\n" + tables);
  }

  // Several tables share one set of columns, and a column "table" then tells their rows apart.
  private static void csv(Output output, OutputStream out) throws IOException {
    List<Grid> grids = output.records().stream().filter(grid -> !grid.isEmpty()).toList();
    Grid widest =
        grids.stream()
            .filter(grid -> grid.key().equals("domains"))
            .findFirst()
            .orElse(output.records().get(0));
    Set<String> columns = new LinkedHashSet<>();
    Stream.concat(Stream.of(widest), grids.stream())
        .forEach(grid -> grid.columns().forEach(column -> columns.add(column.name())));
    if (grids.stream().anyMatch(grid -> !grid.key().matches("estimates|domains"))) {
      columns.add("table");
    }
    long seed = output.seed();
    List<String> provenance =
        List.of(Nonprob.version(), Long.toString(seed), output.call().commandLine(seed));
    CsvWriter writer = new CsvWriter(out);
    writer.row(Stream.concat(columns.stream(), Stream.of("version", "seed", "command")).toList());
    for (Grid grid : grids) {
      for (Map<String, @Nullable Object> row : grid.objects()) {
        row.put("table", grid.key());
        for (String column : columns) {
          if (row.get(column) instanceof Number number) {
            writer.number(number.doubleValue());
          } else {
            writer.text(Objects.toString(row.get(column), ""));
          }
        }
        writer.row(provenance);
      }
    }
    writer.flush();
  }

  private static void json(Output output, OutputStream out) throws IOException {
    Map<String, Object> document = new LinkedHashMap<>();
    document.put("format_version", JSON_VERSION);
    document.put("version", Nonprob.version());
    document.put("arguments", output.call().arguments(output.seed()));
    document.put("seed", output.seed());
    output.records().forEach(grid -> document.put(grid.key(), grid));
    document.putAll(output.values());
    document
        .values()
        .removeIf(
            value ->
                value instanceof Grid grid && grid.isEmpty() && !grid.key().equals("estimates"));
    document.put(
        "warnings",
        output.warnings().stream()
            .map(w -> new TreeMap<>(Map.of("code", w.code(), "message", w.message())))
            .toList());
    try (JsonGenerator json = new JsonFactory().createGenerator(out)) {
      json.disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET).useDefaultPrettyPrinter();
      value(document, json);
      json.writeRaw('\n');
    }
  }

  private static void value(@Nullable Object value, JsonGenerator json) throws IOException {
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
    } else if (value instanceof Grid grid) {
      value(grid.objects(), json);
    } else if (value instanceof Double number && number.isInfinite()) {
      json.writeString(number > 0 ? "Inf" : "-Inf");
    } else if (value == null || (value instanceof Double number && number.isNaN())) {
      json.writeNull();
    } else {
      json.writeObject(value);
    }
  }
}
