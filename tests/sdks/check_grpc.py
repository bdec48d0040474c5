"""grpcio-status reads Google's standard details, from a client that takes 8 KiB of metadata."""

import json
from typing import Any

import grpc
from google.protobuf.wrappers_pb2 import StringValue
from google.rpc import error_details_pb2
from grpc_status import rpc_status

from expect import ORIGIN, equal, raised

Code = grpc.StatusCode

LIMITS = [("grpc.max_metadata_size", 8192), ("grpc.absolute_max_metadata_size", 8192)]
RETRY_POLICY = {
    "maxAttempts": 3,
    "initialBackoff": "0.001s",
    "maxBackoff": "0.001s",
    "backoffMultiplier": 1,
    "retryableStatusCodes": ["UNAVAILABLE"],
}
CONFIG = json.dumps({"methodConfig": [{"name": [{}], "retryPolicy": RETRY_POLICY}]})
CHANNEL = grpc.insecure_channel(ORIGIN, [*LIMITS, ("grpc.service_config", CONFIG)])
CODEC = (StringValue.SerializeToString, StringValue.FromString)
LONGEST_ID = "i" * 128


def details_of(error: Any, code: grpc.StatusCode, reason: str) -> dict[str, Any]:
    """The details by the name of their type. `from_call` checks the code and the message too."""
    equal(error.code(), code)
    details = {}
    for packed in rpc_status.from_call(error).details:
        name = packed.TypeName().removeprefix("google.rpc.")
        details[name] = getattr(error_details_pb2, name)()
        equal(packed.Unpack(details[name]), True)
    equal((details["ErrorInfo"].reason, details["ErrorInfo"].domain), (reason, "shop.example.com"))
    equal(details["RequestInfo"].request_id, LONGEST_ID)
    return details


def metadata(**more: str) -> list[tuple[str, str]]:
    return [("x-request-id", LONGEST_ID), *((key.replace("_", "-"), it) for key, it in more.items())]


def failure(name: str, method: str = "Get", **more: str) -> Any:
    call = CHANNEL.unary_unary(f"/shop.Orders/{method}", *CODEC)
    return raised(grpc.RpcError, lambda: call(StringValue(value=name), metadata=metadata(**more)))


def stream_failure(name: str) -> Any:
    call = CHANNEL.unary_stream("/shop.Orders/Watch", *CODEC)
    items = call(StringValue(value=name), metadata=metadata())
    equal(next(items).value, "first")
    return raised(grpc.RpcError, lambda: next(items))


for fail in (failure, stream_failure):
    missing = details_of(fail("7"), Code.NOT_FOUND, "order_not_found")
    equal(dict(missing["ErrorInfo"].metadata), {"id": "7"})
    equal(missing["Help"].links[0].url, "https://example.com/e#order_not_found")
    details_of(fail("panic"), Code.INTERNAL, "internal")

    many = details_of(fail("many issues"), Code.INVALID_ARGUMENT, "invalid")
    equal(many["BadRequest"].field_violations[99].field, "items[99]")
    large = details_of(fail("large detail"), Code.INVALID_ARGUMENT, "large")
    equal(dict(large["ErrorInfo"].metadata), {"small": "1"})
    long = fail("long message")
    details_of(long, Code.INVALID_ARGUMENT, "large")
    equal((long.details()[:10], long.details()[-1]), ("заказ 😀 % ", "…"))

details_of(failure("ok", x_refuse="bare"), Code.UNAUTHENTICATED, "unauthenticated")
details_of(failure("ok", x_refuse="many issues"), Code.INVALID_ARGUMENT, "invalid")
details_of(failure("ok", x_refuse="text"), Code.RESOURCE_EXHAUSTED, "too_many_requests")
details_of(failure("ok", method="Nothing"), Code.UNIMPLEMENTED, "not_found")

french = details_of(failure("invalid", accept_language="fr"), Code.INVALID_ARGUMENT, "invalid")
equal((french["LocalizedMessage"].locale, french["LocalizedMessage"].message), ("fr", "[fr] invalid"))
first, second = french["BadRequest"].field_violations
equal((first.reason, first.description, first.localized_message.message), ("range", "is too small", "[fr] ≥ 3"))
equal(second.HasField("localized_message"), False)

# The server counts the attempts and the time between them.
busy = details_of(failure("busy"), Code.UNAVAILABLE, "busy")
equal(busy["RetryInfo"].retry_delay.ToMilliseconds(), 400)
