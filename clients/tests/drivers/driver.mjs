import { createInterface } from "node:readline";
import { Client } from "../../typescript/dist/index.js";

let client, study, run, input;

const hex = (values) => Buffer.from(Float64Array.from(values).buffer).swap64().toString("hex").match(/.{16}/g) ?? [];
// None is awaited before the next is made, so the input must serve them in order.
const repeat = (count, call) => Promise.all(Array.from({ length: +count }, call));

const commands = {
  client(url, key, block, attempts, seconds) {
    const chosen = { block: +block, attempts: +attempts, timeout: 1000 * seconds };
    client = new Client({ url, key, ...Object.fromEntries(Object.entries(chosen).filter(([, value]) => value)) });
  },
  async study(name, version) {
    study = await client.study(name, +version || undefined);
    return [study.version];
  },
  replication(scenario, number, antithetic) {
    run = study.scenario(scenario).replication(+number, { antithetic: antithetic === "1" });
  },
  input(name) {
    input = run.input(name);
  },
  open(recipe) {
    input = client.input(recipe);
  },
  async next(count) {
    const values = [];
    while (values.length < +count) values.push(await input.next());
    return hex(values);
  },
  labels: (count) => repeat(count, () => input.nextLabel()),
  rows: async (count) => (await repeat(count, () => input.nextRow())).flatMap(hex),
  take: async (count) => hex(await input.take(+count)),
  recipe: async () => [JSON.stringify(await input.recipe())],
  async varying(offset, ...p) {
    const recipe = { distribution: { name: "binomial", n: 1000 }, seed: 7, stream_name: "é", offset: +offset };
    return hex(await client.varying(recipe, { p: Float64Array.from(p) }));
  },
  async parallel(name, replications, count) {
    const runs = await repeat(replications, (_, r) => {
      const own = study.replication(r).input(name);
      return repeat(count, () => own.next());
    });
    return runs.flatMap(hex);
  },
};

for await (const line of createInterface({ input: process.stdin })) {
  const [command, ...words] = line.split("\t");
  try {
    console.log(`ok\t${((await commands[command](...words)) ?? []).join("\t")}`);
  } catch (error) {
    console.log(`error\t${error.message}`);
  }
}
