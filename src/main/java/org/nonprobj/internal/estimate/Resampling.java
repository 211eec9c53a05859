package org.nonprobj.internal.estimate;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.nonprobj.ControlInf;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Weights;
import org.nonprobj.internal.survey.Design;
import org.nonprobj.internal.survey.Replicates;

/**
 * The replicates of both samples. Surveys whose replicates vary as the sample does are resampled
 * with the non-probability sample; each of the others has a round of its own, with the rest fixed.
 */
final class Resampling {
  /**
   * Replicates whose variance is scale·Σ rscales·(μ_r − μ)².
   *
   * @param draws whether they are random draws, whose scale is one over their number less one
   */
  record Round(
      String stage, IntFunction<Weights> weights, double scale, double[] rscales, boolean draws) {
    int count() {
      return rscales.length;
    }

    /** Returns the scale when the replicates that are left have these rscales between them. */
    double scale(double kept) {
      double all = Vectors.sum(rscales);
      return kept == all ? scale : scale * (draws ? (all - 1) / (kept - 1) : all / kept);
    }
  }

  private final List<Round> rounds = new ArrayList<>();
  private final boolean apart;

  /** Plans this many resamples. A design that cannot serve is refused here, before any fit. */
  Resampling(Problem problem, int count, Run run) {
    List<Design> surveys = problem.reference().surveys();
    ControlInf control = problem.plan().inference().withNumBoot(count);
    List<Replicates> replicates = new ArrayList<>();
    for (Design survey : surveys) {
      Run own = replicates.isEmpty() ? run : run.child("survey", replicates.size());
      replicates.add(survey.replicates(control, own));
      own.notices().forEach(run::warn);
    }
    IntPredicate together =
        s -> replicates.get(s).unitScale() && replicates.get(s).count() == count;
    BiFunction<IntPredicate, Integer, double[]> reference =
        (moved, r) -> {
          List<double[]> parts = new ArrayList<>();
          for (int s = 0; s < surveys.size(); s++) {
            parts.add(moved.test(s) ? replicates.get(s).weights(r) : surveys.get(s).weights());
          }
          return parts.isEmpty() ? problem.reference().weights() : Vectors.concat(parts);
        };
    Resampler resampler = new Resampler(problem.sample().rows());
    IntFunction<Weights> both =
        b -> resampler.draw(run.random("resample", b), reference.apply(together, b));
    rounds.add(new Round("Bootstrap", both, 1.0 / (count - 1), Vectors.filled(count, 1), true));
    for (int s = 0; s < surveys.size(); s++) {
      int survey = s;
      Replicates own = replicates.get(s);
      if (!together.test(s) && own.count() > 0) {
        IntFunction<Weights> alone =
            r ->
                new Weights(problem.weights().sample(), null, reference.apply(k -> k == survey, r));
        rounds.add(
            new Round("Survey replicates", alone, own.scale(), own.rscales(), own.unitScale()));
      }
    }
    apart = IntStream.range(0, surveys.size()).noneMatch(together);
  }

  /** Returns the rounds; the first resamples the non-probability sample. */
  List<Round> rounds() {
    return rounds;
  }

  /** Says whether the first round varies the non-probability sample alone. */
  boolean apart() {
    return apart;
  }
}
