//! The success envelopes.

use std::fmt::Debug;

use api_error_catalog::success::{Deleted, List, Record, Success};
use api_error_catalog::{ApiErrorCatalog, StatusCode};
use api_error_catalog_tests::apis::flagged::FlaggedError;
use serde::{Serialize, de::DeserializeOwned};
use serde_json::{Value, from_str, json};

fn round_trip<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T, wire: &str) {
    assert_eq!(serde_json::to_string(&value).unwrap(), wire);
    assert_eq!(from_str::<T>(wire).unwrap(), value);
}

#[test]
fn each_shape_goes_both_ways() {
    round_trip(Record::new("i1", "invoice", 5), r#"{"id":"i1","object":"invoice","data":5}"#);
    round_trip(Record::with_id(1, "invoice", 5), r#"{"id":1,"object":"invoice","data":5}"#);
    round_trip(
        List::new([1, 2], json!({ "next": null })),
        r#"{"object":"list","data":[1,2],"pagination":{"next":null}}"#,
    );
    round_trip(Deleted::new("i1", "invoice"), r#"{"id":"i1","object":"invoice","deleted":true}"#);
    round_trip(
        Deleted::new("i1", "invoice").voided(),
        r#"{"id":"i1","object":"invoice","deleted":true,"voided":true}"#,
    );
    round_trip(
        Success::new(5).with_status(StatusCode::CREATED).with_code("NEW").with_meta("page", 1),
        r#"{"success":true,"status":201,"code":"NEW","message":"OK","data":5,"meta":{"page":1}}"#,
    );
}

#[test]
fn another_shape_is_refused() {
    assert!(from_str::<Success<Option<Value>>>(&FlaggedError::NotFound.to_json()).is_err());
    assert!(from_str::<Deleted>(r#"{"id":"i1","object":"invoice","deleted":false}"#).is_err());
    assert!(from_str::<List<u8, ()>>(r#"{"object":"bag","data":[],"pagination":null}"#).is_err());
}
