# Writes the synthetic example files beside this script: Rscript docs/examples/generate.R
# The population is 40,000 employers. Large, public and old ones join the panel more often.
# The poll, further down, needs the packages haven and openxlsx.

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

# An opinion poll in an invented country of 400,000 adults in 30 districts. Graduates, the young and
# the politically keen opt in more often. No census measures keenness, so weighting mends only part.
set.seed(2025)
adults <- 400000
districts <- data.frame(
  district = c(
    "Alderby", "Birchmoor", "Coldmere", "Dunmere", "Elmstead", "Fernhollow", "Glenmarsh", "Hartfell",
    "Ivybrook", "Juniper Bay", "Kestrel Point", "Larkfield", "Millhaven", "Netherwold", "Oakhurst",
    "Pinecliff", "Quarrendon", "Reedwater", "Saltmere", "Thornvale", "Underhill", "Valewood", "Wrenford",
    "Yarrow", "Ashcombe", "Brackenridge", "Cinderholt", "Dovecote", "Eastmarch", "Foxglove"
  ),
  region = rep(c("North", "East", "South", "West"), c(8, 7, 8, 7)),
  people = rlnorm(30, 0, 0.6)
)
districts$lean <- rnorm(30, c(North = 0.3, East = 0, South = -0.3, West = 0.1)[districts$region], 0.4)
people <- districts[sample(30, adults, TRUE, districts$people), c("district", "region", "lean")]
people$region <- factor(people$region, unique(districts$region))
people$age <- sample(18:90, adults, TRUE, pmin(1, (95 - 18:90) / 35))
people$age_group <- cut(people$age, c(17, 29, 44, 64, Inf), c("18-29", "30-44", "45-64", "65+"))
people$sex <- factor(sample(c("Female", "Male"), adults, TRUE, c(51, 49)))
years <- (people$age - 48) / 18
people$education <- cut(
  rlogis(adults, -0.3 * years + 0.5 * people$lean), c(-Inf, -0.3, 0.9, Inf), c("School", "College", "Degree")
)
degree <- people$education == "Degree"
female <- people$sex == "Female"
keen <- rnorm(adults)
left <- people$lean + 0.8 * degree - 0.45 * years + 0.25 * female + 0.3 * keen + rnorm(adults, 0, 0.6)

choose_among <- function(...) {
  appeal <- cbind(...)
  factor(max.col(appeal - log(rexp(length(appeal))), "first"), seq_len(ncol(appeal)), colnames(appeal))
}
people$vote <- choose_among(
  "Harbour Party" = 0.6 * left, "Heritage Union" = 0.35 - 0.7 * left, "Meadow Alliance" = -1.2 + 0.7 * left,
  "Lantern League" = -0.9 - 0.6 * degree, "Undecided" = -0.9 - 0.4 * keen - 0.2 * years
)
people$approval <- choose_among(Approve = -0.6 * left + (people$vote == "Heritage Union"), Disapprove = 0.3)
people$issue <- choose_among(
  "Cost of living" = 0.8 - 0.4 * degree, "Health care" = 0.2 + 0.4 * years + 0.3 * female,
  "Housing" = -0.2 - 0.5 * years, "Crime" = -0.5 - 0.4 * left, "Climate" = -1 + 0.5 * left + 0.2 * keen
)
people$satisfaction <- pmin(10, pmax(0, round(rnorm(adults, 6.2 + 0.7 * degree + 0.3 * years, 1.9))))

opts_in <- exp(0.35 * as.integer(people$education) - 0.25 * years + 0.1 * female + 0.35 * keen)
poll <- people[sample(adults, 1500, prob = opts_in), ]
coded <- function(values, label, refusals = 0) {
  codes <- setNames(seq_along(levels(values)), levels(values))
  if (refusals == 0) {
    return(haven::labelled(as.integer(values), codes, label))
  }
  answers <- replace(as.integer(values), runif(length(values)) < refusals, 99L)
  haven::labelled_spss(answers, c(codes, "Prefer not to say" = 99L), na_values = 99L, label = label)
}
interviews <- data.frame(
  id = seq_len(nrow(poll)),
  age = structure(poll$age, label = "Age"),
  age_group = coded(poll$age_group, "Age group"),
  sex = coded(poll$sex, "Sex"),
  education = coded(poll$education, "Highest education", 0.01),
  region = coded(poll$region, "Region"),
  district = coded(factor(poll$district), "District"),
  vote = coded(poll$vote, "If the election were held today, which party would you vote for?", 0.03),
  approval = coded(poll$approval, "Do you approve or disapprove of the government's record?", 0.04),
  issue = coded(poll$issue, "What is the most important issue facing the country?", 0.01),
  satisfaction = structure(poll$satisfaction, label = "How satisfied are you with your life, from 0 to 10?")
)

# A tick-all question with a follow-up for some, a grid, and three waves of fieldwork.
older <- (poll$age - 48) / 18
uses <- function(score) runif(nrow(poll)) < plogis(score)
sources <- list(Television = uses(0.3 + 0.8 * older), Radio = uses(-0.7 + 0.4 * older),
                "News websites" = uses(-0.4 + 0.3 * as.integer(poll$education)), "Social media" = uses(-0.2 - older))
for (k in seq_along(sources)) {
  interviews[[paste0("news_", k)]] <- haven::labelled(
    ifelse(sources[[k]], 1L, NA), c(Ticked = 1L), paste("Where did you get news last week? -", names(sources)[k])
  )
}
pays <- factor(ifelse(uses(-1.8 + 0.3 * as.integer(poll$education)), "Yes", "No"), c("Yes", "No"))
interviews$pays <- coded(replace(pays, !sources$`News websites`, NA), "Do you pay for any news website?")
agreement <- c("Strongly disagree", "Disagree", "Neither", "Agree", "Strongly agree", "Don't know")
trusted <- c("The courts" = 0.6, "The press" = -0.3, "Parliament" = -0.7)
for (k in seq_along(trusted)) {
  answer <- findInterval(rlogis(nrow(poll), trusted[k] + 0.2 * older), c(-2, -0.7, 0.4, 2)) + 1L
  interviews[[paste0("trust_", k)]] <- haven::labelled(
    replace(answer, uses(-3), 98L), setNames(c(1:5, 98L), agreement), paste("Can be trusted:", names(trusted)[k])
  )
}
# Later waves reach older people, although nobody changes their mind.
interviews$wave <- structure(as.integer(cut(rank(older + rlogis(nrow(poll), 0, 1.2)), 3)), label = "Wave")
haven::write_sav(interviews, file.path(folder, "poll.sav"))

margins <- setNames(people[c("age_group", "sex", "education", "region")], c("age", "sex", "education", "region"))
openxlsx::write.xlsx(do.call(rbind, lapply(names(margins), function(variable) {
  shares <- prop.table(table(margins[[variable]]))
  data.frame(variable, level = names(shares), percent = round(100 * as.vector(shares), 1))
})), file.path(folder, "census.xlsx"), sheetName = "Adults", creator = "nonprobj", colWidths = 12)

traits <- c("district", "region", "age_group", "sex", "education")
save_csv(aggregate(list(adults = rep(1, adults)), people[rev(traits)], sum)[c(traits, "adults")], "cells.csv")

cat("The adults' true values:\n")
print(lapply(people[c("vote", "approval", "issue")], function(answer) round(prop.table(table(answer)), 3)))
print(mean(people$satisfaction))
