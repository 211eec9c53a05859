package org.nonprobj.internal.matching;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.nonprobj.PmmWeights;
import org.nonprobj.Ties;
import org.nonprobj.internal.matrix.MatrixBuilder;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/** Every index against brute force, on data full of duplicates. */
class SearchTest {
  private static final Run RUN = Run.serial(1);

  private static ModelMatrix matrix(double[][] columns) {
    MatrixBuilder builder = new MatrixBuilder(columns[0].length).intercept();
    for (int j = 0; j < columns.length; j++) {
      builder.numeric("x" + j, columns[j]);
    }
    return builder.build();
  }

  private static double[][] columns(Random random, int count, int rows, int values) {
    double[][] columns = new double[count][rows];
    for (double[] column : columns) {
      Arrays.setAll(
          column,
          i ->
              values == 0
                  ? random.nextGaussian()
                  : random.nextInt(values) * (random.nextBoolean() ? 1.0 : -1.0));
    }
    return columns;
  }

  // The averaged weights on donors that each count `copies` times.
  private static double[] bruteForce(
      double[][] donors, int[] copies, double[][] queries, int query, int k) {
    double[] reach = new double[copies.length];
    for (int j = 0; j < donors.length; j++) {
      for (int i = 0; i < reach.length; i++) {
        reach[i] += Math.pow(donors[j][i] - queries[j][query], 2);
      }
    }
    double[] sorted =
        IntStream.range(0, reach.length)
            .boxed()
            .flatMapToDouble(i -> DoubleStream.generate(() -> reach[i]).limit(copies[i]))
            .sorted()
            .toArray();
    double kth = sorted[k - 1];
    double inside = Arrays.stream(sorted).filter(r -> r < kth).count();
    double tied = Arrays.stream(sorted).filter(r -> r == kth).count();
    return IntStream.range(0, reach.length)
        .mapToDouble(
            i -> copies[i] * (reach[i] < kth ? 1 : reach[i] == kth ? (k - inside) / tied : 0) / k)
        .toArray();
  }

  @Property(tries = 150, seed = "3")
  void everyIndexEqualsBruteForce(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 13) int dimensions,
      @ForAll @IntRange(min = 2, max = 1300) int rows,
      @ForAll @IntRange(max = 4) int values) {
    Random random = new Random(seed);
    double[][] donors = columns(random, dimensions, rows, values);
    double[][] queries = columns(random, dimensions, 12, values);
    double[] y = random.doubles(rows).toArray();
    int k = 1 + random.nextInt(Math.min(rows, 30));
    int[] copies = new int[rows];
    random.ints(rows, 0, rows).forEach(row -> copies[row]++);
    List<Donors> indexes = new ArrayList<>(List.of(Donors.ofRows(matrix(donors), RUN)));
    if (dimensions > 1) {
      Points points = Points.ofRows(matrix(donors), RUN);
      KdTree tree = new KdTree(points, RUN);
      points = points.renumbered(tree.formerNumbers());
      indexes.addAll(
          List.of(
              new Donors(points, tree, null, 0),
              new Donors(points, new BlockedScan(points), null, 0)));
    }
    double[] expected = new double[12];
    Arrays.setAll(expected, q -> Vectors.dot(bruteForce(donors, copies, queries, q, k), y));
    for (Donors indexed : indexes) {
      Matches matches =
          new NearestMatches(
              indexed.resampled(copies),
              Points.ofRows(matrix(queries), RUN),
              new MatchRule(k, PmmWeights.NONE, Ties.AVERAGE),
              RUN);
      assertThat(matches.impute(List.of(y)).get(0).values())
          .containsExactly(expected, within(1e-12));
    }
  }

  @Property(tries = 30, seed = "6")
  void packedIndicatorsEqualBruteForce(
      @ForAll long seed, @ForAll @IntRange(min = 2, max = 140) int dimensions) {
    Random random = new Random(seed);
    double[][] donors = new double[dimensions][400];
    double[][] queries = new double[dimensions][6];
    for (int j = 0; j < dimensions; j++) {
      Arrays.setAll(donors[j], i -> random.nextInt(dimensions) < 2 ? 1 : 0);
      // The last query is no indicator, as known totals are not.
      Arrays.setAll(queries[j], i -> random.nextInt(dimensions) < 2 ? 1 : i == 5 ? 0.25 : 0);
    }
    double[] y = random.doubles(400).toArray();
    int[] once = IntStream.generate(() -> 1).limit(400).toArray();
    double[] expected = new double[6];
    Arrays.setAll(expected, q -> Vectors.dot(bruteForce(donors, once, queries, q, 5), y));
    Matches matches =
        new NearestMatches(
            Donors.ofRows(matrix(donors), RUN),
            Points.ofRows(matrix(queries), RUN),
            new MatchRule(5, PmmWeights.NONE, Ties.AVERAGE),
            RUN);
    assertThat(matches.impute(List.of(y)).get(0).values()).containsExactly(expected, within(1e-12));
  }

  @Property(tries = 60, seed = "4")
  void imputingListingAndUsageSeeTheSameDraws(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 4) int dimensions,
      @ForAll PmmWeights weights) {
    Random random = new Random(seed);
    double[] y = random.doubles(200).toArray();
    double[] share = random.doubles(50).toArray();
    MatchRule rule = new MatchRule(1 + random.nextInt(40), weights, Ties.RANDOM);
    Matches matches =
        new NearestMatches(
            Donors.ofRows(matrix(columns(random, dimensions, 200, 3)), RUN),
            Points.ofRows(matrix(columns(random, dimensions, 50, 3)), RUN),
            rule,
            RUN);
    ListedMatches listed = matches.list();
    assertThat(matches.impute(List.of(y)).get(0).values())
        .containsExactly(listed.impute(List.of(y)).get(0).values(), within(1e-12));
    for (int power = 1; power <= 2; power++) {
      double[] inTwoRuns =
          Vectors.plus(
              usage(matches.links(0, 20), share, power),
              1,
              usage(matches.links(20, 50), share, power));
      assertThat(inTwoRuns)
          .containsExactly(usage(listed.links(0, 50), share, power), within(1e-12));
    }
    assertThat(Arrays.copyOf(listed.donors(), rule.k())).doesNotHaveDuplicates();
  }

  private static double[] usage(DonorWeights links, double[] share, int power) {
    double[] sums = new double[links.cells()];
    for (int cell = 0; cell < sums.length; cell++) {
      for (int at = links.start()[cell]; at < links.start()[cell + 1]; at++) {
        sums[cell] += Math.pow(share[links.recipients()[at]] * links.omega()[at], power);
      }
    }
    return sums;
  }

  @Property(tries = 60, seed = "5")
  void scoresAreSortedWhateverTheirRange(
      @ForAll long seed, @ForAll @IntRange(max = 3000) int rows) {
    Random random = new Random(seed);
    int spread = 1 + random.nextInt(1000);
    double[] scores = new double[rows];
    Arrays.setAll(
        scores,
        i -> Math.scalb(random.nextInt(41) - 20.0, random.nextInt(spread) - spread / 2) * -1);
    Points points = Points.ofScores(scores, RUN);
    assertThat(points.coordinates())
        .containsExactly(Arrays.stream(scores).map(s -> s + 0.0).sorted().distinct().toArray());
    assertThat(points.spread(points.coordinates())).containsExactly(scores, within(0.0));
  }

  @Test
  void tiedDonorsAreDrawnUniformlyAndIndependently() {
    // One donor inside; three tied on the left and four on the right for the other two places.
    double[] scores = {-1, 1, 1, -1, 0.5, 1, -1, 1, 2};
    int recipients = 42_000;
    NearestMatches matches =
        new NearestMatches(
            Donors.ofRows(ModelMatrix.of(List.of(scores)), RUN),
            Points.ofScores(new double[recipients], RUN),
            new MatchRule(3, PmmWeights.NONE, Ties.RANDOM),
            RUN);
    int[] donors = matches.list().donors();
    Map<Set<Integer>, Long> pairs =
        IntStream.range(0, recipients)
            .mapToObj(i -> Set.of(donors[3 * i], donors[3 * i + 1], donors[3 * i + 2]))
            .collect(Collectors.groupingBy(set -> set, Collectors.counting()));
    assertThat(pairs.keySet()).hasSize(21).allMatch(set -> set.contains(4) && !set.contains(8));
    // 45.3 is the 99.9th percentile of chi-squared on 20 degrees of freedom.
    assertThat(pairs.values().stream().mapToDouble(n -> Math.pow(n - 2000, 2) / 2000).sum())
        .isLessThan(45.3);
    Matches.Imputed imputed =
        matches.impute(List.of(new double[] {3, 1, 4, 1, 5, 9, 2, 6, 5})).get(0);
    double mean = Vectors.sum(imputed.values()) / recipients;
    assertThat(
            Arrays.stream(imputed.values())
                .map(v -> (v - mean) * (v - mean))
                .average()
                .orElseThrow())
        .isCloseTo(imputed.tieVariance()[0], withinPercentage(3));
  }

  @Test
  void aDonorIsNeverItsOwnOtherNeighbour() {
    // Each y is one bit, so a sum of three shows who was drawn.
    double[] y = IntStream.range(0, 8).mapToDouble(i -> 1 << i).toArray();
    Donors donors = Donors.ofRows(matrix(new double[][] {{0, 0, 0, 0, 0, 0, 1, 1}}), RUN);
    int[] seen = new int[8];
    for (int seed = 0; seed < 200; seed++) {
      LeaveOneOut own =
          LeaveOneOut.of(
              donors,
              List.of(y),
              new MatchRule(3, PmmWeights.NONE, Ties.RANDOM),
              true,
              Run.serial(seed));
      for (int j = 0; j < y.length; j++) {
        int others = (int) Math.round(3 * (y[j] - own.residuals().get(0)[j]));
        int withItself = (int) Math.round(3 * own.fitted().get(0)[j]);
        assertThat(List.of(Integer.bitCount(others), others >> j & 1)).containsExactly(3, 0);
        assertThat(List.of(Integer.bitCount(withItself), withItself >> j & 1))
            .containsExactly(3, 1);
        seen[j] |= others;
      }
    }
    assertThat(seen).containsExactly(62, 61, 59, 55, 47, 31, 191, 127);
  }
}
