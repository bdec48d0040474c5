//! From a catalog to its manifest.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::ptr;

use http::StatusCode;

use super::document::{
    DetailRecord, Document, EnvelopeRecord, FORMAT, Manifest, OR, Places, RETRY_AFTER, Record, Sent,
};
use super::words;
use crate::describe::sending::{EntryAnalysis, Presence, is_wait};
use crate::generate::export::shape::Shapes;
use crate::model::catalog::{Catalog, Detail, Entry, Fallback};
use crate::model::envelope::parts::{Guard, Holds, Part, Step};
use crate::model::envelope::{Condition, Declaration, Slot, Value};

impl Catalog {
    /// What this catalog promises its clients, to [compare](Manifest::changes_since) with what it
    /// promised before. See [`Manifest`] for an example.
    pub fn manifest(&self) -> Manifest {
        let recorder = Recorder::new(self);
        let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for entry in self.listed() {
            groups.entry((entry.code(), entry.status())).or_default().push(entry);
        }
        let codes = groups.values().map(|group| recorder.group(group)).collect();

        let link_is_identity = !self.docs_url.is_empty()
            && self.envelopes().iter().any(|envelope| envelope.is_identified_by_link());
        let case = words::CASES.iter().filter(|(case, _)| *case == self.case);
        let EnvelopeRecord { content_type, members, headers, status_line } = recorder.shared;
        Manifest(Document {
            format: FORMAT,
            content_type,
            case: case.map(|(_, name)| *name).collect(),
            type_url: link_is_identity.then(|| self.docs_url.join("{code}")),
            envelope: members,
            headers,
            status_line,
            codes,
            retired: self.retired().map(str::to_owned).collect(),
        })
    }
}

struct Recorder<'a> {
    catalog: &'a Catalog,
    shared: EnvelopeRecord,
    /// The name of the type that declares each entry.
    enums: HashMap<*const Entry, &'static str>,
    /// The entries that some bare status is answered with.
    winners: HashSet<*const Entry>,
}

impl<'a> Recorder<'a> {
    fn new(catalog: &'a Catalog) -> Self {
        let mut enums = HashMap::new();
        catalog.visit_catalogs(&mut |catalog| {
            enums.extend(catalog.own.iter().map(|entry| (ptr::from_ref(entry), catalog.name())));
        });
        let winner = |status| catalog.fallback_for(StatusCode::from_u16(status).ok()?);
        let winners = (400..=599).filter_map(winner).map(ptr::from_ref).collect();
        Self { catalog, shared: envelope(catalog, catalog.envelope()), enums, winners }
    }

    fn group(&self, entries: &[&'static Entry]) -> Record {
        let mut record = self.record(entries);
        if entries.len() > 1 {
            let mut seen = HashSet::new();
            let is_new = |variant: &Record| {
                let facts = Record { variant: String::new(), ..variant.clone() };
                seen.insert(serde_json::to_string(&facts).unwrap_or_default())
            };
            let variants: Vec<_> =
                entries.chunks(1).map(|it| self.record(it)).filter(is_new).collect();
            if variants.len() > 1 {
                record.variants = variants;
            }
        }
        record
    }

    /// What holds for every one of `entries`, which have one code and one status.
    fn record(&self, entries: &[&'static Entry]) -> Record {
        let each = || entries.iter().copied();
        let sent: Vec<_> = each().map(|entry| InEnvelope::new(self.catalog, entry)).collect();

        let variant = |entry: &'static Entry| {
            let name = self.enums.get(&ptr::from_ref(entry.original())).copied();
            format!("{}::{}", name.unwrap_or_default(), entry.variant())
        };
        let headers = |entry: &Entry| {
            let declared = entry.headers().map(|(name, _)| name.to_ascii_lowercase());
            declared.chain(entry.has_retry_after().then(|| RETRY_AFTER.to_owned()))
        };
        let mut tags: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (name, value) in sent.iter().flat_map(InEnvelope::tags) {
            tags.entry(name.to_owned()).or_default().push(value.to_owned());
        }
        let mut beside_issues = BTreeMap::new();
        for (key, when) in sent.iter().flat_map(InEnvelope::beside_issues) {
            let least = beside_issues.entry(key.to_owned()).or_insert(when);
            *least = when.min(*least);
        }
        let waits = || sent.iter().map(InEnvelope::wait);
        let own_envelope = |entry: &Entry| {
            let declared = self.catalog.envelope_of(entry);
            let is_own = !ptr::eq(declared, self.catalog.envelope());
            is_own.then(|| envelope(self.catalog, declared)).filter(|own| *own != self.shared)
        };
        let fallback: BTreeSet<_> = each().filter_map(claim).collect();
        let wins = |entry: &&'static Entry| self.winners.contains(&ptr::from_ref(entry.original()));
        Record {
            code: entries[0].code().to_owned(),
            numeric: each().any(Entry::has_numeric_code),
            status: entries[0].status().as_u16(),
            status_varies: each().any(Entry::status_varies),
            retry: any_of(each().map(|entry| entry.retry().as_str().to_owned())),
            variant: any_of(each().map(variant)),
            envelope: each().map(own_envelope).min().flatten(),
            alternatives: sent.iter().flat_map(InEnvelope::alternatives).collect(),
            details: details(self.catalog, entries),
            issues: each().any(Entry::has_issues),
            beside_issues,
            headers: each().flat_map(headers).collect(),
            wait: waits().flatten().next().and(waits().min().flatten().or(Some(Sent::Sometimes))),
            retry_after_date: each().any(Entry::retry_after_may_be_date),
            tags: tags.into_iter().map(|(name, values)| (name, any_of(values))).collect(),
            outranked: &fallback - &each().filter(wins).filter_map(claim).collect(),
            fallback,
            deprecated: each().all(|entry| entry.deprecation().is_some()),
            variants: Vec::new(),
        }
    }
}

fn envelope(catalog: &Catalog, declared: &Declaration) -> EnvelopeRecord {
    let places = |parts: Vec<Part>| -> Places {
        let is_sent = |part: &&Part| {
            part.holds != Holds::Value(Value::Slot(Slot::DocsUrl)) || !catalog.docs_url.is_empty()
        };
        parts.iter().filter(is_sent).map(|part| (words::place(part), words::holds(part))).collect()
    };
    EnvelopeRecord {
        content_type: declared.content_type().to_owned(),
        members: places(declared.parts()),
        headers: places(declared.header_parts()),
        status_line: declared.status_line().map(|status| status.as_u16()),
    }
}

fn details(catalog: &Catalog, entries: &[&'static Entry]) -> BTreeMap<String, DetailRecord> {
    let mut by_key: BTreeMap<_, (Vec<&Detail>, usize)> = BTreeMap::new();
    for &entry in entries {
        for detail in entry.details() {
            let (details, always_sent) = by_key.entry(detail.key()).or_default();
            details.push(detail);
            *always_sent +=
                usize::from(EntryAnalysis::new(catalog, entry).sends(detail) == Presence::Always);
        }
    }
    let record = |(key, (details, always_sent)): (&str, (Vec<&Detail>, usize))| {
        let json_type = any_of(details.iter().map(|it| words::type_name(it.value_type())));
        let (optional, shape) = (always_sent < entries.len(), Shapes::of(&details).into_one());
        (key.to_owned(), DetailRecord { json_type, optional, shape })
    };
    by_key.into_iter().map(record).collect()
}

fn claim(entry: &Entry) -> Option<String> {
    let status = entry.status().as_u16();
    Some(match entry.fallback()? {
        Fallback::Status => status.to_string(),
        Fallback::Class => format!("{}xx", status / 100),
    })
}

fn any_of(values: impl IntoIterator<Item = String>) -> String {
    Vec::from_iter(BTreeSet::from_iter(values)).join(OR)
}

/// What an entry's envelope makes of it.
struct InEnvelope<'a> {
    sending: EntryAnalysis<'a>,
    parts: Vec<Part>,
}

impl<'a> InEnvelope<'a> {
    fn new(catalog: &'a Catalog, entry: &'static Entry) -> Self {
        let sending = EntryAnalysis::new(catalog, entry);
        Self { sending, parts: sending.envelope().all_parts() }
    }

    /// The values that the envelope sends, or asks about with `if`.
    fn values(&self) -> impl Iterator<Item = Value> {
        let held = self.parts.iter().filter_map(|part| match part.holds {
            Holds::Value(value) => Some(value),
            _ => None,
        });
        let guards = self.parts.iter().flat_map(|part| &part.guards);
        held.chain(guards.filter_map(|guard| match *guard {
            Guard::If { condition: Condition::Slot(slot), .. } => Some(Value::Slot(slot)),
            Guard::If { condition: Condition::Tag(name), .. } => Some(Value::Tag(name)),
            _ => None,
        }))
    }

    fn tags(&self) -> impl Iterator<Item = (&'static str, &'static str)> {
        let is_sent = |&(name, _): &_| self.values().any(|value| value == Value::Tag(name));
        self.sending.entry.tags().filter(is_sent)
    }

    fn wait(&self) -> Option<Sent> {
        let entry = self.sending.entry;
        let is_sent = self.values().any(|it| matches!(it, Value::Slot(slot) if is_wait(slot)));
        let when = if entry.always_has_retry_after() { Sent::Always } else { Sent::Sometimes };
        (is_sent && entry.has_retry_after()).then_some(when)
    }

    fn alternatives(&self) -> impl Iterator<Item = String> {
        let may_be_sent = |part: &&Part| match part.guards.last() {
            Some(&Guard::Alternative { of, position, depth }) => {
                let is_itself = depth == part.path.len() && matches!(part.holds, Holds::Value(_));
                is_itself && self.sending.may_choose(of, position)
            }
            _ => false,
        };
        self.parts.iter().filter(may_be_sent).map(words::place)
    }

    fn beside_issues(&self) -> Vec<(&'static str, Sent)> {
        let sending = self.sending;
        let is_by_field = |part: &&Part| matches!(part.holds, Holds::ByField { .. });
        let mut keys = Vec::new();
        for spread in self.parts.iter().filter(is_by_field).filter(|_| sending.entry.has_issues()) {
            for part in self.parts.iter().filter(|part| part.guards.starts_with(&spread.guards)) {
                match (part.path.strip_prefix(&spread.path[..]), part.holds) {
                    (Some([]), Holds::Details | Holds::DetailsAsText) => {
                        keys.extend(sending.spread_details().map(|(it, when)| (it.key(), when)));
                    }
                    (Some(&[Step::Key(key)]), Holds::Value(value)) if part.is_optional => {
                        keys.push((key, sending.filled(value)));
                    }
                    (Some(&[Step::Key(key)]), Holds::Value(_)) => {
                        keys.push((key, Presence::Always))
                    }
                    _ => {}
                }
            }
        }
        let sent = |(key, when)| match when {
            Presence::Never => None,
            Presence::Sometimes => Some((key, Sent::Sometimes)),
            Presence::Always => Some((key, Sent::Always)),
        };
        keys.into_iter().filter_map(sent).collect()
    }
}
