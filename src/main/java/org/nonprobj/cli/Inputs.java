package org.nonprobj.cli;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.nonprobj.BadInputException;
import org.nonprobj.Csv;
import org.nonprobj.Table;
import org.nonprobj.Warning;
import org.nonprobj.internal.csv.CsvReader;
import org.nonprobj.internal.csv.DonorCopy;
import org.nonprobj.internal.csv.NamedNumbers;
import org.nonprobj.internal.csv.Settings;
import org.nonprobj.internal.options.Option;
import org.nonprobj.internal.options.Words;

/** Reads the files that flags name. */
final class Inputs {
  static final String STANDARD_INPUT = "-";

  private static final List<Flag> DIALECT =
      List.of(
          Flag.of("delimiter", "CHAR", "The separator, such as ';' or tab. Detected by default."),
          Flag.of("decimal", "CHAR", "The decimal mark, '.' or ','. Detected by default."),
          Flag.of("encoding", "NAME", "The code page, such as windows-1250. UTF-8 by default."),
          Flag.of("skip", "LINES", "The lines above the header. Detected by default."),
          Flag.of("missing", "TEXTS", "The spellings of a missing value, in place of the usual.")
              .repeatable());

  private final Invocation call;
  private final Terminal terminal;
  private final Map<String, byte[]> held = new HashMap<>();
  private final Map<String, String> headerSpelling = new HashMap<>();
  private final Set<String> columnsSeen = new LinkedHashSet<>();
  private final List<Warning> warnings = new ArrayList<>();

  Inputs(Invocation call, Terminal terminal, List<String> fileFlags) {
    this.call = call;
    this.terminal = terminal;
    if (fileFlags.stream().filter(flag -> call.all(flag).contains(STANDARD_INPUT)).count() > 1) {
      throw new BadInputException("Only one file can come from standard input. Name the other.");
    }
    for (String file : fileFlags) {
      call.refuseUnless(
          call.has(file), "--" + file, DIALECT.stream().map(f -> file + "-" + f.name()).toList());
    }
  }

  static Flag.Section flags(List<String> fileFlags) {
    List<Flag> flags = new ArrayList<>(DIALECT);
    flags.add(
        Flag.of("categorical", "COLUMNS", "Columns whose cells are categories.").repeatable());
    fileFlags.forEach(file -> DIALECT.forEach(f -> flags.add(f.hiddenAs(file + "-" + f.name()))));
    String prefixed =
        fileFlags.size() > 1 ? " (for one file alone: --survey-encoding and so on)" : "";
    return new Flag.Section("Reading files" + prefixed + ":", flags);
  }

  /**
   * Reads a flag's table.
   *
   * @param names the columns that the command names; "." stands for all
   */
  Table table(String flag, Set<String> names) {
    Set<String> lower = new HashSet<>();
    names.forEach(name -> lower.add(name.toLowerCase(Locale.ROOT)));
    Settings settings = settings(flag);
    Csv.Options options =
        options(settings)
            .withColumns(
                name -> names.contains(".") || lower.contains(name.toLowerCase(Locale.ROOT)));
    Table table = read(flag, bytes -> Csv.read(bytes, name(flag), options));
    columnsSeen.addAll(table.columnNames());
    for (String name : names) {
      List<String> alike = table.columnNames().stream().filter(name::equalsIgnoreCase).toList();
      if (alike.size() == 1 && !names.contains(alike.get(0))) {
        table = table.rename(alike.get(0), name);
        headerSpelling.put(name, alike.get(0));
        warnings.add(
            new Warning(
                "column_case",
                "Column %s of %s is taken as %s."
                    .formatted(
                        Words.quote(alike.get(0)), Words.quote(name(flag)), Words.quote(name))));
      }
    }
    return table;
  }

  Map<String, Double> namedNumbers(String flag) {
    return read(flag, bytes -> NamedNumbers.read(bytes, Words.quote(name(flag)), settings(flag)));
  }

  /** Keeps the bytes of a pipe, which cannot be opened again, for {@link #copier}. */
  void hold(String flag) {
    Path path = call.path(flag).orElseThrow();
    if (path.toString().equals(STANDARD_INPUT) || !Files.isRegularFile(path)) {
      try (InputStream bytes = open(flag)) {
        held.put(flag, bytes.readAllBytes());
      } catch (IOException e) {
        throw CsvReader.unreadable(Words.quote(name(flag)), e);
      }
    }
  }

  DonorCopy copier(String flag) {
    return new DonorCopy(() -> open(flag), Words.quote(name(flag)), settings(flag));
  }

  /** Returns a column's name as its file spells it. */
  String inHeader(String column) {
    return headerSpelling.getOrDefault(column, column);
  }

  /** Checks what can be known only once every table is read, and returns the warnings. */
  List<Warning> finish() {
    for (String name : call.columns("categorical")) {
      if (!columnsSeen.contains(name)) {
        throw new BadInputException(
            "--categorical names %s, which no file has.%s"
                .formatted(Words.quote(name), Words.suggest(name, columnsSeen)));
      }
    }
    return warnings;
  }

  private <T> T read(String flag, Function<InputStream, T> reader) {
    try (InputStream bytes = open(flag)) {
      return reader.apply(bytes);
    } catch (IOException e) {
      throw CsvReader.unreadable(Words.quote(name(flag)), e);
    }
  }

  private InputStream open(String flag) {
    Path path = call.path(flag).orElseThrow();
    if (held.containsKey(flag)) {
      return new ByteArrayInputStream(held.get(flag));
    }
    return path.toString().equals(STANDARD_INPUT)
        ? terminal.in()
        : terminal.watch(CsvReader.open(path), "Reading --" + flag, path.toFile().length());
  }

  private String name(String flag) {
    Path path = call.path(flag).orElseThrow();
    return path.toString().equals(STANDARD_INPUT)
        ? "standard input"
        : String.valueOf(path.getFileName());
  }

  private Settings settings(String file) {
    Settings settings = Settings.DEFAULTS;
    for (Flag general : DIALECT) {
      String flag =
          call.has(file + "-" + general.name()) ? file + "-" + general.name() : general.name();
      if (call.has(flag)) {
        settings =
            switch (general.name()) {
              case "delimiter" -> settings.withDelimiter(character(flag));
              case "decimal" -> settings.withDecimal(character(flag));
              case "encoding" -> settings.withEncoding(charset(flag));
              case "skip" ->
                  settings.withSkip(
                      Option.whole(flag, 0, 0, Integer.MAX_VALUE - 1, "")
                          .parse(call.all(flag).get(0)));
              default -> settings.withMissing(call.list(flag));
            };
      }
    }
    return settings;
  }

  private Csv.Options options(Settings settings) {
    Csv.Options options = Csv.Options.defaults().withCategorical(call.columns("categorical"));
    options = settings.delimiter() == null ? options : options.withDelimiter(settings.delimiter());
    options = settings.decimal() == null ? options : options.withDecimal(settings.decimal());
    options = settings.encoding() == null ? options : options.withEncoding(settings.encoding());
    options = settings.skip() == null ? options : options.withSkip(settings.skip());
    return settings.missing() == null ? options : options.withMissing(settings.missing());
  }

  private char character(String flag) {
    String text = call.all(flag).get(0);
    if (text.equals("tab") || text.equals("\\t")) {
      return '\t';
    }
    if (text.length() != 1) {
      throw Invocation.refusal(flag, "one character", text);
    }
    return text.charAt(0);
  }

  private Charset charset(String flag) {
    String text = call.all(flag).get(0);
    try {
      return Charset.forName(text);
    } catch (IllegalArgumentException e) {
      throw Invocation.refusal(flag, "an encoding such as UTF-8, windows-1252 or Shift_JIS", text);
    }
  }
}
