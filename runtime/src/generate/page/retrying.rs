//! The page's section on retries.

use std::time::Duration;

use http::{Method, StatusCode};

use super::draft::{Draft, prose};
use super::topic::Topic;
use crate::describe::Identity;
use crate::model::catalog::{Fallback, Retry};
use crate::model::retry::{Attempt, Decision, Jitter};
use crate::text::markdown::tree::{Inline, Line};

const CLASSES: [Retry; 5] =
    [Retry::Never, Retry::AfterFix, Retry::Reauthenticate, Retry::AfterDelay, Retry::Backoff];

/// Enough rows to show how the waits grow.
const MOST_WAITS: u32 = 10;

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
                Retry::Backoff => {
                    statuses_of(class) + ", and a 5xx without a standard name, such as 522"
                }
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
        let has_class_fallback =
            self.entries.iter().any(|entry| entry.fallback() == Some(Fallback::Class));
        let catch_all = " Do so too if the catch-all code for a class of statuses comes with a \
                         status other than its own.";
        let by_code = format!(
            "The code says whether a request may be sent again. Go by the status only if the \
             response has no code, or one that you do not know.{}",
            if has_class_fallback { catch_all } else { "" },
        );
        self.paragraph(match self.catalog.identity() {
            Identity::Status => "The status says whether a request may be sent again.".into(),
            Identity::StatusOrCode | Identity::Link | Identity::Code => by_code.into(),
        });
        self.table(["Retry", "What to do", "Going by status"], rows);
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
        let jitter = match policy.jitter() {
            Jitter::Random => " plus a random share of as much again".to_owned(),
            Jitter::Fixed(share) if share > 0.0 => format!(" plus {:.0}%", share.min(1.0) * 100.0),
            Jitter::Fixed(_) | Jitter::None => String::new(),
        };
        let start =
            format!("Make at most {} attempts in all. After attempt ", policy.max_attempts());
        self.paragraph(Line::from(start).then(Inline::Emphasis("n".into())).then(prose(&format!(
            ", wait {} × 2ⁿ{jitter}, but no more than {}. Never wait less than a `Retry-After` \
             header asks; if it asks for more than {}, give up for now.",
            duration(policy.base()),
            duration(policy.cap()),
            duration(policy.longest_wait()),
        ))));
        let row = |number: u32| {
            let attempt = Attempt::new(number, &Method::GET);
            let Decision::Wait(wait) = policy.decide(Retry::Backoff, None, attempt) else {
                return None;
            };
            let is_random = policy.jitter() == Jitter::Random;
            let waits = if is_random { policy.backoff_range(number) } else { wait..=wait };
            let (least, most) = (duration(*waits.start()), duration(*waits.end()));
            let range = if least == most { least } else { format!("{least} to {most}") };
            Some([number.to_string().into(), range.into()])
        };
        self.table(["After attempt", "Wait"], (1..=MOST_WAITS).map_while(row).collect());
    }
}

fn duration(duration: Duration) -> String {
    match duration.saturating_add(Duration::from_micros(500)).as_millis() {
        millis @ ..1000 => format!("{millis} ms"),
        millis => format!("{} s", millis as f64 / 1000.0),
    }
}
