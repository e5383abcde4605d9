import { jsonLines, program, quoted } from "./literals.js";

export const python = ({ url, recipe, keyed }) =>
  program(
    "import json",
    keyed && "import os",
    "from urllib.request import Request, urlopen",
    "",
    `recipe = ${jsonLines(recipe, (truth) => (truth ? "True" : "False")).join("\n")}`,
    'headers = {"Content-Type": "application/json"}',
    keyed && 'headers["Authorization"] = "Bearer " + os.environ["VARIATED_KEY"]',
    `request = Request(${quoted(url)}, json.dumps(recipe).encode(), headers)`,
    "with urlopen(request) as reply:",
    '    values = json.load(reply)["values"]',
    'print(*values[:5], sep="\\n")',
  );
