//! Types that a `macro_rules!` writes, with keys from its caller.

use api_error_catalog::{ApiErrorCatalog, export::Subset};

macro_rules! errors {
    ($(#[$outer:meta])* $name:ident { $($(#[$inner:meta])* $variant:ident($type:ty),)* }) => {
        #[derive(Debug, thiserror::Error, ApiErrorCatalog)]
        $(#[$outer])*
        enum $name { $($(#[$inner])* $variant($type),)* }
    };
}

errors! {
    #[api_error(axum, status = 400, message = display, sets(Parse(Port, Socket)))]
    Config {
        #[error("{0} is no port")]
        Port(u32),
        #[cfg(any())]
        #[error("{0} is no socket")]
        Socket(String),
        #[error("{0} is no host")]
        Host(String),
    }
}

#[test]
fn the_caller_may_make_display_the_message() {
    assert_eq!(Config::Host("_".into()).message(), "_ is no host");
}

#[test]
fn a_variant_that_cfg_switches_off_is_left_out_of_its_set() {
    assert!(Parse::entries().map(|entry| entry.code()).eq(["port"]));
}
