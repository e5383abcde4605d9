// Prints what test_generated.py expects, through the generated TypeScript client.
import * as v from "../../../../build/clients/typescript";

function show(label: string, values: number[]): void {
  const bits = new BigUint64Array(Float64Array.from(values).buffer);
  console.log(label, Array.from(bits, (word) => word.toString(16).padStart(16, "0")).join(" "));
}

async function main(): Promise<void> {
  const { VARIATED_URL: basePath, VARIATED_KEY: accessToken } = process.env;
  const configuration = new v.Configuration({ basePath, accessToken });
  const variates = new v.VariatesApi(configuration);
  const functions = new v.FunctionsApi(configuration);
  const streams = new v.StreamsApi(configuration);
  const gamma = { name: "gamma", shape: 0.1, scale: 1e-7 };
  const poisson = { name: "poisson", mean: 9 };

  const recipe = { distribution: gamma, count: 1000, seed: 9007199254740991, streamName: "arrivées" };
  const first = await variates.draw({ recipe });
  show("draw", first.values);
  show("continued", (await variates.draw({ recipe: { ...first.recipe, offset: first.nextOffset } })).values);

  const inner = { name: "mixture", weights: [1, 2], components: [gamma, { name: "normal", lower: 0 }] };
  const erlang = { name: "erlang", k: 3, mean: 1e21 };
  const mixture = { name: "mixture", weights: [0.3, 0.7], components: [inner, erlang] };
  show("mixture", (await variates.draw({ recipe: { distribution: mixture, count: 1000, seed: 0 } })).values);

  show("cdf", (await functions.cdf({ points: { distribution: poisson, at: [0, 9, 30] } })).values);
  const query = { distribution: "poisson", parameters: { mean: "9" }, at: [9, 200] };
  show("query", (await functions.sfByQuery(query)).values);

  const blob = await variates.drawBin({ recipe: { distribution: gamma, count: 50000, seed: 1 } });
  show("binary", Array.from(new Float64Array(await blob.arrayBuffer())));

  const name = "typescript:café";
  await streams.createStream({ name, streamDefinition: { seed: 7 } });
  const order = { name, streamDraw: { distribution: poisson, count: 20 } };
  show("stream", (await streams.drawFromStream({ ...order, idempotencyKey: "one" })).values);
  show("retried", (await streams.drawFromStream({ ...order, idempotencyKey: "one" })).values);
  show("next", (await streams.drawFromStream(order)).values);
  show("replayed", (await streams.replayDraw({ name, draw: 2 })).values);
  console.log(`cursor ${(await streams.getStream({ name })).offset}`);

  try {
    await variates.draw({ recipe: { distribution: { name: "normal", sd: -1.5 } } });
  } catch (refusal) {
    if (!(refusal instanceof v.ResponseError)) throw refusal;
    const problem = v.ProblemFromJSON(await refusal.response.json());
    console.log(`error ${refusal.response.status} ${problem.errors[0].pointer} ${problem.detail}`);
  }
}

main();
