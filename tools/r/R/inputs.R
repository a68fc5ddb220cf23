# Writes the user's data as CSV files for the tools.

# A fit's settings keep the paths of its files, and may be used from another folder.
absolute <- function(path) {
  path <- path.expand(path)
  ifelse(startsWith(path, "/"), path, file.path(getwd(), path))
}

# Saves an input with the results. Its path follows from its content, so nothing is replaced, and a
# call that is repeated finds its work done.
keep <- function(lines, folder, name) {
  draft <- tempfile()
  on.exit(unlink(draft))
  writeLines(as_bytes(lines), draft, useBytes = TRUE)
  path <- file.path(folder, "inputs", substr(tools::md5sum(draft), 1, 12), name)
  if (identical(unname(tools::md5sum(path)), unname(tools::md5sum(draft)))) return(path)
  dir.create(dirname(path), showWarnings = FALSE, recursive = TRUE)
  if (!file.copy(draft, path, overwrite = TRUE)) fail("cannot write in ", folder)
  path
}

# The last two are zoo's, and count in years as a ts does.
is_date <- function(values) inherits(values, c("Date", "POSIXt", "yearmon", "yearqtr"))

# The last month of each period that starts at one of these times.
month_text <- function(years, frequency) {
  months <- round(12 * as.numeric(years)) + 12 / frequency - 1
  sprintf("%04d-%02d", months %/% 12, months %% 12 + 1)
}

# Seventeen digits read back as the same number.
cell_text <- function(values) {
  text <- if (inherits(values, "yearmon")) month_text(values, 12)
  else if (inherits(values, "yearqtr")) month_text(values, 4)
  else if (inherits(values, "POSIXt")) format(values, "%Y-%m-%d")
  else if (inherits(values, "Date")) format(.Date(as.numeric(values)))
  else if (is.numeric(values) || is.logical(values)) sprintf("%.17g", as.numeric(values))
  else as.character(values)
  replace(text, is.na(values), "")
}

# All text is quoted, so that no semicolon or tab in it is taken for the delimiter.
csv_fields <- function(values) {
  text <- as_bytes(cell_text(values))
  if (!is.character(values) && !is.factor(values)) return(text)
  sprintf('"%s"', gsub('"', '""', text, fixed = TRUE, useBytes = TRUE))
}

# Row names come first, unless they only number the rows. The tools know the shapes.
frame_lines <- function(frame) {
  columns <- as.list(frame)
  dated <- vapply(columns, is_date, TRUE)
  # The tools take numbers for names only under this heading.
  if (any(dated) && any(grepl("^[-+.0-9]+$", names(columns))))
    names(columns)[which.max(dated)] <- "Series ID"
  if (!any(dated) && is.character(attr(frame, "row.names")))
    columns <- c(list(rownames(frame)), columns)
  c(paste(csv_fields(names(columns)), collapse = ","),
    do.call(paste, c(unname(lapply(columns, csv_fields)), sep = ",")))
}

is_series <- function(source) inherits(source, c("ts", "zoo"))

# `name` is for a lone series, which has none of its own.
series_frame <- function(series, name) {
  dates <- stats::time(series)
  if (stats::is.ts(series)) {
    frequency <- stats::frequency(series)
    if (!frequency %in% c(4, 12))
      fail("a ts of frequency ", frequency, " has no exact dates; give a data frame with dates")
    dates <- structure(as.numeric(dates), class = if (frequency == 4) "yearqtr" else "yearmon")
  }
  names <- if (NCOL(series) == 1 && nzchar(name)) name else colnames(series)
  if (is.null(names)) fail("a series needs a name; give it one, as list(GDP = series)")
  values <- matrix(as.numeric(series), ncol = length(names))
  list2DF(c(list(date = dates), stats::setNames(lapply(asplit(values, 2), c), names)))
}

names_of <- function(items) if (is.null(names(items))) character(length(items)) else names(items)

data_files <- function(data, folder) {
  nested <- vapply(data, function(item) is.list(item) && !is.data.frame(item), TRUE)
  data <- do.call(c, lapply(seq_along(data), function(i) if (nested[i]) data[[i]] else data[i]))
  files <- Map(function(source, name, number) {
    if (is_series(source)) source <- series_frame(source, name)
    # The tools name a lone series "value" after its file.
    stem <- if ("value" %in% names(source)) "value" else paste0("data-", number)
    if (is.data.frame(source)) keep(frame_lines(source), folder, paste0(stem, ".csv"))
    else if (is.character(source)) absolute(source)
    else fail("cannot take ", class(source)[1], " as data; give a data frame, a ts or a path")
  }, data, names_of(data), seq_along(data))
  unlist(files, use.names = FALSE)
}
