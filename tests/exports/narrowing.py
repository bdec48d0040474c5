"""Only type-checked. Under --strict, an ignore that is not needed is an error."""

from typing import assert_type

from flat import ApiError, ErrorCode


def describe(error: ApiError) -> None:
    if error.code == "order_not_found":
        assert_type(error.details["id"], int)
        error.details["sku"]  # type: ignore[typeddict-item]
    elif error.code == "out_of_stock":
        assert_type(error.details["by_store"], dict[str, list[int | None]])
        assert_type(error.details.get("restock_days"), int | None)
    elif error.code == 40201:
        assert_type(error.details["trace"], object)
    elif error.code == "class":
        assert_type(error.details["for"], int)


misspelt: ErrorCode = "order_not_fuond"  # type: ignore[assignment]
