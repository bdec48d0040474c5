"""What the Python module does beyond the scenarios that all clients share."""

import asyncio
import contextvars
import io
import json
import math
import pickle
import threading
import unittest
from dataclasses import replace
from pathlib import Path

import header_errors
import httpx
import requests
import shop_errors as shop
from shop_errors import ApiException, async_send_with_retry, parse_error, send_with_retry, user_message

SAMPLES = json.loads(Path("samples.json").read_bytes())


def read(name, old="", new=""):
    return parse_error(SAMPLES[name]["status"], SAMPLES[name]["body"].replace(old, new, 1))


class Playing:
    """A `send` whose acts are statuses, responses or exceptions."""

    def __init__(self, *acts):
        self.acts, self.seen = list(acts), []

    def __call__(self, headers):
        self.seen.append(headers)
        act = self.acts.pop(0)
        if isinstance(act, BaseException):
            raise act
        return httpx.Response(act) if isinstance(act, int) else act


class Module(unittest.IsolatedAsyncioTestCase):
    def failure(self, *arguments, **options):
        with self.assertRaises(ApiException) as caught:
            send_with_retry(*arguments, **options)
        return caught.exception

    def test_each_detail_that_is_sent_has_its_type(self):
        for name, sample in SAMPLES.items():
            sent = json.loads(sample["body"])["error"]
            self.assertEqual((read(name).code, read(name).details), (sent["code"], sent.get("details", {})))
        self.assertIsNone(read("nan").details["ratio"])
        self.assertIs(type(read("dear", '"cents":5', '"cents":5.0,"new":1').details["price"]["cents"]), int)

    def test_a_detail_that_is_not_of_its_type_is_not_narrowed_to_it(self):
        for edit in [
            ("dear", '"cents":5', '"cents":true'), ("dear", '"cents":5', '"cents":5.5'), ("dear", '"cents":5,', ""),
            ("dear", '"Eur"', "7"), ("odd", ',"last4":"4242"', ""), ("odd", '{"t":"Always"}', "null"),
            ("odd", "[1,true]", "[1]"), ("odd", "300", "null"), ("odd", "days", "weeks"),
        ]:
            self.assertEqual((read(*edit).code, read(*edit).raw_code), (None, read(edit[0]).raw_code), edit)
        late = read("late", '"Usd"', "7")
        self.assertEqual((late.code, "late" in late.details), (40201, False))

    def test_a_later_servers_variant_keeps_the_code_and_the_detail(self):
        for name, old, new in [
            ("dear", "Eur", "Yen"), ("late", "Usd", "Yen"), ("dear", '"Eur"', '{"Token":"x"}'),
            ("odd", "Always", "Never"), ("odd", '"card"', '"cheque"'), ("odd", "Post", "Drone"),
        ]:
            sent, error = json.loads(SAMPLES[name]["body"].replace(old, new, 1))["error"], read(name, old, new)
            self.assertEqual((error.code, error.details), (sent["code"], sent["details"]))

    def test_an_error_that_is_not_narrowed_keeps_its_class_and_its_message(self):
        error = parse_error(402, {"error": {"code": "no funds", "details": {"took_ms": "9"}}})
        self.assertEqual((error.code, user_message(error, table={"no funds": "Vide"})), (None, "Vide"))
        busy = parse_error(409, {"error": {"code": "busy", "details": {"price": 5}}})
        self.assertIsNone(busy.code)
        self.assertIsInstance(shop.retry_decision(busy, shop.Attempt(1, "POST")), shop.Wait)

    def test_a_message_is_filled_from_the_details_once(self):
        self.assertEqual(user_message(read("no_order")), "Order 7 is not in {shop}; see {7} or {}.")
        self.assertEqual(user_message("no_order"), "Order {id} is not in {shop}; see {{id}} or {}.")
        self.assertEqual(user_message(read("dear")), "{ratio} $& \\1: 1, 2, 2, true, {late}")
        filled = user_message(read("nan"), table={"40201": "{ratio} {sku.upper} {price}"})
        self.assertEqual(filled, '{ratio} {sku.upper} {"cents":5,"currency":"Eur","rate":null}')
        table = {"no_order": "Commande {id}", "no funds": "{took_ms} ms"}
        errors = [read("no_order"), read("timed"), read("provider"), "quota_spent", "new", None]
        translated = [user_message(it, "?", table) for it in errors]
        self.assertEqual(translated, ["Commande 7", "9 ms", "?", "Zero\u200bwidth\u200f", "?", "?"])

    def test_at_most_100_000_issues_are_kept_and_a_last_one_says_that_there_are_more(self):
        for body in [{"errors": {"a": ["x"], "b": [""] * 100_005, "c": "y"}}, {"issues": [{"message": ""}] * 100_005}]:
            issues = header_errors.parse_error(400, body).issues
            self.assertEqual((len(issues), issues[-2].code, issues[-1].code), (100_001, None, "too_many"))

    def test_random_waits_at_the_cap_are_spread_below_it(self):
        error, policy = parse_error(503, ""), replace(shop.RETRY_POLICY, max_attempts=999, base=0.1)
        for number, least, most in [(7, 12.8, 25.6), (8, 25.6, 30), (9, 15, 30), (500, 15, 30)]:
            waits = {shop.retry_decision(error, shop.Attempt(number, "GET"), policy).seconds for _ in range(1000)}
            tenths = [(wait - least) / (most - least) * 10 for wait in waits]
            self.assertEqual((len(waits) > 990, math.floor(min(tenths)), math.ceil(max(tenths))), (True, 0, 10))

    def test_a_refresh_gives_a_token_a_headers_value_headers_or_nothing(self):
        for given, sent in [
            ("t1", {"Authorization": "Bearer t1"}), ("Basic dTpw", {"Authorization": "Basic dTpw"}),
            ({"X-Key": "k"}, {"X-Key": "k"}), (None, {}), (True, {}),
        ]:
            send = Playing(401, 200)
            send_with_retry(send, "GET", refresh=lambda given=given: given)
            self.assertEqual(send.seen, [{}, sent])
        failure = self.failure(Playing(401), "GET", refresh=lambda: "secret\nx")
        self.assertEqual((failure.stop_reason, "secret" in str(failure.__cause__)), ("token_refresh_failed", False))

    def test_a_callers_mistake_is_raised_as_it_is(self):
        for mistake in [KeyError("x"), FileNotFoundError(), requests.exceptions.MissingSchema(), httpx.UnsupportedProtocol("")]:
            with self.assertRaises(type(mistake)) as caught:
                send_with_retry(Playing(504, mistake), "POST", idempotency_key="k1", deadline=600)
            self.assertEqual(caught.exception.__notes__, ["An earlier attempt may have run. Its idempotency key was k1."])

    def test_another_calls_refused_connection_does_not_make_a_lost_write_safe(self):
        try:
            raise ConnectionRefusedError
        except ConnectionRefusedError:
            failure = self.failure(Playing(requests.ConnectionError(), 200), "POST", idempotency_key=" ")
        self.assertEqual(str(failure), "no response; stopped after attempt 1: not_repeatable; the request may have run")
        self.assertIsInstance(failure.__cause__, requests.ConnectionError)

    def test_a_redirects_unreachable_target_does_not_make_a_write_safe(self):
        refused = httpx.ConnectError("", request=httpx.Request("GET", "http://127.0.0.1/receipt"))
        failure = self.failure(Playing(refused, 200), "post")
        self.assertEqual((failure.stop_reason, failure.may_have_run), ("not_repeatable", True))
        self.assertEqual(send_with_retry(Playing(httpx.ConnectError(""), 200), "post").status_code, 200)

    def test_an_error_is_read_when_it_streams_or_was_raised_for_its_status(self):
        body = SAMPLES["no_order"]["body"].encode()
        streaming = requests.Response()
        streaming.status_code, streaming.raw = 404, io.BytesIO(body)
        raised = httpx.HTTPStatusError("", request=None, response=httpx.Response(404, content=body))
        for act in [httpx.Response(404, content=iter([body])), streaming, raised, requests.HTTPError(response=streaming)]:
            self.assertEqual(self.failure(Playing(act), "GET").error.code, "no_order")

    def test_the_deadline_ends_the_wait_for_a_refresh_and_keeps_the_context(self):
        user, never = contextvars.ContextVar("user"), threading.Event()
        user.set(200)
        self.assertEqual(send_with_retry(lambda _: httpx.Response(user.get()), "GET", deadline=600).status_code, 200)
        self.assertEqual(send_with_retry(Playing(503, 200), "GET", deadline=math.inf).status_code, 200)
        self.assertEqual(self.failure(Playing(401), "GET", refresh=never.wait, deadline=0.2).stop_reason, "deadline_reached")
        too_late = self.failure(Playing(), "POST", deadline=0)
        self.assertEqual((too_late.attempts, too_late.may_have_run), (0, False))

    async def test_a_cancelled_call_ends_at_once(self):
        sent = asyncio.Event()

        async def send(_):
            sent.set()
            return httpx.Response(429, headers={"retry-after": "60"})

        call = asyncio.create_task(async_send_with_retry(send, "GET", deadline=600))
        await sent.wait()
        call.cancel()
        with self.assertRaises(asyncio.CancelledError):
            await call

    def test_the_exception_is_one_line_and_crosses_processes(self):
        error = parse_error(404, '{"error":{"code":"gone","message":"a\\n\\u001b[2J"}}', {"x-request-id": "r1"})
        copy = pickle.loads(pickle.dumps(ApiException(error, attempts=2)))
        self.assertEqual((str(copy), copy.error, copy.attempts), ("HTTP 404 gone: a  [2J (request id r1)", error, 2))


unittest.main()
