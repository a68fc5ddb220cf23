# Turns named arguments into flags, by the option tables of the installed command.

ragged_options <- function(study = "fit") {
  table <- utils::read.delim(text = run(c("--list-options", study)), header = FALSE, quote = "",
                             col.names = c("argument", "type", "help"))
  table <- table[!duplicated(table$argument) & !table$argument %in% c("help", "list-flags"), ]
  table$argument <- chartr("-", "_", table$argument)
  `rownames<-`(table, NULL)
}

refuse_unknown <- function(name, known, study) {
  distances <- utils::adist(name, known)
  advice <- if (min(distances) <= nchar(name) / 2)
    paste0("did you mean ", known[which.min(distances)], "?")
  else paste0('see ragged_options("', study, '")')
  fail(study, " has no argument ", name, "; ", advice)
}

# The words for the arguments in `...`: the files of data, and then the flags. A name that is no
# option's may name data, as GDP = series. Tables are saved in `folder`.
command_words <- function(study, arguments, folder) {
  known <- ragged_options(study)
  names <- names_of(arguments)
  is_option <- names %in% known$argument
  is_data <- !nzchar(names) | !is_option & vapply(arguments, is_series, TRUE)
  for (name in names[!is_option & !is_data]) refuse_unknown(name, known$argument, study)
  flags <- Map(flag_words, names[is_option], known$type[match(names[is_option], known$argument)],
               arguments[is_option], folder)
  c(data_files(arguments[is_data], folder), unlist(flags, use.names = FALSE))
}

flag_words <- function(name, type, value, folder) {
  flag <- chartr("_", "-", name)
  if (!length(value)) return(NULL)
  if (type == "switch") {
    if (!isTRUE(value) && !isFALSE(value)) fail(name, " must be TRUE or FALSE")
    return(paste0(if (value) "--" else "--no-", flag))
  }
  texts <- flag_texts(flag, type, value, folder)
  if (length(texts) > 1 && !type %in% c("list", "files")) fail(name, " takes one value")
  paste0("--", flag, "=", as_bytes(texts))
}

json_text <- function(value) {
  jsonlite::toJSON(value, auto_unbox = TRUE, digits = I(17), null = "null")
}

# The flag is given once for each.
flag_texts <- function(flag, type, value, folder) {
  if (is.data.frame(value)) return(keep(frame_lines(value), folder, paste0(flag, ".csv")))
  if (flag == "config" && is.list(value)) return(keep(json_text(value), folder, "config.json"))
  if (type == "json") return(json_option(value))
  if (!is.null(names(value)) && type %in% c("list", "files", "file"))
    return(named_texts(flag, type, unlist(value), folder))
  if (is.list(value)) return(unlist(lapply(value, flag_texts, flag = flag, type = type, folder)))
  if (is.logical(value) && type == "choice") return(ifelse(value, "on", "off"))
  texts <- cell_text(value)
  if (is_date(value) && type == "month") substr(texts, 1, 7)
  else if (startsWith(type, "file")) ifelse(file.exists(texts), absolute(texts), texts)
  else texts
}

# One name is a list of one. In blocks, so is each entry of a named list.
json_option <- function(value) {
  if (identical(value, "auto") || is.character(value) && grepl("^[[{]", value[1])) return(value)
  if (is.list(value) && !is.null(names(value))) value <- lapply(value, as.list)
  json_text(if (is.character(value)) as.list(unname(value)) else value)
}

named_texts <- function(flag, type, values, folder) {
  if (type == "file") { # codes = c(IP = 5) is a table of series and code
    table <- stats::setNames(list2DF(list(names(values), values)), c("series", sub("s$", "", flag)))
    return(flag_texts(flag, type, table, folder))
  }
  # A point matches any punctuation in a name, and means nothing in NAME=VALUE.
  paste0(gsub("[,=]", ".", names(values)), ifelse(nzchar(names(values)), "=", ""), values)
}
