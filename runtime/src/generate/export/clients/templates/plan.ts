
/** Where the responses of one envelope have what. */
interface Plan {
  /** Of the places for one thing, the first whose value has the right type counts. */
  readonly places: readonly Place[];
  readonly lists: readonly IssueList[];
  readonly objects: readonly OpenObject[];
  /** Whether the body is the message as it is. */
  readonly text?: boolean;
  /** Whether a declared error is sent with the status of a success. */
  readonly success?: boolean;
}

interface Place {
  readonly holds: string;
  /** With a header, it starts at that header's text. */
  readonly path: readonly Step[];
  readonly header?: string;
  /** That of a tag or a detail. */
  readonly name?: string;
  /** How many items at the start and at the end are not steps of an issue's path. */
  readonly skip?: readonly number[];
  /** Whether a detail is left out for being empty. */
  readonly omitted?: boolean;
}

/** A negative position counts from the end. */
type Step = string | number | Among | Fork;

/** The `nth` of a list's items that pass the tests, if at `least` so many do. */
interface Among {
  readonly tests: readonly Test[];
  readonly nth: number;
  readonly least: number;
  readonly skip?: readonly number[];
}

/**
 * Stays at a value that is of the wanted side of two alternatives. Where the tests do not decide,
 * it is of the left one if one of the facts is true and it has the type of the detail.
 */
interface Fork {
  readonly side: "left" | "right";
  readonly left: readonly Test[];
  readonly right: readonly Test[];
  readonly facts: readonly string[];
  readonly detail?: string;
}

interface Test {
  readonly path: readonly Step[];
  readonly kinds?: readonly string[];
  readonly values?: readonly unknown[];
}

/** A response, and the plans by which it is read. */
interface Reading {
  readonly plans: readonly Plan[];
  readonly json: unknown;
  readonly headers: HeaderSource;
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function isList(value: unknown): value is readonly unknown[] {
  return Array.isArray(value);
}

/** The first value in one of the slot's places that `read` accepts. */
function firstIn<T>(reading: Reading, holds: string, read: (value: unknown) => T | null, match?: Case): T | null {
  const places = reading.plans.flatMap((plan) => plan.places).filter((place) => place.holds === holds);
  return places.map((place) => read(valueIn(reading, place, match))).find((value) => value !== null) ?? null;
}

function valueIn({ json, headers }: Reading, { holds, path, header }: Place, match?: Case): unknown {
  return at(header === undefined ? json : headerValue(headers, header, holds), path, match);
}

/** The value at the end of the path. The error settles what the body alone leaves open. */
function at(json: unknown, path: readonly Step[], match?: Case): unknown {
  return path.reduce((value: unknown, step): unknown => {
    if (typeof step === "string") return ownMember(value, step);
    if (typeof step !== "number" && "side" in step) return isLeft(value, step, match) === (step.side === "left") ? value : undefined;
    if (!isList(value)) return undefined;
    if (typeof step === "number") return nth(value, step);
    const passing = innerItems(value, step.skip).filter((item) => passes(item, step.tests));
    return passing.length >= step.least ? nth(passing, step.nth) : undefined;
  }, json);
}

function nth(items: readonly unknown[], position: number): unknown {
  return items[position < 0 ? items.length + position : position];
}

function innerItems(items: readonly unknown[], [front = 0, back = 0]: readonly number[] = []): unknown[] {
  return items.slice(front, Math.max(items.length - back, 0));
}

function isLeft(value: unknown, { left, right, facts, detail }: Fork, match?: Case): boolean {
  const mayBeLeft = passes(value, left);
  if (mayBeLeft !== passes(value, right)) return mayBeLeft;
  return facts.some((fact) => fact === "always" || match?.facts?.includes(fact))
    && (detail === undefined || mayBeDetail(value, detail, match));
}

function passes(json: unknown, tests: readonly Test[]): boolean {
  return tests.every(({ path, kinds = [], values = [] }) => {
    const value = at(json, path);
    return kinds.includes(kindOf(value)) || values.includes(value);
  });
}

function kindOf(value: unknown): string {
  if (value === undefined) return "missing";
  if (value === null || typeof value === "boolean") return String(value);
  if (isList(value)) return value.length > 0 ? "list" : "[]";
  return isObject(value) && Object.keys(value).length === 0 ? "{}" : typeof value;
}

function detailOf(key: string, match?: Case): Detail | undefined {
  return match?.details?.find((it) => it.key === key);
}

function mayBeDetail(value: unknown, key: string, match?: Case): boolean {
  const detail = detailOf(key, match);
  return detail !== undefined && isOfKind(value, detail.kind);
}

function isOfKind(value: unknown, [kind, ...inner]: readonly string[]): boolean {
  if (kind === "list") return Array.isArray(value) && value.every((item) => isOfKind(item, inner));
  if (kind === "map") return isObject(value) && Object.values(value).every((item) => isOfKind(item, inner));
  if (kind === "nullable") return value === null || isOfKind(value, inner);
  return kind === "integer" ? Number.isInteger(value) : kind === "any" || typeof value === kind;
}
