//! The one way in which tests start a server: on a port of 127.0.0.1 that the system chooses.

use std::net::SocketAddr;

use axum::Router;
use tokio::net::TcpListener;

/// A blocking listener, for a server that does not take tokio's.
pub fn listen_blocking() -> (std::net::TcpListener, SocketAddr) {
    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    (listener, address)
}

/// A listener for a server or proxy that the test drives itself.
pub fn listen() -> (TcpListener, SocketAddr) {
    let (listener, address) = listen_blocking();
    listener.set_nonblocking(true).unwrap();
    (TcpListener::from_std(listener).unwrap(), address)
}

/// Serves the router over HTTP/1 and HTTP/2 until the test's runtime ends.
pub fn serve(router: Router) -> SocketAddr {
    let (listener, address) = listen();
    tokio::spawn(async { axum::serve(listener, router).await.unwrap() });
    address
}
