# libragged for R, with nothing to compile. This file also works alone, through source().
# ragged.h has the details. The library's messages count rows and cells from 0.

# Programs that source this file expect Matrix to be attached.
if (!isNamespace(topenv())) library(Matrix)

ragged_load <- function() {
  if (is.loaded("ragged_r_analyse")) return()
  ask <- function(command, words) {
    if (nzchar(Sys.which(command))) suppressWarnings(system2(command, words, TRUE, FALSE))
  }
  folder <- ask("pkg-config", c("--variable=libdir", "ragged"))
  if (!length(folder)) folder <- ask(path.expand(Sys.getenv("RAGGED", "ragged")), "--libdir")
  if (!length(folder))
    stop("cannot find libragged; run `make setup install` in ragged's source folder, ",
         "and put the command ragged on the PATH", call. = FALSE)
  dyn.load(file.path(folder, "libragged.so.0"))
}

# The columns of the transpose are the rows that the library wants.
ragged_pack <- function(matrix) {
  if (is.null(matrix)) return(list(-1L, 0))
  as <- methods::as
  if (!inherits(matrix, c("dgCMatrix", "dsCMatrix")))
    matrix <- as(as(as(matrix, "CsparseMatrix"), "generalMatrix"), "dMatrix")
  if (inherits(matrix, "dsCMatrix")) matrix <- as(matrix, "generalMatrix")
  rows <- Matrix::t(matrix)
  list(c(dim(matrix), rows@p, rows@i), rows@x)
}

# C cannot see a vector's length, so it is checked here.
ragged_vector <- function(values, count, name) {
  if (length(values) != count)
    stop(name, " has ", length(values), " values; it must have ", count, call. = FALSE)
  as.double(values)
}

# Returns the last argument, as the library left it.
ragged_call <- function(law, routine, arguments) {
  result <- do.call(.C, c(list(law$routines[[routine]], law$address, 0L, ""), arguments,
                          NAOK = TRUE))
  law$address <- result[[1]]
  kinds <- c("ragged_invalid", "ragged_not_positive_definite", "ragged_no_memory")
  if (result[[2]] != 0) stop(errorCondition(result[[3]], class = kinds[result[[2]]]))
  result[[length(result)]]
}

ragged_analyse <- function(G, symmetric, missing, M, variance) {
  ragged_load()
  loadNamespace("Matrix")
  law <- new.env()
  # Saving a law blanks these, so a restored one gives an error and never uses its old address.
  names <- c("analyse", "update", "read", "free")
  law$routines <- sapply(names, simplify = FALSE,
                         function(name) getNativeSymbolInfo(paste0("ragged_r_", name))$address)
  law$address <- raw(.Machine$sizeof.pointer)
  reg.finalizer(law, function(law) .C(law$routines$free, law$address))
  law$cells <- nrow(symmetric)
  law$rows <- if (is.null(M)) 0 else nrow(M)
  stopifnot(is.logical(missing), !anyNA(missing))
  law$missing <- sum(missing)
  ragged_call(law, "analyse", c(
    ragged_pack(G)[1], ragged_pack(symmetric)[1],
    list(as.integer(ragged_vector(missing, law$cells, "missing"))), ragged_pack(M),
    list(if (is.null(variance)) double(law$rows) else ragged_vector(variance, law$rows, "variance"))
  ))
  law
}

ragged_update <- function(law, G, symmetric, X, vector, name, y, z) {
  ragged_call(law, "update", c(ragged_pack(G), ragged_pack(symmetric), ragged_pack(X), list(
    ragged_vector(vector, if (is.null(X)) law$cells else ncol(X), name),
    ragged_vector(y, law$cells, "y"), ragged_vector(z, law$rows, "z")
  )))
  invisible(law)
}

# y ~ N(Q^-1 b, Q^-1). The first Q gives the pattern: it needs every entry that can occur.
ragged_analyse_precision <- function(Q, missing, M = NULL, variance = NULL)
  ragged_analyse(NULL, Q, missing, M, variance)
ragged_update_precision <- function(law, Q, b, y, z = NULL)
  ragged_update(law, NULL, Q, NULL, b, "b", y, z)

# G y = X beta + N(0, Sigma). The first G and Sigma give the patterns. X = NULL is the identity.
ragged_analyse_equations <- function(G, Sigma, missing, M = NULL, variance = NULL)
  ragged_analyse(G, Sigma, missing, M, variance)
ragged_update_equations <- function(law, G, Sigma, X, beta, y, z = NULL)
  ragged_update(law, G, Sigma, X, beta, "beta", y, z)

# The normals are R's own, so set.seed() decides the draws.
ragged_draw <- function(law, normals = stats::rnorm(law$missing)) {
  normals <- ragged_vector(normals, law$missing, "normals")
  ragged_call(law, "read", list("draw", c(normals, double(law$cells - law$missing))))
}
ragged_mean <- function(law) ragged_call(law, "read", list("mean", double(law$cells)))
ragged_variances <- function(law) ragged_call(law, "read", list("variances", double(law$cells)))
ragged_log_likelihood <- function(law) ragged_call(law, "read", list("log_likelihood", 0))
