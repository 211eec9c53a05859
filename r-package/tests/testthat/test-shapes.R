# shapes.txt describes nonprobsvy's results on 9344 + 6523 rows and 32 columns. These samples have those sizes.
set.seed(1)
draw <- function(n) {
  data.frame(id = seq_len(n), private = rbinom(n, 1, 0.7), size = sample(c("L", "M", "S"), n, TRUE),
             nace = sample(LETTERS[1:14], n, TRUE), region = sample(sprintf("%02d", 1:16), n, TRUE))
}
admin <- cbind(draw(9344), single_shift = runif(9344) < 0.6)
jvs <- svydesign(~1, weights = ~weight, data = cbind(draw(6523), weight = 8))
covariates <- ~ region + private + nace + size
model <- single_shift ~ region + private + nace + size
fit <- nonprob(admin, covariates, model, svydesign = jvs, family_outcome = "binomial")
shapes <- readLines(file.path(golden, "shapes.txt"))

vector_shape <- function(x) {
  kind <- if (inherits(x, "summaryDefault")) "summaryDefault" else class(unname(x))[1]
  paste0(kind, "[", length(x), "]", if (length(x) == 1 && !is.numeric(x)) paste0(" ", x),
         if (length(x) %in% 2:3 && !is.null(names(x))) paste(" named", toString(names(x))))
}

shape_of <- function(x) {
  if (is.data.frame(x)) {
    return(paste0("data.frame ", nrow(x), " x (", toString(names(x)), ")",
                  if (nrow(x) == 1) paste(", rows", rownames(x))))
  }
  if (is.matrix(x)) {
    return(paste0("matrix ", nrow(x), " x ", ncol(x), if (length(colnames(x)) == 1) paste0(" (", colnames(x), ")")))
  }
  if (is.function(x)) return(paste0("function(", toString(names(formals(x))), ")"))
  if (is.atomic(x) && !is.null(x)) return(vector_shape(x))
  paste(grep("^nonprobj", class(x), invert = TRUE, value = TRUE), collapse = "/")
}

# Compares an object with the entry of shapes.txt under `title`, leaving out the fields in `internal`.
expect_shapes <- function(object, title, internal = character()) {
  first <- which(startsWith(shapes, paste0(title, ": ")))
  expect_identical(paste0(title, ": ", shape_of(object)), shapes[first])
  below <- shapes[-seq_len(first)]
  path <- character()
  for (line in below[cumprod(startsWith(below, "  ")) == 1]) {
    depth <- attr(regexpr("^ +", line), "match.length") / 2
    path <- c(path[seq_len(depth - 1)], sub("^ +([^:]+):.*", "\\1", line))
    if (paste(path, collapse = "$") %in% internal) next
    parent <- Reduce(`[[`, path[-depth], object)
    expect_true(path[depth] %in% names(parent), info = line)
    expect_identical(paste0(path[depth], ": ", shape_of(parent[[path[depth]]])), trimws(line))
  }
}

test_that("a doubly robust fit has nonprobsvy's fields", {
  expect_s3_class(fit, c("nonprobj", "nonprob"), exact = TRUE)
  expect_shapes(fit, "DR fit", paste0("selection$", c("selection_model", "variance", "hessian", "gradient", "prob_der",
                                                     "prob_rand", "prob_rand_est", "prob_rand_est_der")))
  expect_shapes(fit$outcome[[1]], "DR fit$outcome[[1]]", c("effects", "R", "qr", "weights", "boundary"))
})

test_that("the other estimators have its labels and empty fields", {
  totals <- colSums(8 * model.matrix(covariates, jvs$variables))
  fits <- list(ipw = nonprob(admin, covariates, target = ~single_shift, svydesign = jvs),
               mi = quietly(nonprob(admin, outcome = model, svydesign = jvs)),
               `mi with totals` = quietly(nonprob(admin, outcome = model, pop_totals = totals)))
  for (title in names(fits)) {
    empty <- setdiff(names(Filter(is.null, fits[[title]])),
                     c("domains", "prob_size", "outcome_formula", "selection_formula", "ipw_estimator",
                       "ipw_denominator", "ipw_denominator_source", "boot_ipw_weights"))
    expect_identical(paste0(title, ": estimator_method '", fits[[title]]$estimator_method, "'; NULL fields: ",
                            toString(empty)),
                     shapes[startsWith(shapes, paste0(title, ": "))])
  }
})

test_that("the methods return its shapes", {
  expect_shapes(extract(fit), "extract")
  expect_shapes(extract(fit, "mean"), "extract mean")
  expect_shapes(extract(fit, "se"), "extract se")
  expect_shapes(confint(fit), "confint")
  expect_shapes(coef(fit), "coef")
  expect_shapes(nobs(fit), "nobs")
  expect_shapes(pop_size(fit), "pop_size")
  expect_shapes(weights(fit), "weights")
  expect_shapes(check_balance(~ size - 1, fit), "check_balance(~ size - 1)")
  expect_shapes(summary(fit), "summary")
})

test_that("the method_ functions return its shapes", {
  matrices <- list(admin$single_shift, model.matrix(covariates, admin), model.matrix(covariates, jvs$variables), jvs)
  expect_shapes(quietly(do.call(method_glm, matrices)), "method_glm")
  expect_shapes(quietly(do.call(method_nn, matrices)), "method_nn")
  expect_shapes(method_ps(), "method_ps",
                c("variance_covariance1", "variance_covariance2", "b_vec_ipw", "b_vec_dr", "t_vec", "var_nonprob"))
})
