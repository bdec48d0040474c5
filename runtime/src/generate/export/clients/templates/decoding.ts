// The API's errors. Generated from the error catalog: change the catalog, not this file.

/** Whether, and when, a failed request may be sent again. */
export type RetryClass = "never" | "after_fix" | "reauthenticate" | "after_delay" | "backoff";

/** One thing that is wrong with a request. */
export interface Issue {
  /** The keys and positions that lead to the field; empty for the request as a whole. */
  readonly path: readonly (string | number)[];
  /** The path as `pages[2].title`; null for the request as a whole. */
  readonly field: string | null;
  readonly message: string;
  readonly code: string | null;
  readonly location: "body" | "query" | "params" | "header";
}

export interface ErrorWith<C, D> {
  /** Null if there is no code, an unknown one, or one without the details that it promises. */
  readonly code: C;
  readonly details: D;
  /** The code as it was sent, known or not. A number is given as its digits. */
  readonly rawCode: string | null;
  readonly status: number;
  readonly message: string | null;
  readonly title: string | null;
  readonly docsUrl: string | null;
  readonly requestId: string | null;
  readonly tags: Readonly<Record<string, string>>;
  readonly issues: readonly Issue[];
  readonly retry: RetryClass;
  readonly retryAfterMs: number | null;
  /** Whether this is the stored answer to an earlier request with the same idempotency key. */
  readonly replayed: boolean;
}

export type NoDetails = Record<symbol, never>;
export type UnknownError = ErrorWith<null, Readonly<Record<string, unknown>>>;

/** The `Headers` of `fetch`, or a plain object whose names are in any case. */
export type HeaderSource = { get(name: string): unknown } | { readonly [name: string]: unknown };

// The catalog goes here.

/**
 * Reads an error response. It takes any body, and never throws.
 *
 * A string or bytes are the body as it was sent. Any other value is JSON that was parsed already,
 * such as axios's `response.data`.
 */
export function parseError(status: number, body: unknown, headers: HeaderSource = {}): ApiError {
  const text = bodyText(body);
  const json = text === null ? body : parseJson(text);
  const { reading, rawCode, known, match, ownStatus } =
    PLANS.map((plan) => identify({ plans: [plan], json, headers }, status)).find(isDeclaredSo)
    ?? identify({ plans: PLANS, json, headers }, status);
  const first = <T>(holds: string, read: (value: unknown) => T | null): T | null => firstIn(reading, holds, read, match);
  const { details, issues } = readSpreads(reading, match, rawCode);
  const fits = known !== undefined && keepTyped(String(known.code), details);
  const tags = new Map<string, string>();
  let wait = waitInHeaders(headers);
  for (const place of reading.plans.flatMap((plan) => plan.places)) {
    const tag = place.holds === "tag" ? asText(valueIn(reading, place, match)) : null;
    if (tag !== null && !tags.has(place.name ?? "")) tags.set(place.name ?? "", tag);
    wait ??= WAITS.get(place.holds)?.(valueIn(reading, place, match)) ?? null;
  }
  // A proxy's page is no message, nor is the JSON of another envelope.
  const isMessage = reading.plans.some((plan) => plan.text)
    && (isPlainText(headers) ?? (text !== "" && (reading.plans.length === 1 || rawCode === null)));
  const ids = ["x-request-id", "request-id", "x-trace-id"].flatMap((name) => headerMembers(headers, name));
  const error: ErrorWith<unknown, unknown> = {
    code: fits ? known.code : null,
    details: Object.fromEntries(details),
    rawCode,
    status,
    message: first("message", asText) ?? (isMessage ? (text ?? scalarText(body)) : null),
    title: first("title", asText),
    docsUrl: first("docs_url", asName),
    requestId: first("request_id", asName) ?? ids[0] ?? null,
    tags: Object.fromEntries(tags),
    issues,
    retry: retryAt(match, ownStatus),
    retryAfterMs: wait,
    replayed: headerMembers(headers, "idempotent-replayed").some((it) => it.toLowerCase() === "true"),
  };
  OWN_STATUSES.set(error, ownStatus);
  return error as ApiError;
}

/** Reads a `fetch` response that is not `ok`. A body that breaks off counts as none. */
export async function readError(response: {
  readonly status: number;
  readonly headers: HeaderSource;
  text(): Promise<string>;
}): Promise<ApiError> {
  return parseError(response.status, await response.text().catch(() => ""), response.headers);
}

interface Code {
  readonly code: string | number;
  readonly cases: readonly Case[];
  readonly link?: string;
}

interface Case {
  readonly status: number;
  readonly retry: RetryClass;
  /** Whether it also answers for the other statuses of its class. */
  readonly fallback?: boolean;
  /** Whether the server may send it with any other status. */
  readonly varies?: boolean;
  /** Whether it is declared to have had no effect. */
  readonly harmless?: boolean;
  readonly issues?: boolean;
  readonly friendly?: string;
  readonly details?: readonly Detail[];
  /** The position of its envelope's plan. */
  readonly plan?: number;
  /** Those that a `Fork` asks about, and that are true of it. */
  readonly facts?: readonly string[];
}

interface Detail {
  readonly key: string;
  /** From the outside in, as `["list", "string"]`. */
  readonly kind: readonly string[];
  readonly required?: boolean;
}

/** Which error a response is, by some of the plans. */
interface Identity {
  readonly reading: Reading;
  readonly rawCode: string | null;
  readonly known: Code | undefined;
  readonly match: Case | undefined;
  /** The error's own, where the status line is a success by declaration. */
  readonly ownStatus: number;
}

const BY_CODE = new Map(CODES.map((it) => [String(it.code), it]));
const BY_LINK = new Map(CODES.flatMap((it) => (it.link ? [[it.link, it] as const] : [])));
// A compiler whose target is ES5 refuses the flag `u` in a literal.
const LONE_SURROGATE = new RegExp("\\p{Cs}", "gu");
const OWN_STATUSES = new WeakMap<object, number>();

/** Half of a surrogate pair, which a server leaves where it cuts a text short, becomes U+FFFD. */
const asText = (value: unknown): string | null => (typeof value === "string" ? value.replace(LONE_SURROGATE, "\ufffd") : null);
const asName = (value: unknown): string | null => (value === "" ? null : asText(value));
const asWait = (value: unknown): number | null => (typeof value === "number" && value >= 0 ? value : null);
const asDigits = (value: unknown): string | null => (Number.isSafeInteger(value) ? scalarText(value) : null);
const asCode = (value: unknown): string | null => asName(value) ?? asDigits(value);
const isSuccess = (status: number): boolean => status >= 200 && status <= 299;

/** Each gives milliseconds. */
const WAITS = new Map<string, (value: unknown) => number | null>([
  ["milliseconds", asWait],
  ["duration", (value) => (typeof value === "string" && value.endsWith("s") ? millisOfSeconds(value.slice(0, -1)) : null)],
  ["seconds", (value) => (typeof value === "number" ? asWait(value * 1000) : null)],
]);

function scalarText(value: unknown): string | null {
  return typeof value === "number" || typeof value === "boolean" ? String(value) : null;
}

/** Null for a body that was parsed already. A byte that is no UTF-8 becomes U+FFFD. */
function bodyText(body: unknown): string | null {
  if (typeof body === "string") return body.replace(/^\ufeff/, "");
  if (ArrayBuffer.isView(body)) return new TextDecoder().decode(new Uint8Array(body.buffer, body.byteOffset, body.byteLength));
  return body instanceof ArrayBuffer ? new TextDecoder().decode(body) : null;
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function identify(reading: Reading, status: number): Identity {
  const sent = firstIn(reading, "code", (value) => asName(value) ?? (BY_CODE.has(asDigits(value) ?? "") ? asDigits(value) : null));
  // In plain RFC 9457, the link is all that names the error.
  const known = sent !== null ? BY_CODE.get(sent) : (
    firstIn(reading, "possible_code", (value) => BY_CODE.get(asCode(value) ?? "") ?? null)
    ?? firstIn(reading, "docs_url", (value) => BY_LINK.get(asText(value) ?? "") ?? null)
    ?? undefined
  );
  const asStatus = (value: unknown): number | null => {
    const digits = asText(value) ?? asDigits(value) ?? "";
    return /^[45]\d\d$/.test(digits) ? Number(digits) : null;
  };
  const isHidden = isSuccess(status) && reading.plans.some((plan) => plan.success);
  const stated = (isHidden ? firstIn(reading, "status", asStatus) : null) ?? status;
  const match = known && findCase(known, stated);
  // An unknown number comes last, because another of the envelopes may have its status in that place.
  const rawCode = known ? String(known.code) : (sent ?? firstIn(reading, "code", asDigits));
  return { reading, rawCode, known, match, ownStatus: match && isSuccess(stated) ? match.status : stated };
}

/** Whether the code is declared with the envelope by which it was read. */
function isDeclaredSo({ reading, known, match }: Identity): boolean {
  return (match ? [match] : (known?.cases ?? [])).some((it) => PLANS[it.plan ?? 0] === reading.plans[0]);
}

function standsInFor(match: Case, status: number): boolean {
  return match.fallback === true && Math.floor(match.status / 100) === Math.floor(status / 100);
}

/** The status matters only to a code that several errors share. */
function findCase({ cases }: Code, status: number): Case | undefined {
  if (cases.length === 1) return cases[0];
  if (isSuccess(status)) {
    const sentSo = cases.filter((it) => PLANS[it.plan ?? 0]?.success);
    return sentSo.every((it) => it.status === sentSo[0]?.status) ? sentSo[0] : undefined;
  }
  return cases.find((it) => it.status === status) ?? cases.find((it) => standsInFor(it, status)) ?? cases.find((it) => it.varies);
}

/** A class fallback has its declared retry class only with its declared status. With another error status, that decides. */
function retryAt(match: Case | undefined, status: number): RetryClass {
  if (match === undefined) return classOfStatus(status);
  return match.fallback && match.status !== status && status >= 400 && status <= 599 ? classOfStatus(status) : match.retry;
}

function classOfStatus(status: number): RetryClass {
  if (status === 401) return "reauthenticate";
  if (status === 429) return "after_delay";
  // A 5xx that is not registered counts as a 500 (RFC 9110, 15).
  return [408, 500, 502, 503, 504, 509].includes(status) || (status >= 512 && status <= 599) ? "backoff" : "never";
}
