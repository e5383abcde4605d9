import { Input } from "./input.js";
import { readBlock, Source } from "./source.js";
import { Study } from "./study.js";
import { expect, Transport, type TransportOptions } from "./transport.js";

export interface Options extends TransportOptions {
  /** The most values in one request: 32,768. It changes no value. */
  block?: number;
  /** Called once for each of the server's warnings. By default they go to `console.warn`. */
  onWarning?: (warning: string) => void;
}

export type Recipe = Record<string, unknown>;

const REMEMBERED_WARNINGS = 1000;

/** A study, fixed at `version` or else at the latest. */
export function openStudy(name: string, options: Options & { version?: number } = {}): Promise<Study> {
  return new Client(options).study(name, options.version);
}

/** A server, and how to talk to it. */
export class Client {
  readonly #transport: Transport;
  readonly #block: number;
  readonly #onWarning: (warning: string) => void;
  readonly #warned = new Set<string>();

  constructor(options: Options = {}) {
    this.#transport = new Transport(options);
    this.#block = options.block ?? 32_768;
    this.#onWarning = options.onWarning ?? ((warning) => console.warn(`variated: warning: ${warning}`));
    if (!Number.isInteger(this.#block) || this.#block < 1) {
      throw new RangeError(`block must be a whole number from 1, not ${this.#block}.`);
    }
  }

  /** Versions that are pushed later do not change it. */
  async study(name: string, version?: number): Promise<Study> {
    const path = `/v1/studies/${encodeURIComponent(name)}`;
    const target = version === undefined ? path : `${path}?version=${version}`;
    const fixed = await this.#transport.fetch(target, undefined, (headers) => {
      const found = {
        version: Number(headers.get("Variated-Version")),
        digest: headers.get("Variated-Digest"),
      };
      expect(found.version > 0 && found.digest);
      return found;
    });
    return new Study(
      fixed.version,
      (input, fields) => {
        const query = `&version=${fixed.version}&digest=${fixed.digest}&${new URLSearchParams(fields)}`;
        const inputPath = `${path}/inputs/${encodeURIComponent(input)}`;
        return new Source(this.#transport, inputPath, { query, version: fixed.version });
      },
      this.#settings(),
    );
  }

  /** A plain recipe, or its JSON, for variates, arrivals, a trace or vectors. */
  input(recipe: Recipe | string): Input {
    const body = typeof recipe === "string" ? recipe : toJson(recipe);
    const source = new Source(this.#transport, "/v1/inputs", { body });
    return new Input(source, () => source.describe(), this.#settings());
  }

  /** One variate for each entry of the lists, which give the parameters that the recipe leaves out. */
  async varying(recipe: Recipe, lists: Record<string, ArrayLike<number>>): Promise<Float64Array> {
    const count = Math.max(...Object.values(lists).map((list) => list.length));
    if (count < 0) throw new RangeError("Give a list for at least one parameter.");
    if (count === 0) return new Float64Array();
    const body = toJson({ ...recipe, varying: lists });
    const block = await this.#transport.fetch("/v1/variates.bin", body, (headers, bytes) => {
      expect(headers.get("Variated-Count") === String(count));
      return readBlock(headers, bytes, count);
    });
    this.#warn(block.warning);
    return block.values;
  }

  #settings() {
    return { block: this.#block, warn: (warning: string | null) => this.#warn(warning) };
  }

  #warn(warning: string | null): void {
    if (!warning || this.#warned.has(warning)) return;
    if (this.#warned.size > REMEMBERED_WARNINGS) this.#warned.clear();
    this.#warned.add(warning);
    this.#onWarning(warning);
  }
}

function toJson(recipe: Recipe): string {
  return JSON.stringify(recipe, (name, value) => {
    // JSON.stringify would write null, which the server takes for an absent field.
    if (typeof value === "number" && !Number.isFinite(value)) throw new RangeError(`${name} is ${value}.`);
    return ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value;
  });
}
