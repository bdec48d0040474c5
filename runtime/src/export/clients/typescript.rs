//! The TypeScript module.

use super::tables::Syntax;
use super::{Code, quoted};
use crate::catalog::{Catalog, DetailType};

const TEMPLATE: &str =
    concat!(include_str!("templates/decoding.ts"), include_str!("templates/calling.ts"));
const MARKER: &str = "// The catalog goes here.\n";

const SYNTAX: Syntax = Syntax {
    record: |_, fields| {
        let fields: Vec<_> =
            fields.iter().map(|(name, value)| format!("{name}: {value}")).collect();
        format!("{{ {} }}", fields.join(", "))
    },
    truth: "true",
};

impl Catalog {
    /// A TypeScript module without dependencies, for this API's clients.
    ///
    /// It has the codes as a type, a parser whose result a `switch` on the code narrows to typed
    /// details, the retry decision, and each `user_message`.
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
        let mut out =
            String::from("/** Every code that the API declares. */\nexport type ErrorCode =");
        for code in &codes {
            out += &format!("\n  /** {} */\n  | {}", code.comment(), code.literal);
        }
        out += if codes.is_empty() { " never;\n" } else { ";\n" };

        for code in codes.iter().filter(|code| !code.details.is_empty()) {
            out += &format!(
                "\n/** {} */\nexport interface {} {{\n",
                code.comment(),
                code.details_type
            );
            for field in &code.details {
                let (key, mark) = (property(field.key), if field.is_required { "" } else { "?" });
                out += &format!("  readonly {key}{mark}: {};\n", type_name(field.json_type));
            }
            out += "}\n";
        }

        out += "\n/** An error response. A `switch` on `code` narrows `details`. */\n";
        out += "export type ApiError =\n";
        for Code { literal, details_type, .. } in &codes {
            out += &format!("  | ErrorWith<{literal}, {details_type}>\n");
        }
        out += "  | UnknownError;\n";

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
        out += &table("PLACES", "Place", &SYNTAX.places(self));
        TEMPLATE.replacen(MARKER, &out, 1)
    }
}

fn table(name: &str, row_type: &str, rows: &[String]) -> String {
    let rows: String = rows.iter().flat_map(|row| ["  ", row, ",\n"]).collect();
    format!("\nconst {name}: readonly {row_type}[] = [\n{rows}];\n")
}

fn property(key: &str) -> String {
    let is_name = key.starts_with(|first: char| first.is_ascii_alphabetic())
        && key.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    if is_name { key.to_owned() } else { quoted(key) }
}

fn type_name(json_type: DetailType) -> String {
    match json_type {
        DetailType::Any => "unknown".to_owned(),
        DetailType::Boolean => "boolean".to_owned(),
        DetailType::Integer | DetailType::Number => "number".to_owned(),
        DetailType::String => "string".to_owned(),
        DetailType::List(item @ DetailType::Nullable(_)) => format!("({})[]", type_name(*item)),
        DetailType::List(item) => format!("{}[]", type_name(*item)),
        DetailType::Map(value) => format!("Record<string, {}>", type_name(*value)),
        DetailType::Nullable(present) => format!("{} | null", type_name(*present)),
    }
}
