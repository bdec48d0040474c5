//! Draws envelopes from the grammar of `envelope!`, for `samples::drawn`.
//!
//! Each fact of an error gets one of its forms, and these are shuffled into nested objects and
//! lists. What a form carries is noted beside it, so the tests need not ask the decoder's plan.

use std::fmt::Write as _;

const COUNT: usize = 24;

/// A form, and the `if` under which it may stand in a list.
type Piece = (&'static str, Option<&'static str>);

/// A xorshift generator, so that each build draws the same.
struct Dice(u64);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 >> 33) as usize % bound
    }
}

#[derive(Default)]
struct Draft {
    attributes: String,
    pieces: Vec<Piece>,
    carries: String,
}

impl Draft {
    /// A form that starts with `#` is an attribute, and an empty one leaves the fact out.
    fn place(&mut self, form: &'static str, condition: Option<&'static str>) -> bool {
        match form.chars().next() {
            Some('#') => self.attributes += form,
            Some(_) => self.pieces.push((form, condition)),
            None => return false,
        }
        true
    }

    fn carries(&mut self, name: &str, value: impl std::fmt::Display) {
        write!(self.carries, "{name}: {value}, ").unwrap();
    }
}

const CODES: [&str; 5] = [
    "code",
    r#"#[header("X-Code" = code)]"#,
    r#"tag("unused") else code"#,
    r#"issues { "of": error.code, "same": 1 } else [{ "of": code }]"#,
    r#"[retryable if retryable, code]"#,
];
const MESSAGES: [&str; 4] = ["message", r#"detail("unused") else message"#, "[message]", ""];
const TAGS: [(&str, &str); 4] = [
    (r#"tag("type")"#, "Some(None)"),
    (r#"tag("type") else "api_error""#, r#"Some(Some("api_error"))"#),
    (r#"#[header("x-type" = tag("type"))]"#, "Some(None)"),
    ("", "None"),
];
const IDS: [&str; 4] =
    ["request_id", r#"request_id else "none""#, r#"#[header("x-trace" = request_id)]"#, ""];
const WAITS: [(&str, u32); 6] = [
    ("retry_after", 1000),
    ("retry_after_ms", 1),
    ("retry_after_duration", 1),
    ("retry_after_ms else false", 1),
    (r#"#[header("x-wait-ms" = retry_after_ms)]"#, 1),
    (r#"#[header("x-wait" = retry_after_duration)]"#, 1),
];
const ISSUES: [(&str, &str); 7] = [
    (r#"issues { "loc": [location, ..path], "msg": message } else title"#, "PathAndLocation"),
    (
        r#"issues { "at": [..path, location], "why": [code if code, { "m": message }] }"#,
        "PathAndLocation",
    ),
    (r#"issues { "path": path, "text": message, "status": error.status_string }"#, "Path"),
    (
        r#"issues { "source": { "pointer": fragment }, "detail": message } else [{ "detail": title }]"#,
        "Path",
    ),
    (r#"issues { "field"?: field, "description": message }"#, "Field"),
    (r#"{ ..messages_by_field("*") }"#, "ByField"),
    (r#"{ ..first_issue { "field"?: field, "message": message } } else null"#, "First"),
];
const NAMED: [(&str, &str); 5] = [
    (r#"detail("name")"#, r#"detail("name")"#),
    (r#"detail("scopes") else "none""#, r#"detail("scopes")"#),
    (r#"detail("count") else title"#, r#"detail("count")"#),
    (r#"detail("took_ms")"#, r#"detail("took_ms")"#),
    (r#"detail("owner")"#, r#"detail("owner")"#),
];
const OTHERS: [&str; 6] = ["retryable", "request_path", "title", "1.5", r#""v1""#, "docs_url"];

/// Takes each form in turn, so that all of them are used, and leaves their company to the dice.
fn draft(number: usize, dice: &mut Dice) -> Draft {
    let mut draft = Draft::default();
    draft.place(CODES[number % CODES.len()], None);
    let has_message = draft.place(MESSAGES[number % MESSAGES.len()], None);
    draft.carries("message", has_message);
    let (tag, without_tag) = TAGS[dice.below(TAGS.len())];
    draft.place(tag, None);
    draft.carries("tag", without_tag);
    let has_id = draft.place(IDS[dice.below(IDS.len())], Some("request_id"));
    draft.carries("request_id", has_id);
    let (wait, step) = WAITS[number % WAITS.len()];
    draft.place(wait, Some("retry_after"));
    draft.carries("wait_step_ms", step);
    let (issues, form) = ISSUES[number % ISSUES.len()];
    draft.place(issues, Some("issues"));
    draft.carries("issues", format_args!("IssueForm::{form}"));
    draft.place(["{ ..details }", "{ ..details_as_text }"][dice.below(2)], Some("details"));
    for (form, condition) in NAMED {
        draft.place(if dice.below(3) == 0 { form } else { "" }, Some(condition));
    }
    draft.place(OTHERS[dice.below(OTHERS.len())], Some("retryable"));
    if dice.below(3) == 0 {
        draft.place("#[status = 200]", None);
        draft.place(
            ["status", "status_string", r#"#[header("x-status" = status)]"#][dice.below(3)],
            None,
        );
    }
    for last in (1..draft.pieces.len()).rev() {
        draft.pieces.swap(last, dice.below(last + 1));
    }
    draft
}

/// An object or a list of the pieces, some of them further inside.
fn container(mut pieces: &[Piece], dice: &mut Dice) -> String {
    let (is_list, mut parts) = (dice.below(2) == 0, Vec::new());
    while !pieces.is_empty() {
        let count = if dice.below(4) == 0 { 1 + dice.below(pieces.len()) } else { 1 };
        let (group, key) = (pieces.split_off(..count).unwrap(), format!("k{}", parts.len()));
        let (value, condition) = match *group {
            [(form, condition)] => (form.to_owned(), condition.filter(|_| dice.below(4) > 0)),
            _ => (container(group, dice), None),
        };
        let condition = condition.map(|slot| format!(" if {slot}")).unwrap_or_default();
        parts.push(match (is_list, dice.below(2)) {
            (true, 0) => format!(r#"{{ "@type": "{key}", "value": {value} }}{condition}"#),
            (true, _) => format!(r#"{{ "{key}": {value} }}{condition}"#),
            (false, 0) => format!(r#""{key}": {value}"#),
            (false, _) => format!(r#""{key}"?: {value}"#),
        });
    }
    let parts = parts.join(", ");
    if is_list { format!("[{parts}]") } else { format!("{{ {parts} }}") }
}

pub fn source() -> String {
    let (mut dice, mut rows) = (Dice(0x9e37_79b9_7f4a_7c15), String::new());
    for number in 0..COUNT {
        let Draft { attributes, pieces, carries } = draft(number, &mut dice);
        let (root, next) = (container(&pieces, &mut dice), (number + 1) % COUNT);
        writeln!(rows, "drawn_{number} drawn_{next} {{ {carries} }} {{ {attributes} pub struct Shape({root}); }}").unwrap();
    }
    format!("drawn! {{\n{rows}}}\n")
}
