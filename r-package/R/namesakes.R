# Other packages have functions with the names of our generics, and whichever is attached last hides the rest.
# These methods are not named generic.class, or the other package's generic would find them and call back.

# The function that `name` would mean for `object` without this package.
hidden_function <- function(name, object) {
  if (inherits(object, "nonprob") && requireNamespace(upstream, quietly = TRUE)) {
    return(getExportedValue(upstream, name))
  }
  for (place in setdiff(search()[-1], paste0("package:", c("nonprobj", upstream)))) {
    found <- get0(name, as.environment(place), mode = "function", inherits = FALSE)
    if (!is.null(found) && !identical(found, get(name))) return(found)
  }
  bad_input(name, "() needs a result of nonprobj's nonprob(), not ", class_text(object), ".")
}

upstream <- "nonprobsvy"

# The dots hand on each argument as it was written, which tidyr needs.
#' @rawNamespace S3method(extract, default, pass_extract)
pass_extract <- function(...) hidden_function("extract", if (...length()) ..1)(...)

#' @rawNamespace S3method(pop_size, default, pass_pop_size)
pass_pop_size <- function(object) hidden_function("pop_size", object)(object)

#' @rawNamespace S3method(check_balance, default, pass_check_balance)
pass_check_balance <- function(x, object, dig = 2) hidden_function("check_balance", object)(x, object, dig)

#' @rawNamespace S3method(tidyr::extract, nonprobj, extract_for_tidyr)
#' @rawNamespace S3method(tidyr::extract, nonprobj_mrpmm, extract_for_tidyr)
extract_for_tidyr <- function(data, ...) if (missing(data)) extract(...) else extract(data, ...)

# magrittr's extract() is `[`.
#' @export
`[.nonprobj` <- function(x, ..., what) if (missing(what)) NextMethod() else extract(x, what, ...)

#' @export
`[.nonprobj_mrpmm` <- `[.nonprobj`
