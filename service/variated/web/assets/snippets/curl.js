import { jsonLines, program } from "./literals.js";

/** The body is a quoted here-document, in which the shell touches nothing and no length is too long. */
export const curl = ({ base, recipe, keyed }) =>
  program(
    `curl -fsS '${base.replaceAll("'", "%27")}v1/variates.csv' -o variates.csv \\`,
    keyed && '  -H "Authorization: Bearer $VARIATED_KEY" \\',
    "  -H 'Content-Type: application/json' --data-binary @- <<'JSON'",
    jsonLines(recipe),
    "JSON",
  );
