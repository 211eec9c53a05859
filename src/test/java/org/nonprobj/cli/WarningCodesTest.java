package org.nonprobj.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.nonprobj.Fixtures;
import org.nonprobj.Nonprob;

/** The manual, the sources and the tests have the same warning codes, and a test raises each. */
class WarningCodesTest {
  private static final Map<String, WarningCases.Job> CASES = WarningCases.byCode();

  /** The first text that warn(), warning() or new Warning() is given, where that is one word. */
  private static final Pattern RAISED =
      Pattern.compile(
          "\\b(?:warn|warning|Notice|Notice\\.of)\\([^\";]*\"([a-z0-9]+(?:_[a-z0-9]+)*)\",");

  private static final Pattern R_CASE = Pattern.compile("(?m)^  (\\w+) = function\\(\\)");
  private static final Pattern SPARK_CASE =
      Pattern.compile("Warning::code\\)\\s*\\.contains(?:Exactly)?\\(\"(\\w+)\"");
  private static final Pattern QUOTED = Pattern.compile("`(\\w+)`");

  static Set<String> codes() {
    return CASES.keySet();
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("codes")
  void eachCaseRaisesItsCode(String code, @TempDir Path folder) throws IOException {
    assertThat(CASES.get(code).codes(folder)).contains(code);
  }

  @Test
  void theJobsThatTheCasesStartFromRaiseNothing() {
    assertThat(Stream.of(Fixtures.ipw(), Fixtures.mi()).map(Nonprob::fit))
        .allSatisfy(fit -> assertThat(fit.warnings()).isEmpty());
  }

  @Test
  void aNegativeJointVarianceIsSetToZero() {
    assertThat(WarningCases.negativeJointVariance().fit().estimate("y").seNonprob()).isZero();
  }

  @Test
  void everyDocumentedCodeHasACase() throws IOException {
    Set<String> tested = new TreeSet<>(codes());
    tested.addAll(found(R_CASE, "r-package/tests/testthat/test-warning-codes.R"));
    tested.addAll(found(SPARK_CASE, "spark/src/test"));
    assertThat(tested).containsExactlyInAnyOrderElementsOf(documented(false));
  }

  @Test
  void theSourcesHaveJustTheDocumentedCodes() throws IOException {
    assertThat(found(RAISED, "src/main", "spark/src/main", "r-package/R"))
        .containsExactlyInAnyOrderElementsOf(documented(false));
  }

  @ParameterizedTest
  @MethodSource("org.nonprobj.cli.PromisesTest#releases")
  void everyReleasedCodeIsKeptOrReserved(Path release) throws IOException {
    Set<String> kept = documented(false);
    kept.addAll(documented(true));
    assertThat(kept).containsAll(Files.readAllLines(release.resolve("warnings.txt")));
  }

  /** Returns the column "code" of the manual's tables. Nothing raises a code that is reserved. */
  private static Set<String> documented(boolean reserved) throws IOException {
    Set<String> codes = new TreeSet<>();
    int column = -1;
    for (String line : Files.readAllLines(Path.of("docs/diagnostics.md"))) {
      List<String> cells = Stream.of(line.split("\\|")).map(String::strip).toList();
      if (!line.startsWith("|")) {
        column = -1;
      } else if (column < 0) {
        column = cells.indexOf("code");
      } else if (line.contains("| reserved:") == reserved) {
        codes.addAll(matches(QUOTED, cells.get(column)));
      }
    }
    return codes;
  }

  /** Searches every Java and R file under these paths, whatever its name or package. */
  private static Set<String> found(Pattern pattern, String... roots) throws IOException {
    Set<String> codes = new TreeSet<>();
    for (String root : roots) {
      try (Stream<Path> files = Files.walk(Path.of(root))) {
        for (Path file : files.filter(path -> path.toString().matches(".*\\.(java|R)")).toList()) {
          codes.addAll(matches(pattern, Files.readString(file)));
        }
      }
    }
    return codes;
  }

  private static Set<String> matches(Pattern pattern, String text) {
    return pattern.matcher(text).results().map(match -> match.group(1)).collect(Collectors.toSet());
  }
}
