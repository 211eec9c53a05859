package org.nonprobj.internal.screen;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nonprobj.Warning;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

class ScreenTest {
  /** Returns 40 rounds of a range of whole numbers, and then a code several times. */
  private static double[] column(int from, int to, double code, int times) {
    return DoubleStream.concat(
            IntStream.range(0, 40 * (to - from + 1)).mapToDouble(i -> from + i % (to - from + 1)),
            DoubleStream.generate(() -> code).limit(times))
        .toArray();
  }

  private static List<Warning> screened(double[] sample, double[] survey) {
    Run run = Run.serial(1);
    new Screen(run).numbers("q", sample, Map.of("the survey", survey));
    return run.warnings();
  }

  @ParameterizedTest
  @CsvSource({
    "1,5,-99",
    "1,5,-1",
    "0,1,9",
    "0,1,8",
    "1,5,8",
    "1,7,9",
    "0,10,99",
    "0,10,98",
    "0,100,-9",
    "0,100,-1",
    "18,90,999",
    "18,90,-1",
    "1950,2005,9999",
    "0,500,99999",
    "-3,3,-9",
    "1,4,77"
  })
  void codesApartFromTheValuesAreNamed(int from, int to, int code) {
    double[] values = column(from, to, code, 7);
    assertThat(screened(values, new double[0]))
        .singleElement()
        .matches(w -> w.code().equals("missing_code"))
        .extracting(Warning::message)
        .asString()
        .contains("'q' is " + code + " in 7 rows", "`missing`");
    assertThat(screened(new double[0], values).get(0).message())
        .contains("In the survey", "set it to NA");
  }

  @ParameterizedTest
  @CsvSource({
    "18,98,99",
    "18,90,99",
    "0,1,-1",
    "-2,2,-3",
    "1,8,9",
    "0,8,9",
    "0,100,99",
    "1,2,3",
    "0,900,999"
  })
  void valuesThatOnlyLookLikeCodesAreLeft(int from, int to, int value) {
    assertThat(screened(column(from, to, value, 7), new double[0])).isEmpty();
  }

  @Test
  void cleanDrawsAreQuiet() {
    Random random = new Random(1);
    List<DoubleSupplier> kinds =
        List.of(
            random::nextGaussian,
            () -> Math.floor(random.nextExponential()),
            () -> Math.floor(Math.exp(1 + 1.5 * random.nextGaussian())),
            () -> Math.rint(5 + 2 * random.nextGaussian()),
            () -> Math.rint(12 + 4 * random.nextGaussian()),
            () -> random.nextInt(100) == 0 ? 1 : 0);
    long warned =
        IntStream.range(0, 600)
            .mapToObj(k -> DoubleStream.generate(kinds.get(k % kinds.size())))
            .map(draws -> draws.limit(1000).toArray())
            .filter(
                v -> !screened(Arrays.copyOf(v, 400), Arrays.copyOfRange(v, 400, 1000)).isEmpty())
            .count();
    assertThat(warned).isLessThanOrEqualTo(3);
  }

  @Test
  void codesAndUnitsThatDifferAreNamed() {
    assertThat(screened(column(0, 1, 0, 0), column(1, 2, 0, 0)))
        .containsExactly(
            new Warning(
                "codes_differ",
                "'q' has the values [0, 1] in the sample but [1, 2] in the survey. Code it the same"
                    + " way in both."));
    double[] metres = new Random(1).doubles(99, 1.5, 2).toArray();
    assertThat(screened(metres, Vectors.scaled(metres, 100)).get(0).message())
        .contains("100 times as large in the survey");
    assertThat(screened(column(1, 5, 6, 1), column(1, 5, 0, 1))).isEmpty();
  }
}
