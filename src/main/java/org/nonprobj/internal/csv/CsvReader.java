package org.nonprobj.internal.csv;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.EOFException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.CodingErrorAction;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.BadInputException;
import org.nonprobj.Progress;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.options.Message;
import org.nonprobj.internal.options.Notice;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.ColumnNotes;
import org.nonprobj.internal.table.Frame;

/** Reads delimited text into a frame. */
public final class CsvReader {
  private CsvReader() {}

  /** Opens a file, or says why it cannot be. */
  public static InputStream open(Path path) {
    String name = Words.quote(path.toString());
    if (Files.isDirectory(path)) {
      throw badInput("%s is a folder. Name a CSV file.", name);
    }
    try {
      // Unlike a channel's stream, this one also reads pipes such as those of the shell's <(...).
      return Files.isRegularFile(path) || !Files.exists(path)
          ? Files.newInputStream(path)
          : new FileInputStream(path.toFile());
    } catch (IOException e) {
      throw unreadable(name, e);
    }
  }

  /** Reads a stream to its end; {@code name} is for messages. */
  public static Frame read(InputStream bytes, String name, ReadOptions settings) {
    return read(bytes, name, settings, List.of());
  }

  /** Reads a stream that was made from another format, whose warnings go with every column. */
  public static Frame read(
      InputStream bytes, String name, ReadOptions settings, List<Notice> warnings) {
    return read(bytes, name, settings, "", Parallelism.usual(), warnings);
  }

  /**
   * Reads a stream.
   *
   * @param firstName for a list of named values, the name of a first column that has none; else
   *     empty. Such a list has no footer, since N or Mean may be among its names
   */
  static Frame read(
      InputStream bytes,
      String name,
      ReadOptions settings,
      String firstName,
      Parallelism parallelism,
      List<Notice> known) {
    try {
      CodingErrorAction mark = CodingErrorAction.REPLACE;
      Rows rows =
          new Rows(bytes, name, settings, mark, passed -> {}, parallelism, firstName.isEmpty());
      FileLayout layout = rows.layout;
      List<String> header = new ArrayList<>(rows.header);
      if (header.get(0).isEmpty() && !header.contains(firstName)) {
        header.set(0, firstName);
      }
      Predicate<String> chosen = column -> !column.isEmpty() && settings.wanted().test(column);
      int[] wanted = Vectors.which(header.size(), k -> chosen.test(header.get(k)));
      List<ColumnReader> readers = new ArrayList<>();
      for (int k : wanted) {
        readers.add(new ColumnReader(new Typing(header.get(k), name, settings, layout)));
      }
      rows.readInto(wanted, readers, new Run(parallelism.threads(), 0, Progress.NONE));
      // Each column in the making is held twice, so few are made at a time.
      Run finishing = new Run(Math.min(2, parallelism.threads()), 0, Progress.NONE);
      @Nullable Column[] columns = new Column[header.size()];
      finishing.forEach(
          wanted.length, k -> columns[wanted[k]] = readers.get(k).finish(rows.count()));

      List<Notice> ofFile = new ArrayList<>(known);
      ofFile.addAll(rows.warnings());
      if (layout.heading().doubt() != null) {
        ofFile.add(new Notice("second_header", layout.heading().doubt()));
      }
      Map<String, ColumnNotes> notes = new HashMap<>();
      for (int k = 0; k < wanted.length; k++) {
        List<Notice> warnings =
            Stream.concat(readers.get(k).warnings().stream(), ofFile.stream()).toList();
        notes.put(
            header.get(wanted[k]), new ColumnNotes(layout.heading().title(wanted[k]), warnings));
      }
      Map<String, Column> named = byName(header, columns, name, rows.count());
      explainHeader(named, layout, name, settings, rows.count());
      String where =
          layout.above().isEmpty() ? "" : " (header on line " + layout.headerLine() + ")";
      return Frame.of(rows.count(), named).describedAs(name + where).withNotes(notes);
    } catch (IOException e) {
      throw unreadable(name, e);
    }
  }

  /** Returns the error for a failure to read. */
  public static BadInputException unreadable(String name, IOException cause) {
    Object reason = cause.getMessage() + ".";
    if (cause instanceof NoSuchFileException) {
      reason = "there is no such file.";
    } else if (cause instanceof AccessDeniedException) {
      reason = "you lack the permission.";
    } else if (cause instanceof EOFException) {
      reason = "it is cut short. Copy or compress it again.";
    } else if (cause instanceof CharacterCodingException) {
      reason = Message.of("some bytes are not text in its encoding. %s", Decoding.ADVICE);
    }
    return badInput(cause, "Cannot read %s: %s", name, reason);
  }

  // Errors that the choice of header may have caused say what that choice was.
  private static void explainHeader(
      Map<String, Column> columns, FileLayout layout, String file, ReadOptions settings, int rows) {
    Message doubt = layout.heading().doubt();
    columns.replaceAll(
        (name, column) ->
            doubt != null && column instanceof Column.Unclear unclear
                ? new Column.Unclear(
                    rows, Message.of("%s %s", unclear.problem(), doubt), unclear.text())
                : column);
    // A test that passes even the empty name asks for no column by name.
    if (settings.wanted().test("")) {
      return;
    }
    for (FileLine line : layout.above()) {
      for (String name : line.cells()) {
        if (settings.wanted().test(name)
            && columns.keySet().stream().noneMatch(name::equalsIgnoreCase)) {
          Message remedy =
              Message.of(
                  "If line %s is the header, set `skip = %s`.", line.number(), line.number() - 1);
          String nearest = Words.suggest(name, columns.keySet());
          Message problem =
              Message.of(
                  "'%s' is on line %s of %s, but line %s was taken as the header.%s %s",
                  name, line.number(), file, layout.headerLine(), nearest, remedy);
          columns.put(name, new Column.Unclear(rows, problem, null));
        }
      }
    }
  }

  private static Map<String, Column> byName(
      List<String> header, @Nullable Column[] read, String file, int rows) {
    Map<String, Column> columns = new LinkedHashMap<>();
    for (int k = 0; k < read.length; k++) {
      String name = header.get(k);
      Column column = read[k];
      if (columns.containsKey(name)) {
        Message problem = Message.of("%s has two columns named '%s'. Rename one.", file, name);
        columns.put(name, new Column.Unclear(rows, problem, null));
      } else if (column != null) {
        columns.put(name, column);
      } else if (!name.isEmpty()) {
        Message problem = Message.of("Column '%s' of %s was not read.", name, file);
        columns.put(name, new Column.Unclear(rows, problem, null));
      }
    }
    return columns;
  }
}
