//! The page's section on retries.

use std::time::Duration;

use http::{Method, StatusCode};

use super::draft::{Draft, prose};
use super::topic::Topic;
use crate::describe::Identity;
use crate::model::catalog::Retry;
use crate::model::retry::{Attempt, Decision, Jitter};

const CLASSES: [Retry; 5] =
    [Retry::Never, Retry::AfterFix, Retry::Reauthenticate, Retry::AfterDelay, Retry::Backoff];

const fn advice(class: Retry) -> &'static str {
    match class {
        Retry::Never => "Do not repeat the request.",
        Retry::AfterFix => "Fix the cause, then repeat the request.",
        Retry::Reauthenticate => "Renew them, then repeat the request.",
        Retry::AfterDelay => "Wait, then repeat any request.",
        Retry::Backoff => {
            "Wait, then repeat only an idempotent method such as `GET`, or a request with an \
             idempotency key."
        }
    }
}

impl Draft<'_> {
    pub(super) fn retrying(&mut self) {
        self.open(Topic::Retrying);
        let statuses_of = |class: Retry| {
            let statuses = (400..600).filter_map(|status| StatusCode::from_u16(status).ok());
            let statuses = statuses.filter(|&status| Retry::for_status(status) == class);
            statuses.map(|status| status.as_str().to_owned()).collect::<Vec<_>>().join(", ")
        };
        let row = |class: Retry| {
            let statuses = match class {
                Retry::Never => "All others".to_owned(),
                Retry::Backoff => statuses_of(class) + ", unregistered 5xx",
                Retry::Reauthenticate if self.refuses_credentials_for_good() => String::new(),
                _ => statuses_of(class),
            };
            let is_used = self.entries.iter().any(|entry| entry.retry() == class);
            (is_used || !statuses.is_empty()).then(|| {
                let statuses = if statuses.is_empty() { "None".to_owned() } else { statuses };
                let is_cautious = class == Retry::AfterDelay && self.page.policy.repeatable_only();
                let advice = advice(if is_cautious { Retry::Backoff } else { class });
                [class.note().into(), prose(advice), statuses.into()]
            })
        };
        let rows: Vec<_> = CLASSES.into_iter().rev().filter_map(row).collect();
        self.paragraph(match self.catalog.identity() {
            Identity::Status => "The status says whether to retry.".into(),
            Identity::StatusOrCode | Identity::Link | Identity::Code => {
                "The code says whether to retry. Without a code that you know, go by the status."
                    .into()
            }
        });
        self.table(["Retry", "What to do", "Statuses"], rows);
        self.waits();
    }

    /// Whether the catalog has a 401, and retries none.
    fn refuses_credentials_for_good(&self) -> bool {
        let refusals = || self.entries.iter().filter(|it| it.status() == StatusCode::UNAUTHORIZED);
        refusals().next().is_some()
            && refusals().all(|entry| matches!(entry.retry(), Retry::Never | Retry::AfterFix))
    }

    fn waits(&mut self) {
        let policy = &self.page.policy;
        if policy.max_attempts() <= 1 {
            let text = "Do not retry automatically: the first attempt is also the last.";
            return self.paragraph(text.into());
        }
        let first = match policy.decide(Retry::Backoff, None, Attempt::new(1, &Method::GET)) {
            Decision::Wait(wait) if policy.jitter() != Jitter::Random => wait..=wait,
            _ => policy.backoff_range(1),
        };
        let (least, most) = (duration(*first.start()), duration(*first.end()));
        let first = if least == most { least } else { format!("{least} to {most}") };
        self.paragraph(prose(&format!(
            "Make at most {} attempts. Wait {first} after the first, and double that each time, up \
             to {}. Never wait less than `Retry-After` asks, and give up if it asks for over {}.",
            policy.max_attempts(),
            duration(policy.cap()),
            duration(policy.longest_wait()),
        )));
    }
}

fn duration(duration: Duration) -> String {
    match duration.saturating_add(Duration::from_micros(500)).as_millis() {
        millis @ ..1000 => format!("{millis} ms"),
        millis => format!("{} s", millis as f64 / 1000.0),
    }
}
