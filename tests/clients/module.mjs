// What the TypeScript module does beyond the scenarios that all clients share.
import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { test } from "node:test";

import withIssues from "./js/header_errors.js";
import { ApiException, RETRY_POLICY, fetchWithRetry, parseError, retryDecision, userMessage } from "./js/shop_errors.js";

const samples = JSON.parse(readFileSync("samples.json", "utf8"));
const read = (name, from = "", to = "") => parseError(samples[name].status, samples[name].body.replace(from, to));
const failure = (call) => call.then(() => assert.fail("it succeeded"), (thrown) => thrown);

/** Each act is a status, or a function that gets the response. The last one is played for good. */
async function serve(context, ...acts) {
  const seen = [];
  const server = createServer(async (request, response) => {
    seen.push({ method: request.method, headers: request.headers, body: await text(request) });
    const act = acts[Math.min(seen.length, acts.length) - 1];
    if (typeof act === "number") response.writeHead(act).end("done");
    else act(response);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  context.after(() => server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}/`, seen };
}

test("each detail that is sent has its type", () => {
  for (const [name, { body }] of Object.entries(samples)) {
    const { code, details = {} } = JSON.parse(body).error;
    assert.deepEqual([read(name).code, read(name).details], [code, details]);
  }
  assert.equal(read("nan").details.ratio, null);
  assert.equal(read("dear", '"cents":5', '"cents":5.0,"new":1').code, 40201);
});

test("a detail that is not of its type is not narrowed to it", () => {
  const edits = [
    ["dear", '"cents":5', '"cents":"5"'], ["dear", '"cents":5', '"cents":5.5'], ["dear", '"cents":5,', ""], ["dear", '"Eur"', "7"],
    ["odd", ',"last4":"4242"', ""], ["odd", '{"t":"Always"}', "null"], ["odd", "[1,true]", "[1]"], ["odd", "300", "null"], ["odd", "days", "weeks"],
  ];
  for (const edit of edits) assert.deepEqual([read(...edit).code, read(...edit).rawCode], [null, read(edit[0]).rawCode], String(edit));
  assert.deepEqual([read("late", '"Usd"', "7").code, read("late", '"Usd"', "7").details.late], [40201, undefined]);
});

test("a later server's variant keeps the code and the detail", () => {
  const edits = [
    ["dear", "Eur", "Yen"], ["late", "Usd", "Yen"], ["dear", '"Eur"', '{"Token":"x"}'],
    ["odd", "Always", "Never"], ["odd", '"card"', '"cheque"'], ["odd", "Post", "Drone"],
  ];
  for (const [name, from, to] of edits) {
    const { code, details } = JSON.parse(samples[name].body.replace(from, to)).error;
    assert.deepEqual([read(name, from, to).code, read(name, from, to).details], [code, details]);
  }
});

test("an error that is not narrowed keeps its class and its message", () => {
  const error = parseError(402, '{"error":{"code":"no funds","details":{"took_ms":"9"}}}');
  assert.deepEqual([error.code, userMessage(error, "?", { "no funds": "Vide" })], [null, "Vide"]);
  const busy = parseError(409, '{"error":{"code":"busy","details":{"price":5}}}');
  assert.deepEqual([busy.code, retryDecision(busy, { number: 1, method: "POST" }).action], [null, "wait"]);
});

test("a member of the policy that is undefined is the catalog's", async (context) => {
  const { url } = await serve(context, 503, 503, 503, 200);
  const { attempts } = await failure(fetchWithRetry(url, {}, { policy: { maxAttempts: undefined, baseMs: undefined } }));
  assert.equal(attempts, 3);
});

test("a message is filled from the details, once", () => {
  assert.equal(userMessage(read("no_order")), "Order 7 is not in {shop}; see {7} or {}.");
  assert.equal(userMessage("no_order"), "Order {id} is not in {shop}; see {{id}} or {}.");
  assert.equal(userMessage(read("dear")), "{ratio} $& \\1: 1, 2, 2, true, {late}");
  assert.equal(userMessage(read("nan"), "", { 40201: "{ratio} {toString} {price}" }), '{ratio} {toString} {"cents":5,"currency":"Eur","rate":null}');
  const table = { no_order: "Commande {id}", "no funds": "{took_ms} ms" };
  const translated = [read("no_order"), read("timed"), read("provider"), "quota_spent", "constructor", null].map((it) => userMessage(it, "?", table));
  assert.deepEqual(translated, ["Commande 7", "9 ms", "?", "Zero\u200bwidth\u200f", "?", "?"]);
});

test("random waits at the cap are spread below it", () => {
  const policy = { ...RETRY_POLICY, maxAttempts: 999, baseMs: 100 };
  for (const [number, least, most] of [[7, 12800, 25600], [8, 25600, 30000], [9, 15000, 30000], [500, 15000, 30000]]) {
    const shares = Array.from({ length: 1000 }, () => (retryDecision(parseError(503, ""), { number, method: "GET" }, policy).waitMs - least) / (most - least));
    assert.deepEqual([new Set(shares).size > 990, Math.floor(Math.min(...shares) * 10), Math.ceil(Math.max(...shares) * 10)], [true, 0, 10]);
  }
});

test("a form and a Request's body are the same bytes each time", async (context) => {
  const form = new FormData();
  form.set("file", new Blob(["tea"]));
  const calls = [
    (url) => [url, { method: "POST", body: form }],
    (url) => [new Request(url, { method: "PATCH", body: "tea", headers: { "x-own": "1" } }), undefined],
    (url) => [new URL(url), { method: "post", body: new TextEncoder().encode("tea") }],
  ];
  for (const call of calls) {
    const { url, seen } = await serve(context, 503, 200);
    assert.equal(await (await fetchWithRetry(...call(url), { idempotencyKeys: true })).text(), "done");
    assert.deepEqual(seen[1], seen[0]);
    assert.match(seen[0].body, /tea/);
  }
});

test("each attempt keeps the settings of a Request, as fetch does", async (context) => {
  const settings = { method: "DELETE", referrer: "https://shop.example/basket", referrerPolicy: "unsafe-url", cache: "no-store", mode: "same-origin", redirect: "manual" };
  for (const call of [
    (url) => [new Request(url, settings)],
    (url) => [new Request(url, { ...settings, referrerPolicy: "origin", body: "tea" })],
    (url) => [new Request(url, settings), { referrer: "https://shop.example/other" }],
    (url) => [url, new Request(url, settings)],
    (url) => [url, settings],
  ]) {
    const { url, seen } = await serve(context, 200, 503, (response) => response.writeHead(302, { location: "/" }).end());
    await fetch(...call(url));
    assert.equal((await fetchWithRetry(...call(url))).status, 302);
    assert.deepEqual(seen, [seen[0], seen[0], seen[0]]);
    assert.match(seen[0].headers.referer, /shop/);
  }
});

test("at most 100,000 issues are kept, and a last one says that there are more", () => {
  const bodies = (count) => [{ errors: { a: ["x"], b: Array(count - 1).fill("") } }, { issues: Array(count).fill({ message: "" }) }];
  for (const [count, length, code] of [[100_000, 100_000, null], [100_005, 100_001, "too_many"]]) {
    for (const { issues } of bodies(count).map((body) => withIssues.parseError(400, body))) {
      assert.deepEqual([issues.length, issues.at(-1).code], [length, code]);
    }
  }
});

test("a stream is sent once", async (context) => {
  for (const body of [new Blob(["tea"]).stream(), (async function* () { yield Buffer.from("tea"); })()]) {
    const { url, seen } = await serve(context, 503, 200);
    assert.equal((await failure(fetchWithRetry(url, { method: "PUT", body, duplex: "half" }))).stopReason, "streamed_body");
    assert.deepEqual(seen.map((it) => it.body), ["tea"]);
  }
});

test("the caller's signal ends an attempt, a wait and a refresh with its reason", async (context) => {
  for (const deadlineMs of [undefined, 600_000]) {
    for (const during of ["nothing", "attempt", "wait", "refresh"]) {
      const [controller, reason] = [new AbortController(), new Error("enough")];
      const abort = () => new Promise(() => setTimeout(() => controller.abort(reason), 50));
      const wait = (response) => response.writeHead(429, { "retry-after": "60" }).end(abort);
      const { url, seen } = await serve(context, { attempt: abort, wait }[during] ?? 401);
      if (during === "nothing") controller.abort(reason);
      assert.equal(await failure(fetchWithRetry(url, { signal: controller.signal }, { refresh: abort, deadlineMs })), reason);
      assert.equal(seen.length, during === "nothing" ? 0 : 1);
    }
  }
  const { url } = await serve(context, 200);
  assert.equal((await failure(fetchWithRetry(new Request(url, { signal: AbortSignal.abort() })))).name, "AbortError");
});

test("a signal beside a deadline needs no AbortSignal.any", async (context) => {
  const { any } = AbortSignal;
  context.after(() => (AbortSignal.any = any));
  AbortSignal.any = undefined;
  const [controller, reason] = [new AbortController(), new Error("enough")];
  const { url, seen } = await serve(context, () => controller.abort(reason));
  const call = () => failure(fetchWithRetry(url, { signal: controller.signal }, { deadlineMs: 600_000 }));
  assert.deepEqual([await call(), await call(), seen.length], [reason, reason, 1]);
});

test("a success's body is the caller's: its signal ends it, and the deadline does not", async (context) => {
  context.mock.timers.enable({ apis: ["setTimeout"] });
  const [controller, sent] = [new AbortController(), []];
  context.mock.method(globalThis, "fetch", async (_, { signal }) => new Response(String(sent.push(signal))));
  assert.equal((await fetchWithRetry("http://127.0.0.1/", { signal: controller.signal }, { deadlineMs: 600_000 })).bodyUsed, false);
  context.mock.timers.tick(700_000);
  assert.equal(sent[0].aborted, false);
  controller.abort();
  assert.equal(sent[0].aborted, true);
});

test("the deadline ends the wait for a refresh, and an endless body is left unread", async (context) => {
  const { url } = await serve(context, (response) => response.writeHead(404).write("x".repeat(5 << 20)));
  assert.equal((await failure(fetchWithRetry(url))).stopReason, "not_retryable");
  context.mock.method(globalThis, "fetch", async () => new Response("", { status: 401 }));
  const { stopReason, mayHaveRun } = await failure(fetchWithRetry(url, {}, { deadlineMs: 200, refresh: () => new Promise(() => {}) }));
  assert.deepEqual([stopReason, mayHaveRun], ["deadline_reached", false]);
});

test("a refresh gives a token, a header's value, headers or nothing", async (context) => {
  const headers = {};
  const refreshes = [[() => "t1", "Bearer t1"], [() => "Basic dTpw", "Basic dTpw"], [() => ({ authorization: "k" }), "k"], [() => void (headers.Authorization = "own"), "own"], [() => 1, "old"]];
  for (const [refresh, expected] of refreshes) {
    const { url, seen } = await serve(context, 401, 200);
    headers.Authorization = "old";
    await fetchWithRetry(url, { headers }, { refresh });
    assert.deepEqual(seen.map((it) => it.headers.authorization), ["old", expected]);
  }
  const { url } = await serve(context, 401);
  const { stopReason, cause } = await failure(fetchWithRetry(url, {}, { refresh: () => "secret\nx" }));
  assert.deepEqual([stopReason, cause.message.includes("secret")], ["token_refresh_failed", false]);
});

test("the exception is one line, and has its cause", async (context) => {
  const { url } = await serve(context, (response) => response.destroy());
  const lost = await failure(fetchWithRetry(url, { method: "POST", headers: { "Idempotency-Key": " " } }));
  assert.equal(String(lost), "ApiException: no response; stopped after attempt 1: not_repeatable; the request may have run");
  assert.ok(lost.cause instanceof TypeError);
  const error = parseError(404, '{"error":{"code":"gone","message":"a\\n\\u001b[2J"}}', { "x-request-id": "r1" });
  assert.equal(new ApiException(error).message, "HTTP 404 gone: a  [2J (request id r1)");
  assert.ok((await failure(fetchWithRetry("not a URL"))) instanceof TypeError);
});
