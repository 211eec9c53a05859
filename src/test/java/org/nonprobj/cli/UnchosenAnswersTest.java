package org.nonprobj.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nonprobj.SavFile;

/** A labelled answer that nobody chose is a row of 0%, and changes nothing else. */
class UnchosenAnswersTest {
  private static final String[] ALL = {"1=Awful", "2=Poor", "3=Fair", "4=Good", "5=Great"};

  @TempDir Path folder;

  private Path file(String name, long seed, IntToDoubleFunction answer, String... labels) {
    Random random = new Random(seed);
    return new SavFile(300)
        .numbers("q", answer, labels)
        .numbers("x", i -> random.nextGaussian())
        .numbers("w", i -> 100)
        .text("g", i -> random.nextBoolean() ? "a" : "b")
        .text("h", i -> random.nextBoolean() ? "c" : "d")
        .text("k", i -> random.nextBoolean() ? "e" : "f")
        .write(folder.resolve(name));
  }

  private Shell run(String flags, IntToDoubleFunction answer, String... labels) {
    return Shell.run(
        "estimate --weights w --seed 1 " + flags,
        "--data",
        file("sample.sav", 1, answer, labels),
        "--survey",
        file("survey.sav", 2, answer));
  }

  private List<String> rows(String flags, IntToDoubleFunction answer, String... labels)
      throws IOException {
    return run("--format json --selection x " + flags, answer, labels)
        .json()
        .get("estimates")
        .findValuesAsText("target");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--selection x --target q+x",
        "--selection x --target x+q --quantiles 0.5",
        "--selection g+h+k --target q --est-method raking --total-error TRUE",
        "--selection x --target q --interval adjusted",
        "--selection x --target q --var-method bootstrap --num-boot 50",
        "--selection x --target q --se FALSE",
        "--outcome q~x",
        "--outcome q~x --family-outcome binomial",
        "--outcome q~x --method-outcome nn",
        "--outcome q~x --method-outcome pmm --family-outcome binomial",
        "--outcome q~x --method-outcome npar",
        "--outcome q~x --selection x --family-outcome binomial"
      })
  void everyEstimatorShowsItAndWarnsOfNothingMore(String estimator) throws IOException {
    String flags = estimator + " --by g --totals --format json";
    IntToDoubleFunction answer = i -> new int[] {2, 4, 5}[i % 3];
    JsonNode without = run(flags, answer, ALL[1], ALL[3], ALL[4]).json();
    JsonNode with = run(flags, answer, ALL).json();
    assertThat(with.get("warnings")).isEqualTo(without.get("warnings"));
    assertThat(with.get("estimates").findValuesAsText("target"))
        .containsSequence("q=Awful", "q=Poor", "q=Fair", "q=Good", "q=Great");
    for (String table : List.of("estimates", "domains", "totals")) {
      List<JsonNode> others = new ArrayList<>();
      for (JsonNode row : with.get(table)) {
        if (row.get("target").asText().matches("q=(Awful|Fair)")) {
          assertThat(row.get(table.equals("totals") ? "total" : "mean").asText())
              .matches("0(\\.0)?");
        } else {
          others.add(row);
        }
      }
      assertThat(others).hasSizeLessThan(with.get(table).size());
      assertThat(without.get(table)).containsExactlyElementsOf(others);
    }
  }

  @Test
  void itHasAnUpperBoundAndServesInContrastsAndReports() throws IOException {
    String flags = "--selection x --target q --by g --interval adjusted --covariance --format json";
    Path page = folder.resolve("page.html");
    String more =
        " --contrast net=`q=Awful`+`q=Poor` --tables %s --report %s"
            .formatted(folder.resolve("tables.xlsx"), page);
    JsonNode json = run(flags + more, i -> i % 4 + 2, ALL).json();
    assertThat(json.at("/estimates/0/SE").asDouble()).isZero();
    // The rule of three, at 97.5%: 3.7 in 300.
    assertThat(json.at("/estimates/0/upper_bound").asDouble()).isBetween(0.012, 0.013);
    assertThat(json.at("/contrasts/0/estimate")).isEqualTo(json.at("/estimates/1/mean"));
    assertThat(json.at("/contrasts/0/SE")).isEqualTo(json.at("/estimates/1/SE"));
    assertThat(Files.readString(page)).contains("Awful").doesNotContain("NaN");
  }

  @Test
  void onlyAnAnswerOfThreeOrMoreLevelsGetsARow() throws IOException {
    assertThat(rows("--target q", i -> i % 2 + 2, ALL)).containsExactly("q");
    assertThat(rows("--target q --subset q>2 --missing q=1", i -> i % 5 + 1, ALL))
        .containsExactly("q=Poor", "q=Fair", "q=Good", "q=Great");
    assertThat(rows("--target factor(q)", i -> i % 4 + 2, ALL)).hasSize(5);
    assertThat(rows("--target ifelse(q==2,\"Fair\",q)", i -> i % 4 + 2, ALL)).hasSize(3);
    String[] refusable = {"1=A", "2=B", "3=C", "9=Refused"};
    assertThat(rows("--target q", i -> i % 3 + 1, refusable)).hasSize(4);
    assertThat(rows("--target q", i -> i < 9 ? Double.NaN : i % 3 + 1, refusable)).hasSize(3);
  }
}
