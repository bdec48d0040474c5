
// What a rejected `fetch` says about the request: that it is invalid, that it never left, or nothing.

/** Node's codes for a request that it refuses to send, such as one with the header `Keep-Alive`. */
const INVALID_REQUEST_CODES: readonly unknown[] = ["UND_ERR_INVALID_ARG", "UND_ERR_NOT_SUPPORTED", "UND_ERR_REQ_CONTENT_LENGTH_MISMATCH"];
/** The codes of Node and Bun for a connection that never opened. */
const NO_CONNECTION_CODES: readonly unknown[] = ["ECONNREFUSED", "ENOTFOUND", "EAI_AGAIN", "UND_ERR_CONNECT_TIMEOUT", "ConnectionRefused"];
/** Their codes for a server's certificate that was not accepted. */
const CERTIFICATE_CODE = /^(CERT_|ERR_TLS_CERT_|UNABLE_TO_(GET|VERIFY)_|(DEPTH_ZERO_)?SELF_SIGNED_CERT)/;

/** Whether `fetch` has refused the request itself, so that another attempt would fail in the same way. */
function isCallersMistake(failure: unknown, url: string): boolean {
  // `localhost:3000/orders` is a valid URL, whose scheme is `localhost`.
  if (/^(?!https?:)[a-z][a-z\d+.-]*:/i.test(url)) return true;
  const { code, message } = causeOf(failure);
  return INVALID_REQUEST_CODES.includes(code) || message === "bad port";
}

/** Whether it is certain that nothing was sent. A browser does not say why `fetch` has failed, so there it never is. */
function wasNeverSent(failure: unknown, url: string): boolean {
  if (hasNeverConnected(failure)) return true;
  const cause = causeOf(failure);
  const origin = CONNECT_ERROR_ORIGINS.get(cause);
  // Another origin is the target of a redirect, so the first server did get the request.
  if (origin !== undefined) return url.startsWith(`${origin}/`);
  return [failure, cause].some((it) => isObject(it) && CERTIFICATE_CODE.test(asText(ownMember(it, "code")) ?? ""));
}

function hasNeverConnected(failure: unknown, depth = 0): boolean {
  if (!isObject(failure) || depth > 3) return false;
  const { code, syscall, errors, cause } = failure;
  if (Array.isArray(errors)) return errors.length > 0 && errors.every((it) => hasNeverConnected(it, depth + 1));
  return syscall === "connect" || NO_CONNECTION_CODES.includes(code) || hasNeverConnected(cause, depth + 1);
}

function causeOf(failure: unknown): Record<string, unknown> {
  const { cause } = isObject(failure) ? failure : { cause: undefined };
  return isObject(cause) ? cause : {};
}

/** Each error that Node has met while it opened a connection, with the origin that it was connecting to. */
const CONNECT_ERROR_ORIGINS = new WeakMap<object, string>();
let isWatchingConnections = false;

/**
 * A reset or a TLS error has the same code during the handshake and after the request was sent.
 * Node 20.16 and later tell the two apart on a diagnostics channel. Elsewhere this does nothing.
 */
function watchConnections(): void {
  if (isWatchingConnections) return;
  isWatchingConnections = true;
  const globals: unknown = globalThis;
  const channels = (globals as NodeGlobals).process?.getBuiltinModule?.("node:diagnostics_channel");
  channels?.subscribe?.("undici:client:connectError", ({ error, connectParams }) => {
    if (isObject(error) && connectParams) CONNECT_ERROR_ORIGINS.set(error, `${connectParams.protocol}//${connectParams.host}`);
  });
}
