# A source is a study's input, or else a recipe that is posted each time.

target <- function(source, format, count, cursor) {
  from <- if (!is.null(cursor)) paste0("&cursor=", cursor)
  paste0(source$path, format, "?count=", escape(count), source$query, from)
}

# What a read of no values says about an input.
describe <- function(source, cursor = NULL) {
  fetch(source$server, target(source, "", 0, cursor), source$body, function(headers, content) {
    about <- from_json(content)
    expect(!is.null(about[["recipe"]]) && !is.null(about[["cursor"]]))
    about
  })
}

read_part <- function(headers, content, rows, width, version) {
  count <- as.numeric(headers[["variated-count"]])
  # A part is short exactly when it has no cursor.
  expect(if (is.null(headers[["variated-cursor"]])) count < rows else count == rows)
  expect(as.numeric(headers[["variated-width"]]) == width)
  expect(is.null(version) || identical(as.integer(headers[["variated-version"]]), version))
  read_block(headers, content, count * width)
}

read_block <- function(headers, content, count) {
  expect(length(content) == 8 * count)
  list(
    values = readBin(content, "double", count, endian = "little"),
    cursor = headers[["variated-cursor"]],
    warning = headers[["variated-warning"]]
  )
}

warn_once <- function(text) {
  if (!is.null(text) && !text %in% session$warned) {
    session$warned <- c(if (length(session$warned) < 1000) session$warned, text)
    warning(text, call. = FALSE)
  }
}
