//! The page's section on retries.

use std::time::Duration;

use http::{Method, StatusCode};

use super::page::{Page, Section};
use crate::catalog::{Fallback, Retry};
use crate::retry::{Attempt, Decision, Jitter};

const CLASSES: [Retry; 5] =
    [Retry::Never, Retry::AfterFix, Retry::Reauthenticate, Retry::AfterDelay, Retry::Backoff];

/// Enough rows to show how the waits grow.
const MOST_WAITS: u32 = 10;

/// Why an error of this class is, or is not, retried.
pub(super) const fn reason(class: Retry) -> &'static str {
    match class {
        Retry::Never => "The same request would fail again.",
        Retry::AfterFix => "Until then, the same request would fail again.",
        Retry::Reauthenticate => "If those are refused too, stop.",
        Retry::AfterDelay => "The server did not do the work.",
        Retry::Backoff => "The work may have been done.",
    }
}

const fn advice(class: Retry) -> &'static str {
    match class {
        Retry::Never => "Do not repeat the request.",
        Retry::AfterFix => "Correct what the error names, then send the request again.",
        Retry::Reauthenticate => "Renew the credentials, then send the request once more.",
        Retry::AfterDelay => "Wait, then repeat the request, whatever its method.",
        Retry::Backoff => {
            "Wait, then repeat the request only if its method is idempotent (such as `GET`, \
             `PUT` or `DELETE`) or it has an idempotency key that the server honours."
        }
    }
}

impl Page<'_> {
    pub(super) fn retrying(&mut self) {
        self.heading(Section::Retrying);
        let statuses_of = |class: Retry| {
            let statuses = (400..600).filter_map(|status| StatusCode::from_u16(status).ok());
            let statuses = statuses.filter(|&status| Retry::for_status(status) == class);
            statuses.map(|status| status.as_str().to_owned()).collect::<Vec<_>>().join(", ")
        };
        let row = |class: Retry| {
            let statuses = match class {
                Retry::Never => "All others".to_owned(),
                _ => statuses_of(class),
            };
            let is_used = self.entries.iter().any(|entry| entry.retry() == class);
            (is_used || !statuses.is_empty()).then(|| {
                let statuses = if statuses.is_empty() { "None".to_owned() } else { statuses };
                [class.note().to_owned(), advice(class).to_owned(), statuses]
            })
        };
        let rows: Vec<_> = CLASSES.into_iter().rev().filter_map(row).collect();
        let has_class_fallback =
            self.entries.iter().any(|entry| entry.fallback() == Some(Fallback::Class));
        self.block(&format!(
            "The code says whether a request may be sent again. Go by the status only if the \
             code is unknown to you{}, or the response has no code.",
            if has_class_fallback { ", comes with another status than its own" } else { "" },
        ));
        self.table(["Retry", "What to do", "Going by status"], &rows);
        self.waits();
    }

    fn waits(&mut self) {
        let policy = self.catalog.retry_policy();
        if policy.max_attempts() <= 1 {
            return self.block("Do not retry automatically: the first attempt is also the last.");
        }
        self.block(&format!(
            "Make at most {} attempts in all. After attempt *n*, wait {} × 2ⁿ plus a random share \
             of as much again, but no more than {}. Never wait less than a `Retry-After` header \
             asks; if it asks for more than {}, give up for now.",
            policy.max_attempts(),
            duration(policy.base()),
            duration(policy.cap()),
            duration(policy.longest_wait()),
        ));
        let row = |number: u32| {
            let wait = |jitter| {
                let policy = policy.clone().with_jitter(jitter);
                match policy.decide(Retry::Backoff, None, Attempt::new(number, &Method::GET)) {
                    Decision::Wait(wait) => Some(duration(wait)),
                    _ => None,
                }
            };
            let (least, most) = (wait(Jitter::None)?, wait(Jitter::Fixed(1.0))?);
            let range = if least == most { least } else { format!("{least} to {most}") };
            Some([number.to_string(), range])
        };
        let rows: Vec<_> = (1..=MOST_WAITS).map_while(row).collect();
        self.table(["After attempt", "Wait"], &rows);
    }
}

fn duration(duration: Duration) -> String {
    match (duration + Duration::from_micros(500)).as_millis() {
        millis @ ..1000 => format!("{millis} ms"),
        millis => format!("{} s", millis as f64 / 1000.0),
    }
}
