//! The product's `tracing` events, from every thread, by request id.

use std::collections::BTreeMap;
use std::sync::{Mutex, Once};
use std::{fmt, panic};

use tracing::field::{Field, Visit};
use tracing::{Event, Subscriber};
use tracing_subscriber::layer::{Context, Layer, SubscriberExt as _};

use super::SECRET;

static LINES: Mutex<BTreeMap<String, Vec<String>>> = Mutex::new(BTreeMap::new());

/// Also keeps the panics that the tests cause out of their output.
pub fn install() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        tracing::subscriber::set_global_default(tracing_subscriber::registry().with(Recorder))
            .unwrap();
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if panic.payload_as_str() != Some(&format!("cannot log in with {SECRET}")) {
                report(panic);
            }
        }));
    });
}

/// Each event with this id, as its level and all its other fields. `""` gives those without one.
pub fn of(request_id: &str) -> Vec<String> {
    LINES.lock().unwrap().get(request_id).cloned().unwrap_or_default()
}

struct Recorder;

impl<S: Subscriber> Layer<S> for Recorder {
    fn on_event(&self, event: &Event<'_>, _: Context<'_, S>) {
        if event.metadata().target() == "api_error_catalog" {
            let mut line = Line { id: String::new(), text: event.metadata().level().to_string() };
            event.record(&mut line);
            LINES.lock().unwrap().entry(line.id).or_default().push(line.text);
        }
    }
}

struct Line {
    id: String,
    text: String,
}

impl Visit for Line {
    fn record_str(&mut self, field: &Field, value: &str) {
        match field.name() {
            "request_id" => self.id = value.to_owned(),
            _ => self.record_debug(field, &format_args!("{value}")),
        }
    }

    fn record_debug(&mut self, field: &Field, value: &dyn fmt::Debug) {
        self.text += &match field.name() {
            "message" => format!(" {value:?}"),
            name => format!(" {name}={value:?}"),
        };
    }
}
