//! Where a request's id comes from, and who sees it.

use api_error_catalog_middleware::ErrorLayer;
use http::{HeaderName, HeaderValue, Method};
use ulid::Ulid;
use uuid::Uuid;

use crate::support::catalogs::FlatApi;
use crate::support::{FRAMEWORKS, Reply, Server, log};

fn is_uuid_v4(id: &str) -> bool {
    Uuid::parse_str(id).is_ok_and(|uuid| uuid.get_version_num() == 4 && uuid.to_string() == id)
}

async fn sending(server: &Server, header: &str, id: &[u8]) -> Reply {
    let request = server.request(Method::GET, "/orders/7");
    Reply::to(request.header(header, HeaderValue::from_bytes(id).unwrap())).await
}

#[tokio::test]
async fn a_handler_sees_the_uuid_that_its_response_has() {
    for server in Server::each_flat() {
        let (first, second) = (server.get("/id").await, server.get("/id").await);
        assert!(is_uuid_v4(first.id()), "{first:?}");
        assert_eq!(first.body, format!("{0} {0}", first.id()));
        assert_ne!(first.id(), second.id());
    }
}

#[tokio::test]
async fn a_spawned_task_has_the_id_only_if_it_is_propagated() {
    for server in Server::each_flat() {
        let reply = server.get("/spawned").await;
        assert_eq!(reply.body, format!("{} None", reply.id()));
    }
}

#[tokio::test]
async fn a_clients_id_of_visible_ascii_is_echoed() {
    for server in Server::each_flat() {
        for id in ["a", "dGVzdA==", r#""},"x":"\<script>"#, &"x".repeat(128)] {
            let reply = sending(&server, "x-request-id", id.as_bytes()).await;
            assert_eq!(reply.id(), id);
            assert_eq!(reply.json()["requestId"], id);
        }
    }
}

#[tokio::test]
async fn any_other_id_is_replaced() {
    for server in Server::each_flat() {
        for id in [&b""[..], b"a b", b"a\tb", "é".as_bytes(), b"\xff", &[b'x'; 129]] {
            let reply = sending(&server, "x-request-id", id).await;
            assert!(is_uuid_v4(reply.id()), "{reply:?}");
            assert_eq!(reply.json()["requestId"], reply.id());
        }
    }
}

#[tokio::test]
async fn a_clients_id_can_be_distrusted() {
    for framework in FRAMEWORKS {
        let server = Server::start(framework, ErrorLayer::<FlatApi>::new().trust_client_id(false));
        assert!(is_uuid_v4(sending(&server, "x-request-id", b"mine").await.id()));
    }
}

#[tokio::test]
async fn the_header_can_be_renamed() {
    for framework in FRAMEWORKS {
        let name = HeaderName::from_static("x-trace-id");
        let server = Server::start(framework, ErrorLayer::<FlatApi>::new().request_id_header(name));
        let reply = sending(&server, "X-Trace-Id", b"trace-1").await;
        assert_eq!(reply.header("x-trace-id"), Some("trace-1"));
        assert_eq!(reply.header("x-request-id"), None);
        assert_eq!(reply.json()["requestId"], "trace-1");
        let reply = sending(&server, "x-request-id", b"ignored").await;
        assert!(is_uuid_v4(reply.header("x-trace-id").unwrap()));
    }
}

#[tokio::test]
async fn ids_can_be_prefixed_ulids() {
    for framework in FRAMEWORKS {
        let layer = ErrorLayer::<FlatApi>::new();
        let layer = layer.request_id_generator(|| format!("req_{}", Ulid::generate()));
        let reply = Server::start(framework, layer).get("/nowhere").await;
        Ulid::from_string(reply.id().strip_prefix("req_").unwrap()).unwrap();
        assert_eq!(reply.json()["requestId"], reply.id());
    }
}

#[tokio::test]
async fn a_generated_id_that_is_invalid_is_replaced_with_a_warning() {
    let layer = ErrorLayer::<FlatApi>::new().request_id_generator(|| "two\nlines");
    assert!(is_uuid_v4(Server::start(FRAMEWORKS[0], layer).get("/id").await.id()));
    assert!(log::of("").iter().any(|line| line.starts_with("WARN the request id generator")));
}

#[tokio::test]
async fn a_handlers_own_id_header_gives_way() {
    for server in Server::each_flat() {
        let raw = crate::support::Raw::text(400, "no").header("x-request-id: upstream");
        let reply = server.raw(&raw).await;
        assert!(is_uuid_v4(reply.id()));
        assert_eq!(reply.json()["requestId"], reply.id());
    }
}
