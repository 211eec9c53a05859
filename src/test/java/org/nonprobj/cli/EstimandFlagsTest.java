package org.nonprobj.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.nonprobj.internal.options.Faults.badInput;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nonprobj.BadInputException;
import org.nonprobj.ControlInf;
import org.nonprobj.ControlSel;
import org.nonprobj.Csv;
import org.nonprobj.EstMethod;
import org.nonprobj.Nonprob;
import org.nonprobj.NonprobResult;
import org.nonprobj.SurveyDesign;
import org.nonprobj.Table;
import org.nonprobj.internal.options.Faults;
import org.nonprobj.internal.options.Message;

/** The flags of {@code estimate} that go beyond one survey and its means. */
class EstimandFlagsTest {
  private static final String DATA = "estimate --data " + Shell.PANEL;
  private static final String IPW =
      DATA + " --survey " + Shell.SURVEY + " --weights weight --selection region+size";
  private static final Table PANEL = Csv.read(Path.of(Shell.PANEL));
  private static final Table SURVEY = Csv.read(Path.of(Shell.SURVEY));
  private static final Nonprob IN_JAVA =
      Nonprob.data(PANEL)
          .svydesign(SurveyDesign.of(SURVEY).weights("weight"))
          .selection("~ region + size");

  @TempDir Path folder;

  private static Table csv(Shell shell) {
    return Csv.read(
        new ByteArrayInputStream(shell.out().getBytes(StandardCharsets.UTF_8)),
        "out",
        Csv.Options.defaults());
  }

  @Test
  void everyFormatHoldsContrastsTotalsQuantilesAndCovariances() throws IOException {
    String gap = "`wage:size=L` - `wage:size=S`";
    NonprobResult expected =
        IN_JAVA
            .target("~ wage + sector")
            .strata("~ private", "~ size")
            .controlInference(ControlInf.defaults().withQuantiles(0.5))
            .fit();
    String line =
        IPW + " --target wage+sector --strata private --by size --totals --vcov --quantiles 0.5";
    JsonNode json = Shell.run(line + " --format json --contrast", "gap = " + gap).json();
    assertThat(json.at("/contrasts/0/SE").asDouble()).isEqualTo(expected.contrast("", gap).se());
    assertThat(json.at("/totals/0/total").asDouble()).isEqualTo(expected.totals().get(0).total());
    assertThat(json.at("/totals/0/domain").isNull()).isTrue();
    assertThat(json.at("/quantiles/0/quantile").asDouble())
        .isEqualTo(expected.quantiles().get(0).quantile());
    assertThat(json.at("/covariances/1/covariance").asDouble())
        .isEqualTo(expected.covariance().get(0, 1));
    assertThat(json.at("/total_covariances/1/covariance").asDouble())
        .isEqualTo(expected.totalCovariance().get(0, 1));

    Table rows = csv(Shell.run(line + " --format csv --contrast", "gap = " + gap));
    assertThat(rows.filter("table == 'contrasts'").numbers("estimate"))
        .containsExactly(expected.contrast("", gap).estimate());
    assertThat(rows.filter("table == 'totals'").rows()).isEqualTo(expected.totals().size());
    assertThat(Shell.run(line + " --contrast", "gap = " + gap).out())
        .contains("Crosstabs", "Contrasts", "Totals", "Quantiles", "Covariances")
        .contains("count sampling error alone; --total-error");
  }

  @Test
  void benchmarksAreReadAndSwitchTotalErrorOn() throws IOException {
    NonprobResult expected =
        IN_JAVA
            .target("~ wage")
            .strata("~ size")
            .controlInference(
                ControlInf.defaults()
                    .withTotalError(true)
                    .withBenchmarks("~ age + private + sector"))
            .fit();
    String line = IPW + " --target wage --strata size --benchmarks age+private+sector";
    JsonNode json = Shell.run(line + " --format json").json();
    assertThat(json.at("/domains/1/total_lower").asDouble())
        .isEqualTo(expected.totalErrors().get(2).lowerBound());
    assertThat(json.get("holdouts")).hasSameSizeAs(expected.holdouts());
    assertThat(Shell.run(line).out())
        .contains("lower bound", "total lower", "as the 3 benchmarks")
        .doesNotContain("Held-out errors", "sampling error alone");
  }

  @Test
  void eachSurveyTakesTheDesignFlagsAfterIt() throws IOException {
    Path second =
        Files.writeString(
            folder.resolve("second.csv"),
            Files.readString(Path.of(Shell.SURVEY)).replace("weight", "w").replace("sector", "s"));
    NonprobResult expected =
        IN_JAVA
            .selection("~ region + sector")
            .target("~ wage")
            .controlSelection(ControlSel.defaults().withEstMethod(EstMethod.RAKING))
            .svydesign(
                SurveyDesign.of(Csv.read(second)).weights("w").strata("size"),
                SurveyDesign.of(SURVEY).weights("weight").poisson())
            .fit();
    String line =
        DATA + " --selection region+sector --target wage --est-method raking --format json";
    String rest = " --design-strata size --survey " + Shell.SURVEY + " --poisson --weights weight";
    assertThat(Shell.run(line + " --weights w --survey " + second + rest).estimate("SE"))
        .isEqualTo(expected.estimate("wage").se());
    Shell.run(line + " --weights weight --survey " + second + rest).assertRefused("'second.csv'");
    Shell.run(line + " --survey " + second + " --survey " + Shell.SURVEY + " --weights weight")
        .assertRefused("has no design flags");
  }

  @Test
  void aCensusServesRandomIntercepts() throws IOException {
    NonprobResult expected =
        Nonprob.data(PANEL)
            .svydesign(SurveyDesign.census(SURVEY, "weight"))
            .outcome("wage ~ size + (1 | region)")
            .fit();
    String line = DATA + " --outcome wage~size+(1|region) --format json --census " + Shell.SURVEY;
    Shell shell = Shell.run(line + " --counts weight");
    assertThat(shell.estimate("SE")).isEqualTo(expected.estimate("wage").se());
    assertThat(shell.json().at("/random_intercepts/0/SD").asDouble())
        .isEqualTo(expected.randomIntercepts("wage").get(0).sd());
    assertThat(shell.err()).isEmpty();
    assertThat(Shell.run(line + " --subset age>15").json().at("/warnings/0/code").asText())
        .isEqualTo("uncounted_cells");
    Shell.run(line + " --weights weight").assertRefused("A census takes --counts");
  }

  @Test
  void theCountedLevelAndTheBaselineAreShown() throws IOException {
    byte[] text =
        Files.readString(Path.of(Shell.PANEL))
            .replace("TRUE", "one")
            .replace("FALSE", "several")
            .getBytes(StandardCharsets.UTF_8);
    String line = IPW.replace(Shell.PANEL, "-") + " --target single_shift+wage --format ";
    assertThat(Shell.piping(text, line + "json").json().at("/estimates/0/counted_level").asText())
        .isEqualTo("several");
    assertThat(csv(Shell.piping(text, line + "csv")).text("counted_level"))
        .containsExactly("several", null);
    assertThat(Shell.piping(text, line + "table --details").out()).contains("size=L", "region=02");
    byte[] gap = "y,x\nno,1\nyes,2\n,3\nyes,4\nno,5\n".getBytes(StandardCharsets.UTF_8);
    assertThat(Shell.piping(gap, "impute --survey - --outcome y~x").out())
        .contains("y is the share of 'yes'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--contrast wage | --contrast must be a name and an expression",
        "--contrast a=wag | Did you mean 'wage'?",
        "--contrast a=wage --contrast a=2*wage | names 'a' twice",
        "--totals --pop-size Inf | Give --pop-size",
        "--counts n | --counts needs --census",
        "--weights age | only once",
        "--benchmarks age --total-error FALSE | --benchmarks needs --total-error",
        "--bounds 0.2,5 | --bounds need --selection with --est-method raking",
        "--by size --by size | --by has 'size' twice",
        "--by my-group | no column 'my-group'",
        "--poisson --design-strata size --strata size | Leave out --design-strata",
        "--design-subset age<0 --subset age>0 | meets its --design-subset"
      })
  void mistakesNameTheirFlag(String flags, String message) {
    Shell.run(IPW + " --target wage " + flags).assertRefused(message);
  }

  @Test
  void anErrorsOptionAndNotItsProseChoosesTheFlag() {
    FlagSpelling flags =
        new FlagSpelling(new Syntax(Fit.estimate(Backend.LOCAL), Backend.LOCAL).names(), Set.of());
    BadInputException fault = badInput("The survey's stratum: `subset`");
    assertThat(fault.options()).containsExactly("subset");
    assertThat(flags.of(Faults.messageOf(fault))).endsWith(" --subset");
    assertThat(flags.of(Faults.messageOf(Faults.inside("svydesign", fault))))
        .endsWith(" --design-subset");
    assertThat(flags.of(Message.of("`pop_margins`, `pop_size = Inf`, `na_action = na.pass`")))
        .isEqualTo("--margins, --pop-size Inf, --na-action na.pass");
    assertThat(flags.of(Message.of("`subset` has '%s' in %s", "`seed`", "`seed`")))
        .isEqualTo("--subset has '`seed`' in `seed`");
  }

  @Test
  void solverOptionsWorkButAreNotListed() {
    assertThat(Shell.run("estimate --help").out()).doesNotContain("--optimizer", "--treetype");
    assertThat(Shell.run(IPW + " --optimizer optim").out()).contains("Design effect");
    Shell.run(IPW + " --optimizer other").assertRefused("--optimizer must be one of");
  }
}
