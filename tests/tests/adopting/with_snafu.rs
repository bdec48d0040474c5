use api_error_catalog::ApiErrorCatalog;
use snafu::{Location, ResultExt, Snafu};

#[derive(Debug, Snafu, ApiErrorCatalog)]
#[api_error(status = 400, message = display)]
enum Inner {
    #[snafu(display("`{text}` is no port: {source}"))]
    #[api_error(status = 422)]
    Port { text: String, source: std::num::ParseIntError },
    #[snafu(display("{} is reserved", port))]
    Reserved { port: u16 },
}

#[derive(Debug, Snafu, ApiErrorCatalog)]
#[api_error(sets(Configure(Direct)))]
enum Outer {
    #[snafu(display("while starting"))]
    #[api_error(transparent)]
    Start {
        source: Inner,
        #[snafu(implicit)]
        location: Location,
    },
    #[snafu(context(false))]
    Direct {
        #[api_error(kind)]
        source: Inner,
        #[snafu(implicit)]
        location: Location,
    },
    #[api_error(status = 500, message = "Reading failed: {source}", expose)]
    Read { source: std::io::Error },
}

api_error_catalog_tests::same_from_source!(
    "tests/adopting/main.rs",
    crate::with_snafu::Inner,
    crate::with_snafu::Outer
);

fn port(text: &str) -> Result<u16, Inner> {
    text.parse().context(PortSnafu { text })
}

#[test]
fn an_implicit_location_stands_beside_a_nested_catalog() {
    let message = "`x` is no port: invalid digit found in string";
    let started = port("x").context(StartSnafu).unwrap_err();
    assert_eq!((started.code(), started.message().as_ref()), ("port", message));
    assert_eq!(started.to_string(), "while starting");
    assert_eq!(Outer::from(port("x").unwrap_err()).message(), message);
}

#[test]
fn the_docs_have_the_display_format() {
    assert_eq!(Inner::Reserved { port: 80 }.entry().message(), "{port} is reserved");
}

#[test]
fn a_message_may_name_its_source_where_display_is_not_the_message() {
    let error = Err::<(), _>(std::io::Error::other("eof")).context(ReadSnafu).unwrap_err();
    assert_eq!(error.message(), "Reading failed: eof");
}

#[test]
fn a_set_keeps_the_conversion_and_the_callers_location() {
    let (Configure::Direct { location, .. }, line) =
        (Configure::from(Inner::Reserved { port: 1 }), line!());
    assert_eq!(location.line(), line);
}

#[test]
fn a_set_keeps_a_conversion_that_transforms_the_source() {
    #[derive(Debug, Snafu, ApiErrorCatalog)]
    #[api_error(status = 500, sets(Load(Io)))]
    enum E {
        #[snafu(context(false))]
        Io {
            #[snafu(source(from(std::io::Error, Box::new)))]
            source: Box<std::io::Error>,
        },
    }
    let Load::Io { source } = std::io::Error::other("eof").into();
    assert_eq!(source.to_string(), "eof");
}
