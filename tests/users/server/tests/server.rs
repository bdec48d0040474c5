//! The bytes that a server sends, above all those whose text comes from serde or axum.

#[path = "../../../tests/servers/misfits.rs"]
mod misfits;

use std::io::{Read as _, Write as _};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::sync::atomic::{AtomicU32, Ordering};
use std::thread;

use api_error_catalog::export::Manifest;
use api_error_catalog::{ApiErrorCatalog, Issues, envelope};
use api_error_catalog_middleware::ErrorLayer;
use api_error_catalog_middleware::idempotency::{IdempotencyError, IdempotencyLayer, MemoryStore};
use axum::extract::rejection::{JsonRejection, PathRejection, QueryRejection};
use axum::extract::{Path, Query};
use axum::routing::{get, post};
use axum::{Json, Router};
use misfits::{MISFITS, SignupDto};
use serde::Deserialize;
use serde_json::{Value, json};

#[derive(Debug, ApiErrorCatalog)]
#[api_error(axum, envelope = envelope::Flat)]
enum ApiError {
    /// The request is *malformed*.
    #[api_error(status = 400, message = "The request is invalid.", fallback = "4xx")]
    Invalid(#[api_error(issues)] Issues),
    #[api_error(status = 404, message = "Nothing was found.", fallback)]
    NotFound,
    #[api_error(status = 500, message = "Something went wrong.", fallback = "5xx")]
    Internal,
    #[api_error(transparent)]
    Idempotency(#[api_error(from)] IdempotencyError),
}

#[derive(Deserialize)]
struct Paging {
    #[expect(dead_code, reason = "it is only deserialized")]
    limit: u8,
}

fn invalid<T>(extracted: Result<T, impl Into<Issues>>) -> Result<(), ApiError> {
    extracted.map(drop).map_err(|rejection| ApiError::Invalid(rejection.into()))
}

fn app() -> Router {
    static CHARGES: AtomicU32 = AtomicU32::new(1);
    let charge = async || format!("charge {}", CHARGES.fetch_add(1, Ordering::Relaxed));
    let body = async |body: Result<Json<SignupDto>, JsonRejection>| invalid(body);
    let query = async |query: Result<Query<Paging>, QueryRejection>| invalid(query);
    let path = async |path: Result<Path<Paging>, PathRejection>| {
        invalid(path.map_err(|rejection| Issues::try_from(rejection).unwrap()))
    };
    Router::new()
        .route("/charges", post(charge))
        .route("/panic", get(async || -> () { panic!("a secret") }))
        .route("/left-to-axum", post(async |_: Json<SignupDto>| ()))
        .route("/body", post(body))
        .route("/query", get(query))
        .route("/path/{limit}", get(path))
        .layer(IdempotencyLayer::<ApiError>::new(MemoryStore::new(), |_| Some("account".into())))
        .layer(ErrorLayer::<ApiError>::new())
}

struct Server(SocketAddr);

struct Reply {
    head: String,
    body: String,
}

impl Server {
    fn start() -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        listener.set_nonblocking(true).unwrap();
        let address = listener.local_addr().unwrap();
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
        let serve =
            async { axum::serve(tokio::net::TcpListener::from_std(listener)?, app()).await };
        thread::spawn(move || runtime.block_on(serve));
        Self(address)
    }

    /// Each of `headers` ends with CRLF.
    fn send(&self, method_and_path: &str, headers: &str, body: &str) -> Reply {
        let request = format!(
            "{method_and_path} HTTP/1.1\r\nhost: localhost\r\nconnection: close\r\n{headers}\
             content-type: application/json\r\ncontent-length: {}\r\n\r\n{body}",
            body.len(),
        );
        let mut stream = TcpStream::connect(self.0).unwrap();
        stream.write_all(request.as_bytes()).unwrap();
        let mut response = String::new();
        stream.read_to_string(&mut response).unwrap();
        let (head, body) = response.split_once("\r\n\r\n").unwrap();
        Reply { head: head.to_owned(), body: body.to_owned() }
    }
}

impl Reply {
    fn status(&self) -> &str {
        self.head.split(' ').nth(1).unwrap()
    }

    fn header(&self, name: &str) -> Option<&str> {
        self.head.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(": "))
    }

    fn json(&self) -> Value {
        serde_json::from_str(&self.body).unwrap()
    }
}

#[test]
fn a_missing_route_and_a_panic_get_the_envelope_and_a_request_id() {
    let server = Server::start();
    for (request, status, members) in [
        ("GET /missing", "404", r#""error":"not_found","message":"Nothing was found.""#),
        ("GET /panic", "500", r#""error":"internal","message":"Something went wrong.""#),
    ] {
        let reply = server.send(request, "", "");
        let id = reply.header("x-request-id").unwrap();
        assert_eq!((reply.status(), id.len()), (status, 36));
        assert_eq!(reply.body, format!(r#"{{{members},"requestId":"{id}"}}"#));
    }
}

#[test]
fn a_wrong_value_is_described_in_jsons_words() {
    let server = Server::start();
    for (json, words) in MISFITS {
        assert_eq!(server.send("POST /body", "", json).json()["issues"][0]["message"], words);

        let reply = server.send("POST /left-to-axum", "", json);
        assert!(reply.body.contains(&format!(": {words} at line 1 ")), "{}", reply.body);
    }
}

#[test]
fn a_rejection_names_the_value_at_fault() {
    let server = Server::start();
    let unknown = "unknown variant `Gold`, expected `Free` or `Paid`";
    let cut_off = "is not valid JSON: EOF while parsing an object at line 1 column 8";
    for (request, body, path, message) in [
        ("POST /body", r#"{"plan":{"Paid":{}}}"#, json!(["plan", "Paid", "seats"]), "is required"),
        ("POST /body", r#"{"age":1,"age":2}"#, json!(["age"]), "is given more than once"),
        ("POST /body", r#"{"plan":"Gold"}"#, json!(["plan"]), unknown),
        ("POST /body", r#"{"plan":5}"#, json!(["plan"]), "is not a valid value"),
        ("POST /body", r#"{"home":[1,2,3]}"#, json!(["home"]), "has too many items"),
        ("POST /body", r#"{"height":1e999}"#, json!(["height"]), "is out of range"),
        ("POST /body", r#"{"age":1"#, json!([]), cut_off),
        ("GET /query", "", json!(["limit"]), "is required"),
        ("GET /query?limit=x", "", json!(["limit"]), "invalid digit found in string"),
        ("GET /path/256", "", json!(["limit"]), "must be a whole number from 0 to 255"),
        ("GET /path/%FF", "", json!(["limit"]), "is not valid UTF-8"),
    ] {
        let issues = server.send(request, "", body).json()["issues"].take();
        assert_eq!(issues, json!([{ "path": path, "message": message }]), "{request} {body}");
    }
}

#[test]
fn a_write_with_an_idempotency_key_runs_once() {
    let server = Server::start();
    let charge = |body| server.send("POST /charges", "idempotency-key: key-1\r\n", body);
    let (first, again) = (charge(r#"{"a":1,"b":2}"#), charge(r#"{"b":2, "a":1}"#));
    assert_eq!((first.body.as_str(), first.header("idempotent-replayed")), ("charge 1", None));
    assert_eq!(
        (again.body.as_str(), again.header("idempotent-replayed")),
        ("charge 1", Some("true"))
    );
    assert_eq!(charge(r#"{"a":2}"#).json()["error"], "idempotency_key_conflict");
}

#[test]
fn the_page_and_the_manifest_are_written() {
    assert!(ApiError::CATALOG.page().to_html().contains("The request is <em>malformed</em>."));
    let manifest = ApiError::CATALOG.manifest();
    assert_eq!(Manifest::from_json(&manifest.to_json()).unwrap(), manifest);
}
