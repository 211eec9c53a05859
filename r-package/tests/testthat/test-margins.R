# The cells are of one size, so raking gives each the product of its margins.
even <- expand.grid(sex = c("Female", "Male"), age = c("18-29", "30-44", "45-64", "65+"), copy = 1:8,
                    stringsAsFactors = FALSE)
even$y <- rep(c(1, 0, 1, 0, 0, 0, 0, 1), 8)
raked <- 0.52 * (0.2 + 0.25) + 0.48 * 0.2

rake_even <- function(margins, selection = ~ sex + age, data = even) {
  nonprob(data, selection, target = ~y, pop_margins = margins, se = FALSE,
          control_selection = control_sel(est_method = "raking"))
}

test_that("a data frame in each layout gives the clean margins, or an error", {
  file <- file.path(fixtures, "margins", "layouts.txt")
  layouts <- strsplit(paste(readLines(file, encoding = "UTF-8"), collapse = "\n"), "\n## ")[[1]][-1]
  expect_gt(length(layouts), 70)
  for (lines in strsplit(layouts, "\n")) {
    expected <- sub(".* => ", "", lines[1])
    cells <- read.table(text = lines[-1], sep = if (grepl(";", lines[2])) ";" else ",", quote = "\"", fill = TRUE,
                        comment.char = "", colClasses = "character", encoding = "UTF-8")
    headed <- type.convert(setNames(cells[-1, ], unlist(cells[1, ])), as.is = TRUE)
    for (frame in if (grepl("no header", lines[1])) list(cells) else list(cells, headed)) {
      if (grepl("contradicts", lines[1])) {
        expect_warned(rake_even(frame, ~sex), "unused_margin", "'percent' and 'N'")
      } else if (startsWith(expected, "refused: ")) {
        expect_error(rake_even(frame, if (any(grepl("age", lines[-1]))) ~age else ~sex), sub("refused: ", "", expected),
                     fixed = TRUE, class = "nonprobj_bad_input", info = lines[1])
      } else {
        crossed <- expected == "crossing"
        fit <- rake_even(frame, if (crossed) ~ sex * age else ~ sex + age)
        expect_close(fit$output$mean, if (crossed) 0.09 + 0.13 + 0.08 else raked, info = lines[1])
        expect_length(fit$warnings$code, 0)
      }
    }
  }
})

test_that("a list may hold data frames in any layout", {
  sex <- data.frame(Sex = c("Female", "Male", "Total"), N = c(5200, 4800, 10000), Percent = c("52%", "48%", "100%"))
  age <- data.frame(band = c("18 to 29", "30 to 44", "45 to 64", "65 and over"), share = c(0.2, 0.25, 0.35, 0.2))
  fit <- rake_even(list(sex, age = age))
  expect_close(fit$output$mean, raked)
  expect_equal(fit$pop_size, 10000)
  expect_named(fit$pop_margins, c("variable", "level", "amount"))
})

test_that("a level named like a total or a gap stays a level", {
  data <- data.frame(g = rep(c("NA", "Total", "All"), 20), y = rep(c(1, 0, 0), 20))
  for (amounts in list(c(25, 25, 50), c(500, 200, 300))) {
    margins <- data.frame(g = c("NA", "Total", "All"), Freq = amounts)
    for (frame in list(margins, cbind(margins, source = "a register"))) {
      expect_close(rake_even(frame, ~g, data)$output$mean, amounts[1] / sum(amounts))
    }
  }
})

test_that("a term may merge a level that the sample lacks", {
  data <- data.frame(g = rep(c("A", "B", "C"), 20), y = rep(c(1, 0, 0), 20))
  data$f <- factor(data$g)
  data$q <- haven::labelled(as.integer(data$f), c(A = 1L, B = 2L, C = 3L, D = 4L))
  shares <- c(A = 70, B = 20, C = 6, D = 4)
  for (selection in c(~ I(g == "A"), ~ I(f %in% c("B", "C", "D")), ~ I(q >= 2), ~ I(haven::as_factor(q) == "A"))) {
    fit <- rake_even(setNames(list(shares), all.vars(selection)), selection, data)
    expect_close(fit$output$mean, 0.7)
  }
  expect_close(rake_even(list(g = shares), ~ I(g %in% c("A", "D")), data)$output$mean, 0.74)
  expect_bad_input(rake_even(list(sex = c(female = 52, male = 48)), ~ I(sex == "female")), "not one of its levels")
  for (selection in c(~g, ~ factor(g), ~ as.numeric(factor(g)))) {
    expect_bad_input(rake_even(list(g = shares), selection, data), "'D', but nobody")
  }
})
