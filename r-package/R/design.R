# A design of the survey package, taken apart for the engine.

# `svydesign` is one design, a list of them, or NULL.
as_surveys <- function(designs) {
  if (!identical(class(designs), "list")) designs <- if (!is.null(designs)) list(designs)
  lapply(unname(designs), as_survey)
}

# Returns the design's `data`, which rows are `active`, the `parts` to send, and `variance`, which answers
# the engine where it does not model the design.
as_survey <- function(design) {
  if (!inherits(design, c("survey.design", "svyrep.design"))) {
    bad_input("`svydesign` must be a survey design, not ", class_text(design), ". Declare it first, as in ",
              "svydesign(ids = ~1, weights = ~weight, data = survey).")
  }
  data <- if (!inherits(design, c("DBIsvydesign", "DBIrepdesign"))) stats::model.frame(design)
  if (!is.data.frame(data)) bad_input("`svydesign` holds no variables. Declare it on a data frame, with `data`.")
  weights <- design_weights(design)
  if (!all(is.finite(weights))) {
    bad_input("The weight of `svydesign` is missing or infinite in ", rows_text(which(!is.finite(weights))),
              ". Correct it, and declare the design again.")
  }
  active <- weights != 0
  if (!any(active)) bad_input("`svydesign` has no rows with a weight. Check the subset that made it.")
  foreign <- foreign_kind(design)
  counted <- !is.null(foreign) || inherits(design, "svyrep.design")
  list(data = plain_frame(data), active = active, weights = weights,
       parts = c(list(weights = weights, foreign = foreign, degf = if (counted) design_degf(design),
                      outline = design_outline(design, weights)),
                 design_structure(design, weights)),
       variance = function(question) {
         columns <- do.call(cbind, unname(question$columns))
         columns[!active, ] <- 0
         list(covariance = survey_covariance(columns, design))
       })
}

# A few words for the tables' notes, so that a forgotten argument shows.
design_outline <- function(design, weights) {
  if (inherits(design, "nonprobj_census")) return(if (all(weights %in% 0:1)) "units" else "cells")
  if (inherits(design, "svyrep.design")) return(paste(design$type, "replicate weights"))
  paste0(if (isTRUE(design$has.strata)) paste("strata", names(design$strata)[1]) else "no strata", "; ",
         if (anyDuplicated(design$cluster[[1]])) paste("clusters", toString(names(design$cluster))) else "no clusters")
}

# NULL for the classes that survey::degf() does not know.
design_degf <- function(design) tryCatch(as.double(survey::degf(design)), error = function(e) NULL)

design_weights <- function(design) {
  as.double(unlist(if (inherits(design, "svyrep.design")) design$pweights else 1 / design$prob, use.names = FALSE))
}

# NULL where the engine computes the variance itself; otherwise a ForeignDesign.Kind.
foreign_kind <- function(design) {
  if (inherits(design, c("svyrep.design", "nonprobj_census"))) return(NULL)
  if (!inherits(design, c("survey.design2", "pps"))) return("UNSTRUCTURED")
  if (!is.null(design$postStrata)) return("CALIBRATED")
  if (is_poisson(design)) return(NULL)
  if (inherits(design, "pps") || isTRUE(design$pps)) return("PPS")
  if (isTRUE(getOption("survey.adjust.domain.lonely")) || isTRUE(getOption("survey.ultimate.cluster") > 0)) {
    "OPTIONS"
  }
}

is_poisson <- function(design) {
  joint <- design$dcheck[[1]]
  inherits(design, "pps") && identical(design$variance, "HT") && !anyDuplicated(joint$id) &&
    Matrix::isDiagonal(joint$dcheck)
}

design_structure <- function(design, weights) {
  if (inherits(design, "nonprobj_census")) return(list(census = TRUE))
  if (inherits(design, "svyrep.design")) return(replicate_structure(design, weights))
  if (!inherits(design, c("survey.design2", "pps"))) return(NULL)
  if (is_poisson(design)) return(list(probabilities = 1 - as.double(Matrix::diag(design$dcheck[[1]]$dcheck))))
  stages <- lapply(seq_along(design$cluster), function(stage) {
    strata <- design$strata[[stage]]
    clusters <- unclass(design$cluster[[stage]])
    single <- is.integer(clusters) && !is.unsorted(clusters, strictly = TRUE) # As from `ids = ~1`.
    names <- unique(strata)
    list(strata = match(unclass(strata), unclass(names)), stratum_names = as.character(names),
         clusters = if (!single) match(clusters, clusters),
         sample_sizes = as.integer(design$fpc$sampsize[, stage]),
         population_sizes = if (!is.null(design$fpc$popsize)) as.double(design$fpc$popsize[, stage]))
  })
  list(stages = stages, survey.lonely.psu = lonely_rule())
}

# Older versions of survey centre a lonely PSU on zero, and newer ones on the mean of all PSUs. Only then does a
# constant have no variance.
lonely_rule <- function() {
  rule <- getOption("survey.lonely.psu", "fail")
  if (!identical(rule, "adjust")) return(rule)
  trial <- survey::svyrecvar(matrix(1, 3), data.frame(id = 1:3), data.frame(stratum = c(1, 1, 2)),
                             list(sampsize = matrix(c(2L, 2L, 1L))))
  if (trial < 0.5) "adjust_mean" else "adjust"
}

replicate_structure <- function(design, weights) {
  sets <- as.matrix(stats::weights(design, "replication"))
  if (!is.finite(sum(sets))) {
    bad_input("A replicate weight of `svydesign` is missing or infinite in ",
              rows_text(which(!is.finite(rowSums(sets)))), ". Correct it, and declare the design again.")
  }
  base <- if (design$combined.weights) 1 else weights
  list(sets = lapply(seq_len(ncol(sets)), function(r) as.double(sets[, r]) * base),
       scale = as.double(design$scale), rscales = rep_len(as.double(design$rscales), ncol(sets)),
       mse = isTRUE(design$mse), jackknife = startsWith(design$type, "JK"))
}

survey_covariance <- function(columns, design) {
  variance <- tryCatch(as.double(stats::vcov(survey::svytotal(columns, design))), error = function(e) {
    bad_input("The survey package cannot compute a variance for `svydesign`: ", conditionMessage(e),
              if (grepl("only one PSU", conditionMessage(e))) {
                ". Merge it with a similar stratum, or set the option survey.lonely.psu."
              })
  })
  if (!all(is.finite(variance))) {
    abort("estimation_error", "survey::svytotal() gives the variance ", variance[!is.finite(variance)][1],
          " on `svydesign`. Check the design with svytotal() on one of its own variables.")
  }
  variance
}
