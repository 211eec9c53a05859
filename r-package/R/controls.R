#' Options of the propensity model
#'
#' @param est_method The estimating equation: `"mle"` is the pseudo-likelihood, `"gee"` the equation that
#'   `gee_h_fun` names, and `"raking"` rakes. Unless raked, known totals use `"gee"` with `gee_h_fun = 1`. Under
#'   `control_inf(bias_correction = TRUE)` both options affect only the variable selection before the joint fit.
#' @param gee_h_fun 1 calibrates the weights to the survey's totals; 2 calibrates the propensities to the
#'   sample's.
#' @param optimizer,maxlik_method,optim_method,start_type,nleqslv_method,nleqslv_global,nleqslv_xscalm
#'   Choices among R solvers in `nonprobsvy`. They are checked and change nothing: one Newton solver finds the
#'   same answer for all.
#' @param epsilon The largest last step that counts as converged. The solver is never looser than 1e-5.
#' @param maxit The most Newton iterations.
#' @param trace,print_level Whether each iteration is reported, as a message.
#' @param penalty,a_SCAD,a_MCP The penalty of variable selection, and the concavity of SCAD and of MCP.
#' @param lambda The values of lambda to try, or -1 for a grid. One value skips the cross-validation.
#' @param lambda_min,nlambda The grid's smallest lambda as a share of its largest, and its length.
#' @param nfolds The number of cross-validation folds.
#' @param dependence,key Linking samples that overlap is not supported: leave both as they are.
#' @param bounds The least and the greatest raked weight, as multiples of the mean weight.
#' @param ... Must be empty.
#' @return A named list with every option.
#' @seealso [nonprob()], [control_out()], [control_inf()]
#' @examples
#' control_sel(est_method = "gee")$gee_h_fun
#' @export
control_sel <- function(est_method = c("mle", "gee", "raking"), gee_h_fun = 1, optimizer = c("maxLik", "optim"),
                        maxlik_method = c("NR", "BFGS", "NM"), optim_method = c("BFGS", "Nelder-Mead"),
                        epsilon = 1e-4, maxit = 500, trace = FALSE, penalty = c("SCAD", "lasso", "MCP"),
                        a_SCAD = 3.7, a_MCP = 3, lambda = -1, lambda_min = 0.001, nlambda = 50, nfolds = 10,
                        print_level = 0, start_type = c("zero", "mle", "naive"),
                        nleqslv_method = c("Broyden", "Newton"),
                        nleqslv_global = c("dbldog", "pwldog", "cline", "qline", "gline", "hook", "none"),
                        nleqslv_xscalm = c("fixed", "auto"), dependence = FALSE, key = NULL,
                        bounds = c(0, Inf), ...) {
  refuse_dots("control_sel", ...)
  if (!is.null(key)) bad_input("`key` is unsupported: samples that overlap cannot be linked. Leave it NULL.")
  checked_options("control_sel", given_arguments(match.call(), environment()))
}

#' Options of the outcome model and of matching
#'
#' @inheritParams control_sel
#' @param trace Whether each iteration is reported, as a message.
#' @param k The number of donors for each unit of the survey.
#' @param treetype,searchtype,eps,npar_loess Choices among R's searches and loess surfaces in `nonprobsvy`.
#'   They are checked and change nothing: the search is exact, and loess is computed directly.
#' @param pmm_match_type What a prediction is matched to: 1 the donors' predictions, 2 their targets.
#' @param pmm_weights `"none"` averages the donors equally; `"dist"` gives nearer ones more.
#' @param pmm_k_choice `"min_var"` tries every `k`, and keeps the one of least variance plus squared matching
#'   bias.
#' @param pmm_reg_engine The regression behind predictive mean matching.
#' @param ties The rule for donors tied at the `k`-th distance. `"random"` draws among them; `"average"` shares
#'   the weight equally, which removes the noise of drawing.
#' @param pmm_k_max The largest `k` that `"min_var"` tries, or `NULL` for no limit.
#' @param nn_adjust Whether a linear regression removes the matching bias of `"nn"`.
#' @param sd_prior The prior on the standard deviation of a term such as `(1 | state)`. `"gamma"` keeps it above 0.
#' @return A named list with every option.
#' @seealso [nonprob()], [control_sel()], [control_inf()]
#' @examples
#' control_out(k = 3, ties = "average")$k
#' @export
control_out <- function(epsilon = 1e-8, maxit = 100, trace = FALSE, k = 5, penalty = c("SCAD", "lasso", "MCP"),
                        a_SCAD = 3.7, a_MCP = 3, lambda_min = 0.001, nlambda = 100, nfolds = 10,
                        treetype = c("kd", "rp", "ball", "bd"), searchtype = c("standard", "priority"),
                        pmm_match_type = 1, pmm_weights = c("none", "dist"), pmm_k_choice = c("none", "min_var"),
                        pmm_reg_engine = c("glm", "loess"), npar_loess = stats::loess.control(surface = "direct"),
                        eps = 0, ties = c("random", "average"), lambda = -1, pmm_k_max = NULL, nn_adjust = FALSE,
                        sd_prior = c("gamma", "none"), ...) {
  refuse_dots("control_out", ...)
  if (!is.list(npar_loess) || !all(c("surface", "statistics") %in% names(npar_loess))) {
    bad_input("`npar_loess` must come from loess.control().")
  }
  checked_options("control_out", given_arguments(match.call(), environment()))
}

#' Options of inference
#'
#' @param var_method The variance estimator. `"sandwich"` is the one to use for `"nn"`, `"pmm"` and `"npar"`,
#'   and equals `"analytic"` for the rest.
#' @param rep_type The survey's replicate weights in the bootstrap, as in [survey::as.svrepdesign()]. A
#'   replicate design keeps its own.
#' @param vars_selection Whether columns are selected by penalised cross-validation.
#' @param vars_combine Whether both doubly robust models are refitted on the union of their selected columns.
#' @param bias_correction Whether the two doubly robust models are fitted jointly.
#' @param num_boot,B The number of bootstrap replicates, under two names.
#' @param alpha One minus the confidence level.
#' @param cores The number of Java threads, or `NULL` for all cores. It never changes a result.
#' @param keep_boot Whether the result keeps the replicate estimates, as `boot_sample`.
#' @param nn_exact_se Whether matching takes its non-probability variance from 50 resamples.
#' @param fay_rho The perturbation of Fay's replicates.
#' @param quantiles The probabilities of the quantiles to estimate for each numeric target.
#' @param interval `"adjusted"` gives t intervals, and Korn-Graubard intervals for shares.
#' @param total_error Whether held-out variables measure the bias that is left. `"auto"` does so where it can.
#' @param benchmarks A formula of variables, in both samples and in no model, to hold out in place of the covariates.
#' @param ... Must be empty.
#' @return A named list with every option.
#' @seealso [nonprob()], [control_sel()], [control_out()]
#' @examples
#' control_inf(var_method = "bootstrap", num_boot = 200)$num_boot
#' @export
control_inf <- function(var_method = c("analytic", "bootstrap", "sandwich"),
                        rep_type = c("subbootstrap", "auto", "JK1", "JKn", "BRR", "bootstrap", "mrbbootstrap",
                                     "Fay"),
                        vars_selection = FALSE, vars_combine = FALSE, bias_correction = FALSE, num_boot = 500,
                        alpha = 0.05, cores = NULL, keep_boot = TRUE, nn_exact_se = FALSE, fay_rho = 0.3,
                        B = NULL, quantiles = NULL, interval = c("normal", "adjusted"),
                        total_error = FALSE, benchmarks = NULL, ...) {
  refuse_dots("control_inf", ...)
  given <- given_arguments(match.call(), environment())
  if (!is.null(B) && !is.null(given$num_boot)) bad_input("`B` is another name for `num_boot`. Give one of them.")
  names(given)[names(given) == "B"] <- "num_boot"
  if (!is.null(benchmarks)) {
    given$benchmarks <- as_formula(benchmarks, "benchmarks", 1, "~ smokes + voted", parent.frame())
  }
  checked_options("control_inf", given)
}

given_arguments <- function(call, env) {
  given <- mget(as.character(names(call)[-1]), env)
  given[!vapply(given, is.null, TRUE)]
}

# Java holds the defaults and the rules. The formals above show the defaults, as a test makes sure, so only an
# option that differs from them needs Java.
shown_options <- lapply(list(control_sel = control_sel, control_out = control_out, control_inf = control_inf),
                        function(fun) lapply(formals(fun)[setdiff(names(formals(fun)), c("...", "B"))], eval))
default_options <- lapply(shown_options, lapply, function(shown) if (is.character(shown)) shown[1] else shown)

checked_options <- function(fun, given) {
  options <- default_options[[fun]]
  for (name in names(given)) {
    choices <- shown_options[[fun]][[name]]
    if (identical(given[[name]], options[[name]])) {
      given[[name]] <- NULL
    } else if (is.character(choices)) {
      given[[name]] <- choose_one(given[[name]], choices, name)
    }
  }
  if (!length(given)) return(options)
  checked <- java_options(fun, option_pairs(given))
  # Only text takes Java's reading, since R does not read every decimal back to the same bits.
  options[names(given)] <- Map(function(value, name) {
    if (is.numeric(value)) as.double(value) else if (is.atomic(value)) option_value(checked[[name]]) else value
  }, given, names(given))
  options
}

# A simulation makes the same control thousands of times, and each fit checks it again.
last_checked <- new.env(parent = emptyenv())

java_options <- function(fun, pairs) {
  if (!identical(last_checked[[fun]]$pairs, pairs)) {
    last_checked[[fun]] <- list(pairs = pairs, options = run_task("control", list(fun = fun, pairs = pairs)))
  }
  last_checked[[fun]]$options
}

option_value <- function(text) {
  if (text %in% c("TRUE", "FALSE")) return(text == "TRUE")
  if (grepl("^[-0-9]", text)) as.double(strsplit(text, ",", fixed = TRUE)[[1]]) else text
}

# Names and values as text, in turn. A whole control leaves its defaults to Java.
option_pairs <- function(options) {
  defaults <- Find(function(control) identical(names(control), names(options)), default_options)
  differs <- function(name) name != "npar_loess" && !identical(options[[name]], defaults[[name]])
  options <- options[if (!identical(options, defaults)) vapply(names(options), differs, TRUE)]
  texts <- vapply(names(options), function(name) {
    value <- options[[name]]
    if (name == "benchmarks") return(deparse1(value))
    if (!is.atomic(value)) bad_input("`", name, "` must be a plain value, not ", class_text(value), ".")
    paste(if (is.double(value)) exact_text(value) else value, collapse = ",")
  }, "")
  as.character(rbind(names(options), texts))
}

# The shorter of two spellings that reads back as the same number.
exact_text <- function(values) {
  text <- sprintf("%.15g", values)
  finite <- which(is.finite(values))
  inexact <- finite[as.double(text[finite]) != values[finite]]
  replace(text, inexact, sprintf("%.17g", values[inexact]))
}

# A control may be any list of its function's arguments, such as one that was edited after it was made.
as_control <- function(control, fun, name) {
  if (is.null(control) || identical(control, default_options[[fun]])) return(default_options[[fun]])
  if (!is.list(control)) bad_input("`", name, "` must come from ", fun, "().")
  tryCatch(do.call(fun, as.list(control)), nonprobj_bad_input = function(e) {
    bad_input("In `", name, "`: ", conditionMessage(e))
  })
}

checked_controls <- function(selection, outcome, inference) {
  list(control_selection = as_control(selection, "control_sel", "control_selection"),
       control_outcome = as_control(outcome, "control_out", "control_outcome"),
       control_inference = as_control(inference, "control_inf", "control_inference"))
}
