//! One API, served by each framework in each envelope, and a client for it.

mod actix_app;
pub mod axum_app;
pub mod catalogs;
pub mod log;

use std::net::{SocketAddr, TcpListener};

use api_error_catalog_middleware::ErrorLayer;
use http::{HeaderMap, Method};
use reqwest::{Client, RequestBuilder};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use tower::Layer as _;

use catalogs::{Api, FlatApi};

/// Stands in source errors, panics and 5xx texts.
pub const SECRET: &str = "hunter2-database-password";
pub const BODY_LIMIT: usize = 256;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Framework {
    /// `Router::layer`.
    Axum,
    /// The layer around a whole `Router`.
    AroundAxum,
    Actix,
}

pub const FRAMEWORKS: [Framework; 3] = [Framework::Axum, Framework::AroundAxum, Framework::Actix];

/// The query of `/raw`, which answers as it is told.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Raw {
    pub status: u16,
    pub text: String,
    pub repeat: Option<usize>,
    /// One `name: value` per line.
    pub headers: String,
    pub streamed: bool,
}

impl Raw {
    pub fn text(status: u16, text: &str) -> Self {
        Self::untyped(status, text).header("content-type: text/plain; charset=utf-8")
    }

    pub fn untyped(status: u16, text: &str) -> Self {
        Self { status, text: text.to_owned(), ..Self::default() }
    }

    pub fn header(self, line: &str) -> Self {
        Self { headers: format!("{}{line}\n", self.headers), ..self }
    }

    pub fn body(&self) -> String {
        self.text.repeat(self.repeat.unwrap_or(1))
    }

    pub fn header_pairs(&self) -> impl Iterator<Item = (&str, &str)> {
        self.headers.lines().filter_map(|line| line.split_once(": "))
    }

    pub fn path(&self) -> String {
        let mut url = reqwest::Url::parse("http://localhost/").unwrap();
        url.query_pairs_mut()
            .append_pair("status", &self.status.to_string())
            .append_pair("text", &self.text)
            .append_pair("repeat", &self.repeat.unwrap_or(1).to_string())
            .append_pair("headers", &self.headers)
            .append_pair("streamed", &self.streamed.to_string());
        format!("/raw?{}", url.query().unwrap())
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Count {
    pub count: u32,
}

pub struct Server {
    address: SocketAddr,
    client: Client,
    actix: Option<actix_web::dev::ServerHandle>,
}

impl Server {
    pub fn flat(framework: Framework) -> Self {
        Self::start(framework, ErrorLayer::<FlatApi>::new())
    }

    pub fn start<E: Api>(framework: Framework, layer: ErrorLayer<E>) -> Self {
        match framework {
            Framework::Axum => Self::axum(axum_app::router::<E>().layer(layer)),
            Framework::AroundAxum => {
                let service = layer.layer(axum_app::router::<E>());
                Self::axum(axum::Router::new().fallback_service(service))
            }
            Framework::Actix => {
                let (mut server, listener) = Self::bind();
                let running = actix_app::serve(listener, layer);
                server.actix = Some(running.handle());
                tokio::spawn(running);
                server
            }
        }
    }

    pub fn axum(router: axum::Router) -> Self {
        let (server, listener) = Self::bind();
        let listener = tokio::net::TcpListener::from_std(listener).unwrap();
        tokio::spawn(axum::serve(listener, router).into_future());
        server
    }

    pub fn bind() -> (Self, TcpListener) {
        log::install();
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        listener.set_nonblocking(true).unwrap();
        let client = Client::builder().no_proxy().build().unwrap();
        (Self { address: listener.local_addr().unwrap(), client, actix: None }, listener)
    }

    pub fn request(&self, method: Method, path: &str) -> RequestBuilder {
        self.client.request(method, format!("http://{}{path}", self.address))
    }

    pub fn post_json(&self, path: &str, body: impl Into<String>) -> RequestBuilder {
        let request = self.request(Method::POST, path);
        request.header("content-type", "application/json").body(body.into())
    }

    pub async fn get(&self, path: &str) -> Reply {
        Reply::to(self.request(Method::GET, path)).await
    }

    pub async fn raw(&self, raw: &Raw) -> Reply {
        self.get(&raw.path()).await
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        // The command is sent at once; the future only tells when it is done.
        drop(self.actix.take().map(|handle| handle.stop(false)));
    }
}

#[derive(Debug)]
pub struct Reply {
    pub status: u16,
    pub headers: HeaderMap,
    pub body: String,
}

impl Reply {
    pub async fn to(request: RequestBuilder) -> Self {
        let response = request.send().await.unwrap();
        let (status, headers) = (response.status().as_u16(), response.headers().clone());
        Self { status, headers, body: response.text().await.unwrap() }
    }

    pub fn header(&self, name: &str) -> Option<&str> {
        let mut values = self.headers.get_all(name).iter();
        let value = values.next()?;
        assert_eq!(values.next(), None, "{name} is sent twice");
        Some(value.to_str().unwrap())
    }

    pub fn id(&self) -> &str {
        self.header("x-request-id").unwrap_or_else(|| panic!("no id in {self:?}"))
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.body).unwrap_or_else(|_| panic!("no JSON in {self:?}"))
    }

    pub fn has_secret(&self) -> bool {
        format!("{self:?}").contains(SECRET)
    }
}
