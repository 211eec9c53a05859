package org.nonprobj.internal.imputation;

import static org.nonprobj.internal.options.Faults.badInput;
import static org.nonprobj.internal.options.Faults.estimationError;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.nonprobj.BadInputException;
import org.nonprobj.ControlInf;
import org.nonprobj.ControlOut;
import org.nonprobj.EstimationException;
import org.nonprobj.Family;
import org.nonprobj.OutcomeMethod;
import org.nonprobj.Ties;
import org.nonprobj.VarMethod;
import org.nonprobj.internal.matching.ListedMatches;
import org.nonprobj.internal.numeric.Normal;
import org.nonprobj.internal.numeric.Replication;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.options.Faults;
import org.nonprobj.internal.options.OptionValues;
import org.nonprobj.internal.plan.Choice;
import org.nonprobj.internal.plan.Plan;
import org.nonprobj.internal.plan.Settings;
import org.nonprobj.internal.problem.Model;
import org.nonprobj.internal.problem.Models;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Reference;
import org.nonprobj.internal.problem.Target;
import org.nonprobj.internal.problem.Weights;
import org.nonprobj.internal.survey.Design;
import org.nonprobj.internal.survey.PoissonDesign;
import org.nonprobj.internal.survey.Replicates;

/**
 * Multiply robust predictive mean matching for item nonresponse in one probability sample (Chen,
 * Haziza and Stubblefield 2021). The respondents are the donors' sample, and the others its
 * reference.
 */
public final class MultiplyRobust {
  private final double[] y;
  private final Design design;
  private final double[] d;
  private final int[] respondents;
  private final int[] recipients;
  private final Run run;

  private MultiplyRobust(String name, double[] y, Design design, Run run) {
    this.y = y;
    this.design = design;
    this.run = run;
    d = design.weights();
    respondents = respondents(name, y, d);
    recipients = Vectors.which(y.length, i -> d[i] != 0 && Double.isNaN(y[i]));
  }

  /** Returns the rows that have a value and a weight, of which there must be some. */
  public static int[] respondents(String name, double[] y, double[] d) {
    int[] rows = Vectors.which(y.length, i -> d[i] != 0 && !Double.isNaN(y[i]));
    if (rows.length == 0) {
      throw badInput(
          "There are no respondents: '%s' is missing in every row with a weight, so nobody can be a"
              + " donor. Check the column.",
          name);
    }
    return rows;
  }

  /**
   * Fills the gaps in a target and estimates its mean.
   *
   * @param y a value for each row of the survey, NaN for a nonrespondent
   */
  public static Completion impute(
      String name,
      double[] y,
      List<CandidateModel> models,
      Design design,
      ControlOut outcome,
      ControlInf inference,
      Run run) {
    MultiplyRobustChecks.check(name, y, models, design.weights(), outcome, run);
    // Asked for before the fit, so that a design that cannot serve is refused at once.
    Replicates replicates =
        inference.varMethod() == VarMethod.BOOTSTRAP ? design.replicates(inference, run) : null;
    MultiplyRobust survey = new MultiplyRobust(name, y, design, run);
    Target target = new Target(name, Vectors.gather(y, survey.respondents));
    List<Scores> fits = new ArrayList<>();
    for (int k = 0; k < models.size(); k++) {
      fits.add(survey.fit(k, models.get(k), survey.problem(target, models.get(k), outcome)));
    }
    Problem problem = survey.problem(target, null, outcome);
    Scores scores = new CombinedScores(0, fits, problem.sample().rows(), run);
    Pairing pairing = Pairing.onScores(problem, List.of(0), List.of(scores), run);
    return survey.complete(pairing, scores, outcome, inference, replicates);
  }

  private Problem problem(Target target, @Nullable CandidateModel model, ControlOut outcome) {
    OptionValues options =
        OptionValues.defaults(Settings.ALL)
            .with(Settings.METHOD, OutcomeMethod.PMM)
            .with(Settings.OUTCOME, outcome)
            .with(Settings.SE, false)
            .with(
                Settings.FAMILY,
                model == null || model.family() == null ? Family.GAUSSIAN : model.family());
    double[] weights = Vectors.gather(d, recipients);
    Reference reference = Reference.of(PoissonDesign.of(weights));
    List<Model> models =
        model == null
            ? List.of()
            : List.of(
                new Model(
                    model.matrix().selectRows(respondents), model.matrix().selectRows(recipients)));
    return Problem.inMemory(
        List.of(target),
        Vectors.gather(d, respondents),
        respondents,
        Models.imputing(models),
        reference,
        List.of(),
        Plan.of(options, Map.of(Choice.OUTCOME_MODEL, true, Choice.SURVEY, true)));
  }

  private Scores fit(int position, CandidateModel candidate, Problem problem) {
    String which = "Outcome model %s cannot be fitted; mend it or drop it from the list. %s";
    try {
      Model model = problem.outcomes().get(0);
      Imputers.checkFinite(problem, model, run);
      return candidate.family() == null
          ? LoessScores.fitAll(problem, model, run).get(0)
          : GlmScores.fitAll(problem, model, true, run).get(0);
    } catch (BadInputException e) {
      throw badInput(e, which, position + 1, Faults.messageOf(e));
    } catch (EstimationException e) {
      throw estimationError(which, position + 1, Faults.messageOf(e));
    }
  }

  private Completion complete(
      Pairing pairing,
      Scores scores,
      ControlOut outcome,
      ControlInf inference,
      @Nullable Replicates replicates) {
    double[] values = completed(pairing);
    double mean = mean(values, d);
    double[] estimates = replicates == null ? new double[0] : replicate(pairing, replicates);
    double se =
        Math.sqrt(
            replicates == null
                ? linearised(pairing, scores)
                : replicates.variance(estimates, mean));
    if (!Double.isFinite(mean + se)) {
      throw estimationError(
          "The mean or its variance is not finite. Look for extreme values or weights.");
    }
    ListedMatches listed = pairing.matches().list();
    int[] donors = new int[y.length];
    Arrays.fill(donors, -1);
    for (int i = 0; i < recipients.length; i++) {
      donors[recipients[i]] = respondents[listed.donors()[i * listed.k()]];
    }
    boolean copied = outcome.k() == 1 && outcome.ties() == Ties.RANDOM;
    if (!copied) {
      run.warn(
          "several_donors",
          "With `k` above 1 or `ties = \"average\"`, an imputed value may be a mean of several"
              + " donors, and only a nearest one is listed. `k = 1` with `ties = \"random\"`"
              + " imputes observed values.");
    }
    double margin = Normal.criticalValue(inference.alpha()) * se;
    return new Completion(
        values,
        donors,
        copied,
        scores.modelWeights(),
        mean,
        se,
        mean - margin,
        mean + margin,
        mean(Vectors.gather(y, respondents), Vectors.gather(d, respondents)),
        inference.keepBoot() ? estimates : new double[0]);
  }

  private double[] completed(Pairing pairing) {
    double[] values = y.clone();
    for (int i = 0; i < recipients.length; i++) {
      values[recipients[i]] = pairing.imputed(0).values()[i];
    }
    return values;
  }

  // A row of weight zero may have no value.
  private static double mean(double[] values, double[] weights) {
    return Vectors.sum(Vectors.weighted(weights, values)) / Vectors.sum(weights);
  }

  /** Returns the design variance of the weighted mean of ψ = M + r(1 + κ)(y − M). */
  private double linearised(Pairing pairing, Scores scores) {
    double[] served = pairing.kappas(run);
    double[] fitted = scores.fitted(run);
    double[] psi = new double[y.length];
    for (int j = 0; j < respondents.length; j++) {
      int row = respondents[j];
      psi[row] = fitted[j] + (1 + served[j] / d[row]) * (y[row] - fitted[j]);
    }
    for (int i = 0; i < recipients.length; i++) {
      psi[recipients[i]] = scores.reference()[i];
    }
    double centre = mean(psi, d);
    double size = Vectors.sum(d);
    Arrays.setAll(psi, i -> d[i] == 0 ? 0 : (psi[i] - centre) / size);
    return design.variance(psi);
  }

  /** Repeats the fits and the matching under each set of weights. Weight zero means no donor. */
  private double[] replicate(Pairing pairing, Replicates replicates) {
    if (replicates.jackknife()) {
      run.warn(
          "jackknife_of_matching",
          "Matching is not smooth, and a jackknife can overstate its variance ten times or more."
              + " Use the default `var_method = \"analytic\"`, or `rep_type = \"subbootstrap\"`.");
    }
    double[] estimates = Vectors.filled(replicates.count(), Double.NaN);
    Replication.forEach(
        "Replicates",
        estimates.length,
        run,
        (r, own) -> {
          double[] set = replicates.weights(r);
          double[] weights = Vectors.gather(set, respondents);
          int[] copies = Arrays.stream(weights).mapToInt(w -> w == 0 ? 0 : 1).toArray();
          if (!(Vectors.sum(weights) > 0)) {
            throw estimationError("The replicate has no respondents.");
          }
          Pairing refitted =
              pairing.refit(new Weights(weights, copies, Vectors.gather(set, recipients)), own);
          estimates[r] = mean(completed(refitted), set);
        });
    return estimates;
  }
}
