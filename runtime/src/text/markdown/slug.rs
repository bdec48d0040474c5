//! The ids that sites make of a heading's text.

/// As GitHub, Docusaurus and mdBook make it.
pub(crate) fn common(heading: &str) -> String {
    let is_kept = |character: &char| character.is_alphanumeric() || "-_ ".contains(*character);
    heading.to_lowercase().chars().filter(is_kept).collect::<String>().replace(' ', "-")
}

/// Each id that the heading may get.
pub(crate) fn on_any_site(heading: &str) -> Vec<String> {
    let common = common(heading);
    let mkdocs = hyphenated(&common.replace(|it: char| !it.is_ascii(), ""), |it| it == '-');
    let mut vitepress =
        hyphenated(&heading.to_lowercase(), |it| it == ' ' || it.is_ascii_punctuation());
    if vitepress.starts_with(|first: char| first.is_ascii_digit()) {
        vitepress.insert(0, '_');
    }
    let mut slugs = vec![common, mkdocs, vitepress];
    slugs.sort();
    slugs.dedup();
    slugs
}

/// `example` for `example-2` or `example_2`. Sites make such ids when a heading is repeated.
pub(crate) fn stem(id: &str) -> Option<&str> {
    let rest = id.trim_end_matches(|character: char| character.is_ascii_digit());
    rest.strip_suffix(['-', '_']).filter(|_| rest.len() < id.len())
}

fn hyphenated(text: &str, separates: fn(char) -> bool) -> String {
    text.split(separates).filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-")
}
