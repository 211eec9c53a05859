# What users of the released version rely on: its names, and the results that it saved.
released <- readRDS(file.path(fixtures, "released", "results.rds"))
saved <- released$fits

# The paths of a result's fields, down through its models and tables.
field_paths <- function(x, depth = 3) {
  if (!is.list(x) || !depth || inherits(x, c("survey.design", "family"))) return(character())
  c(names(x), unlist(lapply(setdiff(names(x), "arguments"), function(name) {
    sprintf("%s$%s", name, field_paths(x[[name]], depth - 1))
  })))
}

test_that("every released function keeps its arguments, in order", {
  expect_length(released$arguments, 15)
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

test_that("every released field is still in a new result", {
  for (name in names(saved)) {
    old <- saved[[name]]
    new <- quietly(if (name == "mrpmm") mrpmm(old$outcome_formula, saved$ipw$svydesign) else update(old))
    expect_identical(class(new), class(old))
    expect_identical(setdiff(field_paths(old), field_paths(new)), character(), info = name)
    expect_identical(setdiff(names(released$summaries[[name]]), names(quietly(summary(new)))), character(), info = name)
    if (!name %in% c("pmm", "mrpmm")) expect_equal(new$output$mean, old$output$mean, info = name)
  }
})

test_that("saved results print, summarise, extract and plot", {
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
  expect_identical(plot(saved$domains, "domains"), saved$domains)
  expect_identical(extract(saved$domains, "domains"), saved$domains$domains[1:6])
  expect_equal(saved$ipw$selection$link$make_link_inv(0), 0.5)
  expect_equal(unname(check_balance(~age, saved$totals)$balance), c(0, 0))
})

test_that("new methods work on saved results, or say why not", {
  expect_bad_input(vcov(saved$dr), "earlier version.*update")
  expect_bad_input(svycontrast(saved$dr, quote(wage / 2)), "earlier version")
  expect_bad_input(extract(saved$dr, "totals"), "earlier version")
  expect_bad_input(extract(saved$dr, "quantiles"), "no quantiles")
  expect_bad_input(weights(saved$ipw, "final"), "earlier version")
  expect_identical(weights(saved$dr, "final"), weights(saved$dr))
  expect_equal(quietly(confint(saved$mi)), confint(saved$domains))
  expect_equal(coef(svymean(~wage, quietly(as.svrepdesign(saved$ipw, 10))))[[1]], saved$ipw$output$mean)
})
