package org.nonprobj.cli;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.nonprobj.Table;
import org.nonprobj.internal.access.Internals;
import org.nonprobj.internal.csv.CsvReader;
import org.nonprobj.internal.csv.ReadOptions;
import org.nonprobj.internal.csv.RowCopy;
import org.nonprobj.internal.files.Dialect;
import org.nonprobj.internal.files.InputFile;
import org.nonprobj.internal.options.Notice;
import org.nonprobj.internal.options.Option;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.table.Frame;

/** Reads the files that flags name. */
final class Inputs {
  static final String STANDARD_INPUT = "-";

  private static final List<Flag> DIALECT =
      List.of(
          Flag.of("delimiter", "CHAR", "The separator, such as ';' or tab. Detected by default."),
          Flag.of("decimal", "CHAR", "The decimal mark, '.' or ','. Detected by default."),
          Flag.of("encoding", "NAME", "The code page, such as windows-1250. UTF-8 by default."),
          Flag.of("skip", "LINES", "The lines above the header. Detected by default."),
          Flag.of(
                  "missing",
                  "TEXTS",
                  "Spellings, codes or labels that mean missing, in place of the usual: list NA"
                      + " too.")
              .repeatable(),
          Flag.of("sheet", "NAME", "A workbook's sheet, by name or by number from 1."));

  private final Invocation call;
  private final Terminal terminal;
  private final Map<String, byte[]> held = new HashMap<>();
  private final Map<String, Map<Integer, InputFile>> opened = new LinkedHashMap<>();
  private final Map<String, String> headerSpelling = new HashMap<>();
  private final Set<String> columnsSeen = new LinkedHashSet<>();
  private final List<Notice> warnings = new ArrayList<>();

  Inputs(Invocation call, Terminal terminal, List<String> fileFlags) {
    this.call = call;
    this.terminal = terminal;
    if (fileFlags.stream()
            .flatMap(flag -> call.all(flag).stream())
            .filter(STANDARD_INPUT::equals)
            .count()
        > 1) {
      throw badInput("Only one file can come from standard input. Name the other.");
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
    return table(flag, 0, names);
  }

  /** Reads the table of a repeatable flag's value, counted from 0. */
  Table table(String flag, int index, Set<String> names) {
    Set<String> lower = new HashSet<>();
    names.forEach(name -> lower.add(name.toLowerCase(Locale.ROOT)));
    Frame frame =
        file(flag, index)
            .read(
                dialect(
                    flag,
                    name -> names.contains(".") || lower.contains(name.toLowerCase(Locale.ROOT))));
    columnsSeen.addAll(frame.names());
    for (String name : names) {
      List<String> alike = frame.names().stream().filter(name::equalsIgnoreCase).toList();
      if (alike.size() == 1 && !names.contains(alike.get(0))) {
        frame = frame.rename(alike.get(0), name);
        headerSpelling.put(name, alike.get(0));
        warnings.add(
            Notice.of(
                "column_case",
                "Column '%s' of %s is taken as '%s'.",
                alike.get(0),
                name(path(flag, index)),
                name));
      }
    }
    return Internals.table(frame);
  }

  Map<String, Double> namedNumbers(String flag) {
    return file(flag, 0).namedNumbers(new Dialect(settings(flag), sheet(flag)));
  }

  /** Keeps the bytes of a pipe, which cannot be opened again. Call it before reading, to copy. */
  void hold(String flag) {
    Path path = path(flag, 0);
    if (!isFile(path)) {
      try (InputStream bytes = open(flag, path)) {
        held.put(flag, bytes.readAllBytes());
      } catch (IOException e) {
        throw CsvReader.unreadable(name(path), e);
      }
    }
  }

  /** Returns a way to write every row and cell of a flag's file as CSV, with columns added. */
  RowCopy copy(String flag) {
    return file(flag, 0).copy(dialect(flag, name -> true));
  }

  /** Returns a column's name as its file spells it. */
  String inHeader(String column) {
    return headerSpelling.getOrDefault(column, column);
  }

  /** Checks what can be known only once every table is read, and returns the warnings. */
  List<Notice> finish() {
    // A back end may read the sample itself, and the flags for all files may be meant for it.
    boolean all = !call.has("data") || opened.containsKey("data");
    for (Flag general : DIALECT) {
      String name = general.name();
      if (all) {
        refuseIfIdle(
            name, name, opened.values().stream().flatMap(f -> f.values().stream()).toList());
      }
      opened.forEach(
          (flag, files) -> refuseIfIdle(flag + "-" + name, name, List.copyOf(files.values())));
    }
    for (String name : call.columns("categorical")) {
      if (all && !columnsSeen.contains(name)) {
        throw badInput(
            "--categorical names '%s', which no file has.%s",
            name, Words.suggest(name, columnsSeen));
      }
    }
    return warnings;
  }

  private void refuseIfIdle(String flag, String general, List<InputFile> files) {
    if (call.has(flag)) {
      InputFile.refuseIfIdle(flag, general, files);
    }
  }

  private InputFile file(String flag, int index) {
    Path path = path(flag, index);
    byte[] kept = index == 0 ? held.get(flag) : null;
    Supplier<InputStream> bytes =
        () -> kept != null ? new ByteArrayInputStream(kept) : open(flag, path);
    return opened
        .computeIfAbsent(flag, f -> new LinkedHashMap<>())
        .computeIfAbsent(
            index,
            k ->
                isFile(path)
                    ? InputFile.of(path, bytes)
                    : new InputFile(name(path), bytes, null, kept == null));
  }

  private Path path(String flag, int index) {
    return call.paths(flag).get(index);
  }

  private static boolean isFile(Path path) {
    return !path.toString().equals(STANDARD_INPUT) && Files.isRegularFile(path);
  }

  private InputStream open(String flag, Path path) {
    return path.toString().equals(STANDARD_INPUT)
        ? terminal.in()
        : terminal.watch(CsvReader.open(path), "Reading --" + flag, path.toFile().length());
  }

  private static String name(Path path) {
    return Words.quote(
        path.toString().equals(STANDARD_INPUT)
            ? "standard input"
            : String.valueOf(path.getFileName()));
  }

  private Dialect dialect(String file, Predicate<String> wanted) {
    Set<String> categorical = Set.copyOf(call.columns("categorical"));
    return new Dialect(
        settings(file).withCategorical(categorical::contains).withWanted(wanted), sheet(file));
  }

  private @Nullable String sheet(String file) {
    return call.text(file + "-sheet").or(() -> call.text("sheet")).orElse(null);
  }

  private ReadOptions settings(String file) {
    ReadOptions settings = ReadOptions.DEFAULTS;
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
              case "missing" -> settings.withMissing(call.list(flag));
              default -> settings;
            };
      }
    }
    return settings;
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
