package org.nonprobj.internal.csv;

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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

/** Reads delimited text into a frame. */
public final class CsvReader {
  private CsvReader() {}

  /** Opens a file, or says why it cannot be. */
  public static InputStream open(Path path) {
    String name = Words.quote(path.toString());
    if (Files.isDirectory(path)) {
      throw new BadInputException(name + " is a folder. Name a CSV file.");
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
  public static Frame read(InputStream bytes, String name, Settings settings) {
    return read(bytes, name, settings, "");
  }

  /** Reads a stream, with a name for a first column that has none; empty drops that column. */
  static Frame read(InputStream bytes, String name, Settings settings, String firstName) {
    try {
      Rows rows = new Rows(bytes, name, settings, CodingErrorAction.REPLACE, passed -> {});
      List<String> header = new ArrayList<>(rows.header());
      if (header.get(0).isEmpty() && !header.contains(firstName)) {
        header.set(0, firstName);
      }
      @Nullable ColumnReader[] readers = new ColumnReader[header.size()];
      for (int k = 0; k < readers.length; k++) {
        if (!header.get(k).isEmpty() && settings.wanted().test(header.get(k))) {
          readers[k] =
              new ColumnReader(new Typing(header.get(k), name, settings, rows.layout()), settings);
        }
      }
      Records record = rows.record();
      while (rows.next()) {
        for (int k = 0; k < readers.length; k++) {
          ColumnReader reader = readers[k];
          if (reader != null) {
            reader.add(
                record.chars(), record.start(k), record.end(k), rows.count() - 1, record.line());
          }
        }
      }
      return Frame.of(rows.count(), columns(header, readers, name, rows.count())).describedAs(name);
    } catch (IOException e) {
      throw unreadable(name, e);
    }
  }

  /** Returns the error for a failure to read. */
  public static BadInputException unreadable(String name, IOException cause) {
    String reason = cause.getMessage() + ".";
    if (cause instanceof NoSuchFileException) {
      reason = "there is no such file.";
    } else if (cause instanceof AccessDeniedException) {
      reason = "you lack the permission.";
    } else if (cause instanceof EOFException) {
      reason = "it is cut short. Copy or compress it again.";
    } else if (cause instanceof CharacterCodingException) {
      reason = "some bytes are not text in its encoding. " + Decoding.ADVICE;
    }
    return new BadInputException("Cannot read " + name + ": " + reason, cause);
  }

  private static Map<String, Column> columns(
      List<String> header, @Nullable ColumnReader[] readers, String file, int rows) {
    Map<String, Column> columns = new LinkedHashMap<>();
    for (int k = 0; k < readers.length; k++) {
      String name = header.get(k);
      ColumnReader reader = readers[k];
      // Letting go of each reader in turn keeps the peak at the table plus one column.
      readers[k] = null;
      if (columns.containsKey(name)) {
        String problem =
            "%s has two columns named %s. Rename one.".formatted(file, Words.quote(name));
        columns.put(name, new Column.Unclear(rows, problem, null));
      } else if (reader != null) {
        columns.put(name, reader.finish(rows));
      } else if (!name.isEmpty()) {
        String problem = "Column %s of %s was not read.".formatted(Words.quote(name), file);
        columns.put(name, new Column.Unclear(rows, problem, null));
      }
    }
    return columns;
  }
}
