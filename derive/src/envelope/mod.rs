//! `envelope!`: parse, check, emit. As in the derive, a mistaken part is reported and left out,
//! so the struct exists whatever went wrong.

mod check;
mod emit;
mod encoder;
mod model;
mod parse;

use proc_macro2::TokenStream;
use quote::ToTokens;

#[cfg(feature = "from-source")]
pub use self::{emit::envelope as emit, model::Envelope};
use crate::diagnostics::Errors;

/// `input` is the runtime's path in parentheses, then the declarations.
pub fn expand(input: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let (runtime, envelopes) = parse::envelopes(input, &mut errors);
    let mut items = TokenStream::new();
    for envelope in &envelopes {
        check::envelope(envelope, &mut errors);
        items.extend(emit::envelope(&runtime, envelope));
    }
    errors.to_tokens(&mut items);
    items
}

/// What can be read of a call's input, whatever mistakes it has.
#[cfg(feature = "from-source")]
pub fn declarations(input: TokenStream) -> Vec<Envelope> {
    parse::envelopes(quote::quote!(() #input), &mut Errors::default()).1
}
