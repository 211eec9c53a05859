# Untidy tables, and one request on them as R and the command line each spell it.

pick <- function(choices, prob = NULL) choices[[sample.int(length(choices), 1, prob = prob)]]

# The ways in which a table may write the groups 1 to 4, or the answers 1 and 2.
spellings <- list(
  codes = list(c(1, 2, 7, 10), c("1", "2", "7", "10"), c("01", "02", "07", "10")),
  words = list(c("east", "North", "south", "West")),
  truth = list(c(FALSE, TRUE), c(0, 1), c("no", "yes"), c("FALSE", "TRUE")))

# Text may become a factor, in any order and with a level that no row has.
untidy_column <- function(groups, spelling, reorder = TRUE) {
  column <- spelling[groups]
  if (!is.character(column) || runif(1) < 0.4) return(column)
  factor(column, if (reorder) sample(c(spelling, if (runif(1) < 0.4) "99")) else spelling)
}

# Both samples' columns of one variable. One in five has a flaw.
untidy_variable <- function(rows, role) {
  kind <- spellings[[sample(names(spellings), 1)]]
  size <- length(kind[[1]])
  groups <- list(sample(size, rows[1], TRUE, size:1 + 2), sample(size, rows[2], TRUE))
  written <- list(pick(kind), pick(kind))
  side <- sample(2, 1)
  flaw <- pick(c("none", "gaps", "absent", "case", "foreign"), c(16, 2, 1, 1, 0.5))
  if (flaw == "gaps") groups[[side]][sample(rows[side], 5)] <- NA
  if (flaw == "absent") groups[[side]][groups[[side]] == sample(size, 1)] <- 1
  if (flaw == "case" && is.character(written[[side]])) written[[side]] <- toupper(written[[side]])
  if (flaw == "foreign") written[[side]] <- c("a", "b", "c", "d")[seq_len(size)]
  # A file keeps no order of levels, and of two levels the order says which is counted.
  list(columns = Map(untidy_column, groups, written, role != "target" || size > 2), effect = groups[[1]],
       levels = as.character(written[[2]]))
}

# The arguments of each estimator, in which a variable is named after its role.
untidy_requests <- list(
  ipw = list(selection = "~ x + selection", target = "~ y + target", strata = "~ domain"),
  mi = list(outcome = "y + target ~ x + covariate", strata = "~ domain"),
  dr = list(selection = "~ x + selection", outcome = "y ~ x * covariate"),
  multilevel = list(outcome = "y ~ x + covariate + (1 | group)", strata = "~ domain"),
  raking = list(selection = "~ margin + selection", target = "~ y + target", strata = "~ margin"))

untidy_case <- function(seed) {
  withr::local_seed(seed)
  rows <- c(240, 160)
  estimator <- names(untidy_requests)[seed %% length(untidy_requests) + 1]
  request <- c(untidy_requests[[estimator]], na_action = pick(c("na.omit", "na.pass", "na.fail"), c(6, 3, 1)))
  roles <- intersect(c("selection", "covariate", "target", "domain", "group", "margin"),
                     all.vars(str2expression(unlist(request))))
  variables <- sapply(roles, untidy_variable, rows = rows, simplify = FALSE)
  frames <- lapply(1:2, function(k) {
    list2DF(c(list(x = round(rnorm(rows[k]), 3)), lapply(variables, function(variable) variable$columns[[k]])))
  })
  effects <- rowSums(sapply(variables, `[[`, "effect"), na.rm = TRUE)
  levels <- variables$margin$levels
  list(request = request, data = cbind(frames[[1]], y = round(frames[[1]]$x + effects + rnorm(rows[1]), 3)),
       survey = cbind(frames[[2]], w = sample(40:60, rows[2], TRUE)),
       margins = if (length(levels)) data.frame(variable = "margin", level = levels, count = 8000 / length(levels)))
}

# What both must agree on: the estimates by name and the codes of the warnings, or else the kind of refusal.
answer_of <- function(estimates, domains, codes) {
  fields <- c("mean", "SE", "lower_bound", "upper_bound")
  numbers <- as.matrix(rbind(estimates[fields], domains[fields]))
  rownames(numbers) <- c(estimates$target, sprintf("%s:%s", domains$target, domains$domain))
  list(numbers = numbers[order(rownames(numbers)), , drop = FALSE], warnings = sort(unique(as.character(codes))))
}

untidy_fit <- function(case) {
  arguments <- c(case$request, list(data = case$data, svydesign = svydesign(~1, weights = ~w, data = case$survey)))
  if (!is.null(case$margins)) {
    arguments <- c(arguments, list(pop_margins = case$margins, control_selection = control_sel(est_method = "raking")))
  }
  quietly(do.call(nonprob, arguments))
}

answer_in_r <- function(case) {
  tryCatch({
    fit <- untidy_fit(case)
    answer_of(extract(fit), fit$domains, fit$warnings$code)
  }, nonprobj_bad_input = function(e) "bad input", nonprobj_estimation_error = function(e) "no solution")
}

# Writes the tables. A file does not say that its digits are text, so a flag does.
untidy_flags <- function(case, folder) {
  tables <- Filter(length, case[c("data", "survey", "margins")])
  files <- file.path(folder, paste0(names(tables), ".csv"))
  Map(utils::write.csv, tables, files, row.names = FALSE)
  in_digits <- function(table) {
    names(Filter(function(column) !is.numeric(column) && any(as.character(column) %in% c("1", "2")), table))
  }
  digits <- union(in_digits(case$data), setdiff(in_digits(case$survey), "target"))
  flags <- c(stats::setNames(files, names(tables)), weights = "w", unlist(case$request), format = "json",
             est_method = if (!is.null(case$margins)) "raking", categorical = paste(digits, collapse = ","))
  flags <- flags[nzchar(flags)]
  c("estimate", rbind(paste0("--", gsub("_", "-", names(flags))), flags))
}

# Starts the package's own jar. These runs are too short for Java's optimising compiler to pay.
start_command <- function(flags, folder) {
  start_java()
  home <- rJava::.jcall("java/lang/System", "S", "getProperty", "java.home")
  processx::process$new(file.path(home, "bin", "java"),
                        c("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-jar",
                          system.file("java", "nonprobj.jar", package = "nonprobj"), flags),
                        stdout = file.path(folder, "out"), stderr = file.path(folder, "err"))
}

answer_of_command <- function(status, out, err) {
  if (status == 2) return("bad input")
  if (status != 0) return(if (any(grepl("^\tat ", readLines(err)))) readLines(err) else "no solution")
  found <- jsonlite::fromJSON(out)
  answer_of(found$estimates, if (length(found$domains)) found$domains, if (length(found$warnings)) found$warnings$code)
}
