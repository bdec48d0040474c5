// What the TypeScript module makes of a `fetch` that fails. Node is started to trust `trusted.pem`.
import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import http from "node:http";
import net from "node:net";
import { test } from "node:test";
import tls from "node:tls";

import { ApiException, fetchWithRetry } from "./js/shop_errors.js";

const failure = (call) => call.then(() => assert.fail("it succeeded"), (thrown) => thrown);
const identity = (name) => ({ key: readFileSync(`${name}.key`), cert: readFileSync(`${name}.pem`) });
const onData = (act) => (socket) => socket.on("error", () => {}).once("data", () => act(socket));

async function listen(context, server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  context.after(() => server.close().closeAllConnections?.());
  return `127.0.0.1:${server.address().port}`;
}

async function post(url) {
  const { mayHaveRun, stopReason } = await failure(fetchWithRetry(url, { method: "POST", body: "tea" }));
  return [mayHaveRun, stopReason];
}

const NEVER_SENT = [false, "attempts_exhausted"];
const LOST = [true, "not_repeatable"];

test("the caller's mistake is thrown after one attempt", async (context) => {
  const host = await listen(context, http.createServer((_, response) => response.end()));
  const { mock } = context.mock.method(globalThis, "fetch");
  const headers = { connection: "x", "keep-alive": "1", "transfer-encoding": "chunked", upgrade: "x", expect: "100-continue", "content-length": "9", "x-a": "\x01" };
  for (const [url, init] of [
    [host.replace("127.0.0.1", "localhost")],
    [`ftp://${host}/`],
    ...Object.entries(headers).map((header) => [`http://${host}/`, { method: "PUT", body: "tea", headers: [header] }]),
  ]) {
    mock.resetCalls();
    const thrown = await failure(fetchWithRetry(url, init));
    assert.deepEqual([thrown.name, mock.callCount()], ["TypeError", 1], JSON.stringify([url, init]));
  }
  assert.equal(await (await fetchWithRetry("data:,tea")).text(), "tea");

  const blockedPort = new TypeError("fetch failed", { cause: new Error("bad port") });
  mock.mockImplementation(() => Promise.reject(blockedPort));
  assert.equal(await failure(fetchWithRetry(`http://${host}/`)), blockedPort);
});

test("a mistake after an attempt that may have run still says so", async (context) => {
  const statuses = [504, 401];
  const host = await listen(context, http.createServer((_, response) => response.writeHead(statuses.shift()).end()));
  const thrown = await failure(fetchWithRetry(`http://${host}/`, { method: "PUT" }, { refresh: () => ({ upgrade: "x" }) }));
  assert.deepEqual([thrown instanceof ApiException, thrown.mayHaveRun, thrown.stopReason, thrown.cause.name], [true, true, "not_retryable", "TypeError"]);
});

test("a failed TLS handshake has sent nothing", async (context) => {
  for (const server of [
    tls.createServer(identity("untrusted")),
    tls.createServer({ ...identity("trusted"), maxVersion: "TLSv1.2", ciphers: "AES128-SHA" }),
    http.createServer(),
    net.createServer(onData((socket) => socket.end())),
    net.createServer(onData((socket) => socket.resetAndDestroy())),
  ]) {
    assert.deepEqual(await post(`https://${await listen(context, server)}/`), NEVER_SENT);
  }
});

test("the same errors after the handshake may have run", async (context) => {
  for (const breakOff of [(raw) => raw.resetAndDestroy(), (raw) => raw.end("this is not TLS")]) {
    // The relay breaks the connection once the server behind it has the request.
    let client;
    const behind = await listen(context, tls.createServer(identity("trusted"), onData(() => breakOff(client))));
    const relay = net.createServer((socket) => {
      const onward = net.connect(behind.split(":")[1], "127.0.0.1").on("error", () => {});
      client = socket.on("error", () => {}).on("close", () => onward.destroy());
      socket.pipe(onward).pipe(socket);
    });
    assert.deepEqual(await post(`https://${await listen(context, relay)}/`), LOST);
  }
});

test("a failed handshake with a redirect's target may have run", async (context) => {
  const location = `https://${await listen(context, tls.createServer(identity("untrusted")))}/`;
  const host = await listen(context, http.createServer((_, response) => response.writeHead(303, { location }).end()));
  assert.deepEqual(await post(`http://${host}/`), LOST);
});

test("a refused certificate is known by its code where there is no diagnostics channel", async (context) => {
  const cause = Object.assign(new Error(), { code: "CERT_HAS_EXPIRED" });
  context.mock.method(globalThis, "fetch", () => Promise.reject(new TypeError("fetch failed", { cause })));
  assert.deepEqual(await post("https://127.0.0.1/"), NEVER_SENT);
});
