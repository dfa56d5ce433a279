// Requests to the gateway.

const TIMEOUT_MILLIS = 5000;

/** The gateway answered with an error status. */
export class ResponseError extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** Returns the URL of an endpoint. It is relative to the page, so a proxy can serve the gateway under any path. */
export function apiUrl(path, parameters = {}) {
  // Build the base URL from the origin and the path. The page's full address can contain a user and password, and
  // fetch() refuses such a URL.
  const url = new URL(`api/${path}`, location.origin + location.pathname);
  for (const [name, value] of Object.entries(parameters)) {
    if (value) {
      url.searchParams.set(name, value);
    }
  }
  return url.href;
}

export async function getJson(path, parameters = {}) {
  const response = await fetch(apiUrl(path, parameters), { signal: AbortSignal.timeout(TIMEOUT_MILLIS) });
  if (!response.ok) {
    const body = await response.json().catch(() => ({}));
    throw new ResponseError(response.status, body.error ?? `The response had the status ${response.status}`);
  }
  return response.json();
}

/**
 * Runs a task repeatedly while the page is visible, and never twice at a time. The returned function runs the task
 * again as soon as possible.
 */
export function poll(task, intervalMillis) {
  let timer = 0;
  let running = false;
  let requested = false;
  async function run() {
    clearTimeout(timer);
    requested = running;
    if (running || document.hidden) {
      return;
    }
    running = true;
    try {
      await task();
    } finally {
      running = false;
      timer = setTimeout(run, requested ? 0 : intervalMillis);
    }
  }
  document.addEventListener('visibilitychange', run);
  run();
  return run;
}
