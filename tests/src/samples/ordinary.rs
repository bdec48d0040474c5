//! Every kind of variant and of detail.

use std::collections::BTreeMap;
use std::time::Duration;

use api_error_catalog::{ApiErrorCatalog, Issue, Issues, Location};
use schemars::JsonSchema;
use serde::Serialize;

#[derive(Debug, Serialize, JsonSchema)]
pub struct Money {
    pub cents: u32,
    pub currency: Currency,
}

#[derive(Debug, Serialize, JsonSchema)]
pub enum Currency {
    Eur,
    Usd,
}

/// It has no schema, so it may be any JSON.
#[derive(Debug, Serialize)]
pub struct Unknown(pub u8, pub bool);

#[derive(Debug, ApiErrorCatalog)]
#[api_error(retired("order_locked"))]
pub enum Ordinary {
    /// No order with this id is visible to the caller.
    ///
    /// Check that:
    ///
    /// - the id is the order's, and not the `invoice`'s;
    /// - the token is for the same shop.
    #[api_error(status = 404, message = "Order {id} was not found.")]
    #[api_error(user_message = "We could not find that order.", tags(type = "lookup"))]
    OrderNotFound {
        #[api_error(detail)]
        id: u64,
    },

    /// There is nothing at this address.
    #[api_error(status = 404, fallback)]
    NoRoute,

    /// The stock does not cover the order.
    #[api_error(status = 409, retry = after_fix)]
    OutOfStock {
        #[api_error(detail)]
        sku: String,
        #[api_error(detail)]
        is_discontinued: bool,
        #[api_error(detail)]
        weight: f64,
        #[api_error(detail)]
        alternatives: Vec<String>,
        #[api_error(detail)]
        by_store: BTreeMap<String, Vec<Option<u32>>>,
        #[api_error(detail)]
        restock_days: Option<u8>,
    },

    /// The account cannot pay.
    #[api_error(status = 402, code = 40201)]
    Unpaid {
        #[api_error(detail)]
        due: Money,
        #[api_error(detail)]
        earlier: Option<Vec<Money>>,
        #[api_error(detail)]
        trace: Unknown,
    },

    /// Some fields are invalid.
    #[api_error(status = 422, retry = after_fix)]
    Invalid(#[api_error(issues)] Issues, #[api_error(detail = "form")] u8),

    /// The declared length is too large.
    #[api_error(
        status = 400,
        code = "too_large",
        shared_code,
        user_message = "Pick a smaller file."
    )]
    DeclaredTooLarge(#[api_error(detail = "limit")] u32),

    /// The body is too large.
    #[api_error(status = 413, code = "too_large", shared_code, retry = after_delay, retry_after = 1)]
    TooLarge,

    /// The token has expired.
    #[api_error(status = 401, headers("WWW-Authenticate" = "Bearer"))]
    Expired,

    /// The caller has sent too many requests.
    #[api_error(status = 429)]
    RateLimited(#[api_error(retry_after)] Option<Duration>, #[api_error(header = "X-Limit")] u32),

    /// The month's quota is spent.
    #[deprecated(note = "Expect `rate_limited`.")]
    #[api_error(status = 429, retry = never)]
    QuotaSpent,

    /// The server failed unexpectedly.
    #[api_error(status = 500, fallback = "5xx")]
    Internal,

    /// The shop is closed for maintenance.
    #[api_error(status = 503)]
    Maintenance,

    #[api_error(same_as = Internal)]
    Io(std::io::Error),
}

pub fn samples() -> Vec<Ordinary> {
    let euros = |cents| Money { cents, currency: Currency::Eur };
    let stock = |restock_days| Ordinary::OutOfStock {
        sku: "tea \"</script>\u{2028}".to_owned(),
        is_discontinued: false,
        weight: 0.25,
        alternatives: vec!["mate".to_owned()],
        by_store: BTreeMap::from([("__proto__".to_owned(), vec![Some(2), None])]),
        restock_days,
    };
    let issues = vec![
        Issue::new("must not be empty").key("pages").index(2).key("title").code("length"),
        Issue::new("is not a title").key("pages").index(2).key("title"),
        Issue::new("is not a date").key("a/b~c é").location(Location::Query),
        Issue::new("the start must precede the end"),
    ];
    let invalid = |issues: Vec<Issue>| Ordinary::Invalid(issues.into(), 3);
    #[allow(deprecated)]
    let samples = vec![
        Ordinary::OrderNotFound { id: 7 },
        Ordinary::NoRoute,
        stock(None),
        stock(Some(4)),
        Ordinary::Unpaid { due: euros(5), earlier: None, trace: Unknown(1, true) },
        Ordinary::Unpaid { due: euros(5), earlier: Some(vec![euros(1)]), trace: Unknown(0, false) },
        invalid(issues),
        invalid(Vec::new()),
        invalid(vec![Issue::new("is wrong as a whole")]),
        // Fields that are named like an envelope's members.
        invalid(["retryAfter", "form", "error"].map(|key| Issue::new("is bad").key(key)).into()),
        Ordinary::DeclaredTooLarge(1024),
        Ordinary::TooLarge,
        Ordinary::Expired,
        Ordinary::RateLimited(None, 10),
        Ordinary::RateLimited(Some(Duration::from_millis(1500)), 10),
        Ordinary::RateLimited(Some(Duration::from_secs(3600)), 10),
        Ordinary::QuotaSpent,
        Ordinary::Internal,
        Ordinary::Maintenance,
        Ordinary::Io(std::io::Error::other("secret")),
    ];
    samples
}
