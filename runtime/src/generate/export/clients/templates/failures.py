# What an exception from `send` says about the request. Exceptions are known by the
# names of their classes, because this module imports neither requests nor httpx.
_UNCONNECTED: frozenset[str] = frozenset(
    {
        "ConnectError",
        "ConnectTimeout",
        "PoolTimeout",
        "NewConnectionError",
        "ConnectionRefusedError",
        "gaierror",
    }
)
_LOST: frozenset[str] = frozenset(
    {
        "ConnectionError",
        "Timeout",
        "ChunkedEncodingError",
        "ContentDecodingError",
        "TimeoutError",
        "NetworkError",
        "TimeoutException",
        "RemoteProtocolError",
        "ProxyError",
        "DecodingError",
    }
)
# The modules and functions in which a TLS connection is opened and checked.
_HANDSHAKES: frozenset[tuple[str, str]] = frozenset(
    {("ssl", "do_handshake"), ("urllib3.connectionpool", "_validate_conn")}
)


def _class_names(value: object) -> set[str]:
    return {kind.__name__ for kind in type(value).__mro__}


def _raised_in(failure: Exception) -> set[tuple[object, str]]:
    """The module and the name of each function in the traceback."""
    frames = (frame for frame, _ in traceback.walk_tb(failure.__traceback__))
    return {(it.f_globals.get("__name__"), it.f_code.co_name) for it in frames}


def _was_never_sent(failure: Exception) -> bool:
    # requests has urllib3's error as its argument, and that has the `reason`.
    reason = getattr(failure.args[0], "reason", None) if failure.args else None
    names = _class_names(failure) | _class_names(reason)
    return not _UNCONNECTED.isdisjoint(names) or _is_from_handshake(failure)


def _is_from_handshake(failure: object, depth: int = 0) -> bool:
    """requests raises the same classes for a failed TLS handshake as for a lost response.

    Only the place where the first exception was raised tells them apart.
    """
    if not isinstance(failure, Exception) or depth > 4:
        return False
    # `__context__` is left out, because it may be the failure of another call.
    wrapped = (*failure.args, getattr(failure, "reason", None), failure.__cause__)
    return not _HANDSHAKES.isdisjoint(_raised_in(failure)) or any(
        _is_from_handshake(it, depth + 1) for it in wrapped
    )


def _is_lost_response(failure: Exception) -> bool:
    if type(failure) is OSError:
        # requests reports a wrong path to a certificate so, before it sends anything.
        return ", invalid path: " not in str(failure)
    # The async client of httpx does not wrap a TLS error on an open connection.
    is_from_tls = bool(_raised_in(failure) & {("ssl", "read"), ("ssl", "write")})
    return is_from_tls or not _LOST.isdisjoint(_class_names(failure))


def _method_of(failure: Exception) -> str | None:
    """The method of the request that failed. Most redirects turn a write into a GET."""
    try:
        return str(typing.cast(typing.Any, failure).request.method)
    except (AttributeError, RuntimeError):
        return None
