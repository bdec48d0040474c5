use api_error_catalog::{ApiErrorCatalog, Issue, Issues, envelope::Problem};

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = Problem)]
enum Unlinked {
    #[api_error(status = 403, title = "Out of credit", message = "It costs {cost}.")]
    OutOfCredit {
        #[api_error(detail)]
        cost: u32,
    },
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = Problem, docs_url = "https://example.com/problems/{code}")]
enum Linked {
    #[api_error(status = 422, message = "The input is invalid.")]
    Invalid(#[api_error(issues)] Issues),
}

api_error_catalog_tests::same_from_source!(
    "tests/core/main.rs",
    crate::apis::problem::Unlinked,
    crate::apis::problem::Linked
);

#[test]
fn a_problem_has_its_own_content_type_and_points_at_fields() {
    let error = Linked::Invalid(Issue::new("must be positive").key("age").into());
    let response = error.render().request_id("r1").to_response();
    assert_eq!(response.headers()["content-type"], "application/problem+json");
    assert_eq!(
        response.body(),
        r##"{"type":"https://example.com/problems/invalid","title":"Unprocessable Entity","status":422,"detail":"The input is invalid.","code":"invalid","errors":[{"detail":"must be positive","pointer":"#/age"}],"requestId":"r1"}"##,
    );
}

#[test]
fn without_a_docs_url_there_is_no_type() {
    assert_eq!(
        Unlinked::OutOfCredit { cost: 50 }.to_json(),
        r#"{"title":"Out of credit","status":403,"detail":"It costs 50.","code":"out_of_credit","cost":50}"#,
    );
}
