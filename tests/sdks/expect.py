"""What the checks of the vendors' SDKs share."""

import sys
from collections.abc import Callable
from typing import TypeVar

ORIGIN = sys.argv[1]
"""The test's server on loopback."""

Error = TypeVar("Error", bound=BaseException)


def equal(actual: object, expected: object) -> None:
    if actual != expected:
        raise AssertionError(f"expected {expected!r}, got {actual!r}")


def raised(kind: type[Error], call: Callable[[], object]) -> Error:
    try:
        result = call()
    except kind as error:
        return error
    raise AssertionError(f"expected {kind.__name__}, got {result!r}")
