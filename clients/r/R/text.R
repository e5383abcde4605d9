# jsonlite would round numbers to 15 digits, which changes large seeds and most computed parameters.
to_json <- function(value) {
  if (is.null(value)) return("null")
  if (is.matrix(value)) value <- lapply(asplit(unname(value), 1), function(row) I(c(row)))
  if (is.data.frame(value)) value <- lapply(seq_len(nrow(value)), function(row) as.list(value[row, ]))
  items <- if (is.list(value)) vapply(value, to_json, "") else json_scalars(value)
  if (is.list(value) && !is.null(names(value))) {
    members <- paste0(json_scalars(names(value)), ":", items, recycle0 = TRUE)
    return(paste0("{", paste(members, collapse = ","), "}"))
  }
  single <- is.atomic(value) && length(value) == 1 && !inherits(value, "AsIs")
  if (single) items else paste0("[", paste(items, collapse = ","), "]")
}

json_scalars <- function(values) {
  if (anyNA(values)) stop("A recipe cannot hold NA or NaN.", call. = FALSE)
  if (is.numeric(values)) return(sprintf("%.17g", as.numeric(values)))
  if (is.logical(values)) return(tolower(values))
  vapply(utf8(as.character(values)), function(text) unclass(jsonlite::toJSON(text, auto_unbox = TRUE)), "")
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
