package org.nonprobj.internal.files;

import com.epam.parso.SasFileProperties;
import com.epam.parso.SasFileReader;
import com.epam.parso.date.OutputDateType;
import com.epam.parso.impl.SasFileReaderImpl;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A SAS data set, through Parso. Its value labels are in a catalog, which is not read. */
final class SasCases implements Cases {
  private static final Pattern PLAIN_FORMAT =
      Pattern.compile(
          "(?i)|[DEFZ]|BEST[DX]?|(COMMA|DOLLAR|EURO|NUM)X?|PERCENTN?|NEGPAREN|NL\\w+|TIME\\w*|TOD|HHMM|MMSS|HOUR");

  private final InputStream bytes;
  private final SasFileReader reader;
  private long rowsLeft;
  private long deletedLeft;

  SasCases(Source source, @Nullable Charset encoding) throws IOException {
    bytes = new SasPages(source.file());
    try {
      reader =
          new SasFileReaderImpl(
              bytes, encoding == null ? null : encoding.name(), OutputDateType.JAVA_TEMPORAL);
      // Parso only logs a file that ends early, or a column that it cannot make out.
      SasFileProperties file = reader.getSasFileProperties();
      if (reader.getColumns().isEmpty()
          || Files.size(source.file())
              < file.getHeaderLength() + file.getPageCount() * file.getPageLength()) {
        throw new EOFException();
      }
      Binary.require(reader.getColumns().size() == file.getColumnsCount());
      rowsLeft = file.getRowCount();
      deletedLeft = file.getDeletedRowCount();
      CaseReader.checkRows(source, rowsLeft);
    } catch (IOException | RuntimeException e) {
      bytes.close();
      throw e;
    }
  }

  @Override
  public List<Variable> variables() {
    return reader.getColumns().stream()
        .map(
            column -> {
              String format = column.getFormat().getName().strip();
              return new Variable(
                  column.getName(),
                  column.getLabel(),
                  Map.of(),
                  null,
                  PLAIN_FORMAT.matcher(format).matches() ? "" : format);
            })
        .toList();
  }

  @Override
  public boolean next(boolean[] wanted, @Nullable Object[] cells) throws IOException {
    while (rowsLeft-- > 0) {
      Object[] row = reader.readNext();
      if (row == null) {
        Binary.require(deletedLeft-- > 0);
        continue;
      }
      for (int k = 0; k < cells.length; k++) {
        if (wanted[k]) {
          cells[k] = cell(row[k]);
        }
      }
      return true;
    }
    return false;
  }

  private static @Nullable Object cell(@Nullable Object value) {
    if (value instanceof Number number) {
      return number.doubleValue();
    }
    if (value instanceof LocalDateTime moment) {
      return Dates.text(moment, true);
    }
    return value == null ? null : value.toString();
  }

  @Override
  public void close() throws IOException {
    bytes.close();
  }
}
