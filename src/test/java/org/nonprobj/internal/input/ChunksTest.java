package org.nonprobj.internal.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.nonprobj.internal.input.Reads.row;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nonprobj.Fixtures;
import org.nonprobj.NaAction;
import org.nonprobj.Nonprob;
import org.nonprobj.Problems;
import org.nonprobj.Table;
import org.nonprobj.internal.formula.LevelRows;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.problem.Model;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.table.Frame;

/**
 * A coding that is learned from a few rows, and sent to each chunk, gives the whole sample's rows.
 */
class ChunksTest {
  private static final Table DATA =
      Fixtures.SAMPLE.withColumn("gappy", "ifelse(x1 > 1.5, NA, y_num)");

  @ParameterizedTest
  @CsvSource({"1,OMIT", "7,OMIT", "7,PASS", "900,PASS"})
  void chunksGiveTheRowsOfTheWhole(int count, NaAction action) {
    String terms = " ~ scale(x2) + factor(age %/% 30)";
    compare(
        Nonprob.data(DATA)
            .selection("~ poly(x1, 3) * urban + cut(age, c(0, 40, 60, Inf)) + region")
            .outcome("gappy + size + scale(y_num)" + terms),
        count,
        action);
    compare(
        Nonprob.data(DATA).outcome("gappy + scale(y_num)" + terms + " + (1 | region:size)"),
        count,
        action);
  }

  private static void compare(Nonprob models, int count, NaAction action) {
    Request request =
        Problems.request(
            models
                .strata("~ urban + size", "~ I(age > 50)")
                .subset("x2 > -1")
                .naAction(action)
                .svydesign(Fixtures.DESIGN));
    ProblemReader reader = new ProblemReader(request);
    Problem whole = reader.read(Run.serial(1)).problem();
    int rows = DATA.rows();
    List<Frame> chunks =
        IntStream.rangeClosed(0, count)
            .mapToObj(
                c ->
                    request
                        .get(Request.DATA)
                        .selectRows(
                            IntStream.range(
                                    c * rows / count, Math.min(rows, (c + 1) * rows / count))
                                .toArray()))
            .toList();
    RowFilter filter = sent(reader.filter());
    LevelRows levelRows = sent(reader.levelRows());
    List<RowFilter.Kept> kept = chunks.stream().map(filter::apply).toList();
    Frame gathered =
        request
            .get(Request.DATA)
            .selectRows(
                kept.stream()
                    .map(RowFilter.Kept::rows)
                    .flatMapToInt(
                        part ->
                            Arrays.stream(levelRows.among(part)).map(i -> part.rowNumber(i) - 1))
                    .toArray());
    Frame few = gathered.selectRows(levelRows.among(gathered)).renumbered();
    assertThat(few.rows()).isLessThan(40);
    ProblemReader.Reading reading =
        reader.read(
            few,
            kept.stream().map(RowFilter.Kept::dropped).reduce(Dropped::plus).orElseThrow(),
            kernel ->
                chunks.stream()
                    .map(sent(kernel)::sums)
                    .reduce((a, b) -> Vectors.plus(a, 1, b))
                    .orElseThrow(),
            Run.serial(1));
    assertThat(reading.dropped().kept()).isEqualTo(whole.rows());
    List<Model> wholeModels =
        whole.selection() == null
            ? whole.outcomes()
            : List.of(whole.selection(), whole.outcomes().get(0));
    assertRows(reading.problem().union().reference(), whole.union().reference(), 0);
    SampleCoding coding = sent(reading.coding());
    int from = 0;
    for (RowFilter.Kept each : kept) {
      Frame part = each.rows();
      int to = from + part.rows();
      for (int k = 0; k < wholeModels.size(); k++) {
        assertRows(coding.models().get(k).apply(part), wholeModels.get(k).sample(), from);
      }
      for (int k = 0; k < coding.targets().size(); k++) {
        assertThat(coding.targets().get(k).apply(part).values())
            .containsExactly(
                Arrays.copyOfRange(whole.targets().get(k).values(), from, to), within(1e-10));
      }
      for (int k = 0; k < 2; k++) {
        assertThat(coding.breakdowns().get(k).apply(part))
            .isEqualTo(Arrays.copyOfRange(whole.breakdowns().get(k).sampleCodes(), from, to));
      }
      if (whole.selection() == null) {
        assertThat(coding.intercepts().get(0).get(0).apply(part))
            .isEqualTo(
                Arrays.copyOfRange(
                    whole.outcomes().get(0).groups().get(0).sampleCodes(), from, to));
      }
      from = to;
    }
    assertThat(from).isEqualTo(whole.rows());
  }

  private static void assertRows(ModelMatrix part, ModelMatrix whole, int from) {
    assertThat(part.names()).isEqualTo(whole.names());
    for (int i = 0; i < part.rows(); i++) {
      assertThat(row(part, i)).containsExactly(row(whole, from + i), within(1e-10));
    }
  }

  @SuppressWarnings("unchecked")
  private static <T extends Serializable> T sent(T value) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
      out.flush();
      return (T) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new AssertionError(e);
    }
  }
}
