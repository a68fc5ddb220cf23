# usage: Rscript posterior_reference.R DRAWS.csv CHAINS
# For each column, which holds one chain after another, prints what the package posterior finds.
arguments <- commandArgs(trailingOnly = TRUE)
for (column in read.csv(arguments[1], header = FALSE)) {
    x <- matrix(column, ncol = as.integer(arguments[2]))
    found <- suppressWarnings(c(posterior::rhat(x), posterior::ess_bulk(x), posterior::ess_tail(x)))
    cat(sprintf("%.15g", found), "\n")
}
