//! `Issues` outside any envelope.

use api_error_catalog::{ApiErrorCatalog, Issue, Issues, Location};

#[test]
fn issues_serialize_and_deserialize() {
    let issues = Issues::from_iter([
        Issue::new("is empty").key("a.b").index(2).key(""),
        Issue::new("is no date").key("since").location(Location::Query).code("format"),
    ]);
    let json = serde_json::to_string(&issues).unwrap();
    assert_eq!(
        json,
        r#"[{"path":["a.b",2,""],"message":"is empty","location":"body"},{"path":["since"],"message":"is no date","location":"query","code":"format"}]"#,
    );
    assert_eq!(serde_json::from_str::<Issues>(&json).unwrap(), issues);
}

#[test]
fn a_bad_path_segment_is_named() {
    let error = serde_json::from_str::<Issue>(r#"{"path":[-1],"message":"m"}"#).unwrap_err();
    assert!(error.to_string().starts_with("a path segment must be a string or a whole number"));
}

#[test]
fn as_a_placeholder_issues_list_each_field_once() {
    let keys = ["b", "a", "b"].map(|key| Issue::new("m").key(key));
    let issues = Issues::from_iter(keys.into_iter().chain([Issue::new("whole")]));
    assert_eq!(issues.to_string(), "b, a");
    assert_eq!(issues.clone().into_result(), Err(issues));
    assert_eq!(Issues::new().into_result(), Ok(()));
}

#[test]
fn without_any_path_the_placeholder_names_the_locations() {
    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(status = 422, message = "Invalid fields: {0}")]
    struct Invalid(#[api_error(issues)] Issues);

    let broken = Issues::parse_json::<u8>(b"{").unwrap_err();
    assert_eq!(Invalid(broken).message(), "Invalid fields: body");

    let places = [Location::Query, Location::Body, Location::Query];
    let issues = Issues::from_iter(places.map(|place| Issue::new("m").location(place)));
    assert_eq!(Invalid(issues).message(), "Invalid fields: query, body");
    assert_eq!(Issues::new().to_string(), "");
}
