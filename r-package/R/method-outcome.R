#' Mass imputation on model matrices
#'
#' The estimators of `nonprob(outcome = )`, for matrices that you have built: regression, nearest neighbours,
#' predictive mean matching, and loess.
#'
#' @inheritParams nonprob
#' @param y_nons The target in the non-probability sample.
#' @param X_nons,X_rand The model matrices of that sample and of the survey, with the same columns. With
#'   `pop_totals`, leave `X_rand` and `svydesign` out.
#' @param weights The case weights.
#' @param family_outcome The family of the regression: `"gaussian"`, `"binomial"` or `"poisson"`.
#' @param start_outcome Start values, one for each column.
#' @param vars_selection Whether columns are selected by penalised cross-validation.
#' @param control_outcome,control_inference Options from [control_out()] and [control_inf()].
#' @param nn_matches Donors to use in place of a search: a list with `rand` for the survey's rows and `nons` for
#'   the sample's own, each with the matrices `nn.idx` and `nn.dists` that `RANN::nn2()` returns.
#' @return A list of class `nonprob_method`: the fit `model_fitted` and its `coefficients`, the predictions
#'   `y_nons_pred` and `y_rand_pred`, the design `svydesign` with the latter as the column `y_hat_MI`, the mean
#'   `y_mi_hat`, its variances `var_prob`, `var_nonprob` and `var_total`, and `vars_selection`, `model` and
#'   `family`.
#' @examples
#' design <- svydesign(~1, strata = ~size, weights = ~weight, data = job_survey)
#' own <- model.matrix(~ age + log(employees), job_panel)
#' other <- model.matrix(~ age + log(employees), job_survey)
#' sandwich <- control_inf(var_method = "sandwich")
#'
#' method_glm(job_panel$wage, own, other, design)
#' method_nn(job_panel$wage, own, other, design, control_inference = sandwich)
#' method_pmm(job_panel$wage, own, other, design, control_inference = sandwich)
#' method_npar(job_panel$wage, own, other, design, control_inference = sandwich)
#' @export
method_glm <- function(y_nons, X_nons, X_rand, svydesign, weights = NULL, family_outcome = "gaussian",
                       start_outcome = NULL, vars_selection = FALSE, pop_totals = NULL, pop_size = NULL,
                       control_outcome = control_out(), control_inference = control_inf(),
                       verbose = FALSE, se = TRUE) {
  impute_matrices("glm", environment())
}

#' @rdname method_glm
#' @export
method_nn <- function(y_nons, X_nons, X_rand, svydesign, weights = NULL, family_outcome = NULL,
                      start_outcome = NULL, vars_selection = FALSE, pop_totals = NULL, pop_size = NULL,
                      control_outcome = control_out(), control_inference = control_inf(),
                      verbose = FALSE, se = TRUE, nn_matches = NULL) {
  impute_matrices("nn", environment())
}

#' @rdname method_glm
#' @export
method_pmm <- function(y_nons, X_nons, X_rand, svydesign, weights = NULL, family_outcome = "gaussian",
                       start_outcome = NULL, vars_selection = FALSE, pop_totals = NULL, pop_size = NULL,
                       control_outcome = control_out(), control_inference = control_inf(),
                       verbose = FALSE, se = TRUE) {
  impute_matrices("pmm", environment())
}

#' @rdname method_glm
#' @export
method_npar <- function(y_nons, X_nons, X_rand, svydesign, weights = NULL, family_outcome = "gaussian",
                        start_outcome = NULL, vars_selection = FALSE, pop_totals = NULL, pop_size = NULL,
                        control_outcome = control_out(), control_inference = control_inf(),
                        verbose = FALSE, se = TRUE) {
  impute_matrices("npar", environment())
}

# `frame` holds the arguments of one of the functions above.
impute_matrices <- function(method, frame) {
  names <- names(formals(paste0("method_", method)))
  absent <- vapply(names, function(name) eval(call("missing", as.name(name)), frame), TRUE)
  given <- mget(setdiff(names, intersect(names[absent], names[1:4])), frame)
  arguments <- c(given[c("start_outcome", "pop_totals", "pop_size", "verbose", "se")],
                 list(method_selection = "logit", method_outcome = method,
                      family_outcome = family_name(given$family_outcome)),
                 checked_controls(NULL, given$control_outcome, given$control_inference))
  selecting <- check_flag(given$vars_selection, "vars_selection") || arguments$control_inference$vars_selection
  arguments$control_inference$vars_selection <- selecting
  surveys <- as_surveys(given$svydesign)
  inputs <- matrix_inputs(given, surveys[1][[1]])
  inputs$nn_matches$keep <- method == "nn"
  arguments[c("data", "target", "case_weights")] <- list(list2DF(list(y_nons = given$y_nons)), ~y_nons, inputs$weights)
  solution <- blank_rows(solve_request("method", arguments, c(inputs, list(seed = draw_seed())), surveys),
                         surveys[1][[1]])
  imputation <- solution$imputations[[1]]
  y <- solution[["y"]][[1]]
  fit <- outcome_fit(imputation, y, y - imputation$sample, inputs$weights, arguments)
  variances <- lapply(solution$means[c("prob", "nonprob", "SE")], function(se) nan_as_na(se^2))
  structure(class = c("nonprobj_method", "nonprob_method"), list(
    model_fitted = if (method == "nn") neighbour_matrices(imputation$neighbours) else fit,
    y_nons_pred = imputation$sample, y_rand_pred = imputation$reference,
    coefficients = fit[["coefficients"]],
    svydesign = if (length(surveys)) with_imputed(given$svydesign, imputation$reference),
    y_mi_hat = solution$means$mean, vars_selection = selecting, var_prob = variances$prob,
    var_nonprob = variances$nonprob, var_total = variances$SE, model = method,
    family = switch(method, nn = "NN approach", arguments$family_outcome)))
}

# Rows of weight zero get 0, since NA would make svymean() NA.
with_imputed <- function(design, values) {
  path <- c(if (!is.null(design[["phase1"]])) c("phase1", "sample"), "variables")
  design[[path]]$y_hat_MI <- replace(values, is.na(values), 0)
  design
}

matrix_inputs <- function(given, survey) {
  own <- checked_matrix(given$X_nons, "X_nons")
  if (NROW(given$y_nons) != nrow(own)) {
    bad_input("`y_nons` has ", NROW(given$y_nons), " values, and `X_nons` has ", nrow(own), " rows.")
  }
  if (anyNA(given$y_nons)) bad_input("`y_nons` is missing in ", rows_text(which(is.na(given$y_nons))), ". Fill it in.")
  other <- if (!is.null(survey)) checked_matrix(given$X_rand, "X_rand", survey$active, colnames(own))
  rows <- c(rand = nrow(other) %||% 1, nons = nrow(own))
  list(X_nons = sent_model_matrix(own), X_rand = if (!is.null(survey)) sent_model_matrix(other, survey$active),
       weights = matrix_weights(given$weights, own),
       nn_matches = if (!is.null(given$nn_matches)) checked_matches(given$nn_matches, rows))
}

sent_model_matrix <- function(x, active = TRUE) {
  c(sent_matrix(x), list(intercept = colnames(x) == "(Intercept)" & colSums(x != 1 & active) == 0))
}

matrix_weights <- function(weights, x) {
  weights <- sample_weights(weights, x, "weights") %||% rep(1, nrow(x))
  wrong <- which(!is.finite(weights) | weights < 0)
  if (length(wrong)) bad_input("`weights` is missing, infinite or negative in ", rows_text(wrong), ". Correct it.")
  weights
}

# The survey's matrix is told its `active` rows, and the sample's `columns`.
checked_matrix <- function(x, name, active = NULL, columns = NULL) {
  if (!is.null(x)) x <- as.matrix(x)
  if (!(is.numeric(x) || is.logical(x)) || !length(x)) {
    bad_input("`", name, "` must be a numeric matrix, as from model.matrix().")
  }
  storage.mode(x) <- "double"
  if (!is.null(active)) {
    if (!identical(dim(x), c(length(active), length(columns)))) {
      bad_input("`", name, "` must have the ", length(active), " rows of `svydesign` and the ", length(columns),
                " columns of `X_nons`, not ", nrow(x), " and ", ncol(x), ".")
    }
    x[!active, ] <- 0
  }
  wrong <- if (!is.finite(sum(x))) which(rowSums(!is.finite(x)) > 0)
  if (length(wrong)) bad_input("`", name, "` is missing or infinite in ", rows_text(wrong), ". Correct those values.")
  colnames(x) <- matrix_names(x, columns)
  x
}

matrix_names <- function(x, columns) {
  names <- colnames(x) %||% character(ncol(x))
  blank <- !nzchar(names)
  if (!is.null(columns)) return(make.unique(ifelse(blank, columns, names)))
  make.unique(ifelse(blank, ifelse(colSums(x != 1) == 0, "(Intercept)", paste0("X", seq_along(names))), names))
}

checked_matches <- function(matches, rows) {
  if (!is.list(matches) || !length(matches) || !all(names(matches) %||% "" %in% names(rows))) {
    bad_input("`nn_matches` must be a list with `rand` and `nons`, each a result of RANN::nn2().")
  }
  lapply(stats::setNames(nm = names(Filter(length, matches))), function(part) {
    found <- as.list(matches[[part]])
    indices <- found$nn.idx
    if (!is.matrix(indices) || nrow(indices) != rows[[part]] || !identical(dim(indices), dim(found$nn.dists)) ||
          !all(indices %in% seq_len(rows[["nons"]]))) {
      bad_input("`nn_matches$", part, "` must have the matrices `nn.idx` and `nn.dists` with ", rows[[part]],
                " rows, the first with row numbers of `X_nons`.")
    }
    list(k = ncol(indices), indices = as.integer(t(indices)), distances = as.double(t(found$nn.dists)))
  })
}

neighbour_matrices <- function(neighbours) {
  list(nn.idx = matrix(neighbours$indices, ncol = neighbours$k, byrow = TRUE),
       nn.dists = matrix(nan_as_na(neighbours$distances), ncol = neighbours$k, byrow = TRUE))
}

#' @export
print.nonprobj_method <- function(x, ...) {
  if (x$model == "ps") {
    cat("Propensity score model with the ", x$link, " link\n", sep = "")
  } else {
    cat("Mass imputation model (", toupper(x$model), " approach). Estimated mean: ", decimals(x$y_mi_hat, 4),
        if (!is.na(x$var_total)) paste0(" (se: ", decimals(sqrt(x$var_total), 4), ")"), "\n", sep = "")
  }
  invisible(x)
}
