# Writes the synthetic data sets in data/. Run from the package's root.
set.seed(2024)
units <- 40000
population <- data.frame(
  region = factor(sample(c("east", "north", "south", "west"), units, TRUE, c(0.2, 0.3, 0.3, 0.2))),
  size = factor(sample(c("L", "M", "S"), units, TRUE, c(0.08, 0.27, 0.65))),
  private = rbinom(units, 1, 0.8),
  age = pmin(60, round(rgamma(units, 3, 0.2), 1))
)
large <- c(L = 1, M = 0.4, S = 0)[as.character(population$size)]
population <- within(population, {
  employees <- round(exp(1.6 + 3 * large + rnorm(units, sd = 0.5))) + 1
  single_shift <- rbinom(units, 1, plogis(1.5 - 2 * large - 0.4 * private + 0.3 * (region == "south")))
  vacancies <- rpois(units, exp(-0.3 + 1.4 * large - 0.01 * age))
  wage <- round(3000 + 900 * large + 12 * age - 200 * private + 250 * (region == "west") + rnorm(units, sd = 400))
})
covariates <- c("region", "size", "private", "age", "employees")
tidy_rows <- function(x) `rownames<-`(x, NULL)

joins <- with(population, plogis(-3.3 + 1.7 * large - 0.3 * private + 0.01 * age + 0.3 * (region == "west")))
job_panel <- tidy_rows(population[runif(units) < joins, c(covariates, "single_shift", "vacancies", "wage")])

drawn <- c(L = 200, M = 350, S = 450)
rows <- sort(unlist(Map(sample, split(seq_len(units), population$size), drawn)))
job_survey <- tidy_rows(population[rows, covariates])
job_survey$weight <- as.vector((table(population$size) / drawn)[job_survey$size])

job_totals <- colSums(model.matrix(~ region + size + private + age, population))

job_nonresponse <- cbind(job_survey, wage = population$wage[rows])
job_nonresponse$wage[runif(length(rows)) > plogis(1.8 - 1.2 * large[rows] - 0.03 * job_survey$age)] <- NA

for (name in c("job_panel", "job_survey", "job_totals", "job_nonresponse")) {
  save(list = name, file = file.path("data", paste0(name, ".rda")), compress = "xz")
}
print(colMeans(population[c("single_shift", "vacancies", "wage")]))
