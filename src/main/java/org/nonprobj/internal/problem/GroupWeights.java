package org.nonprobj.internal.problem;

import static org.nonprobj.internal.options.Faults.estimationError;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import org.nonprobj.ModelFit;
import org.nonprobj.internal.matrix.View;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/**
 * Each group's own weights, pooled: those of a group are multiplied so that they add up to its
 * share of N.
 *
 * @param problem the whole, which has the groups
 * @param parts the weights of each group's own problem, which add up to its own N
 * @param factors by which each is multiplied
 */
public record GroupWeights(
    Problem problem, List<SmoothWeighting> parts, double[] factors, View<double[]> weights)
    implements Weighting {

  /** Pools the groups' weights. */
  public static GroupWeights of(Problem problem, List<SmoothWeighting> parts, Run run) {
    double[] shares = groups(problem).all().stream().mapToDouble(Groups.Group::share).toArray();
    return of(problem, parts, Vectors.scaled(shares, problem.reference().size()), run);
  }

  private static GroupWeights of(
      Problem problem, List<SmoothWeighting> parts, double[] sums, Run run) {
    Groups groups = groups(problem);
    IntFunction<Problem> own = g -> groups.all().get(g).problem();
    double[] factors = Vectors.of(sums.length, g -> sums[g] / own.apply(g).reference().size());
    double[] pooled =
        groups.onRows(
            g ->
                Vectors.scaled(
                    own.apply(g).sample().collect(parts.get(g).weights(), run), factors[g]));
    return new GroupWeights(problem, parts, factors, View.of(pooled));
  }

  private static Groups groups(Problem problem) {
    return Objects.requireNonNull(problem.groups());
  }

  /** Returns the groups, in the order of the parts. */
  public Groups groups() {
    return groups(problem);
  }

  @Override
  public String label() {
    return parts.get(0).label() + " within " + groups().name();
  }

  /**
   * Returns a group's design weight over the whole's, for each row of the surveys. It is zero in
   * the rows of other groups.
   */
  public double[] surveyScale(Groups.Group group) {
    double[] own = group.problem().reference().surveyWeights();
    double[] all = problem.reference().surveyWeights();
    return Vectors.of(all.length, i -> all[i] == 0 ? 0 : own[i] / all[i]);
  }

  @Override
  public GroupWeights refit(Weights replicate, Run run) {
    Reference reference = problem.reference();
    double[] cases = problem.sample(replicate).rows().cases();
    double[] d = replicate.reference();
    int first = reference.surveys().isEmpty() ? 0 : reference.surveys().get(0).weights().length;
    double surveyed = Vectors.sum(Arrays.copyOf(d, first));
    double size = Double.isNaN(reference.popSize()) ? surveyed : reference.size();
    List<SmoothWeighting> refitted = new ArrayList<>();
    double[] sums = new double[parts.size()];
    for (Groups.Group group : groups().all()) {
      int g = refitted.size();
      int[] copies = replicate.copies();
      double[] scale = surveyScale(group);
      Weights own =
          new Weights(
              Vectors.gather(replicate.sample(), group.rows()),
              copies == null ? null : Vectors.gather(copies, group.rows()),
              first == 0 ? group.problem().reference().weights() : Vectors.times(scale, d));
      if (Vectors.sum(own.sample()) == 0) {
        throw estimationError("A replicate has nobody in the group '%s'.", group.label());
      }
      refitted.add(parts.get(g).refit(own, run));
      double share =
          switch (groups().shares()) {
            case ROWS -> Vectors.sum(Vectors.gather(cases, group.rows())) / Vectors.sum(cases);
            case KNOWN -> group.share();
            case SURVEY -> Vectors.sum(Vectors.of(first, i -> scale[i] == 0 ? 0 : d[i])) / surveyed;
          };
      sums[g] = share * size;
    }
    return of(problem, refitted, sums, run);
  }

  @Override
  public ModelFit describe(boolean withErrors, Run run) {
    List<ModelFit.Coefficient> coefficients = new ArrayList<>();
    int iterations = 0;
    for (int g = 0; g < parts.size(); g++) {
      ModelFit own = parts.get(g).describe(withErrors, run);
      iterations = Math.max(iterations, own.iterations());
      for (ModelFit.Coefficient each : own.coefficients()) {
        String name = groups().naming(groups().all().get(g), each.name());
        coefficients.add(new ModelFit.Coefficient(name, each.estimate(), each.se()));
      }
    }
    return new ModelFit(coefficients, iterations, Map.of(), Optional.empty());
  }

  /** Returns the sum of the propensities of the groups that each row could be in. */
  @Override
  public double[] referencePropensities(Run run) {
    double[] sums = new double[problem.reference().weights().length];
    for (int g = 0; g < parts.size(); g++) {
      double[] d = groups().all().get(g).problem().reference().weights();
      double[] own = parts.get(g).referencePropensities(run);
      for (int i = 0; i < sums.length; i++) {
        sums[i] += d.length == sums.length && d[i] != 0 ? own[i] : 0;
      }
    }
    return sums;
  }
}
