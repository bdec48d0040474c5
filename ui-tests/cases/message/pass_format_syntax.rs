#![deny(warnings)]

use std::path::{Path, PathBuf};

use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
enum ApiError<'a> {
    #[api_error(status = 400, message = "use {{id}}")]
    Unit,
    #[api_error(status = 400, message = "use {{id}}")]
    EmptyTuple(),
    #[api_error(status = 400, message = "use {{id}}")]
    EmptyStruct {},
    #[api_error(status = 400, message = "use {{id}}")]
    Tuple(u8),
    #[api_error(status = 400, message = "use {{id}}")]
    Struct { id: u8 },
    #[api_error(status = 400, message = "{{{id}}} }}{{")]
    Around { id: u8 },
    #[api_error(status = 400, message = "{amount:.2} {amount:+08.1} {amount:e} {amount:.digits$}")]
    Float { amount: f64, digits: usize },
    #[api_error(status = 400, message = r#"{0:?} {1:#06x} {1:b} {0:*^5} {0:}>3} "{0}""#)]
    Specs(&'a str, u8),
    #[api_error(status = 404, message = "{0} {1} {2:>5} {1:?}")]
    Paths(&'a Path, PathBuf, Box<Path>),
    #[api_error(status = 400, message = "{0} {1} {2} {3} {4} {5}")]
    Primitives(i128, u128, &'a &'a str, char, bool, i8),
}

fn main() {
    use ApiError::*;
    for error in [Unit, EmptyTuple(), EmptyStruct {}, Tuple(1), Struct { id: 1 }] {
        assert_eq!(error.message(), "use {id}");
        assert!(error.to_json().contains(r#""use {id}""#));
    }
    assert_eq!(Around { id: 1 }.message(), "{1} }{");
    assert_eq!(Float { amount: 12.5, digits: 3 }.message(), "12.50 +00012.5 1.25e1 12.500");
    assert_eq!(Specs("a", 5).message(), r#""a" 0x0005 101 **a** }}a "a""#);
    let path = Path::new("a/b");
    assert_eq!(Paths(path, path.into(), path.into()).message(), r#"a/b a/b   a/b "a/b""#);
    assert_eq!(
        Primitives(i128::MIN, u128::MAX, &"s", 'é', true, -1).message(),
        format!("{} {} s é true -1", i128::MIN, u128::MAX),
    );
}
