package org.nonprobj.cli;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.nonprobj.Table;
import org.nonprobj.Warning;
import org.nonprobj.internal.access.Internals;
import org.nonprobj.internal.csv.CsvReader;
import org.nonprobj.internal.csv.ReadOptions;
import org.nonprobj.internal.csv.RowCopy;
import org.nonprobj.internal.files.Dialect;
import org.nonprobj.internal.files.InputFile;
import org.nonprobj.internal.files.MissingFlag;
import org.nonprobj.internal.files.WeightedFile;
import org.nonprobj.internal.margins.MarginSheet;
import org.nonprobj.internal.options.Notice;
import org.nonprobj.internal.options.Option;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.questions.QuestionTable;
import org.nonprobj.internal.table.Frame;

/** Reads the files that flags name. */
final class Inputs {
  static final Path STANDARD_INPUT = Path.of("-");

  private static final List<Flag> DIALECT =
      List.of(
          Flag.of("delimiter", "CHAR", "The separator, such as ';' or tab. Detected by default."),
          Flag.of("decimal", "CHAR", "The decimal mark, '.' or ','. Detected by default."),
          Flag.of("encoding", "NAME", "The code page, such as windows-1250. UTF-8 by default."),
          Flag.of("skip", "LINES", "The lines above the header. Detected by default."),
          Flag.repeated(
              "missing",
              "TEXTS",
              "Codes or labels that mean missing in some columns, as 'q1,q2 = 8,9'. Without"
                  + " columns, they replace the usual spellings everywhere: list NA too."),
          Flag.of("sheet", "NAME", "A workbook's sheet, by name or by number from 1."));

  private final Invocation call;
  private final Terminal terminal;
  private final String copied;
  private final Map<String, List<InputFile>> opened = new LinkedHashMap<>();
  private final Map<String, String> headerSpelling = new HashMap<>();
  private final Map<String, Set<String>> columnsOf = new HashMap<>();
  private final Set<String> columnsSeen = new LinkedHashSet<>();
  private final List<Notice> warnings = new ArrayList<>();
  private final Map<Warning, Notice> copyWarnings = new LinkedHashMap<>();

  /** Takes the flags that name files. The first is that of the file which --output copies. */
  Inputs(Invocation call, Terminal terminal, List<String> fileFlags) {
    this.call = call;
    this.terminal = terminal;
    copied = call.has("output") ? fileFlags.get(0) : "";
    List<Path> paths = fileFlags.stream().flatMap(flag -> call.paths(flag).stream()).toList();
    if (Collections.frequency(paths, STANDARD_INPUT) > 1) {
      throw badInput("Only one file can come from standard input. Name the other.");
    }
    for (String file : fileFlags) {
      DIALECT.forEach(f -> call.refuseUnless(call.has(file), "--" + file, file + "-" + f.name()));
    }
  }

  static Flag.Section flags(List<String> fileFlags) {
    List<Flag> flags = new ArrayList<>(DIALECT);
    flags.add(Flag.repeated("categorical", "COLUMNS", "Columns whose cells are categories."));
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

  /** Reads the table of a repeatable flag's value. They are counted from 0, and read in order. */
  Table table(String flag, int index, Set<String> names) {
    Set<String> lower = new HashSet<>();
    names.forEach(name -> lower.add(name.toLowerCase(Locale.ROOT)));
    Predicate<String> wanted =
        name -> names.contains(".") || lower.contains(name.toLowerCase(Locale.ROOT));
    Frame frame =
        file(flag, index).readAmongOthers(dialect(flag, call.columns("categorical"), wanted));
    columnsSeen.addAll(frame.names());
    columnsOf.computeIfAbsent(flag, f -> new LinkedHashSet<>()).addAll(frame.names());
    for (String name : names) {
      List<String> alike = frame.names().stream().filter(name::equalsIgnoreCase).toList();
      if (alike.size() == 1 && !names.contains(alike.get(0))) {
        frame = frame.rename(alike.get(0), name);
        headerSpelling.put(name, alike.get(0));
        String taken = "Column '%s' of %s is taken as '%s'.";
        warnings.add(
            Notice.of("column_case", taken, alike.get(0), name(call.paths(flag).get(index)), name));
      }
    }
    return Internals.table(frame);
  }

  /** Reads the table of questions, whose cells are all text. */
  Table questions() {
    if (call.has("questions-missing")) {
      throw badInput("--questions-missing does not apply: every cell there is text. Leave it out.");
    }
    Dialect given = dialect("questions", List.of(), name -> true);
    Dialect text = new Dialect(QuestionTable.asText(given.settings()), given.sheet());
    return Internals.table(file("questions", 0).readAmongOthers(text));
  }

  /** Reads the cells of a file of margins. They are counted from 0, and read in order. */
  List<MarginSheet> margins(int index) {
    List<MarginSheet> sheets =
        file("margins", index).margins(dialect("margins", List.of(), name -> true));
    sheets.forEach(sheet -> columnsSeen.addAll(sheet.captions()));
    return sheets;
  }

  Optional<Map<String, Double>> namedNumbers(String flag) {
    return call.text(flag)
        .map(given -> file(flag, 0).namedNumbers(dialect(flag, List.of(), name -> true)));
  }

  /** Returns a way to write every row and cell of a flag's file as CSV, with columns added. */
  RowCopy copy(String flag) {
    return file(flag, 0).copy(everyColumn(flag), this::warnOfCopy);
  }

  /** Prepares the file of --output from a flag's table, with room for {@code added} columns. */
  WeightedFile weighted(String flag, Table table, int added) {
    String name = call.text("output").orElseThrow();
    return new WeightedFile(
        file(flag, 0), everyColumn(flag), Internals.frame(table), name, added, this::warnOfCopy);
  }

  private Dialect everyColumn(String flag) {
    return dialect(flag, call.columns("categorical"), name -> true);
  }

  private void warnOfCopy(Notice doubt) {
    copyWarnings.put(doubt.warning(), doubt);
  }

  /** Returns the warnings of a copy that was written, but for those that are raised already. */
  List<Notice> copyWarnings(List<Notice> raised) {
    raised.forEach(notice -> copyWarnings.remove(notice.warning()));
    return List.copyOf(copyWarnings.values());
  }

  /** Returns a column's name as its file spells it. */
  String inHeader(String column) {
    return headerSpelling.getOrDefault(column, column);
  }

  /** Checks what can be known only once every table is read, and returns the warnings. */
  List<Notice> finish() {
    // A back end may read the sample itself, and the flags for all files may be meant for it.
    boolean all = !call.has("data") || opened.containsKey("data");
    List<InputFile> every = opened.values().stream().flatMap(List::stream).toList();
    for (String part : DIALECT.stream().map(Flag::name).toList()) {
      if (all) {
        refuseIfIdle(part, part, every);
      }
      opened.forEach((flag, files) -> refuseIfIdle(flag + "-" + part, part, files));
    }
    if (all) {
      checkMissing("missing", columnsSeen, "any file");
    }
    for (String flag : opened.keySet()) {
      checkMissing(flag + "-missing", columnsOf.getOrDefault(flag, Set.of()), "--" + flag);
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

  private void checkMissing(String flag, Set<String> columns, String place) {
    MissingFlag.applied(MissingFlag.entries(call.all(flag)), ReadOptions.DEFAULTS)
        .checkColumns(columns, place);
  }

  private void refuseIfIdle(String flag, String general, List<InputFile> files) {
    if (call.has(flag)) {
      InputFile.refuseIfIdle(flag, general, files);
    }
  }

  private InputFile file(String flag, int index) {
    List<InputFile> files = opened.computeIfAbsent(flag, f -> new ArrayList<>());
    if (index == files.size()) {
      files.add(identify(flag, call.paths(flag).get(index)));
    }
    return files.get(index);
  }

  private InputFile identify(String flag, Path path) {
    if (!path.equals(STANDARD_INPUT) && Files.isRegularFile(path)) {
      return InputFile.of(path, () -> open(flag, path));
    }
    if (!flag.equals(copied)) {
      return new InputFile(name(path), () -> open(flag, path), null, true);
    }
    // A pipe cannot be opened again, so its bytes are kept for the copy.
    try (InputStream pipe = open(flag, path)) {
      byte[] bytes = pipe.readAllBytes();
      return new InputFile(name(path), () -> new ByteArrayInputStream(bytes), null, false);
    } catch (IOException e) {
      throw CsvReader.unreadable(name(path), e);
    }
  }

  private InputStream open(String flag, Path path) {
    return path.equals(STANDARD_INPUT)
        ? terminal.in
        : terminal.watch(CsvReader.open(path), "Reading --" + flag, path.toFile().length());
  }

  private static String name(Path path) {
    return Words.quote(
        path.equals(STANDARD_INPUT) ? "standard input" : String.valueOf(path.getFileName()));
  }

  private Dialect dialect(String file, List<String> categorical, Predicate<String> wanted) {
    ReadOptions settings = ReadOptions.DEFAULTS.withCategorical(categorical::contains);
    for (Flag part : DIALECT) {
      String flag = call.forFile(file, part.name());
      if (call.has(flag)) {
        String text = call.all(flag).get(0);
        settings =
            switch (part.name()) {
              case "delimiter" -> settings.withDelimiter(Dialect.character(flag, text));
              case "decimal" -> settings.withDecimal(Dialect.character(flag, text));
              case "encoding" -> settings.withEncoding(Dialect.charset(flag, text));
              case "skip" ->
                  settings.withSkip(
                      Option.whole(flag, 0, 0, Integer.MAX_VALUE - 1, "").parse(text));
              case "missing" -> MissingFlag.applied(call.missing(file), settings);
              default -> settings;
            };
      }
    }
    String sheet = call.text(call.forFile(file, "sheet")).orElse(null);
    return new Dialect(settings.withWanted(wanted), sheet);
  }
}
