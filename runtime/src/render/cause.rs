//! What an error tells the server's log and hook, and never a client.

use std::error::Error;
use std::fmt::{self, Write as _};
use std::iter;
use std::sync::Arc;

use http::{Extensions, StatusCode};

use crate::model::catalog::Entry;
use crate::model::issues::Issues;
use crate::model::values::fields::Fields;
use crate::model::values::source::{Origin, Source};
use crate::model::values::{LogLevel, Values};
use crate::render::context::Observer;
use crate::render::response::Render;

/// Ends a chain whose errors name each other as their source.
const LONGEST_CHAIN: usize = 100;

const LONGEST_NAME: usize = 128;

/// Gives a response the extensions that the layers read.
pub(crate) fn attach(
    extensions: &mut Extensions,
    entry: &'static Entry,
    values: &Values<'_>,
    fields: &dyn Fields,
) {
    extensions.insert(entry);
    let severity = Severity { status: values.status, declared: values.log_level() };
    if severity != Severity::of(entry) {
        extensions.insert(severity);
    }
    if severity.needs_cause(Observer::current())
        && let Some(cause) = Cause::from_origin(fields.origin())
    {
        extensions.insert(cause);
    }
}

/// Marks a response that has been reported, so that no layer reports it again.
#[derive(Debug, Clone)]
pub struct Reported;

/// All that the log and the hooks need of an error that no response carries.
#[derive(Debug, Clone)]
pub struct Incident {
    pub entry: &'static Entry,
    pub severity: Severity,
    pub cause: Option<Cause>,
}

impl Incident {
    pub fn of(render: &Render<'_>, observer: Observer) -> Self {
        let values = render.values();
        let severity = Severity { status: values.status, declared: values.log_level() };
        let cause = || Cause::from_origin(render.fields.origin());
        Self {
            entry: render.entry,
            severity,
            cause: severity.needs_cause(observer).then(cause).flatten(),
        }
    }
}

/// How an error is logged. A response has it as an extension where its entry would mislead.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Severity {
    pub status: StatusCode,
    pub declared: Option<LogLevel>,
}

impl Severity {
    #[inline]
    pub fn of(entry: &Entry) -> Self {
        Self { status: entry.status(), declared: entry.__log_level() }
    }

    #[inline]
    pub fn level(self) -> LogLevel {
        let usual = if self.status.is_server_error() { LogLevel::Error } else { LogLevel::Info };
        self.declared.unwrap_or(usual)
    }

    /// Below `warn` the cause stays out, as that of a 4xx may quote what the user sent.
    #[inline]
    pub fn logs_cause(self) -> bool {
        matches!(self.level(), LogLevel::Error | LogLevel::Warn)
    }

    /// Copying a cause allocates, so it is done only for a log line or a hook.
    #[inline]
    fn needs_cause(self, observer: Observer) -> bool {
        self.logs_cause() || observer == Observer::Hook
    }

    /// Whether the event has `error.type`. OpenTelemetry counts a 4xx as no error of a server's,
    /// unless the application knows better.
    #[inline]
    pub fn is_fault(self) -> bool {
        self.status.is_server_error() || self.logs_cause()
    }
}

/// A handler's own error, which its response carries to the hook.
#[derive(Debug, Clone)]
pub struct Original(pub Arc<dyn Error + Send + Sync>);

/// A copy of an error and its sources, which can outlive them as a response's extension.
#[derive(Debug, Clone)]
pub struct Cause {
    joined: String,
    first: Link,
}

impl Cause {
    pub fn of(error: &dyn Error) -> Self {
        Self::linked(Link::of(error), sources(error).collect())
    }

    /// A cause that is only a text. `name` stands in for its type.
    pub fn named(name: Option<&str>, text: String) -> Self {
        Self::linked(Link { name: name.map(str::to_owned), text, source: None }, Vec::new())
    }

    pub(crate) fn from_origin(origin: Origin<'_>) -> Option<Self> {
        let own = |error| Vec::from_iter(iter::once(Link::of(error)).chain(sources(error)));
        let mut links = origin.error.map(own).unwrap_or_default();
        let of_field = links_of(origin.source);
        // The value's own `Error` impl may or may not name the field as its source.
        let is_known = |new: &Link| links.iter().any(|link| link.text == new.text);
        let known = of_field.iter().take_while(|new| is_known(new)).count();
        links.extend(of_field.into_iter().skip(known));
        (!links.is_empty()).then(|| Self::linked(links.remove(0), links))
    }

    fn linked(mut first: Link, sources: Vec<Link>) -> Self {
        let mut joined = first.text.clone();
        for source in &sources {
            // Many errors print their source as well as return it.
            if !mentions(&joined, &source.text) {
                joined.push_str(if joined.is_empty() { "" } else { ": " });
                joined.push_str(&source.text);
            }
        }
        first.source = (sources.into_iter())
            .rfold(None, |source, link| Some(Box::new(Link { source, ..link })));
        Self { joined, first }
    }

    /// Each cause once, joined by `": "`.
    pub fn as_str(&self) -> &str {
        &self.joined
    }

    pub fn as_error(&self) -> &(dyn Error + 'static) {
        &self.first
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.joined)
    }
}

fn links_of(mut source: Option<Source<'_>>) -> Vec<Link> {
    let mut links = Vec::new();
    while let Some(link) = source.take().filter(|_| links.len() < LONGEST_CHAIN) {
        match link {
            Source::Error(error) => links.extend(chain(Some(error))),
            Source::Borrowed(error) => {
                links.extend(iter::once(Link::of(error)).chain(sources(error)))
            }
            Source::Text(text) => links.extend(Link::of_text(text)),
            Source::Catalog(catalog) => {
                links.extend(Link::of_text(&format_args!("{catalog}")));
                source = catalog.next();
            }
        }
    }
    links
}

fn sources(error: &dyn Error) -> impl Iterator<Item = Link> {
    chain(error.source())
}

/// Issues are a source only so that `?` converts them, and their paths are the client's text.
fn chain(first: Option<&(dyn Error + 'static)>) -> impl Iterator<Item = Link> {
    let errors = iter::successors(first, |&link| link.source()).take(LONGEST_CHAIN);
    errors.filter(|error| !error.is::<Issues>()).map(Link::of)
}

/// Whether `part` stands in `text`, other than as a piece of a longer word.
fn mentions(text: &str, part: &str) -> bool {
    let is_word = char::is_alphanumeric;
    let is_whole = |(start, _): (usize, &str)| {
        let runs_on =
            |before: &str, after: &str| before.ends_with(is_word) && after.starts_with(is_word);
        !runs_on(&text[..start], part) && !runs_on(part, &text[start + part.len()..])
    };
    text.match_indices(part).any(is_whole)
}

#[derive(Clone)]
struct Link {
    /// The first word of the error's `Debug`, by which Sentry names an exception.
    name: Option<String>,
    text: String,
    source: Option<Box<Link>>,
}

impl Link {
    fn of(error: &(impl Error + ?Sized)) -> Self {
        let mut word = FirstWord::default();
        _ = write!(word, "{error:?}");
        let name = Some(word.text).filter(|word| word.starts_with(char::is_alphabetic));
        Self { name, text: written(format_args!("{error}")), source: None }
    }

    /// A report shows its sources only under `{:#}`, after its own text.
    fn of_text(text: &dyn fmt::Display) -> Vec<Self> {
        let (own, whole) = (written(format_args!("{text}")), written(format_args!("{text:#}")));
        let texts = match whole.strip_prefix(&own).and_then(|rest| rest.strip_prefix(": ")) {
            Some(sources) => vec![own, sources.to_owned()],
            None => vec![whole],
        };
        texts.into_iter().map(|text| Self { name: None, text, source: None }).collect()
    }
}

/// A `Display` that fails gives what it wrote until then.
fn written(text: fmt::Arguments<'_>) -> String {
    let mut out = String::new();
    _ = out.write_fmt(text);
    out
}

impl fmt::Display for Link {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// Without a name it looks like a string, as an error that is made from one does.
impl fmt::Debug for Link {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.name {
            Some(name) => f.debug_tuple(name).field(&self.text).finish(),
            None => write!(f, "{:?}", self.text),
        }
    }
}

impl Error for Link {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        self.source.as_deref().map(|link| link as _)
    }
}

/// Keeps only the start of a `Debug`, whose rest may hold details and secrets.
#[derive(Default)]
struct FirstWord {
    text: String,
    has_ended: bool,
}

impl fmt::Write for FirstWord {
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        for letter in piece.chars() {
            self.has_ended |=
                letter.is_whitespace() || "({".contains(letter) || self.text.len() >= LONGEST_NAME;
            if self.has_ended {
                return Err(fmt::Error);
            }
            self.text.push(letter);
        }
        Ok(())
    }
}

pub(crate) mod hidden {
    pub use super::{Cause, Incident, Original, Reported, Severity};
}
