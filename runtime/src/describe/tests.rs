use api_error_catalog_derive::ApiErrorCatalog;

use super::example::Example;
use super::{
    Content, EntryAnalysis, GroupAnalysis, Identity, Node, Occasion, PathSegment, Presence, Tree,
};
use crate::model::catalog::{Catalog, Entry};
use crate::model::envelope::{Envelope, Slot};
use crate::model::issues::Issues;
use crate::render::error::ApiErrorCatalog;

crate::envelope! {
    #[header("x-kind" = tag("kind"))]
    struct Everything {
        "code": code,
        "kind": tag("kind") else "other",
        "param": detail("param"),
        "errors"?: issues { "at": field },
        "hints": [tag("kind") if tag("kind"), "last"],
        "more"?: { ..details },
    }
    struct CodeInIssues { "errors": issues { "of": error.code }, ..details }
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(crate = crate, envelope = Everything)]
#[expect(dead_code)]
enum Shop {
    #[api_error(status = 400)]
    Plain,
    #[api_error(status = 404, tags(kind = "lookup"), message = "No order {id}.")]
    Missing {
        #[api_error(detail, example = 7)]
        id: u64,
        #[api_error(detail)]
        param: Option<String>,
    },
    #[api_error(status = 422)]
    Invalid(#[api_error(issues)] Issues),
    #[api_error(status = 409, envelope = CodeInIssues)]
    Conflict(#[api_error(issues)] Issues),
    #[api_error(status = 500, fallback = "5xx")]
    Internal(#[api_error(detail = "id")] u64),
}

const SHOP: &Catalog = Shop::CATALOG;

fn entry(code: &str) -> &'static Entry {
    SHOP.find(code).unwrap()
}

fn analysis(code: &str) -> EntryAnalysis<'static> {
    EntryAnalysis::new(SHOP, entry(code))
}

fn node(name: &str) -> Node {
    Tree::of(Everything::DECLARATION).places().find(|node| node.name() == name).unwrap()
}

#[test]
fn a_tree_lists_the_body_in_order_and_then_the_headers() {
    let names = Vec::from_iter(Tree::of(Everything::DECLARATION).places().map(Node::name));
    let expected = "code kind kind param errors errors[].at hints hints[0] hints[1] more \
                    more.{detail} x-kind";
    assert_eq!(names.join(" "), expected);
}

#[test]
fn an_optional_member_is_sent_as_often_as_the_entry_fills_it() {
    use Presence::{Always, Never, Sometimes};
    let presence = |code, key| {
        let members = analysis(code).members(analysis(code).tree.body());
        members.into_iter().find(|member| member.key == key).unwrap().presence
    };
    assert_eq!(["plain", "invalid"].map(|code| presence(code, "errors")), [Never, Sometimes]);
    // The error layer sends a fallback without its details.
    let more = ["plain", "internal", "missing"].map(|code| presence(code, "more"));
    assert_eq!(more, [Never, Sometimes, Always]);
}

#[test]
fn a_required_member_may_be_null_unless_an_if_or_else_prevents_it() {
    let plain = analysis("plain");
    assert!(plain.may_be_null(node("param")) && analysis("missing").may_be_null(node("param")));
    assert!(!plain.may_be_null(node("hints[0]")));
    assert!(!plain.may_be_null(node("kind").parent().unwrap()));
}

#[test]
fn an_else_stops_at_the_first_alternative_that_is_always_there() {
    let chosen = |code| Vec::from_iter(analysis(code).alternatives().map(|node| node.content));
    assert_eq!(chosen("missing"), [Content::Tag("kind")]);
    assert!(matches!(chosen("plain")[..], [Content::Constant(_)]));
}

#[test]
fn a_group_sends_what_any_of_its_entries_does() {
    let occasion = |codes: &[&str], name| {
        let entries = Vec::from_iter(codes.iter().map(|code| entry(code)));
        GroupAnalysis { catalog: SHOP, entries: &entries }.occasion(node(name))
    };
    assert_eq!(occasion(&["plain"], "more"), None);
    assert_eq!(occasion(&["missing"], "more"), Some(Occasion::default()));
    assert_eq!(occasion(&["plain", "missing"], "more").unwrap().needs, Some(Content::Object));
}

#[test]
fn a_code_inside_the_issues_does_not_identify_every_response() {
    assert_eq!(analysis("plain").identity(), Identity::Code);
    assert_eq!(analysis("conflict").identity(), Identity::StatusOrCode);
}

#[test]
fn only_entries_of_one_envelope_have_a_discriminating_place() {
    let places = |codes: [&str; 2]| {
        let places =
            GroupAnalysis { catalog: SHOP, entries: &codes.map(entry) }.discriminating_places();
        Vec::from_iter(places.into_iter().map(|node| node.content))
    };
    assert_eq!(places(["plain", "missing"]), [Content::Slot(Slot::Code)]);
    assert_eq!(places(["plain", "conflict"]), []);
}

#[test]
fn an_example_has_the_declared_values_and_placeholders_for_the_others() {
    assert_eq!(
        Example::of(entry("missing")).body(SHOP).inline(),
        r#"{"code": "missing", "kind": "lookup", "param": "{param}", "hints": ["lookup", "last"], "more": {"id": 7}}"#,
    );
}

#[test]
fn a_slot_has_a_fixed_path_only_if_every_error_has_it_there() {
    use PathSegment::{Header, Index, Key};
    macro_rules! path_to_code {
        ($(#[$($attribute:tt)*])* { $($body:tt)* }) => {{
            crate::envelope! { $(#[$($attribute)*])* struct Own { $($body)* } }
            #[derive(Debug, ApiErrorCatalog)]
            #[api_error(crate = crate, envelope = Own)]
            #[allow(dead_code)]
            enum Errors {
                #[api_error(status = 422, tags(kind = "invalid"))]
                Invalid(#[api_error(issues)] Issues),
            }
            Errors::CATALOG.fixed_path_to(Slot::Code)
        }};
    }
    let on_both_sides = path_to_code!({ "all": issues { "id": error.code } else [{ "id": code }] });
    assert_eq!(on_both_sides.unwrap(), [Key("all"), Index(0), Key("id")]);
    let in_header =
        path_to_code!(#[header("x-code" = code)] { "all": issues { "id": error.code } });
    assert_eq!(in_header.unwrap(), [Header("x-code")]);
    assert_eq!(path_to_code!({ "id": tag("kind") else code, "all": issues {} }), None);
    assert_eq!(path_to_code!({ "ids": [1 if issues, code], "all": issues {} }), None);
}

#[test]
fn only_a_class_fallback_has_other_statuses() {
    assert_eq!(["internal", "plain"].map(|code| analysis(code).other_statuses().len()), [99, 0]);
}
