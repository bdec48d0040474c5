"""The SDK raises for a 200 whose `ok` is false. The server counts its retries."""

from collections.abc import Callable

from slack_sdk import WebClient
from slack_sdk.errors import SlackApiError
from slack_sdk.http_retry.builtin_handlers import RateLimitErrorRetryHandler

from expect import ORIGIN, equal, raised

client = WebClient(
    token="dummy",
    base_url=f"{ORIGIN}/api/",
    retry_handlers=[RateLimitErrorRetryHandler(max_retry_count=1)],
)


def check(call: Callable[[], object], status: int, **members: str) -> None:
    response = raised(SlackApiError, call).response
    equal((response.status_code, response.data), (status, {"ok": False, **members}))


check(lambda: client.chat_postMessage(channel="C1", text="hi"), 200, error="channel_not_found")
check(client.users_list, 200, error="missing_scope", needed="users:read")
check(client.conversations_list, 429, error="ratelimited")
check(lambda: client.api_call("no.such.path"), 404, error="not_found")
