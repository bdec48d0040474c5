//! Envelopes for successful responses, to go with the `Tagged` and `Flagged` errors.
//!
//! ```
//! use api_error_catalog::success::{Deleted, List, Record, Success};
//! use serde_json::json;
//!
//! let record = Record::new("inv_1", "invoice", [1, 2]);
//! assert_eq!(
//!     serde_json::to_string(&record).unwrap(),
//!     r#"{"id":"inv_1","object":"invoice","data":[1,2]}"#,
//! );
//! assert_eq!(json!(List::new([record], json!({ "next": null })))["object"], "list");
//! assert_eq!(json!(Deleted::new("inv_1", "invoice").voided())["voided"], true);
//! assert_eq!(json!(Success::new("pong").with_meta("region", "eu"))["meta"]["region"], "eu");
//! ```

use http::StatusCode;
use serde::de::{Error as _, Unexpected};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::{Map, Value};

/// One object: `{"id":…,"object":"invoice","data":…}`.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Record<T, Id = String> {
    /// The object's id.
    pub id: Id,
    /// The name of the object's kind.
    pub object: String,
    /// The object itself.
    pub data: T,
}

impl<T> Record<T> {
    /// A record with an id that is text.
    pub fn new(id: impl Into<String>, object: impl Into<String>, data: T) -> Self {
        Self::with_id(id.into(), object, data)
    }
}

impl<T, Id> Record<T, Id> {
    /// A record with an id of any type.
    pub fn with_id(id: Id, object: impl Into<String>, data: T) -> Self {
        Self { id, object: object.into(), data }
    }
}

/// One page of objects: `{"object":"list","data":[…],"pagination":…}`.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct List<T, Pagination> {
    object: ListObject,
    /// The objects on this page.
    pub data: Vec<T>,
    /// Where this page stands, in the API's own terms.
    pub pagination: Pagination,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum ListObject {
    List,
}

impl<T, Pagination> List<T, Pagination> {
    /// A page of objects.
    pub fn new(data: impl IntoIterator<Item = T>, pagination: Pagination) -> Self {
        Self { object: ListObject::List, data: Vec::from_iter(data), pagination }
    }
}

/// An object that is gone: `{"id":…,"object":"invoice","deleted":true}`, with `"voided":true` if
/// it was voided.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Deleted<Id = String> {
    /// The object's id.
    pub id: Id,
    /// The name of the object's kind.
    pub object: String,
    deleted: True,
    /// Whether the object was voided, and not erased.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub voided: bool,
}

impl Deleted {
    /// A deleted object with an id that is text.
    pub fn new(id: impl Into<String>, object: impl Into<String>) -> Self {
        Self::with_id(id.into(), object)
    }
}

impl<Id> Deleted<Id> {
    /// A deleted object with an id of any type.
    pub fn with_id(id: Id, object: impl Into<String>) -> Self {
        Self { id, object: object.into(), deleted: True, voided: false }
    }

    /// Says that the object was voided.
    #[must_use]
    pub fn voided(self) -> Self {
        Self { voided: true, ..self }
    }
}

/// The counterpart of a `Flagged` error:
/// `{"success":true,"status":200,"code":"OK","message":"OK","data":…,"meta":{}}`.
///
/// Only `success` and `data` must be there for it to deserialize.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Success<T> {
    success: True,
    /// The HTTP status.
    #[serde(default = "ok_status")]
    pub status: u16,
    /// A code for the outcome.
    #[serde(default = "ok_text")]
    pub code: String,
    /// The outcome in words.
    #[serde(default = "ok_text")]
    pub message: String,
    /// The result.
    pub data: T,
    /// Facts about the result, such as its pagination.
    #[serde(default)]
    pub meta: Map<String, Value>,
}

const fn ok_status() -> u16 {
    StatusCode::OK.as_u16()
}

fn ok_text() -> String {
    "OK".to_owned()
}

impl<T> Success<T> {
    /// A success with status 200, and `OK` as its code and message.
    pub fn new(data: T) -> Self {
        let (status, code, message) = (ok_status(), ok_text(), ok_text());
        Self { success: True, status, code, message, data, meta: Map::new() }
    }

    /// Sets the status.
    #[must_use]
    pub fn with_status(self, status: StatusCode) -> Self {
        Self { status: status.as_u16(), ..self }
    }

    /// Sets the code.
    #[must_use]
    pub fn with_code(self, code: impl Into<String>) -> Self {
        Self { code: code.into(), ..self }
    }

    /// Sets the message.
    #[must_use]
    pub fn with_message(self, message: impl Into<String>) -> Self {
        Self { message: message.into(), ..self }
    }

    /// Sets a member of `meta`.
    #[must_use]
    pub fn with_meta(mut self, key: impl Into<String>, value: impl Into<Value>) -> Self {
        self.meta.insert(key.into(), value.into());
        self
    }
}

/// A marker that is always `true`, so that an error's body does not deserialize as a success.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct True;

impl Serialize for True {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bool(true)
    }
}

impl<'de> Deserialize<'de> for True {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if bool::deserialize(deserializer)? {
            Ok(Self)
        } else {
            Err(D::Error::invalid_value(Unexpected::Bool(false), &"`true`"))
        }
    }
}
