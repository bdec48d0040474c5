
/** What a type of this module promises, for the check at run time. */
type Shape =
  | "any" | "null" | "boolean" | "integer" | "number" | "string"
  | { readonly value: string | number | boolean }
  | { readonly list: Shape }
  | { readonly map: Shape }
  | { readonly tuple: readonly Shape[] }
  | { readonly union: readonly Shape[] }
  | { readonly members: readonly ShapeMember[] }
  /** An object with none of these marks, each a key or a key and its value: a variant that is not known. */
  | { readonly except: readonly (readonly [key: string, tag?: string | number])[] }
  | { readonly named: string };

type ShapeMember = readonly [key: string, shape: Shape, isRequired: boolean];

/** Drops each optional detail that is not of its type, and says whether the others are of theirs. */
function keepTyped(code: string, details: Map<string, unknown>): boolean {
  let fits = true;
  for (const [key, shape, isRequired] of DETAIL_SHAPES.get(code) ?? []) {
    if (details.has(key) && isOfShape(details.get(key), shape)) continue;
    if (isRequired) fits = false;
    else details.delete(key);
  }
  return fits;
}

function isOfShape(value: unknown, shape: Shape): boolean {
  try {
    return hasShape(value, shape, new Map());
  } catch {
    // The value is nested deeper than the stack.
    return false;
  }
}

/** Without `seen`, each level of a recursive union would multiply the work. */
function hasShape(value: unknown, shape: Shape, seen: Map<string, Map<unknown, boolean>>): boolean {
  if (shape === "any") return true;
  if (shape === "null") return value === null;
  if (shape === "integer") return Number.isInteger(value);
  if (typeof shape === "string") return typeof value === shape;
  if ("value" in shape) return value === shape.value;
  if ("union" in shape) return shape.union.some((it) => hasShape(value, it, seen));
  if ("list" in shape) return Array.isArray(value) && value.every((item) => hasShape(item, shape.list, seen));
  if ("map" in shape) return isObject(value) && Object.values(value).every((item) => hasShape(item, shape.map, seen));
  if ("except" in shape) {
    return isObject(value) && shape.except.every(([key, tag]) => {
      const member = ownMember(value, key);
      return member === undefined || (tag !== undefined && member !== tag);
    });
  }
  if ("tuple" in shape) {
    return Array.isArray(value) && value.length === shape.tuple.length && shape.tuple.every((it, index) => hasShape(value[index], it, seen));
  }
  if ("members" in shape) {
    return isObject(value) && shape.members.every(([key, it, isRequired]) => {
      const member = ownMember(value, key);
      return member === undefined ? !isRequired : hasShape(member, it, seen);
    });
  }
  const results = seen.get(shape.named) ?? new Map<unknown, boolean>();
  seen.set(shape.named, results);
  if (!results.has(value)) {
    results.set(value, false);
    results.set(value, hasShape(value, NAMED_SHAPES.get(shape.named) ?? "any", seen));
  }
  return results.get(value) === true;
}

function ownMember(holder: unknown, key: string): unknown {
  return isObject(holder) && Object.prototype.hasOwnProperty.call(holder, key) ? holder[key] : undefined;
}
