package org.nonprobj.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** One run of the command line inside this JVM. */
record Shell(int status, String out, String err) {
  static final String PANEL = "docs/examples/panel.csv";
  static final String SURVEY = "docs/examples/survey.csv";

  /** Runs a line of words separated by spaces, then any words that may hold spaces. */
  static Shell run(String line, Object... more) {
    return piping(new byte[0], line, more);
  }

  static Shell piping(byte[] input, String line, Object... more) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    List<String> words =
        Stream.concat(Arrays.stream(line.split(" ")), Arrays.stream(more).map(String::valueOf))
            .toList();
    int status =
        new Main(new Terminal(new ByteArrayInputStream(input), out, err, false), Backend.LOCAL)
            .run(words);
    return new Shell(
        status, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
  }

  JsonNode json() throws IOException {
    assertThat(status).as(err).isZero();
    return new ObjectMapper().readTree(out);
  }

  double estimate(String field) throws IOException {
    return json().at("/estimates/0").required(field).asDouble();
  }

  List<String> warningCodes() throws IOException {
    return json().required("warnings").findValuesAsText("code");
  }

  void assertRefused(String message) {
    assertThat(err).startsWith("Error: ").contains(message).hasLineCount(1);
    assertThat(status).isEqualTo(2);
    assertThat(out).isEmpty();
  }
}
