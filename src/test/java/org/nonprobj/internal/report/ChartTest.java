package org.nonprobj.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class ChartTest {
  private static List<String> found(String text, String pattern) {
    return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1)).toList();
  }

  @Test
  void skewedWeightsSpreadOverTheBars() {
    Random random = new Random(1);
    double[] weights =
        DoubleStream.generate(() -> Math.exp(1.5 * random.nextGaussian())).limit(5000).toArray();
    Chart chart = new Chart(Chart.Axis.LOG, 0, DoubleStream.of(weights));
    chart.histograms(List.of(weights), List.of(new double[0]), List.of("main"));
    double[] bars =
        found(chart.figure("", ""), "<title>([\\d.]+)%").stream()
            .mapToDouble(Double::parseDouble)
            .toArray();
    assertThat(DoubleStream.of(bars).sum()).isCloseTo(100, within(0.2));
    assertThat(DoubleStream.of(bars).max().orElseThrow()).isLessThan(12);
  }

  @Test
  void weightsThatDifferByRoundingMakeOneBar() {
    double[] weights = {Math.nextDown(1.0), 1, Math.nextUp(1.0)};
    Chart chart = new Chart(Chart.Axis.LOG, 0, DoubleStream.of(weights));
    chart.histograms(List.of(weights), List.of(new double[0]), List.of("main"));
    assertThat(found(chart.figure("", ""), "<title>([\\d.]+)%")).containsExactly("100.00");
  }
}
