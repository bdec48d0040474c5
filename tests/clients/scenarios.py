"""Makes the calls that it reads from stdin with one library, and prints what came of each."""

import asyncio
import json
import sys
from concurrent.futures import ThreadPoolExecutor

import httpx
import requests
from shop_errors import ApiException, async_send_with_retry, send_with_retry

BODY = b"one order"


async def call(order, library, blocking, client, threads):
    method, url, refreshes = order["method"], order["url"], []

    def refresh():
        refreshes.append(1)
        if order["refresh"] == "fails":
            raise RuntimeError("locked")
        return order["refresh"]

    async def async_refresh():
        return refresh()

    def send(headers):
        if library == "requests":
            return requests.request(method, url, data=BODY, headers=headers)
        return blocking.request(method, url, content=BODY, headers=headers)

    def async_send(headers):
        return client.request(method, url, content=BODY, headers=headers)

    options = {
        "idempotency_keys": order["adds_key"],
        "idempotency_key": order["own_key"],
        "deadline": order["deadline_ms"] and order["deadline_ms"] / 1000,
    }
    try:
        if library == "httpx-async":
            response = await async_send_with_retry(async_send, method, refresh=order["refresh"] and async_refresh, **options)
        else:
            running = threads.submit(send_with_retry, send, method, refresh=order["refresh"] and refresh, **options)
            response = await asyncio.wrap_future(running)
    except ApiException as failure:
        return {
            "status": failure.error.status,
            "stop": failure.stop_reason,
            "code": failure.error.raw_code,
            "attempts": failure.attempts,
            "may_have_run": failure.may_have_run,
            "refreshes": len(refreshes),
            "key": failure.idempotency_key,
        }
    return {"status": response.status_code, "refreshes": len(refreshes)}


async def main(orders):
    settings = {"follow_redirects": True, "timeout": None}
    shared = sys.argv[1], httpx.Client(**settings), httpx.AsyncClient(**settings), ThreadPoolExecutor(len(orders))
    return await asyncio.gather(*(call(order, *shared) for order in orders))


print(json.dumps(asyncio.run(main(json.load(sys.stdin)))))
