# The trend of a series with gaps, using a survey's forecast of its mean over the last four periods.
#
#     y[t] = trend[t] + N(0, noise),    trend[t] = trend[t - 1] + N(0, step)
#
# Priors: trend[1] ~ N(0, 10^2), and both variances ~ inverse gamma(2, 1). The survey errs with
# variance 0.1. The trend is never observed, so its cells are simply missing, and one draw gives
# both the trend and the gaps. Prints one draw to a line.
#
# usage, in this folder: Rscript trend.R simulated-trend.csv SURVEY SWEEPS

source("ragged.R")

sample_trend <- function(data, survey, sweeps, warmup = 200) {
  n <- length(data)
  cells <- c(rep(NA, n), data) # the trend, then y
  missing <- is.na(cells)

  # Each row of D is an independent normal: the first trend, the steps, the noise.
  D <- sparseMatrix(i = c(1:(2 * n), 2:n, n + 1:n), j = c(1:(2 * n), 1:(n - 1), 1:n),
                    x = rep(c(1, -1), c(2 * n, 2 * n - 1)))
  M <- sparseMatrix(i = rep(1, 4), j = 2 * n - 0:3, x = 1 / 4)
  law <- ragged_analyse_precision(crossprod(D), missing, M, variance = 0.1)

  draw_variance <- function(e) 1 / rgamma(1, 2 + length(e) / 2, rate = 1 + sum(e^2) / 2)
  names <- c("noise", "step", paste0(rep(c("trend", "y"), each = n), 1:n)[missing])
  draws <- matrix(0, sweeps, length(names), dimnames = list(NULL, names))
  noise <- step <- 1
  for (sweep in (1 - warmup):sweeps) {
    Q <- crossprod(D / sqrt(c(10^2, rep(step, n - 1), rep(noise, n))))
    ragged_update_precision(law, Q, b = double(2 * n), y = cells, z = survey)
    drawn <- ragged_draw(law)

    trend <- drawn[1:n]
    noise <- draw_variance(drawn[n + 1:n] - trend)
    step <- draw_variance(diff(trend))
    if (sweep > 0) draws[sweep, ] <- c(noise, step, drawn[missing])
  }
  draws
}

arguments <- commandArgs(trailingOnly = TRUE)
if (length(arguments) != 3) stop("usage: Rscript trend.R FILE SURVEY SWEEPS")
set.seed(1)
draws <- sample_trend(read.csv(arguments[1])$y, as.numeric(arguments[2]), as.integer(arguments[3]))
write.csv(draws, row.names = FALSE, quote = FALSE)
