package org.nonprobj.internal.csv;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.BufferedInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.function.Uncheck;
import org.apache.commons.io.input.BOMInputStream;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.apache.commons.io.input.ReaderInputStream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.options.Message;

/**
 * The text of a file as UTF-8, after gzip and any byte-order mark.
 *
 * @param marked whether the file began with a byte-order mark
 */
public record Decoding(InputStream text, Charset charset, boolean marked) {
  /**
   * What a byte becomes when the encoding has no such character. Unicode keeps this code for a
   * program's own use, whereas sound text may hold the usual U+FFFD.
   */
  public static final char UNDECODABLE = '\uFDE7';

  static final Message ADVICE =
      Message.of(
          "Name the file's code page with `encoding`, such as windows-1252 or windows-1250, or save"
              + " it as UTF-8.");

  private static final int BUFFER = 1 << 16;
  private static final ByteOrderMark[] MARKS = {
    ByteOrderMark.UTF_8,
    ByteOrderMark.UTF_16LE,
    ByteOrderMark.UTF_16BE,
    ByteOrderMark.UTF_32LE,
    ByteOrderMark.UTF_32BE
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
      bytes = new BufferedInputStream(gunzip(bytes), BUFFER);
    }
    String first = firstBytes(bytes);
    for (Map.Entry<String, String> format : OTHER_FORMATS.entrySet()) {
      if (first.matches(format.getKey() + ".*")) {
        throw badInput("%s is %s. Save the table as CSV.", name, format.getValue());
      }
    }
    BOMInputStream body =
        BOMInputStream.builder().setInputStream(bytes).setByteOrderMarks(MARKS).get();
    boolean marked = body.hasBOM();
    Charset assumed = declared != null ? declared : unmarked(first);
    Charset charset = marked ? Charset.forName(body.getBOMCharsetName()) : assumed;
    if (charset.equals(StandardCharsets.UTF_8) && onBadBytes.equals(CodingErrorAction.REPLACE)) {
      return new Decoding(body, charset, marked);
    }
    InputStream recoded =
        ReaderInputStream.builder()
            .setReader(new InputStreamReader(body, decoder(charset, onBadBytes)))
            .setCharset(StandardCharsets.UTF_8)
            .setBufferSize(BUFFER)
            .get();
    return new Decoding(recoded, charset, marked);
  }

  /** Decodes bytes, with {@link #UNDECODABLE} for any that are not text. */
  public static String text(byte[] bytes, int from, int length, Charset charset) {
    String quick = new String(bytes, from, length, charset);
    if (quick.indexOf('\uFFFD') < 0) {
      return quick;
    }
    ByteBuffer doubted = ByteBuffer.wrap(bytes, from, length);
    return Uncheck.get(() -> decoder(charset, CodingErrorAction.REPLACE).decode(doubted))
        .toString();
  }

  /** Returns decoded text that is only shown, with the usual sign for bytes that are not text. */
  public static String shown(String text) {
    return text.replace(UNDECODABLE, '\uFFFD');
  }

  private static CharsetDecoder decoder(Charset charset, CodingErrorAction onBadBytes) {
    return charset
        .newDecoder()
        .onMalformedInput(onBadBytes)
        .onUnmappableCharacter(onBadBytes)
        .replaceWith(String.valueOf(UNDECODABLE));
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

  /** Unpacks every member of a gzip archive. */
  public static InputStream gunzip(InputStream packed) throws IOException {
    InputStream unending =
        new FilterInputStream(packed) {
          // GZIPInputStream stops between an archive's members when a pipe is briefly empty.
          @Override
          public int available() {
            return 1;
          }
        };
    return new GZIPInputStream(unending, BUFFER);
  }
}
