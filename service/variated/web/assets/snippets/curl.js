import { jsonLines, program } from "./literals.js";

/** The body is a quoted here-document, in which the shell touches nothing and no length is too long. */
export const curl = ({ url, recipe, keyed }) =>
  program(
    `curl -fsS '${url.replaceAll("'", "%27")}.csv' -o ${url.split("/").at(-1)}.csv \\`,
    keyed && '  -H "Authorization: Bearer $VARIATED_KEY" \\',
    "  -H 'Content-Type: application/json' --data-binary @- <<'JSON'",
    jsonLines(recipe),
    "JSON",
  );
