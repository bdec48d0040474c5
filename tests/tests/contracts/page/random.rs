//! Catalogs that are made at run time, through the builders that the derive calls.

use api_error_catalog::__private::{BodyCache, Case, ExampleOf, Tag};
use api_error_catalog::catalog::{Detail, DetailType};
use api_error_catalog::envelope::Envelope;
use api_error_catalog::{Catalog, Entry, envelope};
use fastrand::Rng;

/// What is markup to some site, with words to stand between.
#[rustfmt::skip]
const PIECES: &[&str] = &[
    "word", "Order", "x", "é", "😀", "1", "42", " ", " ", " ", " ", " ", "\n", "\n", "\n\n", "\n\n", "\t",
    "\r\n", "\u{2028}", "\u{a0}", "\0", "*", "**", "_", "__", "`", "``", "~", "~~", "$", "$$", "\\", "|",
    "{", "}", "{{", "}}", "{id}", "{{ 7*7 }}", "{#pwned}", "{: onclick=pwned }", "{.pwned}", "{%", "<",
    ">", "&", "&amp;", "&lt;", "&#60;", "&colon;", "\"", "'", "[", "]", "(", ")", "!", "#", "-", "+",
    "=", ":", ";", ".", ",", "/", "@", "%", "^", "---", ":smile:", ":-)", "[[toc]]", "[TOC]", "[^1]",
    "\n# ", "\n## ", "\n- ", "\n    - ", "\n1. ", "\n7) ", "\n> ", "\n    ", "\n***\n", "\n===\n", "  \n",
    "\n- [ ] ", "\n> [!NOTE]\n", "\n::: tip\n", "\n!!! note\n", "\n<<< @/file\n", "\n[^1]: ",
    "\n```\n", "\n```rust,no_run\n", "\n```js{1} onclick=pwned\n", "\n~~~\n", "\n````\n",
    "\n\n| a | b |\n|:-|-:|\n| ", " | ", "\n\nexport ", "\n\nimport x from 'y'", "Vec<T>",
    "<script>pwned()</script>", "<img src=x onerror=pwned()>", "<a id=\"pwned\">", "</code>", "</pre>",
    "</title>", "</style>", "<!--", "-->", "<!--@include: x-->", "{{#include x}}", "// [!code focus]",
    "\" onclick=\"pwned()", "<Badge />", "<div v-html=\"pwned\">", "[a](javascript:pwned())",
    "[a](JaVa&#83;cript&colon;pwned())", "[a](<java\tscript:pwned()>)", "<javascript:pwned()>",
    "[a](data:text/html,pwned)", "![a](https://example.com/a.png)", "[a](//example.com)",
    "[a](https://example.com/?a=1&b=\"2\" \"title\")", "<https://example.com/a_b>", "<a@example.com>",
    " https://example.com/a_b_c ", " www.example.com ", "[`Order`]", "[a](crate::Order)",
];

envelope! {
    struct WithTag { "code": code, "message": message, "area": tag("area"), "more": { ..details } }
}

pub fn text(rng: &mut Rng, most_pieces: usize) -> String {
    (0..rng.usize(1..=most_pieces)).map(|_| PIECES[rng.usize(..PIECES.len())]).collect()
}

fn leaked<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

fn json(text: &str) -> &'static str {
    serde_json::to_string(text).unwrap().leak()
}

fn escaped(text: &str) -> &'static str {
    let json = json(text);
    &json[1..json.len() - 1]
}

fn area(value: &'static str) -> &'static [Tag] {
    leaked([Tag { name: "area", value, escaped: escaped(value) }])
}

fn detail(key: &'static str) -> Detail {
    Detail::__new(key, escaped(key), (None, None, DetailType::String), None)
}

fn catalog(entries: Vec<Entry>) -> &'static Catalog {
    // A new cache each time, as a shared one would hand one catalog the bodies of another.
    let (envelope, bodies) = (WithTag::DECLARATION, || leaked(BodyCache::new()));
    let backoff = (5, 100, 30_000);
    leaked(Catalog::__new(
        "Made",
        &["", "", "", ""],
        envelope,
        entries.leak(),
        bodies,
        Case::Snake,
        backoff,
    ))
}

/// Each text of each entry is what `text` gives, for that many pieces at most.
pub fn hostile_catalog(codes: usize, mut text: impl FnMut(usize) -> String) -> &'static Catalog {
    let mut text = |most_pieces| -> &'static str { text(most_pieces).leak() };
    let entry = |number: usize| {
        let words = text(4).replace(char::is_control, " ");
        let code = format!("{} {number}", words.split_whitespace().collect::<Vec<_>>().join(" "));
        let code = &*code.trim().to_owned().leak();
        let detail = detail(text(3)).__description(text(8)).__example(json(text(6)));
        let (description, message) = (text(30), format!("{} {{0}}", text(6)).leak());
        let entry = Entry::__saying("Made", code, 0, 400, description, message, true)
            .__escaped_code(code, escaped(code))
            .__examples(leaked([(ExampleOf::Placeholder("0"), json(text(4)))]))
            .__details(leaked([detail]))
            .__retry_note(text(4))
            .__user_message(text(4))
            .__tags(area(text(3)));
        if number.is_multiple_of(4) { entry.__deprecated(text(6)) } else { entry }
    };
    catalog((0..codes).map(entry).collect())
}

pub fn plain_catalog(codes: usize) -> &'static Catalog {
    let areas = ["Orders", "Payments", "Shipping", "Accounts", "Webhooks"];
    let entry = |number: usize| {
        let code = format!("{}_failure_{number:05}", areas[number % 5].to_lowercase()).leak();
        let description =
            format!("Failure *{number:05}* is final.\n\n# Causes\n\n- One\n- Two").leak();
        Entry::__new("Made", code, 0, [400, 404, 409, 429][number % 4], description)
            .__details(leaked([detail("id").__example("\"ord_42\"")]))
            .__tags(area(areas[number % 5]))
    };
    catalog((0..codes).map(entry).collect())
}
