package org.nonprobj.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.nonprobj.BadInputException;
import org.nonprobj.Csv;
import org.nonprobj.Nonprob;
import org.nonprobj.NonprobResult;
import org.nonprobj.SavFile;
import org.nonprobj.Table;
import org.nonprobj.Warning;

class WriteWeightedTest {
  private static final Path POLL = Path.of("docs/examples/poll.sav");

  @TempDir Path folder;

  private static NonprobResult fit(Table table) {
    return Nonprob.data(table).baseWeights("w").fit();
  }

  private Path sav(String name, int rows, IntUnaryOperator person) {
    return new SavFile(rows)
        .numbers("id", person::applyAsInt)
        .numbers("w", i -> 1 + person.applyAsInt(i) % 2)
        .write(folder.resolve(name));
  }

  private void assertRefused(NonprobResult result, Path from, Path file, String message) {
    assertThatThrownBy(() -> DataFiles.writeWeighted(result, from, file))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void eachFormatHasTheWeightsOfTheResult() {
    NonprobResult result =
        Nonprob.poll(
                DataFiles.read(POLL), DataFiles.readMargins(Path.of("docs/examples/census.xlsx")))
            .subset("!is.na(approval)")
            .replicates(2)
            .fit();
    for (String name : new String[] {"w.sav", "w.xlsx", "w.csv"}) {
      assertThat(DataFiles.writeWeighted(result, POLL, folder.resolve(name))).isEmpty();
      Table copy = DataFiles.read(folder.resolve(name));
      assertThat(copy.numbers("weight")).containsExactly(result.weights());
      assertThat(copy.filter("!is.na(weight)").numbers("rep2"))
          .containsExactly(result.replicateWeights(1));
    }
  }

  @Test
  void otherRowsAreRefusedEvenIfTheWeightingVariablesAgree() {
    NonprobResult result = fit(DataFiles.read(sav("a.sav", 10, i -> i)));
    Path file = folder.resolve("w.sav");
    assertRefused(
        result, sav("b.sav", 11, i -> i), file, "has 11 rows, and the fit's data have 10");
    assertRefused(result, sav("c.sav", 10, i -> (i + 2) % 10), file, "row 1, column 'id' has '2'");
    Path unrelated = new SavFile(10).numbers("x", i -> i).write(folder.resolve("d.sav"));
    assertRefused(result, unrelated, file, "shares no varying column");
    Path shuffled = new SavFile(10).numbers("w", i -> 1 + i / 5).write(folder.resolve("e.sav"));
    assertRefused(result, shuffled, file, "row 2, column 'w'");
    assertThat(file).doesNotExist();
  }

  @Test
  void theSourceIsNeverOverwritten() throws IOException {
    Path from = sav("a.sav", 10, i -> i);
    NonprobResult result = fit(DataFiles.read(from));
    assertRefused(result, from, folder.resolve("./a.sav"), "would overwrite");
    assertRefused(
        result, from, Files.createSymbolicLink(folder.resolve("b.sav"), from), "would overwrite");
    assertRefused(result, from, folder.resolve("w.zsav"), "`file` must end in");
    assertRefused(result, folder.resolve("none.sav"), from, "no such file");
  }

  @Test
  void theOptionsOfReadingApplyAndWarningsComeBack() throws IOException {
    Path from = Files.writeString(folder.resolve("a.csv"), "w,weight\n1,9\n2,1\n3,1\n");
    Csv.Options options = Csv.Options.defaults().withMissing(List.of("9"));
    Path file = folder.resolve("w.sav");
    assertThat(
            DataFiles.writeWeighted(
                fit(DataFiles.read(from, options, null)), from, file, options, null))
        .extracting(Warning::code)
        .contains("renamed_column");
    assertThat(DataFiles.read(file).numbers("weight")).containsExactly(Double.NaN, 1, 1);
  }
}
