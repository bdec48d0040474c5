// Makes the calls that it reads from stdin with `fetchWithRetry`, and prints what came of each.
import { json } from "node:stream/consumers";

import { ApiException, fetchWithRetry } from "./js/shop_errors.js";

async function call(order) {
  let refreshes = 0;
  async function refresh() {
    refreshes += 1;
    if (order.refresh === "fails") throw new Error("locked");
    return order.refresh;
  }
  const init = { method: order.method, body: "one order", headers: order.own_key ? { "Idempotency-Key": order.own_key } : {} };
  const options = { idempotencyKeys: order.adds_key, refresh: order.refresh ? refresh : undefined, deadlineMs: order.deadline_ms ?? undefined };
  try {
    return { status: (await fetchWithRetry(order.url, init, options)).status, refreshes };
  } catch (failure) {
    if (!(failure instanceof ApiException)) throw failure;
    const { error, stopReason, attempts, mayHaveRun, idempotencyKey } = failure;
    return { status: error.status, stop: stopReason, code: error.rawCode, attempts, may_have_run: mayHaveRun, refreshes, key: idempotencyKey };
  }
}

console.log(JSON.stringify(await Promise.all((await json(process.stdin)).map(call))));
