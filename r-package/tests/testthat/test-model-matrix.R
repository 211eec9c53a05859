# The model matrix of `data`, or of `other` as the survey beside it.
blocks_matrix <- function(formula, data, other = NULL) {
  outcome <- as.formula(call("~", quote(.y), formula[[2]]), environment(formula))
  design <- svydesign(~1, weights = rep(9, nrow(other %||% data)), data = other %||% data)
  data$.y <- seq_len(nrow(data))
  found <- sent_matrices(nonprob(data, outcome = outcome, svydesign = design, se = FALSE))
  found$parts <- found$parts[if (is.null(other)) 2 else 1]
  stacked_matrix(found)
}

mixed_frame <- function(n) {
  data.frame(x = rnorm(n), z = rpois(n, 3), f = factor(sample(letters[1:3], n, TRUE)),
             g = sample(c("02", "10", "ż"), n, TRUE), l = runif(n) < 0.5,
             o = ordered(sample(1:4, n, TRUE)), `a b` = runif(n), `é f` = sample(c("u", "v"), n, TRUE),
             day = as.Date("2020-01-01") + sample(100, n, TRUE), check.names = FALSE)
}

expect_same_matrix <- function(actual, expected, info = NULL) {
  expect_identical(colnames(actual), colnames(expected), info = info)
  expect_equal(c(actual), c(expected), info = info)
}

test_that("random formulas give the columns of model.matrix()", {
  set.seed(1)
  data <- mixed_frame(60)
  pieces <- c("x", "z", "f", "g", "l", "o", "`a b`", "`é f`", "day", "poly(x, 2)", "scale(z)", "I(x > 0)",
              "factor(z > 2)", "splines::ns(x, 3)", "cbind(x, z)", "C(f, contr.sum)", "poly(z, 1)")
  for (i in 1:150) {
    terms <- replicate(sample(3, 1), paste(sample(pieces, sample(3, 1)), collapse = sample(c(":", "*", "/"), 1)))
    formula <- reformulate(terms, intercept = runif(1) < 0.6)
    expect_same_matrix(blocks_matrix(formula, data), model.matrix(formula, data), deparse1(formula))
  }
})

test_that("the contrasts option is followed", {
  set.seed(2)
  data <- mixed_frame(40)
  withr::local_options(contrasts = c("contr.helmert", "contr.treatment"))
  expect_same_matrix(blocks_matrix(~ f * o + l + g, data), model.matrix(~ f * o + l + g, data))
})

test_that("the survey gets the sample's basis", {
  set.seed(3)
  data <- mixed_frame(80)
  other <- mixed_frame(50)
  other$f <- factor(other$f, c("c", "unused", "b", "a"))
  other$g <- factor(other$g)
  other$o <- as.character(other$o)
  formula <- ~ poly(x, 2) + scale(z) + splines::ns(`a b`, 3) + f * x + g + o
  frame <- model.frame(formula, data)
  twin <- transform(other, o = ordered(o))
  names(twin) <- names(other)
  expected <- model.matrix(terms(frame), model.frame(terms(frame), twin, xlev = .getXlevels(terms(frame), frame)))
  expect_same_matrix(blocks_matrix(formula, data, other), expected)

  nested <- blocks_matrix(~ I(x - mean(x)) + I(scale(z)^2) + I(x > quantile(x, 0.3)) - 1, data, other)
  expect_equal(nested[, 1], other$x - mean(data$x))
  expect_equal(nested[, 2], ((other$z - mean(data$z)) / sd(data$z))^2)
  expect_equal(nested[, 4], as.numeric(other$x > quantile(data$x, 0.3)))
  expect_warned(job_mi(outcome = wage ~ rank(age)), "sample_dependent_term", "rank")
})

test_that("columns whose names collide stay apart", {
  data <- data.frame(q1 = factor(c(1, 2, 2, 1)), q12 = c(5, 6, 7, 9))
  found <- blocks_matrix(~ q1 + q12, data)
  expect_equal(c(found), c(model.matrix(~ q1 + q12, data)))
  expect_identical(colnames(found), c("(Intercept)", "q12", "q12.1"))
})
