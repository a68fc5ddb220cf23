# Reads the tools' CSV tables as data frames.

# Names stay text even if they look like numbers.
text_columns <- c("series", "target", "group", "period", "quarter", "month", "units",
                  "description", "last_published")
vintage_columns <- c("vintage", "old_vintage", "fit_vintage", "released")
switch_columns <- c("converged", "simulated", "refit_due")

read_table <- function(path) {
  columns <- as.list(utils::read.csv(path, colClasses = "character", na.strings = "",
                                     check.names = FALSE, encoding = "UTF-8"))
  period <- match("period", names(columns))
  if (!is.na(period) && !"date" %in% names(columns))
    columns <- append(columns, list(date = columns[[period]]), period)
  list2DF(Map(read_column, columns, names(columns)))
}

read_column <- function(text, name) {
  if (name == "date") return(period_dates(text))
  if (name %in% vintage_columns) return(vintage_dates(text))
  if (name %in% switch_columns) return(text == "1")
  if (all(is.na(text)) && !name %in% text_columns) return(as.numeric(text))
  values <- if (name %in% text_columns) text else utils::type.convert(text, "", as.is = TRUE)
  # The tools put an apostrophe before text that a spreadsheet would run.
  if (is.character(values)) sub("^'(\\s*[-=+@])", "\\1", values) else values
}

# As in the tools, a quarter or a year is dated by the first day of its last month.
period_dates <- function(labels) {
  labels <- sub("^(\\d{4})$", "\\1-12", labels)
  for (quarter in 1:4) labels <- sub(paste0("Q", quarter), sprintf("-%02d", 3 * quarter), labels)
  as.Date(sub("^(.{7})$", "\\1-01", labels), "%Y-%m-%d")
}

# A month stands for its last day.
vintage_dates <- function(labels) {
  days <- period_dates(labels)
  months <- which(nchar(labels) == 7)
  replace(days, months, period_dates(format(days[months] + 31, "%Y-%m")) - 1)
}
