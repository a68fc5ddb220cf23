# Prints factorstochvol's version and its milliseconds a sweep, or nothing if it is not installed.
if (requireNamespace("factorstochvol", quietly = TRUE)) {
  y <- as.matrix(read.table(commandArgs(trailingOnly = TRUE)[1]))
  seconds <- function(burnin) {
    system.time(factorstochvol::fsvsample(y, factors = 8, draws = 10, burnin = burnin,
                                          runningstore = 0, quiet = TRUE))[["elapsed"]]
  }
  # A difference of two runs leaves out the cost of setting up.
  short <- min(seconds(10), seconds(10))
  cat(format(packageVersion("factorstochvol")), (seconds(310) - short) / 300 * 1000, "\n")
}
