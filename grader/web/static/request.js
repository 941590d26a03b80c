// Calls to the site's own JSON routes.

export class RequestError extends Error {
  /** `status` is 0 when the site could not be reached. `waitMs` is how long it asked to be left alone. */
  constructor(message, status, waitMs = 0) {
    super(message);
    this.status = status;
    this.waitMs = waitMs;
  }
}

// Long enough for the minute in which a whole class submits.
const PATIENCE_MS = 120000;

async function call(url, options) {
  const headers = {
    Accept: "application/json",
    "Content-Type": "application/json",
    "X-CSRFToken": document.querySelector("meta[name=csrf-token]").content,
  };
  let response;
  try {
    response = await fetch(url, { ...options, headers, signal: AbortSignal.timeout(PATIENCE_MS) });
  } catch {
    throw new RequestError("The site could not be reached. Check your connection and try again.", 0);
  }
  const body = await response.json().catch(() => null);
  if (response.ok && body) return body;
  const waitMs = 1000 * Number(response.headers.get("Retry-After"));
  throw new RequestError(body?.error ?? "The site did not answer properly. Try again.", response.status, waitMs);
}

export const getJson = (url) => call(url, {});
export const postJson = (url, body = {}, options = {}) =>
  call(url, { ...options, method: "POST", body: JSON.stringify(body) });

const SHORT_WAIT_MS = 2000;
const MOST_TRIES = 3;

/** For calls made while typing. A short wait that the site asks for is sat out, if the answer is still wanted. */
export async function postPatiently(url, body, isWanted = () => true) {
  for (let tries = 1; ; tries += 1) {
    try {
      return await postJson(url, body);
    } catch (error) {
      if (!error.waitMs || error.waitMs > SHORT_WAIT_MS || tries === MOST_TRIES) throw error;
      await new Promise((resolve) => setTimeout(resolve, error.waitMs));
      if (!isWanted()) throw error;
    }
  }
}
