_LOCATIONS: Sequence[Location] = ("body", "query", "params", "header")
_MOST_ISSUES: int = 100_000


def _read_spreads(reading: _Reading) -> tuple[dict[str, object], list[Issue]]:
    data, case = reading.data, reading.case
    details: dict[str, object] = {}
    found: list[list[Issue]] = []
    for plan in reading.plans if data is not _MISSING else ():
        for path, places in plan.lists:
            items = _at(data, path, case)
            each = (
                issue
                for item in (items if isinstance(items, list) else ())
                for issue in _read_issue(item, places, case)
            )
            found.append(list(itertools.islice(each, _MOST_ISSUES + 1)))
        for key, value in _named_details(data, plan, case):
            details.setdefault(key, value)
        firsts: list[Issue] = []
        by_field: list[Issue] = []
        for spread in plan.objects:
            holder = _at(data, spread.path, case)
            if not isinstance(holder, dict):
                continue
            # Each reader takes its members out, and what is left are details.
            members: dict[str, object] = {
                key: value for key, value in holder.items() if isinstance(key, str)
            }
            firsts += _take_first_issue(members, spread, case)
            by_field = max(by_field, _take_by_field(members, spread, case), key=len)
            for key, value in members.items():
                if spread.takes_detail(key):
                    details.setdefault(
                        key,
                        _detail_of_text(value, key, reading) if spread.text else value,
                    )
        found += [by_field, firsts[:1]]
    issues = next(filter(None, found), [])
    # Each reader stops at one issue more than the limit.
    if len(issues) > _MOST_ISSUES:
        issues[-1] = Issue((), "has more issues than are listed", "too_many")
    return details, issues


def _named_details(
    data: object, plan: _Plan, case: _Case | None
) -> list[tuple[str, object]]:
    sent: list[tuple[str, object]] = []
    empty: list[tuple[str, object]] = []
    for place in (it for it in plan.places if it.holds == "detail"):
        detail, value = (
            _detail_of(place.name, case) or _Detail(place.name, ["any"]),
            _at(data, place.path, case),
        )
        # Null is what the envelope has for an error without this detail.
        if value is not _MISSING and (value is not None or detail.required):
            sent.append((place.name, value))
        elif detail.required and place.omitted and detail.kind[0] in ("list", "map"):
            empty.append((place.name, [] if detail.kind[0] == "list" else {}))
    return sent + empty


def _detail_of_text(value: object, key: str, reading: _Reading) -> object:
    """Both `7` and `"7"` were sent as `"7"`, so the detail's type decides."""
    detail = _detail_of(key, reading.case)
    if (
        not isinstance(value, str)
        or value != value.strip()
        or detail is None
        or list(detail.kind) in (["string"], ["nullable", "string"])
    ):
        return value
    parsed = _parse_json(value)
    if parsed is _MISSING or isinstance(parsed, str):
        return value
    shape = next(
        (
            it
            for own, it, _ in _DETAIL_SHAPES.get(reading.raw_code or "", ())
            if own == key
        ),
        "any",
    )
    with contextlib.suppress(RecursionError):
        if (
            _shaped(parsed, shape, {}) is _UNFIT
            and _shaped(value, shape, {}) is not _UNFIT
        ):
            return value
    return parsed


def _take_first_issue(
    members: dict[str, object], spread: _OpenObject, case: _Case | None
) -> list[Issue]:
    first = spread.first
    if first is None or not all(key in members for key in first.required):
        return []
    is_detail = any(
        spread.takes_detail(key) and _detail_of(key, case) for key in first.keys
    )
    issues = [] if is_detail else _read_issue(members, first.places, case)
    for key in first.keys if issues else ():
        members.pop(key, None)
    return issues


def _take_by_field(
    members: dict[str, object], spread: _OpenObject, case: _Case | None
) -> list[Issue]:
    # A field's messages look just like a detail, so only the code can tell which they are.
    if spread.fields is None or (spread.details and not (case and case.issues)):
        return []
    issues: list[Issue] = []
    for key, value in list(members.items()):
        is_detail = (
            isinstance(value, str) and _detail_of(key, case) is not None
            if spread.text
            else _may_be_detail(value, key, case)
        )
        # Both a list and one string are read. Only in the declared shape can a field
        # have the key of an optional member.
        is_as_declared = isinstance(value, list) == spread.fields.lists
        reserved = spread.fields.taken if is_as_declared else spread.keys
        if key in reserved or (spread.takes_detail(key) and is_detail):
            continue
        messages = value if isinstance(value, list) else [value]
        if messages and all(isinstance(it, str) for it in messages):
            del members[key]
            path = (
                ()
                if key == spread.fields.pathless
                else tuple(_path_of_field(key) or ())
            )
            kept = messages[: _MOST_ISSUES + 1 - len(issues)]
            issues += (Issue(path, _as_text(message) or "") for message in kept)
    return issues


def _read_issue(
    data: object, places: Sequence[_Place], case: _Case | None
) -> list[Issue]:
    """The issue in `data`, or nothing."""
    texts: dict[str, str] = {}
    path: _Path | None = None
    location: Location | None = None
    for place in places:
        value = _at(data, place.path, case)
        if place.holds in ("message", "code"):
            digits = _as_digits(value) if place.holds == "code" else None
            if (text := digits or _as_text(value)) is not None:
                texts.setdefault(place.holds, text)
        elif place.holds == "location":
            location = location or next((it for it in _LOCATIONS if it == value), None)
        elif path is None and place.holds == "path":
            path = _as_path(value, place.skip)
        elif path is None:
            path = (
                _path_of_pointer(value)
                if place.holds == "pointer"
                else _path_of_field(_as_text(value))
            )
    if not texts and path is None and location is None:
        return []
    return [
        Issue(
            tuple(path or ()),
            texts.get("message", ""),
            texts.get("code"),
            location or "body",
        )
    ]


def _as_path(value: object, skip: Sequence[int]) -> _Path | None:
    if not isinstance(value, list):
        return None
    items = _inner_items(value, skip)
    steps = (it if isinstance(it, str) else _as_integer(it) for it in items)
    path = [it for it in steps if isinstance(it, str) or (it is not None and it >= 0)]
    return path if len(path) == len(items) else None


def _path_of_field(value: object) -> _Path | None:
    """Text that is not in the notation `pages[2].title` is one key."""
    if not isinstance(value, str):
        return None
    path = tuple(
        key or int(digits)
        for digits, key in re.findall(r"\[([0-9]{1,15})\]|([^.\[]+)", value)
    )
    return path if Issue(path, "").field == value else [value]


def _path_of_pointer(value: object) -> _Path | None:
    if not isinstance(value, str) or (
        value.startswith("#") and re.search("%(?![0-9A-Fa-f]{2})", value)
    ):
        return None
    try:
        before, *tokens = (
            unquote(value[1:], errors="strict") if value.startswith("#") else value
        ).split("/")
    except UnicodeError:
        return None
    position = re.compile("0|[1-9][0-9]{0,14}")
    return (
        None
        if before
        else [
            int(it)
            if position.fullmatch(it)
            else it.replace("~1", "/").replace("~0", "~")
            for it in tokens
        ]
    )
