
/**
 * Friendly copy for an error or a code: that in `table`, else the catalog's, else `fallback`.
 * Each `{key}` that names one of the error's details is filled in.
 */
export function userMessage(
  error: ApiError | string | number | null | undefined,
  fallback = "Something went wrong. Please try again.",
  table?: UserMessages,
): string {
  const isError = typeof error === "object" && error !== null;
  const code = String((isError ? error.rawCode : error) ?? "");
  const match = isError ? caseOf(error) : BY_CODE.get(code)?.cases.find((it) => it.friendly);
  const translated = ownMember(table, code);
  const text = typeof translated === "string" ? translated : match?.friendly;
  const fill = (braces: string, key: string): string => {
    const value = isError ? ownMember(error.details, key) : null;
    return value === undefined || value === null ? braces : shown(value);
  };
  return text?.replace(/\{([^{}]*)\}/g, fill) ?? fallback;
}

function shown(value: unknown): string {
  if (Array.isArray(value)) return value.map(shown).join(", ");
  return typeof value === "string" ? value : JSON.stringify(value);
}
