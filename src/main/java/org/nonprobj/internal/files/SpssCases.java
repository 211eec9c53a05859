package org.nonprobj.internal.files;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.jspecify.annotations.Nullable;

/** The rows of an SPSS file: plain, in byte codes (.sav), or in byte codes under zlib (.zsav). */
final class SpssCases implements Cases {
  static final int END = 252;
  static final int LITERAL = 253;
  static final int SPACES = 254;
  static final int SYSTEM_MISSING = 255;
  private static final int ZLIB = 2;

  final SpssDictionary dictionary;

  /** The current row, as an uncompressed file holds it. */
  final ByteBuffer row;

  private final Source source;
  private final Binary in;
  private final Inflater inflater = new Inflater();
  private final ByteBuffer inflated = ByteBuffer.allocate(1 << 16).limit(0);
  private final byte[] codes = new byte[8];
  private int nextCode = codes.length;
  private long packedLeft;
  private long expanded;
  private int rows;

  SpssCases(Source source, Binary in, @Nullable Charset encoding) throws IOException {
    this.source = source;
    this.in = in;
    dictionary = new SpssDictionary(source, in, encoding);
    CaseReader.checkRows(source, dictionary.rows);
    row = ByteBuffer.allocate(dictionary.rowWidth()).order(in.order());
    if (dictionary.compression == ZLIB) {
      in.unsigned(8);
      long trailer = in.unsigned(8);
      if (trailer + in.unsigned(8) > in.size()) {
        throw new EOFException();
      }
      packedLeft = trailer - in.position();
    }
  }

  @Override
  public List<StoredVariable> variables() {
    return dictionary.variables;
  }

  @Override
  public boolean next(int[] wanted) throws IOException {
    if (rows == dictionary.rows) {
      return false;
    }
    for (int at = 0; at < row.capacity(); at += 8) {
      if (!(dictionary.compression == 0 ? take(row.array(), at) : decode(at))) {
        if (at > 0 || dictionary.rows >= 0) {
          throw new EOFException();
        }
        return false;
      }
    }
    rows++;
    return true;
  }

  @Override
  public @Nullable Object cell(int column) {
    return dictionary.fields.get(column).cell(row, dictionary.encoding);
  }

  // Fills one slot from the byte codes, and says whether there was one.
  private boolean decode(int at) throws IOException {
    int code = 0;
    while (code == 0) {
      if (nextCode == codes.length) {
        if (!take(codes, 0)) {
          return false;
        }
        nextCode = 0;
      }
      code = codes[nextCode++] & 255;
    }
    switch (code) {
      case LITERAL -> Binary.require(take(row.array(), at));
      case SPACES -> Arrays.fill(row.array(), at, at + 8, (byte) ' ');
      case SYSTEM_MISSING -> row.putDouble(at, -Double.MAX_VALUE);
      default -> row.putDouble(at, code - dictionary.bias);
    }
    return code != END;
  }

  // Takes the next eight bytes, and says whether there were any.
  private boolean take(byte[] into, int at) throws IOException {
    if (dictionary.compression != ZLIB) {
      if (in.atEnd()) {
        return false;
      }
      in.next(8).get(into, at, 8);
      return true;
    }
    while (inflated.remaining() < 8) {
      if (!inflate()) {
        Binary.require(!inflated.hasRemaining());
        return false;
      }
    }
    inflated.get(into, at, 8);
    return true;
  }

  private boolean inflate() throws IOException {
    if (inflater.finished()) {
      // Each block is a stream of its own, and the last read may have run into the next.
      packedLeft += inflater.getRemaining();
      in.seek(in.position() - inflater.getRemaining());
      if (packedLeft == 0) {
        return false;
      }
      inflater.reset();
    }
    try {
      int count = inflater.inflate(inflated.compact());
      inflated.flip();
      expanded += count;
      Archives.checkExpansion(source, in.position(), expanded);
      if (count == 0 && !inflater.finished()) {
        Binary.require(inflater.needsInput() && packedLeft > 0);
        byte[] packed = in.bytes(Math.min(packedLeft, inflated.capacity()));
        packedLeft -= packed.length;
        inflater.setInput(packed);
      }
      return true;
    } catch (DataFormatException e) {
      throw new IOException(e);
    }
  }

  @Override
  public void close() {
    inflater.end();
  }
}
