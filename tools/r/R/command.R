# Finds and runs the command ragged.

not_converged <- 3 # the exit status under --strict

fail <- function(..., class = NULL) {
  stop(errorCondition(paste0(...), class = c(class, "ragged_error")))
}

find_command <- function() {
  command <- Sys.getenv("RAGGED", "ragged")
  path <- Sys.which(path.expand(command))
  if (!nzchar(path))
    fail("cannot find the command ", command, ", which this package runs. To install it, run\n",
         "    make setup install PREFIX=$HOME/.local\n",
         "in ragged's source folder. Then put $HOME/.local/bin on the PATH, or set the ",
         "environment variable\nRAGGED to the command's full path.", class = "ragged_not_installed")
  path
}

# processx would turn text into the session's encoding, which may lack its letters.
as_bytes <- function(text) {
  marked <- Encoding(text) != "unknown"
  text[marked] <- enc2utf8(text[marked])
  Encoding(text) <- "unknown"
  text
}

# Returns what it printed, and with `watch` shows that as it comes. Notes become warnings.
run <- function(words, watch = FALSE) {
  messages <- tempfile()
  on.exit(unlink(messages))
  process <- processx::process$new(
    find_command(), as_bytes(words), stdout = "|", stderr = messages, encoding = "UTF-8",
    env = if (interactive()) c("current", RAGGED_PROGRESS = "1")
  )
  # After an interrupt, ragged stops all its jobs and ends after them.
  on.exit(if (process$is_alive() && process$signal(tools::SIGTERM)) process$wait(), add = TRUE)
  printed <- character()
  while (process$is_incomplete_output()) {
    process$poll_io(-1)
    piece <- process$read_output()
    if (watch && nzchar(piece)) message(piece, appendLF = FALSE)
    printed <- c(printed, piece)
  }
  process$wait()
  report_outcome(process$get_exit_status(), readLines(messages, encoding = "UTF-8", warn = FALSE))
  paste(printed, collapse = "")
}

report_outcome <- function(status, messages) {
  if (status != 0 && !length(messages)) fail("ragged ended with status ", status, " and no message")
  if (status != 0)
    fail(paste(messages, collapse = "\n"),
         class = if (status == not_converged) "ragged_not_converged")
  for (note in messages) warning(warningCondition(note, class = "ragged_warning"))
}
