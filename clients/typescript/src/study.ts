import type { Settings } from "./blocks.js";
import { Input } from "./input.js";
import type { Description, Source } from "./source.js";

type SourceOf = (input: string, fields: Record<string, string>) => Source;

/** One version of a study. */
export class Study {
  constructor(
    readonly version: number,
    private readonly sourceOf: SourceOf,
    private readonly settings: Settings,
    private readonly scenarioName = "",
    private readonly descriptions = new Map<string, Description>(),
  ) {}

  /** The study with a scenario's inputs in place of its own. With no name, the study as written. */
  scenario(name?: string): Study {
    return new Study(this.version, this.sourceOf, this.settings, name, this.descriptions);
  }

  /** A replication, numbered from 0, with every input at its start. An antithetic one uses 1 - u for each u. */
  replication(number: number, { antithetic = false } = {}): Replication {
    const fields = { scenario: this.scenarioName, replication: `${number}`, antithetic: `${antithetic}` };
    return new Replication((name) => {
      const source = this.sourceOf(name, fields);
      return new Input(source, () => this.describe(name, source), this.settings);
    });
  }

  private async describe(name: string, source: Source): Promise<Description> {
    const key = JSON.stringify([this.scenarioName, name]);
    // Other replications share it, so it keeps no cursor.
    const description = this.descriptions.get(key) ?? { ...(await source.describe()), cursor: undefined };
    this.descriptions.set(key, description);
    return description;
  }
}

/** One run of a model. */
export class Replication {
  readonly #inputs = new Map<string, Input>();

  constructor(private readonly open: (name: string) => Input) {}

  /** The same object each time, so that it goes on where it was. */
  input(name: string): Input {
    const input = this.#inputs.get(name) ?? this.open(name);
    this.#inputs.set(name, input);
    return input;
  }
}
