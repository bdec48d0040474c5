//! Each version in each envelope, with what it sends and what its clients have.

use std::any::type_name;

use api_error_catalog::__private::Bare;
use api_error_catalog::bytes::Bytes;
use api_error_catalog::envelope::{Flat, Minimal, Nested, Problem, Tagged};
use api_error_catalog::export::Manifest;
use api_error_catalog::{ApiErrorCatalog, Catalog, Received, StatusCode, envelope};
use fastrand::Rng;
use http::Response;

use super::versions::{self, Version, Visitor};

const SEED: u64 = 0x5eed;
const SAMPLES: usize = 8;

pub struct Release {
    pub name: String,
    pub catalog: &'static Catalog,
    pub manifest: Manifest,
    pub reads: fn(&Received) -> bool,
    /// By its handlers.
    pub sent: Vec<Response<Bytes>>,
    /// By the error layer, with the version's own status and code.
    pub bare: Vec<Response<Bytes>>,
}

impl Release {
    fn new<E: Version>(outer: &str, catalog: &'static Catalog, sent: Vec<Response<Bytes>>) -> Self {
        let bare = Bare::new(catalog, StatusCode::CONFLICT).unwrap();
        let mut waiting = bare.clone();
        waiting.set_retry_after("7");
        let bare = [bare, waiting].into_iter().filter(|bare| bare.entry().code() == "subject");
        Self {
            name: format!("{} in {outer}", type_name::<E>().rsplit("::").next().unwrap()),
            catalog,
            manifest: Manifest::from_json(&catalog.manifest().to_json()).unwrap(),
            reads: E::reads,
            sent,
            bare: bare.map(|bare| bare.render().to_response()).collect(),
        }
    }
}

fn responses(respond: &dyn Fn(&mut Rng) -> Response<Bytes>) -> Vec<Response<Bytes>> {
    let mut rng = Rng::with_seed(SEED);
    (0..SAMPLES).map(|_| respond(&mut rng)).collect()
}

envelope! {
    struct Nulls {
        "code": code, "type": tag("type"), "wait": retry_after_ms, "link": docs_url,
        "issues": issues { "field": field, "message": message }, "details": { ..details },
    }
    struct Open { "code": code, "rest": { ..message_by_field("base"), ..details } }
    struct OpenAndTraced {
        "code": code, "rest": { ..message_by_field("base"), ..details, "trace": "none" },
    }
    struct OpenAndTitled {
        "code": code, "title": title, "rest": { ..message_by_field("base"), ..details },
    }
    struct OpenAndPlaced {
        "code": code, "the x"?: detail("x"), "rest": { ..message_by_field("base"), ..details },
    }
    #[header("x-code" = code)]
    #[header("x-type" = tag("type"))]
    struct OpenAndHeaded { "code": code, "rest": { ..message_by_field("base"), ..details } }
    #[status = 200]
    struct OpenAndOk { "code": code, "status": status, "rest": { ..message_by_field("base"), ..details } }
    struct Choices {
        "code": code, "status": status, "type": tag("type") else "plain", "param": detail("y"),
        "link": docs_url else "about:blank",
        "detail": issues { "loc": [location, ..path], "msg": message } else message,
        "extras": [
            { "kind": "info", "metadata": { ..details_as_text } } if details,
            { "kind": "retry", "delay": retry_after_duration } if retry_after,
        ],
    }
}

macro_rules! outers {
    ($($name:ident [$($key:tt)*])*) => {
        /// For each outer catalog, its releases in the order of the versions.
        pub fn all() -> Vec<Vec<Release>> {
            vec![$({
                #[derive(Debug, ApiErrorCatalog)]
                #[api_error($($key)*)]
                enum Outer<E> {
                    #[api_error(transparent)]
                    Inner(E),
                }

                struct $name;

                impl Visitor for $name {
                    type Output = Release;

                    fn visit<E: Version>() -> Release {
                        let sent = responses(&|rng| Outer::Inner(E::seeded(rng)).to_response());
                        Release::new::<E>(stringify!($name), Outer::<E>::CATALOG, sent)
                    }
                }

                versions::each::<$name>()
            }),*]
        }
    };
}

outers! {
    InNested [envelope = Nested]
    InFlat [envelope = Flat]
    InTagged [envelope = Tagged]
    InMinimal [envelope = Minimal]
    InProblem [envelope = Problem]
    InNulls [envelope = Nulls]
    Linked [envelope = Nulls, docs_url = "https://a.example/{code}"]
    Moved [envelope = Nulls, docs_url = "https://b.example/{code}"]
    InOpen [envelope = Open]
    Traced [envelope = OpenAndTraced]
    Titled [envelope = OpenAndTitled]
    Placed [envelope = OpenAndPlaced]
    Headed [envelope = OpenAndHeaded]
    AlwaysOk [envelope = OpenAndOk]
    InChoices [envelope = Choices]
    LinkedChoices [envelope = Choices, docs_url = "https://a.example/{code}"]
}
