//! The catalog as a constant.

use std::collections::HashMap;

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use super::entry;
use super::syntax::word;
use crate::catalog::attr::Backoff;
use crate::catalog::case::Case;
use crate::catalog::model::{Answer, Catalog, Field, ItemKind, Variant};
use crate::text;

/// `__ENVELOPE`, `__ENTRIES`, `__ADDED`, and `__OWN`: the catalog without its nested ones.
///
/// `place` tells the catalog from others of the same name that one macro call emits.
pub fn items(catalog: &Catalog<'_>, place: &str) -> TokenStream {
    let attrs = &catalog.attrs;
    let envelope = attrs.envelope.clone().unwrap_or_else(|| quote!(__rt::DefaultEnvelope));
    let entries: Vec<_> =
        catalog.entries().map(|(variant, entry)| entry::value(catalog, variant, entry)).collect();
    let count = Literal::usize_unsuffixed(entries.len());

    let name = crate::tokens::name_of(catalog.ident);
    // Enums that one macro call writes into one module differ in their variants at least.
    let variants: Vec<_> = catalog.variants.iter().map(|variant| variant.name.as_str()).collect();
    let identity = format!("{place}{name} {:x}", text::hash(&variants.join(" ")));
    let case = word(&format!("{:?}", attrs.rename_all.unwrap_or(Case::Snake)));
    let Backoff { max_attempts, base_ms, cap_ms } = attrs.backoff;
    let (base_ms, cap_ms) = (u64::from(base_ms), u64::from(cap_ms));
    let docs_url = &attrs.docs_url;
    let retired = attrs.retired.iter().map(|code| {
        let (text, hash) = (&code.value.text, text::code_hash(&code.value.text));
        quote!((#text, #hash))
    });
    let aliases = aliases(catalog).map(|(variant, index)| {
        let name = &variant.name;
        quote!((#name, #index))
    });
    let added: Vec<_> = additions(catalog).map(|variant| entry::added(catalog, variant)).collect();
    let added = (!added.is_empty()).then(|| {
        let count = added.len();
        quote!(static __ADDED: [__rt::Entry; #count] = [#(#added),*];)
    });
    let routes = routes(catalog);
    let tonic = attrs.tonic.map(|_| quote!(.__tonic()));
    let grpc_domain = attrs.grpc_domain.as_ref().map(|domain| quote!(.__grpc_domain(#domain)));
    let of_struct = (catalog.shape == ItemKind::Struct).then(|| quote!(.__struct()));
    quote! {
        use __rt::{ProbeFallback as _, WaitProbeFallback as _};
        const __ENVELOPE: &__rt::Declaration = <#envelope as __rt::Envelope>::DECLARATION;
        static __ENTRIES: [__rt::Entry; #count] = [#(#entries),*];
        #added
        static __BODIES: __rt::BodyCache = __rt::BodyCache::new();
        const __OWN: __rt::Catalog = __rt::Catalog::__new(
            #name,
            __rt::origin!(#identity),
            __ENVELOPE,
            &__ENTRIES,
            || &__BODIES,
            __rt::Case::#case,
            (#max_attempts, #base_ms, #cap_ms),
        )
        .__docs_url(&[#(#docs_url),*])
        .__retired(&[#(#retired),*])
        .__aliases(&[#(#aliases),*])
        #routes
        #tonic
        #grpc_domain
        #of_struct;
    }
}

/// Each `same_as` variant, with the index of its target's entry.
pub fn aliases<'c, 'a>(catalog: &'c Catalog<'a>) -> impl Iterator<Item = (&'c Variant<'a>, usize)> {
    let mut indices = None;
    catalog.variants.iter().filter_map(move |variant| {
        let Answer::SameAs { target, .. } = &variant.answer else { return None };
        let indices: &HashMap<_, _> = indices.get_or_insert_with(|| {
            catalog.entries().map(|(variant, entry)| (&variant.name, entry.index)).collect()
        });
        Some((variant, *indices.get(&target.value)?))
    })
}

/// A variant that brings in another catalog.
pub struct Nested<'a> {
    pub variant: &'a Variant<'a>,
    pub field: &'a Field<'a>,
    entries_before: usize,
    /// The position of its additions in `__ADDED`.
    added: Option<usize>,
}

impl Nested<'_> {
    /// The catalog's type as it can be written outside the impls, if it can.
    pub fn freestanding(&self, catalog: &Catalog<'_>) -> Option<TokenStream> {
        catalog.freestanding(self.field.catalog_type())
    }

    pub fn value(&self, ty: &dyn ToTokens) -> TokenStream {
        let (variant, entries_before) = (&self.variant.name, self.entries_before);
        let added = match self.added {
            Some(position) => quote!(__rt::Some(const { &__ADDED[#position] })),
            None => quote!(__rt::None),
        };
        quote! {
            __rt::Nested {
                variant: #variant,
                entries_before: #entries_before,
                catalog: <#ty as __rt::ApiErrorCatalog>::CATALOG,
                added: #added,
            }
        }
    }
}

/// The variants whose fields add to a `kind`, in the order of `__ADDED`.
pub fn additions<'c, 'a>(catalog: &'c Catalog<'a>) -> impl Iterator<Item = &'c Variant<'a>> {
    catalog.variants.iter().filter(|variant| variant.has_additions())
}

pub fn nested<'a>(catalog: &'a Catalog<'a>) -> Vec<Nested<'a>> {
    let mut nested = Vec::new();
    let (mut entries_before, mut additions) = (0, 0..);
    for variant in &catalog.variants {
        entries_before += usize::from(variant.entry().is_some());
        let Some(field) = variant.nested() else { continue };
        let added = if variant.has_additions() { additions.next() } else { None };
        if !catalog.is_boxed_self(field.ty) {
            nested.push(Nested { variant, field, entries_before, added });
        }
    }
    nested
}

/// The value of `CATALOG`.
pub fn catalog_reference(catalog: &Catalog<'_>) -> TokenStream {
    let nested = nested(catalog);
    if nested.iter().all(|nested| nested.freestanding(catalog).is_some()) {
        return if nested.is_empty() { quote!(&__OWN) } else { quote!(__WHOLE) };
    }
    let values = nested.iter().map(|nested| nested.value(nested.field.catalog_type()));
    let value = with_nested(catalog, &values.collect::<Vec<_>>());
    let count = Literal::usize_unsuffixed(nested.len());
    quote!(&__rt::checked::<#count>(#value))
}

/// A reference to a `static` with this catalog. rustc hashes a constant by following each pointer,
/// which takes exponential time if catalogs are nested by many routes. It stops at a `static`.
pub fn in_static(value: &TokenStream) -> TokenStream {
    quote!({
        static __CATALOG: __rt::Catalog = #value;
        &__CATALOG
    })
}

/// The catalog with the nested ones that do not depend on its parameters, for checks outside the
/// impl. It is `None` for a struct around such a kind, of which nothing is known.
pub fn freestanding_value(catalog: &Catalog<'_>) -> Option<TokenStream> {
    let nested = nested(catalog);
    let values = nested.iter().filter_map(|one| Some(one.value(&one.freestanding(catalog)?)));
    let values: Vec<_> = values.collect();
    (catalog.shape != ItemKind::Struct || values.len() == nested.len())
        .then(|| with_nested(catalog, &values))
}

pub fn with_nested(catalog: &Catalog<'_>, nested: &[TokenStream]) -> TokenStream {
    let mut value = quote!(__OWN.__nested(&[#(#nested),*]));
    if catalog.shape == ItemKind::Struct && !nested.is_empty() {
        let keys = ["envelope", "docs_url", "rename_all", "backoff"];
        let is_taken = keys.map(|key| !catalog.attrs.written.has(key));
        value.extend(quote!(.__like_kind([#(#is_taken),*])));
    }
    value
}

/// What `__OWN` needs if a value can hand over more than its entry declares.
fn routes(catalog: &Catalog<'_>) -> Option<TokenStream> {
    let varies =
        |variant: &Variant<'_>| variant.has_additions() || log_of_route(catalog, variant).is_some();
    catalog.variants.iter().any(varies).then(|| {
        let is_loop = |variant: &Variant<'_>| {
            variant.nested().is_some_and(|kind| catalog.is_boxed_self(kind.ty))
        };
        let loops = additions(catalog).enumerate().filter(|(_, variant)| is_loop(variant));
        let positions = loops.map(|(position, _)| position);
        quote!(.__varies_by_route(&[#(const { &__ADDED[#positions] }),*]))
    })
}

/// The `log` that a variant without an entry of its own hands over.
pub fn log_of_route(catalog: &Catalog<'_>, variant: &Variant<'_>) -> Option<TokenStream> {
    let (role, level) = match (&variant.answer, variant.log) {
        (Answer::SameAs { .. } | Answer::Nested(_), Some(own)) => ("Log", own),
        (Answer::Nested(_), None) => ("DefaultLog", catalog.default_log?),
        _ => return None,
    };
    let (role, level) = (word(role), word(level));
    Some(quote!(__rt::Field::#role(__rt::LogLevel::#level)))
}
