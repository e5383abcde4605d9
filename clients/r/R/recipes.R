recipe_input <- function(recipe, url = NULL, key = NULL, ...) {
  body <- if (is.character(recipe)) paste(utf8(recipe), collapse = "\n") else to_json(recipe)
  source <- list(server = new_server(url, key, ...), path = "/v1/inputs", body = body)
  about <- describe(source)
  # This cursor carries the seed, if the server chose it.
  new_input(source, about, about[["cursor"]])
}

varying <- function(recipe, lists, url = NULL, key = NULL, ...) {
  stopifnot(is.list(recipe), is.list(lists), length(lists) > 0)
  count <- max(lengths(lists))
  if (count == 0) return(numeric())
  recipe$varying <- lapply(lists, I)
  server <- new_server(url, key, ...)
  block <- fetch(server, "/v1/variates.bin", to_json(recipe), function(headers, content) {
    expect(as.numeric(headers[["variated-count"]]) == count)
    read_block(headers, content, count)
  })
  warn_once(block$warning)
  block$values
}
