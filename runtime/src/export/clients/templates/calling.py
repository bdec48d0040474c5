

def retry_decision(error: ApiError, attempt: Attempt, policy: RetryPolicy = RETRY_POLICY) -> Decision:
    """What to do after `attempt` failed with `error`."""
    is_last = attempt.number >= policy.max_attempts
    if error.replayed:
        return Stop("replayed")
    if error.retry in ("never", "after_fix"):
        return Stop("not_retryable" if error.retry == "never" else "needs_fix")
    if error.retry == "reauthenticate":
        if attempt.reauthenticated:
            return Stop("already_reauthenticated")
        return Stop("attempts_exhausted") if is_last else Reauthenticate()
    is_repeatable = attempt.has_idempotency_key or attempt.method.upper() in _IDEMPOTENT
    if not is_repeatable and (error.retry == "backoff" or policy.repeatable_only):
        return Stop("not_repeatable")
    asked = error.retry_after or 0.0
    if asked > policy.longest_wait:
        return Stop("retry_after_too_long")
    if is_last:
        return Stop("attempts_exhausted")
    backoff = policy.base * 2.0 ** min(attempt.number, 94)
    share = random.random() if policy.jitter is None else min(max(0.0, policy.jitter), 1.0)
    return Wait(max(min(backoff * (1 + share), policy.cap), asked))


def user_message(error: ApiError | str | int | None, default: str = "Something went wrong. Please try again.") -> str:
    """Friendly copy for an error or a code, or `default` if the catalog has none."""
    if isinstance(error, ErrorWith):
        known = _BY_CODE.get(error.raw_code)
        cases = [_find_case(known, error.status)] if known else []
    else:
        known = None if error is None else _BY_CODE.get(str(error))
        cases = list(known.cases) if known else []
    return next((it.friendly for it in cases if it and it.friendly is not None), default)
