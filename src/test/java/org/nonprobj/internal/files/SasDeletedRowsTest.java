package org.nonprobj.internal.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Marks rows as SAS does, in a 64-bit file whose one column counts from 1 to 12. */
class SasDeletedRowsTest {
  private static final int ROWS = 12;
  private static final int HEAD = 40;

  private final byte[] sound = Fixtures.bytes("numbered.sas7bdat");
  private final String text = new String(sound, StandardCharsets.ISO_8859_1);
  private final int sizes = text.indexOf("\367\367\367\367");
  private final int pageSize = ByteBuffer.wrap(sound).order(ByteOrder.LITTLE_ENDIAN).getInt(200);
  private final int dataPage = sound.length - pageSize;

  SasDeletedRowsTest() throws IOException {}

  private ByteBuffer counting(BitSet deleted, int morePages) {
    return ByteBuffer.wrap(Arrays.copyOf(sound, sound.length + morePages * pageSize))
        .order(ByteOrder.LITTLE_ENDIAN)
        .putLong(sizes + 7 * 8, deleted.cardinality());
  }

  private ByteBuffer plain(BitSet deleted) {
    ByteBuffer file = counting(deleted, 0).putShort(dataPage + 32, (short) 0x180);
    int unused = 24;
    int map = deleted.stream().map(row -> 0x8000 >> row).sum();
    int at = dataPage + HEAD + 8 * ROWS + unused;
    return file.putLong(dataPage + 24, unused).put(at, (byte) (map >> 8)).put(at + 1, (byte) map);
  }

  // Each row is a block, and a page has two. Rows that would not shrink are kept as they are.
  private ByteBuffer compressed(BitSet deleted) {
    ByteBuffer file = counting(deleted, ROWS / 2 - 1);
    int names = text.indexOf("\375\377\377\377\377\377\377\377") + 8;
    int method = sizes + 82 * 8 + 36;
    file.putShort(method, (short) (text.indexOf("SASYZCRL") - names))
        .putShort(method + 2, (short) 8);
    file.put(dataPage, new byte[pageSize]);
    for (int row = 0; row < ROWS; row++) {
      int page = dataPage + row / 2 * pageSize;
      int start = pageSize - 8 * (1 + row % 2);
      int pointer = page + HEAD + 24 * (row % 2);
      file.putShort(page + 34, (short) 2).putShort(page + 36, (short) 2);
      file.putLong(pointer, start).putLong(pointer + 8, 8).put(pointer + 17, (byte) 1);
      file.putDouble(page + start, row + 1);
      if (deleted.get(row)) {
        file.put(pointer + 16, (byte) 5).putShort(page + 32, (short) (row < 6 ? 0x80 : 0x4080));
      }
    }
    return file;
  }

  private static double[] read(ByteBuffer file) {
    return Fixtures.piped(file.array()).read(Fixtures.PLAIN).numbers("SASYZCRL");
  }

  @Test
  void justTheDeletedRowsAreLeftOut() {
    Random random = new Random(1);
    for (int trial = 0; trial < 60; trial++) {
      BitSet deleted = new BitSet();
      random.ints(trial % ROWS, 0, ROWS).forEach(deleted::set);
      double[] left =
          IntStream.rangeClosed(1, ROWS)
              .filter(k -> !deleted.get(k - 1))
              .asDoubleStream()
              .toArray();
      assertThat(read(plain(deleted))).isEqualTo(left);
      assertThat(read(compressed(deleted))).isEqualTo(left);
    }
  }

  @Test
  void rowsThatAreGoneButNotCountedAreDamage() {
    BitSet deleted = BitSet.valueOf(new long[] {4});
    for (ByteBuffer file : new ByteBuffer[] {plain(deleted), compressed(deleted)}) {
      assertThatThrownBy(() -> read(file.putLong(sizes + 7 * 8, 0)))
          .hasMessageContaining("damaged");
    }
  }
}
