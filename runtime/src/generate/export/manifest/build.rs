//! From a catalog to its manifest.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::ptr;

use http::StatusCode;

use super::document::{
    DetailRecord, Document, EnvelopeRecord, FORMAT, FORMAT_WITHOUT_GRPC, Manifest, OR, RETRY_AFTER,
    Record, Sent,
};
use super::words;
use crate::describe::{Content, EntryAnalysis, Node, Presence, Tree};
use crate::generate::export::shape::Shapes;
use crate::model::catalog::{Catalog, Detail, Entry, Fallback};
use crate::model::envelope::{Declaration, Slot};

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

        let case = words::CASES.iter().filter(|(case, _)| *case == self.case);
        let EnvelopeRecord { content_type, members, headers, status_line } = recorder.shared;
        Manifest(Document {
            format: if self.serves_grpc { FORMAT } else { FORMAT_WITHOUT_GRPC },
            content_type,
            case: case.map(|(_, name)| *name).collect(),
            type_url: self.identifying_link(),
            envelope: members,
            headers,
            status_line,
            grpc_domain: self.serves_grpc.then(|| self.grpc_domain.to_owned()),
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
        let analyses = || each().map(|entry| EntryAnalysis::new(self.catalog, entry));

        let variant = |entry: &'static Entry| {
            let name = self.enums.get(&ptr::from_ref(entry.original())).copied();
            format!("{}::{}", name.unwrap_or_default(), entry.variant())
        };
        let headers = |entry: &Entry| {
            let declared = entry.headers().map(|(name, _)| name.to_ascii_lowercase());
            declared.chain(entry.has_retry_after().then(|| RETRY_AFTER.to_owned()))
        };
        let mut tags: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (name, value) in analyses().flat_map(EntryAnalysis::visible_tags) {
            tags.entry(name.to_owned()).or_default().push(value.to_owned());
        }
        let mut beside_issues = BTreeMap::new();
        for (key, presence) in analyses().flat_map(EntryAnalysis::keys_beside_issues) {
            let Some(when) = sent(presence) else { continue };
            let least = beside_issues.entry(key.to_owned()).or_insert(when);
            *least = when.min(*least);
        }
        let waits = || analyses().map(|analysis| sent(analysis.own_wait()));
        let own_envelope = |entry: &Entry| {
            let declared = self.catalog.envelope_of(entry);
            let is_own = !ptr::eq(declared, self.catalog.envelope());
            is_own.then(|| envelope(self.catalog, declared)).filter(|own| *own != self.shared)
        };
        let fallback: BTreeSet<_> = each().filter_map(claim).collect();
        let wins = |entry: &&'static Entry| self.winners.contains(&ptr::from_ref(entry.original()));
        let serves_grpc = self.catalog.serves_grpc;
        Record {
            code: entries[0].code().to_owned(),
            numeric: each().any(Entry::has_numeric_code),
            status: entries[0].status().as_u16(),
            status_varies: each().any(Entry::status_varies),
            grpc: serves_grpc.then(|| any_of(each().map(|it| it.grpc_code().name().to_owned()))),
            grpc_varies: serves_grpc && each().any(|it| it.status_varies() && it.grpc.is_none()),
            retry: any_of(each().map(|entry| entry.retry().as_str().to_owned())),
            variant: any_of(each().map(variant)),
            envelope: each().map(own_envelope).min().flatten(),
            alternatives: analyses()
                .flat_map(EntryAnalysis::alternatives)
                .map(words::place)
                .collect(),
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

fn envelope(catalog: &Catalog, declared: &'static Declaration) -> EnvelopeRecord {
    let record = |node: Node| {
        let is_sent = node.content != Content::Slot(Slot::DocsUrl) || !catalog.docs_url.is_empty();
        is_sent.then(|| (words::place(node), words::holds(node)))
    };
    let tree = Tree::of(declared);
    EnvelopeRecord {
        content_type: declared.content_type().to_owned(),
        members: tree.body_places().filter_map(record).collect(),
        headers: tree.header_places().filter_map(record).collect(),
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

const fn sent(presence: Presence) -> Option<Sent> {
    match presence {
        Presence::Never => None,
        Presence::Sometimes => Some(Sent::Sometimes),
        Presence::Always => Some(Sent::Always),
    }
}
