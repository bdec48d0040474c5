class _Reading:
    """A response, and which error it is by some of the plans."""

    def __init__(
        self,
        plans: Sequence[_Plan],
        data: object,
        headers: Mapping[str, str],
        status: int,
    ) -> None:
        self.plans, self.data, self.headers = plans, data, headers
        self.places = [place for plan in plans for place in plan.places]
        self.case: _Case | None = None
        sent = self.first("code", _as_name_or_known_number)
        # In plain RFC 9457, the link is all that names the error.
        self.known = (
            _BY_CODE.get(sent)
            if sent is not None
            else (
                self.first("possible_code", lambda value: _BY_CODE.get(_as_code(value)))
                or self.first("docs_url", lambda value: _BY_LINK.get(_as_text(value)))
            )
        )
        # An unknown number comes last, because another of the envelopes may have its
        # status in that place.
        self.raw_code = (
            str(self.known.code)
            if self.known
            else sent or self.first("code", _as_digits)
        )
        if 200 <= status <= 299 and any(plan.success for plan in plans):
            status = self.first("status", _as_status) or status
        self.case = _find_case(self.known, status) if self.known else None
        self.own_status = (
            self.case.status if self.case and 200 <= status <= 299 else status
        )

    def is_declared_so(self) -> bool:
        """Whether the code is declared with the envelope by which it was read."""
        cases = [self.case] if self.case else self.known.cases if self.known else []
        return any(_PLANS[it.plan] is self.plans[0] for it in cases)

    def value(self, place: _Place) -> object:
        start = (
            self.data
            if place.header is None
            else _header_value(self.headers, place.header, place.holds)
        )
        return _at(start, place.path, self.case)

    def first(self, holds: str, read: Callable[[object], _T | None]) -> _T | None:
        """The first value in one of the slot's places that `read` accepts."""
        values = (
            read(self.value(place)) for place in self.places if place.holds == holds
        )
        return next((value for value in values if value is not None), None)


def _body_text(body: object) -> str | None:
    """None for a body that was parsed already. A byte that is no UTF-8 becomes U+FFFD."""
    if isinstance(body, bytes | bytearray | memoryview):
        body = bytes(body).decode(errors="replace")
    return body.removeprefix("\ufeff") if isinstance(body, str) else None


def _parse_json(text: str) -> object:
    try:
        # `int` refuses NaN and Infinity, which are no JSON, and also a number of very many digits.
        return json.loads(
            text,
            parse_constant=int,
            parse_int=lambda it: int(it) if len(it) <= 640 else float(it),
        )
    except (ValueError, RecursionError):
        return _MISSING


def _as_text(value: object) -> str | None:
    """Half of a surrogate pair, which a server leaves where it cuts a text short, becomes U+FFFD."""
    return (
        re.sub(r"[\ud800-\udfff]", "\ufffd", value) if isinstance(value, str) else None
    )


def _as_name(value: object) -> str | None:
    return _as_text(value) or None


def _as_integer(value: object) -> int | None:
    """JavaScript cannot tell `7.0` from `7`."""
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        return int(value)
    return value if type(value) is int else None


def _as_digits(value: object) -> str | None:
    number = _as_integer(value)
    return None if number is None else str(number)


def _as_code(value: object) -> str | None:
    return _as_name(value) or _as_digits(value)


def _as_name_or_known_number(value: object) -> str | None:
    code = _as_code(value)
    return code if isinstance(value, str) or code in _BY_CODE else None


def _as_status(value: object) -> int | None:
    digits = _as_text(value) or str(_as_integer(value))
    return int(digits) if re.fullmatch("[45][0-9][0-9]", digits) else None


def _wait_in_slot(value: object, holds: str) -> float | None:
    if holds == "duration":
        return (
            _seconds(value[:-1])
            if isinstance(value, str) and value.endswith("s")
            else None
        )
    if isinstance(value, bool) or not isinstance(value, int | float) or not value >= 0:
        return None
    # By way of text, an integer too large for a float is infinity and no error.
    return float(str(value)) / (1000 if holds == "milliseconds" else 1)


def _stands_in_for(case: _Case, status: int) -> bool:
    return case.fallback and case.status // 100 == status // 100


def _find_case(code: _Code, status: int) -> _Case | None:
    """The status matters only to a code that several errors share."""
    if len(code.cases) == 1:
        return code.cases[0]
    if 200 <= status <= 299:
        sent_so = [it for it in code.cases if _PLANS[it.plan].success]
        return sent_so[0] if len({it.status for it in sent_so}) == 1 else None
    exact, standing_in = (
        [it for it in code.cases if it.status == status],
        [it for it in code.cases if _stands_in_for(it, status)],
    )
    return next(
        iter(exact or standing_in or [it for it in code.cases if it.varies]), None
    )


def _retry_at(case: _Case | None, status: int) -> RetryClass:
    """A class fallback has its declared retry class only with its declared status."""
    if case is None or (
        case.fallback and case.status != status and 400 <= status <= 599
    ):
        return _class_of_status(status)
    return case.retry


def _class_of_status(status: int) -> RetryClass:
    if status in (401, 429):
        return "reauthenticate" if status == 401 else "after_delay"
    # A 5xx that is not registered counts as a 500 (RFC 9110, 15).
    return (
        "backoff"
        if status in (408, 500, 502, 503, 504, 509) or 512 <= status <= 599
        else "never"
    )


def _at(data: object, path: _Steps, case: _Case | None = None) -> object:
    """The value at the end of the path. The error settles what the body alone leaves open."""
    for step in path:
        if isinstance(step, str):
            data = data.get(step, _MISSING) if isinstance(data, dict) else _MISSING
        elif isinstance(step, _Fork):
            data = (
                data
                if _is_left(data, step, case) == (step.side == "left")
                else _MISSING
            )
        elif not isinstance(data, list):
            return _MISSING
        elif isinstance(step, _Among):
            passing = [
                item
                for item in _inner_items(data, step.skip)
                if _passes(item, step.tests)
            ]
            data = _nth(passing, step.nth) if len(passing) >= step.least else _MISSING
        else:
            data = _nth(data, step)
    return data


def _nth(items: Sequence[object], position: int) -> object:
    return items[position] if -len(items) <= position < len(items) else _MISSING


def _inner_items(items: Sequence[object], skip: Sequence[int]) -> Sequence[object]:
    return items[skip[0] : max(len(items) - skip[1], 0)]


def _is_left(value: object, fork: _Fork, case: _Case | None) -> bool:
    may_be_left = _passes(value, fork.left)
    if may_be_left != _passes(value, fork.right):
        return may_be_left
    facts = ("always", *(case.facts if case else ()))
    return any(it in facts for it in fork.facts) and (
        fork.detail is None or _may_be_detail(value, fork.detail, case)
    )


def _passes(data: object, tests: Sequence[_Test]) -> bool:
    found = ((_at(data, test.path), test) for test in tests)
    return all(
        _kind_of(value) in test.kinds
        or (not isinstance(value, bool) and value in test.values)
        for value, test in found
    )


def _kind_of(value: object) -> str:
    if value is None or isinstance(value, bool):
        return json.dumps(value)
    if isinstance(value, list):
        return "list" if value else "[]"
    if isinstance(value, dict):
        return "object" if value else "{}"
    return (
        "missing"
        if value is _MISSING
        else "string"
        if isinstance(value, str)
        else "number"
    )


def _detail_of(key: str, case: _Case | None) -> _Detail | None:
    return next((it for it in case.details if it.key == key), None) if case else None


def _may_be_detail(value: object, key: str, case: _Case | None) -> bool:
    detail = _detail_of(key, case)
    return detail is not None and _is_of_kind(value, detail.kind)


def _is_of_kind(value: object, kind: Sequence[str]) -> bool:
    if kind[0] == "list":
        return isinstance(value, list) and all(
            _is_of_kind(item, kind[1:]) for item in value
        )
    if kind[0] == "map":
        return isinstance(value, dict) and all(
            _is_of_kind(item, kind[1:]) for item in value.values()
        )
    if kind[0] == "nullable":
        return value is None or _is_of_kind(value, kind[1:])
    if kind[0] == "integer":
        return _as_integer(value) is not None
    return (
        isinstance(value, bool)
        if kind[0] == "boolean"
        else kind[0] in ("any", _kind_of(value))
    )
