"""azure-core reads the body, and finds the same code in the header."""

from azure.core import PipelineClient
from azure.core.exceptions import HttpResponseError, ODataV4Format
from azure.core.rest import HttpRequest

from expect import ORIGIN, equal, raised

# Without policies there is no credential, tracing or telemetry header.
client = PipelineClient(ORIGIN, policies=[])


def failure(method: str, path: str) -> tuple[str, ODataV4Format | None]:
    response = client.send_request(HttpRequest(method, ORIGIN + path))
    error = raised(HttpResponseError, response.raise_for_status)
    return response.headers["x-ms-error-code"], error.error


def body(path: str, code: str) -> ODataV4Format:
    in_header, error = failure("GET", path)
    assert error is not None
    equal((in_header, error.code), (code, code))
    return error


error = body("/missing", "BlobNotFound")
equal((error.message, error.target), ("The blob does not exist.", "a.txt"))
equal(error.innererror, {"container": "notes"})
equal(failure("HEAD", "/missing"), ("BlobNotFound", None))

equal(
    [(issue.code, issue.message, issue.target) for issue in body("/invalid", "InvalidInput").details],
    [("Blank", 'is "blank"', "authors[1].name"), ("InvalidInput", "is too large", None)],
)

body("/no-such-path", "NotFound")
