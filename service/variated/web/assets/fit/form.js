// The choices about a fit: which column, and what its entries are.

import { entriesOf } from "../columns.js";
import { choiceField, folded, pairs, section, switchField, textField } from "../form/fields.js";
import { counted } from "../format.js";
import { markColumns, marksOf, openingChoices, SECONDS_IN, usualMark } from "./request.js";

const UNIT = {
  name: "unit",
  description: "The fit is given in this unit.",
  choices: Object.keys(SECONDS_IN).map((unit) => [unit, unit]),
};

export function fitFields(place, columns) {
  const { holder: draft, form } = place;
  const column = columns.find(({ name }) => name === draft.column);
  const restart = (changes) => {
    const kept = { ...openingChoices(columns, draft.column), unit: draft.unit, ...changes };
    for (const name of Object.keys(draft)) delete draft[name];
    Object.assign(draft, kept);
  };
  const choices = columns.map(({ name }) => [name, name]);
  const description = `${counted(entriesOf(column).length, column.kind)}.`;
  const flip = (index) => {
    restart({ arrivals: index === 1 });
    form.rebuild();
  };
  return section(
    "What to fit",
    choiceField(place, { name: "column", choices, description }, () => restart()),
    column.values &&
      switchField(place, "Each value is", ["Observations", "Arrival times"], +draft.arrivals, flip),
    ["duration", "timestamp"].includes(column.kind) && choiceField(place, UNIT),
    draft.arrivals
      ? arrivalFields(place, column)
      : column.values && observationFields(place, columns, column),
  );
}

function observationFields(place, columns, column) {
  const { holder: draft } = place;
  const eligible = markColumns(columns, column);
  const marks = eligible.find(({ name }) => name === draft.censored);
  const marked = (name) => {
    draft.mark = name && usualMark(eligible.find((each) => each.name === name));
  };
  return [
    column.kind === "number" &&
      column.values.every((value) => Number.isInteger(value) && value >= 0) &&
      choiceField(place, {
        name: "whole_numbers",
        label: "whole numbers",
        choices: [
          ["", "guess"],
          ["counts", "counts"],
          ["measurements", "measurements"],
        ],
        description: "They may be counts, or measurements that were rounded.",
      }),
    eligible.length &&
      choiceField(
        place,
        {
          name: "censored",
          choices: [["", "none"], ...eligible.map(({ name }) => [name, name])],
          description: "A column that marks values cut short, such as of a part that had not yet failed.",
        },
        marked,
      ),
    marks &&
      choiceField(place, {
        name: "mark",
        label: "where it is",
        choices: marksOf(marks).map((mark) => [mark, mark]),
      }),
    folded(
      place,
      "Candidates and rounding",
      [],
      textField(place, {
        name: "candidates",
        type: "string",
        placeholder: "all that suit",
        description: "Such as gamma, weibull.",
      }),
      textField(place, {
        name: "resolution",
        placeholder: "detect",
        description: "The step that the data were rounded to, or 0.",
      }),
    ),
  ];
}

function arrivalFields(place, { kind }) {
  const stamped = kind === "timestamp";
  const ends = ["start", "end"].map((end) =>
    textField(place, {
      name: stamped ? `${end}_timestamp` : end,
      label: `log’s ${end}`,
      type: stamped && "string",
      placeholder: stamped ? "2026-03-01 08:00" : "automatic",
    }),
  );
  return [
    stamped &&
      textField(place, {
        name: "time_zone",
        label: "time zone",
        type: "string",
        placeholder: "as written",
        description: "Such as Europe/Berlin, to allow for its clock changes.",
      }),
    pairs(
      textField(place, { name: "step", placeholder: "automatic", description: "How long a rate holds." }),
      textField(place, {
        name: "period",
        placeholder: "automatic",
        description: "Of the cycle; 0 for none.",
      }),
      ends,
    ),
  ];
}
