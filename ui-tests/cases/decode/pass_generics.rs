#![forbid(warnings)]

use std::borrow::Cow;
use std::marker::PhantomData;

use api_error_catalog::{ApiErrorCatalog, Received};

#[derive(Debug, PartialEq, ApiErrorCatalog)]
#[api_error(decode)]
enum Inner {
    #[api_error(status = 402)]
    Declined,
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(decode)]
enum Empty {}

#[derive(Debug, PartialEq, ApiErrorCatalog)]
#[api_error(decode)]
enum ApiError<'a, Id, Link, Wait, Nested, Marker> {
    #[api_error(status = 404)]
    NotFound {
        #[api_error(detail)]
        r#type: Cow<'a, str>,
        #[api_error(detail)]
        ids: Vec<Id>,
        #[api_error(detail)]
        first: Id,
        #[api_error(header = "Link")]
        link: Option<Link>,
        #[api_error(header = "Location")]
        location: Link,
        #[api_error(retry_after)]
        wait: Wait,
        marker: PhantomData<Marker>,
    },
    #[api_error(transparent)]
    Nested(Nested),
    #[api_error(transparent)]
    Again(Box<Self>),
}

fn main() {
    type Concrete = ApiError<'static, u8, String, u32, Inner, ()>;
    let not_found = Concrete::NotFound {
        r#type: "order".into(),
        ids: vec![1, 2],
        first: 1,
        link: None,
        location: "/orders".into(),
        wait: 3,
        marker: PhantomData,
    };
    let read = |error: &Concrete| Received::new(Concrete::CATALOG, &error.to_response());
    assert!(read(&not_found).typed::<Empty>().is_none());
    assert_eq!(read(&not_found).typed(), Some(not_found));

    let again = Concrete::Again(Box::new(Concrete::Nested(Inner::Declined)));
    assert_eq!(read(&again).typed(), Some(Concrete::Nested(Inner::Declined)));
}
