\name{study}
\alias{study}
\alias{replication}
\alias{input}
\title{Open a Study and Its Inputs}
\description{
\code{study} opens one version of a study. \code{input} gives one of its inputs, as a function that returns the
next values. \code{replication} gathers the inputs of one run of the model.
}
\usage{
study(name, url = NULL, key = NULL, version = NULL, ...)

replication(study, number = 0, scenario = NULL, antithetic = FALSE)

input(study, name, replication = 0, scenario = NULL, antithetic = FALSE)
}
\arguments{
\item{name}{The name of the study, or of the input.}
\item{url}{The server. By default \env{VARIATED_URL}, or else port 8000 of this machine.}
\item{key}{Its API key. By default \env{VARIATED_KEY}, or else none.}
\item{version}{By default the latest. Versions that are pushed later do not change an open study.}
\item{...}{\code{block}, the most values in one request (32768); \code{attempts} at each request (7); and
  \code{timeout}, the seconds that an attempt may wait without receiving anything (120).}
\item{study}{A study. For \code{input}, a study or a replication.}
\item{number, replication}{The replication's number, from 0.}
\item{scenario}{The name of a scenario. By default the study as written.}
\item{antithetic}{Whether to use 1 - u for each uniform u.}
}
\details{
Given a study, \code{input} starts the input afresh. Given a replication, it returns the same function each time,
which goes on where it was.

A refusal, or a fault that outlasts every attempt, is an error of class \code{variated_error}, with the HTTP
\code{status} (0 if no usable response came) and a \code{pointer} to the field at fault. A call that fails has used
no value. Studies and inputs may be used under \code{parallel::mclapply}, and never touch \code{.Random.seed}.
}
\value{
An input is a function of \code{n}, which is 1 by default. For a distribution or arrivals it returns \code{n}
numbers, which are \code{Inf} once arrivals have ended. For columns or a vector it returns a matrix of \code{n}
rows, or fewer if the input ends.
}
\seealso{\code{\link{next_label}}, \code{\link{recipe_input}}}
\examples{
\dontrun{
clinic <- study("clinic")
treatment <- input(clinic, "treatment", replication = 3)
treatment()
treatment(100)
}
}
