#' The weighted sample as a replicate design
#'
#' Refits the weights in each replicate of both samples, so that [survey::svyglm()], [survey::svychisq()], `srvyr`
#' and the rest count the variance of both. The design holds the weights alone: its means divide by their sum, and
#' leave out the outcome model of a doubly robust fit.
#'
#' @param design A result of [nonprob()] with a `selection` model.
#' @param replicates The number of bootstrap replicates. A reference with replicate weights adds its own.
#' @param ... Must be empty.
#' @return A replicate design of the survey package, on the rows that the fit used.
#' @examples
#' design <- svydesign(~1, strata = ~size, weights = ~weight, data = job_survey)
#' fit <- nonprob(job_panel, selection = ~ region + size + age, svydesign = design)
#' svyglm(wage ~ age + private, as.svrepdesign(fit, replicates = 50))
#' @method as.svrepdesign nonprobj
#' @export
as.svrepdesign.nonprobj <- function(design, replicates = 200, ...) {
  refuse_dots("as.svrepdesign.nonprobj", ...)
  need_weights(check_format(design), "as.svrepdesign()")
  if (!is.numeric(replicates) || !isTRUE(replicates >= 2 & replicates <= 1e9 & replicates == round(replicates))) {
    bad_input("`replicates` must be one whole number, 2 or more.")
  }
  arguments <- replace(refit_arguments(design), "se", FALSE)
  # Only a fit whose weights depend on its seed needs it here, and set.seed() fixes the others' replicates.
  seed <- if (!arguments$control_inference$vars_selection && identical(arguments$method_outcome, "glm")) draw_seed()
  found <- solve_again(design, arguments, list(replicates = as.integer(replicates), seed = seed))$replicates
  made <- survey::svrepdesign(variables = design$data, repweights = do.call(cbind, unname(found$sets)),
                              weights = design$ipw_weights * design$case_weights, type = "other", scale = 1,
                              rscales = found$rscales, mse = TRUE, combined.weights = TRUE)
  made$call <- call("as.svrepdesign", quote(fit), replicates = replicates)
  made
}
