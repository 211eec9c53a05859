package org.nonprobj.rbridge;

import java.util.List;
import java.util.function.Consumer;
import org.nonprobj.ControlInf;
import org.nonprobj.Family;
import org.nonprobj.Link;
import org.nonprobj.internal.estimate.Engine;
import org.nonprobj.internal.imputation.CandidateModel;
import org.nonprobj.internal.imputation.Completion;
import org.nonprobj.internal.imputation.MultiplyRobust;
import org.nonprobj.internal.matrix.Passes;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.propensity.Equation;
import org.nonprobj.internal.propensity.LinkFunction;
import org.nonprobj.internal.propensity.PropensityEquations;

/** The kinds of work that R can start. Each reads a job's inputs and writes its results. */
final class Tasks {
  private Tasks() {}

  static Consumer<Job> named(String name) {
    return switch (name) {
      case "nonprob" -> Tasks::nonprob;
      case "mrpmm" -> Tasks::mrpmm;
      case "margins" -> MarginTask::run;
      case "intervals" -> IntervalTask::run;
      case "control" -> Controls::complete;
      case "csv" -> CsvTask::run;
      case "link" -> Links::apply;
      case "pseudo_likelihood" -> Tasks::pseudoLikelihood;
      default -> throw new IllegalArgumentException(name);
    };
  }

  private static void nonprob(Job job) {
    Problem problem = Problems.read(job);
    Run run = run(job, problem.settings().inference());
    Solutions.write(Engine.solve(problem, run), job.results);
    Solutions.warnings(run.warnings(), job.results.at("warnings"));
  }

  private static void mrpmm(Job job) {
    Values in = job.inputs;
    ControlInf inference = Controls.inference(in.strings("control_inference"));
    Run run = run(job, inference);
    List<CandidateModel> models =
        in.list("models").stream().map(model -> candidate(job, model)).toList();
    Completion found =
        MultiplyRobust.impute(
            in.text("target"),
            in.doubles("y"),
            models,
            Designs.read(job),
            Controls.outcome(in.strings("control_outcome")),
            inference,
            run);
    job.results
        .put("values", found.values())
        .put("donors", found.donors())
        .put("copied", found.copied())
        .put("model_weights", found.modelWeights())
        .put("mean", found.mean())
        .put("SE", found.se())
        .put("lower_bound", found.lowerBound())
        .put("upper_bound", found.upperBound())
        .put("naive", found.naiveMean())
        .put("replicates", found.replicates());
    Solutions.warnings(run.warnings(), job.results.at("warnings"));
  }

  private static CandidateModel candidate(Job job, Values model) {
    boolean loess = model.text("family").equals("loess");
    return new CandidateModel(
        job.matrix(model.text("matrix")), loess ? null : model.choice("family", Family.values()));
  }

  private static void pseudoLikelihood(Job job) {
    Values in = job.inputs;
    PropensityEquations equations =
        new PropensityEquations(
            LinkFunction.of(in.choice("link", Link.values())),
            Equation.MLE,
            job.matrix("sample"),
            in.doubles("weights"),
            job.matrix("survey"),
            in.doubles("weights_rand"));
    Run run = Run.serial(0);
    Passes.Sums sums = equations.exact(in.doubles("gamma"), run);
    job.results
        .put("log_like", equations.logLikelihood(in.doubles("gamma"), run))
        .put("gradient", sums.score())
        .put("information", sums.curvature().data);
  }

  private static Run run(Job job, ControlInf control) {
    int[] halves = job.inputs.ints("seed");
    return new Run(control.cores(), ((long) halves[0] << Integer.SIZE) | halves[1], job);
  }
}
