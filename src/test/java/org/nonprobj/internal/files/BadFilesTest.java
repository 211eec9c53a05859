package org.nonprobj.internal.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.table.Frame;

class BadFilesTest {
  @TempDir Path folder;

  private Frame read(byte[] bytes) throws IOException {
    return Fixtures.open(Files.write(folder.resolve("f"), bytes)).read(Fixtures.PLAIN);
  }

  private void assertRefused(byte[] bytes, String message) {
    assertThatThrownBy(() -> read(bytes))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource({"totals.xpt, (.xpt)", "totals.rds, write.csv"})
  void otherFormatsAreNamed(String name, String message) throws IOException {
    assertRefused(Fixtures.bytes(name), message);
  }

  @ParameterizedTest
  @CsvSource({
    "d0cf11e0a1b11ae1, password",
    "1c00000000000000454e43525950544544534156, encrypted SPSS",
    "50415245a0010000, encrypted Parquet",
    "4152524f57310000, Feather",
    "3c73746174615f6474613e3c6865616465723e3c72656c656173653e313230, release '120'"
  })
  void signaturesAreNamed(String hex, String message) {
    assertRefused(HexFormat.of().parseHex(hex), message);
  }

  @Test
  void textThatStartsLikeASignatureIsText() throws IOException {
    for (String name : List.of("PARENT", "PAR1", "PK", "FEA1", "ARROW1", "X")) {
      assertThat(read((name + "\n1\n2\n").getBytes(StandardCharsets.UTF_8)).numbers(name))
          .containsExactly(1, 2);
    }
  }

  @Test
  void aZipMustHoldOneSoundTable() throws IOException {
    byte[] csv = Fixtures.bytes("poll.csv");
    assertRefused(Fixtures.zip(csv, "a.csv", "b.csv"), "2 files: 'a.csv', 'b.csv'");
    assertRefused(Fixtures.zip(csv, "mimetype", "content.xml"), ".ods");
    assertRefused(Fixtures.gzip(Fixtures.gzip(Fixtures.gzip(Fixtures.gzip(csv)))), "deep");
    assertRefused(patched(csv, 8, 0x0008_0809), "password");
    assertRefused(patched(csv, 16, 1), "damaged");
    assertRefused(patched(csv, 24, 100), "damaged");
    assertRefused(patched(csv, 24, 1 << 30), "limit of 256 MB");
  }

  // Overwrites the flags, the checksum or the size in the zip's directory.
  private static byte[] patched(byte[] content, int offset, int value) throws IOException {
    byte[] zip = Fixtures.zip(content, "a.csv");
    int directory = new String(zip, StandardCharsets.ISO_8859_1).lastIndexOf("PK\1\2");
    return ByteBuffer.wrap(zip)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putInt(directory + offset, value)
        .array();
  }

  @Test
  void gzipStopsAtTheLimit() throws IOException {
    byte[] member = Fixtures.gzip(new byte[1 << 22]);
    ByteArrayOutputStream members = new ByteArrayOutputStream();
    for (int k = 0; k < 100; k++) {
      members.write(member);
    }
    Source source =
        new Source("'f'", () -> new ByteArrayInputStream(members.toByteArray()), null, false);
    assertThatThrownBy(
            () -> Archives.unpack(source).open().transferTo(OutputStream.nullOutputStream()))
        .hasMessageContaining("limit of 256 MB");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "poll.xlsx",
        "poll.sav",
        "poll-plain.sav",
        "poll.zsav",
        "coded-118.dta",
        "poll-114.dta",
        "poll.sas7bdat",
        "poll.parquet"
      })
  void aFileThatIsCutShortIsRefused(String name) throws IOException {
    byte[] bytes = Fixtures.bytes(name);
    for (int length = bytes.length - 8; length > 16; length -= bytes.length / 37) {
      assertRefused(Arrays.copyOf(bytes, length), "cut short");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "coded.sav",
        "poll-plain.sav",
        "poll.zsav",
        "coded-114.dta",
        "coded-117.dta",
        "coded-119.dta"
      })
  void damageGivesATableOrAClearError(String name) throws IOException {
    byte[] sound = Fixtures.bytes(name);
    Random random = new Random(name.hashCode());
    int[] extremes = {0, -1, 1, 255, Integer.MAX_VALUE, Integer.MIN_VALUE};
    int refused = 0;
    for (int trial = 0; trial < 250; trial++) {
      ByteBuffer bytes = ByteBuffer.wrap(sound.clone()).order(ByteOrder.LITTLE_ENDIAN);
      for (int left = 1 + random.nextInt(3); left > 0; left--) {
        int at = 12 + random.nextInt(sound.length - 16);
        if (random.nextBoolean()) {
          bytes.put(at, (byte) random.nextInt());
        } else {
          bytes.putInt(at & ~3, extremes[random.nextInt(extremes.length)]);
        }
      }
      try {
        assertThat(read(bytes.array()).rows()).isBetween(1, sound.length);
      } catch (BadInputException e) {
        assertThat(e).hasMessageStartingWith("'f' ");
        refused++;
      }
    }
    assertThat(refused).isPositive();
  }
}
