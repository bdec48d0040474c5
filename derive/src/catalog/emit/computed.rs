//! The code for `with`: calling the function, and finding the type of its result.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::bounds;
use super::methods::hand_over;
use super::syntax::{binding, impl_header, pattern, word};
use crate::catalog::attr::Function;
use crate::catalog::model::{Catalog, Field, Variant};

/// The expression for the result of `function`, which is written as `tokens`.
fn call(function: &Function, tokens: &TokenStream, argument: &TokenStream) -> TokenStream {
    if function.is_closure {
        quote!(__rt::apply!(#argument, #tokens))
    } else {
        quote!(#tokens(#argument))
    }
}

/// A statement that computes `value` from its bound field, and hands it to `__visit`.
fn compute_now(value: &Field<'_>, role: &str, function: &Function) -> TokenStream {
    let field = binding(value);
    let result = call(function, &function.tokens, &quote!(#field));
    // The name has the function's span, so a result of the wrong type is reported there.
    let name = Ident::new("__result", function.span);
    let handed = hand_over(role, &name);
    quote!({ let #name = &#result; __visit(#handed); })
}

/// The statement in `__fields` for the computed `value`. A status or a wait borrows nothing, so it
/// is computed at once. For the others the renderer gets a handle, and calls it if it needs them.
pub fn step(
    variant: &Variant<'_>,
    value: &Field<'_>,
    role: &str,
    function: &Function,
) -> TokenStream {
    if !is_deferred(role) {
        return compute_now(value, role, function);
    }
    let position = variant.computed.iter().position(|other| std::ptr::eq(other, value));
    let (role, position) = (word(role), Literal::usize_unsuffixed(position.unwrap_or_default()));
    quote!(__visit(__rt::Computed::new(self, #position).#role());)
}

fn is_deferred(role: &str) -> bool {
    !matches!(role, "status" | "retry_after")
}

/// The impl that the handles call, if there are any.
pub fn items(catalog: &Catalog<'_>) -> Option<TokenStream> {
    let mut arms = Vec::new();
    for variant in &catalog.variants {
        for (position, value) in variant.computed.iter().enumerate() {
            let (Some(role), Some(function)) = (value.public_key(), &value.function) else {
                continue;
            };
            if is_deferred(role.value) {
                let (pattern, position) =
                    (pattern(variant, [value]), Literal::usize_unsuffixed(position));
                let body = compute_now(value, role.value, function);
                arms.push(quote!((#pattern, #position) => #body));
            }
        }
    }
    (!arms.is_empty()).then(|| {
        let header = impl_header(catalog, &quote!(__rt::Compute), &bounds::inferred(catalog));
        quote! {
            #header {
                fn __compute(&self, __position: __rt::u32, __visit: &mut __rt::VisitResult<'_>) {
                    match (self, __position) { #(#arms)* _ => {} }
                }
            }
        }
    })
}

/// A closure that is never called. Its return type holds the markers that `probes` give for the type
/// of the function's result. It is `None` where that type is not known outside the impls.
pub fn result_markers(
    catalog: &Catalog<'_>,
    value: &Field<'_>,
    probes: &[&str],
) -> Option<TokenStream> {
    let function = value.function.as_ref().filter(|function| !function.tokens.is_empty())?;
    let (ty, tokens) =
        (catalog.freestanding(value.ty)?, catalog.freestanding_function(&function.tokens)?);
    let field = binding(value);
    let result = call(function, &tokens, &quote!(#field));
    let probes = probes.iter().map(|probe| word(probe));
    let name = Ident::new("__result", function.span);
    Some(quote!(|| {
        use __rt::ResultProbeFallback as _;
        let #field = __rt::any_reference::<#ty>();
        let #name = #result;
        (#(__rt::ResultProbe::of(&#name).#probes(),)*)
    }))
}
