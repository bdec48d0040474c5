//! The tower service without axum: under plain hyper, and over bodies that misbehave.

use std::collections::VecDeque;
use std::convert::Infallible;
use std::future::Ready;
use std::pin::Pin;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::task::{Context, Poll};

use api_error_catalog::{ApiErrorCatalog, Entry, RequestId};
use api_error_catalog_middleware::ErrorLayer;
use api_error_catalog_middleware::error_layer::ResponseBody;
use api_error_catalog_tests::loopback;
use bytes::Bytes;
use futures_util::stream;
use http::{Method, Request, Response};
use http_body::{Body, Frame, SizeHint};
use http_body_util::{BodyExt as _, Full, StreamBody};
use hyper_util::rt::{TokioExecutor, TokioIo};
use hyper_util::server::conn::auto;
use hyper_util::service::TowerToHyperService;
use serde_json::{Value, json};
use tower::{Layer as _, ServiceExt as _, service_fn};

use crate::support::catalogs::FlatApi;
use crate::support::{SECRET, Server, log, reports};

async fn through_layer<B: Body<Data = Bytes>>(
    method: Method,
    respond: impl Fn() -> Response<B>,
) -> Response<ResponseBody<B>> {
    log::install();
    let inner = service_fn(|_| async { Ok::<_, Infallible>(respond()) });
    let request = Request::builder().method(method).body(()).unwrap();
    ErrorLayer::<FlatApi>::new().layer(inner).oneshot(request).await.unwrap()
}

async fn json_of(response: Response<impl Body<Error: std::fmt::Debug>>) -> Value {
    serde_json::from_slice(&response.into_body().collect().await.unwrap().to_bytes()).unwrap()
}

fn with_status<B>(status: u16, body: B) -> Response<B> {
    Response::builder().status(status).body(body).unwrap()
}

/// Claims a length, and is pending before each of its frames.
struct Scripted {
    claimed: Option<u64>,
    frames: VecDeque<Result<Bytes, &'static str>>,
    is_ready: bool,
}

impl Scripted {
    fn new<const N: usize>(claimed: Option<u64>, frames: [Result<&[u8], &'static str>; N]) -> Self {
        let frames = frames.map(|frame| frame.map(Bytes::copy_from_slice)).into();
        Self { claimed, frames, is_ready: false }
    }
}

impl Body for Scripted {
    type Data = Bytes;
    type Error = &'static str;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, &'static str>>> {
        self.is_ready = !self.is_ready;
        if self.is_ready {
            context.waker().wake_by_ref();
            return Poll::Pending;
        }
        Poll::Ready(self.frames.pop_front().map(|frame| frame.map(Frame::data)))
    }

    fn size_hint(&self) -> SizeHint {
        self.claimed.map(SizeHint::with_exact).unwrap_or_default()
    }
}

#[tokio::test]
async fn plain_hyper_serves_through_the_layer() {
    let inner =
        service_fn(async |request: Request<hyper::body::Incoming>| match request.uri().path() {
            "/order" => Ok(FlatApi::OrderNotFound(7).to_response().map(Full::new)),
            "/err" => Err(std::io::Error::other(SECRET)),
            _ => Ok(with_status(500, Full::from(SECRET))),
        });
    let service = TowerToHyperService::new(ErrorLayer::<FlatApi>::new().layer(inner));
    let (listener, address) = loopback::listen();
    let server = Server::at(address);
    tokio::spawn(async move {
        while let Ok((stream, _)) = listener.accept().await {
            let (http, service) = (auto::Builder::new(TokioExecutor::new()), service.clone());
            tokio::spawn(async move { http.serve_connection(TokioIo::new(stream), service).await });
        }
    });

    for (server, id) in server.each_version().iter().zip(["hyper-1", "hyper-2"]) {
        for (path, code, message) in [
            ("/order", "order_not_found", "Order 7 was not found."),
            ("/", "internal", "The server failed."),
        ] {
            let reply = server.get(path).await;
            let expected = json!({ "error": code, "message": message, "requestId": reply.id() });
            assert_eq!(reply.json(), expected);
        }

        let unanswered = server.request(Method::GET, "/err").header("x-request-id", id);
        assert!(unanswered.send().await.is_err());
        assert_eq!(log::of(id), ["ERROR request failed without a response"]);
    }
}

#[tokio::test]
async fn a_text_is_read_across_frames_and_dropped_if_it_is_broken() {
    let message = async |body: fn() -> Scripted| {
        let response = through_layer(Method::GET, || with_status(409, body())).await;
        json_of(response).await["message"].clone()
    };
    assert_eq!(message(|| Scripted::new(Some(4), [Ok(b"n\xc3"), Ok(b"\xa9e")])).await, "née");
    assert_eq!(message(|| Scripted::new(Some(4), [Ok(b"ta"), Err("reset")])).await, "Conflict");
    assert_eq!(message(|| Scripted::new(Some(2), [Ok(b"\xff\xfe")])).await, "Conflict");
    assert_eq!(message(|| Scripted::new(Some(1), [Ok(b"x"), Ok(&[0; 1 << 16])])).await, "Conflict");
}

#[tokio::test]
async fn a_body_of_empty_frames_does_not_hold_the_answer() {
    let empty = || Ok::<_, Infallible>(Frame::data(Bytes::new()));
    let respond = || with_status(500, StreamBody::new(stream::repeat_with(empty)));
    assert_eq!(json_of(through_layer(Method::GET, respond).await).await["error"], "internal");
}

#[tokio::test]
async fn a_body_that_passes_is_not_polled() {
    struct Untouchable(Option<u64>);

    impl Body for Untouchable {
        type Data = Bytes;
        type Error = Infallible;

        fn poll_frame(
            self: Pin<&mut Self>,
            _: &mut Context<'_>,
        ) -> Poll<Option<Result<Frame<Bytes>, Infallible>>> {
            panic!("the layer read this body")
        }

        fn size_hint(&self) -> SizeHint {
            self.0.map(SizeHint::with_exact).unwrap_or_default()
        }
    }

    for (status, len, content_type) in [
        (400, None, "text/event-stream"),
        (500, Some(1 << 20), "text/html"),
        (200, None, "text/plain"),
        (400, Some(2), "application/json"),
        (200, Some(2), "text/plain"),
    ] {
        let head = || Response::builder().status(status).header("content-type", content_type);
        let response = through_layer(Method::GET, || head().body(Untouchable(len)).unwrap()).await;
        assert_eq!(response.status(), status);
        assert_eq!(response.body().size_hint().exact(), len);
    }
}

#[tokio::test]
async fn head_gets_no_body_from_the_layer_itself() {
    let respond = || with_status(409, Full::from("taken"));
    let get = through_layer(Method::GET, respond).await;
    let head = through_layer(Method::HEAD, respond).await;
    assert_eq!(head.headers()["content-length"], get.headers()["content-length"]);
    assert_eq!(head.into_body().collect().await.unwrap().to_bytes(), "");
}

#[tokio::test]
async fn a_response_carries_its_entry() {
    let code = async |respond: fn() -> Response<Full<Bytes>>| {
        let response = through_layer(Method::GET, respond).await;
        response.extensions().get::<&'static Entry>().map(|entry| entry.code())
    };
    let own = || FlatApi::OrderNotFound(7).to_response().map(Full::new);
    assert_eq!(code(own).await, Some("order_not_found"));
    assert_eq!(code(|| with_status(404, Full::default())).await, Some("no_route"));
    assert_eq!(code(|| with_status(405, Full::default())).await, Some("method_not_allowed"));
    assert_eq!(code(|| panic!("cannot log in with {SECRET}")).await, Some("internal"));
    assert_eq!(code(|| with_status(200, Full::default())).await, None);
}

#[tokio::test]
async fn a_body_is_rendered_once() {
    static RENDERINGS: AtomicUsize = AtomicUsize::new(0);

    #[derive(Debug)]
    struct Counted;

    impl serde::Serialize for Counted {
        fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.serialize_u64(RENDERINGS.fetch_add(1, Ordering::Relaxed) as u64)
        }
    }

    #[derive(Debug, ApiErrorCatalog)]
    enum ApiError {
        #[api_error(status = 400)]
        Counted(#[api_error(detail = "earlier")] Counted),
    }

    let respond = || ApiError::Counted(Counted).to_response().map(Full::new);
    let response = through_layer(Method::GET, respond).await;
    let id = response.headers()["x-request-id"].to_str().unwrap().to_owned();
    assert_eq!(json_of(response).await["error"]["requestId"], id);
    assert_eq!(RENDERINGS.load(Ordering::Relaxed), 1);
}

#[tokio::test]
async fn a_response_that_names_its_id_is_sent_under_it() {
    let replayed = |status| {
        let mut response = with_status(status, Full::<Bytes>::default());
        response.extensions_mut().insert(RequestId::new("first").unwrap());
        response
    };
    let success = through_layer(Method::GET, || replayed(201)).await;
    assert_eq!(success.headers()["x-request-id"], "first");
    let failure = through_layer(Method::GET, || replayed(404)).await;
    assert_eq!(failure.headers()["x-request-id"], "first");
    assert_eq!(json_of(failure).await["requestId"], "first");
}

#[tokio::test]
async fn a_panic_before_there_is_a_future_is_caught_too() {
    log::install();
    type Answer = Ready<Result<Response<Full<Bytes>>, Infallible>>;
    let inner = service_fn(|_| -> Answer { std::panic::resume_unwind(Box::new(7)) });
    let response = ErrorLayer::<FlatApi>::new().layer(inner).oneshot(Request::new(())).await;
    let body = json_of(response.unwrap()).await;
    assert_eq!(body["error"], "internal");
    assert_eq!(
        log::of(body["requestId"].as_str().unwrap()),
        ["ERROR request failed code=internal status=500 cause=panicked: a value that is not text"],
    );
    assert_eq!(RequestId::current(), None);
}

#[tokio::test]
async fn an_err_of_the_inner_service_is_logged_once_reported_and_passed_on() {
    log::install();
    let (layer, reports) = reports::hooked::<FlatApi>();
    let inner = service_fn(async |_| Err::<Response<Full<Bytes>>, _>("hang up"));
    let service = ErrorLayer::<FlatApi>::new().layer(layer.layer(inner));
    let request = Request::get("/orders").header("x-request-id", "hung-up").body(()).unwrap();
    assert_eq!(service.oneshot(request).await.unwrap_err(), "hang up");

    let event = log::only("hung-up");
    assert_eq!(event.text, "ERROR request failed without a response");
    assert_eq!(event.error_type.unwrap(), "&str");
    assert_eq!(reports.of("hung-up"), ["GET /orders: 500 None []"]);
}
