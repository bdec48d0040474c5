//! Fills a directory for `.ci/check-exports`: each catalog's modules and OpenAPI document, and
//! responses with what the Rust client makes of them.

mod expected;
mod responses;

use std::path::PathBuf;
use std::{env, fs};

use api_error_catalog::ApiErrorCatalog;
use api_error_catalog_tests::samples::{apis, drawn, forms, suites};
use serde_json::Value;

#[derive(Debug, ApiErrorCatalog)]
enum Empty {}

fn main() {
    let directory = PathBuf::from(env::args_os().nth(1).expect("usage: write-exports DIRECTORY"));
    let mut catalogs = vec![("empty".to_owned(), Empty::CATALOG, responses::oddities())];
    catalogs.extend(forms::all().map(|(name, it, sent)| (name.to_owned(), it, sent)));
    catalogs.extend(apis().map(|(name, it)| (format!("api_{name}"), it, responses::examples(it))));
    for suite in suites() {
        let sent = suite.responses.into_iter().map(|(_, response)| response).collect();
        catalogs.push((suite.name.to_owned(), suite.catalog, sent));
    }
    for (name, catalog, _) in &catalogs {
        fs::write(directory.join(format!("{name}.openapi.json")), catalog.openapi()).unwrap();
    }
    for (number, it) in drawn::all().into_iter().enumerate() {
        // Every other sample, so that each variant is sent both ways by two catalogs in a row.
        let samples = drawn::samples().into_iter().skip(number % 2).step_by(2);
        let ids = [Some("req_1"), Some("req_2"), None].into_iter().cycle();
        let sent = samples.zip(ids).map(|(one, id)| (it.send)(&one, id)).collect();
        catalogs.push((it.name.to_owned(), it.catalog, sent));
    }

    for (name, catalog, sent) in catalogs {
        let damaged: Vec<_> = sent.iter().zip(0..).flat_map(responses::damaged).collect();
        let cases = sent.iter().map(|response| expected::case(catalog, response, true));
        let others = damaged.iter().cloned().chain(responses::foreign());
        let cases = cases.chain(others.map(|response| expected::case(catalog, &response, false)));
        for (extension, contents) in [
            ("ts", catalog.typescript()),
            ("py", catalog.python()),
            ("cases.json", cases.collect::<Value>().to_string()),
        ] {
            fs::write(directory.join(format!("{name}.{extension}")), contents).unwrap();
        }
    }
}
