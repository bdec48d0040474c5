
const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const DAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*$/i;
const DAY_OR_MONTH = new RegExp(["mon|tue|wed|thu|fri|sat|sun", ...MONTHS].join("|"), "i");

/** All headers with this name, joined as `fetch` joins them, or null. */
function joinedHeader(headers: HeaderSource, name: string): string | null {
  const get: unknown = (headers as { get?: unknown }).get;
  const found: unknown[] = typeof get === "function"
    ? [get.call(headers, name)]
    : Object.entries(headers as Record<string, unknown>).flatMap(([key, value]) => (key.toLowerCase() === name ? [value] : []));
  const values = found.flat().flatMap((value) => (typeof value === "string" ? value : scalarText(value)) ?? []);
  return values.length > 0 ? values.map(trimSpace).join(", ") : null;
}

/** Unlike `trim`, it leaves the bytes of UTF-8 that was read as Latin-1. */
function trimSpace(text: string): string {
  let end = text.length;
  while (end > 0 && " \t".includes(text.charAt(end - 1))) end -= 1;
  return text.slice(0, end).replace(/^[ \t]+/, "");
}

/** What stands between the commas, if it is ASCII and not empty. */
function headerMembers(headers: HeaderSource, name: string): string[] {
  return (joinedHeader(headers, name) ?? "").split(",").map(trimSpace).filter((it) => /^[^\u0080-\uffff]+$/.test(it));
}

/** A header's text as the value that a body would have in its place. */
function headerValue(headers: HeaderSource, name: string, holds: string): unknown {
  if (holds === "request_id") return headerMembers(headers, name)[0];
  const sent = joinedHeader(headers, name);
  if (sent === null) return undefined;
  const whole = asUtf8(sent);
  if (holds === "message" || holds === "title") return whole;
  const members = whole.split(",").map(trimSpace);
  const text = members.every((it) => it === members[0]) ? (members[0] ?? "") : whole;
  return holds === "seconds" || holds === "milliseconds" ? parseJson(text) : text;
}

/** HTTP clients give a header's bytes as Latin-1. */
function asUtf8(text: string): string {
  if (/[\u0100-\uffff]/.test(text)) return text;
  try {
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(Uint8Array.from(text, (it) => it.charCodeAt(0)));
  } catch {
    return text;
  }
}

/** Whether `Content-Type` is `text/plain`, or null if there is no such header. */
function isPlainText(headers: HeaderSource): boolean | null {
  const [type] = headerMembers(headers, "content-type");
  return type === undefined ? null : /^text\/plain[ \t]*(;|$)/i.test(type);
}

/** A header's members, where the comma after the name of a day parts none. */
function datedMembers(headers: HeaderSource, name: string): string[] {
  const values: string[] = [];
  for (const member of headerMembers(headers, name)) {
    values.push(DAY.test(values[values.length - 1] ?? "") ? `${values.pop() ?? ""}, ${member}` : member);
  }
  return values;
}

function millisOfSeconds(text: string): number | null {
  return /^\d+(\.\d+)?$/.test(text) ? Number(`${text}e3`) : null;
}

/** The longest of the seconds and dates in `Retry-After` (RFC 9110, 10.2.3). */
function waitInHeaders(headers: HeaderSource): number | null {
  const values = datedMembers(headers, "retry-after");
  // By the server's clock where there is one, because the client's may be far off.
  const now = datedMembers(headers, "date").map(httpDate).find((it) => it !== null) ?? Date.now();
  // In `Nov 6, 1994` the number is no wait.
  const hasNumbers = !values.some((text) => DAY_OR_MONTH.test(text) && httpDate(text) === null);
  const waits = values.flatMap((text) => {
    const then = httpDate(text);
    return (then === null ? (hasNumbers ? millisOfSeconds(text) : null) : asWait(then - now)) ?? [];
  });
  return waits.length > 0 ? waits.reduce((most, wait) => Math.max(most, wait)) : null;
}

/** Takes the three forms of RFC 9110, 5.6.7, and only a day that exists under its right name. */
function httpDate(text: string): number | null {
  const fixed = text
    .replace(/^(Mon|Tue|Wed|Thu|Fri|Sat|Sun) (\w{3}) ([ \d]\d) (\S{8}) (\d{4})$/, "$1, $3 $2 $5 $4 GMT")
    .replace(/^(\w{3}), {2}/, (start) => (text.includes(",") ? start : `${start.slice(0, -1)}0`))
    .replace(
      /^(Mon|Tues|Wednes|Thurs|Fri|Satur|Sun)day, (\d\d)-(\w{3})-(\d\d)/,
      (_: string, name: string, day: string, month: string, year: string) => `${name.slice(0, 3)}, ${day} ${month} ${year < "70" ? "20" : "19"}${year}`,
    );
  const [, day, month = "", year, hours, minutes, seconds] = /^\w{3}, (\d\d) (\w{3}) (\d{4}) (\d\d):(\d\d):(\d\d) GMT$/.exec(fixed) ?? [];
  const time = Date.UTC(Number(year), MONTHS.indexOf(month), Number(day), Number(hours), Number(minutes), Number(seconds));
  return time >= 0 && new Date(time).toUTCString() === fixed ? time : null;
}
