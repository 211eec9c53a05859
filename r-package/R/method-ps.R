#' The functions of a propensity model
#'
#' @param link The link.
#' @return A list of class `nonprob_method` with `link`, `model`, and these functions:
#' * `make_link(mu)` and its derivative `make_link_der(mu)`.
#' * `make_link_inv(eta)`, the propensity, and its derivative `make_link_inv_der(eta)`.
#' * `make_link_inv_rev(eta)` and `make_link_inv_rev_der(eta)`, the first and second derivative of the inverse
#'   propensity.
#' * `make_log_like`, `make_gradient` and `make_hessian`. Each takes `(X_nons, X_rand, weights, weights_rand)`,
#'   and returns the pseudo log-likelihood or its derivative as a function of the coefficients.
#' @examples
#' probit <- method_ps("probit")
#' probit$make_link_inv(c(-2, 0))
#'
#' log_like <- probit$make_log_like(model.matrix(~private, job_panel), model.matrix(~private, job_survey),
#'                                  rep(1, nrow(job_panel)), job_survey$weight)
#' log_like(c(-1.4, -0.1))
#' @export
method_ps <- function(link = c("logit", "probit", "cloglog")) {
  propensity_methods[[choose_one(link, eval(formals()$link), "link")]]
}

link_function <- function(link, name, x) {
  if (!is.numeric(x)) bad_input(name, "() needs numbers, not ", class_text(x), ".")
  known <- !is.na(x)
  x[known] <- run_task("link", list(link = link, name = name, values = as.double(x[known])))$values
  x
}

pseudo_likelihood <- function(link, pick, own, other, weights, weights_rand) {
  own <- checked_matrix(own, "X_nons")
  other <- checked_matrix(other, "X_rand", rep(TRUE, length(weights_rand)), colnames(own))
  inputs <- list(link = link, X_nons = sent_model_matrix(own), X_rand = sent_model_matrix(other),
                 weights = matrix_weights(weights, own), weights_rand = numbers(weights_rand, "weights_rand"))
  function(theta) {
    if (length(theta) != ncol(own)) bad_input("`theta` needs one number for each of the ", ncol(own), " columns.")
    pick(run_task("pseudo_likelihood", c(inputs, list(gamma = numbers(theta, "theta")))), colnames(own))
  }
}

propensity_method <- function(link) {
  force(link)
  maker <- function(pick) {
    function(X_nons, X_rand, weights, weights_rand, ...) {
      pseudo_likelihood(link, pick, X_nons, X_rand, weights, weights_rand)
    }
  }
  structure(class = c("nonprobj_method", "nonprob_method"), list(
    make_log_like = maker(function(found, names) found$log_like),
    make_gradient = maker(function(found, names) stats::setNames(found$gradient, names)),
    make_hessian = maker(function(found, names) array(-found$information, rep(length(names), 2), list(names, names))),
    make_link = function(mu) link_function(link, "make_link", mu),
    make_link_inv = function(eta) link_function(link, "make_link_inv", eta),
    make_link_der = function(mu) link_function(link, "make_link_der", mu),
    make_link_inv_der = function(eta) link_function(link, "make_link_inv_der", eta),
    make_link_inv_rev = function(eta) link_function(link, "make_link_inv_rev", eta),
    make_link_inv_rev_der = function(eta) link_function(link, "make_link_inv_rev_der", eta),
    link = link, model = "ps"))
}

# Made once, so that two fits with one link are identical().
propensity_methods <- sapply(c("logit", "probit", "cloglog"), propensity_method, simplify = FALSE)
