"""Each SDK yields the first event of a stream, and then raises with the catalog's code."""

from typing import Any

import anthropic
import openai

from expect import ORIGIN, equal, raised

chunks = iter(
    openai.OpenAI(base_url=f"{ORIGIN}/v1", api_key="dummy").chat.completions.create(
        model="any", messages=[], stream=True
    )
)
equal(next(chunks).id, "first")
from_openai = raised(openai.APIError, lambda: next(chunks))
equal((from_openai.code, from_openai.message), ("overloaded", "The model is overloaded."))

events = iter(
    anthropic.Anthropic(base_url=ORIGIN, api_key="dummy").messages.create(
        model="any", messages=[], max_tokens=1, stream=True
    )
)
equal(next(events).type, "content_block_stop")
from_anthropic = raised(anthropic.APIStatusError, lambda: next(events))
body: Any = from_anthropic.body
equal(body["error"]["code"], "overloaded")
equal(body["error"]["requestId"], from_anthropic.response.headers["x-request-id"])
