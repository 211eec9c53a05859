panel <- read_sample(golden, "nonprob.csv")
design <- svydesign(~psu, strata = ~region, weights = ~weight, data = read_sample(golden, "survey.csv"))
own <- model.matrix(~ x1 + x2, panel)
other <- model.matrix(~ x1 + x2, design$variables)

test_that("each method_ function equals nonprob()", {
  for (method in c("glm", "nn", "pmm", "npar")) {
    found <- quietly(get(paste0("method_", method))(panel$y_num, own, other, design, weights = panel$freq))
    fit <- quietly(nonprob(panel, outcome = y_num ~ x1 + x2, svydesign = design, method_outcome = method,
                           case_weights = freq))
    expect_equal(c(found$y_mi_hat, found$var_total, found$var_prob), c(fit$output$mean, fit$output$SE^2, fit$SE$prob^2))
    expect_equal(found$y_nons_pred, fit$ys_nons_pred$y_num)
    expect_equal(unname(coef(svymean(~y_hat_MI, found$svydesign))), found$y_mi_hat)
    expect_output(print(found), sprintf("Mass imputation model (%s approach). Estimated mean: %.4f (se: %.4f)",
                                        toupper(method), fit$output$mean, fit$output$SE), fixed = TRUE)
  }
})

test_that("method_glm() takes totals, bare matrices and selection", {
  expected <- method_glm(panel$y_num, own, other, design)
  expect_equal(method_glm(panel$y_num, own, pop_totals = colSums(other * weights(design)))$y_mi_hat, expected$y_mi_hat)
  expect_equal(method_glm(panel$y_num, unname(own), unname(other), design)$var_total, expected$var_total)
  expect_true("x1" %in% method_glm(panel$y_num, own, other, design, vars_selection = TRUE)$model_fitted$kept)
  expect_bad_input(method_glm(panel$y_num[-1], own, other, design), "`y_nons` has")
  expect_bad_input(method_glm(panel$y_num, own, other[-1, ], design), "`X_rand` must have")
  expect_bad_input(method_glm(panel$y_num, own, other[, 3:1], design), "different columns")
})

test_that("method_nn() returns and takes matches in RANN's form", {
  matches <- list(rand = RANN::nn2(own, other, 5), nons = RANN::nn2(own, own, 5))
  searched <- quietly(method_nn(panel$y_num, own, other, design))
  expect_equal(searched$model_fitted, matches$rand)
  matches$rand$nn.idx[] <- rep(1:5, each = nrow(other))
  expect_equal(quietly(method_nn(panel$y_num, own, other, design, nn_matches = matches))$y_mi_hat,
               mean(panel$y_num[1:5]))
  matches$rand$nn.idx[1] <- 0
  expect_bad_input(method_nn(panel$y_num, own, other, design, nn_matches = matches), "row numbers of `X_nons`")
})

test_that("method_ps() gives each link and its derivatives", {
  eta <- c(-3, -0.5, 0.8)
  slope <- function(f, at) (f(at + 1e-6) - f(at - 1e-6)) / 2e-6
  for (name in c("logit", "probit", "cloglog")) {
    ps <- method_ps(name)
    mu <- make.link(name)$linkinv(eta)
    expect_equal(ps$make_link_inv(c(eta, NA)), c(mu, NA))
    expect_equal(ps$make_link(mu), eta)
    expect_equal(ps$make_link_inv_der(eta), make.link(name)$mu.eta(eta))
    expect_equal(ps$make_link_der(mu), slope(ps$make_link, mu), tolerance = 1e-6)
    expect_equal(ps$make_link_inv_rev(eta), slope(function(e) 1 / ps$make_link_inv(e), eta), tolerance = 1e-6)
    expect_equal(ps$make_link_inv_rev_der(eta), slope(ps$make_link_inv_rev, eta), tolerance = 1e-6)

    made <- lapply(ps[1:3], function(make) make(own, other, panel$freq, weights(design)))
    gamma <- c(-2, 0.2, -0.1)
    p <- function(x) make.link(name)$linkinv(drop(x %*% gamma))
    expect_equal(made$make_log_like(gamma), sum(panel$freq * qlogis(p(own))) + sum(weights(design) * log(1 - p(other))))
    along <- function(f) sapply(1:3, function(j) slope(function(h) f(gamma + h * (1:3 == j)), 0))
    expect_equal(unname(made$make_gradient(gamma)), along(made$make_log_like), tolerance = 1e-6)
    expect_equal(unname(made$make_hessian(gamma)), unname(along(made$make_gradient)), tolerance = 1e-6)
  }
})
