package org.nonprobj.internal.files;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.commons.io.function.IOFunction;
import org.jspecify.annotations.Nullable;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.csv.CsvReader;
import org.nonprobj.internal.csv.EveryColumn;
import org.nonprobj.internal.csv.NamedNumbers;
import org.nonprobj.internal.csv.RowCopy;
import org.nonprobj.internal.margins.MarginSheet;
import org.nonprobj.internal.numeric.Lazy;
import org.nonprobj.internal.options.Notice;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.table.Frame;

/** A table in any format. Every fault of the file is a {@link BadInputException}. */
public final class InputFile {
  private final Source source;
  private final FileFormat format;
  private final Lazy<TableReader> kept = new Lazy<>();

  /**
   * Finds a file's format.
   *
   * @param name the quoted name, for messages
   * @param file the regular file that the bytes come from, if any
   * @param once whether the bytes can be opened only once, which then allows one reading
   */
  public InputFile(String name, Supplier<InputStream> bytes, @Nullable Path file, boolean once) {
    try {
      source = Archives.unpack(new Source(name, bytes::get, file, once));
    } catch (IOException e) {
      throw CsvReader.unreadable(name, e);
    }
    format = FileFormat.of(source);
  }

  /** Finds the format of a file or a named pipe. */
  public static InputFile of(Path path, Supplier<InputStream> bytes) {
    boolean regular = Files.isRegularFile(path);
    String name = Words.quote(String.valueOf(path.getFileName()));
    return new InputFile(name, bytes, regular ? path : null, !regular);
  }

  /** Finds the format of a file, and refuses the parts of a dialect that do not apply to it. */
  public static InputFile of(Path path, Dialect dialect) {
    InputFile input = of(path, () -> CsvReader.open(path));
    dialect.given().forEach(option -> refuseIfIdle(option, option, List.of(input)));
    return input;
  }

  /** Refuses an option that sets a part of the dialect, such as "sheet", which no file has. */
  public static void refuseIfIdle(String option, String part, List<InputFile> files) {
    if (files.stream().noneMatch(file -> List.of(file.format.flags().split(" ")).contains(part))) {
      throw badInput(
          "`%s` does not apply: %s. Leave it out.",
          option, files.stream().map(InputFile::description).collect(Collectors.joining(", and ")));
    }
  }

  /** Returns words such as "'poll.sav' is an SPSS file". */
  private String description() {
    return source.name() + " is " + format.what();
  }

  /** Reads the wanted columns. */
  public Frame read(Dialect dialect) {
    Frame frame = readAmongOthers(dialect);
    dialect.settings().checkColumns(frame.names(), source.name());
    return frame;
  }

  /** Reads them from one of several files, which need not have every column that is named. */
  public Frame readAmongOthers(Dialect dialect) {
    return reading(reader -> reader.read(source, dialect));
  }

  /** Reads every cell of a file of margins, or of each of its sheets. */
  public List<MarginSheet> margins(Dialect dialect) {
    return reading(reader -> MarginFiles.read(source, format, dialect));
  }

  /** Reads totals or means by name. */
  public Map<String, Double> namedNumbers(Dialect dialect) {
    TableReader.Text text = reading(reader -> reader.text(source, dialect, false));
    try (InputStream bytes = text.bytes().get()) {
      return NamedNumbers.read(bytes, source.name(), text.settings());
    } catch (IOException e) {
      throw broken(e);
    }
  }

  /** Prepares a copy of every cell as delimited text, which may have doubts while it is made. */
  public RowCopy copy(Dialect dialect, Consumer<Notice> doubts) {
    return reading(
        reader -> {
          if (reader instanceof CaseReader cases) {
            return cases.copy(source, dialect.settings(), doubts);
          }
          if (reader instanceof ExcelReader book) {
            book.labels(source, dialect).warnOfCsv(doubts);
          }
          return cells(reader, dialect, doubts);
        });
  }

  private RowCopy cells(TableReader reader, Dialect dialect, Consumer<Notice> doubts)
      throws IOException {
    TableReader.Text text = reader.text(source, dialect, true);
    RowCopy.Origin origin =
        reader.equals(TableReader.DELIMITED) ? RowCopy.Origin.TEXT : RowCopy.Origin.SHEET;
    return new RowCopy(text.bytes(), source.name(), text.settings(), origin, doubts);
  }

  /** Prepares a copy as an SPSS file of the rows that were read. */
  Copy spssCopy(Dialect dialect, int rows, Consumer<Notice> doubts) {
    if (!source.starts(FileFormat.SPSS)) {
      return new SpssWriter(source, stored(dialect, rows, doubts), doubts);
    }
    warnOfKeptCodes(dialect, doubts);
    return new SpssCopy(source, dialect.settings().encoding(), doubts);
  }

  /** Prepares a copy as a workbook, with room for {@code added} columns. */
  Copy excelCopy(Dialect dialect, int rows, int added, Consumer<Notice> doubts) {
    return reading(
        reader -> {
          if (reader instanceof ExcelReader book) {
            warnOfKeptCodes(dialect, doubts);
            return book.copy(source, dialect, rows, added);
          }
          ExcelWriter.checkHeight(source, rows, "rows");
          return new ExcelWriter(source, stored(dialect, rows, doubts), added);
        });
  }

  private void warnOfKeptCodes(Dialect dialect, Consumer<Notice> doubts) {
    if (dialect.given().contains("missing")) {
      String kept =
          "The copy keeps the cells of %s as they are. Give `missing` again when you read it.";
      doubts.accept(Notice.of("missing_in_copy", kept, source.name()));
    }
  }

  private List<StoredColumn> stored(Dialect dialect, int rows, Consumer<Notice> doubts) {
    List<StoredColumn> all =
        reading(
            reader -> {
              if (reader instanceof CaseReader cases) {
                return cases.stored(source, dialect.settings(), doubts);
              }
              LabelSheet labels =
                  reader instanceof ExcelReader book
                      ? book.labels(source, dialect)
                      : LabelSheet.NONE;
              return EveryColumn.of(cells(reader, dialect, doubts), rows).stream()
                  .map(labels::describe)
                  .toList();
            });
    source.requireUnchanged(all.stream().allMatch(column -> column.cells().size() == rows));
    return all;
  }

  private <T> T reading(IOFunction<TableReader, T> reading) {
    try {
      return reading.apply(kept.get(format.reader()));
    } catch (NoClassDefFoundError e) {
      throw badInput(
          e,
          "%s, whose reader is missing. Put the build's folder lib beside nonprobj.jar, add %s to"
              + " your own build, or save the table as CSV.",
          description(),
          format.library());
    } catch (BadInputException | CancellationException | UncheckedIOException e) {
      throw e;
    } catch (IOException e) {
      throw broken(e);
    } catch (RuntimeException e) {
      // The libraries report a damaged file with any exception.
      throw format.library().isEmpty() ? e : broken(e);
    }
  }

  private BadInputException broken(Exception cause) {
    return badInput(
        cause,
        "%s, but it is %s. Copy it again, or save the table as CSV.",
        description(),
        cause instanceof EOFException ? "cut short" : "damaged or cut short");
  }
}
