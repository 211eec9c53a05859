package org.nonprobj.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nonprobj.Csv;
import org.nonprobj.Election;

/** A contrast among more than 500 estimates equals the same one in a small fit. */
class ManyContrastsTest {
  @TempDir private static Path folder;

  @BeforeAll
  static void write() {
    Csv.write(Election.PANEL, folder.resolve("panel.csv"));
    Csv.write(Election.SURVEY, folder.resolve("survey.csv"));
  }

  private static JsonNode run(String flags, String strata, String contrast) throws IOException {
    return Shell.run(
            flags + " --seed 1 --format json --data",
            folder.resolve("panel.csv"),
            "--survey",
            folder.resolve("survey.csv"),
            "--weights",
            "weight",
            "--strata",
            strata,
            "--contrast",
            "gap = " + contrast)
        .json();
  }

  private static void assertAgree(String flags, String all, String some, String contrast)
      throws IOException {
    JsonNode many = run(flags, all, contrast);
    JsonNode few = run(flags, some, contrast);
    assertThat(many.get("estimates").size() + many.get("domains").size()).isGreaterThan(500);
    for (String field : List.of("estimate", "SE", "lower_bound", "upper_bound")) {
      assertThat(many.requiredAt("/contrasts/0/" + field).asDouble())
          .isNotZero()
          .isCloseTo(few.requiredAt("/contrasts/0/" + field).asDouble(), withinPercentage(1e-6));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--selection ~x --target ~y --interval adjusted",
        "--selection ~x --target ~y --var-method bootstrap --num-boot 10",
        "--selection ~x --outcome y~x",
        "--outcome y~x --method-outcome pmm",
        "--outcome y~x+(1|state)"
      })
  void twoOf650Seats(String flags) throws IOException {
    assertAgree("estimate " + flags, "~ seat", Election.FEW_SEATS, "`y:640` - `y:3`");
  }

  @ParameterizedTest
  @ValueSource(strings = {"weight --selection ~x --target ~party", "estimate --outcome party~x"})
  void aLeadInOneOf50States(String flags) throws IOException {
    assertAgree(flags, "~ state", Election.ONE_STATE, "`party=C:12` - `party=A:12`");
  }
}
