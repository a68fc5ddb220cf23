\name{ragged_open}
\alias{ragged_open}
\alias{ragged_report}
\alias{plot.ragged}
\alias{print.ragged}
\alias{as_draws.ragged}
\title{The Results of a Fit or a Study}
\description{
\code{ragged_open} reads a folder that ragged wrote. \code{ragged_report} gives the path of its web
page. \code{plot} draws a fan chart. \code{posterior::as_draws} gives the draws, labelled, and needs
the package \pkg{ncdf4}.
}
\usage{
ragged_open(folder, vintage = NULL, panel = NULL)
ragged_report(results, browse = interactive())
\method{plot}{ragged}(x, series = NULL, measure = NULL, factor = NULL, ...)
\method{as_draws}{ragged}(x, variable = NULL, ...)
}
\arguments{
\item{folder, results}{A folder, or results that were read from it.}
\item{vintage}{A date, or a month as \code{"2020-05"}. By default, the latest.}
\item{panel}{\code{"unbalanced"} or \code{"balanced"}, for a study that has both.}
\item{browse}{Whether to open the page.}
\item{x}{Results.}
\item{series, factor}{The name or the number to draw. By default it is the target, or else factor 1.}
\item{measure}{One of the outlook's, as \code{"level"} or \code{"growth"}.}
\item{variable}{The names of the arrays to read, by default all. The factors are \code{"f"}, and the
growth of quarterly series, as the outlook has it, is \code{"growth_draws"}.}
\item{...}{For \code{plot}, graphical parameters.}
}
\value{
A list of class \code{ragged}, with the \code{folder}, a \code{summary} in a few lines, and those of
these data frames that the folder has. A period's \code{date} is the first day of its last month.
\item{factors, loadings}{A row for each factor and each date or series.}
\item{nowcast}{The unpublished periods of the targets, or without a target, of every series.}
\item{outlook, published}{Each series' level and growth in its coming months, quarters and years; and
in its last five years.}
\item{news}{What each series did to the nowcast since the vintage before.}
\item{history}{The nowcast of every vintage, with the parts of each change.}
\item{difference}{Of a scenario: its outlook beside the baseline's, and their difference with bands.}
\item{missing}{The estimates of all missing values.}
\item{realtime}{The latest factors of every vintage.}
\item{scores, outcomes}{The track record of a backtest or a study, and each nowcast in it.}
A comparison has the tables of its page instead.
}
