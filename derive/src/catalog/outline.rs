//! Another derive's format string, as the docs show it.

use proc_macro2::TokenTree;

use crate::tokens;

#[derive(Default)]
pub struct Outline {
    /// With `{name}` for a field or a named argument, and `…` for an expression.
    pub text: String,
    /// Whether `text` is the very message.
    pub is_constant: bool,
    /// The name and the format spec of each placeholder that has a name.
    pub specs: Vec<(String, String)>,
    /// The offsets in `text` of each `{` that opens no placeholder.
    pub braces: Vec<usize>,
}

/// The other derive checks the format, so whatever is wrong with it is passed over.
pub fn of_format(format: &str, arguments: &[Vec<TokenTree>]) -> Outline {
    let mut outline = Outline { is_constant: true, ..Outline::default() };
    let mut unnamed = arguments.iter();
    let mut rest = format;
    while let Some(position) = rest.find(['{', '}']) {
        outline.text.push_str(&rest[..position]);
        let (brace, after) = rest[position..].split_at(1);
        if let Some(after_pair) = after.strip_prefix(brace) {
            outline.braces.extend((brace == "{").then_some(outline.text.len()));
            outline.text.push_str(brace);
            rest = after_pair;
            continue;
        }
        let (inside, later) = after.split_once('}').unwrap_or((after, ""));
        let (name, spec) = inside.split_once(':').unwrap_or((inside, ""));
        if spec.contains(".*") {
            // The precision takes an argument of its own.
            unnamed.next();
        }
        let name = match name.trim() {
            "" => unnamed.next().and_then(|argument| field_of(argument)),
            name => match name.parse().ok().and_then(|position| positional(arguments, position)) {
                Some(argument) => field_of(argument),
                None => Some(name.trim_start_matches("r#").to_owned()),
            },
        };
        outline.specs.extend(name.clone().map(|name| (name, spec.to_owned())));
        outline.text += &name.map_or_else(|| "…".to_owned(), |name| format!("{{{name}}}"));
        outline.is_constant = false;
        rest = later;
    }
    outline.text.push_str(rest);
    outline
}

/// Without such an argument, a number names a tuple's field.
fn positional(arguments: &[Vec<TokenTree>], position: usize) -> Option<&[TokenTree]> {
    let argument = arguments.get(position)?;
    let is_named = argument.get(1).is_some_and(|token| tokens::is_punct(token, '='));
    (!is_named).then_some(argument)
}

/// The `id` of the arguments `id`, `.id` and `self.id`, and the `0` of `.0`.
fn field_of(argument: &[TokenTree]) -> Option<String> {
    let member = match argument {
        [TokenTree::Ident(_)] => argument,
        [dot, member @ ..] if tokens::is_punct(dot, '.') => member,
        [TokenTree::Ident(this), dot, member @ ..]
            if this == "self" && tokens::is_punct(dot, '.') =>
        {
            member
        }
        _ => return None,
    };
    tokens::word(member).or_else(|| Some(tokens::integer(member)?.to_string()))
}
