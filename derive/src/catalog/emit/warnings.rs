//! Warnings. A macro cannot raise one on stable Rust, so each is the use of a deprecated item.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::syntax::{binding, find_error, impl_header, pattern};
use crate::catalog::attr::At;
use crate::catalog::check::{self, Suspect};
use crate::catalog::model::{Catalog, Variant};

pub fn items(catalog: &Catalog<'_>) -> TokenStream {
    // A program that built under `deny(warnings)` must go on building.
    let mut lints = quote!(#[warn(warnings)]);
    // The block around this allows deprecated items if any variant does.
    lints.extend(catalog.tolerates_deprecated.then(|| quote!(#[warn(deprecated)])));

    let mut items = TokenStream::new();
    for At { value: note, span } in check::warnings(catalog) {
        let used = Ident::new("api_error", span);
        items.extend(quote! {
            const _: () = {
                #[deprecated(note = #note)]
                const fn api_error() {}
                #lints
                const _: () = #used();
            };
        });
    }
    let probes: TokenStream = catalog.variants.iter().flat_map(leak_probes).collect();
    if !probes.is_empty() {
        // In an impl, the probes see the bounds of the type's parameters.
        let header = impl_header(catalog, &quote!(__Leaks), &[]);
        items.extend(quote! {
            trait __Leaks {
                fn __probe(&self);
            }

            #header {
                #lints
                fn __probe(&self) { #probes }
            }
        });
    }
    items
}

/// Each calls a method that is deprecated if the field's type is an error, or points to one.
fn leak_probes(variant: &Variant<'_>) -> Vec<TokenStream> {
    let probe = |suspect| {
        let (field, method) = match suspect {
            Suspect::InMessage(field) => (field, "sent_in_message"),
            Suspect::InDisplay(field) => (field, "sent_in_display"),
        };
        let (pattern, value) = (pattern(variant, [field]), binding(field));
        let (found, method) = (find_error(&value), Ident::new(method, field.span()));
        quote! {
            if let #pattern = self {
                use __rt::{FindError as _, IsNoOption as _};
                if let __rt::Some(#value) = __rt::OptionProbe(#value).__present() {
                    #found.#method();
                }
            }
        }
    };
    check::suspects(variant).into_iter().map(probe).collect()
}
