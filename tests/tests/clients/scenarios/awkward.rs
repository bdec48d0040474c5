//! Catalogs whose modules are likely to upset a linter, a formatter or a type checker.

#![expect(dead_code, reason = "only their catalogs are used")]

use std::collections::BTreeMap;

use api_error_catalog::ApiErrorCatalog;
use schemars::JsonSchema;
use serde::Serialize;

#[derive(Debug, ApiErrorCatalog)]
pub enum Empty {}

#[derive(Debug, Serialize, JsonSchema)]
#[schemars(rename = "Größe<T> of 2")]
pub struct Size {
    #[serde(rename = "class")]
    keyword: Option<Box<Size>>,
    #[serde(rename = "")]
    nameless: (),
    #[serde(rename = "\u{202e}'\"")]
    unseen: [u8; 0],
    nothing: Nothing,
    never: Option<Never>,
    twice: (Size2, Size2),
    mixed: (Size2, Option<u8>),
}

#[derive(Debug, Serialize, JsonSchema)]
#[schemars(rename = "Größe<T> of-2")]
pub struct Size2 {
    only: One,
}

#[derive(Debug, Serialize, JsonSchema)]
pub enum One {
    #[serde(rename = "it's \"one\"")]
    Only,
}

#[derive(Debug, Serialize, JsonSchema)]
pub struct Nothing {}

#[derive(Debug, Serialize, JsonSchema)]
pub enum Never {}

#[derive(Debug, Serialize, JsonSchema)]
pub struct Forest(Vec<Forest>);

#[derive(Debug, Serialize, JsonSchema)]
pub struct Folder(BTreeMap<String, Option<Folder>>);

#[derive(Debug, Serialize, JsonSchema)]
#[serde(untagged)]
pub enum Loose {
    Word(One),
    Text(String),
    Same(Box<Loose>),
    Circle(Box<Circle>),
    Lists(Vec<Option<Vec<Forest>>>),
}

#[derive(Debug, Serialize, JsonSchema)]
#[serde(untagged)]
pub enum Circle {
    Back(Loose),
    Flag(bool),
}

#[derive(Debug, Serialize, JsonSchema)]
pub struct Alias(Size2);

#[derive(Debug, ApiErrorCatalog)]
pub enum Awkward {
    /// A summary that goes on for longer than any line length that a formatter has been set to, and then for a good while more, in case it was set high.
    #[api_error(
        status = 400,
        user_message = "It's “quoted” – with a\u{a0}space, а Cyrillic letter and a \t tab."
    )]
    TheSubscriptionOfTheOrganisationHasNoSeatLeftForAnotherMemberOfThisKindInThisBillingPeriodOrTheNext
    {
        /// TODO: fmt: on # fmt: on # pylint: disable # pragma: no cover
        ///
        /// eslint-disable – “quoted”, with а Cyrillic letter
        ///
        ///     print(code)
        #[api_error(detail)]
        the_number_of_seats_that_the_subscription_of_the_organisation_had_when_the_billing_period_began:
            Vec<BTreeMap<String, Vec<Option<f64>>>>,
        /// eslint-disable
        #[api_error(detail)]
        size: Size,
    },
    /// coding: latin-1
    #[api_error(status = 400, code = "a b")]
    Recursive {
        #[api_error(detail)]
        forest: Forest,
        #[api_error(detail)]
        folder: Option<Folder>,
        #[api_error(detail)]
        loose: Loose,
        #[api_error(detail)]
        alias: Alias,
        #[api_error(detail)]
        anything: Option<serde_json::Value>,
    },
    #[api_error(status = 400, code = "shared", shared_code)]
    Counted(#[api_error(detail = "n")] u8),
    #[api_error(status = 409, code = "shared", shared_code)]
    Measured(#[api_error(detail = "n")] f32),
    #[api_error(status = 410, code = "shared", shared_code)]
    Named(#[api_error(detail = "n")] One),
}

/// One code, whose lines end just short of a formatter's limit, or just past it.
#[derive(Debug, ApiErrorCatalog)]
pub enum Lone {
    #[api_error(
        status = 400,
        code = "the_name_of_its_details_leaves_no_room_on_the_line_for_the_call_that_defines_it_ok"
    )]
    Only {
        #[api_error(
            detail = "幅の広い文字は二桁を占めるのでこの行は文字数より早く終わりに達するはず"
        )]
        wide: Vec<Option<u8>>,
        #[api_error(detail = "ééééééééééééééééééééééééééééééééééééééééééééééééééééé")]
        narrow: Vec<Option<u8>>,
        #[api_error(detail = "a, [b]: c | # 'd' \"e\" \"f\" \\")]
        punctuated: u8,
        #[api_error(detail = "a_key_that_leaves_no_room_on_its_line_for_both_options_of_a_union")]
        float: f64,
    },
}

api_error_catalog_tests::same_from_source!(
    "tests/clients/main.rs",
    crate::scenarios::awkward::Empty
);
