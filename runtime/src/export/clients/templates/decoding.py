
RetryClass: TypeAlias = Literal["never", "after_fix", "reauthenticate", "after_delay", "backoff"]
Location: TypeAlias = Literal["body", "query", "params", "header"]
_Path: TypeAlias = Sequence[str | int]
_T = TypeVar("_T")
_C = TypeVar("_C", covariant=True)
_D = TypeVar("_D", covariant=True)


@dataclass(frozen=True)
class Issue:
    """One thing that is wrong with a request. An empty path is the request as a whole."""

    path: tuple[str | int, ...]
    message: str
    code: str | None = None
    location: Location = "body"

    @property
    def field(self) -> str | None:
        """The path as `pages[2].title`, or None for the request as a whole."""
        steps = (f"[{s}]" if isinstance(s, int) else f".{s}" if i else s for i, s in enumerate(self.path))
        return "".join(steps) if self.path else None


@dataclass(frozen=True)
class ErrorWith(Generic[_C, _D]):
    """An error response."""

    # None if there is no code, an unknown one, or one without the details that it promises.
    code: _C
    details: _D
    # The code as it was sent, known or not. A number is given as its digits.
    raw_code: str | None
    status: int
    message: str | None
    title: str | None
    docs_url: str | None
    request_id: str | None
    tags: Mapping[str, str]
    issues: tuple[Issue, ...]
    retry: RetryClass
    # In seconds.
    retry_after: float | None
    # Whether this is the stored answer to an earlier request with the same idempotency key.
    replayed: bool


class NoDetails(TypedDict):
    """The details of a code that declares none."""


UnknownError: TypeAlias = ErrorWith[None, Mapping[str, object]]


class HeaderSource(Protocol):
    """The headers of any HTTP client, or a dict whose names are in any case."""

    def items(self) -> Iterable[tuple[str, str]]: ...


class _Case(NamedTuple):
    status: int
    retry: RetryClass
    fallback: bool = False  # It also answers for the other statuses of its class.
    harmless: bool = False  # It is declared to have had no effect.
    issues: bool = False
    friendly: str | None = None


class _Detail(NamedTuple):
    key: str
    kind: Sequence[str]  # From the outside in, as ["list", "string"].
    required: bool = False


class _Code(NamedTuple):
    code: str | int
    cases: Sequence[_Case]
    details: Sequence[_Detail] = ()
    link: str | None = None


@dataclass(frozen=True)
class _Place:
    holds: str
    path: _Path
    name: str = ""  # A tag's name, or the key for issues without a field.
    keys: Sequence[str] = ()  # Those of a first issue, or those that a spread may not take.
    required: Sequence[str] = ()
    inner: Sequence["_Place"] = ()  # The places inside an issue.


# The catalog goes here.

_BY_CODE: Mapping[str | None, _Code] = {str(it.code): it for it in _CODES}
_BY_LINK: Mapping[str | None, _Code] = {it.link: it for it in _CODES if it.link}
_HAS_NUMERIC_CODES: bool = any(isinstance(it.code, int) for it in _CODES)
_LOCATIONS: Sequence[Location] = ("body", "query", "params", "header")
_SCALARS: Mapping[str, Sequence[type]] = {"boolean": [bool], "integer": [int], "number": [int, float], "string": [str]}


def parse_error(status: int, body: bytes | str, headers: HeaderSource | None = None) -> ApiError:
    """Reads an error response. It takes any body, and never raises."""
    named: dict[str, str] = {}
    for name, value in headers.items() if headers is not None else ():
        earlier = named.get(name.lower())
        named[name.lower()] = value.strip() if earlier is None else f"{earlier}, {value.strip()}"
    data = _parse_json(body)
    sent, docs_url = _first(data, "code", _as_code), _first(data, "docs_url", _as_name)
    known = _BY_LINK.get(docs_url) if sent is None else _BY_CODE.get(sent)
    case = _find_case(known, status) if known else None
    expected = known.details if known else ()
    details, issues = _read_spreads(data, expected, case is not None and case.issues)
    fits = known is not None and _keep_typed(str(known.code), details)
    retry = _class_of_status(status)
    if case and (case.status == status or not _stands_in_for(case, status)):
        retry = case.retry
    millis = _first(data, "retry_after_ms", _as_wait)
    waits = (_wait_in_headers(named), None if millis is None else millis / 1000, _first(data, "retry_after", _as_wait))
    ids = (named.get(name) for name in ("x-request-id", "request-id", "x-trace-id"))
    error: object = ErrorWith(
        code=known.code if known and fits else None,
        details=details,
        raw_code=str(known.code) if known else sent,
        status=status,
        message=_first(data, "message", _as_text),
        title=_first(data, "title", _as_text),
        docs_url=docs_url,
        request_id=_first(data, "request_id", _as_name) or next(filter(None, ids), None),
        tags={it.name: tag for it in _places_of("tag") if isinstance(tag := _at(data, it.path), str)},
        issues=tuple(issues),
        retry=retry,
        retry_after=next((wait for wait in waits if wait is not None), None),
        replayed=named.get("idempotent-replayed", "").lower() == "true",
    )
    return typing.cast(ApiError, error)


def _parse_json(body: bytes | str) -> object:
    try:
        text = body if isinstance(body, str) else body.decode()
        # `int` refuses NaN and Infinity, which are no JSON.
        return json.loads(text.removeprefix("\ufeff"), parse_constant=int)
    except (ValueError, RecursionError):
        return None


def _as_text(value: object) -> str | None:
    return value if isinstance(value, str) else None


def _as_name(value: object) -> str | None:
    return _as_text(value) or None


def _as_code(value: object) -> str | None:
    return str(value) if _HAS_NUMERIC_CODES and type(value) is int else _as_name(value)


def _as_wait(value: object) -> float | None:
    is_wait = isinstance(value, (int, float)) and not isinstance(value, bool) and value >= 0
    # By way of text, an integer too large for a float is infinity and no error.
    return float(str(value)) if is_wait else None


def _places_of(*holds: str) -> list[_Place]:
    return [place for place in _PLACES if place.holds in holds]


def _at(data: object, path: _Path) -> object:
    for step in path:
        if isinstance(step, int):
            data = data[step] if isinstance(data, list) and step < len(data) else None
        else:
            data = data.get(step) if isinstance(data, dict) else None
    return data


def _first(data: object, holds: str, read: Callable[[object], _T | None], places: Sequence[_Place] = _PLACES) -> _T | None:
    """The first value in one of the slot's places that `read` accepts."""
    values = (read(_at(data, place.path)) for place in places if place.holds == holds)
    return next((value for value in values if value is not None), None)


def _is_of_kind(value: object, kind: Sequence[str]) -> bool:
    if kind[0] == "list":
        return isinstance(value, list) and all(_is_of_kind(item, kind[1:]) for item in value)
    if kind[0] == "map":
        return isinstance(value, dict) and all(_is_of_kind(item, kind[1:]) for item in value.values())
    if kind[0] == "nullable":
        return value is None or _is_of_kind(value, kind[1:])
    return kind[0] == "any" or type(value) in _SCALARS[kind[0]]


def _stands_in_for(case: _Case, status: int) -> bool:
    return case.fallback and case.status // 100 == status // 100


def _find_case(code: _Code, status: int) -> _Case | None:
    exact = [it for it in code.cases if it.status == status or len(code.cases) == 1]
    return next(iter(exact or [it for it in code.cases if _stands_in_for(it, status)]), None)


def _class_of_status(status: int) -> RetryClass:
    if status in (401, 429):
        return "reauthenticate" if status == 401 else "after_delay"
    return "backoff" if status in (408, 500, 502, 503, 504) else "never"


def _read_spreads(data: object, expected: Sequence[_Detail], has_issues: bool) -> tuple[dict[str, object], list[Issue]]:
    # Each place takes its members out of its object, and what is left are details.
    def members_at(place: _Place) -> dict[str, object]:
        found = _at(data, place.path)
        return objects.setdefault(tuple(place.path), dict(found) if isinstance(found, dict) else {})

    objects: dict[_Path, dict[str, object]] = {}
    detail_paths = [place.path for place in _places_of("details")]
    lists: list[list[Issue]] = []
    for place in _places_of("issues"):
        items = _at(data, place.path)
        lists.append([it for item in items for it in _read_issue(item, place)] if isinstance(items, list) else [])
    firsts: list[list[Issue]] = []
    for place in _places_of("first_issue"):
        members = members_at(place)
        is_detail = place.path in detail_paths and any(it.key in place.keys for it in expected)
        if not is_detail and all(key in members for key in place.required):
            firsts.append(_read_issue(members, place))
            for key in place.keys if firsts[-1] else ():
                members.pop(key, None)
    for place in _places_of("messages_by_field", "message_by_field"):
        # A field's messages look just like a detail, so only the code can tell which they are.
        if place.path not in detail_paths:
            lists.append(_take_by_field(members_at(place), place, ()))
        elif has_issues:
            lists.append(_take_by_field(members_at(place), place, expected))
    details = {k: v for place in _places_of("details") for k, v in members_at(place).items() if k not in place.keys}
    return details, next(filter(None, lists + firsts), [])


def _take_by_field(members: dict[str, object], place: _Place, details: Sequence[_Detail]) -> list[Issue]:
    issues: list[Issue] = []
    for key, value in list(members.items()):
        messages = value if place.holds == "messages_by_field" else [value]
        is_taken = key in place.keys or any(it.key == key and _is_of_kind(value, it.kind) for it in details)
        if not is_taken and isinstance(messages, list) and messages and _is_of_kind(messages, ["list", "string"]):
            del members[key]
            issue = Issue(() if key == place.name else tuple(_path_of_field(key) or ()), "")
            issues += (replace(issue, message=message) for message in messages)
    return issues


def _read_issue(data: object, place: _Place) -> list[Issue]:
    """The issue in `data`, or nothing."""
    readers = {"path": _as_path, "pointer": _path_of_pointer, "fragment": _path_of_pointer, "field": _path_of_field}
    paths = (_first(data, holds, read, place.inner) for holds, read in readers.items())
    path = next((it for it in paths if it is not None), None)
    message, code, sent = (_first(data, holds, _as_text, place.inner) for holds in ("message", "code", "location"))
    location = next((it for it in _LOCATIONS if it == sent), None)
    if all(part is None for part in (path, message, code, location)):
        return []
    return [Issue(tuple(path or ()), message or "", code, location or "body")]


def _as_path(value: object) -> _Path | None:
    if isinstance(value, list) and all(isinstance(it, str) or (type(it) is int and it >= 0) for it in value):
        return value
    return None


def _path_of_field(value: object) -> _Path | None:
    """Text that is not in the notation `pages[2].title` is one key."""
    if not isinstance(value, str):
        return None
    path = tuple(key or int(digits) for digits, key in re.findall(r"\[([0-9]{1,15})\]|([^.\[]+)", value))
    return path if Issue(path, "").field == value else [value]


def _path_of_pointer(value: object) -> _Path | None:
    if not isinstance(value, str):
        return None
    before, *tokens = (unquote(value[1:]) if value.startswith("#") else value).split("/")
    position = re.compile("0|[1-9][0-9]{0,14}")
    return None if before else [int(it) if position.fullmatch(it) else it.replace("~1", "/").replace("~0", "~") for it in tokens]


def _wait_in_headers(headers: Mapping[str, str]) -> float | None:
    """Seconds, of which the most count if the header was repeated, or a date (RFC 9110, 10.2.3)."""
    text = headers.get("retry-after", "")
    seconds = [float(it) for it in text.split(",") if re.fullmatch(r"[0-9]+(\.[0-9]+)?", it.strip(" \t"))]
    then = _http_date(text)
    if seconds or then is None:
        return max(seconds, default=None)
    return _as_wait((then - (_http_date(headers.get("date", "")) or datetime.now(timezone.utc))).total_seconds())


def _http_date(text: str) -> datetime | None:
    try:
        date = parsedate_to_datetime(text)
    except (ValueError, OverflowError, IndexError):
        return None
    return date if date.tzinfo else date.replace(tzinfo=timezone.utc)
