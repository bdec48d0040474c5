//! The page, OpenAPI and the manifest agree on how a client tells which error it has.

use api_error_catalog::{ApiErrorCatalog, Catalog, Issues, envelope};

/// A catalog in an envelope with these attributes and this body, at each of two addresses.
macro_rules! before_and_after_a_move {
    ($(#[$($attribute:tt)*])* { $($body:tt)* }) => {{
        envelope! { $(#[$($attribute)*])* struct Own { $($body)* } }
        #[derive(Debug, ApiErrorCatalog)]
        #[api_error(envelope = Own, docs_url = "https://old.example.com/#{code}")]
        #[allow(dead_code)]
        enum Before { #[api_error(transparent)] All(Errors) }
        #[derive(Debug, ApiErrorCatalog)]
        #[api_error(envelope = Own, docs_url = "https://new.example.com/#{code}")]
        #[allow(dead_code)]
        enum After { #[api_error(transparent)] All(Errors) }
        [Before::CATALOG, After::CATALOG]
    }};
}

#[derive(Debug, ApiErrorCatalog)]
#[expect(dead_code)]
enum Errors {
    #[api_error(status = 404, tags(type = "missing"))]
    NotFound,
    #[api_error(status = 422)]
    Invalid(#[api_error(issues)] Issues),
}

api_error_catalog_tests::same_from_source!("tests/contracts/main.rs", crate::identity::Errors);

#[track_caller]
fn assert_the_link_is_guarded(is_guarded: bool, [before, after]: [&Catalog; 2]) {
    let changes = after.manifest().changes_since(&before.manifest());
    let moved = "The link that identifies an error changed";
    assert!(changes.iter().all(|it| it.is_breaking() && it.to_string().starts_with(moved)));
    assert_eq!(changes.len(), usize::from(is_guarded));
    let constant = r#""const": "https://old.example.com/#not_found""#;
    assert_eq!(before.openapi().contains(constant), is_guarded);
}

#[test]
fn a_link_may_move_only_if_every_response_has_the_code() {
    let in_issues =
        before_and_after_a_move!({ "type": docs_url, "errors"?: issues { "code": error.code } });
    assert_the_link_is_guarded(true, in_issues);
    let after_else = before_and_after_a_move!({ "type": docs_url, "id": tag("type") else code, "all": issues {} });
    assert_the_link_is_guarded(true, after_else);
    let under_if =
        before_and_after_a_move!({ "type": docs_url, "ids": [code if issues], "all": issues {} });
    assert_the_link_is_guarded(true, under_if);

    let in_body = before_and_after_a_move!({ "type": docs_url, "code": code, "all": issues {} });
    assert_the_link_is_guarded(false, in_body);
    let on_both_sides = before_and_after_a_move!({
        "type": docs_url, "errors": issues { "code": error.code } else [{ "code": code }]
    });
    assert_the_link_is_guarded(false, on_both_sides);
    let in_header =
        before_and_after_a_move!(#[header("x-code" = code)] { "type": docs_url, "all": issues {} });
    assert_the_link_is_guarded(false, in_header);
}

#[test]
fn the_content_type_of_problem_details_is_known_in_any_case() {
    let catalogs = before_and_after_a_move!(
        #[content_type = "Application/Problem+JSON; charset=utf-8"]
        { "type": docs_url, "code": code, "all": issues {} }
    );
    assert_the_link_is_guarded(true, catalogs);
}

#[test]
fn the_page_tells_clients_to_branch_on_what_they_get() {
    envelope! { struct Linked { "type"?: docs_url, "all": issues {} } }
    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(envelope = Linked)]
    #[expect(dead_code)]
    enum NoLink {
        #[api_error(transparent)]
        All(Errors),
    }
    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(envelope = Linked, docs_url = "https://example.com/errors")]
    #[expect(dead_code)]
    enum OneLink {
        #[api_error(transparent)]
        All(Errors),
    }

    let [linked, _] = before_and_after_a_move!({ "type": docs_url, "all": issues {} });
    let [in_issues, _] = before_and_after_a_move!({ "all": issues { "code": error.code } });
    for (catalog, advice) in [
        (Errors::CATALOG, "Branch on the error's code"),
        (linked, "Branch on the link"),
        (in_issues, "only some responses hold them"),
        (NoLink::CATALOG, "a response does not hold them"),
        (OneLink::CATALOG, "a response does not hold them"),
    ] {
        let page = catalog.markdown();
        assert!(page.contains(advice) && page.matches("Branch on").count() == 1, "{page}");
    }
}
