"""Runs each Python module on the responses that `write-exports` wrote beside it."""

import importlib
import json
import sys
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from types import ModuleType, SimpleNamespace
from typing import Any

# Their message may be the body's text, which a parsed body has lost.
TEXT_CATALOGS = ("plain", "coded", "mixed")


def check(api: ModuleType, sent: dict[str, Any]) -> None:
    # As `http.client` has them: a repeated header stands twice.
    headers, body = SimpleNamespace(items=lambda: sent["headers"]), sent["body"].encode("latin-1")
    error = api.parse_error(sent["status"], body, headers)
    with suppress(ValueError, RecursionError):
        parsed = json.loads(body)
        if not isinstance(parsed, str) and api.__name__ not in TEXT_CATALOGS:
            assert api.parse_error(sent["status"], parsed, headers) == error
            assert repr(parsed) == repr(json.loads(body))
    # Of a damaged body, a module drops the details that break its types, or else the code.
    if sent["isKnown"] and not sent["isAsSent"]:
        sent["read"]["details"] = {key: it for key, it in sent["read"]["details"].items() if key in error.details}
    issues = [
        {"path": list(it.path), "field": it.field, "message": it.message, "code": it.code, "location": it.location}
        for it in error.issues
    ]
    read = {
        "rawCode": error.raw_code,
        "message": error.message,
        "title": error.title,
        "docsUrl": error.docs_url,
        "requestId": error.request_id,
        "tag": error.tags.get("type"),
        "details": error.details,
        "issues": issues,
        "replayed": error.replayed,
        "retry": error.retry,
        "retryAfterMs": None if error.retry_after is None else round(error.retry_after * 1000),
        "userMessage": api.user_message(error, "default"),
    }
    assert read == sent["read"], {key: (read[key], it) for key, it in sent["read"].items() if read[key] != it}
    assert error.status == sent["status"]
    if sent["isAsSent"] or error.code is not None:
        assert (None if error.code is None else str(error.code)) == (error.raw_code if sent["isKnown"] else None)

    for number, method, has_key, reauthenticated, repeatable_only, expected in sent["decisions"]:
        policy = replace(api.RETRY_POLICY, jitter=0.5, repeatable_only=repeatable_only)
        decision = api.retry_decision(error, api.Attempt(number, method, has_key, reauthenticated), policy)
        match decision:
            case api.Wait(seconds):
                assert round(seconds * 1000) == expected, (number, method, decision)
            case api.Stop(reason):
                assert reason == expected, (number, method, decision)
            case _:
                assert (decision, expected) == (api.Reauthenticate(), "reauthenticate")


directory = Path(sys.argv[1])
sys.path.insert(0, str(directory))
files, count = sorted(directory.glob("*.cases.json")), 0
for file in files:
    module = importlib.import_module(file.name.removesuffix(".cases.json"))
    for case in json.loads(file.read_bytes()):
        try:
            check(module, case)
        except Exception as failure:
            failure.add_note(f"{file.name}: {case['status']} {case['headers']} {case['body'][:500]!r}")
            raise
        count += 1

# A known code without the details that its type promises is not narrowed.
flat = importlib.import_module("flat")
unfit = flat.parse_error(404, '{"error":"order_not_found","details":{"id":"7"}}')
assert (unfit.code, unfit.raw_code) == (None, "order_not_found")
as_float = flat.parse_error(404, '{"error":"order_not_found","details":{"id":7.0}}')
assert (as_float.code, repr(as_float.details)) == ("order_not_found", "{'id': 7}")
assert flat.user_message("order_not_found") == "We could not find that order."
assert flat.user_message("new_code") == "Something went wrong. Please try again."

assert count > 0
print(f"Python agrees with Rust on {count} responses of {len(files)} catalogs.")
