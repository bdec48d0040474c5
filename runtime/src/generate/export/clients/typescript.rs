//! The TypeScript module.

use super::comments::Comments;
use super::shapes::Notation;
use super::tables::Syntax;
use super::types::{Body, Definition, Member, Type, Types};
use super::{Code, distinct, quoted};
use crate::model::catalog::Catalog;

const DECODING: &str = include_str!("templates/decoding.ts");
const AFTER_DECODING: &str = concat!(
    include_str!("templates/plan.ts"),
    include_str!("templates/spreads.ts"),
    include_str!("templates/headers.ts"),
    include_str!("templates/details.ts"),
    include_str!("templates/deciding.ts"),
    include_str!("templates/messages.ts"),
    include_str!("templates/calling.ts"),
    include_str!("templates/failures.ts"),
    include_str!("templates/platform.ts"),
);
const MARKER: &str = "// The catalog goes here.\n";

const SYNTAX: Syntax = Syntax {
    record: |_, fields| {
        let fields: Vec<_> =
            fields.iter().map(|(name, value)| format!("{name}: {value}")).collect();
        format!("{{ {} }}", fields.join(", "))
    },
    truth: "true",
    indent: "  ",
};

const COMMENTS: Comments = Comments::TypeScript;

const fn flag(is_set: bool) -> &'static str {
    if is_set { "true" } else { "false" }
}

impl Catalog {
    /// A TypeScript module without dependencies, for this API's clients.
    ///
    /// It has a type for the codes, an error parser, a `fetch` that retries when that is safe, and
    /// each `user_message`. When you `switch` on a parsed error's code, the compiler knows the
    /// types of its details.
    ///
    /// ```
    /// use api_error_catalog::ApiErrorCatalog;
    ///
    /// #[derive(Debug, ApiErrorCatalog)]
    /// enum ApiError {
    ///     #[api_error(status = 404)]
    ///     OrderNotFound(#[api_error(detail = "id")] u64),
    /// }
    ///
    /// let module = ApiError::CATALOG.typescript();
    /// assert!(module.contains("interface OrderNotFoundDetails {\n  readonly id: number;\n}"));
    /// ```
    pub fn typescript(&self) -> String {
        let codes = Code::all(self);
        let types = Types::of(&codes);
        let shapes = Notation::new(&types, flag);
        let mut out =
            String::from("/** Every code that the API declares. */\nexport type ErrorCode =");
        for code in &codes {
            out += &format!("\n  /** {} */\n  | {}", COMMENTS.of_code(code), code.literal);
        }
        out += if codes.is_empty() { " never;\n" } else { ";\n" };

        for Definition { name, description, body } in &types.named {
            out += "\n";
            out += &doc_comment("", &COMMENTS.of_description(description));
            out += &match body {
                Body::Members(members) => interface(name, members),
                Body::Alias(of) => format!("export type {name} = {};\n", type_name(of, true)),
            };
        }
        for (code, details) in codes.iter().zip(&types.details).filter(|(_, it)| !it.is_empty()) {
            out += &format!("\n/** {} */\n", COMMENTS.of_code(code));
            out += &interface(&code.details_type, details);
        }

        out += "\n/** An error response. A `switch` on `code` narrows `details`. */\n";
        out += "export type ApiError =\n";
        for Code { literal, details_type, .. } in &codes {
            out += &format!("  | ErrorWith<{literal}, {details_type}>\n");
        }
        out += "  | UnknownError;\n";

        out += "\n/** A translation. It must have each code that has a `user_message`. */\n";
        out += &format!("export type UserMessages = Readonly<{}>;\n", translation(&codes));

        let policy = self.retry_policy();
        out += &format!(
            "\n/** The API's own numbers. */\nexport const RETRY_POLICY: RetryPolicy = {{\n  \
             maxAttempts: {},\n  baseMs: {},\n  capMs: {},\n  longestWaitMs: {},\n  \
             jitter: null,\n  repeatableOnly: false,\n}};\n",
            policy.max_attempts(),
            policy.base().as_millis(),
            policy.cap().as_millis(),
            policy.longest_wait().as_millis(),
        );
        out += &table("CODES", "Code", &SYNTAX.codes(self, &codes));
        out += &table("PLANS", "Plan", &SYNTAX.plans(self));
        out += &map("DETAIL_SHAPES", "readonly ShapeMember[]", &shapes.of_codes(&codes));
        out += &map("NAMED_SHAPES", "Shape", &shapes.of_named());
        DECODING.replacen(MARKER, &out, 1) + AFTER_DECODING
    }
}

fn translation(codes: &[Code]) -> String {
    const OTHERS: &str = "Partial<Record<ErrorCode, string | undefined>>";
    let needed = codes.iter().filter(|code| code.has_user_message()).map(|code| &*code.literal);
    match Vec::from_iter(needed).join(" | ") {
        _ if codes.is_empty() => "Record<string, never>".to_owned(),
        needed if needed.is_empty() => OTHERS.to_owned(),
        needed => format!("Record<{needed}, string> & {OTHERS}"),
    }
}

fn table(name: &str, row_type: &str, rows: &[String]) -> String {
    let rows: String = rows.iter().flat_map(|row| ["  ", row, ",\n"]).collect();
    format!("\nconst {name}: readonly {row_type}[] = [\n{rows}];\n")
}

fn map(name: &str, value_type: &str, pairs: &[(String, String)]) -> String {
    let rows: String = pairs.iter().map(|(key, value)| format!("  [{key}, {value}],\n")).collect();
    format!("\nconst {name} = new Map<string, {value_type}>([\n{rows}]);\n")
}

fn doc_comment(indent: &str, lines: &[String]) -> String {
    let row = |line: &String| format!("{indent} * {line}").trim_end().to_owned() + "\n";
    match lines {
        [] => String::new(),
        [only] => format!("{indent}/** {only} */\n"),
        _ => format!("{indent}/**\n{}{indent} */\n", lines.iter().map(row).collect::<String>()),
    }
}

fn interface(name: &str, members: &[Member]) -> String {
    let row = |member: &Member| {
        let (key, mark) = (property(&member.key), if member.is_required { "" } else { "?" });
        let comment = doc_comment("  ", &COMMENTS.of_member(member));
        format!("{comment}  readonly {key}{mark}: {};\n", type_name(&member.of, false))
    };
    format!("export interface {name} {{\n{}}}\n", members.iter().map(row).collect::<String>())
}

fn property(key: &str) -> String {
    let is_name = key.starts_with(|first: char| first.is_ascii_alphabetic())
        && key.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    if is_name { key.to_owned() } else { quoted(key) }
}

/// An alias may hold itself in an index signature, but not in a `Record`.
fn type_name(of: &Type, is_in_alias: bool) -> String {
    let name = |of| type_name(of, is_in_alias);
    match of {
        Type::Any => "unknown".to_owned(),
        Type::Null => "null".to_owned(),
        Type::Boolean => "boolean".to_owned(),
        Type::Integer | Type::Number => "number".to_owned(),
        Type::String => "string".to_owned(),
        Type::Literal(text) | Type::Named(text) => text.clone(),
        Type::Flag(flag) => flag.to_string(),
        Type::List(item) if matches!(**item, Type::Union(_)) => format!("({})[]", name(item)),
        Type::List(item) => format!("{}[]", name(item)),
        Type::Map(value) if is_in_alias => format!("{{ [key: string]: {} }}", name(value)),
        Type::Map(value) => format!("Record<string, {}>", name(value)),
        Type::Tuple(items) => format!("[{}]", Vec::from_iter(items.iter().map(name)).join(", ")),
        Type::Union(options) => distinct(options.iter().map(name)).join(" | "),
    }
}
