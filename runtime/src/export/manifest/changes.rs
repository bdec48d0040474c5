//! What changed between two manifests, and whether it breaks a client.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::fmt;

use super::{Document, Manifest, Record};

/// One difference between two manifests. Its `Display` is a sentence that says what to do.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Change {
    is_breaking: bool,
    code: Option<String>,
    sentence: String,
}

impl Change {
    /// Whether a client that was written for the older manifest may now misbehave.
    pub const fn is_breaking(&self) -> bool {
        self.is_breaking
    }

    /// The code that it concerns, by its older name; `None` for a change to the envelope.
    pub fn code(&self) -> Option<&str> {
        self.code.as_deref()
    }
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.sentence)
    }
}

impl Manifest {
    /// All that clients can see to have changed since `released`, the breaking changes first.
    ///
    /// New wording, another order and a renamed Rust variant are no changes at all. See
    /// [`Manifest`] for an example.
    pub fn changes_since(&self, released: &Self) -> Vec<Change> {
        let mut log = Log { changes: Vec::new(), code: None };
        log.envelope(&released.0, &self.0);
        log.naming(&released.0, &self.0);
        log.codes(&released.0, &self.0);
        log.retired(&released.0, &self.0);
        log.changes.sort_by_key(|change| !change.is_breaking);
        log.changes
    }
}

type Groups<'a> = BTreeMap<&'a str, &'a [Record]>;

fn by_code(document: &Document) -> Groups<'_> {
    let groups = document.codes.chunk_by(|a, b| a.code == b.code);
    groups.map(|records| (records[0].code.as_str(), records)).collect()
}

/// Whether some bare status has no `fallback`, and so gets a code from its reason phrase.
fn makes_codes(document: &Document) -> bool {
    let is_covered = |class| document.codes.iter().any(|record| record.fallback.contains(class));
    !(is_covered("4xx") && is_covered("5xx"))
}

/// Each key of either map, with its old and its new value.
fn paired<'a, V>(
    old: &'a BTreeMap<String, V>,
    new: &'a BTreeMap<String, V>,
) -> impl Iterator<Item = (&'a str, Option<&'a V>, Option<&'a V>)> {
    let added = new.keys().filter(|key| !old.contains_key(*key));
    old.keys().chain(added).map(|key| (key.as_str(), old.get(key), new.get(key)))
}

struct Log<'a> {
    changes: Vec<Change>,
    /// The code that the next changes concern.
    code: Option<&'a str>,
}

impl<'a> Log<'a> {
    fn breaking(&mut self, fact: String, remedy: &str) {
        self.push(true, &fact, remedy);
    }

    fn compatible(&mut self, fact: String, advice: &str) {
        self.push(false, &fact, advice);
    }

    fn added(&mut self, fact: String) {
        self.compatible(fact, "update the manifest, so that it is guarded too");
    }

    fn push(&mut self, is_breaking: bool, fact: &str, advice: &str) {
        let (code, sentence) = (self.code.map(str::to_owned), format!("{fact}; {advice}."));
        self.changes.push(Change { is_breaking, code, sentence });
    }

    fn envelope(&mut self, old: &Document, new: &Document) {
        let (was, is) = (&old.content_type, &new.content_type);
        if was != is {
            self.breaking(format!("The content type changed from `{was}` to `{is}`"), "restore it");
        }
        for (path, was, is) in paired(&old.envelope, &new.envelope) {
            let member = format!("The envelope's member `{path}`");
            match (was, is) {
                (Some(was), None) => self.breaking(
                    format!("{member} (`{was}`) is no longer sent"),
                    "restore it, also beside a member that replaces it",
                ),
                (Some(was), Some(is)) if was != is => self.breaking(
                    format!("{member} changed from `{was}` to `{is}`"),
                    "restore it, and add a new member for the new value",
                ),
                (None, _) => self.added(format!("{member} is new")),
                _ => {}
            }
        }
    }

    fn naming(&mut self, old: &Document, new: &Document) {
        if old.case != new.case && makes_codes(old) && makes_codes(new) {
            self.breaking(
                format!(
                    "The codes for statuses without a `fallback` changed from `{}` to `{}`",
                    old.case, new.case,
                ),
                "restore `rename_all`",
            );
        }
        if let (Some(was), Some(is)) = (&old.type_url, &new.type_url)
            && was != is
        {
            self.breaking(
                format!("The link that identifies an error changed from `{was}` to `{is}`"),
                "restore `docs_url`, and let the old address redirect",
            );
        }
    }

    fn codes(&mut self, old: &'a Document, new: &'a Document) {
        let (was, is) = (by_code(old), by_code(new));
        let fresh = || new.codes.iter().filter(|record| !was.contains_key(record.code.as_str()));
        let by_variant: HashMap<_, _> = fresh().map(|record| (&record.variant, record)).collect();
        let mut by_status: HashMap<_, Vec<_>> = HashMap::new();
        fresh().for_each(|record| by_status.entry(record.status).or_default().push(record));

        let mut new_names = HashSet::new();
        for (&code, &records) in &was {
            self.code = Some(code);
            if let Some(now) = is.get(code) {
                self.statuses(records, now);
            } else if let Some(renamed) =
                records.iter().find_map(|old| by_variant.get(&old.variant))
            {
                new_names.insert(renamed.code.as_str());
                let mut remedy =
                    format!("keep the old code with `code = {}`", literal(&records[0]));
                remedy
                    .extend(new.retired.contains(code).then_some(", and take it out of `retired`"));
                self.breaking(
                    format!("The code `{code}` was renamed to `{}`", renamed.code),
                    &remedy,
                );
            } else if new.retired.contains(code) {
                let advice = "update the manifest, and keep the code in `retired` for good";
                self.compatible(format!("The code `{code}` was retired"), advice);
            } else {
                let candidates = by_status.get(&records[0].status).map(Vec::as_slice);
                self.removed(&records[0], candidates.unwrap_or_default());
            }
        }
        for &code in is.keys().filter(|code| !was.contains_key(*code)) {
            self.code = Some(code);
            if old.retired.contains(code) {
                self.breaking(
                    format!("The retired code `{code}` is in use again"),
                    "clients may know its old meaning, so retire it again and choose another",
                );
            } else if !new_names.contains(code) {
                let bare = is[code].iter().flat_map(|record| &record.fallback);
                let role = bare.map(|statuses| format!(", and answers for a bare {statuses}"));
                self.added(format!("The code `{code}` is new{}", String::from_iter(role)));
            }
        }
    }

    /// `candidates` are the new codes with the same status.
    fn removed(&mut self, record: &Record, candidates: &[&Record]) {
        let (code, literal) = (&record.code, literal(record));
        let retire = format!("if it is never sent again, add `retired({literal})` to the enum");
        match candidates {
            [only] => self.breaking(
                format!("The code `{code}` was removed, or renamed to `{}`", only.code),
                &format!("keep it with `code = {literal}` or, {retire}"),
            ),
            _ => self.breaking(
                format!("The code `{code}` was removed"),
                &format!("restore it or, {retire}"),
            ),
        }
    }

    fn retired(&mut self, old: &'a Document, new: &'a Document) {
        let (was, is) = (by_code(old), by_code(new));
        for code in old.retired.difference(&new.retired).filter(|&code| !is.contains_key(&**code)) {
            self.code = Some(code);
            self.breaking(
                format!("The retired code `{code}` was forgotten"),
                "put it back in `retired(..)`, so that it is never used again",
            );
        }
        for code in new.retired.difference(&old.retired).filter(|&code| !was.contains_key(&**code))
        {
            self.code = Some(code);
            self.added(format!("The retired code `{code}` is new"));
        }
    }

    /// Compares the records of one code.
    fn statuses(&mut self, old: &[Record], new: &[Record]) {
        let code = format!("`{}`", old[0].code);
        let list = |records: &[Record]| {
            let statuses: Vec<_> = records.iter().map(|record| record.status.to_string()).collect();
            statuses.join("/")
        };
        let (was, is) = (list(old), list(new));
        if was != is {
            self.breaking(
                format!("The status of {code} changed from {was} to {is}"),
                "restore it, and add a new code for the new status",
            );
        }
        if let ([old], [new]) = (old, new) {
            return self.record(&code, old, new);
        }
        for old in old {
            if let Some(new) = new.iter().find(|new| new.status == old.status) {
                self.record(&format!("{code} (status {})", old.status), old, new);
            }
        }
    }

    fn record(&mut self, code: &str, old: &Record, new: &Record) {
        if old.numeric != new.numeric {
            let kind = if new.numeric { "a number, not as text" } else { "text, not as a number" };
            let remedy = format!("write `code = {}`", literal(old));
            self.breaking(format!("The code {code} is now sent as {kind}"), &remedy);
        }
        if old.retry != new.retry {
            let (was, is) = (&old.retry, &new.retry);
            self.breaking(
                format!("The retry class of {code} changed from `{was}` to `{is}`"),
                "restore it with `retry`, and add a new code for the new class",
            );
        }
        self.details(code, old, new);
        match (old.issues, new.issues) {
            (true, false) => self
                .breaking(format!("The code {code} lost its issues"), "restore the `issues` field"),
            (false, true) => self.added(format!("The `issues` field of {code} is new")),
            _ => {}
        }
        for name in old.headers.difference(&new.headers) {
            self.breaking(format!("The header `{name}` of {code} was removed"), "restore it");
        }
        for name in new.headers.difference(&old.headers) {
            self.added(format!("The header `{name}` of {code} is new"));
        }
        self.tags(code, old, new);
        // A fallback for its own status moves with the status, which is reported already.
        if old.status == new.status {
            self.fallbacks(code, old, new);
        }
        if old.deprecated != new.deprecated {
            let state = if new.deprecated { "now" } else { "no longer" };
            let advice = "update the manifest, and tell your clients";
            self.compatible(format!("The code {code} is {state} deprecated"), advice);
        }
    }

    fn details(&mut self, code: &str, old: &Record, new: &Record) {
        for (key, was, is) in paired(&old.details, &new.details) {
            let detail = format!("The detail `{key}` of {code}");
            let Some(was) = was else {
                self.added(format!("{detail} is new"));
                continue;
            };
            let Some(is) = is else {
                let remedy = format!("restore it, or keep the key with `detail = {key:?}`");
                self.breaking(format!("{detail} was removed"), &remedy);
                continue;
            };
            if was.json_type != is.json_type {
                self.breaking(
                    format!("{detail} changed from `{}` to `{}`", was.json_type, is.json_type),
                    "restore its type, and add a new detail for the new one",
                );
            }
            match (was.optional, is.optional) {
                (false, true) if old.fallback.is_empty() && !new.fallback.is_empty() => self
                    .breaking(
                        format!(
                            "{detail} became optional, as a `fallback` is sent without details"
                        ),
                        "move `fallback` to another variant",
                    ),
                (false, true) => self.breaking(
                    format!("{detail} became optional"),
                    "keep sending it, and add a new code for the case without it",
                ),
                (true, false) => self.added(format!("{detail} is now always sent")),
                _ => {}
            }
        }
    }

    fn tags(&mut self, code: &str, old: &Record, new: &Record) {
        for (name, was, is) in paired(&old.tags, &new.tags) {
            let tag = format!("The tag `{name}` of {code}");
            match (was, is) {
                (Some(_), None) => self.breaking(format!("{tag} is no longer sent"), "restore it"),
                (Some(was), Some(is)) if was != is => {
                    self.breaking(format!("{tag} changed from `{was}` to `{is}`"), "restore it");
                }
                (None, _) => self.added(format!("{tag} is new")),
                _ => {}
            }
        }
    }

    fn fallbacks(&mut self, code: &str, old: &Record, new: &Record) {
        let covers_class = new.fallback.iter().any(|statuses| statuses.ends_with("xx"));
        for statuses in old.fallback.difference(&new.fallback).filter(|_| !covers_class) {
            self.breaking(
                format!("The code {code} no longer answers for a bare {statuses}"),
                "restore its `fallback`",
            );
        }
        for statuses in new.fallback.difference(&old.fallback) {
            self.added(format!("The code {code} now answers for a bare {statuses}"));
        }
    }
}

/// The code as an attribute spells it.
fn literal(record: &Record) -> String {
    if record.numeric { record.code.clone() } else { format!("{:?}", record.code) }
}
