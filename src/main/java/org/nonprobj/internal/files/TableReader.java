package org.nonprobj.internal.files;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.function.Supplier;
import org.nonprobj.internal.csv.ReadOptions;
import org.nonprobj.internal.table.Frame;

/** Reads one file format. Methods throw {@link EOFException} if the file is cut short. */
interface TableReader {
  /** Delimited text, which may be opened many times, and how to read it. */
  record Text(Supplier<InputStream> bytes, ReadOptions settings) {
    /** Wraps comma-separated UTF-8. */
    static Text of(byte[] csv, ReadOptions settings) {
      return new Text(
          () -> new ByteArrayInputStream(csv),
          settings.withDelimiter(',').withEncoding(StandardCharsets.UTF_8));
    }
  }

  /** Returns the wanted columns with their notes. The others keep only their names. */
  Frame read(Source source, Dialect dialect) throws IOException;

  /**
   * Returns every cell, in the rows that {@link #read} gives.
   *
   * @param inert whether a spreadsheet may open the text, and so must not find a formula in it
   */
  Text text(Source source, Dialect dialect, boolean inert) throws IOException;
}
