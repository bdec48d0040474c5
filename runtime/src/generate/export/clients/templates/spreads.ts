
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

function readSpreads({ plans, json }: Reading, match: Case | undefined, code: string | null): { details: Map<string, unknown>; issues: Issue[] } {
  const details = new Map<string, unknown>();
  const found: Issue[][] = [];
  const add = (key: string, value: unknown): unknown => details.has(key) || details.set(key, value);
  for (const plan of plans) {
    for (const { path, places } of plan.lists) {
      const items = at(json, path, match);
      found.push(isList(items) ? items.flatMap((item) => readIssue(item, places, match)) : []);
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
  return { details, issues: found.find((issues) => issues.length > 0) ?? [] };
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
  const { fields, details, text } = open;
  // A field's messages look just like a detail, so only the code can tell which they are.
  if (!fields || (details && !match?.issues)) return [];
  return Array.from(members).flatMap(([key, value]) => {
    const isDetail = text ? typeof value === "string" && detailOf(key, match) !== undefined : mayBeDetail(value, key, match);
    const messages = fields.lists ? value : [value];
    if (fields.taken?.includes(key) || (takesDetail(open, key) && isDetail)) return [];
    if (!isList(messages) || messages.length === 0 || !isOfKind(messages, ["list", "string"])) return [];
    members.delete(key);
    const issue = issueAt(key === fields.pathless ? [] : pathOfField(key));
    return messages.map((message) => ({ ...issue, message: asText(message) ?? "" }));
  });
}

/** The issue in `json`, or nothing. */
function readIssue(json: unknown, places: readonly Place[], match?: Case): Issue[] {
  const first = <T>(holds: string, read: (value: unknown, place: Place) => T | null): T | null =>
    places.filter((it) => it.holds === holds).map((it) => read(at(json, it.path, match), it)).find((it) => it !== null) ?? null;
  const field = first("field", asText);
  const path = first("path", asPath) ?? first("pointer", pathOfPointer) ?? (field === null ? null : pathOfField(field));
  const message = first("message", asText);
  const code = first("code", asText);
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
