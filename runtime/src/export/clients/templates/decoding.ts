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

export type NoDetails = Record<never, never>;
export type UnknownError = ErrorWith<null, Readonly<Record<string, unknown>>>;

/** The `Headers` of `fetch`, or a plain object whose names are in any case. */
export type HeaderSource = { get(name: string): unknown } | { readonly [name: string]: unknown };

// The catalog goes here.

/** Reads an error response. It takes any body, and never throws. */
export function parseError(status: number, body: string, headers: HeaderSource = {}): ApiError {
  const json = parseJson(body);
  const sent = first(json, "code", (value) => asName(value) ?? asDigits(value));
  const docsUrl = first(json, "docs_url", asName);
  const known = sent === null ? BY_LINK.get(docsUrl ?? "") : BY_CODE.get(sent);
  const match = known && findCase(known, status);
  const { details, issues } = readSpreads(json, known?.details ?? [], match?.issues === true);
  const fits = known !== undefined && keepTyped(String(known.code), details);
  const tags = placesOf("tag").flatMap(({ name, path }) => {
    const value = at(json, path);
    return typeof value === "string" ? [[name ?? "", value] as const] : [];
  });
  const seconds = first(json, "retry_after", asWait);
  const inBody = first(json, "retry_after_ms", asWait) ?? (seconds === null ? null : seconds * 1000);
  const ids = ["x-request-id", "request-id", "x-trace-id"].map((name) => header(headers, name));
  const isOwnStatus = match && (match.status === status || !standsInFor(match, status));
  const error: ErrorWith<unknown, unknown> = {
    code: fits ? known.code : null,
    details: Object.fromEntries(details),
    rawCode: known ? String(known.code) : sent,
    status,
    message: first(json, "message", asText),
    title: first(json, "title", asText),
    docsUrl,
    requestId: first(json, "request_id", asName) ?? ids.find((id) => id !== "") ?? null,
    tags: Object.fromEntries(tags),
    issues,
    retry: isOwnStatus ? match.retry : classOfStatus(status),
    retryAfterMs: waitInHeaders(headers) ?? inBody,
    replayed: header(headers, "idempotent-replayed").toLowerCase() === "true",
  };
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

type Path = readonly (string | number)[];

interface Code {
  readonly code: string | number;
  readonly cases: readonly Case[];
  readonly details?: readonly Detail[];
  readonly link?: string;
}

interface Case {
  readonly status: number;
  readonly retry: RetryClass;
  /** Whether it also answers for the other statuses of its class. */
  readonly fallback?: boolean;
  /** Whether it is declared to have had no effect. */
  readonly harmless?: boolean;
  readonly issues?: boolean;
  readonly friendly?: string;
}

interface Detail {
  readonly key: string;
  /** From the outside in, as `["list", "string"]`. */
  readonly kind: readonly string[];
  readonly required?: boolean;
}

interface Place {
  readonly holds: string;
  readonly path: Path;
  /** A tag's name, or the key for issues without a field. */
  readonly name?: string;
  /** The keys of a first issue, or those that a spread may not take. */
  readonly keys?: readonly string[];
  readonly required?: readonly string[];
  /** The places inside an issue. */
  readonly inner?: readonly Place[];
}

const BY_CODE = new Map(CODES.map((it) => [String(it.code), it]));
const BY_LINK = new Map(CODES.flatMap((it) => (it.link ? [[it.link, it] as const] : [])));
const HAS_NUMERIC_CODES = CODES.some((it) => typeof it.code === "number");
const LOCATIONS = ["body", "query", "params", "header"] as const;
const POSITION = /^(0|[1-9]\d{0,14})$/;

const asText = (value: unknown): string | null => (typeof value === "string" ? value : null);
const asName = (value: unknown): string | null => asText(value) || null;
const asWait = (value: unknown): number | null => (typeof value === "number" && value >= 0 ? value : null);
const asDigits = (value: unknown): string | null => (HAS_NUMERIC_CODES && Number.isInteger(value) ? String(value) : null);
const placesOf = (...holds: string[]): Place[] => PLACES.filter((place) => holds.includes(place.holds));

function parseJson(body: string): unknown {
  try {
    return JSON.parse(body.replace(/^\ufeff/, ""));
  } catch {
    return undefined;
  }
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function at(json: unknown, path: Path): unknown {
  return path.reduce((value: unknown, step): unknown => {
    if (typeof step === "number") return Array.isArray(value) ? value[step] : undefined;
    return isObject(value) && Object.prototype.hasOwnProperty.call(value, step) ? value[step] : undefined;
  }, json);
}

/** The first value in one of the slot's places that `read` accepts. */
function first<T>(json: unknown, holds: string, read: (value: unknown) => T | null, places: readonly Place[] = PLACES): T | null {
  const values = places.filter((place) => place.holds === holds).map((place) => read(at(json, place.path)));
  return values.find((value) => value !== null) ?? null;
}

function isOfKind(value: unknown, [kind, ...inner]: readonly string[]): boolean {
  if (kind === "list") return Array.isArray(value) && value.every((item) => isOfKind(item, inner));
  if (kind === "map") return isObject(value) && Object.values(value).every((item) => isOfKind(item, inner));
  if (kind === "nullable") return value === null || isOfKind(value, inner);
  return kind === "integer" ? Number.isInteger(value) : kind === "any" || typeof value === kind;
}

function standsInFor(match: Case, status: number): boolean {
  return match.fallback === true && Math.floor(match.status / 100) === Math.floor(status / 100);
}

function findCase({ cases }: Code, status: number): Case | undefined {
  if (cases.length === 1) return cases[0];
  return cases.find((it) => it.status === status) ?? cases.find((it) => standsInFor(it, status));
}

function classOfStatus(status: number): RetryClass {
  if (status === 401) return "reauthenticate";
  if (status === 429) return "after_delay";
  return [408, 500, 502, 503, 504].includes(status) ? "backoff" : "never";
}

function readSpreads(json: unknown, expected: readonly Detail[], hasIssues: boolean): { details: Map<string, unknown>; issues: Issue[] } {
  // Each place takes its members out of its object, and what is left are details.
  const objects = new Map<string, Map<string, unknown>>();
  const membersAt = ({ path }: Place): Map<string, unknown> => {
    const object = at(json, path);
    const members = objects.get(JSON.stringify(path)) ?? new Map(isObject(object) ? Object.entries(object) : []);
    objects.set(JSON.stringify(path), members);
    return members;
  };
  const holdsDetails = (place: Place): boolean => placesOf("details").some((it) => membersAt(it) === membersAt(place));
  const detailsAt = (place: Place): readonly Detail[] => (holdsDetails(place) ? expected : []);

  const listed = placesOf("issues").map((place) => {
    const items = at(json, place.path);
    return Array.isArray(items) ? items.flatMap((item) => readIssue(item, place)) : [];
  });
  const firsts = placesOf("first_issue").map((place) => {
    const members = membersAt(place);
    const isWhole = (place.required ?? []).every((key) => members.has(key));
    const isDetail = detailsAt(place).some(({ key }) => place.keys?.includes(key));
    const issues = isWhole && !isDetail ? readIssue(at(json, place.path), place) : [];
    if (issues.length > 0) place.keys?.forEach((key) => members.delete(key));
    return issues;
  });
  // A field's messages look just like a detail, so only the code can tell which they are.
  const byField = placesOf("messages_by_field", "message_by_field").map((place) => {
    const members = membersAt(place);
    const details = detailsAt(place);
    return (hasIssues || !holdsDetails(place) ? Array.from(members) : []).flatMap(([key, value]) => {
      const messages: unknown = place.holds === "messages_by_field" ? value : [value];
      const isTaken = place.keys?.includes(key) || details.some((it) => it.key === key && isOfKind(value, it.kind));
      if (isTaken || !Array.isArray(messages) || messages.length === 0 || !isOfKind(messages, ["list", "string"])) return [];
      members.delete(key);
      const issue = issueAt(key === place.name ? [] : pathOfField(key));
      return messages.map((message: string) => ({ ...issue, message }));
    });
  });
  const details = placesOf("details").flatMap((place) => Array.from(membersAt(place)).filter(([key]) => !place.keys?.includes(key)));
  return { details: new Map(details), issues: [...listed, ...byField, ...firsts].find((issues) => issues.length > 0) ?? [] };
}

/** The issue in `json`, or nothing. */
function readIssue(json: unknown, { inner = [] }: Place): Issue[] {
  const field = first(json, "field", asText, inner);
  const path =
    first(json, "path", asPath, inner) ??
    first(json, "pointer", pathOfPointer, inner) ??
    first(json, "fragment", pathOfPointer, inner) ??
    (field === null ? null : pathOfField(field));
  const message = first(json, "message", asText, inner);
  const code = first(json, "code", asText, inner);
  const location = first(json, "location", (value) => LOCATIONS.find((it) => it === value) ?? null, inner);
  if ([path, message, code, location].every((part) => part === null)) return [];
  return [{ ...issueAt(path ?? []), message: message ?? "", code, location: location ?? "body" }];
}

function issueAt(path: Path): Issue {
  const steps = path.map((step, index) => (typeof step === "number" ? `[${step}]` : index > 0 ? `.${step}` : step));
  return { path, field: path.length > 0 ? steps.join("") : null, message: "", code: null, location: "body" };
}

function asPath(value: unknown): Path | null {
  const isStep = (step: unknown): boolean => typeof step === "string" || (Number.isInteger(step) && Number(step) >= 0);
  return Array.isArray(value) && value.every(isStep) ? value : null;
}

/** Text that is not in the notation `pages[2].title` is one key. */
function pathOfField(field: string): Path {
  const steps = field.match(/\[\d{1,15}\]|[^.[]+/g) ?? [];
  const path = steps.map((step) => (step.startsWith("[") ? Number(step.slice(1, -1)) : step));
  return issueAt(path).field === field ? path : [field];
}

function pathOfPointer(value: unknown): Path | null {
  if (typeof value !== "string") return null;
  try {
    const [before, ...tokens] = (value.startsWith("#") ? decodeURIComponent(value.slice(1)) : value).split("/");
    const step = (token: string): string | number => (POSITION.test(token) ? Number(token) : token.replace(/~1/g, "/").replace(/~0/g, "~"));
    return before === "" ? tokens.map(step) : null;
  } catch {
    return null;
  }
}

/** The header's value, or "". */
function header(headers: HeaderSource, name: string): string {
  const get: unknown = (headers as { get?: unknown }).get;
  const value: unknown = typeof get === "function" ? get.call(headers, name) : Object.entries(headers).find(([key]) => key.toLowerCase() === name)?.[1];
  return String(value ?? "").trim();
}

/** Seconds, of which the most count if the header was repeated, or a date (RFC 9110, 10.2.3). */
function waitInHeaders(headers: HeaderSource): number | null {
  const text = header(headers, "retry-after");
  const values = text.split(",").map((value) => value.trim()).filter((value) => /^\d+(\.\d+)?$/.test(value));
  if (values.length > 0) return values.reduce((most, value) => Math.max(most, Number(value)), 0) * 1000;
  const then = httpDate(text);
  return then === null ? null : asWait(then - (httpDate(header(headers, "date")) ?? Date.now()));
}

function httpDate(text: string): number | null {
  const asctime = /^(\w{3}) (\w{3}) +(\d\d?) ([\d:]{8}) (\d{4})$/;
  const parts = /^\w+, (\d\d?)[ -](\w{3})[ -](\d\d|\d{4}) ([\d:]{8}) GMT$/.exec(text.replace(asctime, "$1, $3 $2 $5 $4 GMT"));
  if (parts === null) return null;
  const year = Number(parts[3]);
  const time = Date.parse(`${parts[1]} ${parts[2]} ${year + (year < 70 ? 2000 : year < 100 ? 1900 : 0)} ${parts[4]} GMT`);
  return Number.isNaN(time) ? null : time;
}
