def user_message(
    error: ApiError | str | int | None,
    default: str = "Something went wrong. Please try again.",
    table: UserMessages | None = None,
) -> str:
    """Friendly copy for an error or a code: that in `table`, else the catalog's, else `default`.

    Each `{key}` that names one of the error's details is filled in.
    """
    details: Mapping[str, object] = {}
    if isinstance(error, ErrorWith):
        code, details, cases = error.raw_code or "", error.details, [_case_of(error)]
    else:
        code = "" if error is None else str(error)
        cases = list(_BY_CODE[code].cases) if code in _BY_CODE else []
    translations = {str(key): text for key, text in (table or {}).items()}
    texts = (translations.get(code), *(it.friendly for it in cases if it))
    text = next((it for it in texts if isinstance(it, str)), None)

    def fill(braces: re.Match[str]) -> str:
        value = details.get(braces[1])
        return braces[0] if value is None else _shown(value)

    return default if text is None else re.sub(r"\{([^{}]*)\}", fill, text)


def _shown(value: object) -> str:
    if isinstance(value, list):
        return ", ".join(map(_shown, value))
    if isinstance(value, str):
        return value
    return json.dumps(
        value, ensure_ascii=False, separators=(",", ":"), default=str
    ).removesuffix(".0")
