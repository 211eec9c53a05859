package org.nonprobj.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nonprobj.ControlInf;
import org.nonprobj.ControlOut;
import org.nonprobj.ControlSel;
import org.nonprobj.Csv;
import org.nonprobj.Estimate;
import org.nonprobj.LonelyPsu;
import org.nonprobj.Nonprob;
import org.nonprobj.NonprobResult;
import org.nonprobj.ReplicateWeights;
import org.nonprobj.SurveyDesign;
import org.nonprobj.Table;

class EstimateCommandTest {
  private static final String SURVEY =
      " --survey " + Shell.SURVEY + " --weights weight --design-strata size";
  private static final String BOTH = "estimate --data " + Shell.PANEL + SURVEY;
  private static final String MODELS =
      " --selection ~region+size --outcome wage~region+log(employees)";
  private static final String TOTALS =
      "estimate --format json --data " + Shell.PANEL + " --outcome wage~region+size+private";

  @TempDir Path folder;

  private static Nonprob inJava() {
    return Nonprob.data(Csv.read(Path.of(Shell.PANEL)))
        .svydesign(
            SurveyDesign.of(Csv.read(Path.of(Shell.SURVEY))).weights("weight").strata("size"))
        .selection("~ region + size")
        .outcome("wage ~ region + log(employees)");
  }

  @Test
  void everyFormatGivesTheLibrarysNumbers() throws IOException {
    NonprobResult result = inJava().strata("~ size").fit();
    Estimate expected = result.estimate("wage");
    Shell json = Shell.run(BOTH + MODELS + " --strata size --format json");
    assertThat(json.estimate("mean")).isEqualTo(expected.mean());
    assertThat(json.estimate("SE")).isEqualTo(expected.se());
    assertThat(json.json().get("format_version").asInt()).isEqualTo(1);
    assertThat(json.json().at("/domains/2/mean").asDouble())
        .isEqualTo(result.domains().get(2).estimate().mean());

    byte[] csv =
        Shell.run(BOTH + MODELS + " --strata size --format csv")
            .out()
            .getBytes(StandardCharsets.UTF_8);
    Table table = Csv.read(new ByteArrayInputStream(csv), "out", Csv.Options.defaults());
    assertThat(table.text("domain")).containsExactly(null, "L", "M", "S");
    assertThat(table.numbers("upper_bound")[0]).isEqualTo(expected.upperBound());

    assertThat(Shell.run(BOTH + MODELS).out())
        .contains(
            String.format(Locale.ROOT, "%.3f", expected.mean()),
            "doubly robust",
            "strata size",
            "effective sample size");
  }

  @Test
  void theReportedArgumentsReproduceARandomResult() throws IOException {
    Shell first =
        Shell.run(
            BOTH + MODELS + " --var-method bootstrap --B 20 --format json --subset",
            "sector != 'trade'");
    List<String> arguments = new ArrayList<>();
    first.json().get("arguments").forEach(word -> arguments.add(word.asText()));
    assertThat(first.json().at("/boot_sample/wage")).hasSize(20);
    assertThat(Shell.run(arguments.remove(0), arguments.toArray()).out()).isEqualTo(first.out());
  }

  @Test
  void everyControlHasAFlagAndAPrefixWins() throws IOException {
    Set<String> flags = new Syntax(Fit.estimate(Backend.LOCAL), Backend.LOCAL).names();
    Stream.of(
            ControlSel.defaults().asMap(),
            ControlOut.defaults().asMap(),
            ControlInf.defaults().asMap())
        .forEach(
            control ->
                assertThat(flags)
                    .containsAll(control.keySet().stream().map(Flag::nameOf).toList()));
    JsonNode json =
        Shell.run(
                BOTH
                    + MODELS
                    + " --format json --selection-penalty MCP --penalty lasso --a-SCAD 4"
                    + " --vars-selection --seed 1 --nfolds 3")
            .json();
    JsonNode options = json.get("options");
    assertThat(options.get("control_selection.penalty").asText()).isEqualTo("MCP");
    assertThat(options.get("control_outcome.penalty").asText()).isEqualTo("lasso");
    assertThat(options.get("control_outcome.a_SCAD").asDouble()).isEqualTo(4);
    assertThat(json.at("/models/1/kept").toString()).contains("log(employees)");
  }

  @Test
  void totalsAreReadInEachUsualShape() throws IOException {
    String clean = Files.readString(Path.of("docs/examples/totals.csv"));
    double expected = Shell.run(TOTALS + " --pop-totals docs/examples/totals.csv").estimate("mean");
    List<String[]> rows = clean.lines().skip(1).map(line -> line.split(",")).toList();
    String wide =
        IntStream.of(0, 1)
            .mapToObj(k -> rows.stream().map(r -> r[k]).collect(Collectors.joining(",")))
            .collect(Collectors.joining("\n"));
    for (String text :
        List.of(
            wide,
            clean.replace("name,total", "\"\",\"x\""),
            clean.replaceAll("(.+),(.+)", "$2;$1;note"))) {
      assertThat(
              Shell.piping(text.getBytes(StandardCharsets.UTF_8), TOTALS + " --pop-totals -")
                  .estimate("mean"))
          .isEqualTo(expected);
    }
    String means =
        rows.stream()
            .skip(1)
            .map(r -> r[0] + "," + Double.parseDouble(r[1]) / 40_000)
            .collect(Collectors.joining("\n", "name,mean\n", ""));
    assertThat(
            Shell.piping(
                    means.getBytes(StandardCharsets.UTF_8),
                    TOTALS + " --pop-size 40000 --pop-means -")
                .estimate("mean"))
        .isCloseTo(expected, within(1e-8));
    Shell.piping((clean + "sizeM,3\n").getBytes(StandardCharsets.UTF_8), TOTALS + " --pop-totals -")
        .assertRefused("'sizeM' comes again in row 10");
  }

  @Test
  void designFlagsReachTheDesign() throws IOException {
    Path survey = Path.of("test-fixtures/golden/survey.csv");
    Path sample = Path.of("test-fixtures/golden/nonprob.csv");
    SurveyDesign plain = SurveyDesign.of(Csv.read(survey)).weights("weight");
    ReplicateWeights fay =
        ReplicateWeights.matching(ReplicateWeights.Type.FAY, "^rep").withRho(0.5).withMse(true);
    ReplicateWeights other =
        ReplicateWeights.of(ReplicateWeights.Type.OTHER, List.of("rep1", "rep2"))
            .withScale(3)
            .withRscales(1, 2);
    Map<String, SurveyDesign> designs =
        Map.of(
            "--design-strata region --ids ~psu+id --fpc psus,units --nest",
                plain.strata("region").ids("psu", "id").fpc("psus", "units").nest(),
            "--design-strata lonely --ids psu --nest --lonely-psu adjust",
                plain.strata("lonely").ids("psu").nest().lonelyPsu(LonelyPsu.ADJUST),
            "--poisson --ids ~1 --design-subset age>30", plain.poisson().subset("age > 30"),
            "--repweights ^rep --repweights-type Fay --rho 0.5 --mse", plain.replicates(fay),
            "--repweights rep1,rep2 --repweights-type other --scale 3 --rscales 1,2",
                plain.replicates(other));
    for (Map.Entry<String, SurveyDesign> design : designs.entrySet()) {
      Shell shell =
          Shell.run(
              "estimate --format json --outcome y_num~x1 --case-weights freq --weights weight "
                  + design.getKey(),
              "--data",
              sample,
              "--survey",
              survey);
      Nonprob request =
          Nonprob.data(Csv.read(sample))
              .outcome("y_num ~ x1")
              .caseWeights("freq")
              .svydesign(design.getValue());
      assertThat(shell.estimate("SE"))
          .as(design.getKey())
          .isEqualTo(request.fit().estimate("y_num").se());
    }
  }

  @Test
  void eachFileHasItsOwnDialectAndHeadersMayDifferInCase() throws IOException {
    String text =
        Files.readString(Path.of(Shell.PANEL))
            .replace("region,", "REGION,")
            .replace(',', ':')
            .replace("trade", "café");
    Shell shell =
        Shell.piping(
            text.getBytes(StandardCharsets.ISO_8859_1),
            "estimate --format json --data - --data-delimiter : --data-encoding latin1"
                + SURVEY
                + MODELS
                + " --subset",
            "sector != 'café'");
    assertThat(shell.estimate("mean"))
        .isEqualTo(inJava().subset("sector != 'trade'").fit().estimate("wage").mean());
    assertThat(shell.err()).contains("'REGION' of 'standard input' is taken as 'region'");
  }

  @Test
  void weightsAndImputedValuesKeepTheirRows() {
    Path weights = folder.resolve("w.csv");
    Path imputed = folder.resolve("i.csv");
    Shell shell =
        Shell.run(
            BOTH + MODELS + " --subset age>9 --design-subset age>9 --id-column age --weights-out",
            weights,
            "--imputed-out",
            imputed);
    assertThat(shell.status()).as(shell.err()).isZero();
    Table survey = Csv.read(Path.of(Shell.SURVEY));
    NonprobResult result =
        inJava()
            .subset("age > 9")
            .svydesign(SurveyDesign.of(survey).weights("weight").subset("age > 9"))
            .fit();
    assertThat(Csv.read(weights).numbers("weight")).isEqualTo(result.ipwWeights());
    double[] ages = Csv.read(Path.of(Shell.PANEL)).numbers("age");
    assertThat(
            Arrays.stream(Csv.read(weights).numbers("row"))
                .map(row -> ages[(int) row - 1])
                .toArray())
        .isEqualTo(Arrays.stream(ages).filter(age -> age > 9).toArray())
        .isEqualTo(Csv.read(weights).numbers("age"));
    double[] predictions = result.referencePredictions("wage");
    double[] surveyAges = survey.numbers("age");
    assertThat(Csv.read(imputed).numbers("wage"))
        .isEqualTo(
            IntStream.range(0, survey.rows())
                .filter(i -> surveyAges[i] > 9)
                .mapToDouble(i -> predictions[i])
                .toArray());
  }

  @Test
  void textStaysTextInTheReportAndInCsv() throws IOException {
    UnaryOperator<String> odd =
        text ->
            text.replace("trade", "<script>")
                .replace("industry", "=1+1")
                .replace("services", "a\u001b[0mb");
    Path data =
        Files.writeString(
            folder.resolve("d.csv"), odd.apply(Files.readString(Path.of(Shell.PANEL))));
    Path survey =
        Files.writeString(
            folder.resolve("s.csv"), odd.apply(Files.readString(Path.of(Shell.SURVEY))));
    Path report = folder.resolve("r.html");
    String line = "estimate --weights weight --selection sector --target wage --strata sector";
    assertThat(
            Shell.run(
                    line, "--format", "csv", "--data", data, "--survey", survey, "--report", report)
                .out())
        .contains(",'=1+1,");
    assertThat(Shell.run(line, "--data", data, "--survey", survey).out()).contains("a?[0mb");
    String page = Files.readString(report);
    assertThat(page).contains("&lt;script&gt;").doesNotContain("<script", "src=", "NaN");
    assertThat(page).doesNotContainPattern("href=(?!'#)");
    assertThat(page.split("<svg ")).hasSize(7);
  }

  @Test
  void outputsNeverReplaceAnInputOrAppearAfterAFailure() throws IOException {
    Path data = Files.copy(Path.of(Shell.PANEL), folder.resolve("d.csv"));
    Path link = Files.createSymbolicLink(folder.resolve("link.csv"), data);
    Path old = Files.writeString(folder.resolve("old.csv"), "old");
    String line = "estimate" + SURVEY + MODELS;
    Shell.run(line, "--data", data, "--weights-out", link)
        .assertRefused("overwrite the file of --data");
    Shell.run(line, "--data", data, "--weights-out", folder + "/./a", "--report", folder + "/a")
        .assertRefused("overwrite");
    Shell.run(line, "--data", data, "--report", folder.resolve("no/r.html"))
        .assertRefused("folder does not exist");
    Shell failed = Shell.run(line, "--data", data, "--weights-out", old, "--selection-maxit", 1);
    assertThat(failed.status()).isEqualTo(1);
    assertThat(failed.err()).contains("--maxit");
    assertThat(old).hasContent("old");
    assertThat(data).hasSameBinaryContentAs(Path.of(Shell.PANEL));
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("d.csv", "link.csv", "old.csv");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--famly-outcome binomial | Did you mean '--family-outcome'?",
        "--family-outcome gamma | --family-outcome must be one of gaussian, binomial, poisson",
        "--num-boot 1 | --num-boot must be a whole number",
        "--pop-size 1,000 | --pop-size must be a number",
        "--pop-size 10 | --pop-size",
        "--seed | --seed needs a value",
        "--seed 1 --seed 2 | only once",
        "stray | belongs to no flag",
        "--rho 0.5 | --rho needs --repweights",
        "--repweights rep | needs --repweights-type",
        "--id-column age | needs --weights-out",
        "--categorical regoin | Did you mean 'region'?",
        "--strata ~regoin | Did you mean 'region'?",
        "--subset age= | --subset cannot be read",
        "--design-subset age= | --design-subset cannot be read",
        "--design-subset age | --design-subset must be TRUE or FALSE",
        "--pop-totals nowhere.csv | no such file",
        "--encoding klingon | --encoding must be an encoding"
      })
  void mistakesGetOneLineAndStatusTwo(String flags, String message) {
    Shell.run(BOTH + MODELS + " " + flags).assertRefused(message);
  }

  @Test
  void aFactorTargetSaysWhichLevelIsCounted() throws IOException {
    byte[] text =
        Files.readString(Path.of(Shell.PANEL))
            .replace("TRUE", "one")
            .replace("FALSE", "several")
            .getBytes(StandardCharsets.UTF_8);
    assertThat(Shell.piping(text, "estimate --data - --outcome single_shift~size" + SURVEY).out())
        .contains("single_shift is the share of 'several'");
  }

  @Test
  void droppedRowsShowInEveryFormat() {
    String line = "estimate --data docs/examples/nonresponse.csv --outcome wage~size" + SURVEY;
    assertThat(Shell.run(line).out()).contains("217 dropped for missing values");
    assertThat(Shell.run(line + " --format csv").err()).contains("missing values: 217");
  }

  @Test
  void helpAndVersionGoToStandardOutput() {
    assertThat(Shell.run("--help").out()).contains("estimate", "impute");
    assertThat(Shell.run("estimate --help").out())
        .contains("--design-strata", "--outcome-nlambda", "Default: 500.");
    assertThat(Shell.run("help impute").out()).contains("--output");
    assertThat(Shell.run("--version").out()).isEqualTo("nonprobj " + Nonprob.version() + "\n");
    Shell.run("estimat").assertRefused("Did you mean 'estimate'?");
  }
}
