"""The SDK reads the code, the type and the param. The server counts its retries."""

import stripe

from expect import ORIGIN, equal, raised

stripe.enable_telemetry = False
client = stripe.StripeClient(
    "dummy",
    base_addresses={"api": ORIGIN, "connect": ORIGIN, "files": ORIGIN, "meter_events": ORIGIN},
    max_network_retries=1,
)


def failure(kind: type[stripe.StripeError], charge: str) -> stripe.ErrorObject:
    error = raised(kind, lambda: client.v1.charges.update(charge, {"description": "a"}))
    equal(bool(error.request_id), True)
    assert error.error is not None
    return error.error


error = failure(stripe.CardError, "declined")
equal((error.type, error.code, error.decline_code), ("card_error", "card_declined", "lost_card"))
equal(error.message, "The card was declined.")
equal(error.doc_url, "https://docs.example.com/errors#card_declined")

error = failure(stripe.InvalidRequestError, "invalid")
equal((error.type, error.code, error.param), ("invalid_request_error", "parameter_missing", "amount"))

error = failure(stripe.InvalidRequestError, "no-such-path")
equal((error.type, error.code, error.param), ("api_error", "not_found", None))

equal(failure(stripe.RateLimitError, "limit").code, "card_limit_reached")
equal(failure(stripe.StripeError, "refunded").code, "already_refunded")
equal(failure(stripe.RateLimitError, "locked").code, "lock_timeout")
