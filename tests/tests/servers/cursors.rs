//! Whose fault a cursor is that async-graphql cannot read.

use std::net::{AddrParseError, IpAddr};

use api_error_catalog::graphql::CatalogErrors;
use api_error_catalog::{ApiErrorCatalog, RequestId};
use async_graphql::connection::{self, Connection, CursorType, OpaqueCursor};
use async_graphql::{EmptyMutation, EmptySubscription, Object, Request, Result, Schema, Variables};
use serde_json::{Value, json};

use crate::support::log;

#[derive(Debug, ApiErrorCatalog)]
enum ApiError {
    #[api_error(status = 400, fallback = "4xx")]
    YourFault,
    #[api_error(status = 500, fallback = "5xx")]
    Internal,
}

api_error_catalog_tests::same_from_source!("tests/servers/main.rs", crate::cursors::ApiError);

struct Host(IpAddr);

impl CursorType for Host {
    type Error = AddrParseError;

    fn decode_cursor(text: &str) -> Result<Self, AddrParseError> {
        text.parse().map(Self)
    }

    fn encode_cursor(&self) -> String {
        self.0.to_string()
    }
}

#[derive(serde::Serialize, serde::Deserialize)]
struct Position {
    row: u64,
}

/// Once it has read its cursors, it parses `stored`, a value of the server's own.
async fn page<C>(after: Option<String>, before: Option<String>, stored: &str) -> Result<bool>
where
    C: CursorType<Error: Send + Sync + 'static> + Send + Sync,
{
    let load = async |_: Option<C>, _, _, _| -> Result<Connection<C, u8>> {
        Ok(Connection::new(false, stored.parse::<u8>()? > 0))
    };
    Ok(connection::query(after, before, None, None, load).await?.has_next_page)
}

struct Query;

#[Object]
impl Query {
    async fn numbered(&self, after: Option<String>, before: Option<String>) -> Result<bool> {
        page::<usize>(after, before, "1").await
    }

    async fn signed(&self, start_cursor: Option<String>) -> Result<bool> {
        page::<i32>(start_cursor, None, "1").await
    }

    async fn opaque(&self, after: Option<String>) -> Result<bool> {
        page::<OpaqueCursor<Position>>(after, None, "1").await
    }

    async fn hosts(&self, after: Option<String>) -> Result<bool> {
        page::<Host>(after, None, "1").await
    }

    async fn broken(&self, after: Option<String>) -> Result<bool> {
        page::<usize>(after, None, "corrupt").await
    }

    async fn nested(&self) -> Self {
        Self
    }
}

/// The first error's code and message, and the log.
async fn ask(query: &str) -> (Value, Vec<String>) {
    log::install();
    let errors = CatalogErrors::new::<ApiError>().cursor::<Host>();
    let schema = Schema::build(Query, EmptyMutation, EmptySubscription).extension(errors).finish();
    let request = Request::new(query).variables(Variables::from_json(json!({ "given": "x" })));
    let id = RequestId::new(uuid::Uuid::new_v4().to_string()).unwrap();
    let error = json!(id.clone().scope_future(schema.execute(request)).await.errors[0]);
    (json!([error["extensions"]["code"], error["message"]]), log::of(id.as_str()))
}

#[tokio::test]
async fn an_unreadable_cursor_is_the_clients_fault() {
    let other_shape = format!("{{ opaque(after: {:?}) }}", OpaqueCursor([true]).encode_cursor());
    let too_long = format!("{{ opaque(after: {:?}) }}", OpaqueCursor([1, 2]).encode_cursor());
    for query in [
        r#"{ numbered(after: "x") }"#,
        r#"{ numbered(after: "2024-01-01") }"#,
        r#"{ signed(startCursor: "-1000x") }"#,
        r#"{ signed(startCursor: "-3000000000") }"#,
        r#"{ numbered(after: "") }"#,
        r#"{ numbered(after: "-1") }"#,
        r#"{ numbered(after: "99999999999999999999999") }"#,
        r#"{ numbered(after: "1", before: "x") }"#,
        r#"{ nested { alias: numbered(before: "x") } }"#,
        r#"{ ...page } fragment page on Query { numbered(after: "x") }"#,
        r#"query($given: String) { numbered(after: $given) }"#,
        r#"query($other: String = "x") { numbered(after: $other) }"#,
        r#"{ opaque(after: "!") }"#,
        r#"{ opaque(after: "bm8gSlNPTg") }"#,
        &other_shape,
        &too_long,
        r#"{ hosts(after: "x") }"#,
    ] {
        let (error, events) = ask(query).await;
        assert_eq!(error, json!(["your_fault", "The cursor is not valid."]), "{query}");
        assert_eq!(events, ["INFO resolver refused code=your_fault status=400"]);
    }
}

#[tokio::test]
async fn the_same_error_from_the_servers_own_value_is_internal() {
    for query in ["{ broken }", r#"{ broken(after: "7") }"#, r#"{ broken(after: "7000") }"#] {
        let (error, events) = ask(query).await;
        assert_eq!(error, json!(["internal", "Internal Server Error"]), "{query}");
        let cause = "invalid digit found in string";
        assert_eq!(
            events,
            [format!("ERROR resolver failed code=internal status=500 cause={cause}")]
        );
    }
}
