import type { Block, Description, Source } from "./source.js";
import { VariatedError } from "./transport.js";

export interface Settings {
  block: number;
  warn: (warning: string | null) => void;
}

const FIRST_VALUES = 64;
/** A short run never gets this far, and so fetches nothing ahead. */
const AHEAD_FROM_BLOCK = 3;

/** An input's blocks. They start small and double, and the next is fetched while one is used. */
export class Blocks {
  readonly width: number;
  /** Values that have arrived and are not yet used. */
  held = 0;
  #arrived: Float64Array[] = [];
  #at = 0;
  #rows: number;
  #mostRows: number;
  #received = 0;
  #cursor?: string;
  #coming?: Promise<Block | undefined>;

  constructor(
    private readonly source: Source,
    about: Description,
    private readonly settings: Settings,
  ) {
    this.width = about.columns.length || 1;
    this.#cursor = about.cursor;
    this.#mostRows = Math.max(Math.floor(settings.block / this.width), 1);
    this.#rows = Math.min(Math.ceil(FIRST_VALUES / this.width), this.#mostRows);
  }

  pop(): number {
    const value = this.#arrived[0][this.#at];
    this.#use(1);
    return value;
  }

  /** Nothing is used until all has arrived, so a failure loses no value. */
  async take(rows: number): Promise<Float64Array> {
    while (this.held < rows * this.width && (this.#cursor || !this.#received)) {
      await this.#receive(rows - this.held / this.width);
    }
    const values = new Float64Array(Math.min(rows * this.width, this.held));
    for (let filled = 0; filled < values.length; ) {
      const part = this.#arrived[0].subarray(this.#at, this.#at + values.length - filled);
      values.set(part, filled);
      filled += part.length;
      this.#use(part.length);
    }
    return values;
  }

  #use(count: number): void {
    this.held -= count;
    this.#at += count;
    if (this.#at === this.#arrived[0].length) {
      this.#arrived.shift();
      this.#at = 0;
    }
  }

  async #receive(wantedRows: number): Promise<void> {
    const coming = this.#coming;
    this.#coming = undefined;
    this.#rows = Math.min(Math.max(this.#rows, wantedRows), this.#mostRows);
    const block = (await coming) ?? (await this.#fetch());
    this.#arrived.push(block.values);
    this.held += block.values.length;
    this.#cursor = block.cursor;
    this.#rows = Math.min(2 * this.#rows, this.#mostRows);
    if (++this.#received >= AHEAD_FROM_BLOCK && this.#cursor) {
      // One attempt, so that an abandoned input never keeps the program alive by retrying.
      this.#coming = this.source.read(this.#rows, this.width, this.#cursor, 1).catch(() => undefined);
    }
    this.settings.warn(block.warning);
  }

  async #fetch(): Promise<Block> {
    for (;;) {
      try {
        return await this.source.read(this.#rows, this.width, this.#cursor);
      } catch (error) {
        if (this.#rows === 1 || !(error instanceof VariatedError) || error.pointer !== "/count") throw error;
        // The block is over one of the server's limits.
        this.#mostRows = this.#rows = Math.floor(this.#rows / 2);
      }
    }
  }
}
