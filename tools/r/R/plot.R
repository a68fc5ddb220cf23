# Fan charts, in base graphics.

fan_colours <- c("90% band" = "#dde7f2", "68% band" = "#a4bedb", mean = "#1f5fa6",
                 published = "black", baseline = "grey40")

# Without a choice, the first of these that the series has.
usual_measures <- c("growth", "level", "yearly_growth")

plot.ragged <- function(x, series = NULL, measure = NULL, factor = NULL, ...) {
  if (is.null(series) && is.null(factor)) series <- attr(x, "target")
  if (is.null(series)) plot_factor(x, if (is.null(factor)) 1 else factor, ...)
  else plot_series(x, series, measure, ...)
}

plot_factor <- function(x, number, ...) {
  rows <- x$factors[x$factors$factor == number, ]
  if (!NROW(rows)) fail("there is no factor ", number)
  draw_fan(rows, list(), paste("Factor", number), "", ...)
}

plot_series <- function(x, name, measure, ...) {
  rows <- x$outlook[x$outlook$series == name, ]
  if (!NROW(rows)) fail("the outlook has no series ", name, "; check the name, or give a horizon")
  known <- unique(rows$measure)
  if (is.null(measure)) measure <- intersect(c(usual_measures, known), known)[1]
  if (!measure %in% known)
    fail(name, " has no measure ", measure, "; give one of ", toString(known))
  width <- nchar(rows$period[1]) # of its own periods, which come before longer ones
  chosen <- function(table, columns) {
    table[table$series == name & table$measure == measure & nchar(table$period) == width, columns]
  }
  fan <- c("mean", "q05", "q16", "q84", "q95")
  past <- chosen(x$published, c("date", "value"))
  future <- chosen(rows, c("date", fan, "simulated"))
  lines <- list(published = past)
  if (!is.null(x$difference)) lines$baseline <- chosen(x$difference, c("date", "baseline"))
  if (nrow(past)) { # the fan opens from the last published value
    future <- future[future$date > max(past$date), ]
    future <- future[c(1, seq_len(nrow(future))), ]
    future[1, c("date", fan)] <- past[nrow(past), c(1, rep(2, length(fan)))]
  }
  title <- paste0(name, ": ", chartr("_", " ", measure))
  draw_fan(future, lines, title, chosen(rows, "unit")[1], ...)
}

# `lines` are named frames of dates and values. Returns the rows of the fan, invisibly.
draw_fan <- function(rows, lines, title, unit, ...) {
  lines <- c(list(mean = rows[c("date", "mean")]), lines)
  frame <- list(
    x = range(do.call(c, unname(lapply(lines, `[[`, 1)))),
    y = range(rows$q05, rows$q95, lapply(lines, `[[`, 2), finite = TRUE), type = "n", las = 1,
    main = paste0(if (any(rows$simulated)) "SIMULATED. ", title), xlab = "", ylab = unit
  )
  do.call(plot, utils::modifyList(frame, list(...)))
  band <- function(low, high, name) {
    graphics::polygon(c(rows$date, rev(rows$date)), c(low, rev(high)), col = fan_colours[name],
                      border = NA)
  }
  band(rows$q05, rows$q95, "90% band")
  band(rows$q16, rows$q84, "68% band")
  for (name in names(lines))
    graphics::lines(lines[[name]], col = fan_colours[name], lty = 1 + (name == "baseline"))
  keys <- c("90% band", "68% band", names(lines))
  graphics::legend("bottom", keys, inset = c(0, 1), xpd = TRUE, horiz = TRUE, bty = "n", cex = 0.8,
                   col = fan_colours[keys], lty = 1 + (keys == "baseline"),
                   lwd = ifelse(endsWith(keys, "band"), 8, 1))
  invisible(rows)
}
