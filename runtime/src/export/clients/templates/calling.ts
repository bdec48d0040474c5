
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
  /** The share of a backoff, from 0 to 1, that is added to it; null for a random one. */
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
  if (error.retry === "never") return stop("not_retryable");
  if (error.retry === "after_fix") return stop("needs_fix");
  if (error.retry === "reauthenticate") {
    if (attempt.reauthenticated) return stop("already_reauthenticated");
    return isLast ? stop("attempts_exhausted") : { action: "reauthenticate" };
  }
  const isRepeatable = attempt.hasIdempotencyKey || IDEMPOTENT.includes(attempt.method.toUpperCase());
  if (!isRepeatable && (error.retry === "backoff" || policy.repeatableOnly)) return stop("not_repeatable");
  const asked = error.retryAfterMs ?? 0;
  if (asked > policy.longestWaitMs) return stop("retry_after_too_long");
  if (isLast) return stop("attempts_exhausted");
  const backoff = policy.baseMs * 2 ** Math.min(attempt.number, 94);
  const share = Math.min(Math.max(policy.jitter ?? Math.random(), 0), 1) || 0;
  return { action: "wait", waitMs: Math.max(Math.min(backoff * (1 + share), policy.capMs), asked) };
}

/** Friendly copy for an error or a code, or `fallback` if the catalog has none. */
export function userMessage(
  error: ApiError | string | number | null | undefined,
  fallback: string = "Something went wrong. Please try again.",
): string {
  const isError = typeof error === "object" && error !== null;
  const known = BY_CODE.get(String((isError ? error.rawCode : error) ?? ""));
  const match = known && isError ? findCase(known, error.status) : known?.cases.find((it) => it.friendly);
  return match?.friendly ?? fallback;
}
