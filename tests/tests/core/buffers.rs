//! A thread reuses one buffer, and no body may show anything of another.

use std::{fmt, panic, thread};

use api_error_catalog::{ApiErrorCatalog, envelope};

#[derive(ApiErrorCatalog)]
#[api_error(envelope = envelope::Flat, display = false)]
enum ApiError {
    #[api_error(status = 400, message = "<{0}>")]
    Says(Box<dyn fmt::Display>),
}

api_error_catalog_tests::same_from_source!("tests/core/main.rs", crate::buffers::ApiError);

fn body(text: impl fmt::Display + 'static) -> String {
    ApiError::Says(Box::new(text)).to_json()
}

fn expected(text: &str) -> String {
    format!(r#"{{"error":"says","message":"<{text}>"}}"#)
}

#[test]
fn bodies_of_any_size_follow_each_other() {
    for len in [100, 0, 5000, 1, 16_000, 2, 1_000_000, 3] {
        assert_eq!(body("x".repeat(len)), expected(&"x".repeat(len)));
    }
}

#[test]
fn a_placeholder_may_render_another_error() {
    let inner = fmt::from_fn(|f| f.write_str(&body("inner")));
    assert_eq!(body(inner), expected(&expected("inner").replace('"', "\\\"")));
}

#[test]
fn a_placeholder_that_panics_leaves_nothing_behind() {
    let panics = fmt::from_fn(|f| f.write_str("secret").map(|()| panic!("half-way")));
    assert!(panic::catch_unwind(|| body(panics)).is_err());
    assert_eq!(body("next"), expected("next"));
}

#[test]
fn an_error_renders_while_its_thread_ends() {
    struct RendersOnDrop;

    impl Drop for RendersOnDrop {
        fn drop(&mut self) {
            assert_eq!(body("last"), expected("last"));
        }
    }

    thread_local!(static LATE: RendersOnDrop = const { RendersOnDrop });
    let first = thread::spawn(|| LATE.with(|_| body("first")));
    assert_eq!(first.join().unwrap(), expected("first"));
}
