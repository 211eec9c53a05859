raking <- list(est_method = "raking")
matrix_of <- function(part) stacked_matrix(list(list(part)))

test_that("a category sends its levels, and weights need no target", {
  problem <- job_problem(target = ~ size + wage)
  expect_identical(problem$levels, list(size = c("L", "M", "S"), wage = NULL))
  expect_identical(problem$targets$size, as.integer(job_panel$size) - 1)
  expect_length(job_problem(target = NULL)$targets, 0)
})

test_that("each breakdown has its own name and codes", {
  breakdowns <- job_problem(strata = list(~region, ~ size + private))$breakdowns
  expect_identical(vapply(breakdowns, `[[`, "", "name"), c("region", "size:private"))
  expect_identical(with(breakdowns[[2]], labels[survey]), paste(job_survey$size, job_survey$private, sep = ":"))
  expect_bad_input(job_problem(strata = list(~size, ~size)), "twice")
})

test_that("under na.pass a term is missing where any of its variables is", {
  holes <- function(d) transform(d, age = replace(age, 2:3, NA), region = replace(region, 3:4, NA))
  formula <- ~ region * age + ordered(region):private + scale(age)
  design <- svydesign(~1, weights = ~weight, data = holes(job_survey))
  problem <- job_problem(data = holes(job_panel), svydesign = design,
                         selection = formula, target = ~ region + age, strata = ~region, na_action = na.pass)
  expected <- model.matrix(formula, model.frame(formula, holes(job_panel), na.action = na.pass))
  expect_equal(c(matrix_of(problem$matrices[[1]]$sample)), c(expected))
  expect_identical(which(is.na(matrix_of(problem$matrices[[1]]$survey)[1:6, ])), which(is.na(expected[1:6, ])))
  expect_identical(as.matrix(stacked_matrix(problem$matrices, most_cells = 0)), stacked_matrix(problem$matrices))
  expect_identical(lapply(problem$targets, function(y) which(is.na(y))), list(region = 3:4, age = 2:3))
  expect_identical(lapply(problem$breakdowns[[1]][c("sample", "survey")], function(codes) which(codes == 0)),
                   list(sample = 3:4, survey = 3:4))

  curved <- job_problem(data = holes(job_panel), svydesign = survey_with(age = replace(age, 5, NA)),
                        selection = ~ poly(age, 2), na_action = na.pass)$matrices[[1]]
  basis <- poly(job_panel$age[-(2:3)], 2)
  expect_equal(c(matrix_of(curved$sample)[-(2:3), -1]), c(basis))
  expect_equal(c(matrix_of(curved$survey)[, -1]), c(predict(basis, replace(job_survey$age, 5, NA))))
  expect_bad_input(job_problem(data = transform(job_panel, wage = NA), na_action = na.pass), "every row of `data`")
})

test_that("margins in every form give the same means", {
  cells <- xtabs(weight ~ size + private, job_survey)
  size <- margin.table(cells, "size")
  private <- margin.table(cells, "private")
  known <- function(margins, ...) {
    job_problem(selection = ~ size + private, svydesign = NULL, pop_margins = margins, ...)$known
  }
  totals <- c(`(Intercept)` = sum(cells), sizeM = size[["M"]], sizeS = size[["S"]], private1 = private[["1"]])
  expected <- list(pop_means = totals / sum(cells), pop_size = sum(cells))
  long <- data.frame(v = rep(c("size", "private"), 3:2), l = c(names(size), 0:1), n = c(size, private))
  forms <- list(long, setNames(long, c("variable", "level", "n"))[3:1], list(size = c(size), private = c(private)),
                list(size, private), list(as.data.frame(size), as.data.frame(private)), cells, as.data.frame(cells),
                list(`private:size` = cells))
  for (form in forms) expect_equal(known(form), expected)
  shares <- list(size = 100 * proportions(size), private = proportions(private))
  expect_equal(known(shares), replace(expected, "pop_size", Inf))
  expect_warned(job_problem(selection = ~size, svydesign = NULL, pop_margins = shares), "unused_margin", "'private'")
  expect_bad_input(known(list(size = c(50, 30, 20))), "'size' must name its levels")
  expect_bad_input(known(transform(long, n = paste0(n, "%"))), "must be numbers")
  expect_bad_input(known(shares[1]), "lacks the variable 'private'")
  expect_bad_input(known(shares, pop_totals = job_totals), "without `pop_totals`")
  expect_bad_input(known(shares, svydesign = job_design), "Only raking")
})

test_that("margins band numbers, name labels and give means", {
  data <- transform(job_panel, own = haven::labelled(private + 1L, c(public = 1L, private = 2L)))
  problem <- job_problem(data = data, selection = ~ employees + own + age, strata = ~employees, target = ~employees,
                         svydesign = NULL, pop_margins = list(employees = c(`10+` = 30, `under 10` = 70), age = 12,
                                                              own = c(private = 0.8, public = 0.2)))
  expect_equal(problem$known$pop_means, c(`(Intercept)` = 1, `employees10+` = 0.3, ownprivate = 0.8, age = 12))
  expect_equal(matrix_of(problem$matrices[[1]]$sample)[, 2], as.numeric(data$employees >= 10))
  expect_identical(problem$breakdowns[[1]]$labels, c("under 10", "10+"))
  expect_identical(problem$targets$employees, data$employees)
  expect_length(problem$warnings$code, 0)
})

test_that("each term comes from the first reference that has it, and only that one is checked", {
  first <- svydesign(~1, weights = ~weight, data = data.frame(job_survey[c("age", "weight")], size = "other"))
  problem <- function(second, ...) {
    job_problem(svydesign = list(first, second), pop_margins = list(size = c(S = 6, M = 3, L = 1) / 10),
                control_selection = raking, ...)
  }
  parts <- problem(job_design)$matrices[[1]]
  supplied <- function(part) names(which(!is.na(colSums(matrix_of(part)))))[-1]
  expect_identical(supplied(parts$survey), "age")
  expect_identical(supplied(parts$survey2), paste0("region", c("north", "south", "west")))
  expect_bad_input(problem(survey_with(region = toupper(region))), "in survey 2 of `svydesign` and not in `data`")
  expect_bad_input(problem(job_design, selection = ~ size + vacancies), "no reference has 'vacancies'")
})

test_that("random intercepts have the levels of either sample", {
  problem <- function(outcome, ...) job_problem(selection = NULL, target = NULL, outcome = outcome, ...)
  found <- problem(wage ~ (1 | region) + age + (1 | size:private), subset = job_panel$region != "west")
  expect_identical(found$matrices[[1]]$sample$names, c("(Intercept)", "age"))
  expect_identical(vapply(found$groups[[1]], `[[`, "", "name"), c("region", "size:private"))
  expect_identical(with(found$groups[[1]][[1]], labels[survey]), as.character(job_survey$region))
  expect_length(problem(wage ~ (1 | region / size))$groups[[1]], 2)
  expect_length(problem(wage ~ (age > 9 | private == 1))$groups[[1]], 0)
  expect_bad_input(problem(wage ~ (age | region)), "\\(age \\| region\\), and random slopes")
  expect_bad_input(problem(wage ~ age:(1 | region)), "random slopes")
  expect_bad_input(problem(wage ~ (1 | regoin)), "Did you mean 'region'")
  expect_bad_input(job_problem(selection = ~ (1 | region)), "`selection` has the random term \\(1 \\| region\\)")
  data <- transform(job_panel, region = replace(region, 4, NA))
  expect_bad_input(problem(wage ~ (1 | region), data = data, na_action = na.pass), "region\\) is missing in row 4")
  expect_warned(problem(wage ~ (1 | region), data = data), "rows_dropped", "'region' \\(1\\)")
})

test_that("total error holds out each data variable with every level", {
  held <- function(..., control = list(total_error = TRUE)) job_problem(..., control_inference = control)$auxiliaries
  found <- held(selection = ~ ordered(size) * private + poly(age, 2) + cut(employees, c(0, 9, Inf)))
  expect_identical(vapply(found, `[[`, "", "name"), c("size", "private", "age", "employees"))
  expect_identical(lapply(found, function(own) own$matrices$survey$names),
                   list(paste0("ordered(size)", c("L", "M", "S")), "private", "age",
                        paste0("cut(employees, c(0, 9, Inf))", c("(0,9]", "(9,Inf]"))))
  expect_identical(found[[2]]$columns, c("private", "ordered(size).L:private", "ordered(size).Q:private"))
  expect_null(held(control = list(total_error = FALSE)))

  ranked <- function(d) transform(d, size = ordered(size))
  totals <- colSums(model.matrix(~size, ranked(job_survey)) * job_survey$weight)
  expect_equal(held(data = ranked(job_panel), selection = ~size, svydesign = NULL, pop_totals = totals)[[1]]$known,
               colSums(model.matrix(~ 0 + size, job_survey) * job_survey$weight))

  benchmarks <- function(formula, ...) held(..., control = list(total_error = "auto", benchmarks = formula))
  expect_identical(benchmarks(~ private + employees)[[2]][c("name", "columns")],
                   list(name = "employees", columns = character()))
  expect_bad_input(benchmarks(~ log(age)), "'log\\(age\\)' is in a model")
  expect_bad_input(benchmarks(~vacancies), "'vacancies', which is not a column of `svydesign`")
  expect_bad_input(benchmarks(~employees, svydesign = NULL, pop_totals = job_totals), "totals of 'employees'")
  expect_warned(job_problem(selection = ~ I(age * private), svydesign = NULL,
                            control_inference = list(total_error = "auto"),
                            pop_totals = c(job_totals[1], `I(age * private)` = 4e5)), "no_total_error", "'age'")
})

test_that("raked weights balance on margins, several surveys and gaps", {
  rake <- function(...) job_ipw(control_selection = control_sel(est_method = "raking"), ...)
  margins <- list(size = c(S = 60, M = 30, L = 10))
  fit <- quietly(rake(selection = ~size, svydesign = NULL, pop_margins = margins))
  found <- check_balance(~ size - 1, fit)
  expect_equal(proportions(found$prob_totals), c(sizeL = 0.1, sizeM = 0.3, sizeS = 0.6))
  expect_equal(found$nonprob_totals, found$prob_totals, tolerance = 1e-6)

  ages <- svydesign(~1, weights = ~weight, data = job_survey[1:500, c("age", "weight")])
  fit <- quietly(rake(data = transform(job_panel, region = replace(region, 1:20, NA)), na_action = na.pass,
                      svydesign = list(ages, job_design), pop_margins = margins, pop_size = Inf))
  found <- check_balance(~ region + size + age, fit)
  expect_equal(found$prob_totals[["age"]] / found$prob_totals[[1]], coef(svymean(~age, ages))[[1]])
  expect_equal(found$nonprob_totals, found$prob_totals, tolerance = 1e-6)
})

test_that("a saved fit can be solved again with replicate weights", {
  fit <- job_ipw(subset = ~ age > 2)
  again <- solve_again(fit, 5)
  expect_identical(again$problem$rows, which(job_panel$age > 2))
  expect_length(again$solution$replicates$sets, 5)
  expect_equal(again$solution$estimates$mean, fit$output$mean)
})
