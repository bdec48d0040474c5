// Usage: node run.mjs front_end.wasm
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

const module = new WebAssembly.Module(readFileSync(process.argv[2]));

/** Calls a function of a new instance, and turns a trap into an error with the panic's text. */
function inNewInstance(call) {
  const { exports } = new WebAssembly.Instance(module, {});
  exports.keep_panics();
  try {
    return call(exports);
  } catch (cause) {
    const text = new Uint8Array(exports.memory.buffer, exports.panic_text());
    throw new Error(new TextDecoder().decode(text.subarray(0, text.indexOf(0))), { cause });
  }
}

test("the module needs no JavaScript glue", () => {
  assert.deepEqual(WebAssembly.Module.imports(module), []);
});

const rustTests = WebAssembly.Module.exports(module).filter(({ name }) => name.startsWith("test_"));
assert.notEqual(rustTests.length, 0);
for (const { name } of rustTests) {
  test(name, () => inNewInstance((exports) => exports[name]()));
}

/** The first backoff is 200 ms, and jitter adds up to as much again. */
function assertSpread(waits) {
  assert.ok(waits.every((wait) => wait >= 200 && wait <= 400), `${waits}`);
  assert.equal(new Set(waits.map((wait) => Math.floor(wait / 50))).size, 4, `${waits}`);
}

const hundred = Array.from({ length: 100 }, (_, index) => index);

test("instances that read different responses wait for different times", () => {
  assertSpread(hundred.map((requestId) => inNewInstance((it) => it.wait_after(requestId))));
});

test("one instance waits for a different time after each equal response", () => {
  assertSpread(inNewInstance((it) => hundred.map(() => it.wait_after(7))));
});
