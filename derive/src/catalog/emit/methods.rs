//! The hidden methods of `ApiErrorCatalog`: a thin `match` each.

use std::collections::HashSet;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{quote, quote_spanned};
use syn::Type;

use super::syntax::{binding, find_error, pattern, variant_path, word};
use super::template::SharedWriters;
use super::{computed, data};
use crate::catalog::message::Message;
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
    let display =
        catalog.variants.iter().find_map(|it| it.message()?.calls_display()).map(|span| {
            // The parameter keeps the derive's span, which a `macro_rules!` may set apart from the key's.
            let (this, out) = (Ident::new("__this", span), word("__out"));
            let call = quote_spanned!(span=> __rt::put_display(#this, #out));
            (quote!(let #this = self;), call)
        });
    let (this, display) = display.unzip();
    let writers = SharedWriters::of(catalog);
    let functions = &writers.functions;
    let arm = |variant: &Variant<'_>| match variant.message() {
        Some(message) if message.calls_display().is_some() => {
            let path = variant_path(variant);
            Some(quote!(#path { .. } => #display,))
        }
        Some(message) => Some(writers.arm(variant, &message.template()?.value)),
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
        steps.extend(variant.outer_message.as_ref().and_then(|it| outer_message(variant, it)));
        let mut public = variant.values();
        public.retain(|value| value.is_public());
        for value in &public {
            for (role, _) in value.roles().into_iter().filter(|(_, key)| key.is_some()) {
                steps.extend(match &value.function {
                    Some(function) => computed::step(variant, value, role, function),
                    None => {
                        let handed = hand_over(role, &binding(value));
                        quote!(__visit(#handed);)
                    }
                });
            }
        }
        steps.extend(data::log_of_route(catalog, variant).map(|log| quote!(__visit(#log);)));
        (!steps.is_empty()).then(|| {
            let pattern = pattern(variant, variant.nested().into_iter().chain(public));
            quote!(#pattern => { #steps })
        })
    };
    let Some(body) = perform(catalog, arm) else { return TokenStream::new() };
    quote!(fn __fields<'__a>(&'__a self, __visit: &mut __rt::Visit<'_, '__a>) { #body })
}

fn outer_message(variant: &Variant<'_>, message: &Message) -> Option<TokenStream> {
    let given = if message.calls_display().is_some() || message.template().is_some() {
        quote!(Outer)
    } else {
        let text = message.outline(&variant.fields)?;
        quote!(Text(#text))
    };
    Some(quote!(__visit(__rt::Field::Message(__rt::Some(__rt::Given::#given)));))
}

/// The `Field` for the reference named `value`. A missing trait is reported at that name's span.
pub fn hand_over(role: &str, value: &Ident) -> TokenStream {
    if role == "message" {
        let method = Ident::new("__message", value.span());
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
            use __rt::{FindError as _, IsNoOption as _};
            #body
        }
    }
}

fn source_arm(catalog: &Catalog<'_>, variant: &Variant<'_>, field: &Field<'_>) -> TokenStream {
    let (pattern, binding) =
        (pattern(variant, variant.nested().into_iter().chain([field])), binding(field));
    let present = Ident::new("__present", field.span());
    let source = source_of(catalog, field, &present);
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

/// The `Source` for `present`, a reference to the field, or to what it holds if it is an `Option`.
fn source_of(catalog: &Catalog<'_>, field: &Field<'_>, present: &Ident) -> TokenStream {
    let held = types::argument_of("Option", field.ty).unwrap_or(field.ty);
    if catalog.is_own_generic_source(field) {
        let pointee = types::pointees(held).pop();
        return quote!(__rt::catalog_source::<#pointee>(#present));
    }
    // `Error::source` takes nothing borrowed, and the probe cannot see lifetimes.
    let is_borrowed = |ty| catalog.borrows(ty) && !catalog.is_generic(ty);
    if !is_borrowed(held) || types::guards_static_object(held) {
        return with_found_error(present, "__source");
    }
    match types::ungrouped(held) {
        Type::Reference(it) if !is_borrowed(&it.elem) && !types::is_elided_object(&it.elem) => {
            let (found, referent) = (find_error(&word("__referent")), word("__referent"));
            let name = Ident::new("__found", present.span());
            let method = Ident::new("__referent_source", present.span());
            quote!({ let #referent = &**#present; let #name = #found; #name.#method(#name.0, #present) })
        }
        _ => with_found_error(present, "__borrowed_source"),
    }
}

/// The target is passed as an argument, because only code that knows its type can coerce a trait
/// object of the user's to `dyn Error`.
fn with_found_error(value: &Ident, method: &str) -> TokenStream {
    let (found, name) = (find_error(value), Ident::new("__found", value.span()));
    let method = Ident::new(method, value.span());
    quote!({ let #name = #found; #name.#method(#name.0) })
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
