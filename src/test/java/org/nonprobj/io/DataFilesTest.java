package org.nonprobj.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.nonprobj.BadInputException;
import org.nonprobj.Csv;
import org.nonprobj.Table;

class DataFilesTest {
  private static final Path POLL = Path.of("docs/examples/poll.sav");

  @TempDir Path folder;

  @Test
  void labelsBecomeLevelsAndRefusalsAreMissing() {
    Table poll = DataFiles.read(POLL);
    assertThat(poll.levels("approval")).containsExactly("Approve", "Disapprove");
    assertThat(poll.filter("is.na(approval)").rows()).isEqualTo(57);
    assertThat(poll.title("sex")).isEqualTo("Sex");
  }

  @Test
  void marginsAreReadAsPeopleKeepThem() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("m.csv"), "variable;level;share\nsex;F;51,5%\n;M;48,5%\n;Total;100%\n");
    Table margins = DataFiles.readMargins(file);
    assertThat(margins.text("variable")).containsExactly("sex", "sex");
    assertThat(margins.numbers("amount")).containsExactly(51.5, 48.5);
  }

  @Test
  void whatDoesNotApplyIsRefused() {
    Csv.Options usual = Csv.Options.defaults();
    assertThatThrownBy(() -> DataFiles.read(POLL, usual.withDelimiter(';'), null))
        .hasMessageContaining("`delimiter` does not apply: 'poll.sav' is an SPSS file");
    assertThatThrownBy(() -> DataFiles.read(POLL, usual, "1")).hasMessageContaining("`sheet`");
    assertThatThrownBy(() -> DataFiles.read(Path.of("docs/examples/census.xlsx"), usual, "Adult"))
        .hasMessageContaining("'Adults'");
    assertThatThrownBy(() -> DataFiles.read(folder.resolve("none.csv")))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("none.csv");
  }
}
