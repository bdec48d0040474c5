//! Calls a test helper on a file, in a process whose environment a test can set.

use api_error_catalog::{ApiErrorCatalog, export};
use api_error_catalog_tests::apis::matrix::MatrixError;

fn main() {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["page", path] => export::assert_current(path, &MatrixError::CATALOG.markdown()),
        ["manifest", path] => export::assert_compatible(path, MatrixError::CATALOG),
        _ => panic!("usage: guard page|manifest FILE"),
    }
}
