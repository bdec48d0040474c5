//! OpenAPI documents, given to real client generators. `.ci/check-openapi` installs those.

use std::fs;
use std::path::Path;
use std::process::Command;

use api_error_catalog::__private::Bare;
use api_error_catalog::export::Responses;
use api_error_catalog::{ApiErrorCatalog, StatusCode, envelope};
use serde_json::{Value, json};
use utoipa::IntoResponses;

use crate::awkward::{self, Awkward};
use crate::forms::catalogs::{self, Forms};

const SCRIPT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/openapi/generate.py");

/// An API whose two operations each refer to every response of the catalog's document, which is a
/// file of its own. The two are joined with the manual's command.
fn by_components<E: ApiErrorCatalog>() -> Value {
    let errors: Value = serde_json::from_str(&E::CATALOG.openapi()).unwrap();
    let statuses = errors["components"]["responses"].as_object().unwrap().keys();
    let referring =
        |key| (key, json!({ "$ref": format!("errors.openapi.json#/components/responses/{key}") }));
    let own = json!({
        "openapi": "3.1.0",
        "info": { "title": "Errors", "version": "1" },
        "paths": paths(&statuses.map(referring).collect()),
        "components": { "schemas": { "Order": { "type": "object", "properties": { "id": { "type": "integer" } } } } },
    });
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("api.yaml"), own.to_string()).unwrap();
    fs::write(folder.path().join("errors.openapi.json"), E::CATALOG.openapi()).unwrap();

    let manual = include_str!("../../../docs/exports.md");
    let arguments = manual.lines().find_map(|line| line.strip_prefix("npx @redocly/cli ")).unwrap();
    let mut bundler = Command::new("redocly");
    bundler.env("REDOCLY_TELEMETRY", "off").env("REDOCLY_SUPPRESS_UPDATE_NOTICE", "true");
    let output = bundler.args(arguments.split(' ')).current_dir(&folder).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&fs::read(folder.path().join("openapi.json")).unwrap()).unwrap()
}

fn by_utoipa<E: ApiErrorCatalog>() -> Value {
    let responses = serde_json::to_value(Responses::<E>::responses()).unwrap();
    let info = json!({ "title": "Errors", "version": "1" });
    json!({ "openapi": "3.1.0", "info": info, "paths": paths(&responses) })
}

fn paths(responses: &Value) -> Value {
    let operation = |id| json!({ "get": { "operationId": id, "responses": responses } });
    json!({ "/orders": operation("list_orders"), "/shops": operation("list_shops") })
}

#[track_caller]
fn assert_generated<E: ApiErrorCatalog>(name: &str, document: &Value, errors: &[E]) {
    let bare = Bare::new(E::CATALOG, StatusCode::GATEWAY_TIMEOUT).unwrap().render().to_response();
    let sent = errors.iter().map(E::to_response).chain([bare]).map(|response| {
        json!({
            "status": response.status().as_u16(),
            "type": response.headers()["content-type"].to_str().unwrap(),
            "body": str::from_utf8(response.body()).unwrap(),
        })
    });
    let directory = Path::new(env!("CARGO_TARGET_TMPDIR")).join("generators").join(name);
    _ = fs::remove_dir_all(&directory);
    fs::create_dir_all(&directory).unwrap();
    fs::write(directory.join("openapi.json"), document.to_string()).unwrap();
    fs::write(directory.join("sent.json"), Value::from_iter(sent).to_string()).unwrap();

    let output = Command::new("python3").arg(SCRIPT).current_dir(directory).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}

macro_rules! awkward {
    ($($name:ident: $document:ident in $envelope:path;)*) => {$(
        #[test]
        #[ignore = "needs the generators, which .ci/check-openapi installs"]
        fn $name() {
            #[derive(Debug, ApiErrorCatalog)]
            #[api_error(envelope = $envelope, docs_url = "https://example.com/errors#{code}")]
            enum Outer {
                #[api_error(transparent)]
                Inner(Awkward),
            }

            let errors: Vec<_> = awkward::samples().into_iter().map(Outer::Inner).collect();
            assert_generated(stringify!($name), &$document::<Outer>(), &errors);
        }
    )*};
}

awkward! {
    they_take_nested_objects: by_components in envelope::Nested;
    they_take_lists_of_issues: by_components in envelope::Flagged;
    they_take_problem_details: by_components in envelope::Problem;
    they_take_what_utoipa_writes: by_utoipa in envelope::Nested;
}

#[test]
#[ignore = "needs the generators, which .ci/check-openapi installs"]
fn they_take_each_form_of_an_envelope() {
    assert_generated("forms", &by_components::<Forms>(), &catalogs::samples());
    assert_generated("forms_by_utoipa", &by_utoipa::<Forms>(), &catalogs::samples());
}
