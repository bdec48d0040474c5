#![deny(warnings)]

use std::borrow::Cow;
use std::error::Error;
use std::fmt::Debug;
use std::marker::PhantomData;
use std::str::FromStr;
use std::time::Duration;

use api_error_catalog::{ApiErrorCatalog, Issues, envelope::Flat};

/// Neither `Display` nor `Serialize`.
#[derive(Debug)]
struct Plain;

impl FromStr for Plain {
    type Err = u8;

    fn from_str(_: &str) -> Result<Self, u8> {
        Err(7)
    }
}

#[derive(Debug, ApiErrorCatalog)]
enum Parse<T: FromStr, Unused = Plain> {
    #[api_error(status = 400, message = "bad: {0}")]
    Bad(T::Err),
    #[api_error(status = 400)]
    Qualified(#[api_error(detail = "why")] <T as FromStr>::Err, PhantomData<(T, Unused)>),
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = Flat)]
enum Borrowed<'a, 'b: 'a, T: ?Sized, const N: usize = 2>
where
    T: Debug,
{
    #[api_error(status = 400, message = "{0} {1} {2:?} {3:#x}")]
    Shown(&'a T, &'b T, [u8; N], &'a u8),
    #[api_error(status = 400)]
    Sent {
        #[api_error(detail)]
        name: Cow<'a, str>,
        #[api_error(detail)]
        value: Option<&'b T>,
        #[api_error(issues)]
        issues: &'a Issues,
    },
}

#[derive(Debug, ApiErrorCatalog)]
enum Roles<E, W, H, I> {
    #[api_error(status = 500)]
    Failed(#[api_error(source)] E),
    #[api_error(status = 429)]
    Limited(#[api_error(retry_after)] W, #[api_error(header = "X-Quota")] Option<H>),
    #[api_error(status = 422)]
    Invalid(#[api_error(issues)] I),
}

#[derive(Debug, ApiErrorCatalog)]
enum Boxed<E: ?Sized + 'static> {
    #[api_error(status = 500)]
    Failed(#[api_error(source)] Box<dyn Error + Send + Sync>, PhantomData<E>),
}

#[derive(Debug, ApiErrorCatalog)]
enum Outer<E> {
    #[api_error(status = 404)]
    NotFound,
    #[api_error(transparent)]
    Inner(#[api_error(from)] E),
}

#[derive(Debug, thiserror::Error, ApiErrorCatalog)]
enum Logged<T> {
    #[error("for the log: {0}")]
    #[api_error(status = 400, message = "{0}")]
    Bad(T),
}

fn main() {
    assert_eq!(Parse::<Plain>::Bad(7).to_string(), "bad: 7");
    assert!(Parse::<Plain>::Qualified(7, PhantomData).to_json().contains(r#"{"why":7}"#));

    let text = String::from("x");
    assert_eq!(Borrowed::Shown(&*text, &*text, [1, 2], &255).message(), "x x [1, 2] 0xff");
    let issues = Issues::new();
    let sent: Borrowed<_> = Borrowed::Sent { name: Cow::from(&text), value: Some(&1), issues: &issues };
    assert!(sent.to_json().ends_with(r#""details":{"name":"x","value":1}}"#));

    type Used = Roles<std::fmt::Error, Duration, u8, Issues>;
    assert!(Used::Failed(std::fmt::Error).source().unwrap().is::<std::fmt::Error>());
    assert_eq!(Used::Limited(Duration::ZERO, Some(3)).to_response().headers()["x-quota"], "3");
    assert_eq!(Used::Invalid(issues).status(), 422);
    assert!(Boxed::<str>::Failed("why".into(), PhantomData).source().is_some());

    assert_eq!(Outer::from(Parse::<Plain>::Bad(7)).message(), "bad: 7");
    assert_eq!(Outer::<Parse<Plain>>::CATALOG.entries().count(), 3);
    assert_eq!(Outer::<Used>::NotFound.code(), "not_found");
    assert_eq!(Logged::Bad(1).message(), "1");
}
