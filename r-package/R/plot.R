#' Plot a fit
#'
#' @param x A result of [nonprob()].
#' @param type
#' * `"estimate"`: each target's naive mean beside the corrected one and its interval, and any domains. An
#'   interval of total error is the thinner line. A fit without a target shows its weights by default.
#' * `"balance"`: the 30 largest standardised differences from the reference, before and after weighting.
#' * `"overlap"`: the distribution of the propensities in the sample and in the population.
#' * `"weights"`: the distribution of the inverse propensities.
#' * `"domains"`: the domains ranked, each with its interval beside the direct estimate, its mean in the sample.
#' * `"holdout"`: the errors behind total error: how far raking missed each held-out level, in units of its spread.
#' @param ... Titles for [graphics::title()], such as `main` and `xlab`.
#' @return `x`, invisibly.
#' @examples
#' design <- svydesign(~1, strata = ~size, weights = ~weight, data = job_survey)
#' fit <- nonprob(job_panel, selection = ~ region + size + age, target = ~wage, svydesign = design)
#' for (type in c("estimate", "balance", "overlap", "weights")) plot(fit, type)
#' @export
plot.nonprobj <- function(x, type = c("estimate", "balance", "overlap", "weights", "domains", "holdout"), ...) {
  check_format(x)
  if (missing(type) && !nrow(x$output)) type <- "weights"
  type <- choose_one(type, eval(formals()$type), "type")
  noted <- !is.null(x$total_error) && type %in% c("estimate", "domains", "holdout")
  old <- graphics::par(c(list(mar = c(4.1, 4.1, 4.1, 1.1), las = 1), if (noted) list(oma = c(1.5, 0, 0, 0))))
  on.exit(graphics::par(old))
  titles <- function(main, xlab, ylab = NULL) {
    chosen <- utils::modifyList(list(main = main, xlab = xlab, ylab = ylab), list(...))
    graphics::title(main = chosen$main, line = 2.4)
    if (noted && all(graphics::par("mfg")[1:2] == 1)) {
      graphics::mtext(total_error_premise, side = 1, line = 0.2, outer = TRUE, cex = 0.8)
    }
    do.call(graphics::title, chosen[names(chosen) != "main"], quote = TRUE)
  }
  plots <- list(estimate = plot_estimates, balance = plot_balance, overlap = plot_overlap, weights = plot_weights,
                domains = plot_domains, holdout = plot_holdout)
  plots[[type]](x, titles)
  invisible(x)
}

before_colour <- "#D55E00"
after_colour <- "#0072B2"

top_legend <- function(labels, ...) {
  graphics::legend("bottom", legend = paste0(labels, "   "), inset = 1, xpd = NA, horiz = TRUE, bty = "n",
                   cex = 0.9, ...)
}

# An empty chart with a labelled row for each name, the first at the top. Returns the rows' heights.
labelled_rows <- function(labels, range) {
  named <- length(labels) <= 80
  if (!named) labels[] <- ""
  labels <- ifelse(nchar(labels) > 30, paste0(substr(labels, 1, 27), "..."), labels)
  margins <- graphics::par("mai")
  margins[2] <- min(max(graphics::strwidth(labels, "inches")) + 0.35, graphics::par("fin")[1] / 2)
  graphics::par(mai = margins)
  heights <- rev(seq_along(labels))
  graphics::plot.new()
  graphics::plot.window(grDevices::extendrange(range[is.finite(range)]), c(0.5, length(labels) + 0.5))
  if (named) graphics::abline(h = heights, col = "grey92")
  graphics::axis(1)
  graphics::axis(2, heights, labels, tick = FALSE, gap.axis = -1, cex.axis = row_size(heights))
  graphics::box(col = "grey60")
  heights
}

# Text and points shrink to fit their rows.
row_size <- function(heights) max(0.3, min(1, graphics::par("pin")[2] / graphics::par("csi") * 1.2 / length(heights)))

# The means, overall and then by domain, with any bounds of total error.
plotted_means <- function(fit) {
  if (!nrow(fit$output)) bad_input("This fit has no target, so there is no estimate to plot. Add `target`.")
  overall <- cbind(extract(fit), domain = if (is.null(fit$domains)) "population" else "all", naive = unname(fit$naive))
  rows <- rbind(overall, fit$domains[names(overall)[!is.null(fit$domains)]])
  cbind(rows, wide_lower = fit$total_error$lower_bound %||% NA, wide_upper = fit$total_error$upper_bound %||% NA)
}

plot_estimates <- function(fit, titles) {
  rows <- plotted_means(fit)
  rows$panel <- target_labels(rows$target, fit)
  # Without domains, the levels of a variable share a panel.
  for (name in names(fit$levels)[is.null(fit$domains)]) {
    level <- match(rows$target, paste0(name, "=", fit$levels[[name]]))
    rows$domain[!is.na(level)] <- fit$levels[[name]][level[!is.na(level)]]
    rows$panel[!is.na(level)] <- name
  }
  interval_panels(rows, fit, titles, "naive")
}

plot_domains <- function(fit, titles) {
  extract(fit, "domains")
  rows <- plotted_means(fit)[-seq_len(nrow(fit$output)), ]
  rows$panel <- factor(target_labels(rows$target, fit), target_labels(row.names(fit$output), fit))
  interval_panels(rows[order(rows$panel, -rows$mean), ], fit, titles, "direct")
}

interval_panels <- function(rows, fit, titles, uncorrected, most = 6) {
  panels <- split(rows, factor(rows$panel, unique(rows$panel)))
  if (length(panels) > 1) {
    old <- graphics::par(mfrow = grDevices::n2mfrow(min(most, length(panels))))
    on.exit(graphics::par(old))
  }
  level <- 100 * (1 - fit$control$control_inference$alpha)
  wide <- !is.null(fit$total_error)
  for (rows in panels) {
    heights <- labelled_rows(rows$domain, unlist(rows[c("naive", "mean", "lower_bound", "upper_bound", "wide_lower",
                                                        "wide_upper")]))
    size <- row_size(heights)
    graphics::segments(rows$wide_lower, heights, rows$wide_upper, heights, col = after_colour)
    graphics::segments(rows$lower_bound, heights, rows$upper_bound, heights, col = after_colour,
                       lwd = (2 + 2 * wide) * size)
    graphics::points(rows$mean, heights, pch = 19, col = after_colour, cex = size)
    graphics::points(rows$naive, heights, col = before_colour, lwd = 2 * size, cex = size)
    top_legend(c(uncorrected, paste0("corrected", if (!all(is.na(rows$SE))) paste0(", ", level, "% interval")),
                 if (wide) "total error"), pch = c(1, 19, NA), lwd = c(NA, 2 + 2 * wide, 1), seg.len = 1.5,
               col = c(before_colour, after_colour, after_colour), text.width = NA)
    titles(as.character(rows$panel[1]), "Mean")
  }
}

plot_holdout <- function(fit, titles, most = 60) {
  rows <- extract(fit, "holdout")
  error <- (rows$estimate - rows$truth) / rows$spread
  shown <- sort(utils::head(order(-abs(error)), most))
  margin <- stats::qnorm(1 - fit$control$control_inference$alpha / 2) * rows$SE / rows$spread
  labels <- ifelse(nzchar(rows$level), paste0(rows$variable, "=", rows$level), rows$variable)
  heights <- labelled_rows(labels[shown], c(error - margin, error + margin, 0))
  graphics::abline(v = 0, col = "grey50")
  graphics::segments((error - margin)[shown], heights, (error + margin)[shown], heights, col = after_colour, lwd = 2)
  graphics::points(error[shown], heights, pch = 19, col = after_colour, cex = row_size(heights))
  graphics::mtext("with intervals of sampling error alone", line = 0.6, cex = 0.9)
  titles("Held-out errors", "Estimate less true value, in residual SDs")
}

plot_balance <- function(fit, titles) {
  balance <- worst_balance(fit$diagnostics$balance, 30)
  if (!nrow(balance)) bad_input("The models have no covariates, so there is no balance to plot.")
  heights <- labelled_rows(balance$column, c(balance$before, balance$after, -0.1, 0.1))
  graphics::abline(v = c(-0.1, 0, 0.1), lty = c(2, 1, 2), col = "grey50")
  graphics::points(balance$before, heights, col = before_colour, lwd = 2)
  graphics::points(balance$after, heights, pch = 19, col = after_colour)
  shown <- c(TRUE, !is.null(fit$ipw_weights))
  top_legend(c("unweighted", "weighted")[shown], pch = c(1, 19), col = c(before_colour, after_colour))
  titles("Balance", "Standardised difference from the reference")
}

# Weighted histograms on one logarithmic axis, as shares.
log_histograms <- function(values, weights, colours) {
  logs <- lapply(values, function(v) log10(pmax(v, .Machine$double.xmin)))
  edges <- 0.02 * c(-1, 1) + range(logs)
  edges <- seq(edges[1], edges[2], length.out = 31)
  shares <- Map(function(v, w) tapply(w, cut(v, edges), sum, default = 0) / sum(w), logs, weights)
  graphics::plot.new()
  graphics::plot.window(10^range(edges), c(0, 100 * max(unlist(shares))), log = "x")
  for (i in seq_along(shares)) {
    graphics::rect(10^edges[-31], 0, 10^edges[-1], 100 * shares[[i]], col = colours[i], border = "white")
  }
  graphics::axis(1)
  graphics::axis(2)
}

plot_overlap <- function(fit, titles) {
  need_weights(fit, "The overlap plot")
  own <- fit$ps_scores[fit$R == 1]
  colours <- grDevices::adjustcolor(c(before_colour, after_colour), 0.55)
  surveyed <- any(fit$R == 0)
  if (!surveyed) {
    log_histograms(list(own, own), list(fit$case_weights, fit$case_weights * fit$ipw_weights), colours)
  } else {
    d <- design_weights(fit$svydesign)
    given <- fit$case_weights * (fit$base_weights %||% 1)
    log_histograms(list(own, fit$ps_scores[fit$R == 0][d > 0]), list(given, d[d > 0]), colours)
  }
  top_legend(c("sample", if (surveyed) "population, by the survey" else "weighted sample"),
             fill = colours, border = NA, text.width = NA)
  titles("Overlap", "Propensity", "Percent of units")
}

plot_weights <- function(fit, titles) {
  need_weights(fit, "The plot of weights")
  log_histograms(list(fit$ipw_weights), list(fit$case_weights), after_colour)
  graphics::mtext(sprintf("effective size %.0f of %d rows; largest weight %s", fit$diagnostics$effective_size,
                          fit$nonprob_size, format(fit$diagnostics$largest_weight, digits = 3)), line = 0.6, cex = 0.9)
  titles("Weights", if (is.null(fit$base_weights)) "Inverse propensity" else "Weight", "Percent of units")
}
