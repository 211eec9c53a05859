package org.nonprobj.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the manual's table of what cannot be combined to what the choices declare. */
class CombinationsPageTest {
  @Test
  void theManualListsEveryRefusal() throws IOException {
    StringBuilder table = new StringBuilder("| this | cannot be combined with |\n|---|---|\n");
    for (Choice choice : Choice.values()) {
      Stream<String> others = choice.rule.lacking.keySet().stream().map(other -> other.rule.words);
      String listed = others.collect(Collectors.joining("; ")).replace("|", "\\|");
      if (!listed.isEmpty()) {
        table.append("| ").append(choice.rule.words).append(" | ").append(listed).append(" |\n");
      }
    }
    assertThat(Files.readString(Path.of("docs/choosing.md")))
        .as("docs/choosing.md must end with%n%s", table)
        .endsWith(table);
  }
}
