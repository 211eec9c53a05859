coded <- function(x, labels) haven::labelled(match(x, labels), setNames(seq_along(labels), labels))
gapped <- function(x, rows) replace(x, rows, NA)

test_that("clean data raise no warning", {
  data <- transform(job_panel, b = haven::labelled(single_shift, c(no = 0L, yes = 1L)),
                    v = c("Agree", "Disagree")[private + 1])
  expect_length(job_read(data = data, target = ~ wage + b + v + region, strata = ~size)$warnings$code, 0)
  expect_no_warning(job_mi(outcome = wage + vacancies + single_shift ~ size + log(employees) + private))
})

test_that("gaps that cost other estimates their rows are reported", {
  data <- transform(job_panel, q = gapped(vacancies, 1:30), g = gapped(region, 1:7), few = gapped(age, 1:9),
                    many = gapped(age, 1:300))
  fit <- function(...) job_fit(data = data, outcome = NULL, svydesign = survey_with(few = age, many = age), ...)
  expect_warned(fit(target = ~ wage + q), "rows_dropped", "'q' in 30.*na.pass")
  expect_warned(fit(target = ~wage, strata = ~g), "rows_dropped", "'g' in 7")
  expect_warned(fit(target = ~wage, selection = ~many), "rows_dropped", "'many' in 300")
  expect_no_warning(fit(target = ~q))
  expect_no_warning(fit(target = ~ q + I(2 * q), selection = ~ size + few))
  ballot <- transform(job_panel, a = gapped(wage, private == 0), b = gapped(wage, private == 1))
  expect_bad_input(job_read(data = ballot, target = ~ a + b), "'b' in 1640, 'a' in 523.*na.pass")
})

test_that("declared missing values are missing in every expression", {
  codes <- replace(job_panel$vacancies, 1:40, 97:98)
  data <- transform(job_panel, clean = gapped(vacancies, 1:40),
                    q = haven::labelled_spss(codes, c(refused = 97L), na_values = 97L, na_range = c(98, 99)))
  for (term in c("I(%s == 1)", "log(%s + 1)", "c(scale(%s))", "poly(%s, 2)[, 1]", "cut(%s, c(-1, 0, 100))")) {
    values <- function(name) job_read(data = data, target = reformulate(sprintf(term, name)))$y[[1]]
    expect_equal(values("q"), values("clean"), info = term)
  }
  expect_identical(nonprob(data, ~size, target = ~wage, svydesign = job_design, subset = q > 0)$nonprob_size,
                   sum(data$clean > 0, na.rm = TRUE))
  design <- survey_with(age = haven::labelled_spss(replace(age, 3, 999), na_values = 999))
  expect_bad_input(job_ipw(selection = ~ log(age + 1), svydesign = design), "missing in row 3 of `svydesign`")
})

test_that("codes must mean the same in both files", {
  data <- transform(job_panel, e = coded(size, c("S", "M", "L")))
  fit <- function(formula, e) job_mi(data = data, outcome = formula, svydesign = do.call(survey_with, list(e = e)))
  reversed <- coded(job_survey$size, c("L", "M", "S"))
  expect_bad_input(fit(wage ~ factor(e), reversed), "'S' of 'e' has the code 1 in the sample but 3")
  expect_bad_input(fit(wage ~ I(e == 1), reversed), "as_factor\\(e\\)")
  expect_equal(fit(wage ~ haven::as_factor(e), reversed)$output, job_mi(outcome = wage ~ size)$output)
  reworded <- haven::labelled(match(job_survey$size, c("S", "M", "L")), c(s = 1L, M = 2L, Large = 3L))
  expect_warned(fit(wage ~ factor(e), reworded), "codes_differ", "3 of 'e' is labelled 'L' in the sample but 'Large'")
})

test_that("labelled codes used as numbers are reported", {
  label <- function(d) transform(d, e = coded(size, c("S", "M", "L")), p = coded(private, 0:1))
  data <- transform(label(job_panel), b = haven::labelled(replace(single_shift, 1:9, 2L), c(refused = 2L)))
  design <- svydesign(~1, weights = ~weight, data = label(job_survey))
  problem <- function(...) job_read(data = data, svydesign = design, ...)
  expect_warned(problem(selection = ~e), "labelled_as_number", "'e' has the codes '1 = S'.*as_factor\\(e\\)")
  expect_warned(problem(target = ~p), "labelled_as_number", "'p'")
  expect_warned(problem(target = ~ I(100 * b)), "labelled_as_number", "'2 = refused'")
  expect_no_warning(problem(selection = ~ p + factor(e), target = ~ as.numeric(e) + I(b == 1), strata = ~e))
})

test_that("raw numbers are screened wherever a formula uses them", {
  sentinel <- transform(job_panel, single_shift = replace(single_shift, 1:20, -99), age = replace(age, 1:20, 9999))
  expect_warned(job_fit(data = sentinel, outcome = NULL, selection = ~size, target = ~single_shift),
                "missing_code", "'single_shift' is -99 in 20 rows")
  for (formula in c(wage ~ age, wage ~ sqrt(age), wage ~ size:age)) {
    expect_warned(job_mi(data = sentinel, outcome = formula), "missing_code", "'age' is 9999")
  }
  expect_warned(job_mi(outcome = wage ~ private, svydesign = survey_with(private = private + 1)),
                "codes_differ", "'private'")
  respondents <- transform(job_nonresponse, wage = replace(wage, 1:9, 99999))
  expect_warned(mrpmm(wage ~ age, svydesign(~1, weights = ~weight, data = respondents)), "missing_code", "'wage'")
})

test_that("a comparison with a level that does not exist is refused", {
  data <- transform(job_panel, text = as.character(region), e = coded(size, c("S", "M", "L")))
  problem <- function(...) job_read(data = data, ...)
  expect_bad_input(problem(target = ~ I(region == "North")), "'North'.*Did you mean 'north'")
  expect_bad_input(problem(target = ~ I("wset" != text)), "Did you mean 'west'")
  expect_bad_input(problem(selection = ~ ifelse(region %in% c("east", "suoth"), 1, 0)), "with 'suoth'")
  expect_bad_input(problem(target = ~ I(e == 4)), "Its codes are 1 = 'S'")
  expect_bad_input(problem(target = ~ I(private == "yes")), "'private' with 'yes'")
  expect_bad_input(job_ipw(subset = ~ region != "West"), "`subset` compares 'region'")
  expect_no_error(problem(target = ~ I(vacancies == 77) + I(text == "west"), subset = data$text != "west",
                          selection = ~size))
})

test_that("levels that differ in case or spacing show their match", {
  design <- survey_with(region = sub("north", "North ", region))
  expect_bad_input(job_ipw(svydesign = design), "spells 'North ' as 'north'")
  expect_bad_input(job_mi(outcome = wage ~ age, strata = ~region, svydesign = design), "'North '.*spells 'north'")
})

test_that("an identifier is no factor", {
  data <- transform(job_panel, id = paste0("u", seq_along(age)))
  design <- survey_with(id = paste0("u", seq_along(age)))
  expect_bad_input(job_ipw(data = data, svydesign = design, selection = ~id), "'id' has 2163 levels in 2163 rows")
  expect_bad_input(job_ipw(data = data, svydesign = design, selection = ~ factor(id)), "identifier")
})

test_that("a level that has units in the totals and no rows is named", {
  totals <- job_totals[c("(Intercept)", "regionnorth", "regionsouth", "regionwest")]
  problem <- function(without, as = identity, ...) {
    data <- transform(job_panel[job_panel$region != without, ], region = as(region))
    job_read(data = data, selection = ~region, svydesign = NULL, pop_totals = totals, ...)
  }
  baseline <- "'region' that the sample has, 'north', 'south', 'west', add up to 80.0%.*baseline"
  expect_bad_input(problem("east"), baseline)
  for (level in levels(job_panel$region)[-1]) expect_bad_input(problem(level), paste0("names 'region", level, "'"))
  expect_no_warning(problem("none", as.character))
  expect_no_warning(problem("none", as.character, pop_totals = c(totals, regioneast = totals[[1]] - sum(totals[-1]))))
  expect_bad_input(problem("south", as.character), "names 'regionsouth'")
  expect_bad_input(problem("east", as.character), baseline)
  expect_bad_input(problem("east", pop_totals = NULL, pop_means = totals / totals[[1]], pop_size = Inf), baseline)
  expect_warned(problem("east", pop_totals = totals[-2]), "absent_baseline", "'east'.*'regionnorth'")
  expect_no_warning(problem("east", pop_totals = replace(totals, 1, sum(totals[-1]))))
  ranked <- colSums(model.matrix(~region, transform(job_survey, region = ordered(region))) * job_survey$weight)
  expect_bad_input(problem("south", as.ordered, pop_totals = ranked), "a level in the totals \\('region.C'\\)")
})

test_that("the counted level is the second, alike in every locale", {
  target <- function(levels, as = identity) {
    job_read(data = transform(job_panel, v = as(levels[private + 1])), target = ~v)
  }
  expect_identical(target(c("Disagree", "Agree"))$levels$v, c("Agree", "Disagree"))
  expect_no_warning(target(c("no", "yes")))
  german <- expect_warned(target(c("ja", "nein")), "counted_level", "share of 'nein'.*I\\(v == \"ja\"\\)")
  expect_equal(german$y[[1]], job_panel$private)
  expect_warned(target(c("ja", "nein"), factor), "counted_level", "share of 'nein'")
  expect_identical(expect_warned(target(c("Yes", "no")), "counted_level", "share of 'Yes'")$levels$v, c("no", "Yes"))
})

test_that("a target beside another outcome is ignored, and strata may be a vector", {
  expect_equal(expect_warned(job_fit(target = ~vacancies), "target_ignored", "ignored")$output, job_fit()$output)
  expect_equal(job_fit(strata = job_panel$region)$domains, job_fit(strata = ~region)$domains)
  expect_equal(nonprob(job_panel, outcome = wage ~ region, svydesign = job_design, strata = region)$domains,
               job_mi(outcome = wage ~ region, strata = ~region)$domains)
  fit <- job_ipw(strata = job_panel$age > 10)
  expect_equal(fit$domains$mean, job_ipw(strata = ~ I(age > 10))$domains$mean)
  expect_identical(fit$data, job_panel)
  expect_null(expect_warned(job_fit(strata = job_panel$age > 10), "unused_strata", "~column")$domains)
})
