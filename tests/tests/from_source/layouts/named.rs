#[path = "elsewhere/beside.rs"]
pub mod beside;
pub mod child;

#[derive(Debug, api_error_catalog::ApiErrorCatalog)]
#[api_error(prefix = "named.", status = 403)]
pub enum Error {
    /** A block comment
     * of two lines. */
    Refused,
}
