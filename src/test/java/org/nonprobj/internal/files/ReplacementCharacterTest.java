package org.nonprobj.internal.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nonprobj.internal.table.Frame;

/** U+FFFD is text like any other, and bytes that are not text are still refused. */
class ReplacementCharacterTest {
  private static Frame withOsloAs(String name, String bytes) throws IOException {
    String file = new String(Fixtures.bytes(name), StandardCharsets.ISO_8859_1);
    return Fixtures.piped(file.replace("Oslo", bytes).getBytes(StandardCharsets.ISO_8859_1))
        .read(Fixtures.PLAIN);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "poll.csv",
        "poll-plain.sav",
        "poll-118.dta",
        "poll.sas7bdat",
        "poll-uncompressed.parquet"
      })
  void onlyBytesThatAreNotTextAreRefused(String name) throws IOException {
    assertThat(withOsloAs(name, "O\357\277\275").categories("city").levels()).contains("O\uFFFD");
    assertThatThrownBy(() -> withOsloAs(name, "Os\377o").column("city"))
        .hasMessageContaining("not text in its encoding");
  }

  @ParameterizedTest
  @ValueSource(strings = {"poll-114.dta", "poll-117.dta"})
  void itDoesNotMakeUtf8LookLikeACodePage(String name) throws IOException {
    assertThat(withOsloAs(name, "O\357\277\275").categories("city").levels()).contains("O\uFFFD");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16"})
  void aHeaderMayHoldIt(String encoding) {
    byte[] csv = "id,caf\uFFFD\n1,\"a\"\"\uFFFD\"\n".getBytes(Charset.forName(encoding));
    assertThat(Fixtures.text(Fixtures.piped(csv).read(Fixtures.PLAIN), "caf\uFFFD"))
        .containsExactly("a\"\uFFFD");
  }
}
