//! Encoding, then decoding, gives back the same public data, as far as the envelope carries it.

use std::collections::BTreeMap;
use std::time::Duration;

use api_error_catalog::{ApiErrorCatalog, Issue, Issues, Location, Received, envelope};
use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
enum Owner {
    Nobody,
    Team { id: u128 },
}

#[derive(Debug, Clone, PartialEq, ApiErrorCatalog)]
#[api_error(decode)]
enum Sample {
    #[api_error(status = 404)]
    Plain,
    #[api_error(status = 409, message = "{name} is taken")]
    Detailed {
        #[api_error(detail)]
        name: String,
        #[api_error(detail)]
        id: u64,
        #[api_error(detail = "the \"big\" one")]
        big: u128,
        #[api_error(detail)]
        low: i128,
        #[api_error(detail)]
        ratio: f64,
        #[api_error(detail)]
        scopes: Vec<String>,
        #[api_error(detail)]
        note: Option<String>,
        #[api_error(detail)]
        owners: BTreeMap<String, Owner>,
    },
    #[api_error(status = 422)]
    Invalid(#[api_error(issues)] Issues, #[api_error(detail = "Form")] String),
    #[api_error(status = 429, code = 42901)]
    Limited(#[api_error(retry_after)] Duration, #[api_error(header = "X-Limit")] Option<u32>),
}

pub fn text() -> impl Strategy<Value = String> {
    vec(any::<char>(), 0..12).prop_map(String::from_iter)
}

/// No key is all digits, which a pointer could not tell from a position, or one of a preset's own.
pub fn issue() -> impl Strategy<Value = Issue> {
    let step = prop_oneof!["[xé/~% .\\[\\]\"]{0,3}".prop_map(Ok), (0..12_usize).prop_map(Err)];
    let location = prop_oneof![Just(Location::Body), Just(Location::Query), Just(Location::Header)];
    (text(), vec(step, 0..4), location).prop_map(|(message, path, location)| {
        let start = Issue::new(message).location(location).code("rule");
        path.into_iter().fold(start, |issue, step| match step {
            Ok(key) => issue.key(key),
            Err(index) => issue.index(index),
        })
    })
}

fn sample() -> impl Strategy<Value = Sample> {
    let owner = prop_oneof![Just(Owner::Nobody), any::<u128>().prop_map(|id| Owner::Team { id })];
    let numbers = any::<(u64, u128, i128, f64)>();
    let more = (vec(text(), 0..3), prop::option::of(text()), btree_map(text(), owner, 0..3));
    prop_oneof![
        1 => Just(Sample::Plain),
        4 => (text(), numbers, more).prop_map(|(name, (id, big, low, ratio), (scopes, note, owners))| {
            Sample::Detailed { name, id, big, low, ratio, scopes, note, owners }
        }),
        4 => (vec(issue(), 0..6), text()).prop_map(|(all, form)| Sample::Invalid(all.into(), form)),
        1 => any::<(u64, Option<u32>)>()
            .prop_map(|(seconds, limit)| Sample::Limited(Duration::from_secs(seconds), limit)),
    ]
}

/// What an envelope says of one issue.
pub type Carried = (Option<String>, String, String);

pub fn with_field(issue: &Issue) -> Carried {
    (issue.field().map(str::to_owned), issue.message().to_owned(), String::new())
}

pub fn with_path(issues: &Issues) -> Vec<Carried> {
    let path = |issue: &Issue| format!("{:?}", issue.path());
    issues.iter().map(|issue| (Some(path(issue)), issue.message().into(), String::new())).collect()
}

fn with_location(issues: &Issues) -> Vec<Carried> {
    let carried = |issue| {
        let (field, message, _) = with_field(issue);
        (field, message, issue.get_location().to_string())
    };
    issues.iter().map(carried).collect()
}

pub fn grouped_by_field(issues: &Issues) -> Vec<Carried> {
    let mut all: Vec<_> = issues.iter().map(with_field).collect();
    all.sort_by_key(|(field, ..)| issues.iter().position(|one| one.field() == field.as_deref()));
    all
}

fn first_of_each_field(issues: &Issues) -> Vec<Carried> {
    let mut all = grouped_by_field(issues);
    all.dedup_by(|later, earlier| later.0 == earlier.0);
    all
}

pub fn first_only(issues: &Issues) -> Vec<Carried> {
    issues.iter().take(1).map(with_field).collect()
}

macro_rules! round_trips {
    ($($test:ident: $envelope:ident, $carried:ident, message $message:literal, id $id:literal;)*) => {$(
        proptest! {
            #![proptest_config(ProptestConfig { failure_persistence: None, ..Default::default() })]

            #[test]
            fn $test(sample in sample(), id in "\\PC{1,9}") {
                #[derive(Debug, ApiErrorCatalog)]
                #[api_error(decode, envelope = envelope::$envelope)]
                enum Sent {
                    #[api_error(transparent)]
                    Sample(Sample),
                }

                let error = Sent::Sample(sample.clone());
                let received = Received::new(Sent::CATALOG, &error.render().request_id(&id).to_response());
                let message = error.message();
                prop_assert_eq!(received.status(), error.status());
                prop_assert_eq!(received.code(), Some(error.code()));
                prop_assert_eq!(received.entry(), Some(error.entry()));
                prop_assert_eq!(received.message(), $message.then_some(&*message));
                prop_assert_eq!(received.request_id(), $id.then_some(&*id));
                prop_assert_eq!(received.retry_after(), error.retry_after());
                let declared = error.entry().details();
                let is_declared = |(key, _)| declared.iter().any(|detail| detail.key() == key);
                prop_assert!(received.details().iter().all(is_declared));

                let Sent::Sample(decoded) = received.typed().unwrap();
                match (decoded, sample) {
                    (Sample::Invalid(decoded, form), Sample::Invalid(issues, sent_form)) => {
                        prop_assert_eq!(decoded.len(), $carried(&issues).len());
                        prop_assert_eq!(($carried(&decoded), form), ($carried(&issues), sent_form));
                    }
                    (decoded, sample) => prop_assert_eq!(decoded, sample),
                }
            }
        }
    )*};
}

round_trips! {
    nested: Nested, grouped_by_field, message true, id true;
    flat: Flat, with_path, message true, id true;
    tagged: Tagged, first_of_each_field, message true, id true;
    minimal: Minimal, first_only, message false, id false;
    flagged: Flagged, with_location, message true, id false;
    problem: Problem, with_path, message true, id true;
}
