RetryClass: TypeAlias = Literal[
    "never", "after_fix", "reauthenticate", "after_delay", "backoff"
]
Location: TypeAlias = Literal["body", "query", "params", "header"]
_Path: TypeAlias = Sequence[str | int]
_T = TypeVar("_T")
_C_co = TypeVar("_C_co", covariant=True)
_D_co = TypeVar("_D_co", covariant=True)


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
        steps = (
            f"[{s}]" if isinstance(s, int) else f".{s}" if i else s
            for i, s in enumerate(self.path)
        )
        return "".join(steps) if self.path else None


@dataclass(frozen=True)
class ErrorWith(Generic[_C_co, _D_co]):
    """An error response."""

    # None if there is no code, an unknown one, or one without the details that it promises.
    code: _C_co
    details: _D_co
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
    # The error's own, where the status line is a success by declaration.
    _own_status: int | None = dataclasses.field(default=None, repr=False, compare=False)


class NoDetails(TypedDict):
    """The details of a code that declares none."""


UnknownError: TypeAlias = ErrorWith[None, Mapping[str, object]]


class HeaderSource(Protocol):
    """The headers of any HTTP client, or a dict whose names are in any case."""

    def items(self) -> Iterable[tuple[str, str]]: ...


class _Detail(NamedTuple):
    key: str
    # From the outside in, as ["list", "string"].
    kind: Sequence[str]
    required: bool = False


class _Case(NamedTuple):
    status: int
    retry: RetryClass
    # It also answers for the other statuses of its class.
    fallback: bool = False
    # The server may send it with any other status.
    varies: bool = False
    # It is declared to have had no effect.
    harmless: bool = False
    issues: bool = False
    friendly: str | None = None
    details: Sequence[_Detail] = ()
    # The position of its envelope's plan.
    plan: int = 0
    # Those that a `_Fork` asks about, and that are true of it.
    facts: Sequence[str] = ()


class _Code(NamedTuple):
    code: str | int
    cases: Sequence[_Case]
    link: str | None = None


class _Test(NamedTuple):
    path: Sequence[str | int]
    kinds: Sequence[str] = ()
    values: Sequence[object] = ()


class _Among(NamedTuple):
    """The `nth` of a list's items that pass the tests, if at `least` so many do."""

    tests: Sequence[_Test]
    nth: int
    least: int
    skip: Sequence[int] = (0, 0)


class _Fork(NamedTuple):
    """Stays at a value that is of the wanted side of two alternatives.

    Where the tests do not decide, it is of the left one if one of the facts is true and it has the type of the detail.
    """

    side: str
    left: Sequence[_Test]
    right: Sequence[_Test]
    facts: Sequence[str]
    detail: str | None = None


# A negative position counts from the end.
_Steps: TypeAlias = Sequence[str | int | _Among | _Fork]


class _Place(NamedTuple):
    holds: str
    # With a header, it starts at that header's text.
    path: _Steps
    header: str | None = None
    # That of a tag or a detail.
    name: str = ""
    # How many items at the start and at the end are not steps of an issue's path.
    skip: Sequence[int] = (0, 0)
    # A detail is left out for being empty.
    omitted: bool = False


class _IssueList(NamedTuple):
    path: _Steps
    # Their paths start at an item.
    places: Sequence[_Place]


class _FirstIssue(NamedTuple):
    places: Sequence[_Place]
    keys: Sequence[str] = ()
    required: Sequence[str] = ()


class _ByField(NamedTuple):
    pathless: str
    lists: bool = False
    taken: Sequence[str] = ()


class _OpenObject(NamedTuple):
    """The first issue takes its members, then the messages by field do, and the rest are details."""

    path: _Steps
    # Those that are no details here.
    keys: Sequence[str] = ()
    first: _FirstIssue | None = None
    fields: _ByField | None = None
    details: bool = False
    # A detail that is no string stands as the string of its JSON.
    text: bool = False

    def takes_detail(self, key: str) -> bool:
        return self.details and key not in self.keys


class _Plan(NamedTuple):
    """Where the responses of one envelope have what."""

    # Of those for one thing, the first whose value has the right type counts.
    places: Sequence[_Place]
    lists: Sequence[_IssueList]
    objects: Sequence[_OpenObject]
    # The body is the message as it is.
    text: bool = False
    # A declared error is sent with the status of a success.
    success: bool = False


# The catalog goes here.

_BY_CODE: Mapping[str | None, _Code] = {str(it.code): it for it in _CODES}
_BY_LINK: Mapping[str | None, _Code] = {it.link: it for it in _CODES if it.link}
_MISSING: object = object()


def parse_error(
    status: int, body: object, headers: HeaderSource | None = None
) -> ApiError:
    """Reads an error response. It takes any body, and never raises.

    A string or bytes are the body as it was sent. Any other value is JSON that was parsed already, such as
    that of `response.json()`.
    """
    named, text = _joined_headers(headers), _body_text(body)
    data = body if text is None else _parse_json(text)
    each = (_Reading([plan], data, named, status) for plan in _PLANS)
    reading = next((it for it in each if it.is_declared_so()), None) or _Reading(
        _PLANS, data, named, status
    )
    known, case, own_status = reading.known, reading.case, reading.own_status
    details, issues = _read_spreads(reading)
    fits = known is not None and _keep_typed(str(known.code), details)
    tags: dict[str, str] = {}
    wait = _wait_in_headers(named)
    for place in reading.places:
        if place.holds == "tag" and (tag := _as_text(reading.value(place))) is not None:
            tags.setdefault(place.name, tag)
        elif wait is None and place.holds in ("milliseconds", "duration", "seconds"):
            wait = _wait_in_slot(reading.value(place), place.holds)
    message = reading.first("message", _as_text)
    if message is None and any(plan.text for plan in reading.plans):
        # A proxy's page is no message, nor is the JSON of another envelope.
        is_likely = bool(text) and (len(reading.plans) == 1 or reading.raw_code is None)
        message = text if _is_plain_text(named, is_likely) else None
    ids = (
        it
        for name in ("x-request-id", "request-id", "x-trace-id")
        for it in _header_members(named, name)
    )
    error: object = ErrorWith(
        code=known.code if known and fits else None,
        details=details,
        raw_code=reading.raw_code,
        status=status,
        message=message,
        title=reading.first("title", _as_text),
        docs_url=reading.first("docs_url", _as_name),
        request_id=reading.first("request_id", _as_name) or next(ids, None),
        tags=tags,
        issues=tuple(issues),
        retry=_retry_at(case, own_status),
        retry_after=wait,
        replayed=any(
            it.lower() == "true" for it in _header_members(named, "idempotent-replayed")
        ),
        _own_status=own_status,
    )
    return typing.cast(ApiError, error)
