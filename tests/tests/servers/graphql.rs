//! Catalog errors from async-graphql's resolvers.

use std::sync::Arc;
use std::time::Duration;

use api_error_catalog::graphql::{self, CatalogErrors};
use api_error_catalog::{ApiErrorCatalog, Issue, Issues, RequestId};
use api_error_catalog_middleware::ErrorLayer;
use async_graphql::{EmptyMutation, Error, ErrorExtensions as _, Object, Result, Subscription};
use axum::routing::post;
use axum::{Json, Router};
use futures_util::{Stream, StreamExt as _, stream};
use serde_json::{Value, json};

use crate::support::catalogs::{QueryFailed, query};
use crate::support::{Reply, SECRET, Server, log};

#[derive(Debug, thiserror::Error, ApiErrorCatalog)]
enum ApiError {
    #[error("order {id} is not in {SECRET}")]
    #[api_error(status = 404, message = "Order {id} was not found.")]
    OrderNotFound {
        #[api_error(detail)]
        id: u64,
    },
    #[error("{SECRET}")]
    #[api_error(status = 422)]
    Invalid(#[api_error(issues)] Issues),
    #[error("cannot load")]
    #[api_error(status = 500, message = "The server failed.", fallback = "5xx")]
    Internal(#[from] QueryFailed),
}

#[derive(Debug, thiserror::Error, ApiErrorCatalog)]
enum BillingError {
    #[error("{SECRET}")]
    #[api_error(status = 429, code = 42901)]
    Limited(#[api_error(retry_after)] Duration),
}

api_error_catalog_tests::same_from_source!(
    "tests/servers/main.rs",
    crate::graphql::ApiError,
    crate::graphql::BillingError
);

fn find(id: u64) -> Result<u64, ApiError> {
    Err(ApiError::OrderNotFound { id })
}

struct Query;

#[Object]
impl Query {
    async fn question_mark(&self) -> Result<u64> {
        Ok(find(7)?)
    }

    async fn returned(&self) -> Result<u64, ApiError> {
        find(7)
    }

    async fn shared(&self) -> Result<u64> {
        Ok(find(7).map_err(Arc::new)?)
    }

    async fn boxed(&self) -> Result<u64> {
        Ok(find(7).map_err(Box::new)?)
    }

    async fn converted(&self) -> Result<u64> {
        find(7).map_err(graphql::to_error)
    }

    async fn extended(&self) -> Result<u64> {
        find(7).map_err(|error| Error::from(error).extend_with(|_, more| more.set("shard", 2)))
    }

    async fn invalid(&self) -> Result<u64, ApiError> {
        Err(ApiError::Invalid(Issue::new("is empty").key("pages").index(2).code("length").into()))
    }

    async fn billing(&self) -> Result<u64, BillingError> {
        Err(BillingError::Limited(Duration::from_secs(3)))
    }

    async fn internal(&self) -> Result<String, ApiError> {
        Ok(query()?)
    }

    async fn foreign(&self) -> Result<u64> {
        Err(std::io::Error::other(SECRET))?
    }

    async fn text(&self) -> Result<u64> {
        Err("Try later.")?
    }
}

struct Updates;

#[Subscription]
impl Updates {
    async fn refused(&self) -> Result<impl Stream<Item = u64>> {
        Ok(stream::iter([find(7)?]))
    }

    async fn failing(&self) -> impl Stream<Item = Result<u64>> {
        stream::iter([find(7).map_err(Error::from)])
    }
}

type Schema = async_graphql::Schema<Query, EmptyMutation, Updates>;

fn schema(errors: CatalogErrors) -> Schema {
    Schema::build(Query, EmptyMutation, Updates).extension(errors).finish()
}

async fn ask(schema: Schema, field: &str) -> (Value, String) {
    let execute = move |query: String| async move { Json(schema.execute(query).await) };
    let router = Router::new().route("/", post(execute));
    let server = Server::axum(router.layer(ErrorLayer::<ApiError>::new()));
    let reply = Reply::to(server.post_json("/", format!("{{ {field} }}"))).await;
    assert_eq!(reply.status, 200);
    assert!(!reply.has_secret(), "{reply:?}");
    (reply.json()["errors"][0].clone(), reply.id().to_owned())
}

fn usual() -> Schema {
    schema(CatalogErrors::new::<ApiError>())
}

#[tokio::test]
async fn a_catalog_error_has_its_public_message_and_extensions() {
    let plain = Schema::new(Query, EmptyMutation, Updates);
    let fields = ["questionMark", "returned", "shared", "boxed", "converted"];
    for (schema, field) in
        fields.map(|field| (usual(), field)).into_iter().chain([(plain, "converted")])
    {
        let (error, id) = ask(schema, field).await;
        let expected = json!({
            "message": "Order 7 was not found.",
            "locations": [{ "line": 1, "column": 3 }],
            "path": [field],
            "extensions": { "code": "order_not_found", "details": { "id": 7 }, "requestId": id },
        });
        assert_eq!(error, expected);
        assert_eq!(log::of(&id), ["INFO resolver refused code=order_not_found status=404"]);
    }
}

#[tokio::test]
async fn issues_and_a_resolvers_own_extensions_are_there_too() {
    let (error, _) = ask(usual(), "invalid").await;
    let issues = json!([{ "path": ["pages", 2], "message": "is empty", "code": "length" }]);
    assert_eq!(error["extensions"]["issues"], issues);

    let (error, id) = ask(usual(), "extended").await;
    assert_eq!(
        error["extensions"],
        json!({ "code": "order_not_found", "details": { "id": 7 }, "requestId": id, "shard": 2 }),
    );
}

#[tokio::test]
async fn internals_go_to_the_log_only() {
    for (field, cause) in [
        ("internal", format!("cannot load: the query failed: {SECRET}")),
        ("foreign", SECRET.to_owned()),
        ("billing", SECRET.to_owned()),
    ] {
        let (error, id) = ask(usual(), field).await;
        assert_eq!(error["message"], "The server failed.");
        assert_eq!(error["extensions"], json!({ "code": "internal", "requestId": id }));
        let event = format!("ERROR resolver failed code=internal status=500 cause={cause}");
        assert_eq!(log::of(&id), [event]);
    }
}

#[tokio::test]
async fn another_catalog_can_be_named() {
    let errors = CatalogErrors::new::<ApiError>().also::<BillingError>();
    let (error, id) = ask(schema(errors), "billing").await;
    assert_eq!(error["extensions"], json!({ "code": 42901, "retryAfter": 3, "requestId": id }));
}

#[tokio::test]
async fn texts_and_the_librarys_own_errors_stay() {
    assert_eq!(ask(usual(), "text").await.0["message"], "Try later.");
    let (error, _) = ask(usual(), "nothing").await;
    assert_eq!(error["message"], r#"Unknown field "nothing" on type "Query"."#);
}

#[tokio::test]
async fn subscriptions_are_covered_under_the_id_that_started_them() {
    for field in ["refused", "failing"] {
        let id = RequestId::new("subscribed").unwrap();
        let mut updates =
            id.scope(|| usual().execute_stream(format!("subscription {{ {field} }}")));
        let error = json!(updates.next().await.unwrap().errors[0]);
        assert_eq!(error["message"], "Order 7 was not found.");
        assert_eq!(error["extensions"]["requestId"], "subscribed");
    }
}
