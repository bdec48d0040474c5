//! One response, read by its catalog's plans.

use std::borrow::Cow;
use std::slice;
use std::time::Duration;

use http::{HeaderMap, StatusCode};

use super::budget::{BoundedIssues, Budget};
use super::codes::Known;
use super::decoded::DecodedFields;
use super::plan::{Fact, Holds, Place, Plan};
use super::reader::BodyReader;
use super::{headers, issue, retry_after, spreads, walk};
use crate::model::catalog::{DetailType, Entry};
use crate::text::char_boundary;
use crate::text::json::{Document, Found, Json};
use crate::text::texts::Texts;

pub(super) const MAX_LEN: usize = 4 * 1024 * 1024;

/// How many bytes of a body its excerpt has at most.
const EXCERPT_LEN: usize = 256;

pub(super) fn read(
    reader: &BodyReader,
    status: StatusCode,
    headers: &HeaderMap,
    body: &[u8],
) -> DecodedFields {
    let is_readable = body.len() <= MAX_LEN;
    let mut body = body.strip_prefix("\u{feff}".as_bytes()).unwrap_or(body);
    if !is_readable {
        // Four extra bytes put a character that is cut in half here outside the excerpt.
        body = body.trim_ascii().get(..EXCERPT_LEN + 4).unwrap_or(body.trim_ascii());
    }
    let mut budget = Budget::for_body(body.len());
    let text = match str::from_utf8(body) {
        Ok(text) => Cow::Borrowed(text),
        Err(_) => Cow::Owned(with_replacements(body, &mut budget)),
    };
    let document = match is_readable {
        true => Document::bounded(&text, &reader.filter, budget.most_values()),
        false => None,
    };
    budget.spend(document.as_ref().map_or(0, Document::heap_size));
    let reading = Reading { reader, status, headers, body: document.as_ref() };

    let trimmed = text.trim_ascii();
    let excerpt = &trimmed[..char_boundary::floor(trimmed, EXCERPT_LEN)];
    let mut decoded = DecodedFields {
        texts: Texts::with_capacity(2 * excerpt.len()),
        ..DecodedFields::default()
    };
    decoded.excerpt = decoded.texts.keep(excerpt);

    let (plans, Identity { code, status, listed }) = reading.choose();
    decoded.code = code.map(|code| decoded.texts.keep(code.text()));
    decoded.entry = listed.map(Entry::original);
    decoded.status = listed.filter(|_| status.is_success()).map_or(status, Entry::status);
    for plan in plans {
        reading.slots(plan, listed, &mut decoded);
        reading.issues_and_details(plan, listed, &mut decoded, &mut budget);
    }
    if decoded.message.is_none() && is_readable && plans.iter().any(|plan| plan.is_plain_text) {
        // A proxy's page is no message, nor is the JSON of another envelope.
        let is_likely = !text.is_empty() && (plans.len() == 1 || decoded.code.is_none());
        if headers::is_plain_text(headers).unwrap_or(is_likely) {
            decoded.message = Some(decoded.texts.keep(&text));
        }
    }
    decoded
}

/// The body with U+FFFD for each byte that is not UTF-8, which can make it three times as long.
#[cold]
fn with_replacements(body: &[u8], budget: &mut Budget) -> String {
    let mut text = String::from_utf8_lossy(body).into_owned();
    text.shrink_to_fit();
    budget.spend(text.len());
    text
}

struct Reading<'a> {
    reader: &'a BodyReader,
    status: StatusCode,
    headers: &'a HeaderMap,
    body: Option<&'a Document<'a>>,
}

enum Code<'a> {
    Known(&'a Known),
    Unknown(String),
}

impl Code<'_> {
    fn text(&self) -> &str {
        match self {
            Self::Known(known) => known.code,
            Self::Unknown(text) => text,
        }
    }
}

/// Which error a response is.
struct Identity<'a> {
    code: Option<Code<'a>>,
    /// The status line, or the `status` slot if the envelope sends errors as a success.
    status: StatusCode,
    listed: Option<&'static Entry>,
}

impl<'a> Reading<'a> {
    /// Picks the first plan that finds a code which is declared with that plan's envelope. If none
    /// does, all plans are used together.
    #[inline]
    fn choose(&self) -> (&'a [Plan], Identity<'a>) {
        let plans = &self.reader.plans[..];
        for (position, plan) in plans.iter().enumerate().filter(|_| plans.len() > 1) {
            let identity = self.identify(slice::from_ref(plan));
            if let Some(Code::Known(known)) = identity.code {
                let cases = known.case(identity.status).map_or(&known.cases[..], slice::from_ref);
                if cases.iter().any(|case| case.plan == position) {
                    return (slice::from_ref(plan), identity);
                }
            }
        }
        (plans, self.identify(plans))
    }

    fn identify(&self, plans: &[Plan]) -> Identity<'a> {
        let codes = &self.reader.codes;
        let sure = |value: Found<'_>| match name(value) {
            Some(text) => Some(
                codes.find(&text).map_or_else(|| Code::Unknown(text.into_owned()), Code::Known),
            ),
            None => codes.find(&value.integer()?).map(Code::Known),
        };
        let possible = |value: Found<'_>| codes.find(&name(value).or_else(|| value.integer())?);
        // In plain RFC 9457, the link is all that names the error.
        let linked = || self.first(plans, Holds::DocsUrl, |value| codes.linked_by(&value.text()?));
        // An unknown number comes last, because another envelope may have its status in that place.
        let number = |value: Found<'_>| Some(Code::Unknown(value.integer()?.into_owned()));
        let code = self.first(plans, Holds::Code, sure).or_else(|| {
            let known = self.first(plans, Holds::PossibleCode, possible).or_else(linked);
            known.map(Code::Known).or_else(|| self.first(plans, Holds::Code, number))
        });

        // Otherwise the response's own status is the one that counts (RFC 9457, 3.1.2).
        let is_hidden = self.status.is_success() && plans.iter().any(|plan| plan.has_status_line);
        let in_slot = is_hidden.then(|| self.first(plans, Holds::Status, error_status)).flatten();
        let status = in_slot.unwrap_or(self.status);
        let listed = match code {
            Some(Code::Known(known)) => known.case(status).map(|case| case.listed),
            _ => None,
        };
        Identity { code, status, listed }
    }

    #[inline]
    fn first<T>(
        &self,
        plans: &[Plan],
        holds: Holds,
        read: impl Fn(Found<'_>) -> Option<T>,
    ) -> Option<T> {
        let of_plan = |plan: &Plan| {
            let mut places = plan.places.iter().filter(|place| place.holds == holds);
            places.find_map(|place| self.take(place, None, &read))
        };
        plans.iter().find_map(of_plan)
    }

    #[inline]
    fn take<T>(
        &self,
        place: &Place,
        entry: Option<&Entry>,
        read: impl FnOnce(Found<'_>) -> Option<T>,
    ) -> Option<T> {
        match place.header {
            None => read(walk::in_body(self.body?, &place.path, place.shortcut, entry)?),
            Some(name) => self.take_from_header(name, place, entry, read),
        }
    }

    #[cold]
    #[inline(never)]
    fn take_from_header<T>(
        &self,
        name: &str,
        place: &Place,
        entry: Option<&Entry>,
        read: impl FnOnce(Found<'_>) -> Option<T>,
    ) -> Option<T> {
        let json = header_as_json(self.headers, name, place.holds)?;
        read(walk::at(Document::whole(&json)?.root(), &place.path, entry)?)
    }

    /// Reads the message, the request id and the other slots that are still empty.
    fn slots(&self, plan: &Plan, entry: Option<&Entry>, decoded: &mut DecodedFields) {
        for place in &plan.places {
            let mut tag = None;
            let (slot, may_be_empty) = match place.holds {
                Holds::Message => (&mut decoded.message, true),
                Holds::Title => (&mut decoded.title, true),
                Holds::DocsUrl => (&mut decoded.docs_url, false),
                Holds::RequestId => (&mut decoded.request_id, false),
                Holds::Tag(name) if decoded.tags.iter().all(|(own, _)| *own != name) => {
                    (&mut tag, true)
                }
                Holds::Milliseconds | Holds::Duration | Holds::Seconds => {
                    let read = || self.take(place, entry, |value| wait(value, place.holds));
                    decoded.retry_after = decoded.retry_after.or_else(read);
                    continue;
                }
                _ => continue,
            };
            if slot.is_none() {
                *slot = self.take(place, entry, |value| {
                    let text = value.text().filter(|text| may_be_empty || !text.is_empty())?;
                    Some(decoded.texts.keep(&text))
                });
            }
            if let (Holds::Tag(name), Some(value)) = (place.holds, tag) {
                decoded.tags.push((name, value));
            }
        }
    }

    /// Adds the plan's issues and details. Those that an earlier plan has found stay.
    fn issues_and_details(
        &self,
        plan: &Plan,
        entry: Option<&Entry>,
        decoded: &mut DecodedFields,
        budget: &mut Budget,
    ) {
        let Some(body) = self.body else { return };
        for list in &plan.lists {
            if decoded.issues.is_empty()
                && let Some(found) = walk::at(body.root(), &list.path, entry)
                && let Some(items) = found.items()
            {
                let mut issues = BoundedIssues::new(items.clone().count(), budget);
                let read = items.filter_map(|item| issue::read(item, &list.places, entry));
                issues.extend(read, budget);
                issues.note_cut_off(found.is_cut_off());
                decoded.issues = issues.finish().into();
            }
        }
        if plan.has_named_details {
            named_details(body.root(), plan, entry, decoded);
        }
        let issues = spreads::read(body, &plan.objects, entry, &mut decoded.details, budget);
        if decoded.issues.is_empty() && !issues.is_empty() {
            decoded.issues = issues.into();
        }
    }
}

fn named_details(root: Found<'_>, plan: &Plan, entry: Option<&Entry>, decoded: &mut DecodedFields) {
    let mut empty = Vec::new();
    for place in &plan.places {
        let Holds::Detail { key, is_missing_if_empty } = place.holds else { continue };
        let is_always_sent = Fact::AlwaysSends(key).is_true_of(entry);
        // `null` is what the envelope has for an error without this detail.
        match walk::at(root, &place.path, entry).filter(|it| is_always_sent || !it.is_null()) {
            Some(value) => decoded.details.add(key, value.json()),
            None if is_always_sent && is_missing_if_empty => empty.push(key),
            None => {}
        }
    }
    for key in empty {
        match walk::type_of_detail(key, entry) {
            Some(DetailType::List(_)) => decoded.details.add(key, "[]"),
            Some(DetailType::Map(_)) => decoded.details.add(key, "{}"),
            _ => {}
        }
    }
}

/// A header's text as the value that a body would have in its place.
fn header_as_json(headers: &HeaderMap, name: &str, holds: Holds) -> Option<String> {
    let whole = headers::joined(headers, name)?;
    let text = match holds {
        Holds::Message | Holds::Title => &whole,
        Holds::RequestId => headers::members(headers, name).next()?,
        _ => headers::undoubled(&whole),
    };
    let is_number = matches!(holds, Holds::Seconds | Holds::Milliseconds);
    Some(if is_number { text.to_owned() } else { Json::from(text).inline() })
}

#[inline]
fn name(value: Found<'_>) -> Option<Cow<'_, str>> {
    value.text().filter(|text| !text.is_empty())
}

fn error_status(value: Found<'_>) -> Option<StatusCode> {
    let status =
        StatusCode::from_bytes(value.text().or_else(|| value.integer())?.as_bytes()).ok()?;
    (status.is_client_error() || status.is_server_error()).then_some(status)
}

fn wait(value: Found<'_>, holds: Holds) -> Option<Duration> {
    match holds {
        Holds::Duration => retry_after::seconds(value.text()?.strip_suffix('s')?),
        Holds::Milliseconds => Some(retry_after::of_number(value.number()?)? / 1000),
        _ => retry_after::of_number(value.number()?),
    }
}
