study <- function(name, url = NULL, key = NULL, version = NULL, ...) {
  server <- new_server(url, key, ...)
  path <- paste0("/v1/studies/", escape(name))
  target <- if (is.null(version)) path else paste0(path, "?version=", escape(version))
  fixed <- fetch(server, target, NULL, function(headers, content) {
    expect(headers[["variated-version"]] != "" & headers[["variated-digest"]] != "")
    list(version = as.integer(headers[["variated-version"]]), digest = headers[["variated-digest"]])
  })
  structure(
    c(fixed, list(name = name, server = server, path = path, descriptions = new.env())),
    class = "variated_study"
  )
}

replication <- function(study, number = 0, scenario = NULL, antithetic = FALSE) {
  stopifnot(inherits(study, "variated_study"))
  structure(
    list(
      study = study,
      scenario = if (is.null(scenario)) "" else escape(scenario),
      fields = paste0("&replication=", escape(number), "&antithetic=", tolower(escape(antithetic))),
      inputs = new.env()
    ),
    class = "variated_replication"
  )
}

input <- function(study, name, replication = 0, scenario = NULL, antithetic = FALSE) {
  if (!inherits(study, "variated_replication")) {
    return(input(variated::replication(study, replication, scenario, antithetic), name))
  }
  if (!missing(replication) || !missing(scenario) || !missing(antithetic)) {
    stop("A replication has its own number, scenario and antithetic setting.", call. = FALSE)
  }
  remembered(study$inputs, paste0("/", escape(name)), open_input(study, escape(name)))
}

open_input <- function(run, name) {
  study <- run$study
  fixed <- paste0("&version=", study$version, "&digest=", study$digest)
  source <- list(
    server = study$server,
    path = paste0(study$path, "/inputs/", name),
    query = paste0(run$fields, "&scenario=", run$scenario, fixed),
    version = study$version
  )
  new_input(source, remembered(study$descriptions, paste0(run$scenario, "/", name), describe(source)))
}

# `value` is evaluated only if the key is new.
remembered <- function(cache, key, value) {
  if (is.null(cache[[key]])) cache[[key]] <- value
  cache[[key]]
}

print.variated_study <- function(x, ...) {
  cat("<study ", x$name, ", version ", x$version, ">\n", sep = "")
  invisible(x)
}
