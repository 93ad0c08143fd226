// Talking to the server, and finding the elements of the page.

/** A refusal by the server. One that is about the rules has their line and column. */
export class Refusal extends Error {
  /** @param {{error: string, line?: number, column?: number, protocol?: boolean}} reply */
  constructor(reply) {
    super(reply.error);
    this.line = reply.line;
    this.column = reply.column;
    this.isAboutProtocol = reply.protocol === true;
  }
}

/**
 * @param {string} name the part of the address after `api/`
 * @param {object} body a file is sent as it is, and anything else as JSON
 * @param {AbortSignal} [signal]
 * @returns {Promise<Response>}
 */
export async function post(name, body, signal) {
  const content = body instanceof Blob ? { body } : { body: JSON.stringify(body), headers: { "Content-Type": "application/json" } };
  const response = await fetch(`api/${name}`, { method: "POST", signal, ...content });
  if (!response.ok) throw new Refusal(await response.json());
  return response;
}

/**
 * The lines of a reply, each as soon as it has arrived.
 * @param {Response} response
 * @returns {AsyncGenerator<string>}
 */
export async function* lines(response) {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let pending = "";
  for (let chunk = await reader?.read(); chunk && !chunk.done; chunk = await reader?.read()) {
    const parts = chunk.value.split("\n");
    parts[0] = pending + parts[0];
    pending = parts.pop() ?? "";
    yield* parts;
  }
}

/**
 * @param {unknown} error
 * @returns {string}
 */
export function describe(error) {
  return error instanceof Refusal ? error.message : "the server does not answer; is `cycterm serve` still running?";
}

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
export function element(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new TypeError(`the page lacks #${id}`);
  return found;
}
