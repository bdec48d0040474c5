//! gRPC calls, whose errors are an HTTP 200 with a `grpc-status`.

use api_error_catalog::__private::grpc::{has_failed, make_trailers_only, note_failure};
use api_error_catalog::Entry;
use http::header::CONTENT_TYPE;
use http::{HeaderMap, Response};

use super::body::ResponseBody;
use super::exchange::Exchange;
use super::head::Head as _;

/// Whether the content type is `application/grpc` or `application/grpc+…`. gRPC-Web's is not.
pub(super) fn is_call(headers: &HeaderMap) -> bool {
    const GRPC: &[u8] = b"application/grpc";
    let split = headers.get(CONTENT_TYPE).and_then(|it| it.as_bytes().split_at_checked(GRPC.len()));
    matches!(split, Some((start, [] | [b'+' | b';', ..])) if start.eq_ignore_ascii_case(GRPC))
}

impl Exchange {
    /// Reports a response that is a failing gRPC status already. Returns whether it is one.
    pub(super) fn pass_grpc_status<B>(&mut self, response: &mut Response<B>) -> bool {
        let is_status = self.is_grpc && has_failed(response.headers());
        if is_status {
            note_failure(response);
            self.pass(response);
        }
        is_status
    }

    /// Whether an inner layer has answered a gRPC call with a catalog error's HTTP response.
    pub(super) fn needs_grpc_status<B>(&self, response: &Response<B>) -> bool {
        self.is_grpc && response.extension::<&'static Entry>().is_some()
    }

    /// The gRPC response for the head of an HTTP error that has been reported.
    pub(super) fn trailers_only<B>(&mut self, mut head: Response<()>) -> Response<ResponseBody<B>> {
        let catalog = self.catalog;
        // Only a translator could panic here, and that is caught where it is called.
        _ = self.run(|| make_trailers_only(&mut head, catalog));
        head.map(|()| ResponseBody::default())
    }
}
