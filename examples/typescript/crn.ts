// How much does a server that is 10% faster shorten a queue's mean response time?
// Giving both designs the same random numbers answers that with far less noise.
import { Configuration, VariatesApi } from "../../build/clients/typescript";

const REPLICATIONS = 50;
const STUDENT = 2.01; // The 0.975 quantile of Student's t with 49 degrees of freedom

const basePath = process.env.VARIATED_URL ?? "http://127.0.0.1:8000";
const variates = new VariatesApi(new Configuration({ basePath }));

async function exponentials(streamName: string, substream: number, rate: number): Promise<number[]> {
  const distribution = { name: "exponential", rate };
  const recipe = { distribution, count: 1000, seed: 42, streamName, substream };
  return (await variates.draw({ recipe })).values;
}

const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;

async function meanResponse(serviceRate: number, substream: number): Promise<number> {
  const gaps = await exponentials("arrivals", substream, 0.7);
  const services = await exponentials("services", substream, serviceRate);
  let response = 0;
  return mean(gaps.map((gap, job) => (response = Math.max(response - gap, 0) + services[job])));
}

// The faster design uses the substreams that begin at `first`. From 0, they are the slower design's.
async function compare(label: string, first: number): Promise<void> {
  const savings: number[] = [];
  for (let run = 0; run < REPLICATIONS; run++) {
    savings.push((await meanResponse(1, run)) - (await meanResponse(1.1, first + run)));
  }
  const saving = mean(savings);
  const error = Math.sqrt(mean(savings.map((each) => (each - saving) ** 2)) / (REPLICATIONS - 1));
  console.log(`${label} saves ${saving.toFixed(3)} +/- ${(STUDENT * error).toFixed(3)} (95%)`);
}

compare("independent:", REPLICATIONS).then(() => compare("common:     ", 0));
