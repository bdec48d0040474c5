StopReason: TypeAlias = Literal[
    "not_retryable",
    "needs_fix",
    "already_reauthenticated",
    "not_repeatable",
    "attempts_exhausted",
    "retry_after_too_long",
    "replayed",
]
_IDEMPOTENT: Sequence[str] = (
    "GET",
    "HEAD",
    "OPTIONS",
    "TRACE",
    "QUERY",
    "PUT",
    "DELETE",
)


@dataclass(frozen=True)
class Attempt:
    """The sending of a request that has just failed, counted from 1."""

    number: int
    method: str
    # Whether the request has an idempotency key that the server honours.
    has_idempotency_key: bool = False
    # Whether the credentials were already renewed for this request.
    reauthenticated: bool = False


@dataclass(frozen=True)
class RetryPolicy:
    """How often to try, and how many seconds to wait in between."""

    max_attempts: int
    base: float
    cap: float
    # The longest `Retry-After` that is waited for.
    longest_wait: float
    # The share of a backoff, from 0 to 1, that is added to it; None for a random one, which
    # spreads waits below the cap too.
    jitter: float | None = None
    # Whether an `after_delay` error, too, is retried only if the request is safe to repeat.
    repeatable_only: bool = False


@dataclass(frozen=True)
class Wait:
    """Wait, then send the same request again."""

    seconds: float


@dataclass(frozen=True)
class Reauthenticate:
    """Renew the credentials, then send the request again."""


@dataclass(frozen=True)
class Stop:
    """Do not send the request again."""

    reason: StopReason


Decision: TypeAlias = Wait | Reauthenticate | Stop
