//! The product's `tracing` events, from every thread, by request id.

use std::collections::BTreeMap;
use std::error::Error;
use std::sync::{Mutex, Once};
use std::{fmt, iter, panic};

use tracing::field::{Field, Visit};
use tracing::{Event, Subscriber};
use tracing_subscriber::layer::{Context, Layer, SubscriberExt as _};

use super::SECRET;

static LINES: Mutex<BTreeMap<String, Vec<Line>>> = Mutex::new(BTreeMap::new());

/// Also keeps the panics that the tests cause out of their output.
pub fn install() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        tracing::subscriber::set_global_default(tracing_subscriber::registry().with(Recorder))
            .unwrap();
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if panic.payload().downcast_ref() != Some(&format!("cannot log in with {SECRET}")) {
                report(panic);
            }
        }));
    });
}

/// The [`text`](Line::text) of each event with this id. `""` gives those without one.
pub fn of(request_id: &str) -> Vec<String> {
    lines(request_id).into_iter().map(|line| line.text).collect()
}

/// The one event with this id.
#[track_caller]
pub fn only(request_id: &str) -> Line {
    let [line] = lines(request_id).try_into().unwrap();
    line
}

fn lines(request_id: &str) -> Vec<Line> {
    LINES.lock().unwrap().get(request_id).cloned().unwrap_or_default()
}

/// The `Debug` of an error and of each of its sources.
pub fn chain(error: &(dyn Error + 'static)) -> Vec<String> {
    iter::successors(Some(error), |&link| link.source()).map(|link| format!("{link:?}")).collect()
}

/// Elasticsearch reads `a.b` as a member of the object `a`, and rejects a line that also has `a`.
fn assert_no_field_nests_in_another(event: &Event<'_>) {
    let names = || event.fields().map(|field| field.name());
    for (outer, _) in names().filter_map(|name| name.rsplit_once('.')) {
        assert!(names().all(|name| name != outer), "`{outer}` is both a field and an object");
    }
}

struct Recorder;

impl<S: Subscriber> Layer<S> for Recorder {
    fn on_event(&self, event: &Event<'_>, _: Context<'_, S>) {
        if event.metadata().target() == "api_error_catalog" {
            assert_no_field_nests_in_another(event);
            let mut line = Line { text: event.metadata().level().to_string(), ..Line::default() };
            event.record(&mut line);
            LINES.lock().unwrap().entry(line.id.clone()).or_default().push(line);
        }
    }
}

#[derive(Debug, Clone, Default)]
pub struct Line {
    id: String,
    /// The level, and all fields that have no place of their own here.
    pub text: String,
    pub error_type: Option<String>,
    /// The [`chain`] of the field `cause_chain`.
    pub error: Vec<String>,
}

impl Visit for Line {
    fn record_str(&mut self, field: &Field, value: &str) {
        match field.name() {
            "request_id" => self.id = value.to_owned(),
            "error.type" => self.error_type = Some(value.to_owned()),
            _ => self.record_debug(field, &format_args!("{value}")),
        }
    }

    fn record_error(&mut self, field: &Field, value: &(dyn Error + 'static)) {
        assert_eq!(field.name(), "cause_chain");
        self.error = chain(value);
    }

    fn record_debug(&mut self, field: &Field, value: &dyn fmt::Debug) {
        self.text += &match field.name() {
            "message" => format!(" {value:?}"),
            name => format!(" {name}={value:?}"),
        };
    }
}
