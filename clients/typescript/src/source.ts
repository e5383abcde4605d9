import { expect, parseJson, type Transport } from "./transport.js";

/** One value of a row. A categorical column's values are positions in its `labels`. */
export interface Column {
  name: string;
  labels?: readonly string[];
}

/** What a read of no values says about an input. */
export interface Description {
  recipe: Record<string, unknown>;
  /** Of the start. It carries the seed, if the server chose it. */
  cursor?: string;
  labels?: string[];
  columns: Column[];
}

export interface Block {
  values: Float64Array;
  /** Absent once the input has ended. */
  cursor?: string;
  warning: string | null;
}

/** A study's input, or else a recipe that is posted each time. */
export class Source {
  constructor(
    private readonly transport: Transport,
    private readonly path: string,
    private readonly request: { query?: string; version?: number; body?: string },
  ) {}

  describe(start?: string): Promise<Description> {
    return this.transport.fetch(this.#target("", 0, start), this.request.body, (_, bytes) => {
      const { recipe, cursor, labels, columns = [] } = parseJson<Description>(bytes);
      expect(recipe && cursor);
      return { recipe, cursor, labels, columns: columns.map(({ name, labels }) => ({ name, labels })) };
    });
  }

  read(rows: number, width: number, cursor?: string, attempts?: number): Promise<Block> {
    const { body, version } = this.request;
    const checked = (headers: Headers, bytes: Uint8Array) => {
      const count = Number(headers.get("Variated-Count") ?? Number.NaN);
      // A part is short exactly when it has no cursor.
      expect(headers.has("Variated-Cursor") ? count === rows : count < rows);
      expect(headers.get("Variated-Width") === String(width));
      expect(!version || headers.get("Variated-Version") === String(version));
      return readBlock(headers, bytes, count * width);
    };
    return this.transport.fetch(this.#target(".bin", rows, cursor), body, checked, attempts);
  }

  #target(format: string, count: number, cursor?: string): string {
    return `${this.path}${format}?count=${count}${this.request.query ?? ""}${cursor ? `&cursor=${cursor}` : ""}`;
  }
}

export function readBlock(headers: Headers, bytes: Uint8Array, count: number): Block {
  expect(bytes.length === 8 * count);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const values = new Float64Array(count);
  for (let i = 0; i < count; i++) values[i] = view.getFloat64(8 * i, true);
  return {
    values,
    cursor: headers.get("Variated-Cursor") ?? undefined,
    warning: headers.get("Variated-Warning"),
  };
}
