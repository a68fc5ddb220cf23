# The functions that start a study or reopen one. A result is a list of data frames, with the
# folder and the summary; `ragged show` finds them.

# As list(...), but a lone series that is passed as a variable takes that variable's name.
collect <- function(...) {
  arguments <- list(...)
  written <- as.list(substitute(list(...)))[-1]
  names <- names_of(arguments)
  for (i in which(!nzchar(names) & vapply(written, is.name, TRUE)))
    if (is_series(arguments[[i]]) && is.null(colnames(arguments[[i]])))
      arguments[[i]] <- stats::setNames(arguments[i], as.character(written[[i]]))
  arguments
}

run_study <- function(study, arguments, output) {
  folder <- absolute(output)
  run(c(study, command_words(study, arguments, folder), paste0("--output=", folder)), watch = TRUE)
  ragged_open(folder)
}

ragged_fit <- function(..., output = tempfile("ragged-")) run_study("fit", collect(...), output)

ragged_backtest <- function(..., output = tempfile("ragged-")) {
  run_study("backtest", collect(...), output)
}

folder_of <- function(x) if (inherits(x, "ragged")) x$folder else absolute(x)

ragged_compare <- function(a, b, ..., output = tempfile("ragged-")) {
  run_study("compare", list(folder_of(a), folder_of(b), ...), output)
}

update.ragged <- function(object, ...) {
  run(c("update", object$folder, command_words("update", collect(...), object$folder)), TRUE)
  ragged_open(object$folder)
}

ragged_scenario <- function(fit, assumptions, ..., name = NULL, output = NULL) {
  folder <- folder_of(fit)
  if (is.data.frame(assumptions))
    assumptions <- keep(frame_lines(assumptions), folder, paste0(c(name, "scenario")[1], ".csv"))
  if (is.null(name)) name <- tools::file_path_sans_ext(basename(assumptions))
  if (is.null(output)) output <- file.path(folder, "scenarios", name)
  run_study("scenario", list(folder, assumptions, ...), output)
}

ragged_open <- function(folder, vintage = NULL, panel = NULL) {
  folder <- folder_of(folder)
  scratch <- tempfile()
  on.exit(unlink(scratch, recursive = TRUE))
  index <- jsonlite::parse_json(run(c(
    "show", folder, paste0("--tables=", scratch),
    flag_words("vintage", "vintage", vintage), flag_words("panel", "text", panel)
  )))
  tables <- lapply(index$tables, function(path) read_table(as_bytes(path)))
  summary <- readLines(as_bytes(index$summary), encoding = "UTF-8")
  draws <- lapply(index$draws, as_bytes)
  structure(c(tables, list(folder = folder, summary = summary)), class = "ragged",
            target = index$target, draws = draws, written = file.mtime(as.character(draws)))
}

ragged_report <- function(results, browse = interactive()) {
  page <- file.path(folder_of(results), "report.html")
  if (!file.exists(page)) run(c("report", folder_of(results), "--quiet"))
  if (browse) utils::browseURL(page)
  page
}

print.ragged <- function(x, ...) {
  tables <- names(Filter(is.data.frame, unclass(x)))
  writeLines(c(x$summary, paste("Folder:", x$folder), paste("Tables:", toString(tables))))
  invisible(x)
}
