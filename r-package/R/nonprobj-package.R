#' Population means from non-probability samples
#'
#' Start with [nonprob()], or with `vignette("nonprobj")`. The interface is that of the `nonprobsvy` package
#' by Łukasz Chrostowski, Piotr Chlebicki and Maciej Beręsewicz; the code is independent of it.
#'
#' @section Java:
#' The estimators run in Java 17 or later, which starts at the first fit. If R finds no Java or an old one,
#' set `JAVA_HOME` and run `R CMD javareconf`. Java's heap may grow to half of the machine's memory; to choose
#' another limit, run `options(java.parameters = "-Xmx8g")` before any package starts Java. A worker of
#' `mclapply()` or `doParallel` that was forked after Java started runs its fits in a process of its own, which ends
#' with it. Each has its own heap; give them `control_inf(cores = 1)`.
#'
#' @section Conditions:
#' Errors have the class `nonprobj_error`, and one of `nonprobj_bad_input`, `nonprobj_estimation_error`,
#' `nonprobj_out_of_memory`, `nonprobj_java_error` and `nonprobj_internal_error`. Warnings have the class
#' `nonprobj_warning`, and one for their cause, such as `nonprobj_aliased_columns`.
#'
#' @section Options:
#' `options(nonprobj.progress = )` turns the progress bar on or off. By default, an interactive session shows
#' it once a fit has taken a second.
#' @importFrom stats coef confint na.omit nobs update vcov weights
#' @importFrom survey as.svrepdesign svycontrast svytotal
#' @keywords internal
"_PACKAGE"

#' Synthetic samples of employers
#'
#' Samples from one simulated population of 40,000 employers, in which the mean of `single_shift` is 0.698,
#' of `vacancies` 0.919 and of `wage` 3236.
#'
#' * `job_panel` is a volunteer panel, which large employers join more often.
#' * `job_survey` is a random sample stratified by `size`, without the targets.
#' * `job_totals` holds the population's totals of the columns of `~ region + size + private + age`.
#' * `job_nonresponse` is `job_survey` with `wage`, which is missing for nonrespondents.
#'
#' @format `job_totals` is a named vector. The others are data frames, with some of these columns:
#' \describe{
#'   \item{region}{east, north, south or west}
#'   \item{size}{L, M or S}
#'   \item{private}{1 for a private employer}
#'   \item{age}{years in business}
#'   \item{employees}{the number of employees}
#'   \item{single_shift}{1 if all work is in one shift}
#'   \item{vacancies}{the number of open jobs}
#'   \item{wage}{the mean monthly wage}
#'   \item{weight}{the design weight}
#' }
#' @examples
#' prop.table(table(job_panel$size))
#' prop.table(xtabs(weight ~ size, job_survey))
"job_panel"

#' @rdname job_panel
#' @format NULL
"job_survey"

#' @rdname job_panel
#' @format NULL
"job_totals"

#' @rdname job_panel
#' @format NULL
"job_nonresponse"
