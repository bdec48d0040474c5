//! Types with their paths resolved, and their aliases and parameters replaced.

use std::collections::HashMap;

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::parse::{ParseStream, Parser};
use syn::{Expr, GenericArgument, GenericParam, Generics, PathArguments, Token, Type};

use super::foreign::Foreign;
use super::items::Kind;
use super::modules::{ItemId, ModuleId, Sources};
use super::names::{self, Missing, Target};
use super::{Result, Stop};
use crate::catalog::types::ungrouped;
use crate::tokens;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Resolved {
    /// An enum, a struct or an envelope of the crate, with its arguments other than lifetimes.
    Declared(ItemId, Vec<Self>),
    Foreign(Foreign, Vec<Self>),
    Reference(Box<Self>),
    Slice(Box<Self>),
    /// With its length.
    Array(Box<Self>, String),
    Tuple(Vec<Self>),
    /// As an argument. Each is `'static`, since no lifetime changes a document.
    Lifetime,
    /// A constant as an argument.
    Literal(String),
    Missing(Missing),
}

/// Where a type is written.
pub struct Scope {
    module: ModuleId,
    parameters: HashMap<String, Resolved>,
    /// The aliases that are being replaced.
    aliases: Vec<ItemId>,
}

impl Scope {
    pub fn of_module(module: ModuleId) -> Self {
        Self { module, parameters: HashMap::new(), aliases: Vec::new() }
    }

    /// Gives each parameter its argument, or else its default.
    pub fn bind(
        mut self,
        sources: &mut Sources,
        generics: &Generics,
        arguments: &[Resolved],
    ) -> Result<Self> {
        let mut arguments = arguments.iter().cloned();
        for parameter in &generics.params {
            let (name, default) = match parameter {
                GenericParam::Type(it) => (&it.ident, it.default.as_ref().map(|(_, ty)| ty)),
                GenericParam::Const(it) => (&it.ident, None),
                GenericParam::Lifetime(_) => continue,
            };
            let argument = match (arguments.next(), default) {
                (Some(argument), _) => argument,
                (None, Some(default)) => self.resolve(sources, default)?,
                (None, None) => unreadable(format!(
                    "has no type for the parameter `{name}`; name one, as in `Error<Kind>`"
                )),
            };
            self.parameters.insert(tokens::name_of(name), argument);
        }
        Ok(self)
    }

    pub fn resolve(&self, sources: &mut Sources, ty: &Type) -> Result<Resolved> {
        let mut boxed = |inner| self.resolve(sources, inner).map(Box::new);
        Ok(match ungrouped(ty) {
            Type::Path(ty) if ty.qself.is_none() => return self.resolve_path(sources, &ty.path),
            Type::Reference(reference) => Resolved::Reference(boxed(&reference.elem)?),
            Type::Slice(slice) => Resolved::Slice(boxed(&slice.elem)?),
            Type::Array(array) => match &array.len {
                Expr::Lit(len) => Resolved::Array(boxed(&array.elem)?, text_of(len)),
                _ => Resolved::Reference(Box::new(Resolved::Slice(boxed(&array.elem)?))),
            },
            Type::Tuple(tuple) => {
                let elements = tuple.elems.iter().map(|element| self.resolve(sources, element));
                Resolved::Tuple(elements.collect::<Result<_>>()?)
            }
            other => cannot_follow(other),
        })
    }

    pub fn resolve_path(&self, sources: &mut Sources, path: &syn::Path) -> Result<Resolved> {
        let first = path.segments.first().map(|first| tokens::name_of(&first.ident));
        if let Some(argument) = first.and_then(|first| self.parameters.get(&first)) {
            return Ok(if path.segments.len() == 1 {
                argument.clone()
            } else {
                cannot_follow(path)
            });
        }
        let mut arguments = self.arguments(sources, path)?;
        Ok(match names::resolve(sources, self.module, &path.into())? {
            Target::Item(id) => {
                arguments.retain(|argument| *argument != Resolved::Lifetime);
                self.item(sources, id, arguments, path)?
            }
            Target::Foreign(foreign) => Resolved::Foreign(foreign, arguments),
            Target::Missing(missing) => Resolved::Missing(missing),
            Target::Module(_) => {
                unreadable(format!("found that `{}` is a module; name a type in it", text_of(path)))
            }
        })
    }

    fn arguments(&self, sources: &mut Sources, path: &syn::Path) -> Result<Vec<Resolved>> {
        let last = path.segments.last().map(|last| &last.arguments);
        let Some(PathArguments::AngleBracketed(written)) = last else { return Ok(Vec::new()) };
        let resolve = |argument: &GenericArgument| match argument {
            GenericArgument::Type(ty) => self.resolve(sources, ty),
            GenericArgument::Lifetime(_) => Ok(Resolved::Lifetime),
            GenericArgument::Const(Expr::Lit(literal)) => Ok(Resolved::Literal(text_of(literal))),
            other => Ok(cannot_follow(other)),
        };
        written.args.iter().map(resolve).collect()
    }

    fn item(
        &self,
        sources: &mut Sources,
        id: ItemId,
        arguments: Vec<Resolved>,
        path: &syn::Path,
    ) -> Result<Resolved> {
        let module = sources.module(id.module);
        let Kind::Alias(definition) = &module.items.all[id.position].kind else {
            return Ok(Resolved::Declared(id, arguments));
        };
        if self.aliases.contains(&id) {
            return Err(Stop::Error(format!(
                "`from_source!` found a cycle of type aliases: `{}` in {} stands for itself; \
                 make it name a real type",
                text_of(path),
                module.file.display(),
            )));
        }
        let (generics, ty) = parse_alias
            .parse2(definition.clone())
            .map_err(|_| Stop::Syntax(module.file.clone()))?;
        let scope =
            Self { aliases: [&self.aliases[..], &[id]].concat(), ..Self::of_module(id.module) };
        scope.bind(sources, &generics, &arguments)?.resolve(sources, &ty)
    }
}

/// `<T> = Vec<T>;`
fn parse_alias(input: ParseStream<'_>) -> syn::Result<(Generics, Type)> {
    let generics = input.parse()?;
    input.parse::<Option<syn::WhereClause>>()?;
    input.parse::<Token![=]>()?;
    let ty = input.parse()?;
    input.parse::<TokenStream>()?;
    Ok((generics, ty))
}

/// The tokens as a person would write them.
pub fn text_of(syntax: &dyn ToTokens) -> String {
    let spaced = syntax.to_token_stream().to_string();
    let tight = [(" ::", "::"), (":: ", "::"), (" <", "<"), ("< ", "<"), (" >", ">"), (" !", "!")];
    tight.iter().fold(spaced, |text, (spaced, tight)| text.replace(spaced, tight))
}

fn cannot_follow(syntax: &dyn ToTokens) -> Resolved {
    unreadable(format!("cannot follow `{}`; name the type itself", text_of(syntax)))
}

fn unreadable(cause: String) -> Resolved {
    Resolved::Missing(Missing { cause, may_exist: true })
}
