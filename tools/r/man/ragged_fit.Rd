\name{ragged_fit}
\alias{ragged-package}
\alias{ragged_fit}
\alias{ragged_backtest}
\alias{ragged_compare}
\alias{ragged_scenario}
\alias{ragged_options}
\alias{update.ragged}
\title{Fit a Factor Model, and Nowcast}
\description{
\code{ragged_fit} estimates the robust factor model, choosing its factors, and nowcasts the target.
\code{update} adds a vintage to a fit's folder, from the same series newly downloaded.
\code{ragged_scenario} conditions that folder's latest vintage on assumptions, without a refit.
\code{ragged_backtest} replays the nowcasts of the past, between the arguments \code{from} and
\code{to}. \code{ragged_compare} sets two results side by side; a difference is always \code{b} less
\code{a}.

They run the command \command{ragged}, which must be on the \env{PATH} or be named by the
environment variable \env{RAGGED}.
}
\usage{
ragged_fit(..., output = tempfile("ragged-"))
\method{update}{ragged}(object, ...)
ragged_scenario(fit, assumptions, ..., name = NULL, output = NULL)
ragged_backtest(..., output = tempfile("ragged-"))
ragged_compare(a, b, ..., output = tempfile("ragged-"))
ragged_options(study = "fit")
}
\arguments{
\item{...}{The data, and then the options by name.

The data are data frames with a column of dates, monthly or quarterly \code{ts} objects, \code{zoo}
objects or paths of files, of any frequencies. A lone series takes the name of its argument or
variable.

The options are the command's flags, with underscores for dashes. The commonest are
\code{target = "GDP"}; \code{default_code}, which is 1 for levels, 2 for changes or 5 for growth;
\code{codes = c(RATE = 2)} for the exceptions; \code{series = c(GDP = "400*dlog")}; and
\code{vintage}, the day of the data. A data frame may stand for any file.}
\item{output}{The folder of the results. By default it lasts until R exits, or for a scenario is
\file{scenarios/NAME} in the fit's folder.}
\item{object, fit}{A fit.}
\item{assumptions}{A data frame or a file, with the columns \code{series}, \code{date} and
\code{value}, and maybe \code{sd} and \code{units}. A value may be a change on the last published
level, as \code{"+30\%"}.}
\item{name}{What to call the scenario.}
\item{a, b}{Results, or their folders.}
\item{study}{\code{"fit"}, \code{"update"}, \code{"scenario"}, \code{"backtest"} or
 \code{"compare"}.}
}
\value{
The results, as from \code{\link{ragged_open}}. \code{ragged_options} gives a data frame of the
options.

Progress comes as messages, and notes as warnings of class \code{ragged_warning}. A failure is an
error of class \code{ragged_error}, with the tool's own message. It is also of class
\code{ragged_not_installed} if the command cannot be found, and of class \code{ragged_not_converged}
if \code{strict = TRUE} was not met.
}
\examples{
\dontrun{
fit <- ragged_fit(Seatbelts[, c("drivers", "front", "rear", "kms")], default_code = 5)
fit$loadings
}
}
