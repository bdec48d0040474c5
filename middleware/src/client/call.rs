//! One call, from its first attempt to its last.

use std::time::Duration;

use api_error_catalog::{Attempt, Decision, Received, Retry, StopReason};
use http::{Extensions, HeaderName, HeaderValue, Method};
use reqwest::{Request, Response, Url};
use reqwest_middleware::{Error, Middleware, Next, Result};
use tokio::time::{self, Instant};
use uuid::Uuid;

use super::middleware::RetryMiddleware;
use super::outcome::{NoResponse, Outcome};
use super::peek::Peek;
use super::reply::Reply;
use super::timeout::timeout_error;
use super::token::TokenRefresh;

const IDEMPOTENCY_KEY: HeaderName = HeaderName::from_static("idempotency-key");

struct Call<'a> {
    settings: &'a RetryMiddleware,
    method: Method,
    url: Url,
    deadline: Option<Instant>,
    /// `None` if there is no refresh, if the request goes to another origin, or if it has its own
    /// credentials, which may be another user's.
    token_refresh: Option<&'a TokenRefresh>,
    token_generation: u64,
    is_reauthenticated: bool,
    outcome: Outcome,
}

#[async_trait::async_trait]
impl Middleware for RetryMiddleware {
    async fn handle(
        &self,
        mut request: Request,
        extensions: &mut Extensions,
        next: Next<'_>,
    ) -> Result<Response> {
        let mut call = Call::begin(self, &mut request);
        let result = call.run(request, extensions, next).await;
        extensions.insert(call.outcome);
        result
    }
}

impl<'a> Call<'a> {
    /// Gives the request its idempotency key, if it is to have one.
    fn begin(settings: &'a RetryMiddleware, request: &mut Request) -> Self {
        let method = request.method().clone();
        let mut url = request.url().clone();
        url.set_fragment(None);

        let headers = request.headers_mut();
        if settings.adds_idempotency_keys
            && matches!(method, Method::POST | Method::PATCH)
            && !headers.contains_key(IDEMPOTENCY_KEY)
            && let Ok(key) = HeaderValue::try_from(Uuid::new_v4().to_string())
        {
            headers.insert(IDEMPOTENCY_KEY, key);
        }
        let key =
            headers.get(IDEMPOTENCY_KEY).filter(|key| !key.as_bytes().trim_ascii().is_empty());
        let token_refresh = settings
            .token_refresh
            .as_ref()
            .filter(|refresh| refresh.is_for(&url) && !headers.contains_key(refresh.header_name()));
        let is_idempotent = method.is_idempotent();
        Self {
            settings,
            method,
            url,
            deadline: settings.deadline.and_then(|limit| Instant::now().checked_add(limit)),
            token_refresh,
            token_generation: 0,
            is_reauthenticated: false,
            outcome: Outcome {
                attempts: 0,
                may_have_run: false,
                is_idempotent,
                stop_reason: None,
                received: None,
                idempotency_key: key.cloned(),
                refresh_error: None,
            },
        }
    }

    /// Makes the attempts, and records in `self.outcome` how they ended.
    async fn run(
        &mut self,
        mut request: Request,
        extensions: &mut Extensions,
        next: Next<'_>,
    ) -> Result<Response> {
        if let Some(refresh) = self.token_refresh
            && let Some(generation) = refresh.missing()
            && let Err(reason) = self.renew(refresh, generation).await
        {
            self.outcome.stop_reason = Some(reason);
            return Err(self.no_response(None).await);
        }
        loop {
            let spare = request.try_clone();
            let reply = self.send(request, extensions, next.clone()).await;
            self.outcome.may_have_run |= self.may_have_run(&reply);
            self.earn(&reply);
            let Some(decision) = self.decide(&reply) else { return self.end(reply).await };
            match self.prepare(decision, &reply, spare).await {
                Ok((spare, wait)) => {
                    self.log(&reply, wait);
                    // It may hold a connection.
                    drop(reply);
                    time::sleep(wait).await;
                    request = spare;
                }
                Err(reason) => {
                    self.outcome.stop_reason = Some(reason);
                    return self.end(reply).await;
                }
            }
        }
    }

    async fn send(
        &mut self,
        mut request: Request,
        extensions: &mut Extensions,
        next: Next<'_>,
    ) -> Reply {
        if let Some(refresh) = self.token_refresh {
            let token = refresh.latest();
            self.token_generation = token.generation;
            if let Some(value) = token.value {
                request.headers_mut().insert(refresh.header_name(), value);
            }
        }
        self.outcome.attempts += 1;
        match self.in_time(next.run(request, extensions)).await {
            None => Reply::CutShort,
            Some(Ok(response)) if response.status().as_u16() < 400 => Reply::Success(response),
            Some(Ok(response)) => self.read_refusal(response).await,
            Some(Err(error)) => Reply::of_error(error),
        }
    }

    fn may_have_run(&self, reply: &Reply) -> bool {
        let is_redirected =
            matches!(reply, Reply::Refusal(response, _) if !self.is_from_first_server(response));
        is_redirected || reply.may_have_run(self.outcome.idempotency_key.is_some())
    }

    /// Adds the call's share to the retry budget. That happens only after its first reply: a burst
    /// of calls would otherwise pay into a full budget, and have nothing left when they all fail.
    fn earn(&self, reply: &Reply) {
        let Some(budget) = &self.settings.budget else { return };
        if self.outcome.attempts == 1 && !matches!(reply, Reply::Foreign(_)) {
            budget.count_call();
        }
        if reply.is_final_answer() {
            budget.count_answer();
        }
    }

    async fn read_refusal(&self, response: Response) -> Reply {
        let mut peek = Peek::new(response);
        self.in_time(peek.fill()).await;
        let (response, body) = peek.finish();
        let RetryMiddleware { catalog, request_id_header, .. } = self.settings;
        let mut received =
            Received::from_parts(catalog, response.status(), response.headers(), &body);
        if let Some(name) = request_id_header {
            received = received.with_request_id_header(name.clone());
        }
        Reply::Refusal(response, received)
    }

    /// Returns `None` for a success.
    fn decide(&self, reply: &Reply) -> Option<Decision> {
        let (policy, attempt) = (&self.settings.policy, self.attempt());
        Some(match reply {
            Reply::Success(_) => return None,
            Reply::Refusal(response, received) => {
                // After a redirect, the error is the target's. The first server may have done the
                // work before it redirected.
                let may_repeat = attempt.is_repeatable() || self.is_from_first_server(response);
                match received.retry_decision_with(policy, attempt) {
                    decision if may_repeat || matches!(decision, Decision::Stop(_)) => decision,
                    _ => Decision::Stop(StopReason::NotRepeatable),
                }
            }
            Reply::NeverSent(_) => policy.decide(Retry::AfterDelay, None, attempt),
            Reply::Lost(_) => policy.decide(Retry::Backoff, None, attempt),
            Reply::CutShort => Decision::Stop(StopReason::DeadlineReached),
            Reply::Foreign(_) => Decision::Stop(StopReason::NotRetryable),
        })
    }

    /// The request for the next attempt and the wait before it, or why there is none.
    async fn prepare(
        &mut self,
        decision: Decision,
        reply: &Reply,
        spare: Option<Request>,
    ) -> std::result::Result<(Request, Duration), StopReason> {
        let wait = match decision {
            Decision::Wait(wait) => wait,
            Decision::Reauthenticate => self.reauthenticate().await.map(|()| Duration::ZERO)?,
            Decision::Stop(reason) => {
                // With a policy of one attempt, this is the only way that the token is renewed.
                if let (StopReason::AttemptsExhausted(_), Reply::Refusal(_, error)) =
                    (reason, reply)
                    && error.retry() == Retry::Reauthenticate
                {
                    self.reauthenticate().await?;
                }
                return Err(reason);
            }
        };
        let spare = spare.ok_or(StopReason::StreamedBody)?;
        if self.deadline.is_some_and(|end| end.saturating_duration_since(Instant::now()) <= wait) {
            return Err(StopReason::DeadlineReached);
        }
        // An expired token fails all calls at once without being an outage, so its retry is free.
        let budget = self.settings.budget.as_ref().filter(|_| decision != Decision::Reauthenticate);
        if budget.is_some_and(|budget| !budget.take_retry()) {
            return Err(StopReason::BudgetSpent);
        }
        Ok((spare, wait))
    }

    async fn reauthenticate(&mut self) -> std::result::Result<(), StopReason> {
        let refresh = self.token_refresh.ok_or(StopReason::NoTokenRefresh)?;
        self.is_reauthenticated = true;
        self.renew(refresh, self.token_generation).await
    }

    async fn renew(
        &mut self,
        refresh: &TokenRefresh,
        generation: u64,
    ) -> std::result::Result<(), StopReason> {
        let renewed = self.in_time(refresh.renew(generation)).await;
        renewed.ok_or(StopReason::DeadlineReached)?.map_err(|error| {
            self.outcome.refresh_error = Some(error);
            StopReason::TokenRefreshFailed
        })
    }

    async fn end(&mut self, reply: Reply) -> Result<Response> {
        let mut response = match reply {
            Reply::Success(response) => response,
            Reply::Refusal(response, received) => {
                self.outcome.received = Some(received);
                response
            }
            Reply::NeverSent(error) | Reply::Lost(error) => {
                return Err(self.no_response(Some(error)).await);
            }
            Reply::CutShort => return Err(self.no_response(None).await),
            Reply::Foreign(error) => return Err(error),
        };
        response.extensions_mut().insert(self.outcome.clone());
        Ok(response)
    }

    async fn no_response(&self, cause: Option<reqwest::Error>) -> Error {
        let is_late = self.outcome.stop_reason == Some(StopReason::DeadlineReached);
        let keeps_errors = self.settings.keeps_reqwest_errors;
        let cause = match cause {
            None if keeps_errors && is_late => timeout_error(&self.url).await,
            cause => cause,
        };
        match cause {
            Some(error) if keeps_errors => Error::Reqwest(error),
            cause => Error::middleware(NoResponse { outcome: self.outcome.clone(), cause }),
        }
    }

    fn attempt(&self) -> Attempt {
        let mut attempt = Attempt::new(self.outcome.attempts, &self.method);
        if self.outcome.idempotency_key.is_some() {
            attempt = attempt.with_idempotency_key();
        }
        if self.is_reauthenticated {
            attempt = attempt.reauthenticated();
        }
        attempt
    }

    fn is_from_first_server(&self, response: &Response) -> bool {
        response.url().as_str().split('#').next() == Some(self.url.as_str())
    }

    /// Returns `None` if the deadline comes first.
    async fn in_time<T>(&self, work: impl Future<Output = T>) -> Option<T> {
        match self.deadline {
            Some(deadline) => time::timeout_at(deadline, work).await.ok(),
            None => Some(work.await),
        }
    }

    /// The URL is left out, because it may hold secrets.
    fn log(&self, reply: &Reply, wait: Duration) {
        let received = match reply {
            Reply::Refusal(_, received) => Some(received),
            _ => None,
        };
        tracing::debug!(
            // Users filter by this target, so it must not follow the module if that moves.
            target: "api_error_catalog_middleware::client::call",
            method = %self.method,
            attempt = self.outcome.attempts,
            status = received.map(|error| error.status().as_u16()),
            code = received.and_then(Received::entry).map(|entry| entry.code()),
            ?wait,
            "sending the request again",
        );
    }
}
