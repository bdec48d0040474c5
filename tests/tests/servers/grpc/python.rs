//! Python's grpcio, held to 8 KiB of metadata, calls the service.

use std::sync::{Arc, Mutex};
use std::time::Instant;

use api_error_catalog_middleware::ErrorLayer;

use super::service::{PUSHBACK, serve, with_choices};
use crate::vendor_sdks::run_script;

#[tokio::test]
#[ignore = "needs the SDKs that .ci/check-sdks installs"]
async fn grpcio_reads_every_detail_and_obeys_the_pushback() {
    let attempts = Arc::new(Mutex::new(Vec::new()));
    let noted = Arc::clone(&attempts);
    let layer = ErrorLayer::new().on_error(move |report| {
        if report.code() == Some("busy") {
            noted.lock().unwrap().push(Instant::now());
        }
    });
    run_script("check_grpc.py", &serve(with_choices(layer)).to_string()).await;

    // The client's own backoff is a millisecond. A slow machine only makes the gaps longer.
    let attempts = attempts.lock().unwrap();
    assert_eq!(attempts.len(), 3);
    assert!(attempts.windows(2).all(|pair| pair[1] - pair[0] >= PUSHBACK * 9 / 10), "{attempts:?}");
}
