//! Collects every mistake of one macro call, so that one compile reports them all.

use std::fmt::Display;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

#[derive(Default)]
pub struct Errors(Vec<TokenStream>);

impl Errors {
    pub fn at(&mut self, span: Span, message: impl Display) {
        self.push(&syn::Error::new(span, message));
    }

    /// Underlines all of `tokens`.
    pub fn on(&mut self, tokens: impl ToTokens, message: impl Display) {
        self.push(&syn::Error::new_spanned(tokens, message));
    }

    /// One error that points at two places. `compile_error!` has a single span, but a panic in
    /// constant evaluation shows both the call and the function, whose name serves as the label.
    pub fn at_both(&mut self, span: Span, message: &str, other: Span, other_label: &str) {
        let mut message = Literal::string(&message.replace('{', "{{").replace('}', "}}"));
        message.set_span(other);
        let label = Ident::new(other_label, span);
        let panic = quote_spanned!(other=> ::core::panic!(#message));
        let call = quote_spanned!(span=> #label());
        self.0.push(quote!(const _: () = { const fn #label() { #panic } #call };));
    }

    pub fn push(&mut self, error: &syn::Error) {
        self.0.push(error.to_compile_error());
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }
}

impl ToTokens for Errors {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(self.0.iter().cloned());
    }
}

/// The choice that `word` is most likely a misspelling of.
pub fn nearest<'a>(word: &str, choices: &[&'a str]) -> Option<&'a str> {
    let letters = |text: &str| -> Vec<char> {
        text.chars().filter(|letter| !"_-".contains(*letter)).flat_map(char::to_lowercase).collect()
    };
    let word = letters(word);
    let distances = choices.iter().map(|&choice| (edit_distance(&word, &letters(choice)), choice));
    let (distance, choice) = distances.min_by_key(|&(distance, _)| distance)?;
    (distance <= word.len().div_ceil(3) && distance < word.len()).then_some(choice)
}

/// "unknown slot `cod`; did you mean `code`? The choices are `code` and `message`".
pub fn unknown(what: &str, word: &str, choices: &[&str]) -> String {
    let choices_text = list(choices);
    match nearest(word, choices) {
        Some(guess) => format!(
            "unknown {what} `{word}`; did you mean `{guess}`? The choices are {choices_text}"
        ),
        None => format!("unknown {what} `{word}`; the choices are {choices_text}"),
    }
}

/// "`a`, `b` and `c`".
pub fn list(names: &[impl Display]) -> String {
    let quoted: Vec<_> = names.iter().map(|name| format!("`{name}`")).collect();
    match quoted.as_slice() {
        [most @ .., last] if !most.is_empty() => format!("{} and {last}", most.join(", ")),
        _ => quoted.concat(),
    }
}

/// Insertions, deletions, replacements and swaps of neighbours.
fn edit_distance(left: &[char], right: &[char]) -> usize {
    let mut rows: Vec<Vec<usize>> = vec![(0..=right.len()).collect()];
    for (i, a) in left.iter().enumerate() {
        let mut row = vec![i + 1];
        for (j, b) in right.iter().enumerate() {
            let replaced = rows[i][j] + usize::from(a != b);
            let mut best = replaced.min(rows[i][j + 1] + 1).min(row[j] + 1);
            if i > 0 && j > 0 && *a == right[j - 1] && left[i - 1] == *b {
                best = best.min(rows[i - 1][j - 1] + 1);
            }
            row.push(best);
        }
        rows.push(row);
    }
    rows[left.len()][right.len()]
}
