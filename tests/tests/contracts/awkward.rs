//! A catalog of all that makes a generator drop a response, refuse a document or number a class.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use api_error_catalog::{ApiErrorCatalog, Issue, Issues};
use schemars::JsonSchema;
use serde::Serialize;
use serde_json::{Value, json};

/// Named like the variant that holds it.
#[derive(Debug, Serialize, JsonSchema)]
pub struct Quota {
    limit: u8,
    /// The share that is used.
    used: f32,
    period: Period,
    earlier: Option<Box<Quota>>,
}

#[derive(Debug, Serialize, JsonSchema)]
pub enum Period {
    Day,
    /// From the first of each.
    Month,
}

#[derive(Debug, Serialize, JsonSchema)]
#[schemars(rename = "Page<Größe der Kiste>")]
pub struct Page {
    anything: Value,
    each: Vec<Value>,
    by_key: BTreeMap<String, Value>,
    pair: (u8, String),
    #[schemars(length(min = 2))]
    set: BTreeSet<String>,
    #[schemars(regex(pattern = "^[A-Z]{3}$"))]
    sku: String,
}

#[derive(Debug, Serialize, JsonSchema)]
pub enum Rule {
    Always,
    Not(Box<Rule>),
    Is { field: String },
}

#[derive(Debug, Serialize, JsonSchema)]
#[serde(tag = "shape", rename_all = "snake_case")]
pub enum Area {
    Circle { radius: f64 },
    Square { side: u32 },
}

#[derive(Debug, ApiErrorCatalog)]
pub enum Awkward {
    #[api_error(status = 400)]
    Filter {
        #[api_error(detail)]
        rule: Rule,
        #[api_error(detail)]
        area: Option<Area>,
    },
    #[api_error(status = 400)]
    Unreadable {
        #[api_error(detail)]
        page: Page,
        #[api_error(detail)]
        raw: Value,
        #[api_error(detail)]
        ratio: f64,
    },
    #[api_error(status = 409, code = "too_large", shared_code)]
    TooTall(#[api_error(detail = "height")] u32),
    #[api_error(status = 409, code = "too_large", shared_code)]
    TooWide(#[api_error(detail = "width")] u32),
    #[api_error(status = 413, code = "too_large", shared_code)]
    TooLong,
    #[api_error(status = 402, code = 40201)]
    Unpaid,
    #[api_error(status = 422)]
    Invalid(#[api_error(issues)] Issues, #[api_error(detail = "form")] Option<u8>),
    #[api_error(status = 429)]
    Quota(#[api_error(detail = "quota")] Quota, #[api_error(retry_after)] Option<Duration>),
    #[api_error(status = 500, fallback = "5xx")]
    Internal,
    #[api_error(status = 500)]
    InternalError,
    #[api_error(status = 503)]
    Closed,
}

pub fn samples() -> Vec<Awkward> {
    let quota = |used, period, earlier| Quota { limit: 9, used, period, earlier };
    let earlier = Box::new(quota(1.0, Period::Day, None));
    let page = Page {
        anything: json!({ "a": [1, null] }),
        each: vec![json!(1), json!("b")],
        by_key: BTreeMap::from([("c".to_owned(), json!(true))]),
        pair: (1, "d".to_owned()),
        set: BTreeSet::from(["e", "f"].map(String::from)),
        sku: "TEA".to_owned(),
    };
    let is_named = Box::new(Rule::Is { field: "name".to_owned() });
    let issues = vec![Issue::new("is empty").key("pages").index(2), Issue::new("is wrong")];
    vec![
        Awkward::Filter { rule: Rule::Always, area: None },
        Awkward::Filter { rule: Rule::Not(is_named), area: Some(Area::Square { side: 2 }) },
        Awkward::Filter { rule: Rule::Always, area: Some(Area::Circle { radius: f64::NAN }) },
        Awkward::Unreadable { page, raw: json!([{}]), ratio: f64::INFINITY },
        Awkward::TooTall(1),
        Awkward::TooWide(2),
        Awkward::TooLong,
        Awkward::Unpaid,
        Awkward::Invalid(issues.into(), Some(1)),
        Awkward::Invalid(Issues::new(), None),
        Awkward::Quota(quota(0.5, Period::Day, None), None),
        Awkward::Quota(quota(f32::NAN, Period::Month, Some(earlier)), Some(Duration::MAX)),
        Awkward::Internal,
        Awkward::InternalError,
        Awkward::Closed,
    ]
}
