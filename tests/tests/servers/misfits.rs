//! JSON that does not fit a request's type, with the message that a client gets for it. The messages
//! are reworded from serde's, so `tests/users/server` checks them against other versions of serde.
#![expect(dead_code, reason = "the types are only deserialized")]

use std::collections::BTreeMap;
use std::num::NonZeroU8;

use serde::Deserialize;

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct SignupDto {
    age: u8,
    debt: i16,
    height: f32,
    rank: Option<NonZeroU8>,
    tags: Vec<String>,
    scores: BTreeMap<String, u8>,
    home: Option<PointDto>,
    plan: Option<PlanDto>,
    payment: Option<PaymentDto>,
    parent: Option<Box<SignupDto>>,
}

#[derive(Debug, Deserialize)]
pub struct PointDto(u8, u8);

#[derive(Debug, Deserialize)]
pub enum PlanDto {
    Free,
    Paid { seats: u8 },
}

#[derive(Debug, Deserialize)]
#[serde(tag = "kind")]
pub enum PaymentDto {
    Cash,
    Card { digits: u16 },
}

pub const MISFITS: [(&str, &str); 13] = [
    (r#"{"age":-1}"#, "invalid value: integer `-1`, expected a whole number from 0 to 255"),
    (r#"{"age":1.5}"#, "invalid type: number `1.5`, expected a whole number from 0 to 255"),
    (r#"{"debt":[]}"#, "invalid type: array, expected a whole number from -32768 to 32767"),
    (r#"{"height":{}}"#, "invalid type: object, expected a number"),
    (r#"{"rank":0}"#, "invalid value: integer `0`, expected a whole number from 1 to 255"),
    (r#"{"tags":null}"#, "invalid type: null, expected an array"),
    (r#"{"scores":true}"#, "invalid type: boolean `true`, expected an object"),
    (r#"{"home":[1]}"#, "invalid length 1, expected an array of length 2"),
    (r#"{"home":1}"#, "invalid type: integer `1`, expected an array"),
    (r#"{"plan":{"Paid":1}}"#, "invalid type: integer `1`, expected an object"),
    (r#"{"payment":1}"#, "invalid type: integer `1`, expected an object"),
    (r#"{"parent":1}"#, "invalid type: integer `1`, expected an object"),
    ("7", "invalid type: integer `7`, expected an object"),
];
