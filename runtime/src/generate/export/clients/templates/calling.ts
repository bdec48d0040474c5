
/** Why a call has ended: as a retry decision says, or for a reason of the call's own. */
export type CallStopReason = StopReason | "deadline_reached" | "streamed_body" | "no_token_refresh" | "token_refresh_failed";

/** A bearer token, a whole `Authorization` value such as `Basic dTpw`, or headers. */
export type Credentials = string | Readonly<Record<string, string>>;

export interface RetryOptions {
  /** The server honours `Idempotency-Key`, so a POST or PATCH without one gets one for all its attempts. */
  readonly idempotencyKeys?: boolean | undefined;
  /** Runs once per call, on a `reauthenticate` error. It returns new credentials, or nothing if it updates a cookie or `init.headers`. */
  readonly refresh?: (() => Credentials | undefined | Promise<Credentials | undefined>) | (() => void | Promise<void>) | undefined;
  /** The time until there is a response: for all attempts, waits and the refresh. */
  readonly deadlineMs?: number | undefined;
  /** What differs from `RETRY_POLICY`. */
  readonly policy?: Partial<RetryPolicy> | undefined;
}

/** A call that has failed. Its `cause` is what `fetch` or the refresh has thrown. */
export class ApiException extends Error {
  /** The last attempt's error. Without a response, its status is 0 and its code null. */
  readonly error: ApiError;
  /** Whether any attempt may have had its effect, whatever the last one says. */
  readonly mayHaveRun: boolean;
  readonly attempts: number;
  readonly stopReason: CallStopReason | null;
  /** The key that all attempts had. Send it again to resume the call later. */
  readonly idempotencyKey: string | null;
  /** The last attempt's response, whose body has been read. */
  readonly response: FetchResponse | null;

  constructor(
    error: ApiError,
    call: Partial<Pick<ApiException, "mayHaveRun" | "attempts" | "stopReason" | "idempotencyKey" | "response">> = {},
  ) {
    super(describeError(error));
    // A compiler that turns classes into functions loses the prototype of an `Error`'s subclass.
    Object.setPrototypeOf(this, new.target.prototype);
    this.name = "ApiException";
    this.error = error;
    this.idempotencyKey = call.idempotencyKey ?? null;
    this.mayHaveRun = call.mayHaveRun ?? mayHaveRun(error, this.idempotencyKey !== null);
    this.attempts = call.attempts ?? 1;
    this.stopReason = call.stopReason ?? null;
    this.response = call.response ?? null;
    if (this.stopReason !== null) this.message += `; stopped after attempt ${String(this.attempts)}: ${this.stopReason}`;
    if (this.mayHaveRun) this.message += "; the request may have run";
  }
}

/**
 * Calls `fetch`, and retries for as long as that is safe. It returns a response with a status below
 * 400, or throws an `ApiException`. An invalid request throws the error of `fetch` at once, and an
 * aborted `signal` throws its reason.
 */
export async function fetchWithRetry(input: FetchInput, init?: FetchInit, options: RetryOptions = {}): Promise<FetchResponse> {
  const given: unknown = init ?? {};
  return (await sendWithRetry(input, given as PlainInit, options)) as FetchResponse;
}

async function sendWithRetry(input: unknown, init: PlainInit, options: RetryOptions): Promise<PlainResponse> {
  const request = new Request(input, init);
  const { method } = request;
  const headers = new Headers(request.headers);
  if (options.idempotencyKeys && /^(POST|PATCH)$/i.test(method) && !headers.has(KEY_HEADER)) headers.set(KEY_HEADER, newKey());
  const key = headers.get(KEY_HEADER) ?? "";
  const changes = Object.entries<unknown>(options.policy ?? {}).filter(([, value]) => value !== undefined);
  const policy = { ...RETRY_POLICY, ...Object.fromEntries(changes) };
  const isStreamed = isStream(init.body);
  // A `Request` holds settings that a copy of `init` lacks. `fetch` takes them from there, except for
  // the referrer, which it resets whenever it is given an `init`.
  const needsRequest = isStreamed || [input, init].some((it) => it instanceof Request);
  const settings = needsRequest ? { ...init, referrer: request.referrer, referrerPolicy: request.referrerPolicy } : init;
  const callers = init.signal === undefined && input instanceof Request ? input.signal : init.signal;
  const deadline = startDeadline(options.deadlineMs ?? Infinity, callers ?? null);
  const { signal } = deadline;

  let reply: Reply = noReply("after_delay", undefined);
  let attempts = 0;
  let hasRun = false;
  let reauthenticated = false;
  const stop = (reason: CallStopReason, cause = reply.cause): ApiException => {
    if (callers?.aborted) throw reasonOf(callers);
    const stopReason = signal.aborted ? "deadline_reached" : reason;
    const call = { mayHaveRun: hasRun, attempts, stopReason, idempotencyKey: key || null, response: reply.response as FetchResponse | null };
    return Object.assign(new ApiException(reply.error, call), cause === undefined ? {} : { cause });
  };

  try {
    const body = isStreamed ? null : await untilAborted(fixedBody(request, init), signal);
    for (;;) {
      if (signal.aborted || deadline.leftMs() <= 0) throw stop("deadline_reached");
      attempts += 1;
      const sent = await sendOnce(needsRequest ? request : input, { ...settings, headers: new Headers(headers), body, signal }, request.url);
      if (!("error" in sent)) return sent;
      // Only an `ApiException` can tell the caller that an earlier attempt may have run.
      if (sent.response === null && isCallersMistake(sent.cause, request.url)) throw hasRun ? stop("not_retryable", sent.cause) : sent.cause;
      reply = sent;
      // After a redirect, the error is the target's. The first server may have done the work.
      const isRedirected = reply.response?.redirected === true;
      hasRun ||= isRedirected || mayHaveRun(reply.error, key !== "");

      const decision = retryDecision(reply.error, { number: attempts, method, hasIdempotencyKey: key !== "", reauthenticated }, policy);
      const isLast = decision.action === "stop";
      if (!isLast && isRedirected && key === "" && !IDEMPOTENT.includes(method)) throw stop("not_repeatable");
      // After the last attempt too, or a policy of one attempt would never renew the credentials.
      if (reply.error.retry === "reauthenticate" && (!isLast || decision.reason === "attempts_exhausted")) {
        if (options.refresh === undefined) throw stop("no_token_refresh");
        reauthenticated = true;
        await untilAborted(renew(options.refresh, init, headers), signal).catch((cause: unknown) => {
          throw stop("token_refresh_failed", cause);
        });
      }
      if (isLast) throw stop(decision.reason);
      if (isStreamed) throw stop("streamed_body");
      const waitMs = decision.action === "wait" ? decision.waitMs : 0;
      if (deadline.leftMs() <= waitMs) throw stop("deadline_reached");
      await sleep(waitMs, signal);
    }
  } catch (thrown) {
    throw signal.aborted && thrown === reasonOf(signal) ? stop("deadline_reached") : thrown;
  } finally {
    deadline.end();
  }
}

/** How an attempt has failed. */
interface Reply {
  readonly error: ApiError;
  readonly response: PlainResponse | null;
  readonly cause: unknown;
}

const KEY_HEADER = "Idempotency-Key";
const ABORTED = Object.assign(new Error("The call was aborted."), { name: "AbortError" });
const LONGEST_BODY = 4 * 1024 * 1024;
const LONGEST_TIMER = 2 ** 31 - 1;

async function sendOnce(input: unknown, init: PlainInit, url: string): Promise<PlainResponse | Reply> {
  let response: PlainResponse;
  watchConnections();
  try {
    response = await fetch(input, init);
  } catch (cause) {
    return noReply(wasNeverSent(cause, url) ? "after_delay" : "backoff", cause);
  }
  if (response.status < 400) return response;
  const body = await boundedText(response).catch(() => "");
  return { error: parseError(response.status, body, response.headers), response, cause: undefined };
}

function noReply(retry: RetryClass, cause: unknown): Reply {
  return { error: { ...parseError(0, ""), retry }, response: null, cause };
}

/** A body that is too long to decode counts as none, and is not read to its end. */
async function boundedText(response: PlainResponse): Promise<string> {
  const stream = response.body;
  if (!stream) return response.text();
  const [reader, decoder] = [stream.getReader(), new TextDecoder()];
  let [text, length] = ["", 0];
  while (length <= LONGEST_BODY) {
    const { value } = await reader.read();
    if (value === undefined) return text + decoder.decode();
    text += decoder.decode(value, { stream: true });
    length += value.length;
  }
  reader.cancel().catch(() => undefined);
  return "";
}

function mayHaveRun(error: ApiError, hasKey: boolean): boolean {
  const { status, retry } = error;
  const tellsOfFirstRun = hasKey && status === 409 && (error.retryAfterMs !== null || error.rawCode === "idempotency_response_not_kept");
  if (error.replayed || tellsOfFirstRun) return true;
  const match = caseOf(error);
  // A class fallback's `no_effect` holds only for its declared status.
  if (match?.harmless && (!match.fallback || match.status === status)) return false;
  return retry === "backoff" || (status !== 0 && (status < 400 || status > 499));
}

function describeError({ status, rawCode, message, requestId }: ApiError): string {
  if (status === 0) return "no response";
  const line = (before: string, text: string | null, after = ""): string =>
    text === null ? "" : before + text.slice(0, 256).replace(new RegExp("[\\p{C}\\p{Zl}\\p{Zp}]", "gu"), " ") + after;
  return `HTTP ${String(status)}${line(" ", rawCode)}${line(": ", message)}${line(" (request id ", requestId, ")")}`;
}

/** A UUID. `crypto.randomUUID` is missing on a page that is not served over HTTPS. */
function newKey(): string {
  const marked = (byte: number, index: number): number => (index === 6 ? (byte & 0x0f) | 0x40 : index === 8 ? (byte & 0x3f) | 0x80 : byte);
  const digits = Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte, index) => marked(byte, index).toString(16).padStart(2, "0"));
  return digits.join("").replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}

function isStream(body: unknown): boolean {
  return isObject(body) && ("getReader" in body || Symbol.asyncIterator in body);
}

/** The same bytes for each attempt. A form would get a new boundary, and be another request to its key. */
async function fixedBody(request: PlainRequest, { body }: PlainInit): Promise<unknown> {
  if (typeof body === "string" || body instanceof Blob) return body;
  return request.body === null || ["GET", "HEAD"].includes(request.method) ? null : request.blob();
}

async function renew(refresh: () => unknown, init: PlainInit, headers: HeaderList): Promise<void> {
  const credentials = await refresh();
  const renewed = typeof credentials === "string" ? { Authorization: credentials.includes(" ") ? credentials : `Bearer ${credentials}` } : credentials;
  try {
    new Headers(isObject(renewed) ? renewed : init.headers).forEach((value, name) => {
      if (name !== KEY_HEADER.toLowerCase()) headers.set(name, value);
    });
  } catch {
    // The platform's own error would show the secret.
    throw new TypeError("the new credentials are not what a header can hold");
  }
}

function startDeadline(limitMs: number, callers: Signal | null): { signal: Signal; leftMs(): number; end(): void } {
  const [late, endsAt] = [new AbortController(), performance.now() + limitMs];
  const timer = limitMs <= LONGEST_TIMER ? setTimeout(() => { late.abort(); }, Math.max(limitMs, 0)) : undefined;
  return {
    signal: callers && timer !== undefined ? eitherSignal(callers, late) : (callers ?? late.signal),
    leftMs: () => endsAt - performance.now(),
    end: () => { clearTimeout(timer); },
  };
}

/** `AbortSignal.any` leaves no listener on the caller's signal, but older platforms lack it. */
function eitherSignal(callers: Signal, own: Controller): Signal {
  if (AbortSignal.any) return AbortSignal.any([callers, own.signal]);
  const follow = (): void => { own.abort(callers.reason); };
  if (callers.aborted) follow();
  else callers.addEventListener("abort", follow, { once: true });
  return own.signal;
}

async function sleep(ms: number, signal: Signal): Promise<void> {
  let timer: unknown;
  // A timer may fire a millisecond early.
  const elapsed = new Promise((resolve) => (timer = setTimeout(resolve, Math.min(Math.ceil(ms) + 1, LONGEST_TIMER))));
  await untilAborted(elapsed, signal).finally(() => { clearTimeout(timer); });
}

/** Older platforms give none. */
function reasonOf(signal: Signal): Error {
  return signal.reason === undefined ? ABORTED : (signal.reason as Error);
}

function untilAborted<T>(work: Promise<T>, signal: Signal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => { reject(reasonOf(signal)); };
    if (signal.aborted) abort();
    else signal.addEventListener("abort", abort, { once: true });
    void work.then(resolve, reject).finally(() => { signal.removeEventListener("abort", abort); });
  });
}
