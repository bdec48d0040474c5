use std::fmt;

use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, thiserror::Error, ApiErrorCatalog)]
#[error("no model is named {name:?}")]
#[api_error(status = 404, message = display)]
struct NoModel {
    name: String,
}

#[derive(Debug, thiserror::Error, ApiErrorCatalog)]
#[error(transparent)]
#[api_error(transparent)]
struct Public(#[from] Gateway);

#[derive(Debug, thiserror::Error, ApiErrorCatalog)]
#[api_error(status = 400, message = display)]
enum Gateway {
    #[error(transparent)]
    #[api_error(transparent)]
    NoModel(#[from] NoModel),
    #[error("{} of {}", .0, .1.len())]
    Range(usize, Vec<u8>),
    #[error("shard {shard} refused {id}")]
    #[api_error(message = "{id} was refused.")]
    Refused { id: u8, shard: u8 },
    #[error("nothing is at {{path}}")]
    #[api_error(status = 404, fallback)]
    NoRoute,
    #[error("tenant {0} is another's")]
    #[api_error(same_as = NoRoute)]
    Foreign(u8),
}

api_error_catalog_tests::same_from_source!(
    "tests/adopting/main.rs",
    crate::with_thiserror::NoModel,
    crate::with_thiserror::Public,
    crate::with_thiserror::Gateway
);

#[test]
fn the_error_text_is_the_message_unless_the_variant_has_its_own() {
    let errors = [
        NoModel { name: "x".into() }.into(),
        Gateway::Range(9, vec![1]),
        Gateway::Refused { id: 1, shard: 2 },
        Gateway::NoRoute,
        Gateway::Foreign(3),
    ];
    assert_eq!(
        errors.map(|error| Public::from(error).message()),
        [
            "no model is named \"x\"",
            "9 of 1",
            "1 was refused.",
            "nothing is at {path}",
            "nothing is at {path}"
        ],
    );
}

#[test]
fn the_docs_have_each_template() {
    let messages: Vec<_> = Public::CATALOG.entries().map(|entry| entry.message()).collect();
    assert_eq!(
        messages,
        ["no model is named {name}", "{0} of …", "{id} was refused.", "nothing is at {path}"]
    );
}

#[test]
fn a_hand_written_display_is_the_message_each_time() {
    #[derive(Debug, ApiErrorCatalog)]
    enum E {
        #[api_error(status = 400, message = display)]
        Counted,
        #[api_error(status = 500)]
        Quiet,
    }

    impl fmt::Display for E {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            static CALLS: std::sync::atomic::AtomicU8 = std::sync::atomic::AtomicU8::new(0);
            write!(f, "call {}", CALLS.fetch_add(1, std::sync::atomic::Ordering::Relaxed))
        }
    }

    assert_eq!(E::Counted.message(), "call 0");
    assert_ne!(E::Counted.to_response().body(), E::Counted.to_response().body());
    assert_eq!(E::Quiet.message(), "Internal Server Error");
}
