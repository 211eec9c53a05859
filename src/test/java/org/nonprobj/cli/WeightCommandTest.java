package org.nonprobj.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nonprobj.ControlInf;
import org.nonprobj.ControlSel;
import org.nonprobj.Csv;
import org.nonprobj.EstMethod;
import org.nonprobj.Interval;
import org.nonprobj.NaAction;
import org.nonprobj.Nonprob;
import org.nonprobj.NonprobResult;
import org.nonprobj.Table;

class WeightCommandTest {
  private static final String WEIGHT = "weight --margins - --data " + Shell.PANEL;
  private static final String MARGINS =
      "variable,level,share|size,L,0.085|size,M,0.24|size,S,0.675|age,0-9,0.4|age,10+,0.6"
          + "|private,,0.8";

  @TempDir Path folder;

  private static Shell run(String margins, String line, Object... more) {
    return Shell.piping(margins.replace('|', '\n').getBytes(StandardCharsets.UTF_8), line, more);
  }

  private static Nonprob inJava() {
    return Nonprob.data(Csv.read(Path.of(Shell.PANEL)))
        .popMargins(
            Map.of(
                "size", Map.of("L", 0.085, "M", 0.24, "S", 0.675),
                "age", Map.of("0-9", 0.4, "10+", 0.6),
                "private", Map.of("", 0.8)))
        .selection("~ size + age + private")
        .target("~ wage")
        .naAction(NaAction.PASS)
        .controlSelection(ControlSel.defaults().withEstMethod(EstMethod.RAKING))
        .controlInference(
            ControlInf.defaults().withInterval(Interval.ADJUSTED).withTotalError(true));
  }

  @Test
  void theDefaultsAreAPollstersAndReproduce() throws IOException {
    NonprobResult expected = inJava().fit();
    Shell shell = run(MARGINS, WEIGHT + " --target wage --format json");
    assertThat(shell.estimate("mean")).isCloseTo(expected.estimate("wage").mean(), within(1e-7));
    assertThat(shell.estimate("total_upper"))
        .isCloseTo(expected.totalErrors().get(0).upperBound(), within(1e-6));
    JsonNode json = shell.json();
    assertThat(json.get("pop_size").asText()).isEqualTo("Inf");
    assertThat(json.at("/options/na_action").asText()).isEqualTo("na.pass");
    assertThat(json.at("/options/control_inference.interval").asText()).isEqualTo("adjusted");
    assertThat(json.at("/diagnostics/design_effect").asDouble())
        .isCloseTo(expected.nonprobSize() / expected.diagnostics().effectiveSize(), within(1e-9));
    Object[] again =
        IntStream.range(1, json.get("arguments").size())
            .mapToObj(k -> json.get("arguments").get(k).asText())
            .toArray();
    assertThat(run(MARGINS, "weight", again).out()).isEqualTo(shell.out());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Question,Answer,Percent,Source|size,L,8.5%,Register|,M,24%,|,S,67.5 %,|,Total,100%,"
            + "|age,0-9,40%,|,10+,60%,|,Total,100%,|private,,80%,",
        "Zmienna;Poziom;Procent|size;L;8,5%|;M;24%|;S;67,5%|age;0-9;40%|;10+;60%|private;;80%",
        "variable,level,percent|size,,|,L,8.5|,M,24|,S,67.5|Total,,100|,,|age,,100|,0-9,40|,10+,60"
            + "|,,100|private,,0.8",
        "Targets for wave 12||level,variable,n|L,size,3400|M,,9600|S,,27000|0-9,age,16000"
            + "|10+,,24000|,private,0.8"
      })
  void marginsAreReadAsPeopleKeepThem(String margins) throws IOException {
    assertThat(run(margins, WEIGHT + " --target wage --format json").estimate("mean"))
        .isCloseTo(inJava().fit().estimate("wage").mean(), within(1e-6));
  }

  @Test
  void marginsComeFromAWorkbookToo() throws IOException {
    Path file = folder.resolve("census.xlsx");
    try (OutputStream bytes = Files.newOutputStream(file);
        org.dhatim.fastexcel.Workbook book =
            new org.dhatim.fastexcel.Workbook(bytes, "test", "1.0")) {
      Worksheet sheet = book.newWorksheet("Targets");
      List<String> levels = List.of("level", "L", "M", "S", "Total");
      double[] shares = {0.1, 0.3, 0.6, 1};
      sheet.value(0, 0, "variable");
      sheet.value(0, 2, "share");
      sheet.value(1, 0, "Size");
      IntStream.range(0, 5).forEach(row -> sheet.value(row, 1, levels.get(row)));
      IntStream.range(0, 4).forEach(row -> sheet.value(row + 1, 2, shares[row]));
      sheet.range(1, 2, 4, 2).style().format("0%").set();
    }
    JsonNode json =
        Shell.run("weight --format json --data " + Shell.PANEL, "--margins", file).json();
    assertThat(json.at("/distributions/0/weighted").asDouble()).isCloseTo(0.1, within(1e-9));
    assertThat(json.get("estimates")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      value = {
        "v,l,n|size,L,10|,M,30|,Total,100 # 'size' adds up to 40, but its total",
        "v,l,n|size,L,10.5|,M,30|,S,50 # In --margins, 'size' adds up to 90.5",
        "v,l,n|size,L,10|,M,30|,S,60|age,, # names 'age', but gives it no level",
        "v,l,n|size,L,10|,M,30|,Small,60 # 'Small'",
        "v,l,n|size,L,10|,M,many|,S,60 # --margins gives the level 'M' of 'size' no number",
        "v,l,old,new|size,L,10,20|,M,30,20|,S,60,60 # the variable, the level and one amount",
        "v,l,n|sise,L,10|,M,30|,S,60 # Did you mean 'size'?"
      })
  void faultyMarginsAreNamedAndNothingIsWritten(String margins, String message) {
    run(margins, WEIGHT, "--output", folder.resolve("w.csv")).assertRefused(message);
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void theOutputIsTheWholeInputWithWeightsAndTheirStatedScale() throws IOException {
    Path file = folder.resolve("w.csv");
    JsonNode json =
        run(
                MARGINS,
                WEIGHT + " --subset employees>2 --replicates 10 --seed 3 --format json --output",
                file)
            .json();
    List<String> input = Files.readAllLines(Path.of(Shell.PANEL));
    List<String> output = Files.readAllLines(file);
    assertThat(output).hasSameSizeAs(input);
    IntStream.range(0, input.size())
        .forEach(i -> assertThat(output.get(i)).startsWith(input.get(i) + ","));

    NonprobResult expected = inJava().subset("employees > 2").replicates(10).seed(3).fit();
    Table written = Csv.read(file);
    assertThat(written.filter("is.na(weight)").rows()).isEqualTo(expected.rowsOutsideSubset());
    assertThat(written.filter("employees > 2").numbers("weight"))
        .containsExactly(expected.ipwWeights(), within(1e-9));
    assertThat(written.filter("employees > 2").numbers("rep10"))
        .containsExactly(expected.replicateWeights(9), within(1e-9));
    assertThat(json.at("/replicates/0/last_replicate").asInt()).isEqualTo(10);
    assertThat(json.at("/replicates/0/scale").asDouble()).isEqualTo(expected.replicateScales()[0]);
  }

  @Test
  void aColumnNamedWeightIsKeptAndCaseWeightsCount() throws IOException {
    Path file = folder.resolve("w.csv");
    Shell shell =
        run(
            MARGINS,
            "weight --margins - --case-weights weight --replicates 2 --format json --data "
                + Shell.SURVEY,
            "--output",
            file);
    assertThat(shell.json().at("/warnings/0/code").asText()).isEqualTo("renamed_column");
    Table written = Csv.read(file);
    assertThat(written.columnNames()).endsWith("weight", "weight_2", "rep1_2", "rep2_2");
    assertThat(written.numbers("weight"))
        .isEqualTo(Csv.read(Path.of(Shell.SURVEY)).numbers("weight"));
    assertThat(
            Arrays.stream(written.filter("size == 'L'").numbers("weight_2")).sum()
                / Arrays.stream(written.numbers("weight_2")).sum())
        .isCloseTo(0.085, within(1e-9));
  }

  @Test
  void peopleGetRoundedCrosstabsAndEveryFile() {
    Path tables = folder.resolve("t.xlsx");
    Path report = folder.resolve("r.html");
    Shell shell =
        run(
            MARGINS,
            WEIGHT + " --target sector+wage --by region --by size --bounds 0.2,5 --details",
            "--tables",
            tables,
            "--report",
            report);
    assertThat(shell.out().split("Coefficients", -1)[0])
        .contains("Design effect", "Toplines", "Crosstabs", "Held-out errors", "about as biased")
        .doesNotContainPattern("\\.\\d{6}");
    assertThat(tables).isNotEmptyFile();
    assertThat(report).isNotEmptyFile();
  }

  @Test
  void aSurveyThatTheDefaultSelectionSkipsIsNamed() {
    String line = WEIGHT + " --survey " + Shell.SURVEY + " --weights weight";
    assertThat(run(MARGINS, line).err()).contains("To use those of --survey too");
    assertThat(run(MARGINS, line + " --selection size+age+private+region").err()).isEmpty();
  }

  @Test
  void aLateFailureLeavesNoFile() {
    run(MARGINS, WEIGHT + " --target wage --totals --output", folder.resolve("w.csv"))
        .assertRefused("Give --pop-size");
    assertThat(folder).isEmptyDirectory();
    run(MARGINS, WEIGHT + " --replicates 10").assertRefused("--replicates needs --output");
    run(MARGINS, WEIGHT + " --by region").assertRefused("add --target");
    run(MARGINS, WEIGHT + " --output " + Shell.PANEL).assertRefused("overwrite the file of --data");
    run(MARGINS, WEIGHT + " --output", folder.resolve("w.dta"))
        .assertRefused("--output must end in .csv, .sav or .xlsx");
    run(MARGINS, WEIGHT + " --target wage --tables", folder.resolve("t.csv"))
        .assertRefused("holds a workbook");
    Shell.run("weight --data " + Shell.PANEL).assertRefused("give --margins");
  }
}
