# Times a whole questionnaire from .sav to workbook and report, Java's start included, and then ten times the rows and
# ten times the questions. Rscript questionnaire.R FOLDER [RUNS] keeps the files in that folder.
given <- commandArgs(TRUE)
launcher <- normalizePath("nonprobj")
dir.create(given[1], showWarnings = FALSE, recursive = TRUE)
setwd(given[1])
runs <- as.integer(c(given[-1], 5)[1])

banner <- list(sex = c("Female", "Male"), age = c("18-24", "25-34", "35-44", "45-54", "55-64", "65 and over"),
               region = c("North East", "North West", "Midlands", "Capital", "South Coast", "Highlands", "Islands",
                          "Borders"),
               education = c("No qualifications", "School", "College", "University degree or higher"),
               past_vote = c("Harbour Party", "Heritage Union", "Meadow Alliance", "Another party", "Did not vote"))
agreement <- c("Strongly disagree", "Tend to disagree", "Neither agree nor disagree", "Tend to agree", "Strongly agree",
               "Don't know")
things <- c("Bus and rail services", "Waiting times at hospitals", "New homes near you", "Rivers and beaches",
            "Policing", "The cost of living")
coded <- function(codes, labels, title) haven::labelled(codes, stats::setNames(seq_along(labels), labels), title)

# Of every 15 questions, 9 have one answer, 2 are tick-all, and one each is a grid, mentions, a number and a filter.
kinds <- c("filter", rep("single", 4), "multiple", "grid", rep("single", 5), "multiple", "mentions", "number")

one_question <- function(k, lean, asked) {
  n <- length(lean)
  name <- paste0("q", k)
  kind <- kinds[(k - 1) %% length(kinds) + 1]
  title <- sprintf("Q%d. Thinking of the last twelve months, which of these comes closest to your own view?", k)
  scale <- function() replace(findInterval(stats::rlogis(n, lean), c(-2, -0.7, 0.4, 2)) + 1, stats::runif(n) < 0.04, 6)
  several <- function(count, make) stats::setNames(lapply(seq_len(count), make), paste0(name, "_", seq_len(count)))
  first <- sample(length(things), n, TRUE)
  filtered <- kind == "single" && k %% 3 == 0
  columns <- switch(kind,
    filter = list(coded(2 - asked, c("Yes", "No"), title)),
    single = list(coded(replace(scale(), filtered & !asked, NA), agreement, title)),
    number = list(structure(stats::rpois(n, 4 + lean^2), label = title)),
    grid = several(4, \(j) coded(scale(), agreement, paste(title, "-", things[j]))),
    mentions = several(2, \(j) coded(replace((first + j) %% 6 + 1, j > 1 & lean < 0, NA), things, title)),
    multiple = several(6, \(j) coded(1 + (stats::rlogis(n, lean) > 0), c("No", "Yes"), paste(title, "-", things[j])))
  )
  scaled <- kind %in% c("single", "grid")
  row <- data.frame(question = name, type = sub("filter", "single", kind),
                    columns = if (length(columns) > 1) paste0(name, "_*") else "",
                    base = if (filtered) 'q1 == "Yes"' else "", missing = if (scaled) "Don't know" else "",
                    nets = if (scaled) "Agree = 4, 5; Disagree = 1, 2" else "", scores = if (scaled) "codes" else "")
  list(columns = if (length(columns) == 1) stats::setNames(columns, name) else columns, row = row)
}

write_job <- function(rows, questions) {
  set.seed(1)
  who <- Map(\(labels, name) coded(sample(length(labels), rows, TRUE), labels, name), banner, names(banner))
  lean <- 0.15 * as.vector(who$age) - 0.5 + 0.4 * (who$past_vote == 1) + stats::rnorm(rows, 0, 0.5)
  all <- lapply(seq_len(questions), one_question, lean, stats::runif(rows) < 0.6)
  haven::write_sav(list2DF(c(who, do.call(c, lapply(all, `[[`, "columns")))), "poll.sav")
  utils::write.csv(do.call(rbind, lapply(all, `[[`, "row")), "questions.csv", row.names = FALSE)
  utils::write.csv(do.call(rbind, lapply(names(banner)[1:4], function(variable) {
    shares <- 2 + seq_along(banner[[variable]])
    data.frame(variable, level = banner[[variable]], percent = 100 * shares / sum(shares))
  })), "margins.csv", row.names = FALSE)
}

flags <- c("weight", "--data", "poll.sav", "--margins", "margins.csv", "--questions", "questions.csv",
           rbind("--by", names(banner)), "--tables", "tables.xlsx", "--report", "report.html")
seconds <- function() {
  taken <- system.time(status <- system2(launcher, flags, stdout = "out.txt", stderr = "err.txt"))
  if (status != 0) stop(paste(readLines("err.txt"), collapse = "\n"))
  taken[["elapsed"]]
}

cat("rows,questions,median,least,most\n")
for (size in list(c(20000, 60), c(2000, 600), c(2000, 60))) {
  write_job(size[1], size[2])
  times <- replicate(runs + 1, seconds())[-1]
  cat(size, sprintf("%.2f", c(stats::median(times), range(times))), sep = c(rep(",", 4), "\n"))
}
