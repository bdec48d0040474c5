//! The hidden methods of `ApiErrorCatalog`: a thin `match` each.

use std::collections::HashSet;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{quote, quote_spanned};

use super::data;
use super::syntax::{binding, pattern, variant_path, word};
use super::template::SharedWriters;
use crate::catalog::model::{Answer, Catalog, Field, ItemKind, Variant};
use crate::catalog::types;

pub fn all(catalog: &Catalog<'_>) -> TokenStream {
    [entry, message, fields, source, user_error].iter().map(|method| method(catalog)).collect()
}

/// A call of the same method on the nested catalog in `field`.
fn call_nested(field: &Field<'_>, method: &str, argument: Option<&str>) -> TokenStream {
    let (ty, binding) = (field.catalog_type(), binding(field));
    let (method, argument) = (word(method), argument.map(word));
    quote!(<#ty as __rt::ApiErrorCatalog>::#method(#binding, #argument))
}

/// The arm of a variant that leaves a method to its nested catalog.
fn delegation(variant: &Variant<'_>, method: &str, argument: Option<&str>) -> Option<TokenStream> {
    let field = variant.nested()?;
    let (pattern, call) = (pattern(variant, [field]), call_nested(field, method, argument));
    Some(quote!(#pattern => #call,))
}

/// A `match` over the variants that have an `arm`, or `None` if none has.
fn dispatch(
    catalog: &Catalog<'_>,
    arm: impl Fn(&Variant<'_>) -> Option<TokenStream>,
    otherwise: &TokenStream,
) -> Option<TokenStream> {
    let arms: Vec<_> = catalog.variants.iter().filter_map(arm).collect();
    let otherwise = (arms.len() < catalog.variants.len()).then(|| quote!(_ => #otherwise,));
    (!arms.is_empty()).then(|| quote!(match self { #(#arms)* #otherwise }))
}

/// As [`dispatch`], for arms without a value. The borrow checker's time grows with the square of a
/// body's size, so a large enum gets several matches, each in a closure of its own.
fn perform(
    catalog: &Catalog<'_>,
    arm: impl Fn(&Variant<'_>) -> Option<TokenStream>,
) -> Option<TokenStream> {
    const VARIANTS_PER_BODY: usize = 500;
    if catalog.variants.len() <= VARIANTS_PER_BODY {
        return dispatch(catalog, arm, &quote!({}));
    }
    let arms: Vec<_> = catalog.variants.iter().filter_map(arm).collect();
    let bodies = arms.chunks(VARIANTS_PER_BODY / 2);
    let calls = bodies.map(|arms| quote!(__rt::call(|| match self { #(#arms)* _ => {} });));
    (!arms.is_empty()).then(|| calls.collect())
}

fn entry(catalog: &Catalog<'_>) -> TokenStream {
    let own = catalog.entries().map(|(variant, entry)| (variant, entry.index));
    let indexed = own.chain(data::aliases(catalog)).map(|(variant, index)| {
        let (path, index) = (variant_path(variant), Literal::usize_unsuffixed(index));
        quote!(#path { .. } => #index,)
    });
    let nested = catalog.variants.iter().filter_map(|variant| {
        let field = variant.nested()?;
        let (pattern, call) = (pattern(variant, [field]), call_nested(field, "__entry", None));
        Some(quote!(#pattern => return #call,))
    });

    let is_mistaken = |variant: &Variant<'_>| matches!(variant.answer, Answer::Mistaken);
    let body = if catalog.shape == ItemKind::Union || catalog.variants.iter().any(is_mistaken) {
        quote!(__rt::unreachable!())
    } else if catalog.entries().next().is_some() {
        quote!(&__ENTRIES[match self { #(#indexed)* #(#nested)* }])
    } else {
        let delegation = |variant: &Variant<'_>| delegation(variant, "__entry", None);
        dispatch(catalog, delegation, &quote!()).unwrap_or_else(|| quote!(match *self {}))
    };
    let uses = implicit_uses(catalog);
    quote!(fn __entry(&self) -> &'static __rt::Entry { #uses #body })
}

/// A `fallback`, or the target of a `same_as`, is sent although no code builds it. Building it
/// here keeps rustc from calling it dead.
fn implicit_uses(catalog: &Catalog<'_>) -> TokenStream {
    let targets: HashSet<_> = data::aliases(catalog).map(|(_, index)| index).collect();
    let sent = catalog.entries().filter(|(variant, entry)| {
        variant.fields.is_empty()
            && (entry.attrs.fallback.is_some() || targets.contains(&entry.index))
    });
    let paths = sent.map(|(variant, _)| variant_path(variant));
    quote!(#(let _ = || #paths {};)*)
}

fn message(catalog: &Catalog<'_>) -> TokenStream {
    // All calls have one span, so that a missing `Display` is one error.
    let display = catalog.entries().find_map(|(_, entry)| entry.calls_display()).map(|span| {
        // The parameter keeps the derive's span, which a `macro_rules!` may set apart from the key's.
        let (this, out) = (Ident::new("__this", span), word("__out"));
        let call = quote_spanned!(span=> __rt::put_display(#this, #out));
        (quote!(let #this = self;), call)
    });
    let (this, display) = display.unzip();
    let writers = SharedWriters::of(catalog);
    let functions = &writers.functions;
    let arm = |variant: &Variant<'_>| match variant.entry() {
        Some(entry) if entry.calls_display().is_some() => {
            let path = variant_path(variant);
            Some(quote!(#path { .. } => #display,))
        }
        Some(entry) => Some(writers.arm(variant, entry.index, &entry.template()?.value)),
        None => delegation(variant, "__message", Some("__out")),
    };
    let Some(body) = perform(catalog, arm) else { return TokenStream::new() };
    quote! {
        fn __message(&self, __out: &mut __rt::MessageWriter) {
            use __rt::PutAny as _;
            #functions
            #this
            #body
        }
    }
}

/// A kind's fields come first, and then those beside it.
fn fields(catalog: &Catalog<'_>) -> TokenStream {
    let additions: Vec<_> = data::additions(catalog).map(std::ptr::from_ref).collect();
    let arm = |variant: &Variant<'_>| {
        let mut steps = TokenStream::new();
        if let Some(kind) = variant.nested() {
            let call = call_nested(kind, "__fields", Some("__visit"));
            steps.extend(quote!(#call;));
            let added = additions.iter().position(|other| std::ptr::eq(*other, variant));
            steps.extend(added.map(|position| quote!(__visit(__ADDED[#position].__added());)));
        }
        for field in variant.public_fields() {
            for (role, _) in field.roles().into_iter().filter(|(_, key)| key.is_some()) {
                let handed = hand_over(role, field);
                steps.extend(quote!(__visit(#handed);));
            }
        }
        steps.extend(data::log_of_route(catalog, variant).map(|log| quote!(__visit(#log);)));
        (!steps.is_empty()).then(|| {
            let pattern =
                pattern(variant, variant.nested().into_iter().chain(variant.public_fields()));
            quote!(#pattern => { #steps })
        })
    };
    let Some(body) = perform(catalog, arm) else { return TokenStream::new() };
    quote!(fn __fields<'__a>(&'__a self, __visit: &mut __rt::Visit<'_, '__a>) { #body })
}

fn hand_over(role: &str, field: &Field<'_>) -> TokenStream {
    let value = binding(field);
    if role == "message" {
        let method = Ident::new("__message", field.span());
        return quote!({ use __rt::IsShown as _; __rt::MessageProbe(#value).#method() });
    }
    let role = word(role);
    quote!(__rt::#role(#value))
}

fn source(catalog: &Catalog<'_>) -> TokenStream {
    let arm = |variant: &Variant<'_>| match variant.own_source() {
        // Whether a mistaken variant's field is meant to be an `Error` is not known.
        Some(_) if matches!(variant.answer, Answer::Mistaken) => None,
        Some(field) => Some(source_arm(catalog, variant, field)),
        None => delegation(variant, "__source", None),
    };
    let Some(body) = dispatch(catalog, arm, &quote!(__rt::user_source(self))) else {
        return TokenStream::new();
    };
    quote! {
        fn __source(&self) -> __rt::Option<__rt::Source<'_>> {
            use __rt::{HoldsError as _, IsNoOption as _, IsText as _};
            #body
        }
    }
}

fn source_arm(catalog: &Catalog<'_>, variant: &Variant<'_>, field: &Field<'_>) -> TokenStream {
    let (pattern, binding) =
        (pattern(variant, variant.nested().into_iter().chain([field])), binding(field));
    let [method, present] = ["__source", "__present"].map(|name| Ident::new(name, field.span()));
    // `Error::source` takes nothing borrowed, and the probe cannot see lifetimes.
    let source = if catalog.borrows(field.ty)
        && !catalog.is_generic(field.ty)
        && !types::guards_static_object(field.ty)
    {
        quote!(__rt::text_source(#present))
    } else {
        quote!(__rt::SourceProbe(#present).#method())
    };
    let absent = match variant.nested() {
        Some(kind) => call_nested(kind, "__source", None),
        None => quote!(__rt::None),
    };
    quote! {
        #pattern => match __rt::OptionProbe(#binding).__present() {
            __rt::Some(#present) => __rt::Some(#source),
            __rt::None => #absent,
        },
    }
}

fn user_error(catalog: &Catalog<'_>) -> TokenStream {
    let delegation = |variant: &Variant<'_>| delegation(variant, "__user_error", None);
    let body = if catalog.generates_display() {
        let Some(body) = dispatch(catalog, delegation, &quote!(__rt::None)) else {
            return TokenStream::new();
        };
        body
    } else {
        let own = quote!(__rt::ErrorProbe(self).__error());
        let nested = dispatch(catalog, delegation, &quote!(__rt::None)).into_iter();
        quote!(use __rt::IsNoError as _; #own #(.or_else(|| #nested))*)
    };
    quote!(fn __user_error(&self) -> __rt::Option<&dyn __rt::Error> { #body })
}
