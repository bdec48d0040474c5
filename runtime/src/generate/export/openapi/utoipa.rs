//! The same responses in utoipa's types. They stand alone, as `IntoResponses` adds no components.

use std::collections::BTreeMap;
use std::fmt;
use std::marker::PhantomData;

pub use utoipa::IntoResponses as UtoipaIntoResponses;
use utoipa::openapi::example::ExampleBuilder;
use utoipa::openapi::header::HeaderBuilder;
use utoipa::openapi::{ContentBuilder, RefOr, ResponseBuilder};

use super::body;
use super::details::{DetailSchemas, inline};
use super::labels::{each_labelled, repeats};
use super::naming::Registry;
use super::responses::{Response, status_line};
use super::utoipa_schema::{schema, value};
use crate::describe::EntryAnalysis;
use crate::model::catalog::{Catalog, Entry};
use crate::render::error::ApiErrorCatalog;
use crate::text::json::Json;

/// Every error of the catalog `E`, for the `responses(..)` of `#[utoipa::path]`.
///
/// For an endpoint that can send only some of them, use one of its `sets(..)` or a
/// [`subset!`](crate::subset!).
///
/// ```
/// use api_error_catalog::{ApiErrorCatalog, export::Responses};
///
/// #[derive(Debug, ApiErrorCatalog)]
/// enum ApiError {
///     #[api_error(status = 404)]
///     OrderNotFound,
/// }
///
/// #[utoipa::path(get, path = "/orders", responses((status = 200), Responses<ApiError>))]
/// async fn list_orders() {}
/// ```
pub struct Responses<E>(PhantomData<fn() -> E>);

impl<E: ApiErrorCatalog> utoipa::IntoResponses for Responses<E> {
    fn responses() -> ResponsesByStatus {
        utoipa_responses(E::CATALOG, &mut E::CATALOG.entries())
    }
}

impl<E> fmt::Debug for Responses<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Responses").finish_non_exhaustive()
    }
}

#[doc(hidden)]
pub type ResponsesByStatus = BTreeMap<String, RefOr<utoipa::openapi::Response>>;

#[doc(hidden)]
pub fn utoipa_responses(
    catalog: &Catalog,
    entries: &mut dyn Iterator<Item = &'static Entry>,
) -> ResponsesByStatus {
    let names = Registry::default().name_codes(catalog);
    let convert = |response: Response<'_>| {
        let mut builder = ResponseBuilder::new().description(response.description());
        for content in response.contents() {
            let body = content.schema(|entry| {
                // A generator names a class after the title, so each response needs another.
                let is_home = status_line(catalog, entry).as_str() == response.key;
                let place = if is_home { String::new() } else { format!("At{}", response.key) };
                standalone(
                    EntryAnalysis::new(catalog, entry),
                    &(names.of(entry).to_owned() + &place),
                )
            });
            let examples = content.examples().map(|(name, summary, body)| {
                (name, ExampleBuilder::new().summary(summary).value(Some(value(&body))).build())
            });
            let built = ContentBuilder::new().schema(Some(schema(value(&body))));
            builder =
                builder.content(content.media_type, built.examples_from_iter(examples).build());
        }
        for header in response.headers() {
            let built = HeaderBuilder::new().schema(Some(schema(value(&header.schema))));
            builder =
                builder.header(header.name, built.description(Some(header.description)).build());
        }
        (response.key, builder.build().into())
    };
    let entries: Vec<_> = entries.map(|entry| catalog.listing(entry)).collect();
    Response::all(catalog, &entries).into_iter().map(convert).collect()
}

fn standalone(analysis: EntryAnalysis<'_>, title: &str) -> Json {
    let mut details = DetailSchemas::default();
    let mut schema = body::schema(analysis, &mut details);
    inline(&mut schema, &details.into_definitions(), &mut Vec::new());
    title_inside(&mut schema, title, "", &mut Registry::default());
    schema.with("title", title)
}

/// A generator names an inline class by its owner's name and its title, and numbers the options of
/// a union that have none. `siblings` has the titles that `owner` has given out.
fn title_inside(schema: &mut Json, owner: &str, label: &str, siblings: &mut Registry) {
    let is_union = schema.member("oneOf").or(schema.member("anyOf")).is_some();
    each_labelled(schema, label, &mut |inner, own, needs_name| {
        if !needs_name {
            return title_inside(inner, owner, own, siblings);
        }
        let wish = match own {
            _ if is_union && !own.starts_with(label) => format!("{label}{own}"),
            _ if repeats(owner, own) => "Body".to_owned(),
            _ => own.to_owned(),
        };
        let title = siblings.claim(&[wish]);
        title_inside(inner, &title, "", &mut Registry::default());
        inner.set("title", title);
    });
}
