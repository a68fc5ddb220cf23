# The R side of library.py: libragged beside the paper's recipe in Matrix, on the files it wrote.
arguments <- commandArgs(trailingOnly = TRUE)
source(arguments[1])
setwd(arguments[2])
for (name in c("G", "Sigma", "M")) assign(name, as(readMM(paste0(name, ".mtx")), "CsparseMatrix"))
for (name in c("beta", "y", "z")) assign(name, scan(paste0(name, ".txt"), quiet = TRUE))
missing <- is.na(y)
law <- ragged_analyse_equations(G, Sigma, missing, M)

by_library <- function(normals) {
  ragged_draw(ragged_update_equations(law, G, Sigma, NULL, beta, y, z), normals)[missing]
}

# The recipe is spared the work of splitting G and of inverting Sigma.
Gm <- G[, missing]
Go <- G[, !missing]
Mm <- M[, missing]
whitening <- as(solve(t(chol(forceSymmetric(Sigma)))), "generalMatrix")
soft_precision <- crossprod(Mm) / 1e-8

# Algorithm 1, then Algorithm 2 for hard constraints; soft ones are equations (11) and (12).
by_recipe <- function(normals, hard) {
  W <- whitening %*% Gm
  K <- crossprod(W)
  rhs <- crossprod(W, whitening %*% (beta - Go %*% y[!missing]))
  if (!hard) {
    K <- K + soft_precision
    rhs <- rhs + crossprod(Mm, z) / 1e-8
  }
  L <- Cholesky(K, perm = FALSE, LDL = FALSE)
  u <- solve(L, solve(L, rhs, system = "L") + normals, system = "Lt")
  if (hard) {
    U <- solve(L, as.matrix(t(Mm)))
    root <- chol(as.matrix(Mm %*% U))
    u <- u + U %*% backsolve(root, backsolve(root, as.vector(z - Mm %*% u), transpose = TRUE))
  }
  as.vector(u)
}

ways <- list(
  "libragged from R" = by_library,
  "the paper's recipe in Matrix" = function(normals) by_recipe(normals, TRUE),
  "  with soft constraints" = function(normals) by_recipe(normals, FALSE)
)
means <- sapply(ways, function(way) way(double(sum(missing))))
stopifnot(abs(means - means[, 1]) < 1e-3 * sqrt(ragged_variances(law)[missing]))

milliseconds <- function(way) {
  cpu <- function() sum(proc.time()[1:2])
  start <- cpu()
  count <- 0
  while (cpu() - start < 0.2) {
    way(rnorm(sum(missing)))
    count <- count + 1
  }
  1e3 * (cpu() - start) / count
}
times <- apply(replicate(7, sapply(ways, milliseconds)), 1, median)
cat(sprintf("%-46s%9.3f\n", names(times), times), sep = "")
