//! The deadline as an error of reqwest's.

use std::io;
use std::pin::Pin;
use std::task::{Context, Poll};

use bytes::Bytes;
use http_body::{Body, Frame};
use http_body_util::BodyExt;

/// A `reqwest::Error` for which `is_timeout()` holds. reqwest has no constructor for its errors,
/// but it wraps the error of a body. Its own `timeout` setting cannot serve as the deadline,
/// because that would also cut off the body of a successful response.
pub(super) async fn timeout_error(url: &reqwest::Url) -> Option<reqwest::Error> {
    struct Late;

    impl Body for Late {
        type Data = Bytes;
        type Error = io::Error;

        fn poll_frame(
            self: Pin<&mut Self>,
            _: &mut Context<'_>,
        ) -> Poll<Option<io::Result<Frame<Bytes>>>> {
            let late = io::Error::new(io::ErrorKind::TimedOut, "the call's deadline has passed");
            Poll::Ready(Some(Err(late)))
        }
    }

    Some(reqwest::Body::wrap(Late).frame().await?.err()?.with_url(url.clone()))
}
