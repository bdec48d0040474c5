"""google-api-core reads the error, and protobuf's strict JSON parser each of its details."""

from google.api_core import exceptions
from google.auth.credentials import AnonymousCredentials
from google.auth.transport.requests import AuthorizedSession
from google.protobuf import any_pb2, json_format
from google.protobuf.duration_pb2 import Duration
from google.protobuf.message import Message
from google.rpc import code_pb2
from google.rpc.error_details_pb2 import BadRequest, ErrorInfo, RetryInfo

from expect import ORIGIN, equal

DOMAIN = "library.example.com"
session = AuthorizedSession(AnonymousCredentials())


def check(
    path: str, kind: type[Exception], status: int, details: list[Message]
) -> exceptions.GoogleAPICallError:
    response = session.get(ORIGIN + path)
    error = exceptions.from_http_response(response)
    equal(type(error), kind)
    equal(response.json()["error"]["code"], response.status_code)
    equal(code_pb2.Code.Value(response.json()["error"]["status"]), status)
    equal(len(error.details), len(details))
    for sent, expected in zip(error.details, details):
        parsed = type(expected)()
        equal(json_format.ParseDict(sent, any_pb2.Any()).Unpack(parsed), True)
        equal(parsed, expected)
    return error


def info(reason: str, **metadata: str) -> ErrorInfo:
    return ErrorInfo(reason=reason, domain=DOMAIN, metadata=metadata)


metadata = {"book": "<Emma>", "shelf": "7", "nearby": "[6,8]"}
error = check("/missing", exceptions.NotFound, code_pb2.NOT_FOUND, [info("NO_BOOK", **metadata)])
equal((error.reason, error.domain, error.metadata), ("NO_BOOK", DOMAIN, metadata))
equal(error.message, f"GET {ORIGIN}/missing: No book <Emma>.")

for path, delay in [
    ("/quota", Duration(seconds=1, nanos=500_000_000)),
    ("/forever", Duration(seconds=315_576_000_000)),
]:
    details = [info("QUOTA_EXCEEDED"), RetryInfo(retry_delay=delay)]
    check(path, exceptions.TooManyRequests, code_pb2.RESOURCE_EXHAUSTED, details)

violations = [
    BadRequest.FieldViolation(field="authors[1].name", description='is "blank"'),
    BadRequest.FieldViolation(description="is too large"),
]
details = [info("INVALID_BOOK"), BadRequest(field_violations=violations)]
check("/invalid", exceptions.BadRequest, code_pb2.INVALID_ARGUMENT, details)

check("/no-such-path", exceptions.NotFound, code_pb2.NOT_FOUND, [info("NO_METHOD")])
