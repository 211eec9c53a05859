package org.nonprobj.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WarningMessagesTest {
  @TempDir Path folder;

  private Path file(String name, String header, IntFunction<String> row) throws IOException {
    String rows = IntStream.range(0, 120).mapToObj(row).collect(Collectors.joining("\n"));
    return Files.writeString(folder.resolve(name), header + "\n" + rows + "\n");
  }

  /** The survey has 40 rows in each of the areas a, b and c. */
  private Shell run(String flags, IntFunction<String> area, int rowsWithGap) throws IOException {
    return Shell.run(
        "estimate --weights w " + flags,
        "--survey",
        file("survey.csv", "x,w,area", i -> i % 7 + ",50," + "abc".charAt(i % 3)),
        "--data",
        file(
            "sample.csv",
            "x,y,area",
            i -> i % 7 + "," + (i < rowsWithGap ? "" : i % 7 + i % 5) + "," + area.apply(i)));
  }

  private String domainWarnings(String model, IntFunction<String> area) throws IOException {
    return run(model + " --by area --format json", area, 0).json().get("warnings").toString();
  }

  @Test
  void thinAndUnsampledDomainsAreNamed() throws IOException {
    String weighting = "--selection x --target y";
    assertThat(domainWarnings(weighting, i -> i < 40 ? "c" : i < 80 ? "b" : "a")).isEqualTo("[]");
    assertThat(domainWarnings(weighting, i -> i < 5 ? "c" : i < 60 ? "b" : "a"))
        .contains("small_domains", "'c'")
        .doesNotContain("unsampled_domains");
    assertThat(domainWarnings("--outcome y~x", i -> i < 60 ? "b" : "a"))
        .contains("unsampled_domains", "'c'")
        .doesNotContain("small_domains");
  }

  @Test
  void aColumnFoundOnlyWithoutItsCaseIsNamed() throws IOException {
    assertThat(run("--outcome Y~x --format json", i -> "a", 0).json().get("warnings").toString())
        .contains("column_case", "'y'", "'Y'");
  }

  @Test
  void droppedRowsAreCountedInEveryFormat() throws IOException {
    assertThat(run("--outcome y~x --format json", i -> "a", 3).json().get("rows_with_missing"))
        .hasToString("3");
    assertThat(run("--outcome y~x --format csv", i -> "a", 3).err())
        .contains("dropped for missing values: 3.");
  }
}
