# The draws of a run, labelled, for the package posterior.

as_draws.ragged <- function(x, variable = NULL, ...) {
  paths <- attr(x, "draws")
  if (!identical(file.mtime(as.character(paths)), attr(x, "written")))
    fail(x$folder, " has other draws by now; open it again")
  if (!requireNamespace("ncdf4", quietly = TRUE)) fail("the draws need ncdf4; install that package")
  draws <- if (!is.null(paths$posterior)) read_group(paths$posterior, "posterior", variable)
  if (!is.null(paths$summary)) {
    if (!is.null(draws$y_missing)) draws$y_missing <- as_pooled(draws$y_missing, paths$summary)
    if (is.null(variable) || !all(variable %in% names(draws)))
      draws <- c(draws, read_outlook(paths$summary, variable))
  }
  if (!length(draws) && (is.null(variable) || is.null(paths$posterior)))
    fail(x$folder, " has not kept the draws of this vintage")
  for (name in setdiff(variable, names(draws))) fail("there are no draws of ", name)
  posterior::as_draws_rvars(draws)
}

# A folder keeps only its latest outlook, so each run's is made from its summary.
read_outlook <- function(summary, wanted) {
  path <- tempfile(fileext = ".h5")
  on.exit(unlink(path))
  run(c("outlook", summary, "--quiet", paste0("--output=", path)))
  read_group(path, "outlook", wanted)
}

# Only the summary has the targets' draws as they were pooled with the bridge equation's.
as_pooled <- function(cells, summary) {
  file <- ncdf4::nc_open(summary)
  on.exit(ncdf4::nc_close(file))
  cells[c(ncdf4::ncvar_get(file, "edge/cell")) + 1] <- read_rvar(file$var[["edge/draws"]], file)
  cells
}

read_group <- function(path, group, wanted) {
  file <- ncdf4::nc_open(path)
  on.exit(ncdf4::nc_close(file))
  # ncdf4 lists an array's axes backwards.
  is_drawn <- function(array) {
    axes <- rev(vapply(array$dim, `[[`, "", "name"))
    identical(axes[1:2], paste0(group, c("/chain", "/draw")))
  }
  arrays <- Filter(is_drawn, file$var)
  names(arrays) <- basename(as.character(names(arrays)))
  lapply(arrays[is.null(wanted) | names(arrays) %in% wanted], read_rvar, file)
}

read_rvar <- function(array, file) {
  values <- ncdf4::ncvar_get(file, array, collapse_degen = FALSE)
  axes <- rev(array$dim)[-(1:2)]
  dimnames(values) <- c(rev(lapply(axes, axis_labels, file)), list(NULL, NULL))
  posterior::rvar(aperm(values, c(length(axes) + 1:2, rev(seq_along(axes)))), with_chains = TRUE)
}

axis_labels <- function(axis, file) {
  if (basename(axis$name) == "cell") {
    labels <- function(of) {
      positions <- ncdf4::ncvar_get(file, paste0("pattern/cell_", of))
      axis_labels(file$dim[[paste0("panel/", of)]], file)[positions + 1]
    }
    return(paste(labels("series"), labels("time")))
  }
  if (startsWith(axis$units, "days since 1970")) return(format(.Date(as.numeric(axis$vals))))
  `Encoding<-`(as.character(axis$vals), "UTF-8")
}
