use std::fmt;
use std::time::{Duration, SystemTime};

use api_error_catalog::ApiErrorCatalog;

use crate::support::json;

#[test]
fn a_status_that_is_no_error_leaves_the_declared_one() {
    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(status = 502)]
    struct Upstream(#[api_error(status)] u16);

    for (given, sent) in [
        (0, 502),
        (200, 502),
        (399, 502),
        (400, 400),
        (599, 599),
        (600, 502),
        (999, 502),
        (u16::MAX, 502),
    ] {
        assert_eq!(Upstream(given).status(), sent);
        assert_eq!(Upstream(given).to_response().status(), sent);
    }
}

#[test]
fn a_display_that_fails_or_writes_anything_gives_valid_json() {
    const TEXT: &str = "\"\\\n\0\u{7f}</script>";

    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(status = 400, message = display)]
    struct Odd(fmt::Result);

    impl fmt::Display for Odd {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str(TEXT)?;
            self.0
        }
    }

    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(status = 400)]
    struct InField(#[api_error(message)] Odd);

    for result in [Ok(()), Err(fmt::Error)] {
        assert_eq!(json(&Odd(result))["error"]["message"], TEXT);
        assert_eq!(json(&InField(Odd(result)))["error"]["message"], TEXT);
        assert_eq!(InField(Odd(result)).message(), TEXT);
    }
}

#[test]
fn any_time_is_a_date_that_http_can_carry() {
    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(status = 503)]
    struct Closed(#[api_error(retry_after)] SystemTime);

    let year = Duration::from_secs(366 * 86_400);
    let date = |time| Closed(time).to_response().headers()["retry-after"].clone();
    assert_eq!(date(SystemTime::UNIX_EPOCH - year), "Thu, 01 Jan 1970 00:00:00 GMT");
    assert_eq!(date(SystemTime::UNIX_EPOCH + year * 20_000), "Fri, 31 Dec 9999 23:59:59 GMT");
    assert_eq!(Closed(SystemTime::now() - year).retry_after(), Some(Duration::ZERO));
}
