import { Blocks, type Settings } from "./blocks.js";
import type { Column, Description, Source } from "./source.js";

/**
 * The values of one long draw. Calls are served in the order made, whether or not each is awaited,
 * and one that fails has used no value.
 */
export class Input implements AsyncIterable<number> {
  #opened?: { about: Description; blocks: Blocks };
  #lastCall: Promise<unknown> = Promise.resolve();
  #callsWaiting = 0;

  constructor(
    private readonly source: Source,
    private readonly describe: () => Promise<Description>,
    private readonly settings: Settings,
  ) {}

  /** The next value, or Infinity once arrivals have ended. */
  next(): Promise<number> {
    const blocks = this.#opened?.blocks;
    if (!this.#callsWaiting && blocks?.held && blocks.width === 1) return Promise.resolve(blocks.pop());
    return this.#inTurn(async (about, blocks) => {
      if (blocks.width > 1) throw new TypeError(`A row has ${blocks.width} values. Use nextRow.`);
      if (about.columns.length) return (await wholeRow(blocks))[0];
      return (await blocks.take(1))[0] ?? Infinity;
    });
  }

  /** The next value of a categorical input, as its label. */
  nextLabel(): Promise<string> {
    return this.#inTurn(async (about, blocks) => {
      const labels = about.columns.length === 1 ? about.columns[0].labels : about.labels;
      if (!labels) throw new TypeError("Only a categorical input has labels.");
      return labels[(await wholeRow(blocks))[0]];
    });
  }

  /** A value for each of `columns()`. */
  nextRow(): Promise<Float64Array> {
    return this.#inTurn((_, blocks) => wholeRow(blocks));
  }

  /** The next `count` values, or rows one after another. Fewer if the input ends. */
  take(count: number): Promise<Float64Array> {
    return this.#inTurn((_, blocks) => {
      if (Number.isInteger(count) && count >= 0) return blocks.take(count);
      throw new RangeError(`count must be a whole number from 0, not ${count}.`);
    });
  }

  /** Ends when arrivals do. */
  async *[Symbol.asyncIterator](): AsyncGenerator<number> {
    for (let value = await this.next(); value !== Infinity; value = await this.next()) yield value;
  }

  /** The values of a row. Empty for a distribution or arrivals. */
  columns(): Promise<readonly Column[]> {
    return this.#inTurn(async (about) => about.columns);
  }

  /** The stateless recipe of this input from its start, with its seed and a count of 0. */
  recipe(): Promise<Record<string, unknown>> {
    return this.#inTurn(async (about) => (await this.source.describe(about.cursor)).recipe);
  }

  #inTurn<T>(call: (about: Description, blocks: Blocks) => Promise<T>): Promise<T> {
    this.#callsWaiting++;
    const result = this.#lastCall.then(async () => {
      try {
        if (!this.#opened) {
          const about = await this.describe();
          this.#opened = { about, blocks: new Blocks(this.source, about, this.settings) };
        }
        return await call(this.#opened.about, this.#opened.blocks);
      } finally {
        this.#callsWaiting--;
      }
    });
    this.#lastCall = result.catch(() => {});
    return result;
  }
}

async function wholeRow(blocks: Blocks): Promise<Float64Array> {
  const row = await blocks.take(1);
  if (!row.length) throw new RangeError("This input has no more rows.");
  return row;
}
