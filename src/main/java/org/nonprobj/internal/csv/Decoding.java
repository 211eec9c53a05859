package org.nonprobj.internal.csv;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.apache.commons.io.input.ReaderInputStream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.options.Message;

/**
 * The text of a file as UTF-8, after gzip and any byte-order mark.
 *
 * @param marked whether the file began with a byte-order mark
 */
record Decoding(InputStream text, Charset charset, boolean marked) {
  /** What a byte becomes when the encoding has no such character. */
  static final char UNDECODABLE = '\uFFFD';

  static final Message ADVICE =
      Message.of(
          "Name the file's code page with `encoding`, such as windows-1252 or windows-1250, or save"
              + " it as UTF-8.");

  private static final int BUFFER = 1 << 16;
  // The longer mark of UTF-32 comes before that of UTF-16, which it starts with.
  private static final String[][] MARKS = {
    {"efbbbf", "UTF-8"},
    {"fffe0000", "UTF-32LE"},
    {"0000feff", "UTF-32BE"},
    {"fffe", "UTF-16LE"},
    {"feff", "UTF-16BE"}
  };
  private static final Map<String, String> OTHER_FORMATS =
      Map.of(
          "504b0304", "an Excel workbook or a zip archive",
          "d0cf11e0", "an old Excel workbook",
          "24464c32", "an SPSS file",
          "580a0000", "an R data file",
          "5244(58|41)3[23]0a", "an R data file",
          "fd377a58", "compressed with xz",
          "425a683.314159", "compressed with bzip2",
          "28b52ffd", "compressed with zstd",
          "5041523115", "a Parquet file");

  static Decoding open(
      InputStream source, String name, @Nullable Charset declared, CodingErrorAction onBadBytes)
      throws IOException {
    // The source is its caller's to close.
    InputStream bytes = new BufferedInputStream(CloseShieldInputStream.wrap(source), BUFFER);
    if (firstBytes(bytes).startsWith("1f8b")) {
      bytes = new BufferedInputStream(new GZIPInputStream(new Unending(bytes), BUFFER), BUFFER);
    }
    String first = firstBytes(bytes);
    OTHER_FORMATS.forEach(
        (signature, format) -> {
          if (first.matches(signature + ".*")) {
            throw badInput("%s is %s. Save the table as CSV.", name, format);
          }
        });
    Charset charset = declared != null ? declared : unmarked(first);
    boolean marked = false;
    for (String[] mark : MARKS) {
      if (!marked && first.startsWith(mark[0])) {
        bytes.skipNBytes(mark[0].length() / 2);
        charset = Charset.forName(mark[1]);
        marked = true;
      }
    }
    if (charset.equals(StandardCharsets.UTF_8) && onBadBytes.equals(CodingErrorAction.REPLACE)) {
      return new Decoding(bytes, charset, marked);
    }
    Reader text =
        new InputStreamReader(
            bytes,
            charset.newDecoder().onMalformedInput(onBadBytes).onUnmappableCharacter(onBadBytes));
    InputStream recoded =
        ReaderInputStream.builder()
            .setReader(text)
            .setCharset(StandardCharsets.UTF_8)
            .setBufferSize(BUFFER)
            .get();
    return new Decoding(recoded, charset, marked);
  }

  private static Charset unmarked(String first) {
    if (first.matches("((?!00)..00){2}.*")) {
      return StandardCharsets.UTF_16LE;
    }
    return first.matches("(00(?!00)..){2}.*") ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_8;
  }

  private static String firstBytes(InputStream bytes) throws IOException {
    bytes.mark(8);
    byte[] first = bytes.readNBytes(8);
    bytes.reset();
    return HexFormat.of().formatHex(first);
  }

  // GZIPInputStream stops between the members of an archive when a pipe is briefly empty.
  private static final class Unending extends BufferedInputStream {
    Unending(InputStream bytes) {
      super(bytes);
    }

    @Override
    public synchronized int available() {
      return 1;
    }
  }
}
