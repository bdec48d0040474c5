//! The items of one module that can give a type its name.
//!
//! Only the top level of the tokens is looked at. Functions and impls are never parsed, so they
//! cost next to nothing, and syntax that is newer than this crate does no harm.

use std::collections::BTreeMap;

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::{ToTokens, quote};

use crate::envelope::{self, Envelope};
use crate::tokens;

#[derive(Default)]
pub struct Items {
    /// The `#![..]` attributes, written as outer ones.
    pub own_attrs: TokenStream,
    pub all: Vec<Item>,
    /// Positions in `all`. A name has several if they differ in `cfg` or in namespace.
    by_name: BTreeMap<String, Vec<usize>>,
    /// The positions of the `use ..::*` items.
    pub globs: Vec<usize>,
    /// Whether a macro other than `envelope!` is called, which may declare anything.
    pub calls_macros: bool,
}

pub struct Item {
    pub attrs: TokenStream,
    pub visibility: Visibility,
    pub kind: Kind,
}

pub enum Kind {
    /// With its items, if it is inline.
    Module(Option<TokenStream>),
    /// An enum or a struct, from its keyword on.
    Data(TokenStream),
    /// What follows the name of a `type`.
    Alias(TokenStream),
    Envelope(Box<Envelope>),
    Import(ItemPath),
    ExternCrate(String),
}

/// It decides which names a glob import brings in.
#[derive(Clone, Copy)]
pub enum Visibility {
    Private,
    Super,
    Crate,
}

#[derive(Clone, Default)]
pub struct ItemPath {
    /// Whether it starts with `::`.
    pub is_global: bool,
    pub segments: Vec<String>,
}

impl From<&syn::Path> for ItemPath {
    fn from(path: &syn::Path) -> Self {
        let segments = path.segments.iter().map(|segment| tokens::name_of(&segment.ident));
        Self { is_global: path.leading_colon.is_some(), segments: segments.collect() }
    }
}

/// What stands before an item's keyword.
#[derive(Clone)]
struct Header {
    attrs: TokenStream,
    visibility: Visibility,
}

impl Items {
    pub fn scan(module: TokenStream) -> Self {
        let all = Vec::from_iter(module);
        let (mut this, mut rest) = (Self::default(), all.as_slice());
        let mut macro_calls = Vec::new();
        while !rest.is_empty() {
            let attrs = this.take_attrs(&mut rest);
            let header = Header { attrs, visibility: take_visibility(&mut rest) };
            let (item, later) = rest.split_at(item_len(rest));
            rest = later;
            match macro_call(item) {
                Some((name, body)) => macro_calls.push((name, body, header)),
                None => this.add_item(item, &header),
            }
        }
        // The import that renames `envelope!` may come after its call.
        for (name, body, header) in macro_calls {
            let is_envelope = this.is_envelope_macro(&name);
            let declared = if is_envelope { envelope::declarations(body) } else { Vec::new() };
            this.calls_macros |= declared.is_empty();
            declared.into_iter().for_each(|envelope| this.add_envelope(envelope, &header));
        }
        this
    }

    pub fn named(&self, name: &str) -> &[usize] {
        self.by_name.get(name).map_or(&[], Vec::as_slice)
    }

    pub fn names(&self) -> Vec<&str> {
        self.by_name.keys().map(String::as_str).collect()
    }

    fn take_attrs(&mut self, rest: &mut &[TokenTree]) -> TokenStream {
        let mut attrs = Vec::new();
        loop {
            match *rest {
                [hash, bang, inner, later @ ..]
                    if tokens::is_punct(hash, '#') && tokens::is_punct(bang, '!') =>
                {
                    self.own_attrs.extend([hash.clone(), inner.clone()]);
                    *rest = later;
                }
                [hash, outer, later @ ..] if tokens::is_punct(hash, '#') => {
                    attrs.extend([hash.clone(), outer.clone()]);
                    *rest = later;
                }
                _ => return attrs.into_iter().collect(),
            }
        }
    }

    fn add_item(&mut self, item: &[TokenTree], header: &Header) {
        if let [keyword, tree @ .., _semicolon] = item
            && is_word(keyword, "use")
        {
            return self.add_imports(tree, ItemPath::default(), header);
        }
        let [TokenTree::Ident(keyword), TokenTree::Ident(name), rest @ ..] = item else { return };
        let (name, kind) = match (keyword.to_string().as_str(), rest) {
            ("mod", [body]) => (name, Kind::Module(tokens::inside(body, Delimiter::Brace))),
            ("enum" | "struct", _) => (name, Kind::Data(tokens::join(item))),
            ("type", _) => (name, Kind::Alias(tokens::join(rest))),
            ("extern", [TokenTree::Ident(krate), _]) => {
                (krate, Kind::ExternCrate(tokens::name_of(krate)))
            }
            ("extern", [TokenTree::Ident(krate), _, TokenTree::Ident(new_name), _]) => {
                (new_name, Kind::ExternCrate(tokens::name_of(krate)))
            }
            _ => return,
        };
        self.add(Some(tokens::name_of(name)), kind, header.clone());
    }

    fn add_imports(&mut self, tree: &[TokenTree], mut path: ItemPath, header: &Header) {
        path.is_global |= tree.first().is_some_and(|first| tokens::is_punct(first, ':'));
        let (tree, new_name) = match tree {
            [tree @ .., word, name] if is_word(word, "as") => {
                (tree, tokens::word(std::slice::from_ref(name)))
            }
            _ => (tree, None),
        };
        for token in tree {
            match token {
                TokenTree::Ident(name) if name == "self" && !path.segments.is_empty() => {}
                TokenTree::Ident(name) => path.segments.push(tokens::name_of(name)),
                TokenTree::Group(branches) => {
                    for branch in tokens::split_at_commas(branches.stream()) {
                        self.add_imports(&branch, path.clone(), header);
                    }
                    return;
                }
                star if tokens::is_punct(star, '*') => {
                    return self.add(None, Kind::Import(path), header.clone());
                }
                _ => {}
            }
        }
        if let Some(name) = new_name.or_else(|| path.segments.last().cloned()) {
            self.add(Some(name), Kind::Import(path), header.clone());
        }
    }

    fn is_envelope_macro(&self, name: &str) -> bool {
        let imports_it = |&position: &usize| match &self.all[position].kind {
            Kind::Import(path) => path.segments.last().is_some_and(|last| last == "envelope"),
            _ => false,
        };
        name == "envelope" || self.named(name).iter().any(imports_it)
    }

    fn add_envelope(&mut self, mut envelope: Envelope, call: &Header) {
        let (outer, own) = (&call.attrs, std::mem::take(&mut envelope.attrs));
        let written = Vec::from_iter(envelope.visibility.to_token_stream());
        let visibility = take_visibility(&mut written.as_slice());
        envelope.visibility = syn::parse_quote!(pub);
        let (name, header) =
            (&envelope.ident, Header { attrs: quote!(#outer #(#own)*), visibility });
        self.add(Some(tokens::name_of(name)), Kind::Envelope(Box::new(envelope)), header);
    }

    /// A glob has no name.
    fn add(&mut self, name: Option<String>, kind: Kind, Header { attrs, visibility }: Header) {
        let positions = match name {
            Some(name) => self.by_name.entry(name).or_default(),
            None => &mut self.globs,
        };
        positions.push(self.all.len());
        self.all.push(Item { attrs, visibility, kind });
    }
}

fn is_word(token: &TokenTree, word: &str) -> bool {
    matches!(token, TokenTree::Ident(ident) if ident == word)
}

fn take_visibility(rest: &mut &[TokenTree]) -> Visibility {
    let Some((_, later)) = rest.split_first().filter(|(first, _)| is_word(first, "pub")) else {
        return Visibility::Private;
    };
    let scope = later.first().and_then(|group| tokens::inside(group, Delimiter::Parenthesis));
    *rest = &later[usize::from(scope.is_some())..];
    match scope.map(|scope| scope.to_string()).as_deref() {
        Some("self" | "in self") => Visibility::Private,
        Some("super" | "in super") => Visibility::Super,
        _ => Visibility::Crate,
    }
}

/// An item ends with a `;`, or with braces outside its generics. That can cut a constant in two,
/// as in `const A: B = B { .. }.c();`, but neither piece then looks like an item that matters.
fn item_len(rest: &[TokenTree]) -> usize {
    let first_is = |word| rest.first().is_some_and(|first| is_word(first, word));
    let has_generics = first_is("enum") || first_is("struct");
    let needs_semicolon = first_is("use") || first_is("type");
    let mut depth = 0_usize;
    for (position, token) in rest.iter().enumerate() {
        match token {
            TokenTree::Punct(punct) => match punct.as_char() {
                ';' => return position + 1,
                '<' if has_generics => depth += 1,
                '>' if depth > 0 && !tokens::is_punct(&rest[position - 1], '-') => depth -= 1,
                _ => {}
            },
            TokenTree::Group(group)
                if group.delimiter() == Delimiter::Brace && depth == 0 && !needs_semicolon =>
            {
                return position + 1;
            }
            _ => {}
        }
    }
    rest.len()
}

/// The name and the input of `path::name! { .. }`.
fn macro_call(item: &[TokenTree]) -> Option<(String, TokenStream)> {
    let bang = item.iter().position(|token| tokens::is_punct(token, '!'))?;
    let ([path @ .., TokenTree::Ident(name)], [_, TokenTree::Group(body), ..]) =
        item.split_at(bang)
    else {
        return None;
    };
    let is_path =
        |token: &TokenTree| matches!(token, TokenTree::Ident(_)) || tokens::is_punct(token, ':');
    path.iter().all(is_path).then(|| (tokens::name_of(name), body.stream()))
}
