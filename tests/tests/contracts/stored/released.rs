//! The catalogs of `format-1/*.json`, which the release that wrote format 1 made of this file.

#![allow(dead_code)]

use std::time::Duration;

use api_error_catalog::{ApiErrorCatalog, Catalog, Issues, envelope};

#[derive(Debug, ApiErrorCatalog)]
#[api_error(retired("gone"))]
enum Shop {
    #[api_error(status = 404, fallback)]
    NoShelf,
    #[api_error(status = 409, code = "busy", shared_code, tags(type = "conflict"))]
    Taken(#[api_error(detail = "by")] char),
    #[api_error(status = 409, code = "busy", shared_code, retry = after_delay, retry_after = 1)]
    Locked(#[api_error(detail = "by")] u16),
    /// schemars knows the inside of a `Duration`, which is no ordinary detail.
    #[api_error(status = 422)]
    Invalid(#[api_error(issues)] Issues, #[api_error(detail = "took")] Duration),
    #[api_error(status = 429)]
    Slow(#[api_error(retry_after)] Option<Duration>, #[api_error(detail = "load")] f32),
}

#[derive(Debug, ApiErrorCatalog)]
enum Bank {
    #[api_error(status = 404, fallback)]
    NoVault,
    #[api_error(status = 500, fallback = "5xx")]
    Internal(#[api_error(detail = "steps")] Vec<Duration>),
}

envelope! {
    struct Own {
        "errors": [{ "id": code, "type": tag("type"), "link": docs_url, ..details }, 1.5, null],
        "first"?: { ..first_issue { "at": pointer } },
        "wait": retry_after_ms,
    }
}

macro_rules! catalogs {
    ($($name:literal: $envelope:path),*) => {
        [$(($name, {
            #[derive(Debug, ApiErrorCatalog)]
            #[api_error(envelope = $envelope)]
            enum ApiError {
                #[api_error(transparent)]
                Shop(Shop),
                #[api_error(transparent)]
                Bank(Bank),
            }
            ApiError::CATALOG
        })),*]
    };
}

pub fn catalogs() -> [(&'static str, &'static Catalog); 3] {
    catalogs!("nested": envelope::Nested, "problem": envelope::Problem, "own": Own)
}
