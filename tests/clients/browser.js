// Runs in a page that has the module as `exports`, and the origins to call as `APIS`.
async function errorFrom(url) {
  const init = { method: "POST", headers: { authorization: "Bearer t1", "content-type": "application/json" }, body: "{}" };
  const { error } = await exports.fetchWithRetry(url, init, { idempotencyKeys: true, policy: { maxAttempts: 1 } }).catch((it) => it);
  const { rawCode, requestId, retryAfterMs, replayed } = error;
  return { rawCode, requestId, retryAfterMs, replayed };
}

async function report() {
  const referred = new Request(`${APIS[0]}/referer`, { referrer: "/basket", referrerPolicy: "unsafe-url" });
  return {
    errors: await Promise.all(APIS.map((api) => Promise.all([0, 1, 2].map((path) => errorFrom(`${api}/${path}`))))),
    referer: await (await exports.fetchWithRetry(referred)).text(),
    mistake: await exports.fetchWithRetry(`localhost:${location.port}/`).catch((it) => it.name),
  };
}

const body = JSON.stringify(await report().catch((failure) => ({ failure: String(failure) })));
await fetch("/report", { method: "POST", headers: { "content-type": "application/json" }, body });
