//! A server that misbehaves as told and records what arrives, and clients for it.

use std::sync::{Arc, Mutex};

use api_error_catalog::{ApiErrorCatalog, Jitter, StopReason};
use api_error_catalog_middleware::client::{NoResponse, Outcome, RetryMiddleware};
use api_error_catalog_tests::loopback::listen;
use bytes::Bytes;
use http::{Extensions, HeaderMap, HeaderName, Response};
use reqwest_middleware::{ClientBuilder, ClientWithMiddleware, Middleware, Next, RequestBuilder};
use tokio::io::{AsyncBufReadExt, AsyncReadExt, AsyncWriteExt, BufReader};
use tokio::net::{TcpListener, TcpSocket, TcpStream};
use tokio::time::Instant;

#[derive(Clone)]
pub struct Arrival {
    /// Counted from 1.
    pub number: usize,
    pub line: String,
    pub headers: HeaderMap,
    pub body: Vec<u8>,
    at: Instant,
}

impl Arrival {
    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.get(name).map(|value| value.to_str().unwrap())
    }
}

#[derive(Clone)]
pub enum Act {
    /// Writes these bytes and closes the connection.
    Send(Vec<u8>),
    /// Writes these bytes and leaves the connection open.
    Stall(Vec<u8>),
}

/// The request arrives, and its response is lost.
pub const LOSE: Act = Act::Send(Vec::new());

impl From<Response<Bytes>> for Act {
    fn from(response: Response<Bytes>) -> Self {
        let (status, length) = (response.status().as_u16(), response.body().len());
        let mut head = format!("HTTP/1.1 {status} \r\ncontent-length: {length}\r\n");
        for (name, value) in response.headers() {
            head += &format!("{name}: {}\r\n", value.to_str().unwrap());
        }
        Self::Send([head.as_bytes(), b"\r\n", response.body()].concat())
    }
}

pub fn ok() -> Act {
    crate::response(200, &[], "done").into()
}

pub fn bare(status: u16, headers: &[(&str, &str)]) -> Act {
    crate::response(status, headers, "").into()
}

pub fn refuse(error: impl ApiErrorCatalog) -> Act {
    error.to_response().into()
}

pub struct Server {
    pub url: String,
    arrivals: Arc<Mutex<Vec<Arrival>>>,
}

impl Server {
    /// Plays the acts in turn, and then the last one for good.
    pub async fn playing(acts: impl Into<Vec<Act>>) -> Self {
        let acts = acts.into();
        Self::start(move |arrival| acts[arrival.number.min(acts.len()) - 1].clone()).await
    }

    pub async fn start(script: impl Fn(&Arrival) -> Act + Send + Sync + 'static) -> Self {
        Self::on(listen().0, script)
    }

    pub fn on(
        listener: TcpListener,
        script: impl Fn(&Arrival) -> Act + Send + Sync + 'static,
    ) -> Self {
        let url = format!("http://{}/", listener.local_addr().unwrap());
        let server = Self { url, arrivals: Arc::default() };
        let (arrivals, script) = (server.arrivals.clone(), Arc::new(script));
        tokio::spawn(async move {
            loop {
                let mut stream = BufReader::new(listener.accept().await.unwrap().0);
                let (arrivals, script) = (arrivals.clone(), script.clone());
                tokio::spawn(async move {
                    let mut arrival = read_request(&mut stream).await;
                    arrival.number = arrivals.lock().unwrap().len() + 1;
                    arrivals.lock().unwrap().push(arrival.clone());
                    let act = script(&arrival);
                    let (Act::Send(bytes) | Act::Stall(bytes)) = &act;
                    // A client is free to hang up on a long body.
                    _ = stream.write_all(bytes).await;
                    if matches!(act, Act::Stall(_)) {
                        std::future::pending::<()>().await;
                    }
                });
            }
        });
        server
    }

    pub fn arrivals(&self) -> Vec<Arrival> {
        self.arrivals.lock().unwrap().clone()
    }

    pub fn count(&self) -> usize {
        self.arrivals.lock().unwrap().len()
    }

    /// One header of each request; empty where it is missing.
    pub fn seen(&self, header: &str) -> Vec<String> {
        self.arrivals().iter().map(|one| one.header(header).unwrap_or("").to_owned()).collect()
    }

    /// The milliseconds between arrivals on the paused clock, less what its timer rounds up.
    pub fn waits(&self) -> Vec<u128> {
        let wait = |pair: &[Arrival]| (pair[1].at - pair[0].at).as_millis() / 10 * 10;
        self.arrivals().windows(2).map(wait).collect()
    }
}

async fn read_request(stream: &mut BufReader<TcpStream>) -> Arrival {
    let line = read_line(stream).await;
    let mut headers = HeaderMap::new();
    while let Some((name, value)) = read_line(stream).await.split_once(':') {
        headers.append(name.parse::<HeaderName>().unwrap(), value.trim().parse().unwrap());
    }
    let length = headers.get("content-length").map(|text| text.to_str().unwrap().parse().unwrap());
    let mut body = vec![0; length.unwrap_or(0)];
    stream.read_exact(&mut body).await.unwrap();
    while headers.contains_key("transfer-encoding") && !body.ends_with(b"0\r\n\r\n") {
        body.push(stream.read_u8().await.unwrap());
    }
    Arrival { number: 0, line, headers, body, at: Instant::now() }
}

async fn read_line(stream: &mut BufReader<TcpStream>) -> String {
    let mut line = String::new();
    stream.read_line(&mut line).await.unwrap();
    line.trim_end().to_owned()
}

/// A port that is ours, and refuses connections.
pub fn closed_port() -> (TcpSocket, String) {
    let socket = TcpSocket::new_v4().unwrap();
    socket.bind("127.0.0.1:0".parse().unwrap()).unwrap();
    let url = format!("http://{}/", socket.local_addr().unwrap());
    (socket, url)
}

/// The catalog's middleware without jitter, so that waits are exact.
pub fn retries<E: ApiErrorCatalog>() -> RetryMiddleware {
    RetryMiddleware::new(E::CATALOG)
        .with_policy(E::CATALOG.retry_policy().with_jitter(Jitter::None))
}

/// It has no pool, whose timer would move the paused clock.
pub fn builder(retries: RetryMiddleware) -> ClientBuilder {
    let http = reqwest::Client::builder().no_proxy().pool_max_idle_per_host(0);
    ClientBuilder::new(http.build().unwrap()).with(retries)
}

pub fn client(retries: RetryMiddleware) -> ClientWithMiddleware {
    builder(retries).build()
}

/// The number of attempts and the reason to stop, with a response or without.
pub async fn ending(request: RequestBuilder) -> (u32, Option<StopReason>) {
    let outcome = outcome(request).await;
    (outcome.attempts(), outcome.stop_reason())
}

pub async fn outcome(request: RequestBuilder) -> Outcome {
    match request.send().await {
        Ok(response) => Outcome::of(&response).unwrap().clone(),
        Err(error) => NoResponse::of(&error).unwrap().outcome().clone(),
    }
}

/// A server that never answers, and lets the paused clock run once a request is there.
pub async fn silent_server() -> Server {
    let release = hold_clock();
    Server::start(move |_| {
        release();
        Act::Stall(Vec::new())
    })
    .await
}

/// Runs after each attempt, as soon as the response's head or the error is there.
pub fn after_attempt(hook: impl Fn() + Send + Sync + 'static) -> impl Middleware {
    let hook = Arc::new(hook);
    middleware(move |request, extensions, next| {
        let hook = hook.clone();
        Box::pin(async move {
            let result = next.run(request, extensions).await;
            hook();
            result
        })
    })
}

/// Gives a closure the lifetimes of a middleware.
pub fn middleware<F>(handle: F) -> F
where
    F: for<'a> Fn(reqwest::Request, &'a mut Extensions, Next<'a>) -> Running<'a>,
{
    handle
}

type Running<'a> =
    futures_util::future::BoxFuture<'a, reqwest_middleware::Result<reqwest::Response>>;

/// Keeps the paused clock from jumping to a deadline while bytes are under way, until the
/// returned function is called. Tokio does not advance it while a blocking task runs.
pub fn hold_clock() -> impl Fn() + Clone + Send + Sync + 'static {
    let (release, released) = std::sync::mpsc::channel();
    tokio::task::spawn_blocking(move || released.recv());
    move || _ = release.send(())
}
