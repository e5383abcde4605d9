// Programs that read one input of a study with each language's client, and print the first of it.

import { curlTo } from "../registry.js";
import { program, quoted, quotedWhole } from "./literals.js";

/** Of three things, the one for an input of numbers, of labels or of rows. */
const byKind = ({ columns, labels }, number, label, row) => (columns ? row : labels ? label : number);

const keyNote = ({ keyed }, comment) => keyed && `${comment} The client takes the key from VARIATED_KEY.`;

const call = (name, argument) => (argument ? `.${name}(${argument})` : "");

/** UTF-8 in octal, which no compiler recodes. Question marks could start a trigraph. */
const bytes = (text) =>
  `"${[...new TextEncoder().encode(text)]
    .map((byte) => {
      const character = String.fromCharCode(byte);
      return /[ -~]/.test(character) && !'"\\?'.includes(character)
        ? character
        : `\\${byte.toString(8).padStart(3, "0")}`;
    })
    .join("")}"`;

/** The texts of a subject, as literals. */
const literals = ({ url, name, input, scenario }, quote) => ({
  url: quote(url),
  name: quote(name),
  input: quote(input),
  scenario: scenario && quote(scenario),
});

function python(subject) {
  const { url, name, input, scenario } = literals(subject, quotedWhole);
  return program(
    keyNote(subject, "#"),
    "import variated",
    "",
    `study = variated.Client(${url}).study(${name}, version=${subject.version})`,
    `source = study${call("scenario", scenario)}.replication(0).input(${input})`,
    `print(${byKind(subject, "source.next()", "source.next_label()", "*source.next_row()")})`,
  );
}

function java(subject) {
  const { url, name, input, scenario } = literals(subject, quoted);
  const next = byKind(
    subject,
    "source.next()",
    "source.nextLabel()",
    "java.util.Arrays.toString(source.nextRow())",
  );
  return program(
    keyNote(subject, "//"),
    "import io.variated.*;",
    "",
    "public class Model {",
    "    public static void main(String[] args) {",
    `        try (Study study = new Client(${url}).study(${name}, ${subject.version})) {`,
    `            Input source = study${call("scenario", scenario)}.replication(0).input(${input});`,
    `            System.out.println(${next});`,
    "        }",
    "    }",
    "}",
  );
}

function go(subject) {
  const { url, name, input, scenario } = literals(subject, quotedWhole);
  return program(
    keyNote(subject, "//"),
    "package main",
    "",
    'import (\n\t"context"\n\t"fmt"\n\t"log"\n\n\t"variated"\n)',
    "",
    "func main() {",
    `\tclient := variated.Client{URL: ${url}}`,
    `\tstudy, err := client.Study(context.Background(), ${name}, ${subject.version})`,
    "\tif err != nil {\n\t\tlog.Fatal(err)\n\t}",
    `\tsource := study${call("Scenario", scenario)}.Replication(0).Input(${input})`,
    `\tfirst := source.${byKind(subject, "Next", "NextLabel", "NextRow")}()`,
    "\tif err := study.Err(); err != nil {\n\t\tlog.Fatal(err)\n\t}",
    "\tfmt.Println(first)",
    "}",
  );
}

function typescript(subject) {
  const { url, name, input, scenario } = literals(subject, quoted);
  return program(
    keyNote(subject, "//"),
    'import { openStudy } from "variated";',
    "",
    `const study = await openStudy(${name}, { url: ${url}, version: ${subject.version} });`,
    `const source = study${call("scenario", scenario)}.replication(0).input(${input});`,
    `console.log(${byKind(subject, "await source.next()", "await source.nextLabel()", "...(await source.nextRow())")});`,
  );
}

function r(subject) {
  const { url, name, input, scenario } = literals(subject, quotedWhole);
  const next = byKind(subject, "draw()", "variated::next_label(draw)", "variated::next_row(draw)");
  return program(
    keyNote(subject, "#"),
    `study <- variated::study(${name}, url = ${url}, version = ${subject.version})`,
    `draw <- variated::input(study, ${input}, replication = 0${scenario && `, scenario = ${scenario}`})`,
    `writeLines(${subject.labels ? next : `sprintf("%.17g", ${next})`})`,
  );
}

function c(subject) {
  const { url, name, input, scenario } = literals(subject, bytes);
  return program(
    keyNote(subject, "//"),
    "#include <stdio.h>",
    '#include "variated.h"',
    "",
    "int main(void) {",
    `    variated_options options = {.url = ${url}};`,
    `    variated_study *study = variated_study_open(${name}, ${subject.version}, &options);`,
    `    variated_replication *run = variated_replication_open(study, ${scenario || "NULL"}, 0, 0);`,
    `    variated *source = variated_input(run, ${input});`,
    byKind(
      subject,
      '    printf("%.17g\\n", variated_next(source));',
      "    puts(variated_next_label(source));",
      [
        "    const double *row = variated_next_row(source);",
        '    for (size_t i = 0; i < variated_width(source); i++) printf("%.17g\\n", row[i]);',
      ],
    ),
    "    variated_replication_close(run);",
    "    variated_study_close(study);",
    "    return 0;",
    "}",
  );
}

function curl({ name, input, version, scenario }) {
  const query = new URLSearchParams({ version, ...(scenario && { scenario }), replication: 0, count: 100 });
  const path = `v1/studies/${encodeURIComponent(name)}/inputs/${encodeURIComponent(input)}.csv?${query}`;
  return program(curlTo(path, " -fsS"));
}

export const STUDY_LANGUAGES = {
  Python: python,
  Java: java,
  Go: go,
  TypeScript: typescript,
  R: r,
  C: c,
  curl,
};
