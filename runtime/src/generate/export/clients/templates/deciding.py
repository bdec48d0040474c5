def retry_decision(
    error: ApiError, attempt: Attempt, policy: RetryPolicy = RETRY_POLICY
) -> Decision:
    """What to do after `attempt` failed with `error`."""
    is_last = attempt.number >= policy.max_attempts
    if error.replayed:
        return Stop("replayed")
    # The first request with this key is still running. Each server has its own code.
    is_key_in_use = (
        attempt.has_idempotency_key
        and error.status == 409
        and error.retry_after is not None
    )
    is_unknown = _case_of(error) is None
    retry = "after_delay" if is_key_in_use and is_unknown else error.retry
    if retry in ("never", "after_fix"):
        return Stop("not_retryable" if retry == "never" else "needs_fix")
    if retry == "reauthenticate":
        if attempt.reauthenticated:
            return Stop("already_reauthenticated")
        return Stop("attempts_exhausted") if is_last else Reauthenticate()
    is_repeatable = attempt.has_idempotency_key or attempt.method.upper() in _IDEMPOTENT
    if not is_repeatable and (retry == "backoff" or policy.repeatable_only):
        return Stop("not_repeatable")
    asked = error.retry_after or 0.0
    if asked > policy.longest_wait:
        return Stop("retry_after_too_long")
    if is_last:
        return Stop("attempts_exhausted")
    return Wait(max(_backoff_after(attempt.number, policy), asked))


def _backoff_after(attempt: int, policy: RetryPolicy) -> float:
    backoff = policy.base * 2.0 ** min(attempt, 94)
    if policy.jitter is not None:
        return min(backoff * (1 + min(max(0.0, policy.jitter), 1.0)), policy.cap)
    return random.uniform(
        backoff if backoff < policy.cap else policy.cap / 2,
        min(2 * backoff, policy.cap),
    )


def _case_of(error: ApiError) -> _Case | None:
    known = _BY_CODE.get(error.raw_code)
    return _find_case(known, error._own_status or error.status) if known else None
