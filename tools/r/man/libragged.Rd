\name{libragged}
\alias{libragged}
\alias{ragged_analyse_precision}
\alias{ragged_update_precision}
\alias{ragged_analyse_equations}
\alias{ragged_update_equations}
\alias{ragged_draw}
\alias{ragged_mean}
\alias{ragged_variances}
\alias{ragged_log_likelihood}
\title{Draw Missing Values in Your Own Gibbs Sampler}
\description{
A law is the distribution of a Gaussian vector \eqn{y} given its observed cells and the constraints
\eqn{z = M y + e}. Either \eqn{y} has precision \eqn{Q} and mean \eqn{Q^{-1} b}, or
\eqn{G y = X \beta + N(0, \Sigma)}. Analyse once, with every entry that can be other than 0; then
update and draw in each sweep. These functions need the package \pkg{Matrix}.
}
\usage{
ragged_analyse_precision(Q, missing, M = NULL, variance = NULL)
ragged_update_precision(law, Q, b, y, z = NULL)
ragged_analyse_equations(G, Sigma, missing, M = NULL, variance = NULL)
ragged_update_equations(law, G, Sigma, X, beta, y, z = NULL)
ragged_draw(law, normals = stats::rnorm(law$missing))
ragged_mean(law)
ragged_variances(law)
ragged_log_likelihood(law)
}
\arguments{
\item{Q, G, Sigma, X, M}{Dense or sparse matrices. \code{X = NULL} is the identity.}
\item{missing}{A logical value for each cell.}
\item{variance}{The variances of \eqn{e}. By default they are 0, and the constraints are exact.}
\item{law}{The result of an analysis. An update changes it in place.}
\item{b, beta, y, z}{Vectors. The missing cells of \code{y} are not read.}
\item{normals}{A standard normal for each missing cell.}
}
\value{
An analysis gives a law. The draw, the mean and the variances have a value for every cell. A matrix
that is not positive definite gives an error of class \code{ragged_not_positive_definite}.
}
\references{
Chan, Poon and Zhu (2023). High-dimensional conditionally Gaussian state space models with missing
data. \emph{Journal of Econometrics}.
}
