_MONTHS: Sequence[str] = (
    "Jan",
    "Feb",
    "Mar",
    "Apr",
    "May",
    "Jun",
    "Jul",
    "Aug",
    "Sep",
    "Oct",
    "Nov",
    "Dec",
)
_DAYS: str = "Mon|Tue|Wed|Thu|Fri|Sat|Sun"
_TIME: str = "(?P<hour>[0-9]{2}):(?P<minute>[0-9]{2}):(?P<second>[0-9]{2})"
_DATE_FORMS: Sequence[str] = (
    f"(?:{_DAYS}), (?P<day>[0-9]{{2}}) (?P<month>...) (?P<year>[0-9]{{4}}) {_TIME} GMT",
    f"(?:Mon|Tues|Wednes|Thurs|Fri|Satur|Sun)day, (?P<day>[0-9]{{2}})-(?P<month>...)-(?P<year>[0-9]{{2}}) {_TIME} GMT",
    f"(?:{_DAYS}) (?P<month>...) (?P<day>[ 0-9][0-9]) {_TIME} (?P<year>[0-9]{{4}})",
)


def _joined_headers(headers: HeaderSource | None) -> dict[str, str]:
    """Repeated headers are joined, as most HTTP clients join them."""
    values: dict[str, list[str]] = {}
    for name, value in headers.items() if headers is not None else ():
        values.setdefault(name.lower(), []).append(str(value).strip(" \t"))
    return {name: ", ".join(each) for name, each in values.items()}


def _header_members(headers: Mapping[str, str], name: str) -> list[str]:
    """What stands between the commas, if it is ASCII and not empty."""
    members = (it.strip(" \t") for it in headers.get(name, "").split(","))
    return [it for it in members if it and it.isascii()]


def _header_value(headers: Mapping[str, str], name: str, holds: str) -> object:
    """A header's text as the value that a body would have in its place."""
    if holds == "request_id" or name not in headers:
        return next(iter(_header_members(headers, name)), _MISSING)
    text = headers[name]
    # Most HTTP clients give a header's bytes as Latin-1.
    with contextlib.suppress(UnicodeError):
        text = text.encode("latin-1").decode()
    members = {it.strip(" \t") for it in text.split(",")}
    if len(members) == 1 and holds not in ("message", "title"):
        text = members.pop()
    return _parse_json(text) if holds in ("seconds", "milliseconds") else text


def _is_plain_text(headers: Mapping[str, str], default: bool) -> bool:
    types = _header_members(headers, "content-type")
    return types[0].split(";")[0].strip().lower() == "text/plain" if types else default


def _dated_members(headers: Mapping[str, str], name: str) -> list[str]:
    """A header's members, where the comma after the name of a day parts none."""
    values: list[str] = []
    for member in _header_members(headers, name):
        follows_day = values and re.fullmatch(
            f"({_DAYS})[a-z]*", values[-1], re.IGNORECASE
        )
        values.append(f"{values.pop()}, {member}" if follows_day else member)
    return values


def _seconds(text: str) -> float | None:
    return float(text) if re.fullmatch(r"[0-9]+(\.[0-9]+)?", text) else None


def _wait_in_headers(headers: Mapping[str, str]) -> float | None:
    """The longest of the seconds and dates in `Retry-After` (RFC 9110, 10.2.3)."""
    values = _dated_members(headers, "retry-after")
    # By the server's clock where there is one, because the client's may be far off.
    now = next(
        filter(None, map(_http_date, _dated_members(headers, "date"))), None
    ) or datetime.now(UTC)
    waits = [
        (then - now).total_seconds()
        for then in map(_http_date, values)
        if then and then >= now
    ]
    # In `Nov 6, 1994` the number is no wait.
    if not any(
        re.search("|".join([_DAYS, *_MONTHS]), it, re.IGNORECASE) and not _http_date(it)
        for it in values
    ):
        waits += (it for it in map(_seconds, values) if it is not None)
    return max(waits, default=None)


def _http_date(text: str) -> datetime | None:
    """Takes the three forms of RFC 9110, 5.6.7, and only a day that exists under its right name."""
    parts = next(filter(None, (re.fullmatch(form, text) for form in _DATE_FORMS)), None)
    if parts is None:
        return None
    year, day, hour, minute, second = (
        int(parts[it]) for it in ("year", "day", "hour", "minute", "second")
    )
    if len(parts["year"]) == 2:
        year += 2000 if year < 70 else 1900
    try:
        date = datetime(
            year,
            _MONTHS.index(parts["month"]) + 1,
            day,
            hour,
            minute,
            second,
            tzinfo=UTC,
        )
    except ValueError:
        return None
    return date if year >= 1970 and format_datetime(date)[:3] == text[:3] else None
