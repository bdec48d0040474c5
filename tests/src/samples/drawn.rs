//! Catalogs in the envelopes that the build script draws. Each is a struct around a kind, one of
//! whose variants has the next catalog's envelope.

use std::collections::BTreeMap;
use std::time::Duration;

use api_error_catalog::bytes::Bytes;
use api_error_catalog::http::Response;
use api_error_catalog::{ApiErrorCatalog, Catalog, Issue, Issues, Location, Received, envelope};
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Owner {
    Nobody,
    Team { id: u32 },
}

#[derive(Debug, Clone, PartialEq, ApiErrorCatalog)]
#[api_error(decode)]
pub enum Kind {
    #[api_error(status = 404, code = "no such thing", tags(type = "lookup"))]
    Plain,
    #[api_error(status = 409, code = -32001, message = "Taken")]
    Detailed {
        #[api_error(detail)]
        name: String,
        #[api_error(detail)]
        count: Option<i64>,
        #[api_error(detail)]
        scopes: Vec<String>,
        #[api_error(detail)]
        limits: BTreeMap<String, bool>,
        #[api_error(detail)]
        owner: Owner,
    },
    #[api_error(status = 422, retry = after_fix)]
    Invalid(#[api_error(issues)] Issues),
    #[api_error(status = 429, code = "busy", shared_code, user_message = "Slow down.")]
    Limited(#[api_error(retry_after)] Option<Duration>),
    #[api_error(status = 503, code = "busy", shared_code, user_message = "We are busy.")]
    Overloaded,
    #[api_error(status = 502)]
    Upstream(#[api_error(status)] Option<u16>),
}

/// An error of any of the catalogs.
#[derive(Debug, Clone, PartialEq)]
pub struct Sample {
    /// `Err` is the variant with an envelope of its own, and holds its detail `name`.
    pub kind: Result<Kind, String>,
    pub text: Option<String>,
    pub took_ms: Option<u32>,
}

/// What an envelope has of an error, besides its code, its status and its details.
#[derive(Debug, Clone, Copy)]
pub struct Carries {
    pub message: bool,
    /// If it has the tag `type`, what an error without one gets.
    pub tag: Option<Option<&'static str>>,
    pub request_id: bool,
    /// The wait is rounded up to a multiple of this.
    pub wait_step_ms: u32,
    pub issues: IssueForm,
}

#[derive(Debug, Clone, Copy)]
pub enum IssueForm {
    PathAndLocation,
    Path,
    Field,
    ByField,
    First,
}

pub struct Drawn {
    pub name: &'static str,
    pub declaration: &'static str,
    pub catalog: &'static Catalog,
    pub carries: Carries,
    pub carries_of_variant: Carries,
    pub send: fn(&Sample, Option<&str>) -> Response<Bytes>,
    pub typed: fn(&Received) -> Option<Sample>,
}

macro_rules! drawn {
    ($($name:ident $next:ident { $($carries:tt)* } { $($declaration:tt)* })*) => {
        pub fn all() -> Vec<Drawn> {
            vec![$(Drawn {
                name: stringify!($name),
                declaration: stringify!($($declaration)*),
                catalog: $name::Error::CATALOG,
                carries: $name::CARRIES,
                carries_of_variant: $next::CARRIES,
                send: $name::send,
                typed: $name::typed,
            }),*]
        }

        $(mod $name {
            use super::*;

            pub const CARRIES: Carries = Carries { $($carries)* };

            envelope! { $($declaration)* }

            #[derive(Debug, ApiErrorCatalog)]
            #[api_error(decode, envelope = Shape, docs_url = "https://example.com/{code}")]
            enum Either {
                #[api_error(transparent)]
                Kind(Kind),
                #[api_error(status = 410, envelope = super::$next::Shape)]
                Moved(#[api_error(detail = "name")] String),
            }

            #[derive(Debug, ApiErrorCatalog)]
            #[api_error(decode)]
            pub struct Error {
                #[api_error(kind)]
                kind: Either,
                #[api_error(message)]
                text: Option<String>,
                #[api_error(detail)]
                took_ms: Option<u32>,
            }

            pub fn send(sample: &Sample, request_id: Option<&str>) -> Response<Bytes> {
                let Sample { kind, text, took_ms } = sample.clone();
                let kind = kind.map_or_else(Either::Moved, Either::Kind);
                respond(&Error { kind, text, took_ms }, request_id)
            }

            pub fn typed(received: &Received) -> Option<Sample> {
                let Error { kind, text, took_ms } = received.typed()?;
                let kind = match kind {
                    Either::Kind(kind) => Ok(kind),
                    Either::Moved(name) => Err(name),
                };
                Some(Sample { kind, text, took_ms })
            }
        })*
    };
}

include!(concat!(env!("OUT_DIR"), "/drawn.rs"));

fn respond(error: &impl ApiErrorCatalog, request_id: Option<&str>) -> Response<Bytes> {
    request_id.map_or_else(|| error.to_response(), |id| error.render().request_id(id).to_response())
}

/// Each variant, with its optional parts and without.
pub fn samples() -> Vec<Sample> {
    let detailed = |name: &str, count, scopes: &[&str], owner| Kind::Detailed {
        name: name.to_owned(),
        count,
        scopes: scopes.iter().map(|&scope| scope.to_owned()).collect(),
        limits: scopes.iter().map(|&scope| (scope.to_owned(), true)).collect(),
        owner,
    };
    let issues = vec![
        Issue::new("is empty").key("pages").index(2).key("a/b é").code("length"),
        Issue::new("is no date").key("since").location(Location::Query),
        Issue::new("is wrong as a whole"),
    ];
    let kinds = [
        Ok(Kind::Plain),
        Ok(detailed("7", None, &[], Owner::Nobody)),
        Ok(detailed("a \"b\"", Some(-3), &["read", "null"], Owner::Team { id: 4 })),
        Ok(Kind::Invalid(issues.into())),
        Ok(Kind::Invalid(Issues::new())),
        Ok(Kind::Limited(None)),
        Ok(Kind::Limited(Some(Duration::from_millis(1500)))),
        Ok(Kind::Overloaded),
        Ok(Kind::Upstream(None)),
        Ok(Kind::Upstream(Some(429))),
        Err("elsewhere".to_owned()),
    ];
    let both = |kind: Result<Kind, String>| {
        let plain = Sample { kind, text: None, took_ms: None };
        [Sample { text: Some("As \"told\"".to_owned()), took_ms: Some(12), ..plain.clone() }, plain]
    };
    kinds.into_iter().flat_map(both).collect()
}
