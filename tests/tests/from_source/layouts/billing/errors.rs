use api_error_catalog::ApiErrorCatalog as Catalog;

/// It has the name and the variants of the catalog in `named`.
#[derive(Debug, Catalog)]
#[api_error(prefix = "billing.", status = 402)]
pub enum Error {
    #[doc = include_str!("declined.md")]
    #[doc = concat!("Ask ", stringify!(support), ".")]
    #[api_error(envelope = super::wire::Terse)]
    Refused,
}
