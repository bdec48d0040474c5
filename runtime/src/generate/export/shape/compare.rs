//! How one shape differs from another, for a client that reads by the older.

use std::collections::{BTreeMap, HashSet};
use std::ptr;

use serde_json::Value;

use super::admits::Verdict;
use super::model::{Case, Object, Shape, Shaped};
use super::variants::{self, VariantIndex, is_other_variant};

/// A type may hold another at many places, and so have exponentially many paths to one change.
const MOST_DIFFERENCES: usize = 20;
/// Only a damaged file leads deeper, as a type that holds itself is compared once.
const MAX_DEPTH: usize = 200;
const MOST_CASES_NAMED: usize = 4;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(in crate::generate::export) struct Difference {
    /// It continues the detail's key: `.items[].price`.
    pub(in crate::generate::export) path: String,
    pub(in crate::generate::export) kind: Kind,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(in crate::generate::export) enum Kind {
    Removed,
    Optional,
    Retyped {
        was: String,
        is: String,
    },
    /// It may be this too, such as `null` or a new variant of an enum.
    Widened(String),
    /// It may pass this limit.
    Unlimited(String),
    /// A new field of an object that admits no others.
    Unexpected,
    Added,
    Required,
    Narrowed,
}

impl Kind {
    const fn is_breaking(&self) -> bool {
        !matches!(self, Self::Added | Self::Required | Self::Narrowed)
    }

    fn here(self) -> Difference {
        Difference { path: String::new(), kind: self }
    }
}

impl Shaped {
    /// The breaking differences come first.
    pub(in crate::generate::export) fn differences_since(&self, old: &Self) -> Vec<Difference> {
        if self == old {
            return Vec::new();
        }
        let (known, order) = (BTreeMap::new(), Vec::new());
        Comparison { old, new: self, known, order, depth: 0 }.shapes(&old.root, &self.root)
    }
}

/// An old shape and a new one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Pair<'a> {
    /// Two lists or objects, by their addresses.
    Containers(*const Shape, *const Shape),
    /// Two references to named types, which are the same pair wherever they stand.
    Types(&'a Shape, &'a Shape),
}

/// Whether the shape is a named type, or an `Option` of one.
fn names_a_type(shape: &Shape) -> bool {
    match shape {
        Shape::OneOf(options) => matches!(options[..], [Shape::Null, Shape::Type(_)]),
        _ => matches!(shape, Shape::Type(_)),
    }
}

struct Comparison<'a> {
    old: &'a Shaped,
    new: &'a Shaped,
    /// A pair that is still being compared has no differences so far, which ends a recursive type.
    known: BTreeMap<Pair<'a>, Option<Vec<Difference>>>,
    /// The pairs that were found harmless, in that order.
    order: Vec<Pair<'a>>,
    depth: usize,
}

fn breaks(differences: &[Difference]) -> usize {
    differences.iter().filter(|difference| difference.kind.is_breaking()).count()
}

impl<'a> Comparison<'a> {
    fn shapes(&mut self, old: &'a Shape, new: &'a Shape) -> Vec<Difference> {
        if !(names_a_type(old) && names_a_type(new)) {
            return self.case_by_case(old, new);
        }
        // Each variant of an enum may hold a large enum, or the same one again.
        let found = self.once(Pair::Types(old, new), |this| Some(this.case_by_case(old, new)));
        found.unwrap_or_default()
    }

    fn case_by_case(&mut self, old: &'a Shape, new: &'a Shape) -> Vec<Difference> {
        let (olds, news) = (self.old.cases(old), self.new.cases(new));
        let objects = |cases: &[Case<'_>]| {
            cases.iter().filter(|case| matches!(case.shape, Shape::Object(_))).count()
        };
        let has_rivals = objects(&olds) > 1 || objects(&news) > 1;
        let index = VariantIndex::new(&olds, has_rivals);

        // Each new case is compared with the old one that it is most like.
        let (mut found, mut matched) = (Vec::new(), HashSet::new());
        for &is in &news {
            let mut compare = |position: usize| Some((position, self.cases(olds[position], is)?));
            let twin = index.twin_of(is).and_then(&mut compare);
            let closest = twin.filter(|(_, differences)| differences.is_empty()).or_else(|| {
                let is_alike = |&position: &usize| {
                    !(has_rivals && is_other_variant(olds[position].shape, is.shape))
                };
                let alike = index.candidates_for(is.shape).into_iter().filter(is_alike);
                alike
                    .filter_map(compare)
                    .min_by_key(|(_, differences)| (breaks(differences), differences.len()))
            });
            match closest {
                Some((position, differences)) => {
                    matched.insert(position);
                    found.extend(differences);
                }
                None => found.push(Kind::Widened(name(is.shape)).here()),
            }
        }
        let is_kept = |position| !matches!(olds[position], Case { shape: Shape::Null, .. });
        if !found.is_empty() && !matched.iter().copied().any(is_kept) && breaks(&found) > 0 {
            return vec![Kind::Retyped { was: names(&olds), is: names(&news) }.here()];
        }
        if matched.len() < olds.len() && breaks(&found) == 0 {
            found.push(Kind::Narrowed.here());
        }
        found.sort_by_key(|difference| !difference.kind.is_breaking());
        found.dedup();
        found.truncate(MOST_DIFFERENCES);
        found
    }

    /// `None` if they have nothing in common.
    fn cases(&mut self, old: Case<'a>, new: Case<'a>) -> Option<Vec<Difference>> {
        if let Some(value) = variants::constant(new.shape).filter(|_| old.shape != new.shape) {
            let is_admitted = self.old.case_admits(old, &value) == Verdict::Yes;
            return is_admitted.then(|| vec![Kind::Narrowed.here()]);
        }
        let mut found = match (old.shape, new.shape) {
            (Shape::List(_) | Shape::Tuple(_) | Shape::Object(_), _) => {
                self.nested(old.shape, new.shape)?
            }
            (was, is) if was == is => Vec::new(),
            (Shape::Any, _) => vec![Kind::Narrowed.here()],
            (Shape::Integer(was), Shape::Integer(is)) if was.contains(*is) => {
                vec![Kind::Narrowed.here()]
            }
            _ => return None,
        };
        for (keyword, was) in old.limits {
            if !new.limits.get(keyword).is_some_and(|is| is_as_tight(keyword, was, is)) {
                found.push(Kind::Unlimited(format!("{keyword}: {was}")).here());
            }
        }
        if old.limits != new.limits && breaks(&found) == 0 {
            found.push(Kind::Narrowed.here());
        }
        Some(found)
    }

    fn nested(&mut self, old: &'a Shape, new: &'a Shape) -> Option<Vec<Difference>> {
        if self.depth == MAX_DEPTH {
            return None;
        }
        self.depth += 1;
        let pair = Pair::Containers(ptr::from_ref(old), ptr::from_ref(new));
        let found = self.once(pair, |this| this.containers(old, new));
        self.depth -= 1;
        found
    }

    /// Runs `compare` unless the result for this pair is known.
    fn once(
        &mut self,
        pair: Pair<'a>,
        compare: impl FnOnce(&mut Self) -> Option<Vec<Difference>>,
    ) -> Option<Vec<Difference>> {
        if let Some(found) = self.known.get(&pair) {
            return found.clone();
        }
        self.known.insert(pair, Some(Vec::new()));
        let start = self.order.len();
        let found = compare(self);

        let is_harmless = |found: &Option<Vec<_>>| found.as_deref().map(breaks) == Some(0);
        if is_harmless(&found) {
            self.order.push(pair);
        } else {
            // What seemed harmless on the way may have counted on this pair being so.
            self.order.drain(start..).for_each(|hopeful| drop(self.known.remove(&hopeful)));
        }
        self.known.insert(pair, found.clone());
        found
    }

    fn containers(&mut self, old: &'a Shape, new: &'a Shape) -> Option<Vec<Difference>> {
        match (old, new) {
            (Shape::List(was), Shape::List(is)) => Some(self.at("[]", was, is)),
            (Shape::Tuple(was), Shape::Tuple(is)) if was.len() == is.len() => {
                let items = was.iter().zip(is).enumerate();
                Some(
                    items
                        .flat_map(|(at, (was, is))| self.at(&format!("[{at}]"), was, is))
                        .collect(),
                )
            }
            (Shape::Object(was), Shape::Object(is)) => Some(self.objects(was, is)),
            _ => None,
        }
    }

    fn objects(&mut self, old: &'a Object, new: &'a Object) -> Vec<Difference> {
        let mut found = Vec::new();
        let field = |key: &str, kind| Difference { path: format!(".{key}"), kind };
        for (key, was) in old.fields() {
            let Some(is) = new.field(key) else {
                found.push(field(key, Kind::Removed));
                continue;
            };
            found.extend(self.at(&format!(".{key}"), was, is));
            match (old.required.contains_key(key), new.required.contains_key(key)) {
                (true, false) => found.push(field(key, Kind::Optional)),
                (false, true) => found.push(field(key, Kind::Required)),
                _ => {}
            }
        }
        for (key, is) in new.fields().filter(|(key, _)| old.field(key).is_none()) {
            match &old.others {
                _ if old.is_closed() => found.push(field(key, Kind::Unexpected)),
                Some(was) if breaks(&self.shapes(was, is)) > 0 => {
                    found.push(field(key, Kind::Unexpected));
                }
                _ => found.push(field(key, Kind::Added)),
            }
        }
        let values = |object: &'a Object| object.others.as_ref().filter(|_| !object.is_closed());
        match (values(old), values(new)) {
            (Some(was), Some(is)) => found.extend(self.at(".{key}", was, is)),
            (Some(_), None) => found.push(field("{key}", Kind::Removed)),
            (None, Some(_)) if old.is_closed() => found.push(field("{key}", Kind::Unexpected)),
            (None, Some(_)) => found.push(field("{key}", Kind::Added)),
            (None, None) if new.is_closed() && !old.is_closed() => {
                found.push(Kind::Narrowed.here())
            }
            (None, None) => {}
        }
        found
    }

    fn at(&mut self, step: &str, old: &'a Shape, new: &'a Shape) -> Vec<Difference> {
        let mut found = self.shapes(old, new);
        found.iter_mut().for_each(|difference| difference.path.insert_str(0, step));
        found
    }
}

fn is_as_tight(keyword: &str, was: &str, is: &str) -> bool {
    let side = keyword.trim_start_matches("exclusive").get(..3).map(str::to_ascii_lowercase);
    match (side.as_deref(), was.parse::<f64>(), is.parse::<f64>()) {
        (Some("min"), Ok(was), Ok(is)) => is >= was,
        (Some("max"), Ok(was), Ok(is)) => is <= was,
        _ => was == is,
    }
}

fn names(cases: &[Case<'_>]) -> String {
    let shown = cases.iter().take(MOST_CASES_NAMED).map(|case| name(case.shape));
    let more = (cases.len() > MOST_CASES_NAMED).then(|| "…".to_owned());
    Vec::from_iter(shown.chain(more)).join(" or ")
}

fn name(shape: &Shape) -> String {
    match shape {
        Shape::Null => "null".to_owned(),
        Shape::Boolean => "boolean".to_owned(),
        Shape::Integer(range) => range.to_string(),
        Shape::Number => "number".to_owned(),
        Shape::String => "string".to_owned(),
        Shape::Word(word) => Value::from(word.as_str()).to_string(),
        Shape::Literal(json) => json.clone(),
        Shape::List(_) => "list".to_owned(),
        Shape::Tuple(items) => format!("list of {} items", items.len()),
        Shape::Object(object) => {
            let fields = object.required.iter().map(|(key, field)| match field {
                Shape::Word(_) => format!("{key}: {}", name(field)),
                _ => key.clone(),
            });
            format!("{{{}}}", Vec::from_iter(fields).join(", "))
        }
        Shape::Any | Shape::OneOf(_) | Shape::Type(_) | Shape::Limited(..) => "any".to_owned(),
    }
}
