package org.nonprobj.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the first release had, as test-fixtures/released lists it, is still there. */
class PromisesTest {
  private static final Path RELEASED = Path.of("test-fixtures/released");

  @Test
  void everyPublicMember() throws IOException, ClassNotFoundException {
    for (String line : Files.readAllLines(RELEASED.resolve("java.txt"))) {
      String[] parts = line.split(" ", 2);
      Class<?> type = Class.forName("org.nonprobj." + parts[0]);
      assertThat(Modifier.isPublic(type.getModifiers())).as(parts[0]).isTrue();
      assertThat(
              Stream.<Member[]>of(type.getMethods(), type.getConstructors(), type.getFields())
                  .flatMap(Arrays::stream)
                  .map(
                      member ->
                          member
                              .toString()
                              .replaceAll(
                                  "public |final |org\\.nonprobj\\.|java\\.lang\\.|java\\.util\\.",
                                  "")))
          .contains(parts[1]);
    }
  }

  @Test
  void everyFlag() throws IOException {
    List<String> flags =
        Stream.of(Fit.estimate(Backend.LOCAL), ImputeCommand.command())
            .flatMap(
                command ->
                    command.sections().get().stream()
                        .flatMap(section -> section.flags().stream())
                        .flatMap(
                            flag -> Stream.concat(Stream.of(flag.name()), flag.aliases().stream()))
                        .map(name -> command.name() + " " + name))
            .toList();
    assertThat(flags).containsAll(Files.readAllLines(RELEASED.resolve("flags.txt")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"estimate.json", "impute.json"})
  void everyFieldOfSavedJson(String file) throws IOException {
    JsonNode saved = new ObjectMapper().readTree(RELEASED.resolve(file).toFile());
    assertHolds(
        Shell.run(
                saved
                    .get("arguments")
                    .valueStream()
                    .map(JsonNode::asText)
                    .collect(Collectors.joining(" ")))
            .json(),
        saved,
        "");
  }

  private static void assertHolds(JsonNode now, JsonNode saved, String path) {
    assertThat(now.getNodeType()).as(path).isEqualTo(saved.getNodeType());
    if (saved.isObject()) {
      saved
          .properties()
          .forEach(
              field ->
                  assertHolds(
                      now.path(field.getKey()), field.getValue(), path + "/" + field.getKey()));
    } else if (saved.isArray()) {
      assertThat(now).as(path).hasSameSizeAs(saved);
      IntStream.range(0, saved.size())
          .forEach(k -> assertHolds(now.get(k), saved.get(k), path + "/" + k));
    } else if (saved.isNumber()) {
      assertThat(now.asDouble())
          .as(path)
          .isCloseTo(saved.asDouble(), within(1e-9 * Math.max(1, Math.abs(saved.asDouble()))));
    } else if (!path.equals("/version")) {
      assertThat(now).as(path).isEqualTo(saved);
    }
  }
}
