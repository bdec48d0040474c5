//! Fields whose types a build script does not have.

#![allow(dead_code)]

use std::collections::BTreeMap;
use std::num::NonZero;

use api_error_catalog::catalog::DetailType::{self, Any, Integer, List, Map};
use api_error_catalog::{ApiErrorCatalog, from_source};

#[derive(Debug, serde::Serialize)]
struct Sku(String);

macro_rules! declare_count {
    () => {
        type Count = u32;
    };
}
declare_count!();

#[derive(Debug, thiserror::Error, ApiErrorCatalog)]
#[api_error(axum, status = 409)]
enum Error {
    #[error("short")]
    Short {
        #[api_error(detail, example = "tea")]
        sku: Sku,
        #[api_error(detail)]
        other: Option<serde_json::Value>,
        #[api_error(detail)]
        all: Vec<Sku>,
        #[api_error(detail)]
        by_shop: Option<BTreeMap<String, Sku>>,
        #[api_error(detail)]
        by_sku: BTreeMap<Sku, u8>,
        #[api_error(detail)]
        count: NonZero<Count>,
    },
    #[error("busy")]
    #[api_error(status = 429)]
    Busy(#[api_error(retry_after)] tokio::time::Duration),
    #[error(transparent)]
    #[api_error(status = 500)]
    Other(#[from] anyhow::Error),
}

#[test]
fn a_detail_is_any_json_in_the_outline_around_it() {
    let catalog = from_source!("tests/from_source/main.rs", unknown_types::Error);
    let details = catalog.find("short").unwrap().details();
    let described: Vec<(bool, DetailType)> =
        details.iter().map(|detail| (detail.is_optional(), detail.value_type())).collect();
    assert_eq!(
        described,
        [
            (false, Any),
            (true, Any),
            (false, List(&Any)),
            (true, Map(&Any)),
            (false, Map(&Integer)),
            (false, Any),
        ],
    );
    assert_eq!(details[0].example(), Some("\"tea\""));
}

#[test]
fn a_wait_may_be_absent_or_a_date() {
    #[derive(Debug, ApiErrorCatalog)]
    enum Widest {
        #[api_error(status = 429)]
        Busy(#[api_error(retry_after)] Option<std::time::SystemTime>),
    }

    let catalog = from_source!("tests/from_source/main.rs", unknown_types::Error);
    assert_eq!(catalog.find("busy"), Widest::CATALOG.find("busy"));
    assert_ne!(catalog.find("busy"), Error::CATALOG.find("busy"));
}
