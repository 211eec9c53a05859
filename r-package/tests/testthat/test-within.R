source(file.path(fixtures, "oracle", "estimands.R"), local = TRUE)
source(file.path(fixtures, "oracle", "calibration.R"), local = TRUE)

raked <- control_sel(est_method = "raking")
set.seed(20)
people <- function(n) {
  data.frame(wave = rep_len(c("a", "b", "b", "c"), n), sex = sample(c("F", "M"), n, TRUE), x = rnorm(n))
}
polls <- transform(people(96), y = x + (wave == "b") + rnorm(96), start = runif(96, 1, 3) * (1 + (wave == "c")))
polls$y[c(3, 10, 41)] <- NA
adults <- transform(people(72), d = runif(72, 5, 15), psu = rep(1:24, each = 3))
design_of <- function(columns) svydesign(~psu, weights = ~d, data = adults[c(columns, "d", "psu")])
women <- c(a = 0.45, b = 0.5, c = 0.6)
by_wave <- function(sizes) {
  data.frame(wave = rep(names(women), each = 2), variable = "sex", level = c("F", "M"),
             amount = c(rbind(women, 1 - women)) * rep(sizes, each = 2))
}
tracker <- function(...) {
  arguments <- list(data = polls, selection = ~sex, target = ~y, within = ~wave, strata = list(~wave, ~sex),
                    na_action = na.pass, control_selection = raked)
  arguments[...names()] <- list(...)
  quietly(do.call(nonprob, arguments))
}

# Means and totals overall, by wave and by sex. `own(wave, d)` gives a wave's goals and its population's size.
# Without `parts` each wave is a sample of the whole population.
tracked <- function(columns, own, parts, base = rep(1, nrow(polls))) {
  function(w, d) {
    final <- numeric(length(w))
    for (wave in names(women)) {
      rows <- polls$wave == wave
      v <- calibrated(columns[rows, , drop = FALSE], w[rows], own(wave, d)$goal, base[rows])
      final[rows] <- v * own(wave, d)$size / sum(w[rows])
    }
    pooled <- if (parts) final else final * ave(w, polls$wave, FUN = sum) / sum(w)
    domains <- c(list(TRUE), lapply(names(women), `==`, polls$wave), lapply(c("F", "M"), `==`, polls$sex))
    means <- sapply(domains, function(rows) weighted.mean(polls$y, w * pooled * rows, na.rm = TRUE))
    sizes <- mapply(function(rows, inside) sum(w * rows * if (inside) final else pooled), domains, 1:6 %in% 2:4)
    structure(c(means, means * sizes), pi = 1 / final, weights = pooled)
  }
}

expect_tracked <- function(fit, estimates, design = design_of("sex")) {
  wanted <- by_differences(estimates, rep(1, nrow(polls)), design)
  totals <- extract(fit, "totals")
  expect_close(c(fit$output$mean, fit$domains$mean, totals$total), wanted$mean)
  expect_close(c(fit$output$SE, fit$domains$SE, totals$SE), sqrt(diag(wanted$vcov)), 1e-5)
  expect_equal(unname(vcov(fit, "domains")), wanted$vcov[2:6, 2:6], tolerance = 1e-5)
  expect_close(weights(fit, "final"), attr(estimates(rep(1, nrow(polls)), adults$d), "weights"))
}

both <- cbind(polls$sex == "F", polls$x)
surveyed <- function(d) list(goal = colSums(cbind(adults$sex == "F", adults$x) * d) / sum(d), size = sum(d))

test_that("waves that share a survey covary through it, and each stands for the whole population", {
  fit <- tracker(selection = ~ sex + x, svydesign = design_of(c("sex", "x")))
  expect_tracked(fit, tracked(both, function(wave, d) surveyed(d), FALSE))
  sized <- function(wave, d) replace(surveyed(d), "size", 400)
  expect_tracked(quietly(update(fit, pop_size = 400)), tracked(both, sized, FALSE))
  expect_tracked(quietly(update(fit, base_weights = ~start)), tracked(both, \(wave, d) surveyed(d), FALSE, polls$start))
})

test_that("a survey that has the groups gives each its own rows and its share", {
  fit <- tracker(selection = ~ sex + x, svydesign = design_of(c("wave", "sex", "x")))
  own <- function(wave, d) surveyed(d * (adults$wave == wave))
  expect_tracked(fit, tracked(both, own, TRUE))
  sized <- function(wave, d) replace(own(wave, d), "size", 900 * own(wave, d)$size / sum(d))
  expect_tracked(quietly(update(fit, pop_size = 900)), tracked(both, sized, TRUE))
  only_shares <- quietly(update(fit, pop_size = Inf))
  expect_close(only_shares$output$mean, fit$output$mean)
  expect_close(only_shares$SE$prob, fit$SE$prob)
})

test_that("margins give each group its goals, and its share if they are counts or shares of the whole", {
  sizes <- c(a = 500, b = 300, c = 1200)
  female <- both[, 1, drop = FALSE]
  counted <- tracked(female, function(wave, d) list(goal = women[[wave]], size = sizes[[wave]]), TRUE)
  cells <- setNames(by_wave(sizes)[-2], c("wave", "sex", "Freq"))
  shares <- transform(cells, Freq = Freq / 2000)
  expect_tracked(tracker(pop_margins = by_wave(sizes)), counted)
  expect_tracked(tracker(pop_margins = cells), counted)
  expect_tracked(tracker(pop_margins = xtabs(Freq ~ sex + wave, cells), selection = ~ wave:sex), counted)
  expect_tracked(tracker(pop_margins = shares, pop_size = 2000), counted)
  expect_tracked(tracker(pop_margins = list(by_wave(100 + 0 * sizes), wave = sizes)), counted)

  percent <- tracked(female, function(wave, d) list(goal = women[[wave]], size = 700), FALSE)
  fit <- tracker(pop_margins = by_wave(c(100, 100, 1)), pop_size = 700)
  expect_tracked(fit, percent)
  expect_true("totals_of_each_group" %in% fit$warnings$code)
  expect_tracked(tracker(pop_margins = setNames(by_wave(rep(100, 3))[-2], names(cells)), pop_size = 700), percent)
})

test_that("each group gets the weights and the standard errors of a fit of its own, within its own bounds", {
  tight <- control_sel(est_method = "raking", bounds = c(0.5, 1.5))
  fit <- tracker(pop_margins = by_wave(rep(1, 3)), base_weights = ~start, control_selection = tight,
                 control_inference = control_inf(quantiles = 0.5))
  for (wave in names(women)) {
    rows <- polls$wave == wave
    alone <- quietly(update(fit, data = polls[rows, ], within = NULL, strata = NULL,
                            pop_margins = list(sex = c(F = women[[wave]], M = 1 - women[[wave]]))))
    expect_close(weights(fit, "final")[rows], weights(alone, "final"))
    own <- function(table) table[table$domain %in% paste0("wave=", wave), ]
    expect_close(unlist(own(fit$domains)[c("mean", "SE")]), unlist(alone$output))
    expect_close(own(extract(fit, "quantiles"))$upper_bound, extract(alone, "quantiles")$upper_bound)
  }
})

test_that("a variable with one level in a group, or without a margin there, serves the other groups", {
  zone <- function(data) transform(data, zone = ifelse(wave == "a" | x > 0, "North", "South"))
  zones <- data.frame(wave = c("a", "b", "b"), variable = "zone", level = c("North", "North", "South"),
                      amount = c(1, 0.3, 0.7))
  fit <- tracker(data = zone(polls), selection = ~ sex + zone, pop_margins = list(by_wave(rep(1, 3)), zones),
                 target = ~ I(zone == "North"))
  expect_close(fit$domains$mean[1:2], c(1, 0.3))
  expect_match(fit$warnings$message[fit$warnings$code == "group_lacks_margin"], "Where 'wave' is 'c': .*'zone'")
  design <- svydesign(~psu, weights = ~d, data = zone(adults))
  fit <- quietly(update(fit, pop_margins = NULL, svydesign = design))
  expect_close(fit$domains$mean[1:3], svyby(~ as.numeric(zone == "North"), ~wave, design, svymean)[[2]])
})

test_that("the bootstrap and exported replicates rake each group again", {
  set.seed(1)
  many <- transform(people(1500), y = x + (wave == "b") + rnorm(1500))
  others <- transform(people(900), d = runif(900, 500, 1500))
  for (columns in list(c("sex", "x"), c("wave", "sex", "x"))) {
    design <- svydesign(~1, weights = ~d, data = others[c(columns, "d")])
    fit <- tracker(data = many, selection = ~ sex + x, svydesign = design)
    drawn <- quietly(update(fit, control_inference = control_inf(var_method = "bootstrap", num_boot = 600)))
    expect_close(extract(drawn, "totals")$SE, extract(fit, "totals")$SE, 0.12)
    expect_close(c(SE(svymean(~y, quietly(as.svrepdesign(fit, replicates = 600))))), fit$output$SE, 0.12)
  }
})

test_that("a change between waves is a contrast, and pooled waves get a warning", {
  fit <- tracker(pop_margins = by_wave(rep(1, 3)), within = "wave", strata = ~wave)
  change <- svycontrast(fit, quote(`y:c` - `y:a`))
  expect_close(c(SE(change)), sqrt(sum(fit$domains$SE[c(1, 3)]^2)))
  expect_false("pooled_waves" %in% fit$warnings$code)
  expect_true("pooled_waves" %in% tracker(pop_margins = list(sex = c(F = 50, M = 50)), within = NULL)$warnings$code)
})

test_that("a group that cannot be raked, or that the reference lacks, is named", {
  margins <- by_wave(rep(1, 3))
  expect_bad_input(tracker(pop_margins = margins, subset = with(polls, wave != "b" | sex == "F")),
                   "Where 'wave' is 'b': 'sex' has only")
  expect_bad_input(tracker(pop_margins = margins[1:2, ]), "Where 'wave' is 'b': .* no amounts.*fail too: 'c'")
  expect_bad_input(tracker(pop_margins = transform(margins, amount = replace(amount, 6, 0.2))),
                   "Where 'wave' is 'c': .*adds up to 0.8")
  expect_bad_input(tracker(pop_margins = margins, within = NULL), "more than one 'wave'.*`within`")
  expect_bad_input(tracker(pop_margins = margins, data = transform(polls, wave = replace(wave, 7, NA))),
                   "no group for row 7")
  expect_bad_input(tracker(pop_margins = margins, control_selection = control_sel()), "Only raking")
  expect_bad_input(tracker(svydesign = design_of("sex"), outcome = y ~ sex), "`within` cannot be combined")
  expect_bad_input(tracker(svydesign = design_of("sex"), selection = ~ sex + wave), "leave it out of `selection`")
  expect_bad_input(check_balance(~sex, tracker(pop_margins = margins)), "margins of its own")
})
