// Runs each compiled TypeScript module on the responses that `write-exports` wrote beside it.
import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";

const directory = process.argv[2];
const names = readdirSync(directory).flatMap((file) => file.match(/^(.*)\.cases\.json$/)?.[1] ?? []);
let count = 0;

// Their message may be the body's text, which a parsed body has lost.
const TEXT_CATALOGS = ["plain", "coded", "mixed"];

function parsedBy(body) {
  try {
    return JSON.parse(body.toString());
  } catch {
    return undefined;
  }
}

for (const name of names) {
  const api = createRequire(import.meta.url)(resolve(directory, "js", `${name}.js`));
  for (const sent of JSON.parse(readFileSync(resolve(directory, `${name}.cases.json`), "utf8"))) {
    const { status } = sent;
    const body = Buffer.from(sent.body, "latin1");
    // As Node's `headersDistinct` has them.
    const headers = {};
    for (const [header, value] of sent.headers) (headers[header] ??= []).push(value);
    try {
      const error = api.parseError(status, body.toString(), headers);
      // A `Response` takes long to make.
      if (sent.isAsSent) assert.deepEqual(await api.readError(new Response(body, { status, headers: sent.headers })), error);
      assert.deepEqual(api.parseError(status, body, headers), error);
      const parsed = parsedBy(body);
      if (typeof parsed === "object" && !TEXT_CATALOGS.includes(name)) {
        assert.deepEqual(api.parseError(status, parsed, headers), error);
        assert.deepEqual(parsed, parsedBy(body));
      }
      const { code, tags, status: readStatus, details, ...read } = error;
      const { details: expectedDetails, ...expected } = sent.read;
      assert.deepEqual({ ...read, tag: tags.type ?? null, userMessage: api.userMessage(error, "default") }, expected);
      assert.equal(readStatus, status);
      // Of a damaged body, a module drops the details that break its types, or else the code.
      const kept = Object.entries(expectedDetails).filter(([key]) => sent.isAsSent || !sent.isKnown || Object.hasOwn(details, key));
      assert.deepEqual(details, Object.fromEntries(kept));
      if (sent.isAsSent || code !== null) assert.equal(code === null ? null : String(code), sent.isKnown ? read.rawCode : null);

      for (const [number, method, hasIdempotencyKey, reauthenticated, repeatableOnly, expected] of sent.decisions) {
        const policy = { ...api.RETRY_POLICY, jitter: 0.5, repeatableOnly };
        const decision = api.retryDecision(error, { number, method, hasIdempotencyKey, reauthenticated }, policy);
        assert.equal(decision.waitMs ?? decision.reason ?? decision.action, expected, `attempt ${number}, ${method}`);
      }
    } catch (failure) {
      console.error(`${name}: ${status} ${JSON.stringify(headers)} ${body.subarray(0, 500)}`);
      throw failure;
    }
    count += 1;
  }
}

// A known code without the details that its type promises is not narrowed.
const flat = createRequire(import.meta.url)(resolve(directory, "js", "flat.js"));
const unfit = flat.parseError(404, '{"error":"order_not_found","details":{"id":"7"}}');
assert.deepEqual([unfit.code, unfit.rawCode], [null, "order_not_found"]);
const float = flat.parseError(404, '{"error":"order_not_found","details":{"id":7.0}}');
assert.deepEqual([float.code, float.details], ["order_not_found", { id: 7 }]);
assert.equal(flat.userMessage("order_not_found"), "We could not find that order.");
assert.equal(flat.userMessage("toString"), "Something went wrong. Please try again.");

assert.ok(count > 0);
console.log(`TypeScript agrees with Rust on ${count} responses of ${names.length} catalogs.`);
