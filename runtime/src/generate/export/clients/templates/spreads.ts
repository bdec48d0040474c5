
type Path = Issue["path"];

/** A list with an item for each issue. The paths of its places start at an item. */
interface IssueList {
  readonly path: readonly Step[];
  readonly places: readonly Place[];
}

/**
 * An object with members that the envelope does not name. The first issue takes its own, then the
 * messages by field do, and the rest are details.
 */
interface OpenObject {
  readonly path: readonly Step[];
  /** Those that are no details here. */
  readonly keys?: readonly string[];
  readonly first?: { readonly places: readonly Place[]; readonly keys?: readonly string[]; readonly required?: readonly string[] };
  readonly fields?: { readonly pathless: string; readonly lists?: boolean; readonly taken?: readonly string[] };
  readonly details?: boolean;
  /** Whether a detail that is no string stands as the string of its JSON. */
  readonly text?: boolean;
}

const LOCATIONS = ["body", "query", "params", "header"] as const;
const POSITION = /^(0|[1-9]\d{0,14})$/;
const MOST_ISSUES = 100_000;

function readSpreads({ plans, json }: Reading, match: Case | undefined, code: string | null): { details: Map<string, unknown>; issues: Issue[] } {
  const details = new Map<string, unknown>();
  const found: Issue[][] = [];
  const add = (key: string, value: unknown): unknown => details.has(key) || details.set(key, value);
  for (const plan of plans) {
    for (const { path, places } of plan.lists) {
      const items = at(json, path, match);
      const issues: Issue[] = [];
      for (const item of isList(items) ? items : []) {
        if (issues.length <= MOST_ISSUES) issues.push(...readIssue(item, places, match));
      }
      found.push(issues);
    }
    for (const [key, value] of json === undefined ? [] : namedDetailsOf(json, plan, match)) add(key, value);
    let byField: Issue[] = [];
    const firsts: Issue[] = [];
    for (const open of plan.objects) {
      const object = at(json, open.path, match);
      if (!isObject(object)) continue;
      // Each reader takes its members out, and what is left are details.
      const members = new Map(Object.entries(object));
      firsts.push(...takeFirstIssue(members, open, match));
      const issues = takeByField(members, open, match);
      if (issues.length > byField.length) byField = issues;
      for (const [key, value] of Array.from(members)) {
        if (takesDetail(open, key)) add(key, open.text ? detailOfText(value, key, match, code) : value);
      }
    }
    found.push(byField, firsts.slice(0, 1));
  }
  const issues = found.find((it) => it.length > 0) ?? [];
  // Each reader stops at one issue more than the limit.
  if (issues.length > MOST_ISSUES) issues[MOST_ISSUES] = { ...issueAt([]), message: "has more issues than are listed", code: "too_many" };
  return { details, issues };
}

function takesDetail({ details, keys = [] }: OpenObject, key: string): boolean {
  return details === true && !keys.includes(key);
}

function namedDetailsOf(json: unknown, plan: Plan, match?: Case): [string, unknown][] {
  const sent: [string, unknown][] = [];
  const empty: [string, unknown][] = [];
  for (const { name = "", path, omitted } of plan.places.filter((place) => place.holds === "detail")) {
    const { required = false, kind = [] } = detailOf(name, match) ?? {};
    const value = at(json, path, match);
    // Null is what the envelope has for an error without this detail.
    if (value !== undefined && (value !== null || required)) sent.push([name, value]);
    else if (required && omitted && kind[0] === "list") empty.push([name, []]);
    else if (required && omitted && kind[0] === "map") empty.push([name, {}]);
  }
  return [...sent, ...empty];
}

/** Both `7` and `"7"` were sent as `"7"`, so the detail's type decides. */
function detailOfText(value: unknown, key: string, match: Case | undefined, code: string | null): unknown {
  const kind = detailOf(key, match)?.kind.join() ?? "string";
  if (typeof value !== "string" || value !== value.trim() || kind === "string" || kind === "nullable,string") return value;
  const parsed = parseJson(value);
  if (parsed === undefined || typeof parsed === "string") return value;
  const shape = DETAIL_SHAPES.get(code ?? "")?.find(([own]) => own === key)?.[1] ?? "any";
  return !isOfShape(parsed, shape) && isOfShape(value, shape) ? value : parsed;
}

function takeFirstIssue(members: Map<string, unknown>, open: OpenObject, match?: Case): Issue[] {
  if (!open.first) return [];
  const { places, keys = [], required = [] } = open.first;
  const isDetail = keys.some((key) => takesDetail(open, key) && detailOf(key, match));
  const issues = !isDetail && required.every((key) => members.has(key)) ? readIssue(Object.fromEntries(members), places, match) : [];
  for (const key of issues.length > 0 ? keys : []) members.delete(key);
  return issues;
}

function takeByField(members: Map<string, unknown>, open: OpenObject, match?: Case): Issue[] {
  const { fields, details, text, keys } = open;
  // A field's messages look just like a detail, so only the code can tell which they are.
  if (!fields || (details && !match?.issues)) return [];
  const issues: Issue[] = [];
  members.forEach((value, key) => {
    const isDetail = text ? typeof value === "string" && detailOf(key, match) !== undefined : mayBeDetail(value, key, match);
    // Both a list and one string are read. Only in the declared shape can a field have the key of an optional member.
    const reserved = isList(value) === (fields.lists === true) ? fields.taken : keys;
    if (reserved?.includes(key) || (takesDetail(open, key) && isDetail)) return;
    const messages = isList(value) ? value : [value];
    if (messages.length === 0 || !messages.every((it) => typeof it === "string")) return;
    members.delete(key);
    const kept = messages.slice(0, MOST_ISSUES + 1 - issues.length);
    const issue = issueAt(key === fields.pathless ? [] : pathOfField(key));
    for (const message of kept) issues.push({ ...issue, message: asText(message) ?? "" });
  });
  return issues;
}

/** The issue in `json`, or nothing. */
function readIssue(json: unknown, places: readonly Place[], match?: Case): Issue[] {
  const first = <T>(holds: string, read: (value: unknown, place: Place) => T | null): T | null =>
    places.filter((it) => it.holds === holds).map((it) => read(at(json, it.path, match), it)).find((it) => it !== null) ?? null;
  const field = first("field", asText);
  const path = first("path", asPath) ?? first("pointer", pathOfPointer) ?? (field === null ? null : pathOfField(field));
  const message = first("message", asText);
  const code = first("code", (value) => asText(value) ?? asDigits(value));
  const location = first("location", (value) => LOCATIONS.find((it) => it === value) ?? null);
  if ([path, message, code, location].every((part) => part === null)) return [];
  return [{ ...issueAt(path ?? []), message: message ?? "", code, location: location ?? "body" }];
}

function issueAt(path: Path): Issue {
  const steps = path.map((step, index) => (typeof step === "number" ? `[${String(step)}]` : index > 0 ? `.${step}` : step));
  return { path, field: path.length > 0 ? steps.join("") : null, message: "", code: null, location: "body" };
}

function asPath(value: unknown, { skip }: Place): Path | null {
  const isStep = (step: unknown): step is string | number => typeof step === "string" || (Number.isInteger(step) && Number(step) >= 0);
  const steps = isList(value) ? innerItems(value, skip) : null;
  return steps?.every(isStep) ? steps : null;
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
