# Writes the synthetic example files beside this script: Rscript docs/examples/generate.R
# The population is 40,000 employers. Large, public and old ones join the panel more often.

set.seed(2024)
folder <- dirname(sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)))
save_csv <- function(data, name) {
  utils::write.csv(data, file.path(folder, name), row.names = FALSE, quote = FALSE, na = "")
}

employers <- 40000
regions <- sprintf("%02d", c(2, 4, 6, 10, 12, 14))
region <- sample(regions, employers, TRUE, c(15, 12, 11, 16, 20, 26))
size <- sample(c("S", "M", "L"), employers, TRUE, c(68, 24, 8))
sector <- sample(c("construction", "industry", "services", "trade"), employers, TRUE, c(14, 22, 38, 26))
medium <- size == "M"
large <- size == "L"
private <- rbinom(employers, 1, plogis(1.6 - 0.6 * medium - 1.1 * large))
age <- pmin(60, 1 + round(rgamma(employers, 2.5, scale = 5 + medium + 2 * large)))
employees <- round(exp(runif(
  employers,
  log(c(S = 1, M = 10, L = 50))[size],
  log(c(S = 9, M = 49, L = 600))[size]
)))
regional <- setNames(c(-0.3, -0.2, -0.1, 0, 0.2, 0.4), regions)[region]
industry <- sector == "industry"
shift_score <- 0.9 - 0.9 * medium - 1.8 * large + 0.5 * private - regional - 0.5 * industry
population <- data.frame(
  region, size, sector, private, age, employees,
  single_shift = runif(employers) < plogis(shift_score),
  vacancies = rpois(employers, exp(-0.6 + 0.45 * log(employees) + 0.5 * regional)),
  wage = round(3400 + 380 * log(employees) + 12 * age - 250 * private + 900 * regional + rnorm(employers, 0, 450))
)

joins <- plogis(-3.45 + 0.9 * medium + 1.7 * large - 0.4 * private + regional + 0.01 * age)
save_csv(population[runif(employers) < joins, ], "panel.csv")

draw_survey <- function(counts) {
  rows <- sort(unlist(lapply(names(counts), function(s) sample(which(size == s), counts[[s]]))))
  survey <- population[rows, ]
  survey$weight <- round(as.vector(table(size)[survey$size] / counts[survey$size]), 4)
  survey
}
covariates <- c("region", "size", "sector", "private", "age", "employees")
save_csv(draw_survey(c(S = 500, M = 300, L = 200))[c(covariates, "weight")], "survey.csv")

totals <- colSums(model.matrix(~ region + size + private, population))
save_csv(data.frame(name = names(totals), total = totals), "totals.csv")

# Small employers leave the wage question blank more often.
asked <- draw_survey(c(S = 400, M = 250, L = 150))
asked$wage[runif(nrow(asked)) > plogis(-0.3 + 0.6 * log(asked$employees))] <- NA
save_csv(asked[c("region", "size", "age", "employees", "weight", "wage")], "nonresponse.csv")

cat("Population means:\n")
print(colMeans(population[c("single_shift", "vacancies", "wage")]))
