"""Only type-checked. Under --strict, an ignore that is not needed is an error."""

from typing import Literal, assert_type

import httpx
import requests
from shop_errors import ApiException, UserMessages, async_send_with_retry, send_with_retry, user_message

french: UserMessages = {"no_order": "Commande {id}", "quota_spent": "Quota", "40201": "Cher", "no funds": "Vide"}
partial: UserMessages = {"no_order": "Commande {id}", "quota_spent": "Quota"}  # type: ignore[typeddict-item]


def describe(failure: ApiException) -> None:
    error = failure.error
    if error.code == 40201:
        assert_type(error.details["price"]["cents"], int)
        assert_type(error.details["price"]["currency"], Literal["Eur", "Usd"])
        assert_type(error.details["ratio"], float | None)
        error.details["price"]["euros"]  # type: ignore[typeddict-item]
    elif error.code == "odd":
        payment, rule = error.details["payments"][0], error.details["rule"]
        if payment["type"] == "credit":
            assert_type(payment["cents"], int)
        if rule["t"] == "Not":
            assert_type(rule["c"]["t"], Literal["Not", "Twice", "Always"])
    elif error.code == "no funds":
        assert_type(error.details["took_ms"], int)
    else:
        user_message(error, table=french)


async def call(url: str, client: httpx.AsyncClient) -> None:
    async def sign_in() -> str:
        return "token"

    assert_type(send_with_retry(lambda headers: requests.post(url, headers=headers), "POST"), requests.Response)
    assert_type(send_with_retry(lambda headers: httpx.get(url, headers=headers), "GET", refresh=lambda: "t"), httpx.Response)
    sent = await async_send_with_retry(lambda headers: client.get(url, headers=headers), "GET", refresh=sign_in)
    assert_type(sent, httpx.Response)
