//! The Python module.

use super::tables::Syntax;
use super::{Code, quoted};
use crate::catalog::{Catalog, DetailType};

const TEMPLATE: &str = concat!(
    include_str!("templates/imports.py"),
    include_str!("templates/policy.py"),
    include_str!("templates/decoding.py"),
    include_str!("templates/calling.py"),
);
const MARKER: &str = "# The catalog goes here.\n";

const SYNTAX: Syntax = Syntax {
    record: |name, fields| {
        let fields: Vec<_> = fields.iter().map(|(name, value)| format!("{name}={value}")).collect();
        format!("_{name}({})", fields.join(", "))
    },
    truth: "True",
};

impl Catalog {
    /// A module for Python 3.11 and later, without dependencies, for this API's clients.
    ///
    /// It has the codes as a type, a parser whose result a test of the code narrows to typed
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
    /// let module = ApiError::CATALOG.python();
    /// assert!(module.contains(r#"TypedDict("OrderNotFoundDetails", {"id": int})"#));
    /// ```
    pub fn python(&self) -> String {
        let codes = Code::all(self);
        let mut out = String::from("# Every code that the API declares.\nErrorCode: TypeAlias = ");
        if codes.is_empty() {
            out += "typing.Never\n";
        } else {
            out += "Literal[\n";
            for code in &codes {
                out += &format!("    # {}\n    {},\n", code.comment(), code.literal);
            }
            out += "]\n";
        }

        // The call form takes any key, where a class takes only identifiers.
        for code in codes.iter().filter(|code| !code.details.is_empty()) {
            let fields = code.details.iter().map(|field| {
                let (key, json_type) = (quoted(field.key), type_name(field.json_type));
                match field.is_required {
                    true => format!("{key}: {json_type}"),
                    false => format!("{key}: typing.NotRequired[{json_type}]"),
                }
            });
            let (name, fields) = (&code.details_type, fields.collect::<Vec<_>>().join(", "));
            out += &format!("\n{name} = TypedDict(\"{name}\", {{{fields}}})\n");
        }

        out += "\n# An error response. A test of `code` narrows `details`.\n";
        out += "ApiError: TypeAlias = Union[\n";
        for Code { literal, details_type, .. } in &codes {
            out += &format!("    ErrorWith[Literal[{literal}], {details_type}],\n");
        }
        out += "    UnknownError,\n]\n";

        let policy = self.retry_policy();
        out += &format!(
            "\n# The API's own numbers.\n\
             RETRY_POLICY: RetryPolicy = RetryPolicy(max_attempts={}, base={:?}, cap={:?}, \
             longest_wait={:?})\n",
            policy.max_attempts(),
            policy.base().as_millis() as f64 / 1000.0,
            policy.cap().as_millis() as f64 / 1000.0,
            policy.longest_wait().as_secs_f64(),
        );
        out += &table("_CODES", "_Code", &SYNTAX.codes(self, &codes));
        out += &table("_PLACES", "_Place", &SYNTAX.places(self));
        TEMPLATE.replacen(MARKER, &out, 1)
    }
}

fn table(name: &str, row_type: &str, rows: &[String]) -> String {
    let rows: String = rows.iter().flat_map(|row| ["    ", row, ",\n"]).collect();
    format!("\n{name}: Sequence[{row_type}] = [\n{rows}]\n")
}

fn type_name(json_type: DetailType) -> String {
    match json_type {
        DetailType::Any => "object".to_owned(),
        DetailType::Boolean => "bool".to_owned(),
        DetailType::Integer => "int".to_owned(),
        DetailType::Number => "float".to_owned(),
        DetailType::String => "str".to_owned(),
        DetailType::List(item) => format!("list[{}]", type_name(*item)),
        DetailType::Map(value) => format!("dict[str, {}]", type_name(*value)),
        DetailType::Nullable(present) => format!("{} | None", type_name(*present)),
    }
}
