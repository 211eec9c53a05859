# A variable means the same in both samples, however each writes it.

# Groups 1, 2 and 3 are a half, a third and a sixth of the sample, and the reverse in the survey. The target is ten
# times the group, give or take 0.1, so its mean is 70 / 3.
in_sample <- rep(c(1, 1, 1, 2, 2, 3), 100)
in_survey <- rep(c(1, 2, 2, 3, 3, 3), 100)

fit_on <- function(own, other, ..., groups = in_sample) {
  data <- data.frame(g = own[groups], y = 10 * groups + rep(c(0.1, -0.1), each = 6))
  nonprob(data, svydesign = svydesign(~1, weights = ~w, data = data.frame(g = other[in_survey], w = 100)), ...)
}

mean_on <- function(own, other, outcome, ...) quietly(fit_on(own, other, outcome = outcome, ...))$output$mean

bands <- c("low", "mid", "high")

test_that("leading zeros do not part groups, and groups that never meet are warned of", {
  expect_equal(mean_on(c("02", "07", "10"), c("2", "7", "10"), y ~ (1 | g)), 70 / 3, tolerance = 1e-5)
  expect_warned(fit_on(bands, toupper(letters), outcome = y ~ (1 | g)), "codes_differ", "100.0%")
})

test_that("a level for every two rows is no identifier", {
  data <- data.frame(g = paste0("a", 1:60), y = 1:120)
  design <- svydesign(~1, weights = ~w, data = data.frame(g = paste0("a", rep(1:60, 3)), w = 100))
  expect_equal(quietly(nonprob(data, outcome = y ~ g, svydesign = design))$output$mean, 60.5)
})

test_that("the survey's levels take their numbers from the sample", {
  own <- factor(bands, bands)
  for (other in list(factor(bands), factor(bands, c("none", rev(bands))), bands)) {
    for (outcome in c(y ~ as.integer(g), y ~ as.numeric(g), y ~ c(5, 7, 9)[g])) {
      expect_equal(mean_on(own, other, outcome), 70 / 3)
    }
  }
  expect_equal(mean_on(letters, c("b", "b", "c"), y ~ as.integer(factor(g))), 25)
})

test_that("a level that the sample lacks has a number only after the sample's own", {
  whole <- factor(bands, bands)
  expect_equal(mean_on(droplevels(whole[1:2]), whole, y ~ as.integer(g), groups = pmin(in_sample, 2)), 70 / 3)
  for (outcome in c(y ~ as.integer(g), y ~ c(5, 7, 9)[g])) {
    expect_bad_input(mean_on(droplevels(whole[c(1, 1, 3)]), whole, outcome), "lacks the level 'mid'")
  }
})

test_that("a level that the sample lacks keeps its place in an ordered comparison", {
  whole <- ordered(bands, bands)
  expect_equal(mean_on(droplevels(whole[c(1, 1, 3)]), whole, y ~ I(g >= "high")), (14 + 30) / 2)
})

test_that("an unused level does not hide a yes and a no", {
  answers <- factor(c("no", "no", "yes"), c("yes", "refused", "no"))
  for (other in list(c(FALSE, FALSE, TRUE), c(0, 0, 1))) {
    expect_equal(mean_on(answers, other, y ~ g), 22)
    expect_equal(mean_on(other, answers, y ~ g), 22)
  }
})

test_that("a labelled column gives its codes where the other sample has those", {
  size <- haven::labelled(1:3, c(`1` = 1L, `2` = 2L, `3 or more` = 3L))
  expect_equal(mean_on(factor(1:3), size, y ~ factor(g)), 70 / 3)
})

test_that("a date is a number in a term, and its text in a group", {
  days <- as.Date("2020-01-01") + 0:2
  fit <- quietly(fit_on(days, days, outcome = y ~ g + (1 | g), strata = ~g))
  expect_identical(fit$domains$domain, format(days))
  expect_named(fit$outcome$y$effects$g, format(days))
  expect_equal(fit$outcome$y$coefficients[["g"]], 10, tolerance = 1e-6)
})

test_that("text that only the survey has takes its place among the domains", {
  fit <- quietly(fit_on(c("a", "c", "d"), c("a", "b", "d"), outcome = y ~ 1, strata = ~g))
  expect_identical(fit$domains$domain, letters[1:4])
})

test_that("a learner gets the survey's mean for a gap", {
  line <- function(x, y, weights, newx) 10 * newx$g
  fit <- quietly(fit_on(c(1, 2, NA), 1:3, selection = ~1, outcome = y ~ g, method_outcome = line, na_action = na.pass))
  expect_equal(fit$ys_nons_pred$y[in_sample == 3], rep(70 / 3, 100))
})

test_that("imputation divides by the known size whatever the way to weight", {
  expect_equal(mean_on(1:3, 1:3, y ~ g, pop_size = 70000, control_selection = control_sel(est_method = "raking")), 20)
})
