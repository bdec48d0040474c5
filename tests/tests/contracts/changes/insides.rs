//! An integer's range, and what is inside a detail's own type.

#![expect(dead_code)]

use std::collections::{BTreeMap, BTreeSet};
use std::net::Ipv4Addr;
use std::num::NonZero;

use api_error_catalog::export::Manifest;
use api_error_catalog_tests::large::style;
use api_error_catalog_tests::large_enum_manifest;
use schemars::JsonSchema;
use serde::Serialize;

use super::support::{changes, facts, manifest};

/// The manifest of a code `e` with a detail `x` of this type, which the items after it may define.
macro_rules! of {
    ($type:ty $(; $($item:item)*)?) => {{
        $($(#[derive(Debug, Serialize, JsonSchema)] $item)*)?
        manifest!(#[api_error(status = 400)] E(#[api_error(detail = "x")] $type))
    }};
}

#[track_caller]
fn assert_facts<const N: usize>(released: &Manifest, cases: [(Manifest, &str); N]) {
    for (now, expected) in cases {
        assert_eq!(facts(released, &now), expected);
    }
}

#[test]
fn an_integer_may_narrow_but_not_widen_or_gain_a_sign() {
    assert_facts(
        &of!(u32),
        [
            (of!(i32), "! The detail `x` of `e` changed from `u32` to `i32`"),
            (of!(i8), "! The detail `x` of `e` changed from `u32` to `i8`"),
            (of!(u64), "! The detail `x` of `e` changed from `u32` to `u64`"),
            (of!(u16), "+ The detail `x` of `e` now has fewer possible values"),
            (of!(NonZero<u32>), "+ The detail `x` of `e` now has fewer possible values"),
            (of!(Id; struct Id(u32);), ""),
            (of!(Id; struct Id(u64);), "! The detail `x` of `e` changed from `u32` to `u64`"),
        ],
    );
    assert_facts(&of!(i32), [(of!(u32), "! The detail `x` of `e` changed from `i32` to `u32`")]);
    assert_facts(&of!(u64), [(of!(usize), "")]);
    assert_facts(
        &of!(Option<BTreeMap<String, Vec<u8>>>),
        [(
            of!(Option<BTreeMap<String, Vec<u16>>>),
            "! The detail `x.{key}[]` of `e` changed from `u8` to `u16`",
        )],
    );
}

#[test]
fn text_of_one_form_may_not_become_any_text() {
    let any = || of!(String);
    assert_facts(
        &of!(Ipv4Addr),
        [(any(), "! The detail `x` of `e` no longer keeps to `format: ipv4`")],
    );
    assert_facts(&of!(char), [(of!(Letter; struct Letter(char);), "")]);
    assert_facts(&any(), [(of!(char), "+ The detail `x` of `e` now has fewer possible values")]);
}

#[test]
fn a_field_may_be_added_but_not_removed_retyped_or_made_optional() {
    let released = of!(Money; struct Money { cents: u32, note: String });
    assert_facts(
        &released,
        [
            (of!(Renamed; /** Other words. */ struct Renamed { note: Box<str>, cents: u32 }), ""),
            (
                of!(Money; struct Money { cents: u32, note: String, tax: u8 }),
                "+ The detail `x.tax` of `e` is new",
            ),
            (of!(Money; struct Money { cents: u32 }), "! The detail `x.note` of `e` was removed"),
            (
                of!(Money; struct Money { cents: String, note: String }),
                "! The detail `x.cents` of `e` changed from `u32` to `string`",
            ),
            (
                of!(Money; struct Money { cents: Option<u32>, note: String }),
                "! The detail `x.cents` of `e` may now be `null`",
            ),
            (
                of!(Money; struct Money {
                    cents: u32,
                    #[serde(skip_serializing_if = "String::is_empty")] note: String,
                }),
                "! The detail `x.note` of `e` became optional",
            ),
            (
                of!(Money; struct Money { #[serde(flatten)] sum: Sum, note: String } struct Sum { cents: u32 }),
                "",
            ),
            (
                of!(Option<Money>; struct Money { cents: u32, note: String }),
                "! The detail `x` of `e` became optional",
            ),
            (
                of!(serde_json::Value),
                "! The detail `x` of `e` changed from `{cents, note}` to `any`",
            ),
        ],
    );
    insta::assert_snapshot!(
        changes(&released, &of!(Money; struct Money { cents: u32 })),
        @"! The detail `x.note` of `e` was removed; restore it."
    );
}

#[test]
fn lists_maps_and_tuples_are_looked_into() {
    macro_rules! shrunk {
        ($type:ty) => {
            facts(&of!($type; struct T { a: u8, b: u8 }), &of!($type; struct T { a: u8 }))
        };
    }
    assert_eq!(shrunk!(Vec<T>), "! The detail `x[].b` of `e` was removed");
    assert_eq!(shrunk!(BTreeMap<String, T>), "! The detail `x.{key}.b` of `e` was removed");
    assert_eq!(shrunk!(BTreeMap<u8, T>), "! The detail `x.{key}.b` of `e` was removed");
    assert_eq!(shrunk!(Option<Vec<Option<T>>>), "! The detail `x[].b` of `e` was removed");
    assert_eq!(shrunk!((u8, T)), "! The detail `x[1].b` of `e` was removed");
}

#[test]
fn an_enum_may_lose_variants_but_not_gain_them() {
    assert_facts(
        &of!(E; enum E { A, B { n: u8 }, C(String) }),
        [
            (of!(E; enum E { C(String), B { n: u8 }, /** Documented. */ A }), ""),
            (
                of!(E; enum E { A, B { n: u8 } }),
                "+ The detail `x` of `e` now has fewer possible values",
            ),
            (
                of!(E; enum E { A, B { n: u8 }, C(String), D }),
                "! The detail `x` of `e` may now be `\"D\"`",
            ),
            (
                of!(E; enum E { A, B { n: u8 }, C(String), D(u8) }),
                "! The detail `x` of `e` may now be `{D}`",
            ),
            (of!(E; enum E { A, B {}, C(String) }), "! The detail `x.B.n` of `e` was removed"),
        ],
    );
    assert_facts(
        &of!(E; #[serde(tag = "t")] enum E { A(Inner), B { n: u8 } } struct Inner { n: u8 }),
        [
            (of!(E; #[serde(tag = "t")] enum E { A { n: u8 }, B { n: u8 } }), ""),
            (
                of!(E; #[serde(tag = "t")] enum E { A(Inner), B { n: u8 } } struct Inner { n: i8 }),
                "! The detail `x.n` of `e` changed from `u8` to `i8`",
            ),
            (
                of!(E; #[serde(tag = "t")] enum E { A { n: u8 }, B { n: u8 }, C { n: u8 } }),
                "! The detail `x` of `e` may now be `{n, t: \"C\"}`",
            ),
        ],
    );
}

#[test]
fn the_variants_of_a_large_enum_are_paired_by_their_tags() {
    macro_rules! check {
        ($($style:ident: $name:literal),*) => {$(
            let released = large_enum_manifest!(style::$style, 1000, false);
            let grown = large_enum_manifest!(style::$style, 1001, false);
            assert_eq!(facts(&released, &grown), concat!("! The detail `x` of `e` may now be ", $name));
            let shrunk = facts(&grown, &released);
            assert_eq!(shrunk, "+ The detail `x` of `e` now has fewer possible values");
        )*};
    }
    check!(UNIT: "`\"v1000\"`", NUMBER: "`1000`", EXTERNAL: "`{v1000}`");
    check!(INTERNAL: "`{id, type: \"v1000\"}`");
}

#[test]
fn a_field_may_be_added_to_each_variant_of_a_large_enum_that_holds_itself() {
    let released = large_enum_manifest!(style::RECURSIVE, 1000, false);
    let changes = large_enum_manifest!(style::RECURSIVE, 1000, true).changes_since(&released);
    assert!(changes.iter().any(|change| change.to_string().contains("`x.note` of `e` is new")));
    assert!(!changes.iter().any(|change| change.is_breaking()), "{changes:?}");
}

#[test]
fn what_a_schema_rules_out_stays_ruled_out() {
    assert_facts(
        &of!(T; #[serde(deny_unknown_fields)] struct T { a: u8 }),
        [(
            of!(T; #[serde(deny_unknown_fields)] struct T { a: u8, b: u8 }),
            "! The detail `x.b` of `e` is new, in an object whose schema has no room for it",
        )],
    );
    assert_facts(
        &of!(T; struct T { #[schemars(length(max = 3))] a: BTreeSet<u8> }),
        [
            (
                of!(T; struct T { #[schemars(length(max = 2))] a: BTreeSet<u8> }),
                "+ The detail `x.a` of `e` now has fewer possible values",
            ),
            (
                of!(T; struct T { #[schemars(length(max = 4))] a: Vec<u8> }),
                "! The detail `x.a` of `e` no longer keeps to `maxItems: 3`\n\
                 ! The detail `x.a` of `e` no longer keeps to `uniqueItems: true`",
            ),
        ],
    );
}

#[test]
fn a_type_that_holds_itself_ends() {
    assert_facts(
        &of!(Tree; struct Tree { size: u8, children: Vec<Tree> }),
        [
            (
                of!(A; struct A { size: u8, children: Vec<B> } struct B { size: u8, children: Vec<A> }),
                "",
            ),
            (
                of!(Tree; struct Tree { children: Vec<Tree> }),
                "! The detail `x.size` of `e` was removed",
            ),
            (
                of!(A; struct A { size: u8, children: Vec<B> } struct B { children: Vec<A> }),
                "! The detail `x.children[].size` of `e` was removed",
            ),
        ],
    );
}

#[test]
fn a_type_that_is_reached_on_many_paths_is_compared_once() {
    macro_rules! doubled {
        ($leaf:ty) => {
            of!(Sixteen<Sixteen<Sixteen<$leaf>>>;
                #[schemars(rename = "Two{T}")] struct Two<T> { a: Box<T>, b: Box<T>, c: Box<T>, d: Box<T> }
                #[schemars(rename = "Four{T}")] struct Four<T>(Two<Two<T>>);
                #[schemars(rename = "Sixteen{T}")] struct Sixteen<T>(Four<Four<T>>);
            )
        };
    }
    assert_eq!(doubled!(u16).changes_since(&doubled!(u8)).len(), 20);
}

#[test]
fn a_type_without_a_schema_is_not_compared() {
    #[derive(Debug, Serialize)]
    struct Opaque(u8);

    let (known, unknown) = (of!(T; struct T { a: u8 }), of!(Opaque));
    assert_eq!([facts(&known, &unknown), facts(&unknown, &known)], ["", ""]);
    assert_eq!(
        facts(&of!(u8), &unknown),
        "! The detail `x` of `e` changed from `integer` to `any`",
    );
}
