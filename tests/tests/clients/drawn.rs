//! What holds for any error in each of the envelopes that the build script draws.

use std::collections::HashMap;
use std::sync::LazyLock;
use std::time::Duration;

use api_error_catalog::{ApiErrorCatalog, Issue, Issues, Received};
use api_error_catalog_tests::samples::drawn::{self, Drawn, IssueForm, Kind, Owner, Sample};
use jsonschema::Validator;
use proptest::collection::{btree_map, vec};
use proptest::option;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};

use crate::round_trip::{self, Carried, issue};

static ALL: LazyLock<Vec<Drawn>> = LazyLock::new(drawn::all);

/// For each catalog, the validator of each status.
static VALIDATORS: LazyLock<Vec<HashMap<String, Validator>>> = LazyLock::new(|| {
    let of_catalog = |drawn: &Drawn| {
        let document: Value = serde_json::from_str(&drawn.catalog.openapi()).unwrap();
        let components = &document["components"];
        let of_status = |(status, response): (&String, &Value)| {
            let schema = &response["content"]["application/json"]["schema"];
            let whole = json!({ "allOf": [schema], "components": components });
            (status.clone(), jsonschema::draft202012::new(&whole).unwrap())
        };
        components["responses"].as_object().unwrap().iter().map(of_status).collect()
    };
    ALL.iter().map(of_catalog).collect()
});

/// Text that looks like other JSON, or like an envelope's own constants, is made likely.
fn text() -> impl Strategy<Value = String> {
    prop_oneof![r#"7|null|true|\[\]|\{\}|"a"|none|k0|k1|"#, round_trip::text()]
}

fn sample() -> impl Strategy<Value = Sample> {
    let owner = prop_oneof![Just(Owner::Nobody), any::<u32>().prop_map(|id| Owner::Team { id })];
    let details = (
        text(),
        any::<Option<i64>>(),
        vec(text(), 0..3),
        btree_map(text(), any::<bool>(), 0..2),
        owner,
    );
    let kind = prop_oneof![
        1 => Just(Kind::Plain),
        4 => details.prop_map(|(name, count, scopes, limits, owner)| {
            Kind::Detailed { name, count, scopes, limits, owner }
        }),
        4 => vec(issue(), 0..4).prop_map(|issues| Kind::Invalid(issues.into())),
        2 => option::of((0..100_000_u64).prop_map(Duration::from_millis)).prop_map(Kind::Limited),
        1 => Just(Kind::Overloaded),
        1 => option::of(prop_oneof![400..502_u16, 503..600_u16]).prop_map(Kind::Upstream),
    ];
    let kind = prop_oneof![8 => kind.prop_map(Ok), 1 => text().prop_map(Err)];
    (kind, option::of(text()), any::<Option<u32>>()).prop_map(|(kind, text, took_ms)| Sample {
        kind,
        text,
        took_ms,
    })
}

fn carried(form: IssueForm, issues: &Issues) -> Vec<Carried> {
    let with_location = |((path, message, _), issue): (Carried, &Issue)| {
        (path, message, issue.get_location().to_string())
    };
    let with_path = round_trip::with_path(issues);
    match form {
        IssueForm::PathAndLocation => {
            with_path.into_iter().zip(issues).map(with_location).collect()
        }
        IssueForm::Path => with_path,
        IssueForm::Field => issues.iter().map(round_trip::with_field).collect(),
        IssueForm::ByField => round_trip::grouped_by_field(issues),
        IssueForm::First => round_trip::first_only(issues),
    }
}

fn comes_back(drawn: &Drawn, mut sample: Sample, id: Option<&str>) -> Result<(), TestCaseError> {
    let carries = if sample.kind.is_ok() { drawn.carries } else { drawn.carries_of_variant };
    let mut response = (drawn.send)(&sample, id);
    // The wait must come from the envelope's own place.
    response.headers_mut().remove("retry-after");
    let received = Received::new(drawn.catalog, &response);
    let context = format!("{}\n{response:?}\n{received:?}", drawn.declaration);

    prop_assert_eq!(received.request_id(), id.filter(|_| carries.request_id), "{}", context);
    let own_tag = sample.kind.as_ref().ok().and_then(|kind| kind.entry().tag("type"));
    let tag = carries.tag.and_then(|default| own_tag.or(default));
    prop_assert_eq!(received.tag("type"), tag, "{}", context);
    let is_declared =
        |(key, _)| "name count scopes limits owner took_ms".split(' ').any(|it| it == key);
    prop_assert!(received.details().iter().all(is_declared), "{}", context);

    let decoded = (drawn.typed)(&received).ok_or_else(|| TestCaseError::fail(context.clone()))?;
    sample.text = sample.text.filter(|_| carries.message);
    match &mut sample.kind {
        Ok(Kind::Limited(Some(wait))) => {
            let millis = wait.as_millis().next_multiple_of(carries.wait_step_ms.into());
            *wait = Duration::from_millis(millis.try_into()?);
        }
        Ok(Kind::Invalid(sent)) => {
            let (expected, read) = (carried(carries.issues, sent), received.issues());
            prop_assert_eq!(read.len(), expected.len(), "{}", context);
            prop_assert_eq!(carried(carries.issues, read), expected, "{}", context);
            *sent = read.clone();
        }
        _ => prop_assert!(received.issues().is_empty(), "{}", context),
    }
    prop_assert_eq!(decoded, sample, "{}", context);
    Ok(())
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(12),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn decoding_gives_back_what_the_envelope_carries(sample in sample(), id in option::of("req_[a-z0-9]{1,6}")) {
        for drawn in &*ALL {
            comes_back(drawn, sample.clone(), id.as_deref())?;
        }
    }

    #[test]
    fn the_body_validates_against_its_schema(sample in sample(), id in option::of("req_[a-z0-9]{1,6}")) {
        for (drawn, validators) in ALL.iter().zip(&*VALIDATORS) {
            let response = (drawn.send)(&sample, id.as_deref());
            // A status from a field is documented under the declared one.
            let is_forwarded = matches!(sample.kind, Ok(Kind::Upstream(_))) && response.status() != 200;
            let status = if is_forwarded { 502 } else { response.status().as_u16() };
            let (validator, body) = (&validators[&status.to_string()], serde_json::from_slice(response.body())?);
            prop_assert!(validator.is_valid(&body), "{}\n{}", drawn.declaration, body);
            prop_assert!(!validator.is_valid(&json!("another body")), "{}", drawn.declaration);
        }
    }
}
