package org.nonprobj.internal.files;

import java.io.IOException;
import java.io.InputStream;
import org.nonprobj.internal.csv.CsvReader;
import org.nonprobj.internal.table.Frame;

/** CSV and its kin. */
final class DelimitedReader implements TableReader {
  @Override
  public Frame read(Source source, Dialect dialect) throws IOException {
    try (InputStream bytes = source.open()) {
      return CsvReader.read(bytes, source.name(), dialect.settings());
    }
  }

  @Override
  public Text text(Source source, Dialect dialect, boolean inert) {
    return new Text(source::open, dialect.settings());
  }
}
