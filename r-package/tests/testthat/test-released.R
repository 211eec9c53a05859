# What users of each released version rely on: its names, and the results that it saved.
released_file <- function(commit) file.path(fixtures, "released", commit, "results.rds")
releases <- sapply(c("f0c18b9", "f064842"), function(commit) readRDS(released_file(commit)), simplify = FALSE)

test_releases <- function(title, check) {
  for (commit in names(releases)) test_that(paste0(commit, ": ", title), {
    check(releases[[commit]], releases[[commit]]$fits)
  })
}

# The paths of a result's fields, down through its models and tables.
field_paths <- function(x, depth = 3) {
  if (!is.list(x) || !depth || inherits(x, c("survey.design", "family"))) return(character())
  c(names(x), unlist(lapply(setdiff(names(x), "arguments"), function(name) {
    sprintf("%s$%s", name, field_paths(x[[name]], depth - 1))
  })))
}

test_releases("every released function keeps its arguments, in order", function(released, saved) {
  for (name in names(released$arguments)) {
    old <- released$arguments[[name]]
    new <- names(formals(getExportedValue("nonprobj", name)))
    positional <- old[cumsum(old == "...") == 0]
    expect_identical(new[seq_along(positional)], positional, info = name)
    expect_identical(setdiff(old, new), character(), info = name)
  }
  for (name in names(released$controls)) {
    expect_identical(setdiff(released$controls[[name]], names(do.call(name, list()))), character(), info = name)
  }
  methods <- function(table) paste(table[, 1], table[, 2])
  expect_identical(setdiff(methods(released$methods), methods(getNamespaceInfo("nonprobj", "S3methods"))), character())
})

test_releases("every released field is still in a new result", function(released, saved) {
  for (name in names(saved)) {
    old <- saved[[name]]
    new <- quietly(if (name == "mrpmm") mrpmm(old$outcome_formula, saved$ipw$svydesign) else update(old))
    expect_identical(class(new), class(old))
    expect_identical(setdiff(field_paths(old), field_paths(new)), character(), info = name)
    expect_identical(setdiff(names(released$summaries[[name]]), names(quietly(summary(new)))), character(), info = name)
    if (!name %in% c("pmm", "mrpmm")) expect_equal(new$output$mean, old$output$mean, info = name)
  }
})

test_releases("saved results print, summarise, extract and plot", function(released, saved) {
  withr::local_pdf(NULL)
  for (name in names(saved)) {
    fit <- saved[[name]]
    shown <- sprintf("%.4f", fit$output$mean[1])
    expect_output(print(fit), shown)
    expect_output(print(quietly(summary(fit))), shown)
    expect_output(print(released$summaries[[name]]), shown)
    expect_identical(extract(fit), released$extracts[[name]])
    expect_identical(generics::tidy(fit, conf.level = 0.9)$estimate, fit$output$mean)
    if (name == "mrpmm") next
    for (type in c("estimate", "balance", if (fit$estimator != "mi") c("overlap", "weights"))) {
      expect_identical(plot(fit, type), fit)
    }
  }
})

test_that("the first release's domains, link and totals still serve", {
  expect_equal(lengths(lapply(releases, `[[`, "arguments")), c(f0c18b9 = 15, f064842 = 16))
  withr::local_pdf(NULL)
  saved <- releases$f0c18b9$fits
  expect_identical(plot(saved$domains, "domains"), saved$domains)
  expect_identical(extract(saved$domains, "domains"), saved$domains$domains[1:6])
  expect_equal(saved$ipw$selection$link$make_link_inv(0), 0.5)
  expect_equal(unname(check_balance(~age, saved$totals)$balance), c(0, 0))
})

test_that("new methods work on saved results, or say why not", {
  saved <- releases$f0c18b9$fits
  expect_bad_input(vcov(saved$dr), "earlier version.*update")
  expect_bad_input(svycontrast(saved$dr, quote(wage / 2)), "earlier version")
  expect_bad_input(extract(saved$dr, "totals"), "earlier version")
  expect_bad_input(extract(saved$dr, "quantiles"), "no quantiles")
  expect_bad_input(weights(saved$ipw, "final"), "earlier version")
  expect_identical(weights(saved$dr, "final"), weights(saved$dr))
  expect_equal(quietly(confint(saved$mi)), confint(saved$domains))
  expect_equal(coef(svymean(~wage, quietly(as.svrepdesign(saved$ipw, 10))))[[1]], saved$ipw$output$mean)
})

test_that("f064842's results give what they gave then", {
  released <- releases$f064842
  for (name in names(released$answers)) for (call in names(released$answers[[name]])) {
    expect_equal(quietly(eval(str2lang(call), list(fit = released$fits[[name]]))), released$answers[[name]][[call]],
                 info = paste(name, call))
  }
})

test_that("f064842's results open without Java", {
  output <- in_fresh_r({
    for (fit in readRDS(commandArgs(TRUE))$fits) print(list(fit, summary(fit), extract(fit)))
    cat("Java loaded:", isNamespaceLoaded("rJava"))
  }, released_file("f064842"))
  expect_match(output, "Java loaded: FALSE$")
})

test_that("f064842's results give the contrasts and tables of a new fit", {
  saved <- releases$f064842$fits
  expect_as_new <- function(fit, answer) expect_equal(quietly(answer(fit)), quietly(answer(update(fit))))
  interval_of <- function(contrast) function(fit) confint(svycontrast(fit, contrast))
  expect_as_new(saved$many, interval_of(c(`size=S:2` = 1, `region=west:5` = -1, `size=M` = 1)))
  expect_as_new(saved$bootstrap, function(fit) coef(svycontrast(fit, quote(wage / age))))
  expect_as_new(saved$dr, interval_of(c(wage = 1)))
  expect_as_new(saved$raked, interval_of(c(`region=west` = 1, `region=east` = -1)))
  expect_as_new(saved$raked, crosstabs)
  # It did not keep the survey's part of a covariance, so such an interval has the fewest degrees of freedom.
  for (what in c("mean", "totals")) {
    gap <- function(fit) svycontrast(fit, c(`wage:S` = 1, `wage:M` = -1), what = what)
    expect_equal(confint(gap(saved$dr)), confint(gap(quietly(update(saved$dr))), df = 7))
  }
})
