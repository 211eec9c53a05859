package org.nonprobj.spark;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.nonprobj.spark.Golden.PANEL;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.nonprobj.BadInputException;
import org.nonprobj.Csv;
import org.nonprobj.Nonprob;
import org.nonprobj.NonprobResult;
import org.nonprobj.Table;

/** Files are typed on Spark as the local command line types them. */
class InputTest {
  @TempDir Path folder;

  private static NonprobResult fit(Nonprob request, Map<String, String> flags) {
    Input.Flags given =
        new Input.Flags(
            flag -> Optional.ofNullable(flags.get(flag)),
            flag -> Optional.ofNullable(flags.get(flag)).stream().toList());
    Input input = Failures.calling(() -> Input.open(given, Sparks.local()));
    return new SparkFit(input.data(), request, input.typing()).result();
  }

  private Path file(String header, IntFunction<String> row, Charset charset) throws IOException {
    return Files.writeString(
        Files.createTempFile(folder, "sample ", ".csv"),
        IntStream.range(0, 3000)
            .mapToObj(row)
            .collect(Collectors.joining("\n", header + "\n", "\n")),
        charset);
  }

  private static Nonprob request(Table table) {
    return Nonprob.data(table)
        .selection("~ 1")
        .target("~ y")
        .popTotals(Map.of("(Intercept)", 100_000));
  }

  @Test
  void aEuropeanFileWithCodesGapsAndManyNumbers() throws IOException {
    Charset charset = Charset.forName("windows-1250");
    Path file =
        file(
            "y;region;city;ok",
            i ->
                "%s;0%s; %s;%s"
                    .formatted(
                        i % 50 == 0 ? "" : i == 2901 ? "-99" : i + ",5",
                        i % 3,
                        i % 2 == 0 ? "Łódź" : "Kraków",
                        i % 5 == 0 ? "TRUE" : "FALSE"),
            charset);
    Table table =
        Csv.read(file, Csv.Options.defaults().withEncoding(charset).withMissing(List.of("-99")));
    Nonprob request = request(table).target("~ y + ok").strata("~ region", "~ city");
    Agreement.check(
        fit(request, Map.of("data", file.toString(), "encoding", "windows-1250", "missing", "-99")),
        request.fit());
  }

  @Test
  void aMissingCodeHoldsInItsColumnAloneAndItsGapsAreCounted() throws IOException {
    Path file = file("y,x", i -> i % 10 + "," + i % 11, StandardCharsets.UTF_8);
    Table table = Csv.read(file, Csv.Options.defaults().withMissing(List.of("y"), List.of("9")));
    Nonprob request = request(table).target("~ x + I(y %in% 1:2)");
    Agreement.check(
        fit(request, Map.of("data", file.toString(), "missing", "y = 9")), request.fit());
    refused(Map.of("data", file.toString(), "missing", "z = 9"), "'z'");
  }

  @Test
  void parquetAndTables() {
    String place = folder.resolve("panel").toString();
    Sparks.dataset(PANEL, 1).write().parquet(place);
    Sparks.local().read().parquet(place).createOrReplaceTempView("panel");
    Nonprob request =
        Nonprob.data(PANEL.asFactor("freq"))
            .svydesign(Golden.FIRST)
            .selection("~ size")
            .target("~ freq");
    for (String data : List.of(place, "table:panel")) {
      Agreement.check(fit(request, Map.of("data", data, "categorical", "freq")), request.fit());
    }
    refused(Map.of("data", place, "delimiter", ";"), "--delimiter does not apply");
  }

  @Test
  void badFilesAreNamedWithoutATrace() throws IOException {
    refused(Map.of("data", folder.resolve("absent.csv").toString()), "absent.csv");
    refused(Map.of("data", "table:absent"), "absent");
    refused(Map.of("data", "-"), "standard streams");
    refused(Map.of("data", Files.createFile(folder.resolve("empty.csv")).toString()), "is empty");
    refused("x,y", i -> i == 2500 ? "1,refused" : "1," + i, "row 2501", "'refused'");
    refused("x,y", i -> i == 2500 ? "1,\"7,5\"" : "1," + i + ".25", "row 2501", "'7,5'");
    refused("y,x", i -> i == 2500 ? "1" : "1," + i, "one cell for each column");
    refused("y,x", i -> i == 2500 ? "1,2,3" : "1," + i, "one cell for each column");
    refused("My poll\n\nx,y,z", i -> "1,2," + i, "titles");
  }

  private void refused(String header, IntFunction<String> row, String... words) throws IOException {
    refused(Map.of("data", file(header, row, Charset.forName("UTF-8")).toString()), words);
  }

  private static void refused(Map<String, String> flags, String... words) {
    assertThatThrownBy(() -> fit(request(PANEL), flags))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(words);
  }
}
