package org.nonprobj;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

/** The golden samples, and calls on them. */
public final class Fixtures {
  public static final Path GOLDEN =
      Path.of(System.getProperty("golden.dir", "test-fixtures/golden"));
  public static final Table SAMPLE = Csv.read(GOLDEN.resolve("nonprob.csv"));
  public static final Table SURVEY = Csv.read(GOLDEN.resolve("survey.csv"));
  public static final SurveyDesign DESIGN = SurveyDesign.of(SURVEY).weights("weight");
  public static final String TERMS = "~ x1 + x2 + age + size + urban";

  private Fixtures() {}

  public static List<JsonNode> json(String file) {
    try {
      List<JsonNode> entries = new ArrayList<>();
      new ObjectMapper().readTree(GOLDEN.resolve(file).toFile()).forEach(entries::add);
      return entries;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static Nonprob ipw() {
    return Nonprob.data(SAMPLE).selection(TERMS).target("~ y_num").svydesign(DESIGN).seed(1);
  }

  public static Nonprob mi() {
    return Nonprob.data(SAMPLE).outcome("y_num " + TERMS).svydesign(DESIGN).seed(1);
  }

  public static Nonprob dr() {
    return mi().selection(TERMS);
  }

  public static Estimate first(Nonprob request) {
    return request.fit().estimates().get(0);
  }

  public static List<String> codes(NonprobResult result) {
    return result.warnings().stream().map(Warning::code).toList();
  }

  /** Returns the table's rows in this order. */
  public static Table rows(Table table, int[] rows) {
    return with(new Table(table.frame().selectRows(rows)), Map.of());
  }

  /** Returns the table with these numeric columns added or replaced. */
  public static Table with(Table table, Map<String, double[]> numbers) {
    Map<String, Column> columns = new LinkedHashMap<>();
    table.columnNames().forEach(name -> columns.put(name, table.frame().column(name)));
    numbers.forEach((name, values) -> columns.put(name, new Column.Numeric(values)));
    return new Table(Frame.of(table.rows(), columns));
  }

  public static Table with(Table table, String name, IntToDoubleFunction value) {
    return with(table, Map.of(name, IntStream.range(0, table.rows()).mapToDouble(value).toArray()));
  }

  public static void assertSame(Estimate actual, Estimate expected, double percent) {
    assertThat(actual.mean()).isCloseTo(expected.mean(), withinPercentage(percent));
    assertThat(actual.seProb()).isCloseTo(expected.seProb(), withinPercentage(percent));
    assertThat(actual.seNonprob()).isCloseTo(expected.seNonprob(), withinPercentage(percent));
  }
}
