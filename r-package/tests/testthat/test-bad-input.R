changed_design <- function(...) svydesign(~1, weights = ~weight, data = transform(job_survey, ...))
changed_panel <- function(column, rows, value) {
  job_panel[rows, column] <- value
  job_panel
}

test_that("arguments of the wrong kind are named", {
  expect_bad_input(nonprob(), "`data` is missing")
  expect_bad_input(job_fit(data = job_design), "`data` is a survey design")
  expect_bad_input(job_fit(data = job_panel[0, ]), "no rows")
  expect_bad_input(job_fit(data = "panel.csv"), "must be a data frame")
  expect_bad_input(job_fit(svydesign = job_survey), "must be a survey design")
  expect_bad_input(job_fit(svydesing = 1), "Did you mean 'svydesign'")
  expect_bad_input(job_fit(weights = 1), "Did you mean 'case_weights'")
  expect_bad_input(job_fit(method_selection = "logistic"), "`method_selection` must be one of")
  expect_bad_input(job_fit(family_outcome = binomial("probit")), "canonical link")
  expect_bad_input(job_fit(se = NA), "`se` must be TRUE or FALSE")
  expect_bad_input(job_fit(pop_size = "many"), "`pop_size`")
  expect_bad_input(job_fit(na_action = 3), "`na_action`")
  expect_bad_input(job_fit(start_selection = 1:2), "`start_selection`")
  expect_bad_input(job_fit(method_outcome = "nn"), "glm")
})

test_that("formulas are checked", {
  expect_bad_input(job_fit(selection = NULL, outcome = NULL, target = ~wage), "Give `selection` and `target`")
  expect_bad_input(job_fit(outcome = ~size), "`outcome` must be a two-sided formula")
  expect_bad_input(job_fit(selection = wage ~ size), "`selection` must be a one-sided formula")
  expect_bad_input(job_fit(selection = ~regoin), "'regoin', which is not a column of `data`. Did you mean 'region'")
  expect_bad_input(job_fit(selection = ~ I(age * privat)), "Did you mean 'private'")
  expect_bad_input(job_fit(selection = ~vacancies), "no column 'vacancies' in `svydesign`")
  expect_bad_input(job_fit(selection = ~ job_panel$age), "Name the column alone")
  expect_bad_input(job_fit(selection = ~ log(region)), "'log\\(region\\)' in `selection` fails")
  expect_bad_input(job_fit(outcome = wage ~ size + offset(age)), "offset")
  expect_identical(rownames(job_fit(outcome = wage + wage ~ size)$output), "wage")
  expect_bad_input(job_fit(outcome = as.character(wage) ~ size), "1338 levels, and the limit is 100")
  expect_bad_input(job_fit(outcome = cbind(wage, age) ~ size), "join them with")
  expect_bad_input(job_fit(outcome = poly(wage, 2) ~ size), "several columns")
  expect_bad_input(job_mi(outcome = list(wage ~ age, vacancies ~ age), method_outcome = "pmm"), "Name the same ones")
  expect_bad_input(job_fit(data = cbind(job_panel, age = 1)), "Several columns are named 'age'")
  expect_bad_input(job_mi(outcome = wage ~ factor(wage) * factor(age), svydesign = NULL, pop_totals = job_totals),
                   "limit is 5000")
})

test_that("levels and types must match between the samples", {
  expect_bad_input(job_mi(subset = ~ region != "west"),
                   "'region' has the level 'west' in `svydesign` but not in `data`")
  no_west <- subset(job_design, region != "west")
  expect_bad_input(job_fit(svydesign = no_west), "'region' has the level 'west' in `data` but not in `svydesign`")
  expect_s3_class(job_mi(svydesign = no_west), "nonprobj")
  expect_bad_input(job_mi(outcome = wage ~ I(private == 1), subset = ~ private == 1), "level 'FALSE'")
  expect_bad_input(job_fit(svydesign = changed_design(region = as.integer(region))),
                   "the categories .* in `data` but numbers")
  expect_bad_input(job_fit(svydesign = subset(job_design, size == "S"), subset = ~ size == "S"), "only the level 'S'")
  expect_bad_input(job_mi(outcome = wage ~ region + size + private + age, svydesign = NULL, pop_totals = job_totals,
                          subset = ~ region != "west"), "regionwest")
})

test_that("bad values are reported with their rows in the user's data", {
  expect_bad_input(job_fit(data = changed_panel("age", 7, Inf), subset = -(1:3)),
                   "'age' is infinite in row 7")
  expect_bad_input(job_fit(data = changed_panel("age", 7, NA), na_action = na.fail), "row 7 of `data`.*'age'")
  expect_bad_input(job_fit(data = changed_panel("age", 7:8, c(NA, Inf)), na_action = na.pass), "infinite in row 8 of")
  expect_bad_input(job_fit(data = transform(job_panel, wage = NA)), "'wage' is missing in every row")
  expect_bad_input(job_fit(svydesign = changed_design(age = replace(age, 4, NA))),
                   "'age' is missing in row 4 of `svydesign`")
  expect_bad_input(job_fit(svydesign = changed_design(weight = replace(weight, 4, Inf))), "infinite in row 4")
  expect_bad_input(job_fit(case_weights = replace(job_panel$age, 12, -1)), "not negative, but row 12")
  expect_bad_input(job_fit(case_weights = 1:3), "`case_weights` must be a number for each")
  expect_bad_input(job_fit(subset = c(TRUE, FALSE)), "`subset` must be")
  expect_bad_input(job_fit(subset = ~ age < 0), "2163 are outside `subset`")
  expect_bad_input(job_fit(svydesign = changed_design(private = replace(private, 5, NA)), strata = ~private), "row 5")
  expect_bad_input(job_fit(data = changed_panel("single_shift", 8, 2), subset = -(1:3), outcome = single_shift ~ size,
                           family_outcome = "binomial"), "row 8")
})

test_that("a column and a variable of one name are not confused", {
  age <- rev(job_panel$age)
  expect_bad_input(nonprob(job_panel, outcome = wage ~ size, svydesign = job_design, case_weights = age), "could mean")
})

test_that("the reference is checked", {
  expect_bad_input(job_fit(svydesign = NULL), "exactly one reference")
  expect_bad_input(job_fit(svydesign = NULL, pop_totals = job_totals, pop_means = job_totals), "exactly one reference")
  expect_bad_input(job_fit(svydesign = NULL, pop_totals = unname(job_totals)), "`pop_totals` must be numbers named")
  expect_bad_input(job_fit(svydesign = NULL, pop_totals = job_totals[-2]), "regionnorth")
  expect_bad_input(job_fit(svydesign = NULL, pop_means = job_totals[-1] / 40000), "needs `pop_size`")
  expect_bad_input(job_fit(svydesign = suppressWarnings(svydesign(~1, data = job_survey))), "weights")
})

test_that("a model without a solution is an estimation error", {
  expect_error(job_ipw(control_selection = control_sel(maxit = 1)), class = "nonprobj_estimation_error")
})

test_that("an aliased column warns, and has no coefficient", {
  expect_warning(fit <- job_mi(outcome = wage ~ age + I(2 * age)), class = "nonprobj_aliased_columns")
  expect_identical(coef(fit)$coef_out[3], NA_real_)
  expect_identical(fit$warnings$code, "aliased_columns")
})

test_that("a misspelt column of `subset` or `case_weights` gets the nearest name", {
  expect_bad_input(job_fit(subset = ~ agee > 3), "Did you mean 'age'")
  expect_bad_input(job_fit(case_weights = "employes"), "Did you mean 'employees'")
})
