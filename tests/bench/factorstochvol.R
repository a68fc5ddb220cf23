# Prints factorstochvol's version and its CPU milliseconds a sweep, or nothing if R lacks it.
if (requireNamespace("factorstochvol", quietly = TRUE)) {
  y <- as.matrix(read.table(commandArgs(trailingOnly = TRUE)[1]))
  seconds <- function(burnin) {
    sum(system.time(factorstochvol::fsvsample(y, factors = 8, draws = 2, burnin = burnin,
                                              runningstore = 0, quiet = TRUE))[1:2])
  }
  # A difference of two runs leaves out the cost of setting up.
  short <- min(seconds(2), seconds(2))
  cat(format(packageVersion("factorstochvol")), (seconds(102) - short) / 100 * 1000, "\n")
}
