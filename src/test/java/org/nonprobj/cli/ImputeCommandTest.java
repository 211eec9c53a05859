package org.nonprobj.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.nonprobj.Csv;
import org.nonprobj.Family;
import org.nonprobj.Mrpmm;
import org.nonprobj.MrpmmResult;
import org.nonprobj.SurveyDesign;

class ImputeCommandTest {
  @TempDir Path folder;

  @Test
  void modelsAndFamiliesReachTheLibrary() throws IOException {
    Path survey = Path.of("docs/examples/nonresponse.csv");
    Path output = folder.resolve("out.csv.gz");
    Shell shell =
        Shell.run(
            "impute --weights weight --design-strata size --seed 3 --format json --outcome"
                + " wage~region+size --outcome wage~age --outcome wage~log(employees)"
                + " --family-outcome gaussian,poisson,loess --survey",
            survey,
            "--output",
            output);
    MrpmmResult expected =
        Mrpmm.svydesign(SurveyDesign.of(Csv.read(survey)).weights("weight").strata("size"))
            .outcome("wage ~ region + size")
            .outcome("wage ~ age", Family.POISSON)
            .loess("wage ~ log(employees)")
            .seed(3)
            .fit();
    assertThat(shell.estimate("mean")).isEqualTo(expected.mean());
    assertThat(shell.estimate("SE")).isEqualTo(expected.se());
    assertThat(shell.json().at("/models/2/weight").asDouble())
        .isEqualTo(expected.modelWeights()[2]);
    assertThat(Csv.read(output).numbers("wage")).isEqualTo(expected.data().numbers("wage"));
  }

  @Test
  void everyOtherCharacterStaysAsItWas() throws IOException {
    String file =
        "\uFEFFWages\r\n\r\n"
            + "note;x;Y;w%s\r\n"
            + "\"a;\"\"b\"\"\r\n"
            + "c\"; 1,0 ;10,50;1%s\r\n"
            + "=é;2,1;%s;1%s\r\n"
            + ";;;\r\n"
            + "007;2;\"20,0\";1%s\r\n"
            + "d;4;41;1%s";
    byte[] input = file.formatted("", "", "NA", "", "", "").getBytes(StandardCharsets.UTF_16LE);
    Path output = folder.resolve("out.csv");
    String line = "impute --survey - --weights w --outcome y~x --output";

    assertThat(Shell.piping(input, line, output).status()).isZero();
    assertThat(Files.readString(output, StandardCharsets.UTF_16LE))
        .isEqualTo(file.formatted(";donor_row", ";", "\"20,0\"", ";3", ";", ";"));

    assertThat(Shell.piping(input, line, output, "--k", 2).status()).isZero();
    assertThat(Files.readString(output, StandardCharsets.UTF_16LE))
        .isEqualTo(file.formatted(";donor_row", ";", "15,25", ";3", ";", ";"));
  }

  @Test
  void bytesThatWouldBeLostAreRefused() {
    byte[] input =
        "note,x,y,w\né,1,1,1\na,2,,1\nb,3,3,1\nc,4,5,1\n".getBytes(StandardCharsets.ISO_8859_1);
    Shell.piping(
            input,
            "impute --survey - --weights w --outcome y~x --output",
            folder.resolve("out.csv"))
        .assertRefused("--encoding");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void familiesMustFitTheModels() {
    Shell.run("impute --survey - --outcome y~x --family-outcome gaussian,loess")
        .assertRefused("2 values for 1 models");
    Shell.run("impute --survey -").assertRefused("--outcome");
  }
}
