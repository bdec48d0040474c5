use super::{Document, Json, MAX_DEPTH, ScanFilter};

#[test]
fn a_scan_accepts_what_serde_json_accepts() {
    let valid = [r#" {"a": [1, -0.5e+3, "\u00e9\n"], "": null} "#, "true", r#""""#];
    let invalid = ["", "01", "1.", "[1,]", r#"{"a"}"#, r#""\x""#, "\"\n\"", "nul", "[] []"];
    for text in valid.into_iter().chain(invalid) {
        let is_json = serde_json::from_str::<serde_json::Value>(text).is_ok();
        assert_eq!(Document::whole(text).is_some(), is_json, "{text}");
    }
}

#[test]
fn nesting_has_a_limit() {
    let is_read = |depth| Document::whole(&("[".repeat(depth) + &"]".repeat(depth))).is_some();
    assert_eq!([MAX_DEPTH, MAX_DEPTH + 1].map(is_read), [true, false]);
}

#[test]
fn a_document_has_only_what_the_filter_asks_for_and_the_last_of_a_repeated_key() {
    let mut filter = ScanFilter::default();
    filter.want_shortcut(&["a"]);
    let document = Document::new(r#"{"a": 1, "b": 2, "\u0061": 7.0}"#, &filter).unwrap();
    assert!(document.root().get("b").is_none() && !document.has_shortcuts());
    assert_eq!(document.root().get("a").unwrap().integer().unwrap(), "7");
}

#[test]
fn half_of_a_surrogate_pair_is_replaced() {
    let document = Document::whole(r#""\ud83e\udd80 \ud83e""#).unwrap();
    assert_eq!(document.root().text().unwrap(), "🦀 \u{fffd}");
}

#[test]
fn a_tree_keeps_the_order_of_members_and_the_digits_of_numbers() {
    let json = Json::parse(r#"{"z":[1.50,"a"],"a":{}}"#);
    assert_eq!(json.pretty(), "{\n  \"z\": [1.50, \"a\"],\n  \"a\": {}\n}");
}
