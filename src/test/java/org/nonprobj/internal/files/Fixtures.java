package org.nonprobj.internal.files;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.access.Internals;
import org.nonprobj.internal.csv.CsvReader;
import org.nonprobj.internal.csv.ReadOptions;
import org.nonprobj.internal.table.Frame;

/** The files that test-fixtures/formats/write.R wrote, and ways to pack them. */
public final class Fixtures {
  public static final Path FOLDER = Path.of("test-fixtures/formats");

  static final Dialect PLAIN = new Dialect(ReadOptions.DEFAULTS, null);

  private Fixtures() {}

  public static byte[] bytes(String name) throws IOException {
    return Files.readAllBytes(FOLDER.resolve(name));
  }

  static InputFile open(Path file) {
    return new InputFile("'f'", () -> CsvReader.open(file), file, false);
  }

  static Frame read(String name) {
    return open(FOLDER.resolve(name)).read(PLAIN);
  }

  static InputFile piped(byte[] bytes) {
    InputStream pipe = new ByteArrayInputStream(bytes);
    return new InputFile("'f'", () -> pipe, null, true);
  }

  static byte[] zip(byte[] content, String... names) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (String name : names) {
        zip.putNextEntry(new ZipEntry(name));
        zip.write(content);
      }
    }
    return bytes.toByteArray();
  }

  static byte[] gzip(byte[] content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream gzip = new GZIPOutputStream(bytes)) {
      gzip.write(content);
    }
    return bytes.toByteArray();
  }

  /** Returns any column's cells as text, with null for missing. */
  static @Nullable String[] text(Frame frame, String column) {
    return Internals.table(frame).text(column);
  }
}
