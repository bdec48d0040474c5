use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, snafu::Snafu, ApiErrorCatalog)]
#[api_error(status = 400, message = display)]
enum FromDocs {
    /// database: {source}
    Db { source: std::io::Error }, // mistake
}

#[derive(Debug, thiserror::Error, ApiErrorCatalog)]
#[api_error(status = 400, message = display)]
enum ByHand {
    Db(#[from] std::io::Error), // mistake
}

impl std::fmt::Display for ByHand {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self::Db(source) = self;
        write!(f, "database: {source}")
    }
}

fn main() {
    let _ = |one: FromDocs, other: ByHand| (one.to_json(), other.to_json());
}
