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
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What each release had, as test-fixtures/released lists it, is still there. */
class PromisesTest {
  private static final Path RELEASED = Path.of("test-fixtures/released");
  private static final String UNKNOWN_FLAG = "There is no flag";

  static Stream<Path> releases() {
    return Stream.of("f0c18b9", "f064842").map(RELEASED::resolve);
  }

  static List<Path> savedJson() throws IOException {
    try (Stream<Path> files = Files.walk(RELEASED)) {
      return files.filter(file -> file.toString().endsWith(".json")).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("releases")
  void everyPublicMember(Path release) throws IOException, ClassNotFoundException {
    for (String line : Files.readAllLines(release.resolve("java.txt"))) {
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

  @ParameterizedTest
  @MethodSource("releases")
  void everyFlag(Path release) throws IOException {
    assertThat(Shell.run("weight --unheard-of").err()).contains(UNKNOWN_FLAG);
    for (String line : Files.readAllLines(release.resolve("flags.txt"))) {
      assertThat(Shell.run(line.replace(" ", " --")).err()).as(line).doesNotContain(UNKNOWN_FLAG);
    }
  }

  @ParameterizedTest
  @MethodSource("savedJson")
  void everyFieldOfSavedJson(Path file) throws IOException {
    JsonNode saved = new ObjectMapper().readTree(file.toFile());
    Object[] flags = saved.get("arguments").valueStream().skip(1).map(JsonNode::asText).toArray();
    assertHolds(Shell.run(saved.at("/arguments/0").asText(), flags).json(), saved, "");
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
    } else if (!path.matches("/version|/warnings/\\d+/message")) {
      assertThat(now).as(path).isEqualTo(saved);
    }
  }
}
