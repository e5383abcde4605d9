import { toQuery } from "../query.js";
import { indented, jsonLines, program, quoted } from "./literals.js";

// What common proxies allow in a request's first line.
const LONGEST_QUERY = 7000;

const commas = (texts) =>
  indented(
    texts.map((text, index) => quoted(text) + (index < texts.length - 1 ? "," : "")),
    2,
  );

/** The values come as binary, because R does not read every decimal to the nearest double. */
export function r({ url, recipe, count, keyed }) {
  const query = toQuery(recipe);
  const address = `${url}.bin`;
  return program(
    query.length <= LONGEST_QUERY ? get(address, query, keyed) : post(address, recipe, keyed),
    `values <- readBin(reply, "double", n = ${count}, endian = "little")`,
    "close(reply)",
    `stopifnot(length(values) == ${count})`,
    'writeLines(sprintf("%.17g", head(values, 5)))',
  );
}

const get = (address, query, keyed) => [
  "address <- paste0(",
  ...commas([`${address}?`, ...query.match(/.{1,80}(&|$)|.{80}/g)]),
  ")",
  keyed && 'headers <- c(Authorization = paste("Bearer", Sys.getenv("VARIATED_KEY")))',
  `reply <- url(address, "rb"${keyed ? ", headers = headers" : ""})`,
];

const post = (address, recipe, keyed) => [
  "# This recipe is too long for a URL, and base R cannot POST, so curl sends it.",
  "recipe <- paste0(",
  // In few lines, because R parses an unfinished call afresh after each one.
  ...commas(
    jsonLines(recipe)
      .map((line) => line.trim())
      .join("")
      .match(/.{1,2000}/g),
  ),
  ")",
  "saved <- tempfile()",
  `arguments <- c("-fsS", ${quoted(address)}, "--data-binary", "@-", "-o", saved)`,
  keyed && 'arguments <- c(arguments, "-H", paste("Authorization: Bearer", Sys.getenv("VARIATED_KEY")))',
  'stopifnot(system2("curl", shQuote(arguments), input = recipe) == 0)',
  'reply <- file(saved, "rb")',
];
