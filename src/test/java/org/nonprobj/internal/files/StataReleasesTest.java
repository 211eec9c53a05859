package org.nonprobj.internal.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nonprobj.internal.table.Frame;

class StataReleasesTest {
  private static final double NA = Double.NaN;

  @ParameterizedTest
  @ValueSource(strings = {"foreign-108.dta", "foreign-110.dta", "foreign-114.dta"})
  void whatForeignWritesIsRead(String name) {
    Frame frame = Fixtures.read(name);
    assertThat(Fixtures.text(frame, "party")).containsExactly("Left", "Right", null);
    assertThat(frame.numbers("age")).isEqualTo(new double[] {31, NA, 45});
    assertThat(frame.numbers("share")).isEqualTo(new double[] {NA, 0.5, -2});
    assertThat(Fixtures.text(frame, "id")).containsOnly("a");
  }

  @Test
  void whatHavenWritesIsRead() {
    Frame frame = Fixtures.read("coded-114.dta");
    assertThat(frame.notes("party").title()).isEqualTo("Party, if any");
    for (String name : frame.names()) {
      assertThat(Fixtures.text(frame, name))
          .isEqualTo(Fixtures.text(Fixtures.read("coded-118.dta"), name));
    }
    assertThat(Fixtures.read("old.dta").numbers("total")).containsExactly(1000, 52_000);
  }

  @ParameterizedTest
  @ValueSource(ints = {102, 103, 104, 105, 108, 110, 111, 113, 114, 115})
  void eachReleaseHasItsOwnLayoutAndMissingValues(int release) {
    for (ByteOrder order : List.of(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN)) {
      Frame frame = Fixtures.piped(file(release, order)).read(Fixtures.PLAIN);
      boolean coded = release >= 113;
      assertThat(frame.numbers("b")).isEqualTo(new double[] {coded ? NA : 126, NA});
      assertThat(frame.numbers("i")).isEqualTo(new double[] {coded ? NA : 32_741, NA});
      assertThat(Fixtures.text(frame, "l")).containsExactly("Sí", null);
      assertThat(frame.numbers("f")).isEqualTo(new double[] {-1.5, NA});
      assertThat(frame.numbers("d")).isEqualTo(new double[] {0.1, NA});
      assertThat(Fixtures.text(frame, "s")).containsExactly("né", null);
      assertThat(frame.notes("s").title()).isEqualTo("About s");
    }
  }

  // A column of each type, with a row of values and a row of the release's own "missing".
  private static byte[] file(int release, ByteOrder order) {
    ByteBuffer out = ByteBuffer.allocate(4096).order(order);
    int name = release >= 110 ? 33 : 9;
    int title = release >= 108 ? 81 : 32;
    out.put((byte) release).put((byte) (order.equals(ByteOrder.BIG_ENDIAN) ? 1 : 2));
    out.put((byte) 1).put((byte) 0).putShort((short) 6);
    if (release == 102) {
      out.putShort((short) 2);
    } else {
      out.putInt(2);
    }
    put(out, "", title + (release >= 105 ? 18 : 0));
    put(out, release >= 111 ? "\373\374\375\376\377\3" : "bilfd\202", 6);
    List<String> names = List.of("b", "i", "l", "f", "d", "s");
    names.forEach(each -> put(out, each, name));
    put(out, "", 2 * 7);
    names.forEach(each -> put(out, "%9.0g", release >= 114 ? 49 : release >= 105 ? 12 : 7));
    names.forEach(each -> put(out, each.equals("l") ? "yesno" : "", name));
    names.forEach(each -> put(out, "About " + each, title));
    if (release >= 110) {
      out.put((byte) 1).putInt(2).putShort((short) 7).put(new byte[5]);
    } else if (release >= 105) {
      out.put((byte) 1).putShort((short) 2).putShort((short) 7).put(new byte[3]);
    }
    out.put((byte) 126).putShort((short) 32_741).putInt(3).putFloat(-1.5f).putDouble(0.1);
    put(out, "né", 3);
    out.put(Byte.MAX_VALUE).putShort(Short.MAX_VALUE).putInt(Integer.MAX_VALUE).putFloat(0x1p127f);
    put(out.putDouble(release <= 105 ? 0x1p333 : 0x1p1023), "", 3);
    if (release >= 108) {
      put(out.putInt(19), "yesno", name + 3);
      put(out.putInt(1).putInt(3).putInt(0).putInt(3), "Sí", 3);
    } else {
      put(out.putShort((short) 1), "yesno", name + 1);
      put(out.putShort((short) 3), "Sí", 8);
    }
    return Arrays.copyOf(out.array(), out.position());
  }

  private static void put(ByteBuffer out, String text, int width) {
    out.put(Arrays.copyOf(text.getBytes(StandardCharsets.ISO_8859_1), width));
  }
}
