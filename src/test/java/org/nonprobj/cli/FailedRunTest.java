package org.nonprobj.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.io.function.IORunnable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A run that fails leaves its folder as it was. */
class FailedRunTest {
  private static final List<String> FLAGS = List.of("output", "weights-out", "report", "tables");
  private static final String FIT =
      "--data %s --survey %s --weights weight --selection ~size --target ~single_shift"
          .formatted(Shell.PANEL, Shell.SURVEY);
  private static final IORunnable FULL =
      () -> {
        throw new IOException("No space left on device");
      };

  @TempDir Path folder;
  private final ByteArrayOutputStream err = new ByteArrayOutputStream();

  private int run(String line, List<String> flags, IORunnable onPrinting) {
    List<String> words = new ArrayList<>(List.of(line.split(" ")));
    flags.forEach(flag -> words.addAll(List.of("--" + flag, file(flag).toString())));
    OutputStream out =
        new OutputStream() {
          @Override
          public void write(int b) throws IOException {
            onPrinting.run();
          }
        };
    Terminal terminal = new Terminal(InputStream.nullInputStream(), out, err, false);
    return new Main(terminal, Backend.LOCAL).run(words);
  }

  private Path file(String flag) {
    return folder.resolve(
        flag + Map.of("report", ".html", "tables", ".xlsx").getOrDefault(flag, ".csv"));
  }

  private Map<Path, String> contents() throws IOException {
    Map<Path, String> contents = new TreeMap<>();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        contents.put(file, Files.readString(file, StandardCharsets.ISO_8859_1));
      }
    }
    return contents;
  }

  @ParameterizedTest
  @ValueSource(strings = {"estimate", "weight", "weight --format json", "weight --format csv"})
  void resultsThatCannotBePrintedReplaceNothing(String command) throws IOException {
    Files.writeString(file("output"), "old");
    assertThat(run(command + " " + FIT, FLAGS, FULL)).as(err::toString).isEqualTo(1);
    assertThat(contents()).isEqualTo(Map.of(file("output"), "old"));
  }

  @Test
  void anImputationThatCannotBePrintedReplacesNothing() throws IOException {
    StringBuilder data = new StringBuilder("x,y\n");
    for (int i = 0; i < 40; i++) {
      data.append(i).append(',').append(i % 5 == 0 ? "" : i + i % 3).append('\n');
    }
    Files.writeString(file("data"), data);
    Files.writeString(file("output"), "old");
    Map<Path, String> before = contents();
    assertThat(run("impute --outcome y~x", List.of("data", "output"), FULL))
        .as(err::toString)
        .isEqualTo(1);
    assertThat(err.toString(StandardCharsets.UTF_8)).contains("No space");
    assertThat(contents()).isEqualTo(before);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aFileThatCannotBePutInPlaceTakesTheOthersBack(boolean existed) throws IOException {
    for (String blocked : FLAGS) {
      for (String flag : existed ? FLAGS : List.<String>of()) {
        Files.writeString(file(flag), "old " + flag);
      }
      Files.deleteIfExists(file(blocked));
      Map<Path, String> before = contents();
      int status = run("weight " + FIT, FLAGS, () -> Files.createDirectories(file(blocked)));
      assertThat(status).as(err::toString).isEqualTo(1);
      assertThat(contents()).isEqualTo(before);
      Files.delete(file(blocked));
    }
  }

  @Test
  void aRunThatSucceedsReplacesAllAndLeavesNothingElse() throws IOException {
    for (String flag : FLAGS) {
      Files.writeString(file(flag), "old");
    }
    assertThat(run("weight " + FIT, FLAGS, () -> {})).as(err::toString).isZero();
    assertThat(contents()).hasSameSizeAs(FLAGS).doesNotContainValue("old");
  }
}
