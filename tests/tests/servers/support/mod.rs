//! One API, served by each framework in each envelope, and a client for it.

pub mod actix_app;
pub mod axum_app;
pub mod catalogs;
pub mod log;
mod raw;
pub mod reports;

use std::fmt;
use std::net::SocketAddr;
use std::sync::Arc;
use std::time::Duration;

use actix_web::body::MessageBody;
use actix_web::dev::{ServiceFactory, ServiceRequest, ServiceResponse};
use actix_web::web::ServiceConfig;
use actix_web::{App, HttpServer};
use api_error_catalog_middleware::ErrorLayer;
use api_error_catalog_tests::loopback;
use http::{HeaderMap, Method, Version};
use reqwest::{Client, RequestBuilder};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use tower::Layer as _;

use catalogs::{Api, FlatApi};
pub use raw::{Delivery, Raw};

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

#[derive(Debug, Serialize, Deserialize)]
pub struct Count {
    pub count: u32,
}

/// A server on loopback, and a client that speaks one version of HTTP to it.
#[derive(Clone)]
pub struct Server {
    pub framework: Framework,
    version: Version,
    address: SocketAddr,
    client: Client,
    _actix: Option<Arc<StopsOnDrop>>,
}

impl Server {
    /// The test API on each framework, over each version of HTTP.
    pub fn each<E: Api>(layer: ErrorLayer<E>) -> impl Iterator<Item = Self> {
        (FRAMEWORKS.into_iter())
            .flat_map(move |framework| Self::start(framework, layer.clone()).each_version())
    }

    pub fn each_flat() -> impl Iterator<Item = Self> {
        Self::each(ErrorLayer::<FlatApi>::new())
    }

    pub fn each_version(self) -> [Self; 2] {
        let client = Client::builder().no_proxy().http2_prior_knowledge().build().unwrap();
        let second = Self { version: Version::HTTP_2, client, ..self.clone() };
        [self, second]
    }

    pub fn flat(framework: Framework) -> Self {
        Self::start(framework, ErrorLayer::<FlatApi>::new())
    }

    pub fn start<E: Api>(framework: Framework, layer: ErrorLayer<E>) -> Self {
        match framework {
            Framework::Axum => Self::axum(axum_app::router::<E>().layer(layer)),
            Framework::AroundAxum => Self::around(axum_app::router::<E>(), &layer),
            Framework::Actix => Self::actix_under(layer, actix_app::routes::<E>),
        }
    }

    pub fn axum(router: axum::Router) -> Self {
        Self::at(loopback::serve(router))
    }

    pub fn around<E>(router: axum::Router, layer: &ErrorLayer<E>) -> Self {
        let outer = axum::Router::new().fallback_service(layer.layer(router));
        Self { framework: Framework::AroundAxum, ..Self::axum(outer) }
    }

    /// A scope holds the layer, so that actix-web's server is compiled once for all catalogs.
    pub fn actix_under<E: 'static>(layer: ErrorLayer<E>, routes: fn(&mut ServiceConfig)) -> Self {
        fn serve(configure: Arc<dyn Fn(&mut ServiceConfig) + Send + Sync>) -> Server {
            Server::actix(move || App::new().configure(&*configure))
        }
        serve(Arc::new(move |config| {
            // The logger's body has a size, but gives its bytes only when it is polled.
            let scope = actix_web::web::scope("").configure(routes);
            config
                .service(scope.wrap(actix_web::middleware::Logger::default()).wrap(layer.clone()));
        }))
    }

    pub fn actix<T, B>(app: impl Fn() -> App<T> + Clone + Send + 'static) -> Self
    where
        T: ServiceFactory<
                ServiceRequest,
                Config = (),
                Response = ServiceResponse<B>,
                Error = actix_web::Error,
                InitError = (),
            > + 'static,
        B: MessageBody + 'static,
    {
        let (listener, address) = loopback::listen_blocking();
        let server = Self::at(address);
        // Without timers, a loaded machine cannot close a connection under a test.
        let running = (HttpServer::new(app).workers(2).disable_signals())
            .client_request_timeout(Duration::ZERO)
            .keep_alive(actix_web::http::KeepAlive::Os)
            .listen(listener)
            .unwrap()
            .run();
        let actix = Some(Arc::new(StopsOnDrop(running.handle())));
        tokio::spawn(running);
        Self { framework: Framework::Actix, _actix: actix, ..server }
    }

    pub fn at(address: SocketAddr) -> Self {
        log::install();
        Self {
            framework: Framework::Axum,
            version: Version::HTTP_11,
            address,
            client: Client::builder().no_proxy().build().unwrap(),
            _actix: None,
        }
    }

    pub fn request(&self, method: Method, path: &str) -> RequestBuilder {
        self.client.request(method, format!("http://{}{path}", self.address)).version(self.version)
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

impl fmt::Debug for Server {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} over {:?}", self.framework, self.version)
    }
}

struct StopsOnDrop(actix_web::dev::ServerHandle);

impl Drop for StopsOnDrop {
    fn drop(&mut self) {
        // The command is sent at once; the future only tells when it is done.
        drop(self.0.stop(false));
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
