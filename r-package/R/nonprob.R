#' Estimate population means from a non-probability sample
#'
#' The formulas choose the estimator: `selection` with `target` gives inverse probability weighting (IPW),
#' `outcome` alone gives mass imputation (MI), and `selection` with `outcome` gives the doubly robust
#' estimator (DR). The reference is a survey, known totals or means, or margins. `selection` alone gives weights.
#'
#' With a known population size each mean divides by it. Otherwise each mean divides by the sum of its own
#' weights. Factor levels and the bases of terms such as `poly()` are learned on `data` and applied to the
#' survey. [set.seed()] fixes every random result, whatever the number of threads.
#'
#' @param data The non-probability sample, a data frame.
#' @param selection The propensity model, such as `~ region + size`.
#' @param outcome The outcome model, such as `y ~ region + size`, or `y1 + y2 ~ region` for several targets.
#'   With `method_outcome = "pmm"` it may be a list of formulas for one target, whose predictions are combined.
#'   Random intercepts, `(1 | state)` or `(1 | educ:age)`, give multilevel regression and poststratification.
#' @param target The targets of IPW, such as `~ y1 + y2`. Here and in `outcome`, a category of 3 to 100 levels gives
#'   each level's share, and one of two the share of its second: text is sorted as in English, in every locale.
#'   For grouped binomial data, `cbind(yes, no)` makes each row two, with those counts as their case weights.
#' @param svydesign The reference survey, from [survey::svydesign()] or [survey::svrepdesign()]. It may be
#'   calibrated, post-stratified, raked or a subset. Raking takes a list of surveys, and each term comes from the
#'   margins, or else from the first survey that has its variables.
#' @param pop_totals Known totals, named as the columns of the model matrix, with the population size as
#'   `(Intercept)`.
#' @param pop_means Known means, named likewise. They need `pop_size`.
#' @param pop_size The population size, if it is known, or `Inf` if only proportions count. It is not a finite
#'   population correction.
#' @param method_selection The link of the propensity model.
#' @param method_outcome Regression, nearest neighbours, predictive mean matching, or loess. For DR it may be your
#'   own learner, `function(x, y, weights, newx)`, which is cross-fitted: `x` and `newx` are data frames of the
#'   formula's variables, and it returns a prediction for each row of `newx`.
#' @param family_outcome The family of the outcome regression, with its canonical link.
#' @param subset The rows of `data` to use: a vector, or an expression in its columns.
#' @param strata Domains to estimate as well, such as `~ region`; a list of formulas for several breakdowns; or
#'   each row's domain as a vector. See [extract()].
#' @param case_weights How many units each row of `data` stands for: a vector, or an expression in its columns.
#' @param base_weights The weights that `data` arrives with, such as design weights, given as `case_weights` are. They
#'   count no units, so their scale changes nothing. Rows of weight zero are dropped. With `target` and no model or
#'   reference, the sample is tabulated under these weights, which the variance treats as fixed.
#' @param na_action `na.omit` drops the rows of `data` that lack a variable of the formulas, and `na.fail`
#'   refuses them; both refuse missing covariates in the survey. `na.pass` keeps every row of both samples: each
#'   target uses the rows that answered it, and a missing covariate takes the reference's mean. Values that a
#'   labelled column declares missing count as `NA`.
#' @param control_selection,control_outcome,control_inference Options from [control_sel()], [control_out()] and
#'   [control_inf()].
#' @param start_selection,start_outcome Start values, one for each column of the model.
#' @param verbose Whether iterations and progress are reported, as messages.
#' @param se Whether variances are estimated.
#' @param pop_margins Each variable's distribution, as shares, percentages or counts: a data frame of variable,
#'   level and amount; a list of named vectors or tables; or the list of data frames that [survey::rake()] takes.
#'   `age:sex` names a crossing, a number without a level is a mean, and levels such as `18-29` or `65+` band a
#'   numeric column. A data frame may also be a quota sheet or a grid,
#'   and may have totals, notes and percent signs.
#' @param within The column of waves, countries or vendors, such as `~ wave`. Each group is raked by itself. A survey
#'   or a data frame of margins that has this column gives each group its own goals.
#' @param questions A data frame with a row for each question, beside or in place of `target`. See
#'   [draft_questions()].
#' @param ... Must be empty.
#' @return A list of class `c("nonprobj", "nonprob")`. It holds no Java object, so [saveRDS()] works.
#' \describe{
#'   \item{`output`, `SE`, `confidence_interval`, `naive`}{For each target: the mean and its standard error, the
#'     part of that error from each sample, the interval, and the uncorrected mean.}
#'   \item{`domains`, `diagnostics`, `warnings`}{See [extract()] and [summary.nonprobj()].}
#'   \item{`levels`}{The levels of each categorical target. Of two, the second is counted.}
#'   \item{`X`, `R`}{The model matrix of both samples, survey rows first, and 1 for the rows of `data`. A matrix
#'     of over 2^26 cells, mostly dummies, is a sparse [Matrix::Matrix()]. Survey rows of weight zero are `NA`, here
#'     and in the propensities and predictions.}
#'   \item{`ps_scores`, `ipw_weights`}{The propensities of the rows of `X`, and their inverses for `data`, times
#'     any base weights. Those have a mean of 1 when only proportions count.}
#'   \item{`base_weights`}{Any base weights, scaled to a mean of 1.}
#'   \item{`ipw_estimator`, `ipw_denominator`, `ipw_denominator_source`}{`"hajek"` where weighted sums are divided by
#'     the sum of the weights, or `"ht"` where by a known size; that divisor; and where it comes from.}
#'   \item{`y`, `ys_rand_pred`, `ys_nons_pred`, `ys_resid`}{By target: its values, the predictions for the
#'     survey and for `data`, and the residuals.}
#'   \item{`selection`, `outcome`}{The propensity fit, and the outcome fits by target, with `coefficients` and
#'     `std_err`. After variable selection they have the chosen `lambda`, the curve `cve` over `lambdas`, and the
#'     `kept` columns. Matching has `k`, and `k_curve` under `pmm_k_choice = "min_var"`. Random intercepts have
#'     each term's `sd` and `effects`.}
#'   \item{`boot_sample`, `boot_ipw_weights`}{The bootstrap estimates, replicates by targets, and up to a million
#'     final weights, replicates by rows.}
#'   \item{`nonprob_size`, `prob_size`, `pop_size`, `pop_size_fixed`, `dropped`}{The sizes, whether the last was
#'     given, and how many rows `subset`, `na_action` and any base weights of zero dropped.}
#'   \item{`estimator`, `estimator_method`}{`"ipw"`, `"mi"` or `"dr"`, and a label.}
#'   \item{`call`, `data`, `svydesign`, `control`, `case_weights`, `outcome_formula`, `selection_formula`,
#'     `pop_totals`, `pop_means`}{The inputs as used. After mass imputation `svydesign` gains the column `y_hat_MI`,
#'     the imputed values of the last target.}
#' }
#' @references
#' Chen, Y., Li, P. and Wu, C. (2020) for IPW and DR; Kim, J. K., Park, S., Chen, Y. and Wu, C. (2021) for MI by
#' regression; Yang, S., Kim, J. K. and Hwang, Y. (2021) and Chlebicki, P., Chrostowski, Ł. and Beręsewicz, M.
#' (2025) for matching; Chen, S., Yang, S. and Kim, J. K. (2022) for loess; Yang, S., Kim, J. K. and Song, R.
#' (2020) for the joint fit and variable selection.
#' @seealso [summary.nonprobj()], [extract()], [vcov.nonprobj()], [as.svrepdesign.nonprobj()], [check_balance()],
#'   [plot.nonprobj()], [write_weights()]
#' @examples
#' design <- svydesign(~1, strata = ~size, weights = ~weight, data = job_survey)
#'
#' # Doubly robust
#' nonprob(job_panel, selection = ~ region + size + private, outcome = single_shift ~ region + size + private,
#'         svydesign = design, family_outcome = "binomial")
#'
#' # IPW against known totals, for two targets
#' nonprob(job_panel, selection = ~ region + size + private + age, target = ~ wage + vacancies,
#'         pop_totals = job_totals)
#'
#' # Raking to percentages, for each level of a category
#' nonprob(job_panel, selection = ~ size + private, target = ~region,
#'         pop_margins = list(size = c(S = 60, M = 30, L = 10), private = c(`0` = 20, `1` = 80)),
#'         control_selection = control_sel(est_method = "raking"))
#'
#' # Predictive mean matching
#' nonprob(job_panel, outcome = wage ~ region + size + age, svydesign = design, method_outcome = "pmm",
#'         control_outcome = control_out(ties = "average"),
#'         control_inference = control_inf(var_method = "sandwich"))
#' @export
nonprob <- function(data, selection = NULL, outcome = NULL, target = NULL, svydesign = NULL,
                    pop_totals = NULL, pop_means = NULL, pop_size = NULL,
                    method_selection = c("logit", "cloglog", "probit"),
                    method_outcome = c("glm", "nn", "pmm", "npar"),
                    family_outcome = c("gaussian", "binomial", "poisson"),
                    subset = NULL, strata = NULL, case_weights = NULL, na_action = na.omit,
                    control_selection = control_sel(), control_outcome = control_out(),
                    control_inference = control_inf(), start_selection = NULL, start_outcome = NULL,
                    verbose = FALSE, se = TRUE, ..., pop_margins = NULL, base_weights = NULL, within = NULL,
                    questions = NULL) {
  refuse_dots("nonprob", ...)
  if (missing(data)) bad_input("`data` is missing. Pass the non-probability sample.")
  data <- as_sample(data)
  caller <- parent.frame()
  arguments <- c(
    model_formulas(selection, outcome, target, caller),
    list(strata = as_strata(strata_argument(substitute(strata), function() strata, data), data, caller),
         data = data, svydesign = svydesign, pop_totals = pop_totals, pop_means = pop_means, pop_size = pop_size,
         method_selection = choose_one(method_selection, eval(formals()$method_selection), "method_selection"),
         method_outcome = outcome_method(method_outcome, eval(formals()$method_outcome)),
         family_outcome = family_name(family_outcome),
         subset = row_argument(substitute(subset), function() subset, data, caller, "subset"),
         case_weights = row_argument(substitute(case_weights), function() case_weights, data, caller, "case_weights"),
         base_weights = row_argument(substitute(base_weights), function() base_weights, data, caller, "base_weights"),
         na_action = na_action, start_selection = start_selection, start_outcome = start_outcome,
         verbose = verbose, se = se, pop_margins = pop_margins),
    Filter(Negate(is.null), list(within = as_within(strata_argument(substitute(within), function() within, data)),
                                 questions = as_questions(questions, c(selection, outcome)))),
    checked_controls(control_selection, control_outcome, control_inference))
  taken <- c(column_names(substitute(case_weights)), column_names(substitute(base_weights)),
             all.vars(target_formula(arguments)[[2]]))
  for (name in c("selection", "outcome")) arguments[name] <- list(without_dot(arguments[[name]], data, taken, name))
  solution <- solve_request("nonprob", arguments, list(seed = draw_seed(), with_matrix = TRUE))
  nonprob_result(solution, arguments, named_call(match.call(), "nonprob"))
}

# do.call() puts the function itself where its name belongs.
named_call <- function(call, name) {
  if (is.function(call[[1]])) call[[1]] <- call("::", quote(nonprobj), as.name(name))
  call
}

column_names <- function(expr) if (is.character(expr)) expr else if (is.language(expr)) all.vars(expr)

model_formulas <- function(selection, outcome, target, env) {
  optional <- function(x, ...) if (!is.null(x)) as_formula(x, ..., env)
  list(selection = optional(selection, "selection", 1, "~ region + size"),
       outcome = if (is.list(outcome)) outcome_list(outcome, env) else optional(outcome, "outcome", 2, "y ~ region"),
       target = optional(target, "target", 1, "~ y"))
}

# The formula whose first side names the targets; NULL for weights alone.
target_formula <- function(arguments) c(arguments$outcome)[[1]] %||% arguments$target

outcome_method <- function(method, choices) {
  if (is.function(method)) checked_learner(method) else choose_one(method, choices, "method_outcome")
}

# The bare name of a column will do.
strata_argument <- function(expr, promise, data) {
  if (!is.name(expr) || !as.character(expr) %in% names(data)) return(promise())
  value <- tryCatch(promise(), error = function(e) promise)
  if (is.function(value)) stats::as.formula(call("~", expr), baseenv()) else value
}

outcome_list <- function(outcome, env) {
  if (!length(outcome)) bad_input("`outcome` needs at least one formula, such as y ~ region.")
  lapply(outcome, as_formula, "outcome", 2, "y ~ region", env)
}

family_name <- function(family, choices = c("gaussian", "binomial", "poisson")) {
  if (is.function(family)) family <- tryCatch(family(), error = function(e) family)
  if (!inherits(family, "family")) return(choose_one(family, choices, "family_outcome"))
  name <- choose_one(family$family, choices, "family_outcome")
  if (family$link != family_object(name)$link) {
    bad_input("`family_outcome` takes only the canonical link, which for ", name, " is ", family_object(name)$link, ".")
  }
  name
}

family_object <- function(name) getExportedValue("stats", name)()
