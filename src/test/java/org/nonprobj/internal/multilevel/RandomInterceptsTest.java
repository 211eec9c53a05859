package org.nonprobj.internal.multilevel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.nonprobj.BadInputException;
import org.nonprobj.EstimationException;
import org.nonprobj.Family;
import org.nonprobj.Progress;
import org.nonprobj.SdPrior;
import org.nonprobj.Warning;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.problem.Domains;

/** The invariants and refusals of the multilevel fit. */
class RandomInterceptsTest {
  private static List<Split> areas(Sample sample) {
    Domains term = sample.terms().get(0);
    return List.of(new Split(term.labels().size(), term.sampleCodes(), sample.w()));
  }

  private static void assertRefused(Sample sample, Class<?> kind, String... words) {
    assertThatThrownBy(() -> sample.fit(SdPrior.NONE))
        .isInstanceOf(kind)
        .hasMessageContainingAll(words);
  }

  @Property(seed = "1", tries = 40)
  void weightsAreFrequencies(@ForAll Family family, @ForAll SdPrior prior, @ForAll long seed) {
    Sample sample = Sample.draw(seed, family, 200, 0.4, 12, 4, 20);
    Arrays.setAll(sample.w(), i -> i % 4);
    Arrays.fill(sample.y(), 0, 10, Double.NaN);
    int[] copies =
        IntStream.range(10, 200).flatMap(i -> IntStream.range(0, i % 4).map(c -> i)).toArray();
    Sample expanded = sample.rows(copies);
    Arrays.fill(expanded.w(), 1);
    MultilevelFit weighted = sample.fit(prior);
    MultilevelFit plain = expanded.fit(prior);
    assertThat(weighted.sd()).containsExactly(plain.sd(), within(1e-7));
    assertThat(weighted.deviance()).isCloseTo(plain.deviance(), within(1e-5));
    assertThat(Vectors.gather(weighted.samplePredictions(), copies))
        .containsExactly(plain.samplePredictions(), within(1e-6));
  }

  @Property
  void threadsChangeNoBit(@ForAll Family family) {
    Sample sample = Sample.draw(1, family, 9000, 0.4, 60, 7);
    MultilevelFit one = sample.fit(SdPrior.GAMMA);
    MultilevelFit three = sample.fit(SdPrior.GAMMA, 50, new Run(3, 1, Progress.NONE));
    assertThat(three.referencePredictions()).isEqualTo(one.referencePredictions());
    assertThat(three.covariance(areas(sample)).data).isEqualTo(one.covariance(areas(sample)).data);
  }

  @Property
  void unitsOfTheTargetDoNotMatter(@ForAll SdPrior prior) {
    Sample sample = Sample.draw(2, Family.GAUSSIAN, 300, 0.5, 15, 5);
    double[] sd = sample.fit(prior).sd();
    Arrays.setAll(sample.y(), i -> 1e11 + 1e4 * sample.y()[i]);
    assertThat(Vectors.scaled(sample.fit(prior).sd(), 1e-4)).containsExactly(sd, within(1e-7));
  }

  @Example
  void aLevelOfRareSuccessesIsNoSeparation() {
    Sample sample = Sample.draw(3, Family.BINOMIAL, 4000, 0, 10);
    Arrays.setAll(sample.x(), i -> i < 10 ? 1 : 0);
    Arrays.setAll(sample.y(), i -> i < 9 || i == 100 ? 1 : 0);
    assertThat(sample.fit(SdPrior.NONE).samplePredictions()[0]).isCloseTo(0.9, within(0.05));
  }

  @Example
  void badGroupingsAreNamed() {
    Sample sample = Sample.draw(1, Family.BINOMIAL, 50, 0.5, 5, 1);
    assertRefused(sample, BadInputException.class, "g1", "only one level");
    int[] own = IntStream.range(0, 50).toArray();
    sample.terms().set(1, Sample.term("id", 50, own));
    assertRefused(sample, BadInputException.class, "id", "one row for each level");
    Arrays.fill(sample.w(), 10);
    assertRefused(sample, BadInputException.class, "id", "one row for each level");
    Arrays.setAll(sample.y(), i -> (1 + i % 9) / 10.0);
    assertThat(sample.fit(SdPrior.NONE).sd()[1]).isPositive();
    own[6] = -1;
    assertRefused(sample, BadInputException.class, "id", "row 7");
    sample.terms().set(1, new Domains("county", List.of("a"), new int[50], null));
    assertRefused(sample, BadInputException.class, "county", "not in the reference");
  }

  @Example
  void aModelPastTheLimitIsRefused() {
    Sample sample = Sample.draw(1, Family.GAUSSIAN, 20_000, 0.5, 2100, 2500);
    assertRefused(sample, BadInputException.class, "g1", "the limit is 2000");
  }

  @Example
  void separationIsAnError() {
    Sample sample = Sample.draw(1, Family.BINOMIAL, 200, 0.5, 8);
    double[] y = sample.y().clone();
    Arrays.setAll(sample.y(), i -> sample.x()[i] > 0 ? 1 : 0);
    assertRefused(sample, EstimationException.class, "separation", "x");
    for (int level = 0; level < 4; level++) {
      int edge = level % 2;
      int indicator = level / 2;
      Arrays.setAll(sample.x(), i -> i < 20 ? indicator : 1 - indicator);
      Arrays.setAll(sample.y(), i -> i < 20 ? edge : y[i]);
      assertRefused(sample, EstimationException.class, "separation", "x");
    }
    Arrays.fill(sample.y(), 1);
    assertRefused(sample, EstimationException.class, "every value of the target is 1");
  }

  @Example
  void aTargetWithoutNoiseIsAnError() {
    Sample sample = Sample.draw(1, Family.GAUSSIAN, 200, 0.5, 8);
    Arrays.setAll(sample.y(), i -> sample.terms().get(0).sampleCodes()[i]);
    assertRefused(sample, EstimationException.class, "g0", "grows without end");
    Arrays.setAll(sample.y(), i -> 2 * sample.x()[i]);
    assertRefused(sample, EstimationException.class, "no variation");
    Arrays.fill(sample.y(), 0.1);
    assertRefused(sample, EstimationException.class, "no variation");
  }

  @Example
  void runningOutOfIterationsIsAnError() {
    Sample sample = Sample.draw(1, Family.POISSON, 200, 1, 8);
    assertThatThrownBy(() -> sample.fit(SdPrior.GAMMA, 1, Run.serial(1)))
        .isInstanceOf(EstimationException.class)
        .hasMessageContaining("`maxit`");
  }

  @Property
  void aTermThatIsAlsoFixedIsReported(@ForAll Family family, @ForAll SdPrior prior) {
    Sample sample = Sample.draw(1, family, 200, 0.5, 8, 2);
    Run run = Run.serial(1);
    sample.fit(prior, 50, run);
    assertThat(run.warnings()).isEmpty();
    Arrays.setAll(sample.x(), i -> sample.terms().get(1).sampleCodes()[i]);
    sample.fit(prior, 50, run);
    assertThat(run.warnings()).extracting(Warning::code).containsExactly("redundant_random_term");
  }

  @Example
  void anInterruptCancels() {
    Sample sample = Sample.draw(1, Family.GAUSSIAN, 200, 0.5, 8);
    Thread.currentThread().interrupt();
    try {
      assertRefused(sample, CancellationException.class, "interrupted");
    } finally {
      Thread.interrupted();
    }
  }
}
