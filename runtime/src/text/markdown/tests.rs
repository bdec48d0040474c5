use super::read::{self, Source};
use super::{code_span, flatten, links, slug, write};

fn rewritten(comment: &str) -> String {
    write::blocks(&read::blocks(comment, Source::DocComment, 2))
}

#[test]
fn markup_is_kept_and_html_becomes_text() {
    assert_eq!(rewritten("A _b_ __c__ `d`"), "A *b* **c** `d`");
    assert_eq!(rewritten("A <b>{x}</b>"), "A &lt;b&gt;&#123;x&#125;&lt;/b&gt;");
}

#[test]
fn headings_move_below_the_section_that_holds_them() {
    assert_eq!(rewritten("# A\n\n## B"), "### A\n\n#### B");
}

#[test]
fn what_only_rustdoc_understands_is_dropped() {
    assert_eq!(rewritten("See [`struct@Order`] and [sic]."), r"See `Order` and \[sic\].");
    assert_eq!(rewritten("```no_run\n# use a;\nb();\n```"), "```rust\nb();\n```");
}

#[test]
fn a_code_span_can_hold_any_text() {
    assert_eq!(["a`b", "", "a\nb"].map(code_span), ["`` a`b ``", r#"`""`"#, r#"`"a\nb"`"#]);
}

#[test]
fn a_link_needs_a_web_mail_or_relative_target() {
    assert_eq!(links::target("../a b").as_deref(), Some("../a%20b"));
    assert_eq!(["JavaScript:x", "//host", ""].map(links::target), [None, None, None]);
}

#[test]
fn a_comment_fits_on_one_line() {
    assert_eq!(flatten::comment("Check:\n\n- a\n- b").words(), "Check: • a • b");
    assert_eq!(flatten::summary("First.\n\nSecond.", "").words(), "First.");
}

#[test]
fn sites_make_different_ids_of_one_heading() {
    assert_eq!(slug::on_any_site("a_b (404)"), ["a-b-404", "a_b-404"]);
    assert_eq!(["a-2", "a2"].map(slug::stem), [Some("a"), None]);
}
