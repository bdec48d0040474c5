//! The recipes that no vendor's SDK reads, and the page that shows them all.

use std::fs;
use std::path::Path;

use api_error_catalog::{Issue, Issues, Location};
use api_error_catalog_tests::recipes::{fastapi, json_api};

use crate::wire::sent;

fn issues() -> Issues {
    Issues::from_iter([
        Issue::new("is blank").key("tags").index(1).code("blank"),
        Issue::new("is missing").location(Location::Query),
    ])
}

fn declarations(text: &str) -> impl Iterator<Item = String> {
    let blocks = text.split("\nenvelope! {\n").skip(1);
    blocks.map(|block| block.split("\n}\n").next().unwrap().to_owned())
}

#[test]
fn the_page_shows_the_declarations_that_the_sdks_are_served() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let read = |path: &Path| Vec::from_iter(declarations(&fs::read_to_string(path).unwrap()));
    let files = fs::read_dir(root.join("src/recipes")).unwrap();
    let mut served: Vec<_> = files.flat_map(|file| read(&file.unwrap().path())).collect();
    let mut shown = read(&root.join("../docs/recipes.md"));
    served.sort();
    shown.sort();
    assert_eq!(served.len(), 8);
    assert_eq!(shown, served);
}

#[test]
fn json_api_has_an_object_for_each_issue_or_one_for_the_error() {
    assert_eq!(
        sent(&json_api::ApiError::NoArticle { id: 7 }),
        concat!(
            "404\ncontent-type: application/vnd.api+json\n",
            r#"{"errors":[{"status":"404","code":"no_article","title":"Not Found","#,
            r#""detail":"No article has the id 7."}],"meta":{"id":7}}"#,
        ),
    );
    assert_eq!(
        sent(&json_api::ApiError::Invalid(issues())),
        concat!(
            "422\ncontent-type: application/vnd.api+json\n",
            r#"{"errors":[{"status":"422","code":"invalid","title":"Invalid attribute","#,
            r#""detail":"is blank","source":{"pointer":"/tags/1"}},"#,
            r#"{"status":"422","code":"invalid","title":"Invalid attribute","#,
            r#""detail":"is missing","source":{"pointer":""}}]}"#,
        ),
    );
}

#[test]
fn fastapis_detail_is_the_message_or_the_issues() {
    assert_eq!(
        sent(&fastapi::ApiError::NoItem),
        concat!(
            "404\ncontent-type: application/json\nx-error-code: no_item\n",
            r#"{"detail":"Item not found"}"#,
        ),
    );
    assert_eq!(
        sent(&fastapi::ApiError::Invalid(issues())),
        concat!(
            "422\ncontent-type: application/json\nx-error-code: invalid\n",
            r#"{"detail":[{"loc":["body","tags",1],"msg":"is blank","type":"blank"},"#,
            r#"{"loc":["query"],"msg":"is missing","type":"value_error"}]}"#,
        ),
    );
}
