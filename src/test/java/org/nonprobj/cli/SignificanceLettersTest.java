package org.nonprobj.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SignificanceLettersTest {
  /** The survey's x in each of three groups and three clusters. */
  private static final int[][] X = {{10, 10, 10}, {11, 12, 13}, {31, 30, 29}};

  @TempDir Path folder;

  private Path file(String name, String header, IntFunction<String> row) throws IOException {
    String rows = IntStream.range(0, 360).mapToObj(row).collect(Collectors.joining("\n"));
    return Files.writeString(folder.resolve(name), header + "\n" + rows + "\n");
  }

  // The sample's y is x, so the variance is the survey's, on 2 degrees of freedom. By
  // svycontrast(svyby(~x, ~group, design, svymean, covmat = TRUE), c(-1, 1, 0)), b is above a by
  // 3.46 SEs: past qnorm(0.975) = 1.96, short of qt(0.975, 2) = 4.30. c is over 15 above both.
  @ParameterizedTest
  @CsvSource({"normal, 10 12 A 30 AB", "adjusted, 10 12 30 AB"})
  void aLetterNeedsTUnderAdjustedIntervals(String interval, String cells) throws IOException {
    Shell run =
        Shell.run(
            "estimate --outcome y~x --weights w --ids psu --by group --interval " + interval,
            "--survey",
            file(
                "survey.csv",
                "group,psu,x,w",
                i -> "abc".charAt(i % 3) + "," + i / 120 + "," + X[i % 3][i / 120] + ",100"),
            "--data",
            file(
                "sample.csv", "group,x,y", i -> "abc".charAt(i % 3) + "," + i % 40 + "," + i % 40));
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.out()).containsPattern("a \\(A\\) +b \\(B\\) +c \\(C\\)");
    assertThat(run.out().lines().map(line -> line.replaceAll("\\.\\d+", "").replaceAll(" +", " ")))
        .contains("y (mean) 17 " + cells);
  }
}
