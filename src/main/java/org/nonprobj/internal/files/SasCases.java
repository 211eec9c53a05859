package org.nonprobj.internal.files;

import com.epam.parso.Column;
import com.epam.parso.SasFileProperties;
import com.epam.parso.SasFileReader;
import com.epam.parso.date.OutputDateType;
import com.epam.parso.impl.SasFileReaderImpl;
import java.io.EOFException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.csv.Decoding;

/** A SAS data set, through Parso. Its value labels are in a catalog, which is not read. */
final class SasCases implements Cases {
  private static final Pattern PLAIN_FORMAT =
      Pattern.compile(
          "(?i)|[DEFZ]|BEST[DX]?|(COMMA|DOLLAR|EURO|NUM)X?|PERCENTN?|NEGPAREN|NL\\w+|TIME\\w*|TOD|HHMM|MMSS|HOUR");

  // Parso hands over the bytes, so that those which are not text can be told from U+FFFD.
  private static final Charset BYTES = StandardCharsets.ISO_8859_1;

  private final SasFileReader reader;
  private final Charset encoding;
  private long rowsLeft;
  private long deletedLeft;
  private @Nullable Object[] row = {};

  SasCases(Source source, Binary in, @Nullable Charset encoding) throws IOException {
    SasPages pages = new SasPages(in);
    reader = new SasFileReaderImpl(pages, BYTES.name(), OutputDateType.JAVA_TEMPORAL);
    // Parso only logs a file that ends early, or a column that it cannot make out.
    SasFileProperties file = reader.getSasFileProperties();
    if (reader.getColumns().isEmpty()
        || in.size() < file.getHeaderLength() + file.getPageCount() * file.getPageLength()) {
      throw new EOFException();
    }
    Binary.require(reader.getColumns().size() == file.getColumnsCount());
    this.encoding =
        encoding != null
            ? encoding
            : Charset.forName(Objects.requireNonNullElse(file.getEncoding(), "US-ASCII"));
    deletedLeft = pages.deletedRows();
    rowsLeft = file.getRowCount() - deletedLeft;
    CaseReader.checkRows(source, rowsLeft);
  }

  @Override
  public List<StoredVariable> variables() {
    return reader.getColumns().stream().map(this::variable).toList();
  }

  private StoredVariable variable(Column column) {
    String format = column.getFormat().getName().strip();
    String labels = PLAIN_FORMAT.matcher(format).matches() ? "" : format;
    String name = Decoding.shown(text(column.getName()));
    return new StoredVariable(
        name, Decoding.shown(text(column.getLabel())), Map.of(), null, labels);
  }

  private String text(String bytes) {
    return Decoding.text(bytes.getBytes(BYTES), 0, bytes.length(), encoding);
  }

  @Override
  public boolean next(int[] wanted) throws IOException {
    while (rowsLeft > 0) {
      row = reader.readNext();
      if (row != null) {
        rowsLeft--;
        return true;
      }
      Binary.require(deletedLeft-- > 0);
    }
    return false;
  }

  @Override
  public @Nullable Object cell(int column) {
    Object value = row[column];
    if (value instanceof Number number) {
      return number.doubleValue();
    }
    if (value instanceof LocalDateTime moment) {
      return Dates.text(moment, true);
    }
    if (value instanceof String bytes) {
      return text(bytes);
    }
    return value == null ? null : value.toString();
  }
}
