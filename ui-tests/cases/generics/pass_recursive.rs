#![deny(warnings)]

use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
enum ApiError<T> {
    #[api_error(status = 404, message = "No {0}.")]
    NotFound(T),
    #[api_error(transparent)]
    Context(Box<Self>),
    #[api_error(status = 400, message = "Item {index}: {cause}")]
    InBatch {
        index: usize,
        #[api_error(source, detail)]
        cause: Box<Batch>,
    },
}

#[derive(Debug, ApiErrorCatalog)]
enum Batch {
    #[api_error(status = 400, message = "Empty.")]
    Empty,
    #[api_error(status = 400, message = "In {0}")]
    Within(#[api_error(source, detail = "cause")] Box<Batch>),
}

fn main() {
    let error = ApiError::Context(Box::new(ApiError::NotFound(7)));
    assert_eq!(error.message(), "No 7.");
    assert_eq!(ApiError::<u8>::CATALOG.entries().count(), 2);
    let cause = Box::new(Batch::Within(Box::new(Batch::Empty)));
    assert_eq!(ApiError::<u8>::InBatch { index: 1, cause }.message(), "Item 1: In Empty.");
}
