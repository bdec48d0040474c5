//! A status fits the 8 KiB of trailers that clients accept.

use std::time::Duration;

use api_error_catalog::{ApiErrorCatalog as _, Issue, Issues, Received, Render};
use api_error_catalog_middleware::ErrorLayer;
use axum::body::Body;
use axum::extract::Request;
use futures_util::FutureExt as _;
use http::HeaderMap;
use tonic::Status;
use tower::{Layer as _, ServiceExt as _, service_fn};

use super::service::{ApiError, error};

fn read(status: &Status) -> Received {
    Received::from_grpc(ApiError::CATALOG, status)
}

/// As gRPC counts it, with the two fields that the server adds.
fn size(headers: &HeaderMap) -> usize {
    let added = [(":status".len(), 3), ("date".len(), 29), ("content-length".len(), 1)];
    let fields = headers.iter().map(|(name, value)| (name.as_str().len(), value.len()));
    fields.chain(added).map(|(name, value)| name + value + 32).sum()
}

#[test]
fn issues_go_first_then_details_and_the_message_last() {
    let issues = || (0..5000).map(|index| Issue::new("is bad").index(index)).collect::<Issues>();
    let large = |message: usize, text: usize, note: usize| {
        let (message, text, note) =
            (Some("é".repeat(message)), "x".repeat(text), Some("n".repeat(note)));
        read(&ApiError::Large { message, small: 1, text, note, issues: issues() }.into())
    };
    let kept = |it: &Received| {
        (
            it.details().len(),
            it.headers().contains_key("x-note"),
            it.message().unwrap().ends_with('é'),
        )
    };

    let some = large(10, 1000, 1000);
    assert_eq!(kept(&some), (2, true, true));
    assert!(some.issues().len() > 100 && issues().as_slice().starts_with(some.issues().as_slice()));
    assert_eq!(kept(&large(10, 100_000, 1000)), (1, true, true));
    assert_eq!(kept(&large(10, 1000, 100_000)), (2, false, true));

    let cut = large(100_000, 1, 1);
    assert_eq!((kept(&cut), cut.issues().len(), cut.code()), ((0, false, false), 0, Some("large")));
    assert!(cut.message().unwrap().ends_with("é…") && cut.message().unwrap().len() > 1500);

    let status = error("7").render().request_id("r".repeat(100_000)).to_grpc();
    assert_eq!((read(&status).request_id(), status.message()), (None, "Order 7 was not found."));
}

fn text(random: &mut fastrand::Rng) -> String {
    let letters = ["a", " ", "%", "{\"", "é", "😀", "\n", "\0"];
    let alphabet = &letters[..random.usize(1..=letters.len())];
    let longest = [0, 10, 130, 1000, 3000, 9000][random.usize(..6)];
    (0..random.usize(..=longest)).map(|_| alphabet[random.usize(..alphabet.len())]).collect()
}

#[test]
fn any_error_fits_with_its_translation_and_the_longest_id() {
    let echo = |_: &str, error: &Render<'_>| Some(error.message().repeat(2));
    let layer = ErrorLayer::<ApiError>::new().translate(["en", "fr"], echo);
    let mut largest = 0;
    for seed in 0..300 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let error = if seed == 0 {
            ApiError::Busy(Duration::MAX)
        } else {
            let issue = Issue::new(text(random)).key(text(random)).code("c");
            let issues = Issues::from(vec![issue; [0, 1, 3, 40][random.usize(..4)]]);
            ApiError::Large {
                message: Some(text(random)),
                small: 1,
                text: text(random),
                note: Some(text(random)),
                issues,
            }
        };
        let fail =
            service_fn(|_| async { Ok::<_, ()>(error.render().to_grpc().into_http::<Body>()) });
        let request = (Request::post("/").header("content-type", "application/grpc"))
            .header("x-request-id", "i".repeat(128))
            .header("accept-language", ["en", "fr"][random.usize(..2)]);
        let response =
            layer.layer(fail).oneshot(request.body(()).unwrap()).now_or_never().unwrap().unwrap();

        largest = largest.max(size(response.headers()));
        assert!(largest < 8192, "seed {seed} gives {largest} bytes");
        let received = read(&Status::from_header_map(response.headers()).unwrap());
        assert_eq!(received.entry(), Some(error.entry()), "seed {seed}");
        assert!(error.message().starts_with(received.message().unwrap().trim_end_matches('…')));
    }
    assert!(largest > 7900, "the room is not used: {largest}");
}
