#![deny(warnings)]

#[allow(non_camel_case_types, unused_macros)]
mod scope {
    macro_rules! shadow {
        ($($name:ident)*) => { $(pub struct $name;)* };
    }
    shadow!(Ok Err Some None Result Option String Vec Box From Into Sized Error Display);
    shadow!(str bool u8 u16 u32 u64 usize core std serde http api_error_catalog);

    macro_rules! concat { () => {}; }
    macro_rules! format_args { () => {}; }
    macro_rules! unreachable { () => {}; }
    macro_rules! panic { () => {}; }

    ::core::include!("catalogs.rs");
}

fn main() {
    use api_error_catalog::{ApiErrorCatalog, Issues};
    assert_eq!(
        scope::ApiError::Bad(10, Issues::new()).to_json(),
        r#"{"code":"bad","message":"10 10 0xa","n":1,"list":[],"id":10}"#,
    );
}
