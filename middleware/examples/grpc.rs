//! A gRPC service whose errors come from a catalog. Start it with
//!
//! ```text
//! cargo run --example grpc --features stream,tonic [address]
//! ```
//!
//! It serves this, where only order 1 exists and tracking it fails after one event:
//!
//! ```proto
//! package shop;
//! service Orders {
//!   rpc Get(OrderId) returns (Order);
//!   rpc Track(OrderId) returns (stream Order);
//! }
//! message OrderId { uint64 id = 1; }
//! message Order { uint64 id = 1; string state = 2; }
//! ```
//!
//! A real service gets its messages and routes from tonic-prost-build. They are written out here,
//! so that the example needs no `protoc`.

use std::error::Error;
use std::io;

use api_error_catalog::ApiErrorCatalog;
use api_error_catalog_middleware::{ErrorLayer, Reporter};
use axum::routing::post;
use futures_util::{Stream, stream};
use tokio::net::TcpListener;
use tonic::service::Routes;
use tonic::transport::server::{Server, TcpIncoming};
use tonic::{Request, Response, Status};
use tower::service_fn;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(tonic, grpc_domain = "shop.example.com", rename_all = "SCREAMING_SNAKE_CASE")]
enum ApiError {
    /// No order has this id.
    #[api_error(status = 404, message = "Order {0} was not found.")]
    OrderNotFound(#[api_error(detail = "id")] u64),

    /// The carrier's tracking service cannot be reached.
    #[api_error(status = 503, message = "Tracking is unavailable.", retry_after = 5)]
    TrackingDown(#[api_error(from)] io::Error),

    /// The server failed unexpectedly.
    #[api_error(status = 500, fallback = "5xx")]
    Internal,
}

#[derive(prost::Message)]
struct OrderId {
    #[prost(uint64, tag = "1")]
    id: u64,
}

#[derive(prost::Message)]
struct Order {
    #[prost(uint64, tag = "1")]
    id: u64,
    #[prost(string, tag = "2")]
    state: String,
}

fn find(id: u64) -> Result<Order, ApiError> {
    match id {
        1 => Ok(Order { id, state: "shipped".to_owned() }),
        _ => Err(ApiError::OrderNotFound(id)),
    }
}

async fn get(request: Request<OrderId>) -> Result<Response<Order>, Status> {
    Ok(Response::new(find(request.get_ref().id)?))
}

async fn track(
    request: Request<OrderId>,
) -> Result<Response<impl Stream<Item = Result<Order, Status>>>, Status> {
    let order = find(request.get_ref().id)?;
    let lost = ApiError::from(io::Error::from(io::ErrorKind::ConnectionReset));
    let updates = stream::iter([Ok(order), Err(lost)]);
    Ok(Response::new(Reporter::current().stream(updates, |error| Err(error.to_grpc()))))
}

fn routes() -> Routes {
    use axum::extract::Request;
    let grpc = || tonic::server::Grpc::new(tonic_prost::ProstCodec::default());
    let unary = async move |call: Request| grpc().unary(service_fn(get), call).await;
    let streaming =
        async move |call: Request| grpc().server_streaming(service_fn(track), call).await;
    axum::Router::new()
        .route("/shop.Orders/Get", post(unary))
        .route("/shop.Orders/Track", post(streaming))
        .into()
}

#[tokio::main]
async fn main() -> Result<(), Box<dyn Error>> {
    tracing_subscriber::fmt::init();
    let address = std::env::args().nth(1).unwrap_or_else(|| "127.0.0.1:50051".to_owned());
    let listener = TcpListener::bind(address).await?;
    println!("listening on {}", listener.local_addr()?);
    let server = Server::builder().layer(ErrorLayer::<ApiError>::new()).add_routes(routes());
    Ok(server.serve_with_incoming(TcpIncoming::from(listener)).await?)
}
