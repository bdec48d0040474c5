//! What compiled in an earlier release is only warned about, even where warnings are denied.

use api_error_catalog_tests::project::{Project, SOURCE};

const SOURCE_FILE: &str = r#"
#[derive(Debug, api_error_catalog::ApiErrorCatalog)]
pub enum Error {
    #[api_error(status = 500, message = "Failed: {0}")]
    Db(std::io::Error),
    #[api_error(status = 404, user_message = "No order {idd}.")]
    NoOrder { #[api_error(detail)] id: u64 },
    #[api_error(status = 429, retry = never, retry_after = 3)]
    Busy,
}
"#;

#[test]
fn a_warning_is_shown_and_fails_no_build() {
    let sections = format!("[dependencies]\napi-error-catalog = {{ {SOURCE} }}\n[lints.rust]\n");
    for (attribute, flag) in [
        ("", ""),
        ("#![deny(warnings)]", ""),
        ("#![forbid(warnings)]", ""),
        ("", "warnings = 'deny'"),
    ] {
        let parent = concat!(env!("CARGO_TARGET_TMPDIR"), "/projects");
        let project = Project::new(parent, "warned", &(sections.clone() + flag));
        project.write("src/lib.rs", &format!("{attribute}{SOURCE_FILE}"));
        let output = project.cargo("build --message-format short").output().unwrap();
        let log = String::from_utf8(output.stderr).unwrap();
        let warnings = Vec::from_iter(log.lines().filter(|line| line.contains("warning: use of")));
        assert!(output.status.success() && warnings.len() == 3, "{attribute}{flag}\n{log}");
        for (line, words) in
            [(5, "`expose`"), (6, "did you mean `{id}`"), (8, "`retry = after_delay`")]
        {
            let start = format!("src/lib.rs:{line}:");
            assert!(
                warnings.iter().any(|it| it.starts_with(&start) && it.contains(words)),
                "{log}"
            );
        }
    }
}
