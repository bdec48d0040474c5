"""What the Python module makes of a `send` that fails, with requests and with httpx."""

import asyncio
import contextlib
import socket
import socketserver
import ssl
import struct
import threading
import unittest

import httpx
import requests
from shop_errors import ApiException, async_send_with_retry, send_with_retry

TRUSTING = ssl.create_default_context(cafile="trusted.pem")
NEVER_SENT, LOST = (False, "attempts_exhausted"), (True, "not_repeatable")


def with_requests(url, timeout):
    send_with_retry(lambda _: requests.post(url, verify="trusted.pem", timeout=timeout), "POST")


def with_httpx(url, timeout):
    send_with_retry(lambda _: httpx.post(url, verify=TRUSTING, timeout=timeout), "POST")


def with_async_httpx(url, timeout):
    async def call():
        async with httpx.AsyncClient(verify=TRUSTING, timeout=timeout) as client:
            await async_send_with_retry(lambda _: client.post(url), "POST")

    asyncio.run(call())


def handshake(connection, name):
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(f"{name}.pem", f"{name}.key")
    return context.wrap_socket(connection.dup(), server_side=True)


def reset(connection):
    connection.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
    connection.close()


def answer_without_tls(connection):
    connection.sendall(b"HTTP/1.1 400 Bad Request\r\n\r\n")


def stay_silent(connection):
    while connection.recv(4096):
        pass


def during_handshake(act):
    return lambda connection: (connection.recv(4096), act(connection))


def after_request(act):
    def serve(connection):
        with handshake(connection, "trusted") as secured:
            secured.recv(4096)
        act(connection)

    return serve


class Failures(unittest.TestCase):
    def serve(self, act):
        def handle(connection, *_):
            with contextlib.suppress(OSError):
                act(connection)

        server = socketserver.ThreadingTCPServer(("127.0.0.1", 0), handle)
        server.daemon_threads = True
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        self.addCleanup(server.server_close)
        self.addCleanup(server.shutdown)
        return f"https://127.0.0.1:{server.server_address[1]}/"

    def check(self, act, expected, timeout=None):
        url = self.serve(act)
        for call in [with_requests, with_httpx, with_async_httpx]:
            with self.subTest(call.__name__):
                with self.assertRaises(ApiException) as caught:
                    call(url, timeout)
                failure = caught.exception
                self.assertEqual((failure.may_have_run, failure.stop_reason), expected, repr(failure.__cause__))

    def test_a_refused_certificate_has_sent_nothing(self):
        self.check(lambda connection: handshake(connection, "untrusted"), NEVER_SENT)

    def test_a_handshake_that_breaks_off_has_sent_nothing(self):
        for act in [answer_without_tls, reset, lambda _: None]:
            self.check(during_handshake(act), NEVER_SENT)

    def test_a_handshake_that_times_out_has_sent_nothing(self):
        self.check(stay_silent, NEVER_SENT, timeout=0.1)

    def test_the_same_errors_after_the_handshake_may_have_run(self):
        for act in [answer_without_tls, reset]:
            self.check(after_request(act), LOST)

    def test_the_callers_mistake_is_raised_after_one_attempt(self):
        url = self.serve(after_request(reset))
        schemeless = url.replace("https://127.0.0.1", "localhost")
        for send, mistake in [
            (lambda: requests.get(schemeless), requests.exceptions.InvalidSchema),
            (lambda: requests.get(url, headers={"x-a": "a\nb"}), requests.exceptions.InvalidHeader),
            (lambda: requests.get(url, verify="missing.pem"), OSError),
            (lambda: httpx.get(schemeless), httpx.UnsupportedProtocol),
            (lambda: httpx.get(url, headers={"x-a": "a\nb"}, verify=TRUSTING), httpx.LocalProtocolError),
        ]:
            attempts = []
            with self.subTest(mistake.__name__), self.assertRaises(mistake):
                send_with_retry(lambda _: (attempts.append(1), send())[1], "GET")
            self.assertEqual(len(attempts), 1)


unittest.main()
