//! The data of each catalog that the call reaches, under names that a build script can compile.
//!
//! A declaration goes through the derive's parser, model and data emitter. Only its types are
//! exchanged, so a key whose value is plain data needs nothing here.

use std::collections::HashMap;
use std::path::Path;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::{Attribute, Data, DeriveInput, Type};

use super::foreign::{self, Foreign};
use super::items::Kind;
use super::modules::{ItemId, Sources};
use super::types::{Resolved, Scope, text_of};
use super::{Call, Result, Stop, doc_macros};
use crate::catalog::{self, emit::data, model::Catalog, rust_attrs};
use crate::diagnostics::Errors;
use crate::{envelope, tokens};

/// Items, and then an expression for the `&'static Catalog`.
pub fn catalog(sources: &mut Sources, call: &Call) -> Result<TokenStream> {
    let root = sources.open_crate(Path::new(&call.root.value()))?;
    let resolved = Scope::of_module(root).resolve(sources, &call.ty)?;
    let mut emitter = Emitter {
        sources,
        runtime: &call.runtime,
        items: TokenStream::new(),
        declarations: Vec::new(),
        stand_ins: HashMap::new(),
        open: Vec::new(),
        names_given: 0,
    };
    let Some(ty) = emitter.catalog(&resolved, "")? else {
        return Err(Stop::Error(format!(
            "`{}` is not an error catalog; put `#[derive(ApiErrorCatalog)]` on it, or switch on \
             the feature under which it has that",
            text_of(&call.ty),
        )));
    };
    let (items, bodies) = (emitter.items, emitter.declarations.iter().map(|(_, body)| body));
    Ok(quote!(#items #(const _: () = { #bodies };)* <#ty as __rt::ApiErrorCatalog>::CATALOG))
}

pub fn empty_catalog() -> TokenStream {
    let input = syn::parse_quote!(
        enum Unreadable {}
    );
    let model = catalog::analyze(&input, &mut Errors::default());
    let data = data::items(&model, "");
    quote!(#data const { &__OWN })
}

struct Emitter<'a> {
    sources: &'a mut Sources,
    runtime: &'a TokenStream,
    /// The stand-in types, the envelopes, and modules that gather glob imports.
    items: TokenStream,
    /// The data of each declaration, and an impl for each list of arguments that it is used with.
    declarations: Vec<(ItemId, TokenStream)>,
    stand_ins: HashMap<Resolved, Option<TokenStream>>,
    /// The catalogs whose nested ones are being read.
    open: Vec<Resolved>,
    names_given: usize,
}

impl Emitter<'_> {
    fn new_name(&mut self, stem: &str) -> Ident {
        self.names_given += 1;
        format_ident!("__{stem}{}", self.names_given)
    }

    /// A type with the same `CATALOG`, or `None` for one that is no catalog. The real build reports
    /// that. `user` is the part of an error message that says which declaration names the type.
    fn catalog(&mut self, ty: &Resolved, user: &str) -> Result<Option<TokenStream>> {
        match ty {
            Resolved::Declared(id, arguments) => {
                if !self.stand_ins.contains_key(ty) {
                    let stand_in = self.declared_catalog(*id, arguments)?;
                    self.stand_ins.insert(ty.clone(), stand_in);
                }
                Ok(self.stand_ins[ty].clone())
            }
            Resolved::Foreign(foreign, arguments) => match arguments.as_slice() {
                [pointee] if foreign.is_std(&["Box", "Arc", "Rc"]) => self.catalog(pointee, user),
                _ if foreign.krate() == Some("std") => Ok(None),
                _ => {
                    let path = self.linked_path(foreign, user)?;
                    let arguments = arguments.iter().map(|it| self.catalog_argument(it, user));
                    let arguments = arguments.collect::<Result<Vec<_>>>()?;
                    Ok(Some(quote!(#path<#(#arguments),*>)))
                }
            },
            Resolved::Missing(missing) => Err(error(&missing.cause, user)),
            _ => Ok(None),
        }
    }

    /// An argument of another crate's catalog, which may be a catalog or any other type.
    fn catalog_argument(&mut self, ty: &Resolved, user: &str) -> Result<TokenStream> {
        Ok(self.catalog(ty, user)?.unwrap_or_else(|| self.value_type(ty)))
    }

    fn declared_catalog(
        &mut self,
        id: ItemId,
        arguments: &[Resolved],
    ) -> Result<Option<TokenStream>> {
        let Some(input) = self.declaration(id)? else { return Ok(None) };
        let module = self.sources.module(id.module);
        let place = format!("{}::{}", module.path, input.ident);
        let this = Resolved::Declared(id, arguments.to_vec());
        // With growing arguments a cycle never repeats itself. rustc gives up at the same depth.
        if self.open.contains(&this) || self.open.len() > 128 {
            return Err(Stop::Error(format!(
                "`from_source!` found a cycle of catalogs: `{place}` nests itself through another \
                 type; move the errors that both need into a catalog of their own",
            )));
        }
        let scope = Scope::of_module(id.module).bind(self.sources, &input.generics, arguments)?;
        // Mistakes in attributes are left to the real build, which can point at their tokens.
        let model = catalog::analyze(&input, &mut Errors::default());

        self.open.push(this);
        let mut nested_values = Vec::new();
        for nested in data::nested(&model) {
            let ty = scope.resolve(self.sources, nested.field.catalog_type())?;
            let user = format!(", reading a catalog that `{place}` nests,");
            nested_values.extend(self.catalog(&ty, &user)?.map(|ty| nested.value(&ty)));
        }
        self.open.pop();
        let value = data::in_static(&data::with_nested(&model, &nested_values));

        let known = self.declarations.iter().position(|(other, _)| *other == id);
        let position = match known {
            Some(position) => position,
            None => {
                let data = self.data(model, &scope, &place)?;
                self.declarations.push((id, data));
                self.declarations.len() - 1
            }
        };
        let name = self.new_name("Catalog");
        self.items.extend(quote!(#[derive(::core::fmt::Debug)] enum #name {}));
        self.declarations[position].1.extend(quote! {
            impl __rt::ApiErrorCatalog for #name {
                const CATALOG: &'static __rt::Catalog = #value;

                fn __entry(&self) -> &'static __rt::Entry {
                    match *self {}
                }
            }
        });
        Ok(Some(name.into_token_stream()))
    }

    /// The item as the derive would be given it, if it has the derive.
    fn declaration(&mut self, id: ItemId) -> Result<Option<DeriveInput>> {
        let module = self.sources.module(id.module);
        let item = &module.items.all[id.position];
        let (attrs, Kind::Data(declaration)) = (&item.attrs, &item.kind) else { return Ok(None) };
        let mut input = syn::parse2(quote!(#attrs #declaration))
            .map_err(|_| Stop::Syntax(module.file.clone()))?;
        self.sources.conditions.apply_throughout(&mut input);
        if !is_catalog(&input) {
            return Ok(None);
        }
        doc_macros::relocate(&mut input, &module.file, self.sources);
        Ok(Some(input))
    }

    /// The constants of a catalog's own entries.
    fn data(&mut self, model: Catalog<'_>, scope: &Scope, place: &str) -> Result<TokenStream> {
        let mut field_types = Vec::new();
        for field in model.variants.iter().flat_map(|variant| &variant.fields) {
            let is_needed = field.type_is_documented() && model.freestanding(field.ty).is_some();
            let resolved = is_needed.then(|| scope.resolve(self.sources, field.ty)).transpose()?;
            field_types.push(resolved.map(|ty| Type::Verbatim(self.value_type(&ty))));
        }
        // Bound again, so that it can borrow the new types.
        let mut model = model;
        let fields = model.variants.iter_mut().flat_map(|variant| &mut variant.fields);
        for (field, ty) in fields.zip(&field_types) {
            field.ty = ty.as_ref().unwrap_or(field.ty);
        }

        // A function may use anything in the crate, so the type of its result is not known.
        for value in model.variants.iter_mut().flat_map(|variant| &mut variant.computed) {
            value.function.iter_mut().for_each(|function| function.tokens = TokenStream::new());
        }

        let runtime =
            model.attrs.runtime.clone().map(|path| self.resolve(scope, path)).transpose()?;
        let user = format!(", reading an envelope of `{place}`,");
        for slot in model.envelopes_mut() {
            let Some(path) = slot.take() else { continue };
            let envelope = self.resolve(scope, path)?;
            *slot = self.envelope(&with_usual_runtime_name(envelope, runtime.as_ref()), &user)?;
        }
        Ok(data::items(&model, place))
    }

    fn resolve(&mut self, scope: &Scope, path: TokenStream) -> Result<Resolved> {
        scope.resolve_path(self.sources, &syn::parse_quote!(#path))
    }

    /// Returns `None` for a name that is surely no envelope. The real build reports that.
    fn envelope(&mut self, ty: &Resolved, user: &str) -> Result<Option<TokenStream>> {
        match ty {
            Resolved::Declared(id, _) => {
                let module = self.sources.module(id.module);
                let Kind::Envelope(declared) = &module.items.all[id.position].kind else {
                    return Ok(None);
                };
                if !self.stand_ins.contains_key(ty) {
                    let (name, ident) = (self.new_name("envelope"), &declared.ident);
                    let items = envelope::emit(self.runtime, declared);
                    self.items.extend(quote!(mod #name { #items }));
                    self.stand_ins.insert(ty.clone(), Some(quote!(#name::#ident)));
                }
                Ok(self.stand_ins[ty].clone())
            }
            Resolved::Foreign(foreign, _)
                if foreign.krate().is_some_and(foreign::is_known_crate) =>
            {
                let is_preset = matches!(foreign.path.as_slice(), [_, module, name]
                    if module == "envelope" && foreign::lists(foreign::PRESETS, name));
                Ok(is_preset.then(|| self.absolute_path(&foreign.path)))
            }
            Resolved::Foreign(foreign, _) => self.linked_path(foreign, user).map(Some),
            Resolved::Missing(missing) if missing.may_exist => Err(error(&missing.cause, user)),
            _ => Ok(None),
        }
    }

    /// The type with `Opaque` for each part that a build script may not have.
    fn value_type(&self, ty: &Resolved) -> TokenStream {
        let list = |types: &[Resolved]| Vec::from_iter(types.iter().map(|ty| self.value_type(ty)));
        let verbatim = |text: &str| text.parse::<TokenStream>().unwrap_or_default();
        match ty {
            Resolved::Foreign(foreign, arguments) if is_usable(foreign, arguments) => {
                let (path, arguments) = (self.absolute_path(&foreign.path), list(arguments));
                quote!(#path<#(#arguments),*>)
            }
            Resolved::Reference(referent) => {
                let referent = self.value_type(referent);
                quote!(&'static #referent)
            }
            Resolved::Slice(element) => {
                let element = self.value_type(element);
                quote!([#element])
            }
            Resolved::Array(element, len) => {
                let (element, len) = (self.value_type(element), verbatim(len));
                quote!([#element; #len])
            }
            Resolved::Tuple(elements) => {
                let elements = list(elements);
                quote!((#(#elements,)*))
            }
            Resolved::Lifetime => quote!('static),
            Resolved::Literal(text) => verbatim(text),
            Resolved::Declared(..) | Resolved::Foreign(..) | Resolved::Missing(_) => {
                quote!(__rt::Opaque)
            }
        }
    }

    /// The path of an item that is used as it is, which needs its crate.
    fn linked_path(&mut self, foreign: &Foreign, user: &str) -> Result<TokenStream> {
        let name = foreign.path.join("::");
        let remedy = |krate| format!("add `{krate}` to `[build-dependencies]` in Cargo.toml");
        if let Some(krate) = foreign.krate() {
            if !foreign::is_linked(krate) {
                let cause = format!(
                    "cannot find `{name}`, because `{krate}` is neither a module in scope nor a \
                     build dependency; correct the path, or {}",
                    remedy(krate),
                );
                return Err(error(&cause, user));
            }
            return Ok(self.absolute_path(&foreign.path));
        }
        let linked = foreign.globs.iter().filter(|glob| foreign::is_linked(&glob[0]));
        let globs: Vec<_> = linked.map(|glob| self.absolute_path(glob)).collect();
        if globs.is_empty() {
            let glob = &foreign.globs[0];
            let cause = format!(
                "cannot find `{name}`; if it comes from `{}::*`, {}. If a macro declares it, \
                 write it out",
                glob.join("::"),
                remedy(&glob[0]),
            );
            return Err(error(&cause, user));
        }
        let (module, rest) = (self.new_name("globs"), foreign.path.iter().map(|name| ident(name)));
        self.items.extend(quote!(mod #module { #(pub use #globs::*;)* }));
        Ok(quote!(#module #(::#rest)*))
    }

    fn absolute_path(&self, path: &[String]) -> TokenStream {
        let is_runtime = path[0] == foreign::RUNTIME;
        let runtime = is_runtime.then_some(self.runtime);
        let rest = path[usize::from(is_runtime)..].iter().map(|name| ident(name));
        quote!(#runtime #(::#rest)*)
    }
}

/// The derive may be imported under any name, so its attributes count as a sign of it too.
fn is_catalog(input: &DeriveInput) -> bool {
    let is_marked = |attrs: &[Attribute]| rust_attrs::has(attrs, "api_error");
    let has_marked_field = |fields: &syn::Fields| fields.iter().any(|it| is_marked(&it.attrs));
    let is_derived = rust_attrs::arguments(&input.attrs, "derive").any(|path| {
        path.chunks(1).last().and_then(tokens::word).as_deref() == Some("ApiErrorCatalog")
    });
    let has_marked_part = match &input.data {
        Data::Enum(data) => {
            data.variants.is_empty()
                || data
                    .variants
                    .iter()
                    .any(|it| is_marked(&it.attrs) || has_marked_field(&it.fields))
        }
        Data::Struct(data) => has_marked_field(&data.fields),
        Data::Union(_) => false,
    };
    is_derived || is_marked(&input.attrs) || has_marked_part
}

/// `NonZero` takes only integers, so it cannot hold a stand-in.
fn is_usable(foreign: &Foreign, arguments: &[Resolved]) -> bool {
    let is_known = |foreign: &Foreign| foreign.krate().is_some_and(foreign::is_known_crate);
    is_known(foreign)
        && (!foreign.is_std(&["NonZero"])
            || matches!(arguments, [Resolved::Foreign(integer, _)] if is_known(integer)))
}

/// A catalog with the key `crate` may name a preset through a facade, which the script need not have.
fn with_usual_runtime_name(envelope: Resolved, runtime: Option<&Resolved>) -> Resolved {
    if let (Resolved::Foreign(foreign, _), Some(Resolved::Foreign(runtime, _))) =
        (&envelope, runtime)
        && let Some([module, name]) = foreign.path.strip_prefix(runtime.path.as_slice())
    {
        let usual = Foreign::of_crate(foreign::RUNTIME).join(module).join(name);
        return Resolved::Foreign(usual, Vec::new());
    }
    envelope
}

fn ident(name: &str) -> Ident {
    match name {
        "crate" | "self" | "Self" | "super" | "_" => Ident::new(name, Span::call_site()),
        _ => Ident::new_raw(name, Span::call_site()),
    }
}

fn error(cause: &str, user: &str) -> Stop {
    Stop::Error(format!("`from_source!`{user} {cause}"))
}
