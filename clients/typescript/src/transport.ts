export interface TransportOptions {
  /** By default VARIATED_URL, or else http://127.0.0.1:8000. */
  url?: string;
  /** By default VARIATED_KEY, or else none. */
  key?: string;
  /** At each request, with growing pauses between them: 7. */
  attempts?: number;
  /** How many milliseconds an attempt may wait without receiving anything: 120,000. */
  timeout?: number;
}

/** A refusal, with the server's own explanation, or a fault that outlasted every attempt. */
export class VariatedError extends Error {
  override readonly name = "VariatedError";

  constructor(
    message: string,
    /** The HTTP status, or 0 if no usable response came. */
    readonly status = 0,
    /** The field at fault, such as /distribution/sd, or else empty. */
    readonly pointer = "",
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** Throws if the response is not the whole of what was asked for. */
type Reader<T> = (headers: Headers, bytes: Uint8Array) => T;

const PASSING = [0, 408, 429, 502, 503, 504];
const ID_PREFIX = "js-";
const environment = (globalThis as { process?: { env?: Record<string, string> } }).process?.env ?? {};

/** HTTP with retries, for requests that are harmless to repeat. */
export class Transport {
  readonly #base: string;
  readonly #key: string;
  readonly #attempts: number;
  readonly #timeout: number;

  constructor({ url, key, attempts = 7, timeout = 120_000 }: TransportOptions) {
    const given = (url || environment.VARIATED_URL || "http://127.0.0.1:8000").trim();
    this.#base = (given.includes("://") ? given : `http://${given}`).replace(/\/+$/, "");
    this.#key = (key || environment.VARIATED_KEY || "").trim();
    this.#attempts = attempts;
    this.#timeout = Math.min(timeout, 2 ** 31 - 1);
    if (!/^https?:\/\/[^/?#]/i.test(this.#base)) {
      throw new TypeError("The server's URL must start with http:// or https:// and a host.");
    }
    if (/[^ -~]/.test(this.#key)) throw new TypeError("The key has a line end or a stray character.");
    if (!(attempts >= 1 && timeout > 0)) throw new RangeError("attempts and timeout must be above 0.");
  }

  /** A GET, or with a body a POST. */
  async fetch<T>(
    target: string,
    body: string | undefined,
    read: Reader<T>,
    attempts = this.#attempts,
  ): Promise<T> {
    for (let attempt = 1; ; attempt++) {
      let pause = 100 * 2 ** Math.min(attempt, 8);
      let failure: VariatedError;
      try {
        const { response, bytes } = await this.#attempt(target, body);
        if (response.status === 200) return read(response.headers, bytes);
        failure = refusal(response.status, bytes);
        pause = Math.max(pause, 1000 * Math.min(Number(response.headers.get("Retry-After")) || 0, 30));
      } catch (error) {
        const reason = ((error as Error).cause as Error)?.message || (error as Error).message;
        const advice = "Check the URL and any proxy, and that the server is running.";
        const message = `No complete answer from ${this.#base}: ${reason}. ${advice}`;
        failure = new VariatedError(message, 0, "", { cause: error });
      }
      if (attempt >= attempts || !PASSING.includes(failure.status)) throw failure;
      await new Promise((resolve) => setTimeout(resolve, pause));
    }
  }

  async #attempt(target: string, body?: string): Promise<{ response: Response; bytes: Uint8Array }> {
    const headers = new Headers(this.#key ? { Authorization: `Bearer ${this.#key}` } : {});
    const id = ID_PREFIX + Math.random().toString(36).slice(2);
    const posting = body !== undefined;
    if (posting) {
      headers.set("Content-Type", "application/json");
      headers.set("X-Request-Id", id);
    }
    const aborter = new AbortController();
    const watch = () =>
      setTimeout(() => aborter.abort(new Error("nothing was received in time")), this.#timeout);
    let silence = watch();
    try {
      const request = { method: posting ? "POST" : "GET", headers, body, signal: aborter.signal };
      const response = await fetch(this.#base + target, { ...request, redirect: "manual" });
      const bytes = await readAll(response, () => {
        clearTimeout(silence);
        silence = watch();
      });
      // A gateway may give ids of its own, but another of ours marks another request's response.
      const answered = response.headers.get("X-Request-Id");
      expect(!posting || !answered?.startsWith(ID_PREFIX) || answered === id);
      return { response, bytes };
    } finally {
      clearTimeout(silence);
    }
  }
}

async function readAll(response: Response, heard: () => void): Promise<Uint8Array> {
  const reader = response.body?.getReader();
  const chunks: Uint8Array[] = [];
  for (let chunk = await reader?.read(); chunk?.value; chunk = await reader?.read()) {
    chunks.push(chunk.value);
    heard();
  }
  const bytes = new Uint8Array(chunks.reduce((size, chunk) => size + chunk.length, 0));
  let at = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, at);
    at += chunk.length;
  }
  return bytes;
}

function refusal(status: number, bytes: Uint8Array): VariatedError {
  const { detail, errors } = parseJson<{ detail: string; errors: { pointer: string }[] }>(bytes);
  const message = `The server answered ${status}. ${detail ?? "Check the URL and any proxy."}`;
  return new VariatedError(message, status, errors?.[0]?.pointer);
}

/** Empty if it is not JSON, as a proxy's page is not. */
export function parseJson<T>(bytes: Uint8Array): Partial<T> {
  try {
    return JSON.parse(new TextDecoder().decode(bytes)) ?? {};
  } catch {
    return {};
  }
}

export function expect(holds: unknown): asserts holds {
  if (!holds) throw new Error("the response does not hold what was asked for");
}
