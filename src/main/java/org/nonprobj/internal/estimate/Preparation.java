package org.nonprobj.internal.estimate;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.nonprobj.internal.matrix.Block;
import org.nonprobj.internal.matrix.Kernel;
import org.nonprobj.internal.matrix.Missing;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.matrix.Sample;
import org.nonprobj.internal.matrix.Term;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.plan.Choice;
import org.nonprobj.internal.problem.ColumnMeans;
import org.nonprobj.internal.problem.Gaps;
import org.nonprobj.internal.problem.Model;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Target;

/**
 * Brings a problem into the form that estimators see: base weights of mean 1, numeric targets, and
 * models without gaps.
 */
final class Preparation {
  private static final double MOSTLY_ANSWERED = 0.1;

  private Preparation() {}

  static Problem of(Problem given, Run run) {
    Problem problem =
        given.reference().infinite()
            ? given.withReference(given.reference().unbounded(given.tally(run).size()))
            : given;
    if (problem.plan().has(Choice.BASE_WEIGHTS)) {
      problem = withMeanBaseOfOne(problem, run);
    }
    if (problem.targets().stream().anyMatch(Target::categorical)) {
      problem = byLevel(problem, run);
    }
    return problem.plan().has(Choice.GAPS) ? filled(problem, run) : problem;
  }

  private static Problem withMeanBaseOfOne(Problem problem, Run run) {
    double mean = problem.tally(run).based() / problem.tally(run).size();
    Kernel<Block> scaled =
        (block, own) -> block.withBase(Vectors.of(block.size(), i -> block.base(i) / mean));
    return problem.on(problem.sample().map(scaled, run));
  }

  private static Problem byLevel(Problem problem, Run run) {
    int[] levels =
        problem.targets().stream()
            .mapToInt(target -> target.categorical() ? target.levels().size() : 0)
            .toArray();
    Kernel<Block> split = (block, own) -> block.withTargets(indicators(block.targets(), levels));
    Sample sample = problem.sample().map(split, run);
    List<double[]> values =
        sample.inMemory()
            ? sample.rows().targets()
            : indicators(problem.targets().stream().map(Target::values).toList(), levels);
    List<Target> targets = new ArrayList<>();
    for (Target target : problem.targets()) {
      if (!target.categorical()) {
        targets.add(target);
      }
      for (int level = 0; target.categorical() && level < target.levels().size(); level++) {
        String name = target.name() + "=" + target.levels().get(level);
        targets.add(
            new Target(
                name,
                values.get(targets.size()),
                target.levels(),
                level,
                target.levels(),
                target.base()));
      }
    }
    return problem.withTargets(targets, sample);
  }

  private static List<double[]> indicators(List<double[]> targets, int[] levels) {
    List<double[]> columns = new ArrayList<>();
    for (int t = 0; t < levels.length; t++) {
      double[] codes = targets.get(t);
      if (levels[t] == 0) {
        columns.add(codes);
      }
      for (int level = 0; level < levels[t]; level++) {
        double[] indicator = new double[codes.length];
        for (int i = 0; i < codes.length; i++) {
          indicator[i] = Double.isNaN(codes[i]) ? codes[i] : codes[i] == level ? 1 : 0;
        }
        columns.add(indicator);
      }
    }
    return columns;
  }

  /** Gives each gap of a model's column, in either sample, the reference's mean of that column. */
  private static Problem filled(Problem problem, Run run) {
    Model union = problem.union();
    List<String> names = union.sample().names();
    Kernel<ModelMatrix> columns = problem.columns(problem.models());
    Kernel<double[]> lacking =
        (block, own) -> Missing.weights(columns.on(block, own), block.weights());
    double[] inSample = problem.sample().sum(lacking, run);
    double[] d = problem.reference().weights();
    double[] inReference = Missing.weights(union.reference(), d);
    List<String> gappy =
        union
            .sample()
            .names(Vectors.which(names.size(), j -> inSample[j] != 0 || inReference[j] != 0));
    ColumnMeans means = ColumnMeans.of(union, problem.reference());
    warnOfMany(union, inSample, problem.tally(run).size(), "the sample", run);
    for (int s = 0; s < union.surveys().size(); s++) {
      double[] weights = problem.reference().surveys().get(s).weights();
      double[] missing = Missing.weights(union.surveys().get(s), weights);
      warnOfMany(union, missing, Vectors.sum(weights), "the survey", run);
    }
    if (gappy.isEmpty()) {
      return problem;
    }
    double[] fills = means.values();
    for (int j = 0; j < fills.length; j++) {
      if (!Double.isFinite(fills[j]) || inSample[j] >= problem.tally(run).size()) {
        throw badInput(
            "The column '%s' is missing in every row of one sample. Leave it out.", names.get(j));
      }
    }
    Kernel<Block> filling =
        (block, own) -> {
          List<ModelMatrix> matrices = new ArrayList<>();
          block.matrices().forEach(x -> matrices.add(filled(x, names, fills, inSample)));
          matrices.add(Missing.indicators(columns.on(block, own), gappy));
          return block.withMatrices(matrices);
        };
    Sample sample = problem.sample().map(filling, run);
    List<Model> models = new ArrayList<>();
    for (Model model : problem.models()) {
      ModelMatrix x =
          sample.inMemory()
              ? sample.rows().matrices().get(models.size())
              : filled(model.sample(), names, fills, inSample);
      ModelMatrix reference = filled(model.reference(), names, fills, inReference);
      models.add(new Model(x, reference, model.groups(), model.surveys(), model.terms()));
    }
    ModelMatrix unanswered = Missing.indicators(union.reference(), gappy);
    Gaps gaps = new Gaps(means, models.size(), unanswered, problem.reference().sampled());
    return problem.withModels(problem.fitted().with(models, gaps), sample);
  }

  private static ModelMatrix filled(
      ModelMatrix x, List<String> names, double[] fills, double[] missing) {
    int[] positions = x.names().stream().mapToInt(names::indexOf).toArray();
    return Missing.filled(x, Vectors.gather(fills, positions), Vectors.gather(missing, positions));
  }

  // A survey that lacks a column altogether is not its source.
  private static void warnOfMany(
      Model model, double[] missing, double size, String where, Run run) {
    for (Term term : model.terms()) {
      double share =
          Arrays.stream(term.columns())
              .filter(j -> j >= 0)
              .mapToDouble(j -> missing[j] / size)
              .max()
              .orElse(0);
      if (share > MOSTLY_ANSWERED && share < 1 - 1e-9) {
        run.warn(
            "many_gaps",
            "'%s' is missing for %s of %s. Those rows count as average in it, so it corrects only"
                + " the others. Impute it, make the gap a level in both sources, or leave it out.",
            term.label(),
            Words.percent(share),
            where);
      }
    }
  }
}
