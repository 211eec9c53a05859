package org.nonprobj.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.nonprobj.Csv;
import org.nonprobj.Table;

/** Base weights, grouped counts and unasked people, as the command line takes them. */
class SampleWeightsTest {
  private static final String WEIGHTED = "sex,y,w|F,1,1|F,0,3|M,1,2|M,0,0.5|M,1,1.5";
  private static final Offset<Double> CLOSE = within(1e-6);

  @TempDir Path folder;

  private Path csv(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text.replace('|', '\n'));
  }

  @Test
  void tabulatesAFileThatIsAlreadyWeighted() throws IOException {
    Shell shell =
        Shell.run("weight --base-weights w --target ~y --format json --data", csv("d", WEIGHTED));
    double mean = 4.5 / 8;
    double[] weights = {1, 3, 2, 0.5, 1.5};
    double[] answers = {1, 0, 1, 0, 1};
    double squares = 0;
    for (int i = 0; i < weights.length; i++) {
      // An infinite population is a million times the sample.
      double chance = (8.0 / 5) / (1e6 * weights[i]);
      squares += (1 - chance) * Math.pow(weights[i] * (answers[i] - mean), 2);
    }
    assertThat(shell.estimate("mean")).isCloseTo(mean, within(1e-12));
    assertThat(shell.estimate("SE")).isCloseTo(Math.sqrt(squares) / 8, within(1e-12));
    assertThat(shell.estimate("naive_mean")).isCloseTo(0.6, within(1e-12));
  }

  @Test
  void rakesFromBaseWeightsAndWarnsOfThemAsFrequencies() throws IOException {
    Object[] files = {"--data", csv("d", WEIGHTED), "--margins", csv("m", "sex,percent|F,60|M,40")};
    Shell base = Shell.run("weight --base-weights w --target ~y --format json", files);
    assertThat(base.estimate("mean")).isCloseTo(0.6 * 1 / 4 + 0.4 * 3.5 / 4, within(1e-9));
    assertThat(base.warningCodes()).doesNotContain("fractional_case_weights");
    assertThat(Shell.run("weight --case-weights w --target ~y --format json", files).warningCodes())
        .contains("fractional_case_weights");
  }

  @Test
  void twoCountsEqualTheirPeopleOneByOne() throws IOException {
    String line = "estimate --family-outcome binomial --counts n --format json --census";
    Path census = csv("c", "sex,n|F,3000|M,1000");
    Path grouped = csv("g", "sex,yes,no|F,3,7|M,6,2");
    Path single =
        csv("s", "sex,y" + "|F,1".repeat(3) + "|F,0".repeat(7) + "|M,1".repeat(6) + "|M,0|M,0");
    Shell counts = Shell.run(line, census, "--data", grouped, "--outcome", "cbind(yes, no) ~ sex");
    Shell people = Shell.run(line, census, "--data", single, "--outcome", "y ~ sex");
    assertThat(counts.estimate("mean")).isCloseTo(0.75 * 0.3 + 0.25 * 0.75, within(1e-8));
    assertThat(counts.estimate("SE")).isCloseTo(people.estimate("SE"), within(1e-8));
  }

  @Test
  void aRowOfTwoCountsHasOneLineOfWeights() throws IOException {
    Path written = folder.resolve("weights.csv");
    Object[] files = {
      "--data", csv("g", "sex,yes,no|F,0,10|M,NA,1|M,6,2"),
      "--margins", csv("m", "sex,count|F,3000|M,1000"),
      "--weights-out", written
    };
    Shell.run("weight --target ~cbind(yes,no) --na-action na.omit --format json", files).json();
    Table weights = Csv.read(written);
    assertThat(weights.numbers("row")).containsExactly(1, 3);
    assertThat(weights.numbers("ipw_weight")).containsExactly(new double[] {300, 125}, CLOSE);
    assertThat(weights.numbers("weight")).containsExactly(new double[] {3000, 1000}, CLOSE);
  }

  @Test
  void warnsOfTotalsOnlyWhereItPrintsThem() throws IOException {
    Object[] files = {
      "--data", csv("d", "sex,spend" + "|F,10|F,|M,30|M,|M,20".repeat(4)),
      "--margins", csv("m", "sex,count|F,6000|M,4000")
    };
    String line = "weight --target ~spend --format json";
    assertThat(Shell.run(line, files).warningCodes()).doesNotContain("totals_fill_gaps");
    assertThat(Shell.run(line + " --totals", files).warningCodes()).contains("totals_fill_gaps");
  }
}
