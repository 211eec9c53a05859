package org.nonprobj.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nonprobj.io.DataFiles;

class WeightedOutputTest {
  private static final Path POLL = Path.of("docs/examples/poll.sav");
  private static final String RAKE = " --margins docs/examples/census.xlsx";

  @TempDir Path folder;

  private static void assertSameEstimates(Shell fit, String asked, Path copy) throws IOException {
    JsonNode first = fit.json();
    JsonNode again =
        Shell.run(asked + " --base-weights weight --subset !is.na(weight) --data", copy).json();
    for (String table : new String[] {"estimates", "domains"}) {
      assertThat(first.required(table)).isNotEmpty().hasSameSizeAs(again.required(table));
      assertThat(again.get(table).findValuesAsText("target"))
          .isEqualTo(first.get(table).findValuesAsText("target"));
      for (int k = 0; k < first.get(table).size(); k++) {
        assertThat(again.get(table).get(k).required("mean").asDouble())
            .isCloseTo(first.get(table).get(k).required("mean").asDouble(), within(1e-12));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"w.sav", "w.xlsx"})
  void aPipedPollReadsBackWithTheSameEstimates(String name) throws IOException {
    String asked = "weight --format json --target vote+approval --by region";
    Path copy = folder.resolve(name);
    Shell fit =
        Shell.piping(
            Files.readAllBytes(POLL), asked + RAKE + " --replicates 2 --data - --output", copy);
    assertSameEstimates(fit, asked, copy);
    assertThat(DataFiles.read(copy).columnNames()).endsWith("weight", "rep1", "rep2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"w.sav", "w.xlsx"})
  void untidyTextReadsBackWithTheSameEstimates(String name) throws IOException {
    Random random = new Random(3);
    StringBuilder text = new StringBuilder("Wave 12\n\nw;zip;agrees;flag;score;day\n");
    for (int i = 0; i < 90; i++) {
      text.append(
          "%s,5;0%s;%s;%s;%s;2024-03-0%s\n"
              .formatted(
                  random.nextInt(4),
                  i % 3,
                  random.nextBoolean() ? "ja" : "nein",
                  random.nextBoolean() ? "WAHR" : "FALSCH",
                  i % 7 == 0 ? -99 : random.nextInt(9),
                  1 + i % 2));
    }
    Path data = Files.writeString(folder.resolve("in.csv"), text);
    String asked = "weight --format json --target agrees+flag+score --by zip,day";
    Path copy = folder.resolve(name);
    Shell fit =
        Shell.run(
            asked + " --base-weights w --missing score=-99 --subset w>1 --data",
            data,
            "--output",
            copy);
    assertSameEstimates(fit, asked, copy);
  }

  @Test
  void aWorkbookThatIsTooWideIsRefusedBeforeAFitThatWouldFail() {
    Path copy = folder.resolve("w.xlsx");
    Shell.run(
            "weight --bounds 0.99,1.01 --replicates 16384" + RAKE, "--data", POLL, "--output", copy)
        .assertRefused("a sheet holds 16384");
    assertThat(folder).isEmptyDirectory();
  }
}
