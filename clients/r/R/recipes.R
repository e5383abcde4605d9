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

to_json <- function(recipe) {
  # With 17 digits every double is read back as it is. NA is sent as text, to be refused rather than left out.
  recipe <- rapply(recipe, utf8, "character", how = "replace")
  jsonlite::toJSON(recipe, auto_unbox = TRUE, digits = I(17), null = "null", na = "string")
}

from_json <- function(content) {
  parsed <- tryCatch(jsonlite::parse_json(utf8(rawToChar(content))), error = function(error) NULL)
  if (is.list(parsed)) parsed else list()
}

# In the C locale enc2utf8 alone would turn a script's accented letters into <c3><a9>.
utf8 <- function(text) {
  Encoding(text[Encoding(text) == "unknown" & validUTF8(text)]) <- "UTF-8"
  enc2utf8(text)
}

escape <- function(value) {
  if (length(value) != 1 || is.na(value)) stop("Give one name or number, not several or NA.", call. = FALSE)
  curl::curl_escape(if (is.numeric(value)) sprintf("%.17g", value) else utf8(as.character(value)))
}
