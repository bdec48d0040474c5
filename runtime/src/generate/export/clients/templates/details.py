# What a type of this module promises, for the check at run time: a word, or a form with what it holds.
_Shape: TypeAlias = str | Mapping[str, typing.Any]
_UNFIT: object = object()
_PLAIN_SHAPES: Mapping[str, tuple[type, ...]] = {
    "null": (type(None),),
    "boolean": (bool,),
    "integer": (int,),
    "number": (int, float),
    "string": (str,),
}


def _keep_typed(code: str, details: dict[str, object]) -> bool:
    """Drops each optional detail that is not of its type, and says whether the others are of theirs."""
    fits = True
    for key, shape, is_required in _DETAIL_SHAPES.get(code, ()):
        try:
            value = _shaped(details[key], shape, {}) if key in details else _UNFIT
        except RecursionError:
            value = _UNFIT
        if value is not _UNFIT:
            details[key] = value
        elif is_required:
            fits = False
        else:
            details.pop(key, None)
    return fits


def _shaped(
    value: object, shape: _Shape, seen: dict[tuple[str, int], object]
) -> object:
    """The value with an `int` for each integer that came as `7.0`, or `_UNFIT`.

    Without `seen`, each level of a recursive union would multiply the work.
    """
    if isinstance(shape, str):
        if shape == "integer" and isinstance(value, float) and value.is_integer():
            return int(value)
        return (
            value if shape == "any" or type(value) in _PLAIN_SHAPES[shape] else _UNFIT
        )
    [(form, inner)] = shape.items()
    if form == "value":
        return (
            inner
            if value == inner and isinstance(value, bool) == isinstance(inner, bool)
            else _UNFIT
        )
    if form == "named":
        if (inner, id(value)) not in seen:
            seen[inner, id(value)] = _UNFIT
            seen[inner, id(value)] = _shaped(value, _NAMED_SHAPES[inner], seen)
        return seen[inner, id(value)]
    if form == "union":
        return next(
            (fit for it in inner if (fit := _shaped(value, it, seen)) is not _UNFIT),
            _UNFIT,
        )
    if isinstance(value, list) and (
        form == "list" or (form == "tuple" and len(value) == len(inner))
    ):
        items = [
            _shaped(item, inner if form == "list" else inner[index], seen)
            for index, item in enumerate(value)
        ]
        return _UNFIT if _UNFIT in items else items
    if isinstance(value, dict) and form == "except":
        # A variant that is not known has none of the marks: a key, or one with its tag.
        is_known = any(
            key in value and tag in ([], [value[key]]) for key, *tag in inner
        )
        return _UNFIT if is_known else value
    if not isinstance(value, dict) or form not in ("map", "members"):
        return _UNFIT
    members = dict(value)
    for key, it, is_required in (
        inner if form == "members" else ((key, inner, True) for key in value)
    ):
        if key in value:
            members[key] = _shaped(value[key], it, seen)
        elif is_required:
            return _UNFIT
    return _UNFIT if _UNFIT in members.values() else members
