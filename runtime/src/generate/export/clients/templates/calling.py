# Why a call has ended: as a retry decision says, or for a reason of the call's own.
CallStopReason: TypeAlias = Literal[
    StopReason, "deadline_reached", "no_token_refresh", "token_refresh_failed"
]
# A bearer token, a whole `Authorization` value such as "Basic dTpw", headers, or None if `send` has them.
Credentials: TypeAlias = str | Mapping[str, str] | None


class HttpResponse(Protocol):
    """A response of requests or httpx."""

    @property
    def status_code(self) -> int: ...
    @property
    def headers(self) -> HeaderSource: ...
    @property
    def content(self) -> bytes | None: ...


_Response = TypeVar("_Response", bound=HttpResponse)
_Result = TypeVar("_Result")


class ApiException(Exception):
    """A call that has failed. Its `__cause__` is what `send` or the refresh has raised."""

    def __init__(
        self,
        error: ApiError,
        *,
        may_have_run: bool | None = None,
        attempts: int = 1,
        stop_reason: CallStopReason | None = None,
        idempotency_key: str | None = None,
        response: HttpResponse | None = None,
    ) -> None:
        super().__init__(error)
        # The last attempt's error. Without a response, its status is 0 and its code None.
        self.error: ApiError = error
        # Whether any attempt may have had its effect, whatever the last one says.
        self.may_have_run: bool = (
            _may_have_run(error, bool(idempotency_key))
            if may_have_run is None
            else may_have_run
        )
        self.attempts: int = attempts
        self.stop_reason: CallStopReason | None = stop_reason
        # The key that all attempts had. Send it again to resume the call later.
        self.idempotency_key: str | None = idempotency_key
        self.response: HttpResponse | None = response

    def __str__(self) -> str:
        error = self.error
        text = f"HTTP {error.status}" if error.status else "no response"
        for form, sent in (
            (" {}", error.raw_code),
            (": {}", error.message),
            (" (request id {})", error.request_id),
        ):
            if sent is not None:
                text += form.format(
                    "".join(it if it.isprintable() else " " for it in sent[:256])
                )
        if self.stop_reason is not None:
            text += f"; stopped after attempt {self.attempts}: {self.stop_reason}"
        return f"{text}; the request may have run" if self.may_have_run else text


def send_with_retry(
    send: Callable[[dict[str, str]], _Response],
    method: str,
    *,
    idempotency_keys: bool = False,
    idempotency_key: str | None = None,
    refresh: Callable[[], Credentials] | None = None,
    deadline: float | None = None,
    policy: RetryPolicy = RETRY_POLICY,
) -> _Response:
    """Sends a request for as long as that is safe. It gives a response below 400, or raises `ApiException`.

    `send(headers)` makes one attempt with those headers added, and the same body each time.

    With `idempotency_keys`, a POST or PATCH gets one new key for all its attempts; `idempotency_key` is
    a key of your own. `refresh` runs once in a call, on a `reauthenticate` error. `deadline` is the
    seconds for all attempts, waits and the refresh. With one, `send` and `refresh` run in another
    thread, which is left to end by itself once the time is up.
    """
    call = _Call(
        method, idempotency_keys, idempotency_key, refresh is not None, deadline, policy
    )

    def attempt(headers: dict[str, str]) -> _Response:
        response = send(headers)
        if response.status_code >= 400:
            with contextlib.suppress(Exception):
                # A response that streams has no content until it is read.
                getattr(response, "read", lambda: response.content)()
        return response

    while True:
        headers = call.begin_attempt()
        try:
            response = _within(call.time_left(), functools.partial(attempt, headers))
        except Exception as failure:
            if not call.take_failure(failure):
                raise
        else:
            if call.take_response(response):
                return response
        if call.needs_refresh() and refresh is not None:
            with call.refreshing():
                call.renew(_within(call.time_left(), refresh))
        time.sleep(call.wait())


async def async_send_with_retry(
    send: Callable[[dict[str, str]], Awaitable[_Response]],
    method: str,
    *,
    idempotency_keys: bool = False,
    idempotency_key: str | None = None,
    refresh: Callable[[], Awaitable[Credentials] | Credentials] | None = None,
    deadline: float | None = None,
    policy: RetryPolicy = RETRY_POLICY,
) -> _Response:
    """As `send_with_retry`, for asyncio. The deadline cancels what is under way."""
    call = _Call(
        method, idempotency_keys, idempotency_key, refresh is not None, deadline, policy
    )
    while True:
        headers = call.begin_attempt()
        try:
            async with _in_time(call.time_left()):
                response = await send(headers)
                if response.status_code >= 400 and hasattr(response, "aread"):
                    with contextlib.suppress(Exception):
                        await response.aread()
        except Exception as failure:
            if not call.take_failure(failure):
                raise
        else:
            if call.take_response(response):
                return response
        if call.needs_refresh() and refresh is not None:
            with call.refreshing():
                async with _in_time(call.time_left()):
                    renewed = refresh()
                    call.renew(
                        await renewed if isinstance(renewed, Awaitable) else renewed
                    )
        await asyncio.sleep(call.wait())


class _Late(TimeoutError):
    """The call's deadline has passed."""


class _Call:
    """The rules of one call, without its I/O."""

    def __init__(
        self,
        method: str,
        adds_key: bool,
        key: str | None,
        can_refresh: bool,
        deadline: float | None,
        policy: RetryPolicy,
    ) -> None:
        if key is None and adds_key and method.upper() in ("POST", "PATCH"):
            key = str(uuid.uuid4())
        self.headers = {} if key is None else {"Idempotency-Key": key}
        self.key = key if key and key.strip() else None
        self.attempt = Attempt(0, method, has_idempotency_key=self.key is not None)
        self.can_refresh, self.policy = can_refresh, policy
        self.ends_at = (
            None
            if deadline is None or deadline > threading.TIMEOUT_MAX
            else time.monotonic() + deadline
        )
        self.may_have_run = False
        self.error = _no_response("after_delay")
        self.response: HttpResponse | None = None
        self.cause: Exception | None = None
        self.decision: Decision = Wait(0.0)

    def time_left(self) -> float | None:
        return None if self.ends_at is None else self.ends_at - time.monotonic()

    def begin_attempt(self) -> dict[str, str]:
        self._need_time(0.0)
        self.attempt = replace(self.attempt, number=self.attempt.number + 1)
        return dict(self.headers)

    def take_response(self, response: HttpResponse) -> bool:
        """Whether it is a success."""
        if response.status_code < 400:
            return True
        body = b""
        with contextlib.suppress(Exception):
            body = response.content or b""
        self._decide(
            parse_error(response.status_code, body, response.headers), response, None
        )
        return False

    def take_failure(self, failure: Exception) -> bool:
        """Whether it is a failed attempt, and not a mistake of the caller's."""
        response = getattr(failure, "response", None)
        if (
            _class_names(failure) & {"HTTPError", "HTTPStatusError"}
            and response is not None
            and response.status_code >= 400
        ):
            return not self.take_response(response)
        if _was_never_sent(failure):
            is_redirected = _method_of(failure) not in (
                None,
                self.attempt.method.upper(),
            )
            self._decide(
                _no_response("backoff" if is_redirected else "after_delay"),
                None,
                failure,
            )
        elif _is_lost_response(failure):
            self._decide(_no_response("backoff"), None, failure)
        else:
            if self.may_have_run:
                failure.add_note(
                    f"An earlier attempt may have run. Its idempotency key was {self.key}."
                )
            return False
        if isinstance(failure, _Late):
            self._stop("deadline_reached")
        return True

    def needs_refresh(self) -> bool:
        # After the last attempt too, or a policy of one attempt would never renew the credentials.
        is_due = self.error.retry == "reauthenticate" and self.decision in (
            Reauthenticate(),
            Stop("attempts_exhausted"),
        )
        if is_due and not self.can_refresh:
            self._stop("no_token_refresh")
        return is_due

    @contextlib.contextmanager
    def refreshing(self) -> Iterator[None]:
        try:
            yield
        except Exception as failure:  # noqa: BLE001
            self.cause = failure
            self._stop(
                "deadline_reached"
                if isinstance(failure, _Late)
                else "token_refresh_failed"
            )

    def renew(self, credentials: Credentials) -> None:
        if isinstance(credentials, str):
            credentials = {
                "Authorization": credentials
                if " " in credentials
                else f"Bearer {credentials}"
            }
        renewed = dict(credentials) if isinstance(credentials, Mapping) else {}
        # The HTTP client's own error would show the secret.
        if not all(value.isprintable() for value in renewed.values()):
            raise ValueError("the new credentials are not what a header can hold")
        self.headers = renewed | self.headers
        self.attempt = replace(self.attempt, reauthenticated=True)

    def wait(self) -> float:
        """The seconds until the next attempt. It raises if there is none."""
        if isinstance(self.decision, Stop):
            self._stop(self.decision.reason)
        seconds = self.decision.seconds if isinstance(self.decision, Wait) else 0.0
        self._need_time(seconds)
        return seconds

    def _decide(
        self, error: ApiError, response: HttpResponse | None, cause: Exception | None
    ) -> None:
        self.error, self.response, self.cause = error, response, cause
        # After a redirect, the error is the target's. The first server may have done the work.
        is_redirected = bool(getattr(response, "history", None))
        self.may_have_run |= is_redirected or _may_have_run(error, self.key is not None)
        self.decision = retry_decision(error, self.attempt, self.policy)
        is_repeatable = (
            self.key is not None or self.attempt.method.upper() in _IDEMPOTENT
        )
        if is_redirected and not is_repeatable and not isinstance(self.decision, Stop):
            self.decision = Stop("not_repeatable")

    def _need_time(self, seconds: float) -> None:
        if (left := self.time_left()) is not None and left <= seconds:
            self._stop("deadline_reached")

    def _stop(self, reason: CallStopReason) -> typing.NoReturn:
        raise ApiException(
            self.error,
            may_have_run=self.may_have_run,
            attempts=self.attempt.number,
            stop_reason=reason,
            idempotency_key=self.key,
            response=self.response,
        ) from self.cause


def _no_response(retry: RetryClass) -> ApiError:
    error: typing.Any = parse_error(0, b"")
    return typing.cast(ApiError, replace(error, retry=retry))


def _may_have_run(error: ApiError, has_key: bool) -> bool:
    tells_of_first_run = (
        error.retry_after is not None
        or error.raw_code == "idempotency_response_not_kept"
    )
    if error.replayed or (has_key and error.status == 409 and tells_of_first_run):
        return True
    case = _case_of(error)
    # A class fallback's `no_effect` holds only for its declared status.
    if case and case.harmless and (not case.fallback or case.status == error.status):
        return False
    return error.retry == "backoff" or (
        error.status != 0 and not 400 <= error.status <= 499
    )


def _within(seconds: float | None, work: Callable[[], _Result]) -> _Result:
    """A blocked thread cannot be interrupted, so the work gets a thread that can be left behind."""
    if seconds is None:
        return work()
    result: concurrent.futures.Future[_Result] = concurrent.futures.Future()

    def run() -> None:
        try:
            result.set_result(work())
        except BaseException as failure:  # noqa: BLE001
            result.set_exception(failure)

    threading.Thread(
        target=contextvars.copy_context().run, args=(run,), daemon=True
    ).start()
    if not concurrent.futures.wait([result], seconds).done:
        raise _Late
    return result.result()


@contextlib.asynccontextmanager
async def _in_time(seconds: float | None) -> AsyncIterator[None]:
    try:
        async with asyncio.timeout(seconds) as limit:
            yield
    except TimeoutError as failure:
        if limit.expired():
            raise _Late from failure
        raise
