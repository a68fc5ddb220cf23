# The draws of a run, labelled, for the package posterior.

as_draws.ragged <- function(x, variable = NULL, ...) {
  paths <- attr(x, "draws")
  if (!length(paths)) fail(x$folder, " has not kept the draws of this vintage")
  if (!requireNamespace("ncdf4", quietly = TRUE)) fail("the draws need ncdf4; install that package")
  draws <- do.call(c, unname(Map(read_group, paths, names(paths), list(variable))))
  for (name in setdiff(variable, names(draws))) fail("there are no draws of ", name)
  posterior::as_draws_rvars(draws)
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
