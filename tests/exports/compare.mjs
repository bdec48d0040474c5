// Runs each compiled TypeScript module on the responses that `write-exports` wrote beside it.
import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";

const directory = process.argv[2];
const names = readdirSync(directory).flatMap((file) => file.match(/^(.*)\.cases\.json$/)?.[1] ?? []);
let count = 0;

for (const name of names) {
  const api = createRequire(import.meta.url)(resolve(directory, "js", `${name}.js`));
  for (const sent of JSON.parse(readFileSync(resolve(directory, `${name}.cases.json`), "utf8"))) {
    const { status, headers } = sent;
    const body = Buffer.from(sent.body);
    try {
      const error = api.parseError(status, body.toString(), headers);
      assert.deepEqual(await api.readError(new Response(body, { status, headers })), error);
      const { code, tags, status: readStatus, replayed, ...read } = error;
      assert.deepEqual({ ...read, tag: tags.type ?? null, userMessage: api.userMessage(error, "default") }, sent.read);
      assert.equal(readStatus, status);
      assert.equal(code === null ? null : String(code), sent.isKnown ? sent.read.rawCode : null);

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
assert.equal(flat.userMessage("order_not_found"), "We could not find that order.");
assert.equal(flat.userMessage("toString"), "Something went wrong. Please try again.");

assert.ok(count > 0);
console.log(`TypeScript agrees with Rust on ${count} responses of ${names.length} catalogs.`);
