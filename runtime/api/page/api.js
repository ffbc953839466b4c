// Calls the control API, which docs/openapi.yaml describes. The token goes in a header, so a request
// that another site causes does not carry it.

const TOKEN_KEY = "vitrine-token";

export class ApiError extends Error {
  /**
   * @param {number} status It is 0 if no answer came.
   * @param {string} message
   */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

export function hasToken() {
  return localStorage.getItem(TOKEN_KEY) !== null;
}

/** @param {string | null} token */
export function setToken(token) {
  if (token === null) {
    localStorage.removeItem(TOKEN_KEY);
  } else {
    localStorage.setItem(TOKEN_KEY, token);
  }
}

/**
 * Joins the segments of a path, each of which may be any text.
 * @param {string[]} segments
 */
export function pathOf(...segments) {
  return segments.map(encodeURIComponent).join("/");
}

/** @param {XMLHttpRequest} request */
async function failureOf(request) {
  try {
    return new ApiError(request.status, JSON.parse(await request.response.text()).error);
  } catch (notOurs) {
    return new ApiError(request.status, `the sign answered with the status ${request.status}`);
  }
}

/**
 * Only XMLHttpRequest tells how far an upload has come.
 * @param {string} method
 * @param {string} path It is relative to /v1/.
 * @param {Blob | null} body
 * @param {{onProgress?: (share: number) => void, signal?: AbortSignal}} options
 * @returns {Promise<Blob>}
 */
export function send(method, path, body = null, { onProgress, signal } = {}) {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open(method, `v1/${path}`);
    request.responseType = "blob";
    request.timeout = method === "GET" ? 30000 : 0;
    if (hasToken()) {
      request.setRequestHeader("Authorization", `Bearer ${localStorage.getItem(TOKEN_KEY)}`);
    }
    if (onProgress) {
      request.upload.onprogress = (event) => onProgress(event.loaded / event.total);
    }
    if (signal) {
      signal.onabort = () => request.abort();
    }
    request.onload = async () =>
      request.status < 300 ? resolve(request.response) : reject(await failureOf(request));
    request.onerror = request.ontimeout = request.onabort = () =>
      reject(new ApiError(0, "the sign does not answer; check that it is on, and on this network"));
    request.send(body);
  });
}

/**
 * @param {string} method
 * @param {string} path
 * @param {object} [body]
 * @returns {Promise<any>} the answer's JSON, or null
 */
export async function call(method, path, body) {
  const json = body ? new Blob([JSON.stringify(body)], { type: "application/json" }) : null;
  const answer = await send(method, path, json);
  return answer && answer.size > 0 ? JSON.parse(await answer.text()) : null;
}
