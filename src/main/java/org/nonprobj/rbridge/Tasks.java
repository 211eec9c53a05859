package org.nonprobj.rbridge;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.nonprobj.Family;
import org.nonprobj.Link;
import org.nonprobj.internal.estimate.Engine;
import org.nonprobj.internal.estimate.Solution;
import org.nonprobj.internal.formula.Formula;
import org.nonprobj.internal.formula.Samples;
import org.nonprobj.internal.formula.TargetCoding;
import org.nonprobj.internal.imputation.Completion;
import org.nonprobj.internal.input.Dropped;
import org.nonprobj.internal.input.Fitted;
import org.nonprobj.internal.input.ProblemReader;
import org.nonprobj.internal.input.ReferenceReader;
import org.nonprobj.internal.input.Request;
import org.nonprobj.internal.input.SurveyImputation;
import org.nonprobj.internal.matrix.BaseWeights;
import org.nonprobj.internal.matrix.Missing;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.matrix.Passes;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.options.Message;
import org.nonprobj.internal.options.Notice;
import org.nonprobj.internal.plan.Choice;
import org.nonprobj.internal.plan.Plan;
import org.nonprobj.internal.plan.Settings;
import org.nonprobj.internal.problem.ColumnMeans;
import org.nonprobj.internal.problem.Model;
import org.nonprobj.internal.problem.Models;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Reference;
import org.nonprobj.internal.problem.Target;
import org.nonprobj.internal.propensity.Equation;
import org.nonprobj.internal.propensity.LinkFunction;
import org.nonprobj.internal.propensity.PropensityEquations;
import org.nonprobj.internal.report.Asked;
import org.nonprobj.internal.report.Findings;
import org.nonprobj.internal.report.GridText;
import org.nonprobj.internal.report.Page;
import org.nonprobj.internal.report.TableOptions;
import org.nonprobj.internal.table.Frame;

/** The kinds of work that R can start. Each reads a job's inputs and writes its results. */
final class Tasks {
  private Tasks() {}

  static Consumer<Job> named(String name) {
    return switch (name) {
      case "nonprob" -> onRequest(Tasks::nonprob);
      case "mrpmm" -> onRequest(Tasks::mrpmm);
      case "method" -> onRequest(Tasks::method);
      case "balance" -> onRequest(Tasks::balance);
      case "intervals" -> IntervalTask::run;
      case "control" -> Controls::complete;
      case "csv" -> CsvTask::run;
      case "draft" -> DraftTask::run;
      case "weighted" -> WeightedTask::run;
      case "margins" -> MarginTask::run;
      case "link" -> LinkTask::apply;
      case "pseudo_likelihood" -> Tasks::pseudoLikelihood;
      default -> throw new IllegalArgumentException(name);
    };
  }

  private interface RequestTask {
    void run(Job job, Request request, Run run);
  }

  private static Consumer<Job> onRequest(RequestTask task) {
    return job -> {
      Request request = new Requests(job).request();
      Run run = request.run();
      try {
        task.run(job, request, run);
      } finally {
        Solutions.warnings(run.warnings(), job.results);
      }
    };
  }

  private static void nonprob(Job job, Request request, Run run) {
    TableOptions options = tableOptions(job.inputs.at("report").strings("options"));
    ProblemReader.Reading reading = new ProblemReader(request).read(run);
    Problem problem = reading.problem();
    if (job.inputs.flag("with_matrix")) {
      // R fills its X while the fit goes on.
      Model all = problem.union();
      Values matrices = new Values().put("names", all.sample().names());
      if (!problem.plan().has(Choice.TOTALS)) {
        Matrices.write(all.reference(), matrices.at("parts").append(), job.crossing);
      }
      Matrices.write(all.sample(), matrices.at("parts").append(), job.crossing);
      job.tell("matrix", matrices);
    }
    Solution solution = Engine.solve(problem, run);
    Solutions.write(solution, job.results);
    int[] rows = problem.sample().rows().rowNumbers();
    Dropped dropped = reading.dropped();
    job.results.store("rows", rows == null ? null : Columns.forR(rows));
    job.results.put("one_survey", !problem.plan().has(Choice.TOTALS));
    job.results.put(
        "dropped", (int) Math.max(0, dropped.outsideSubset()), (int) dropped.withMissing());
    BaseWeights base = solution.problem().sample().rows().base();
    if (base != null) {
      job.results.put("base_weights", base.values()).put("weightless", (int) dropped.weightless());
    }
    if (problem.plan().has(Choice.TWO_COUNTS)) {
      job.results.put("frequencies", problem.caseWeights());
    }
    if (job.inputs.has("report")) {
      report(job, Fitted.of(request, reading, solution, run), options);
    }
    Values asked = job.inputs.at("covarying");
    if (asked.has("rows")) {
      Values out = job.results.at("covarying");
      Solutions.covariances(
          solution.results(), asked.text("estimand"), asked.positions("rows"), out);
    }
  }

  private static TableOptions tableOptions(List<String> pairs) {
    TableOptions options = TableOptions.DEFAULTS;
    for (int i = 0; i < pairs.size(); i += 2) {
      options = options.with(pairs.get(i), pairs.get(i + 1));
    }
    return options;
  }

  /** Gives the crosstabs, or writes the workbook or the page, with the warnings that R holds. */
  private static void report(Job job, Fitted fitted, TableOptions options) {
    // R stops here if this is no longer the fit that it holds, before any file is written.
    job.ask("solved", job.results);
    Values asked = job.inputs.at("report");
    List<Notice> warnings = new ArrayList<>();
    List<String> codes = asked.strings("codes");
    for (String text : asked.strings("warnings")) {
      warnings.add(Notice.of(codes.get(warnings.size()), "%s", text));
    }
    Findings findings =
        new Findings(
            fitted.withNotices(warnings),
            Asked.NOTHING,
            options,
            asked.text("call"),
            Message::toString);
    if (asked.has("workbook")) {
      Findings.checkWorkbookName("file", asked.text("workbook"));
      CsvTask.writeFile(asked.text("workbook"), findings::writeWorkbook);
    } else if (asked.has("page")) {
      CsvTask.writeFile(asked.text("page"), new Page(findings)::write);
    } else {
      job.results.put("text", GridText.of(findings.crosstabs().all()));
      Frame cells = findings.crosstabs().cells().frame();
      cells
          .names()
          .forEach(name -> Columns.write(cells.stored(name), job.results.at("cells").at(name)));
    }
  }

  private static void mrpmm(Job job, Request request, Run run) {
    List<SurveyImputation.Candidate> candidates = new ArrayList<>();
    for (String name : job.inputs.strings("families")) {
      Formula formula = request.get(Request.OUTCOMES).get(candidates.size());
      Family family = name.equals("loess") ? null : Settings.FAMILY.parse(name);
      candidates.add(new SurveyImputation.Candidate(formula, family));
    }
    SurveyImputation.Imputed imputed = SurveyImputation.of(request, candidates, run);
    Completion found = imputed.completion();
    job.results
        .put("values", found.values())
        .put("donors", Columns.forR(found.donors()))
        .put("copied", found.copied())
        .put("model_weights", found.modelWeights())
        .put("mean", found.mean())
        .put("SE", found.se())
        .put("lower_bound", found.lowerBound())
        .put("upper_bound", found.upperBound())
        .put("naive", found.naiveMean())
        .put("replicates", found.replicates())
        .put("respondents", imputed.respondents())
        .put("levels", imputed.target().levels());
  }

  /** Imputes on the user's own matrices, so that only the target needs coding. */
  private static void method(Job job, Request request, Run run) {
    Map<Choice, Boolean> facts = ReferenceReader.facts(request);
    facts.put(Choice.OUTCOME_MODEL, true);
    Plan plan = Plan.of(request.values(), facts);
    Reference reference = new ReferenceReader(request, plan, run).reference();
    Frame data = request.get(Request.DATA);
    Target target =
        TargetCoding.of(request.get(Request.TARGET), Samples.of(data), run)
            .get(0)
            .apply(data)
            .asNumber();
    Values in = job.inputs;
    List<ModelMatrix> survey =
        in.has("X_rand") ? List.of(Matrices.read(in.at("X_rand"))) : List.of();
    Models models =
        Models.imputing(List.of(reference.model(Matrices.read(in.at("X_nons")), survey)));
    double[] w = in.doubles("case_weights");
    Problem problem =
        Problem.inMemory(List.of(target), w, null, models, reference, List.of(), plan);
    Solutions.write(Engine.solve(problem, run), job.results);
  }

  /** Gives the means of a formula's columns, under the case weights and in the reference. */
  private static void balance(Job job, Request request, Run run) {
    Problem problem = new ProblemReader(request).read(run).problem();
    Model model = problem.fitted().auxiliaries().get(0).own();
    double[] w = problem.caseWeights();
    double[] means = Passes.transposeTimes(Missing.zeroed(model.sample()), w, run);
    double[] lacking = Missing.weights(model.sample(), w);
    double size = Vectors.sum(w);
    Arrays.setAll(means, j -> means[j] / (size - lacking[j]));
    job.results
        .put("names", model.sample().names())
        .put("sample", means)
        .put("reference", ColumnMeans.of(model, problem.reference()).values());
  }

  private static void pseudoLikelihood(Job job) {
    Values in = job.inputs;
    PropensityEquations equations =
        new PropensityEquations(
            LinkFunction.of(in.choice("link", Link.values())),
            Equation.MLE,
            Matrices.read(in.at("X_nons")),
            in.doubles("weights"),
            Matrices.read(in.at("X_rand")),
            in.doubles("weights_rand"));
    Run run = Run.serial(0);
    Passes.Sums sums = equations.exact(in.doubles("gamma"), run);
    job.results
        .put("log_like", equations.logLikelihood(in.doubles("gamma"), run))
        .put("gradient", sums.score())
        .put("information", sums.curvature().data);
  }
}
