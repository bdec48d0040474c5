//! The catalog from which the clients are made, with each kind of type that a detail can have.

use std::collections::BTreeMap;

use api_error_catalog::ApiErrorCatalog;
use schemars::JsonSchema;
use serde::Serialize;

/// An amount. # noqa
#[derive(Debug, Serialize, JsonSchema)]
pub struct Money {
    /// In the currency's *smallest* unit.
    cents: u32,
    currency: Currency,
    rate: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    note: Option<Sku>,
}

#[derive(Debug, Serialize, JsonSchema)]
pub enum Currency {
    Eur,
    /// With a comment, schemars lists it apart.
    Usd,
}

#[derive(Debug, Serialize, JsonSchema)]
pub struct Sku(String);

#[derive(Debug, Serialize, JsonSchema)]
#[serde(tag = "type", rename_all = "snake_case")]
pub enum Payment {
    Cash,
    Card { last4: String },
    Credit(Money),
}

/// The tag sorts after the content, so a check meets the recursion first.
#[derive(Debug, Serialize, JsonSchema)]
#[serde(tag = "t", content = "c")]
pub enum Rule {
    Not(Box<Rule>),
    Twice(Box<Rule>),
    Always,
}

#[derive(Debug, Serialize, JsonSchema)]
#[serde(untagged)]
pub enum Tree {
    Leaf(u8),
    Wide(u64),
    List(Vec<Tree>),
    Map(BTreeMap<String, Tree>),
}

/// It is named like a global of TypeScript.
#[derive(Debug, Serialize, JsonSchema)]
pub struct Response<T> {
    #[serde(flatten)]
    delivery: Delivery,
    pair: (u8, T),
    extra: Option<serde_json::Value>,
}

#[derive(Debug, Serialize, JsonSchema)]
pub enum Delivery {
    Post { days: u8 },
    Pickup(Sku),
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(status = 402)]
pub enum Billing {
    #[api_error(code = "no funds")]
    NoFunds,
}

#[derive(Debug, ApiErrorCatalog)]
pub struct Timed {
    #[api_error(kind)]
    kind: Billing,
    /// How long the bank took.
    #[api_error(detail, example = 12)]
    took_ms: u64,
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(backoff(max_attempts = 3, base_ms = 1))]
pub enum Shop {
    #[api_error(status = 401, headers("WWW-Authenticate" = "Bearer"))]
    Expired,
    #[allow(deprecated, reason = "`{shop}` is meant to stay as it is")]
    #[api_error(status = 404, user_message = "Order {id} is not in {shop}; see {{id}} or {}.")]
    NoOrder {
        /// type: the order's number. */ @ts-ignore # noqa # type: ignore
        ///
        #[doc = "It has\u{200b}no \u{200f}sign."]
        #[api_error(detail, example = 1299)]
        id: u64,
    },
    #[api_error(status = 409, retry_after = 1)]
    Locked,
    #[api_error(status = 409, retry = after_delay)]
    #[expect(dead_code, reason = "only the modules' tests read it")]
    Busy(#[api_error(detail = "price")] Money),
    #[api_error(status = 429, retry = never, user_message = "Zero\u{200b}width\u{200f}")]
    QuotaSpent,
    #[api_error(status = 500, fallback = "5xx")]
    Internal,
    #[api_error(status = 503, no_effect)]
    Paused,
    #[api_error(
        status = 402,
        code = 40201,
        user_message = "{sku}: {sizes}, {ratio}, {is_new}, {late}"
    )]
    TooDear {
        #[api_error(detail)]
        price: Money,
        #[api_error(detail)]
        sku: Sku,
        #[api_error(detail)]
        sizes: Vec<u8>,
        #[api_error(detail)]
        ratio: f32,
        #[api_error(detail)]
        is_new: bool,
        #[api_error(detail)]
        late: Option<Money>,
    },
    #[api_error(status = 422)]
    Odd {
        #[api_error(detail)]
        payments: Vec<Payment>,
        #[api_error(detail)]
        rule: Rule,
        #[api_error(detail)]
        tree: Tree,
        #[api_error(detail)]
        responses: BTreeMap<String, Response<bool>>,
    },
    /// The provider has refused.
    #[api_error(status = 502)]
    Provider(#[api_error(status)] u16),
    #[api_error(transparent)]
    Timed(Timed),
}

api_error_catalog_tests::same_from_source!(
    "tests/clients/main.rs",
    crate::scenarios::shop::Billing,
    crate::scenarios::shop::Timed
);

pub fn samples() -> Vec<(&'static str, Shop)> {
    let sku = |text: &str| Sku(text.to_owned());
    let money = |currency, rate| Money { cents: 5, currency, rate, note: None };
    let dear = |ratio: f32, late| Shop::TooDear {
        price: money(Currency::Eur, ratio.into()),
        sku: sku("{ratio} $& \\1"),
        sizes: vec![1, 2],
        ratio,
        is_new: true,
        late,
    };
    let response = |delivery| Response { delivery, pair: (1, true), extra: None };
    let nested = |inner, level| if level % 2 == 0 { Rule::Not(inner) } else { Rule::Twice(inner) };
    let odd = Shop::Odd {
        payments: vec![
            Payment::Cash,
            Payment::Card { last4: "4242".to_owned() },
            Payment::Credit(money(Currency::Usd, 1.5)),
        ],
        rule: (0..80).fold(Rule::Always, |inner, level| nested(Box::new(inner), level)),
        tree: Tree::Map(
            [("a".to_owned(), Tree::List(vec![Tree::Leaf(1), Tree::Wide(300)]))].into(),
        ),
        responses: BTreeMap::from([
            ("a".to_owned(), response(Delivery::Post { days: 2 })),
            ("b".to_owned(), response(Delivery::Pickup(sku("tea")))),
        ]),
    };
    vec![
        ("no_order", Shop::NoOrder { id: 7 }),
        ("dear", dear(2.0, None)),
        ("late", dear(0.5, Some(money(Currency::Usd, 1.0)))),
        ("nan", dear(f32::NAN, None)),
        ("odd", odd),
        ("provider", Shop::Provider(418)),
        ("timed", Shop::Timed(Timed { kind: Billing::NoFunds, took_ms: 9 })),
    ]
}
