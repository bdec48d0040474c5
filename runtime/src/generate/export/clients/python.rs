//! The Python module.

use super::comments::Comments;
use super::layout::assignment;
use super::shapes::Notation;
use super::tables::Syntax;
use super::types::{Body, Definition, Member, Type, Types};
use super::{Code, distinct, quoted};
use crate::model::catalog::Catalog;

const DECODING: &str = concat!(
    include_str!("templates/imports.py"),
    "\n",
    include_str!("templates/policy.py"),
    "\n\n",
    include_str!("templates/decoding.py"),
);
const AFTER_DECODING: &str = concat!(
    "\n\n",
    include_str!("templates/plan.py"),
    "\n\n",
    include_str!("templates/spreads.py"),
    "\n\n",
    include_str!("templates/headers.py"),
    "\n\n",
    include_str!("templates/details.py"),
    "\n\n",
    include_str!("templates/deciding.py"),
    "\n\n",
    include_str!("templates/messages.py"),
    "\n\n",
    include_str!("templates/calling.py"),
    "\n\n",
    include_str!("templates/failures.py"),
);
const MARKER: &str = "# The catalog goes here.\n";

const SYNTAX: Syntax = Syntax {
    record: |name, fields| {
        let fields: Vec<_> = fields.iter().map(|(name, value)| format!("{name}={value}")).collect();
        format!("_{name}({})", fields.join(", "))
    },
    truth: "True",
    indent: "    ",
};

const COMMENTS: Comments = Comments::Python;

const fn flag(is_set: bool) -> &'static str {
    if is_set { "True" } else { "False" }
}

impl Catalog {
    /// A module for Python 3.11 and later, without dependencies, for this API's clients.
    ///
    /// It has a type for the codes, an error parser, a call that retries when that is safe, and
    /// each `user_message`. When you compare a parsed error's code, the type checker knows the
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
    /// let module = ApiError::CATALOG.python();
    /// assert!(module.contains(r#"TypedDict("OrderNotFoundDetails", {"id": int})"#));
    /// ```
    pub fn python(&self) -> String {
        let codes = Code::all(self);
        let types = Types::of(&codes);
        let shapes = Notation::new(&types, flag);
        let commented = |code: &Code| format!("# {}\n{}", COMMENTS.of_code(code), code.literal);
        let all_codes = match codes[..] {
            [] => "typing.Never".to_owned(),
            _ => format!("Literal[{}]", rows(codes.iter().map(commented))),
        };
        let mut out = String::from("# Every code that the API declares.\n");
        out += &alias("ErrorCode", &all_codes);

        for Definition { name, description, body } in &types.named {
            out += "\n";
            out += &doc_comment(&COMMENTS.of_description(description));
            out += &match body {
                Body::Members(members) => typed_dict(name, members),
                Body::Alias(of) => alias(name, &type_name(of)),
            };
        }
        for (code, details) in codes.iter().zip(&types.details).filter(|(_, it)| !it.is_empty()) {
            out += "\n";
            out += &typed_dict(&code.details_type, details);
        }

        out += "\n# An error response. A test of `code` narrows `details`.\n";
        let error = |it: &Code| format!("ErrorWith[Literal[{}], {}]", it.literal, it.details_type);
        let errors = rows(codes.iter().map(error).chain(["UnknownError".to_owned()]));
        out += &match codes[..] {
            [] => alias("ApiError", "Union[UnknownError]"),
            _ => alias("ApiError", &format!("Union[{errors}]")),
        };

        let text_for = |code: &Code| Member {
            key: code.text().to_owned(),
            of: Type::String,
            is_required: code.has_user_message(),
            description: String::new(),
            example: None,
        };
        out += "\n# A translation. It must have each code that has a `user_message`.\n";
        out += &typed_dict("UserMessages", &Vec::from_iter(codes.iter().map(text_for)));

        let policy = self.retry_policy();
        let policy = format!(
            "RetryPolicy(max_attempts={}, base={:?}, cap={:?}, longest_wait={:?})",
            policy.max_attempts(),
            policy.base().as_millis() as f64 / 1000.0,
            policy.cap().as_millis() as f64 / 1000.0,
            policy.longest_wait().as_secs_f64(),
        );
        out += "\n# The API's own numbers.\n";
        out += &assignment("RETRY_POLICY: RetryPolicy", &policy);
        out += &table("_CODES", "_Code", &SYNTAX.codes(self, &codes));
        out += &table("_PLANS", "_Plan", &SYNTAX.plans(self));
        let members = "Sequence[Sequence[typing.Any]]";
        out += &dict("_DETAIL_SHAPES", members, &shapes.of_codes(&codes));
        out += &dict("_NAMED_SHAPES", "typing.Any", &shapes.of_named());
        DECODING.replacen(MARKER, &out, 1) + AFTER_DECODING
    }
}

/// Items that get a line each.
fn rows(items: impl Iterator<Item = String>) -> String {
    items.map(|item| item + ",\n").collect()
}

fn alias(name: &str, of: &str) -> String {
    assignment(&format!("{name}: TypeAlias"), of)
}

fn table(name: &str, row_type: &str, items: &[String]) -> String {
    let value = format!("[{}]", rows(items.iter().cloned()));
    format!("\n{}", assignment(&format!("{name}: Sequence[{row_type}]"), &value))
}

fn dict(name: &str, value_type: &str, pairs: &[(String, String)]) -> String {
    let value = format!("{{{}}}", rows(pairs.iter().map(|(key, value)| format!("{key}: {value}"))));
    format!("\n{}", assignment(&format!("{name}: Mapping[str, {value_type}]"), &value))
}

/// Sphinx's `#:`, after which no tool takes `type:` or `noqa` for a directive.
fn doc_comment(lines: &[String]) -> String {
    lines.iter().map(|line| format!("#: {line}").trim_end().to_owned() + "\n").collect()
}

/// The call form takes any key, where a class takes only identifiers.
fn typed_dict(name: &str, members: &[Member]) -> String {
    let field = |member: &Member| {
        let (key, of) = (quoted(&member.key), type_name(&member.of));
        let of = if member.is_required { of } else { format!("typing.NotRequired[{of}]") };
        format!("{}{key}: {of}", doc_comment(&COMMENTS.of_member(member)))
    };
    let fields = match members {
        [only] => field(only),
        all => rows(all.iter().map(field)),
    };
    assignment(name, &format!("TypedDict(\"{name}\", {{{fields}}})"))
}

/// A name stands in quotes, as its definition may come later.
fn type_name(of: &Type) -> String {
    match of {
        Type::Any => "object".to_owned(),
        Type::Null => "None".to_owned(),
        Type::Boolean => "bool".to_owned(),
        Type::Integer => "int".to_owned(),
        Type::Number => "float".to_owned(),
        Type::String => "str".to_owned(),
        Type::Literal(_) | Type::Flag(_) => union_name(std::slice::from_ref(of)),
        Type::Named(name) => quoted(name),
        Type::List(item) => format!("list[{}]", type_name(item)),
        Type::Map(value) => format!("dict[str, {}]", type_name(value)),
        // JSON gives a list, of which a checker cannot tell the positions apart.
        Type::Tuple(items) => format!("list[{}]", type_name(&Type::union(items.clone()))),
        Type::Union(options) => union_name(options),
    }
}

fn union_name(options: &[Type]) -> String {
    let literal = |option: &Type| match option {
        Type::Literal(text) => Some(text.clone()),
        Type::Flag(is_set) => Some(flag(*is_set).to_owned()),
        _ => None,
    };
    let literals = Vec::from_iter(options.iter().filter_map(literal)).join(", ");
    let literals = (!literals.is_empty()).then(|| format!("Literal[{literals}]"));
    let others = options.iter().filter(|option| literal(option).is_none()).map(type_name);
    let names = distinct(literals.into_iter().chain(others));
    // At run time, `|` does not take a name in quotes.
    match options.iter().any(|option| matches!(option, Type::Named(_))) {
        true => format!("Union[{}]", names.join(", ")),
        false => names.join(" | "),
    }
}
