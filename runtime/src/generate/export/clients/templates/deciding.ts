
/** The sending of a request that has just failed. */
export interface Attempt {
  /** Counted from 1. */
  readonly number: number;
  readonly method: string;
  /** Whether the request has an idempotency key that the server honours. */
  readonly hasIdempotencyKey?: boolean;
  /** Whether the credentials were already renewed for this request. */
  readonly reauthenticated?: boolean;
}

export interface RetryPolicy {
  readonly maxAttempts: number;
  readonly baseMs: number;
  readonly capMs: number;
  /** The longest `Retry-After` that is waited for. */
  readonly longestWaitMs: number;
  /** The share of a backoff, from 0 to 1, that is added to it; null for a random one, which spreads waits below the cap too. */
  readonly jitter: number | null;
  /** Whether an `after_delay` error, too, is retried only if the request is safe to repeat. */
  readonly repeatableOnly: boolean;
}

export type StopReason =
  | "not_retryable" | "needs_fix" | "already_reauthenticated" | "not_repeatable"
  | "attempts_exhausted" | "retry_after_too_long" | "replayed";

export type Decision =
  | { readonly action: "wait"; readonly waitMs: number }
  | { readonly action: "reauthenticate" }
  | { readonly action: "stop"; readonly reason: StopReason };

const IDEMPOTENT = ["GET", "HEAD", "OPTIONS", "TRACE", "QUERY", "PUT", "DELETE"];

/** What to do after `attempt` failed with `error`. */
export function retryDecision(error: ApiError, attempt: Attempt, policy: RetryPolicy = RETRY_POLICY): Decision {
  const stop = (reason: StopReason): Decision => ({ action: "stop", reason });
  const isLast = attempt.number >= policy.maxAttempts;
  if (error.replayed) return stop("replayed");
  // The first request with this key is still running. Each server has its own code for that.
  const isKeyInUse = attempt.hasIdempotencyKey === true && error.status === 409 && error.retryAfterMs !== null;
  const retry = isKeyInUse && caseOf(error) === undefined ? "after_delay" : error.retry;
  if (retry === "never") return stop("not_retryable");
  if (retry === "after_fix") return stop("needs_fix");
  if (retry === "reauthenticate") {
    if (attempt.reauthenticated) return stop("already_reauthenticated");
    return isLast ? stop("attempts_exhausted") : { action: "reauthenticate" };
  }
  const isRepeatable = attempt.hasIdempotencyKey === true || IDEMPOTENT.includes(attempt.method.toUpperCase());
  if (!isRepeatable && (retry === "backoff" || policy.repeatableOnly)) return stop("not_repeatable");
  const asked = error.retryAfterMs ?? 0;
  if (asked > policy.longestWaitMs) return stop("retry_after_too_long");
  if (isLast) return stop("attempts_exhausted");
  return { action: "wait", waitMs: Math.max(backoffAfter(attempt.number, policy), asked) };
}

function backoffAfter(attempt: number, { baseMs, capMs, jitter }: RetryPolicy): number {
  const backoff = baseMs * 2 ** Math.min(attempt, 94);
  if (typeof jitter === "number") return Math.min(backoff * (1 + (Math.min(Math.max(jitter, 0), 1) || 0)), capMs);
  const least = backoff < capMs ? backoff : capMs / 2;
  return least + Math.random() * (Math.min(2 * backoff, capMs) - least);
}

function caseOf(error: ApiError): Case | undefined {
  const known = BY_CODE.get(error.rawCode ?? "");
  return known && findCase(known, OWN_STATUSES.get(error) ?? error.status);
}
