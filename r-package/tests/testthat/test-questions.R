set.seed(60)
n <- 900
coded <- function(values, labels, title, ...) haven::labelled_spss(as.double(values), labels, label = title, ...)
some <- function(values, share) replace(values, runif(n) < share, NA)
agree <- c(`Strongly disagree` = 1, Disagree = 2, `Neither, really` = 3, Agree = 4, `Strongly agree` = 5,
           `Don't know` = 98)
shops <- c(Market = 1, Corner = 2, Online = 3, Kiosk = 4)
raw <- data.frame(sex = sample(2, n, TRUE, c(0.6, 0.4)), buys = sample(2, n, TRUE, c(0.7, 0.3)), w = runif(n, 0.4, 2))
asked <- raw$buys == 1
raw <- within(raw, {
  vote <- sample(c(1:3, 9), n, TRUE)
  cups <- ifelse(asked, some(replace(rpois(n, 2 + sex), runif(n) < 0.05, 99), 0.05), NA)
  brand_1 <- ifelse(asked & runif(n) < 0.5, 1, NA)
  brand_2 <- ifelse(asked & runif(n) < 0.2 * sex, 1, NA)
  brand_3 <- rep(NA_real_, n)
  own_a <- some(rbinom(n, 1, 0.3), 0.1)
  own_b <- replace(rbinom(n, 1, 0.6), is.na(own_a), NA)
  shop1 <- some(sample(3, n, TRUE), 0.15)
  shop2 <- some(shop1 %% 3 + 1, 0.5)
  media <- replicate(n, paste(sample(c("TV", "Radio", "Web"), sample(0:3, 1)), collapse = ";"))
  trust_1 <- sample(agree, n, TRUE)
  trust_2 <- some(sample(agree[-1], n, TRUE), 0.2)
  often <- sample(c("Often", "Sometimes", "Never", "Can't say"), n, TRUE)
})
file <- tempfile(fileext = ".sav")
haven::write_sav(with(raw, tibble::tibble(
  id = seq_len(n), weight = w, sex = coded(sex, c(Woman = 1, Man = 2), "Sex"),
  buys = coded(buys, c(Yes = 1, No = 2), "Do you buy coffee?"),
  vote = coded(vote, c(Red = 1, Blue = 2, Green = 3, Pirates = 4, Refused = 9), "Vote", na_values = 9),
  cups = coded(cups, c(Refused = 99), "Cups a day"),
  brand_1 = coded(brand_1, c(Ticked = 1), "Acme"), brand_2 = coded(brand_2, c(Ticked = 1), "Bravo"),
  brand_3 = coded(brand_3, c(Ticked = 1), "Cairo"),
  own_a = coded(own_a, c(No = 0, Yes = 1), "Do you own - A car"),
  own_b = coded(own_b, c(No = 0, Yes = 1), "Do you own - A bike"),
  shop_1 = coded(shop1, shops, "First shop"), shop_2 = coded(shop2, shops, "Second shop"), media = media,
  trust_1 = coded(trust_1, agree, "I trust: the press"), trust_2 = coded(trust_2, agree, "I trust: the courts"),
  often = often, comment = paste("Remark", sample(n))
)), file)
poll <- haven::read_sav(file, user_na = TRUE)

questions <- read.csv(text = '
question,type,columns,base,missing,nets,scores
buys,,,,,,
vote,,,,Refused,"Left = Red, 3",
cups,,,"buys == ""Yes""",99,,
brands,multiple,brand_*,buys == 1,,"Any = Acme, brand_2",
own,,own_a; own_b,,,"Wheels = A car, A bike",
shops,mentions,"shop_1, shop_2",,,"Street = Market, Corner",
media,multiple,,,,,
trust,grid,trust_*,,98,"Agree = 4, 5; Rest = 1, Disagree, Neither, really",codes
often,,,,,,Often = 10; Sometimes = 3; Never = 0')

# Every estimate of that table, as a column that is missing outside its base.
wanted <- with(raw, {
  each <- function(question, labels, value) setNames(lapply(labels, value), paste0(question, "=", names(labels)))
  item <- function(name, codes) {
    codes[codes == 98] <- NA
    c(each(name, agree[1:5], \(code) codes == code),
      each(name, list(`Agree (net)` = codes >= 4, Rest = codes <= 3, mean = codes), identity))
  }
  voted <- replace(vote, vote == 9, NA)
  ticked <- function(column) ifelse(asked, !is.na(column), NA)
  c(each("buys", c(Yes = 1, No = 2), \(code) buys == code),
    each("vote", c(Red = 1, Blue = 2, Green = 3, Pirates = 4), \(code) voted == code),
    list(`vote=Left` = voted != 2, `cups=mean` = replace(cups, cups == 99, NA)),
    each("brands", list(Acme = brand_1, Bravo = brand_2, Cairo = brand_3, Any = pmax(brand_1, brand_2, na.rm = TRUE)),
         ticked),
    list(`own=Do you own - A car` = own_a, `own=Do you own - A bike` = own_b, `own=Wheels` = own_a | own_b),
    each("shops", c(as.list(shops), list(Street = 1:2)), \(codes) shop1 %in% codes | shop2 %in% codes),
    each("media", c(Radio = "Radio", TV = "TV", Web = "Web"), \(option) grepl(option, media)),
    item("trust_1", trust_1), item("trust_2", trust_2),
    each("often", setNames(nm = c("Can't say", "Never", "Often", "Sometimes")), \(answer) often == answer),
    list(`often=mean` = c(Often = 10, Sometimes = 3, Never = 0)[often]))
})
by_survey <- function(design) {
  sapply(wanted, function(y) {
    found <- svymean(as.double(y), design, na.rm = TRUE)
    c(coef(found), SE(found))
  })
}
weighted <- svydesign(~1, weights = ~w, data = raw)
tabulated <- function(table = questions, ...) quietly(nonprob(poll, questions = table, base_weights = ~weight, ...))
changed <- function(row, ...) `[<-`(questions, row, ...names(), list(...))

test_that("every kind of question equals survey's shares, means and standard errors", {
  fit <- tabulated()
  expected <- by_survey(weighted)
  expect_identical(rownames(fit$output), names(wanted))
  expect_close(fit$output$mean, expected[1, ])
  # survey's variance has the factor n / (n - 1).
  expect_close(fit$output$SE * sqrt(n / (n - 1)), expected[2, ], 1e-5)
  expect_identical(setdiff(fit$warnings$code, "impossible_interval"), character())
})

test_that("the command line gives the same from the SPSS file", {
  dir.create(folder <- tempfile())
  write.csv(questions, file.path(folder, "questions.csv"), row.names = FALSE, na = "")
  command <- start_command(c("weight", "--data", file, "--base-weights", "weight", "--format", "json",
                             "--questions", file.path(folder, "questions.csv")), folder)
  command$wait()
  found <- jsonlite::fromJSON(file.path(folder, "out"))
  expect_identical(found$estimates$target, names(wanted))
  expect_close(c(found$estimates$mean, found$estimates$SE), unlist(tabulated()$output))
  expect_length(found$warnings, 0)
})

test_that("the weights are raked on everyone, and a total counts its base alone", {
  fit <- quietly(nonprob(poll, selection = ~ haven::as_factor(sex), questions = questions, strata = ~sex,
                         pop_margins = list(sex = c(Woman = 51, Man = 49)), pop_size = 1e9,
                         control_selection = control_sel(est_method = "raking")))
  design <- calibrate(svydesign(~1, weights = rep(1, n), data = raw), ~ factor(sex), c(1e9, 49e7), calfun = "raking")
  expected <- by_survey(design)
  expect_close(fit$output$mean, expected[1, ])
  expect_close(fit$output$SE * sqrt(n / (n - 1)), expected[2, ], 1e-5)
  totals <- extract(fit, "totals")
  acme <- svytotal(as.double(!is.na(raw$brand_1)), design)
  own <- totals[totals$target == "brands=Acme", ]
  expect_close(c(own$total[1], sum(own$total[-1]), own$SE[1] * sqrt(n / (n - 1))), c(acme, acme, SE(acme)), 1e-5)
  expect_close(totals$total[totals$target == "cups=mean"][1], expected[1, "cups=mean"] * sum(weights(design)[asked]))
})

test_that("a model is fitted on the base and averaged over the survey's base", {
  table <- data.frame(question = "wage", base = "private == 1")
  inside <- job_panel$private == 1
  alone <- list(data = job_panel[inside, ], svydesign = subset(job_design, private == 1), strata = ~size)
  for (outcome in c(wage ~ region + age, wage ~ age + (1 | region))) {
    fit <- quietly(job_mi(outcome = outcome, questions = table, strata = ~size))
    expected <- quietly(do.call(job_mi, c(alone, outcome = outcome)))
    expect_identical(rownames(fit$output), "wage=mean")
    expect_close(unlist(c(fit$output, fit$domains[c("mean", "SE")], extract(fit, "totals")[c("total", "SE")])),
                 unlist(c(expected$output, expected$domains[c("mean", "SE")],
                          extract(expected, "totals")[c("total", "SE")])), 1e-5)
  }
  expect_true("answers_outside_base" %in% fit$warnings$code)
  expect_false("unrepresented_units" %in% quietly(job_mi(outcome = wage ~ private, questions = table))$warnings$code)
  # Both parts of a doubly robust total leave the others out.
  zeros <- transform(job_panel, wage = wage * inside)
  total <- function(...) unlist(extract(quietly(job_fit(...)), "totals")[c("total", "SE")])
  expect_close(total(questions = table),
               total(data = zeros, outcome = wage ~ 0 + private + private:(region + size + age)))
  expect_bad_input(job_mi(questions = data.frame(question = "wage", base = "vacancies > 1")),
                   "Row 1 .* lacks 'vacancies'")
  expect_bad_input(job_mi(questions = table, method_outcome = "pmm"), "base cannot be combined")
})

test_that("a fault in the table names its row and the nearest match", {
  refused <- function(table, pattern) expect_bad_input(tabulated(table), pattern)
  refused(changed(2, question = "voet"), "Row 2 of `questions` .*Did you mean 'vote'")
  refused(changed(4, type = "multipel"), "Row 4 .*Did you mean 'multiple'")
  refused(changed(4, columns = "brnad_*"), "Row 4 .*'brnad_\\*' matches no column")
  refused(changed(2, nets = "Left = Red, Gren"), "Row 2 .*Did you mean 'Green'")
  refused(changed(2, nets = "Left = ,"), "Row 2 .*at least one answer")
  refused(changed(2, nets = "Left = 7"), "Row 2 .*no answer '7'.*'1 = Red'")
  refused(changed(8, missing = "Dont know"), "Row 8 .*Did you mean 'Don't know'")
  refused(changed(1, missing = "9"), "Row 1 .*no answer '9'")
  refused(changed(3, base = 'buys == "Yse"'), "Row 3 .*Did you mean 'Yes'")
  refused(changed(3, base = "bys == 1"), "Row 3 .*Did you mean 'buys'")
  refused(changed(3, base = "id < 0"), "Row 3 .*base 'id < 0' is empty")
  refused(changed(3, base = "buys == 2"), "Row 3 .*Nobody in its base answered")
  refused(changed(9, scores = "codes"), "Row 9 .*have no codes")
  refused(changed(9, scores = "Often = lots"), "Row 9 .*is no number")
  refused(changed(7, scores = "codes"), "Row 7 .*has no scores")
  refused(changed(6, type = "multiple"), "Row 6 .*not clear which means ticked")
  refused(changed(8, columns = "trust_1; vote"), "Row 8 .*must have the same answers")
  refused(changed(8, type = "single"), "Row 8 .*takes one column")
  refused(changed(9, question = "comment"), "Row 9 .*the limit is 100")
  refused(changed(9, question = "vote"), "Row 9 .*repeats a name")
  refused(changed(9, question = "trust_1", scores = ""), "Row 9 .*already an estimate")
  refused(cbind(questions, bsae = "x"), "'bsae'.*Did you mean 'base'")
  refused("questions.csv", "must be a data frame")
  expect_bad_input(job_ipw(selection = ~., questions = questions), "a dot would take")
})

test_that("a mean that counts a refusal gets a warning", {
  for (row in c(3, 8)) {
    found <- tabulated(changed(row, missing = ""))$warnings
    expect_match(found$message[found$code == "labelled_as_number"][1], paste0("Row ", row, " .*9[89] = "))
  }
})

test_that("an option that is no answer leaves the base with those who ticked it alone", {
  fit <- tabulated(changed(7, missing = "Web"))
  known <- raw$media != "Web"
  expect_close(fit$output["media=TV", "mean"], weighted.mean(grepl("TV", raw$media)[known], raw$w[known]))
  expect_false("media=Web" %in% rownames(fit$output))
})

test_that("an option that one wave did not offer gets a warning", {
  waves <- transform(poll, wave = rep(1:2, n / 2))
  waves$brand_1[waves$wave == 1] <- NA
  found <- quietly(nonprob(waves, questions = questions, base_weights = ~weight, strata = ~wave))$warnings
  expect_match(found$message[found$code == "ticked_or_blank"], "Row 4 .* 0% for 'Acme' where 'wave' is '1'")
})

test_that("a factor's level that was made missing gets no row, and an unchosen answer does", {
  factors <- transform(poll, vote = haven::as_factor(haven::zap_missing(vote)))
  fit <- quietly(nonprob(factors, questions = data.frame(question = "vote"), base_weights = ~weight))
  expect_identical(rownames(fit$output), paste0("vote=", c("Red", "Blue", "Green", "Pirates")))
})

test_that("the draft finds the questions, and runs as it is", {
  expect_message(draft <- draft_questions(poll), "'id', 'weight', 'comment'")
  expect_identical(setNames(draft$type, draft$question),
                   c(sex = "single", buys = "single", vote = "single", cups = "number", brand = "multiple",
                     own = "multiple", shop = "mentions", media = "multiple", trust = "grid", often = "single"))
  expect_identical(draft$title[draft$question %in% c("own", "trust")], c("Do you own", "I trust"))
  expect_close(tabulated(draft)$output["cups=mean", "mean"], by_survey(weighted)[1, "cups=mean"])
})

test_that("questions go with waves, contrasts and a saved result", {
  fit <- tabulated(within = ~sex, strata = ~sex, control_inference = control_inf(quantiles = 0.5))
  men <- tabulated(subset = sex == 2)
  expect_close(unlist(fit$domains[fit$domains$domain == "2", c("mean", "SE")]), unlist(men$output), 1e-5)
  lead <- svycontrast(unserialize(serialize(men, NULL)), quote(`vote=Red` - `vote=Blue`))
  expected <- svymean(with(wanted, `vote=Red` - `vote=Blue`)[raw$sex == 2], subset(weighted, sex == 2), na.rm = TRUE)
  expect_close(c(lead, SE(lead) * sqrt(n / (n - 1))), c(expected, SE(expected)), 1e-5)
})
