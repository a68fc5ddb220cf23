# Run by test_r.py after the manual's example, whose variables these use. Prints a line for each.

check <- function(name, code) {
  outcome <- tryCatch(suppressMessages({
    code
    "ok"
  }), error = function(e) gsub("\n", " ", conditionMessage(e)))
  cat("check\t", name, "\t", outcome, "\n", sep = "")
}
near <- function(a, b) length(a) > 0 && isTRUE(all.equal(as.numeric(a), as.numeric(b), 1e-5))
fails <- function(code, pattern) grepl(pattern, tryCatch(code, ragged_error = conditionMessage))
short <- function(study, ...) {
  study(..., chains = 2, warmup = 10, draws = 12, thin = 1, until_converged = FALSE,
        without_pdf = TRUE)
}
stored <- function(path, name) {
  file <- ncdf4::nc_open(path)
  on.exit(ncdf4::nc_close(file))
  ncdf4::ncvar_get(file, name)
}

check("the example finds the simulated cycle", stopifnot(
  cor(fit$factors$mean[1:116], rowMeans(growth)[3:118]) > 0.9,
  any(grepl("Nowcast of GDP in 2024Q4", capture.output(later)))
))

check("tables are the study's own, with real dates", stopifnot(
  identical(fit$factors$q05, read.csv("simulated/tables/factor.csv")$q05),
  identical(fit$factors$date[1], as.Date("2015-03-01")),
  identical(later$nowcast$date[1], as.Date("2024-12-01")),
  identical(unique(later$history$vintage), as.Date(c("2024-11-15", "2024-12-15"))),
  is.logical(later$nowcast$converged), nrow(fit$news) == 0,
  near(sum(subset(later$news, period == "2024Q4")$release), later$nowcast$release[1])
))

check("draws are labelled as the tables are", {
  means <- lapply(posterior::as_draws(later, c("f", "psi", "y_missing")), mean)
  missing <- subset(later$missing, series != "GDP")
  psi <- stored(attr(later, "draws")$posterior, "posterior/psi")
  stopifnot(near(means$f[format(later$factors$date), "1"], later$factors$mean),
            near(means$y_missing[paste(missing$series, missing$date)], missing$mean),
            near(means$psi["C", "2"], mean(psi[2, 3, , ])),
            near(posterior::rhat(posterior::as_draws(fit, "f")$f[1, 1]), fit$factors$rhat[1]),
            fails(posterior::as_draws(later, "g"), "no draws of g"))
})

check("the target's draws are those of its nowcast", {
  draws <- posterior::as_draws(later, c("y_missing", "growth_draws"))
  months <- posterior::draws_of(draws$y_missing[sprintf("GDP 2024-%02d-01", 8:12)])
  growth <- c(posterior::draws_of(draws$growth_draws["GDP", "2024Q4"]))
  stopifnot(near(cor(months %*% c(1, 2, 3, 2, 1), log1p(growth / 100)), 1))
})

check("the fan is the outlook, and opens from the last published value", {
  grDevices::pdf(NULL)
  fan <- plot(later, main = "Mine")
  growth <- subset(later$outlook, series == "GDP" & measure == "growth" & grepl("Q", period))
  drawn <- posterior::as_draws(later, "growth_draws")$growth_draws["GDP", "2025Q1"]
  stopifnot(near(fan$q95, c(100 * ((GDP[39] / GDP[38])^4 - 1), growth$q95)),
            near(median(drawn), growth$q50[2]),
            near(plot(later, "A", "level")$mean[1], levels[119, "A"]),
            identical(plot(later, factor = 1), later$factors),
            fails(plot(later, "A", "size"), "one of level, growth"))
})

check("a scenario holds its assumption and lowers growth", {
  row <- function(...) subset(slump$difference, paste(series, period, measure) == paste(...))
  stopifnot(near(row("A", "2025-03", "level")$scenario, 0.97 * levels[119, "A"]),
            row("GDP", "2025Q1", "growth")$difference < -1)
})

check("a folder reopens at any vintage", stopifnot(
  identical(ragged_open("simulated"), later), file.exists(ragged_report(later)),
  identical(ragged_open(later, as.Date("2024-11-15"))$nowcast$mean[1], later$history$mean[1])
))

check("a backtest has scores and can be compared", {
  record <- suppressWarnings(short(ragged_backtest, list(levels[, -7], GDP = GDP), default_code = 5,
                                   delays = c(GDP = "1m"), from = "2024-03", to = "2024-04"))
  stopifnot(identical(unique(record$history$vintage), as.Date(c("2024-03-31", "2024-04-30"))),
            identical(unique(record$scores$series), "GDP"),
            any(grepl("share no vintage", ragged_compare(record, "simulated")$summary)))
})

check("names and values arrive exactly", {
  awkward <- c("-x", "a,b", 'say "c"', "Größe 日本", "NA", "$(touch ran)", "311", "=d;e")
  values <- rnorm(60) + matrix(rnorm(480), 60, dimnames = list(NULL, awkward))
  values[60, 1] <- NA
  frame <- data.frame(values, short = c(rep(NA, 57), 1:3), check.names = FALSE)
  frame$when <- seq(as.POSIXct("2010-01-01", "Asia/Tokyo"), by = "month", length.out = 60)
  title <- "--it's `x` $(touch ran) %s #\\"
  notes <- character()
  odd <- withCallingHandlers(
    short(ragged_fit, frame, default_code = 1, codes = c("a,b" = 2, "-x" = 1), title = title,
          series = list("=d;e" = "diff"), anchors = awkward[4], target = "-x", seasonal = FALSE,
          output = "-my $HOME's ünï"),
    ragged_warning = function(note) {
      notes <<- c(notes, conditionMessage(note))
      invokeRestart("muffleWarning")
    }
  )
  panel <- file.path(odd$folder, "panel.h5")
  level <- t(stored(panel, "panel/level"))
  level[is.nan(level)] <- NA
  stopifnot(identical(c(level), c(tail(values, nrow(level)))), !file.exists("ran"),
            stored(panel, "panel/tcode") == c(1, 2, 1, 1, 1, 1, 1, 2), any(grepl("short", notes)),
            jsonlite::read_json(file.path(odd$folder, "settings.json"))$transform$title == title,
            identical(odd$loadings$series, awkward), odd$factors$date[1] == "2010-03-01",
            identical(rownames(posterior::as_draws(odd, "loading")$loading), awkward))
})

check("arguments become flags", stopifnot(identical(
  ragged:::command_words("fit", list(
    start = as.Date("2001-01-31"), outliers = TRUE, draws = 1e5, coverage = 0.1 + 0.2, title = NULL,
    anchors = list("A", c("B", "C")), blocks = list(all = 1), drop = c("C", "-D"), gap_sums = TRUE
  ), "."),
  c("--start=2001-01", "--outliers", "--draws=100000", "--coverage=0.30000000000000004",
    '--anchors=["A",["B","C"]]', '--blocks={"all":[1]}', "--drop=C", "--drop=-D", "--gap-sums=on")
)))

check("a failure names its cause", stopifnot(
  fails(ragged_fit(levels, defaultcode = 5), "did you mean default_code"),
  fails(ragged_fit(levels, outliers = "no"), "TRUE or FALSE"),
  fails(ragged_fit(levels, chains = 1:2), "one value"),
  fails(ragged_fit(levels), "has no transformation codes"),
  fails(ragged_fit(levels[, 1]), "needs a name"),
  fails(ragged_fit(Nile), "frequency 1 "),
  fails(ragged_fit(diag(3)), "cannot take matrix")
))

check("the library is bound", {
  law <- ragged_analyse_precision(rbind(c(2, -1), c(-1, 2)), c(FALSE, TRUE))
  ragged_update_precision(law, rbind(c(2, -1), c(-1, 2)), c(0, 0), c(3, NA))
  stopifnot(near(ragged_mean(law), c(3, 1.5)))
})

check("without the command it says how to install", {
  Sys.setenv(RAGGED = "/nowhere/ragged")
  stopifnot(fails(ragged_open("simulated"), "make setup install"))
})
