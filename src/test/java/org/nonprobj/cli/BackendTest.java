package org.nonprobj.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.nonprobj.Csv;
import org.nonprobj.Nonprob;
import org.nonprobj.NonprobResult;
import org.nonprobj.Table;

class BackendTest {
  private static final String FIT =
      "estimate --pop-totals docs/examples/totals.csv --selection region+size+private --target"
          + " wage";

  private final List<String> calls = new ArrayList<>();

  private final class Elsewhere implements Backend, Backend.Sample {
    @Override
    public String program() {
      return "elsewhere";
    }

    @Override
    public Map<String, String> flags() {
      return Map.of("master", "The cluster.");
    }

    @Override
    public Map<String, String> refusals() {
      return Map.of("weights-out", "Use --output.");
    }

    @Override
    public Sample open(Job job) {
      calls.add(job.text("master").orElse("") + job.columns() + job.list("categorical"));
      return this;
    }

    @Override
    public Table table() {
      return Csv.read(Path.of(Shell.PANEL));
    }

    @Override
    public NonprobResult fit(Nonprob request) {
      return request.fit();
    }

    @Override
    public void write(NonprobResult result) {
      calls.add("write");
    }

    @Override
    public void close() {
      calls.add("close");
    }
  }

  private Shell run(String line) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int status =
        new Main(new Terminal(InputStream.nullInputStream(), out, err, false), new Elsewhere())
            .run(List.of(line.split(" ", -1)));
    return new Shell(
        status, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
  }

  @Test
  void aBackEndReadsAndWritesItsOwnWayAndPrintsAlike() {
    assertThat(run(FIT + " --data table --output no/where --master m --categorical region").out())
        .isNotEmpty()
        .isEqualTo(Shell.run(FIT + " --data " + Shell.PANEL).out());
    assertThat(calls).containsExactly("m[region, size, private, wage][region]", "write", "close");
  }

  @Test
  void aFailureClosesTheSampleAndWritesNothing() {
    run(FIT + " --data table --output out --contrast a=b").assertRefused("no estimate");
    assertThat(calls).hasSize(2).endsWith("close");
  }

  @Test
  void itsFlagsAreListedAndOthersRefusedByName() {
    run(FIT + " --data table --weights-out w")
        .assertRefused("elsewhere does not take --weights-out. Use --output.");
    assertThat(calls).isEmpty();
    assertThat(run("estimate --help").out())
        .contains("elsewhere estimate", "--master")
        .doesNotContain("--weights-out");
  }
}
