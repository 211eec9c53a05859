package org.nonprobj.internal.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.nonprobj.EstMethod;
import org.nonprobj.Family;
import org.nonprobj.NaAction;
import org.nonprobj.OutcomeMethod;
import org.nonprobj.PmmKChoice;
import org.nonprobj.PmmRegEngine;
import org.nonprobj.RepType;
import org.nonprobj.VarMethod;
import org.nonprobj.internal.options.OptionValues;

/**
 * One thing that is true of a fit: a fact about its input, a feature that was asked for, or a
 * method. Each says when it applies, which options it reads, and which of the earlier ones it does
 * not support. Every refusal of a combination, every warning of an unused option and the manual's
 * table of methods follow from this.
 */
public enum Choice {
  // Facts, which the reader of a request states.
  WEIGHTS(fact("`selection`", "drop `selection`")),
  BASE_WEIGHTS(fact("`base_weights`", "drop `base_weights`")),
  TWO_COUNTS(fact("a target cbind(yes, no)", "give each unit a row of its own")),
  OUTCOME_MODEL(fact("`outcome`", "drop `outcome`").reads("method_outcome")),
  SEVERAL_MODELS(fact("a list of `outcome` formulas", "give one formula")),
  LEVELS(
      fact("a target of three or more levels", "estimate one level, as in I(party == \"Green\")")),
  DOMAINS(fact("`strata`", "drop `strata`")),
  NO_TARGET(fact("weights alone", "add `target`").lacks("There is nothing to estimate.", DOMAINS)),
  QUESTIONS(fact("`questions`", "name the columns in `target`").lacks("", TWO_COUNTS)),
  QUESTION_BASES(fact("a question with a base", "limit both samples to the base")),
  WITHIN(fact("`within`", "fit each group by itself")),
  SURVEY(fact()),
  SEVERAL_SURVEYS(fact()),
  SAMPLED_REFERENCE(fact()),
  KNOWN_VALUES(fact()),
  GROUP_TERMS(fact("random intercepts such as (1 | group)", "make them fixed terms")),
  OWN_MODEL(fact()),
  ONE_SURVEY_ONLY(fact()),

  // Features.
  NONPROBABILITY(
      when(s -> !s.has(ONE_SURVEY_ONLY))
          .reads("inference.interval", "inference.quantiles", "inference.total_error")),
  GAPS(
      when(s -> s.get(Settings.NA_ACTION) == NaAction.PASS)
          .named("`na_action = na.pass`", "use `na_action = na.omit`")),
  UNANSWERED(when(s -> s.hasAny(GAPS, QUESTIONS))),
  RESAMPLING(
      when(s -> s.inference().varMethod() == VarMethod.BOOTSTRAP).reads("inference.num_boot")),
  BOOTSTRAP(
      when(s -> s.has(RESAMPLING) && s.se())
          .named("`var_method = \"bootstrap\"`", "use `var_method = \"analytic\"`")),
  EXPORTED_REPLICATES(
      when(s -> s.find(Settings.REPLICATES) != null)
          .named("`replicates`", "ask for no replicate weights")
          .lacks("A row's replicate weights cannot vary its two counts apart.", TWO_COUNTS)),
  SURVEY_REPLICATES(
      when(s -> s.has(SAMPLED_REFERENCE) && s.hasAny(RESAMPLING, EXPORTED_REPLICATES))
          .reads("inference.rep_type")),
  FAY(
      when(s -> s.has(SURVEY_REPLICATES) && s.inference().repType() == RepType.FAY)
          .reads("inference.fay_rho")),
  QUANTILES(
      when(s -> s.has(NONPROBABILITY) && !s.inference().quantiles().isEmpty())
          .named("`quantiles`", "ask for none")),
  TOTAL_ERROR(
      when(s -> s.has(NONPROBABILITY) && s.inference().totalError()).reads("inference.benchmarks")),
  TOTAL_ERROR_REQUIRED(
      when(s -> s.has(TOTAL_ERROR) && !s.inference().totalErrorOptional())
          .named("`total_error`", "leave it off")),
  BOUNDS(when(s -> s.selection().changed().contains("bounds")).named("`bounds`", "drop `bounds`")),
  POOLED(
      when(s -> s.has(SEVERAL_SURVEYS) || (s.has(SURVEY, KNOWN_VALUES) && s.rakes()))
          .named("several references", "give one reference")),
  TOTALS(
      when(s -> s.has(POOLED) || !s.has(SURVEY))
          .named("known totals or margins", "give one survey or census as `svydesign`")),
  DOMAINS_OF_TOTALS(
      when(s -> s.has(DOMAINS, TOTALS))
          .named("domains (`strata`) beside known totals", "give `svydesign`")),
  VARIABLE_SELECTION(
      when(s ->
              s.inference().varsSelection()
                  && (s.hasAny(WEIGHTS, ONE_SURVEY_ONLY) || s.regresses()))
          .named("`vars_selection`", "leave it off")
          .reads("inference.vars_selection")
          .lacks(Rule.FOLDS_SPLIT_ROWS, TWO_COUNTS)),
  DOUBLY_ROBUST(
      when(s -> s.has(WEIGHTS, OUTCOME_MODEL))
          .named("a doubly robust estimate", "drop `selection`")
          .reads("inference.vars_combine", "inference.bias_correction")),
  COMBINED_COLUMNS(
      when(s -> s.has(DOUBLY_ROBUST) && s.inference().varsCombine())
          .named("`vars_combine`", "leave it off")),
  JOINT_FIT(
      when(s -> s.has(DOUBLY_ROBUST) && s.inference().biasCorrection())
          .named("the joint fit of `bias_correction`", "leave `bias_correction` off")
          .lacks("It would weight each level differently, so shares would not add up.", LEVELS)
          .lacks("It has no variance there.", GAPS, QUESTIONS)
          .lacks("Its weights serve one mean.", QUANTILES, EXPORTED_REPLICATES)),

  // Ways to weight.
  /** A fact: base weights, with no model and no reference. They are raked to nothing. */
  ALREADY_WEIGHTED(
      fact("`base_weights` alone", "add `selection` and a reference")
          .lacks(
              "Without a reference the weights are used as they are.",
              BOUNDS,
              TOTAL_ERROR_REQUIRED)),
  FITTED_WEIGHTS(
      when(s -> s.has(WEIGHTS) && !s.has(ALREADY_WEIGHTED)).reads("selection.est_method")),
  RAKING(
      when(Asked::rakes)
          .named("raking", "use `est_method = \"gee\"`")
          .reads("start_selection")
          .lacks("", VARIABLE_SELECTION, JOINT_FIT)),
  PROPENSITY(
      when(s -> s.has(WEIGHTS) && !s.has(RAKING))
          .named("a propensity model", "use `est_method = \"raking\"`")
          .reads("method_selection")
          .lacks("Only raking calibrates to more than one.", POOLED)
          .lacks("Only raking weights each group by itself.", WITHIN)
          .lacks(Rule.BOUNDS_NEED_RAKING, BOUNDS)),
  GEE(
      when(s -> s.has(PROPENSITY) && !s.has(TOTALS) && s.selection().estMethod() == EstMethod.GEE)
          .reads("selection.gee_h_fun")),
  WHOLE_PROPENSITY(
      when(s -> s.has(PROPENSITY) && !s.has(VARIABLE_SELECTION)).reads("start_selection")),
  SELECTED_PROPENSITY(
      when(s -> s.has(PROPENSITY, VARIABLE_SELECTION)).reads(penalised("selection"))),
  MASS_IMPUTATION(
      when(s -> s.has(OUTCOME_MODEL) && !s.has(WEIGHTS))
          .named("mass imputation", "add `selection`")
          .lacks("It has no weights.", QUANTILES, EXPORTED_REPLICATES)
          .lacks(Rule.BOUNDS_NEED_RAKING, BOUNDS)),

  // Ways to predict.
  PREDICTION(
      when(s -> s.has(OUTCOME_MODEL))
          .named("an `outcome` model", "weight with `selection` and `target`")
          .lacks(
              "It predicts for the rows of one survey, or at one set of totals.",
              POOLED,
              DOMAINS_OF_TOTALS)
          .lacks("One model would serve all the groups.", WITHIN)),
  PREDICTION_AT_TOTALS(
      when(s -> s.has(PREDICTION, TOTALS))
          .named("an `outcome` model with known totals", "give `svydesign`")
          .lacks("The totals do not say who is in the base.", QUESTION_BASES)),
  COUNTS(
      when(s -> s.has(OUTCOME_MODEL) && s.family() == Family.POISSON)
          .named(
              "`family_outcome = \"poisson\"`",
              "use `family_outcome = \"binomial\"` or `family_outcome = \"gaussian\"`")
          .lacks("Levels are no counts.", LEVELS)),
  SELECTED_OUTCOME(
      when(s -> s.has(OUTCOME_MODEL, VARIABLE_SELECTION))
          .named("`vars_selection` of an outcome model", "leave it off")
          .reads(penalised("outcome"))
          .lacks("Each level would get its own model, so shares would not add up.", LEVELS)),
  LEARNER(
      when(s -> s.has(OWN_MODEL))
          .named("a learner as `method_outcome`", "use a GLM")
          .reads("outcome.nfolds")
          .lacks(Rule.FOLDS_SPLIT_ROWS, TWO_COUNTS)
          .lacks(
              "Only the doubly robust estimate has a valid standard error for it.", MASS_IMPUTATION)
          .lacks(
              "",
              TOTALS,
              SEVERAL_MODELS,
              GROUP_TERMS,
              BOOTSTRAP,
              VARIABLE_SELECTION,
              COMBINED_COLUMNS,
              JOINT_FIT)),
  MULTILEVEL(
      when(s -> s.has(GROUP_TERMS) && s.predictsBy(OutcomeMethod.GLM))
          .named("a model with random intercepts", "make them fixed terms")
          .reads("outcome.sd_prior")
          .lacks("", DOUBLY_ROBUST, TOTALS, SEVERAL_MODELS, LEVELS, BOOTSTRAP, VARIABLE_SELECTION)),
  GLM(
      when(s -> !s.has(GROUP_TERMS) && s.predictsBy(OutcomeMethod.GLM))
          .named("a GLM", "use `method_outcome = \"pmm\"`, without `selection`")
          .lacks("", SEVERAL_MODELS)),
  NN(
      when(s -> s.predictsBy(OutcomeMethod.NN))
          .named("`method_outcome = \"nn\"`", "use `method_outcome = \"glm\"`")
          .reads("outcome.nn_adjust")
          .lacks(
              "",
              DOUBLY_ROBUST,
              SEVERAL_MODELS,
              GROUP_TERMS,
              BASE_WEIGHTS,
              TWO_COUNTS,
              QUESTION_BASES)),
  PMM(
      when(s -> s.predictsBy(OutcomeMethod.PMM))
          .named("`method_outcome = \"pmm\"`", "use `method_outcome = \"glm\"`")
          .reads("outcome.pmm_match_type", "outcome.pmm_k_choice", "outcome.pmm_reg_engine")
          .lacks("", DOUBLY_ROBUST, GROUP_TERMS, BASE_WEIGHTS, TWO_COUNTS, QUESTION_BASES)),
  NPAR(
      when(s -> s.predictsBy(OutcomeMethod.NPAR))
          .named("`method_outcome = \"npar\"`", "use `method_outcome = \"glm\"`")
          .lacks(
              "",
              DOUBLY_ROBUST,
              SEVERAL_MODELS,
              GROUP_TERMS,
              BASE_WEIGHTS,
              TWO_COUNTS,
              QUESTION_BASES)),
  REGRESSION(when(Asked::regresses)),
  MULTINOMIAL(when(s -> s.has(REGRESSION, LEVELS) && s.family() == Family.BINOMIAL)),
  WHOLE_REGRESSION(
      when(s ->
              s.has(REGRESSION) && !s.hasAny(VARIABLE_SELECTION, MULTILEVEL, LEARNER, MULTINOMIAL))
          .reads("start_outcome")),

  // Ways to match.
  MATCHING(
      when(s -> s.hasAny(NN, PMM, ONE_SURVEY_ONLY))
          .reads("outcome.k", "outcome.ties", "outcome.pmm_weights")),
  LINEARISED_MATCHING(
      when(s -> s.hasAny(NN, PMM) && !s.has(RESAMPLING)).reads("inference.nn_exact_se")),
  MATCHING_VARIANCE(
      when(s -> s.has(LINEARISED_MATCHING) && s.se())
          .named(
              "the analytic or sandwich variance of matching",
              "use `method_outcome = \"glm\"`, `var_method = \"bootstrap\"` or `se = FALSE`")
          .lacks("", TOTALS)),
  EXACT_SE(
      when(s -> s.has(MATCHING_VARIANCE) && s.inference().nnExactSe())
          .named("`nn_exact_se`", "use `var_method = \"sandwich\"`")),
  SCORES(when(s -> s.hasAny(PMM, ONE_SURVEY_ONLY))),
  COMBINED_SCORES(
      when(s -> s.has(PMM, SEVERAL_MODELS))
          .named("a list of `outcome` formulas", "give one formula")
          .lacks("It combines predictions of one number.", LEVELS)),
  LOESS_SCORES(
      when(s -> s.has(SCORES) && s.outcome().pmmRegEngine() == PmmRegEngine.LOESS)
          .named("`pmm_reg_engine = \"loess\"`", "use `pmm_reg_engine = \"glm\"`")),
  DONORS_BY_TARGET(
      when(s -> s.has(SCORES) && s.outcome().pmmMatchType() == 2)
          .named("`pmm_match_type = 2`", "use `pmm_match_type = 1`")
          .lacks("Every unit would get its likeliest level, which biases the shares.", LEVELS)),
  CHOSEN_K(
      when(s -> s.has(SCORES) && s.outcome().pmmKChoice() == PmmKChoice.MIN_VAR)
          .named("`pmm_k_choice = \"min_var\"`", "set `k` instead")
          .reads("outcome.pmm_k_max")
          .lacks("It chooses k for one mean, and levels share their donors.", LEVELS)),
  COMPLETION(
      when(s -> s.has(ONE_SURVEY_ONLY))
          .named("multiply robust imputation", "")
          .lacks(
              "It matches fitted values of the models as listed, with a fixed k. For loess, make it"
                  + " a model's `family_outcome`.",
              DONORS_BY_TARGET,
              CHOSEN_K,
              LOESS_SCORES,
              VARIABLE_SELECTION,
              GROUP_TERMS)),

  /** A fact: the sample's rows are not in one memory. */
  DISTRIBUTED(
      fact("Spark", "fit without Spark")
          .lacks(
              "That needs the sample's rows in one memory.",
              BOOTSTRAP,
              EXPORTED_REPLICATES,
              VARIABLE_SELECTION,
              JOINT_FIT,
              QUANTILES,
              TOTAL_ERROR_REQUIRED,
              LEARNER,
              SEVERAL_MODELS,
              TWO_COUNTS,
              NPAR,
              LOESS_SCORES,
              CHOSEN_K,
              EXACT_SE,
              QUESTIONS,
              WITHIN));

  @SuppressWarnings("ImmutableEnumChecker") // It is written only before it comes here.
  final Rule rule;

  Choice(Rule rule) {
    this.rule = rule;
  }

  private static Rule when(Predicate<Asked> applies) {
    return new Rule(applies);
  }

  private static Rule fact() {
    return when(asked -> false);
  }

  private static Rule fact(String words, String wayOut) {
    return fact().named(words, wayOut);
  }

  private static String[] penalised(String control) {
    return Stream.of("penalty", "a_SCAD", "a_MCP", "lambda", "lambda_min", "nlambda", "nfolds")
        .map(option -> control + "." + option)
        .toArray(String[]::new);
  }

  /** What a choice declares. Its texts are templates of a {@link Message}. */
  static final class Rule {
    static final String BOUNDS_NEED_RAKING =
        "`bounds` need `selection` with `est_method = \"raking\"`.";

    static final String FOLDS_SPLIT_ROWS = "Folds would part a row's yes from its no.";
    final Predicate<Asked> applies;
    final List<String> options = new ArrayList<>();
    final Map<Choice, String> lacking = new LinkedHashMap<>();
    String words = "";
    String wayOut = "";

    Rule(Predicate<Asked> applies) {
      this.applies = applies;
    }

    /** Gives the words for the choice, and for doing without it. */
    Rule named(String name, String without) {
      words = name;
      wayOut = without;
      return this;
    }

    /** Names options that have an effect only under this choice, or another that reads them. */
    Rule reads(String... names) {
      options.addAll(List.of(names));
      return this;
    }

    Rule lacks(String reason, Choice... others) {
      Stream.of(others).forEach(other -> lacking.put(other, reason));
      return this;
    }
  }

  /** A request's settings, with the choices that apply to it. */
  public static class Asked extends Settings {
    final Set<Choice> choices;

    Asked(OptionValues values, Set<Choice> choices) {
      super(values);
      this.choices = choices;
    }

    /** Says whether all of these apply. */
    public boolean has(Choice... all) {
      return choices.containsAll(Arrays.asList(all));
    }

    boolean hasAny(Choice... some) {
      return !Collections.disjoint(choices, Arrays.asList(some));
    }

    boolean rakes() {
      return has(ALREADY_WEIGHTED) || (has(WEIGHTS) && selection().estMethod() == EstMethod.RAKING);
    }

    boolean predictsBy(OutcomeMethod method) {
      return has(OUTCOME_MODEL) && !has(OWN_MODEL) && get(METHOD) == method;
    }

    /** Says whether a GLM is fitted, to impute from or to match on. */
    boolean regresses() {
      return predictsBy(OutcomeMethod.GLM)
          || (predictsBy(OutcomeMethod.PMM) && outcome().pmmRegEngine() == PmmRegEngine.GLM);
    }
  }
}
