\name{recipe_input}
\alias{recipe_input}
\alias{varying}
\title{Draw Without a Study}
\description{
\code{recipe_input} opens a plain recipe for variates, arrivals, a trace or vectors. \code{varying} draws variates
that each have their own parameters.
}
\usage{
recipe_input(recipe, url = NULL, key = NULL, ...)

varying(recipe, lists, url = NULL, key = NULL, ...)
}
\arguments{
\item{recipe}{A named list. \code{recipe_input} also takes JSON text.}
\item{lists}{A named list of numeric vectors of one length: the parameters that the recipe leaves out.}
\item{url, key, ...}{As for \code{\link{study}}.}
}
\value{
\code{recipe_input} returns a function, as \code{\link{input}} does. \code{varying} returns one variate for each
entry of the vectors.
}
\examples{
\dontrun{
gap <- recipe_input(list(distribution = list(name = "exponential", mean = 2), seed = 42))
gap(5)
varying(list(distribution = list(name = "binomial", p = 0.02), seed = 1), list(n = c(990, 45, 0)))
}
}
