"""The SDK reads the code, the type and the param. The server counts its retries."""

import openai

from expect import ORIGIN, equal, raised

client = openai.OpenAI(base_url=f"{ORIGIN}/v1", api_key="dummy", max_retries=2)


def failure(kind: type[openai.APIStatusError], model: str) -> tuple[str | None, ...]:
    error = raised(kind, lambda: client.models.retrieve(model))
    equal(bool(error.request_id), True)
    equal(sorted(error.response.json()["error"]), ["code", "message", "param", "type"])
    return error.code, error.type, error.param


equal(
    failure(openai.BadRequestError, "invalid"),
    ("unsupported_value", "invalid_request_error", "temperature"),
)
equal(failure(openai.NotFoundError, "no-such-path"), ("not_found", "api_error", None))
equal(failure(openai.RateLimitError, "quota"), ("insufficient_quota", "insufficient_quota", None))
equal(failure(openai.RateLimitError, "busy"), ("rate_limit_exceeded", "requests", None))
