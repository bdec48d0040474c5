//! Whatever their input, the macros do not panic, and what they emit is Rust.

use proc_macro2::TokenStream;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use quote::quote;

const KEYS: &str = "envelope rename_all prefix rename_details docs_url tags backoff retired axum \
    actix decode serialize display crate status code message retry retry_note retry_after title \
    user_message headers shared_code same_as transparent fallback no_effect detail issues header \
    source from kind example log expose sets max_attempts base_ms cap_ms tonic grpc grpc_domain \
    with name";

const VALUES: &str = r#"0 -1 404 500 1.5 1e999 7u8 0x1f4 340282366920938463463374607431768211456
    "" "5xx" "camelCase" "{code}" "{0}" "{a:?}" "Link" "é\n" "a"x r"\" b"a" c"a" 'a' 'a true false
    A B a::B ::a Self r#type _ NOT_FOUND never backoff display warn null = , : ? . .. - # $ | |a| () [] {}"#;

const FORMS: &str = r#""a": "a"?: "b": code message status path field null tag issues ..details
    ..first_issue ..messages_by_field ..message_by_field , , , , detail else else if if error. ..path
    details ..details_as_text retryable request_path ("a")"#;

/// Words from `vocabulary`, in groups of any depth.
fn soup(vocabulary: &'static [&'static str]) -> impl Strategy<Value = String> {
    let words = vocabulary.iter().flat_map(|words| words.split_whitespace());
    select(Vec::from_iter(words)).prop_map(String::from).prop_recursive(3, 24, 6, |inner| {
        (vec(inner, 0..6), select(&[("", ""), ("(", ")"), ("{", "}"), ("[", "]")][..]))
            .prop_map(|(items, (open, close))| format!("{open}{}{close}", items.join(" ")))
    })
}

/// Mostly near misses, which get further into the macro than noise does.
fn attribute() -> impl Strategy<Value = TokenStream> {
    let key = || select(Vec::from_iter(KEYS.split_whitespace()));
    let pair = || (key(), soup(&[VALUES])).prop_map(|(key, value)| format!("{key} = {value}"));
    let item = prop_oneof![
        Just("status = 500".to_owned()),
        key().prop_map(String::from),
        pair(),
        (key(), vec(pair(), 0..3)).prop_map(|(key, pairs)| format!("{key}({})", pairs.join(","))),
        soup(&[KEYS, VALUES]),
    ];
    vec(item, 0..4).prop_map(|items| format!("#[api_error({})]", items.join(",")).parse().unwrap())
}

fn template() -> impl Strategy<Value = String> {
    prop_oneof![
        r"[{}{}:01a.$*?<^#x+ é🦀r]{0,12}",
        r"(\{(a|0|1|r#a|)(:[{}é<^>+#0-9a$.*?xe]{0,6})?\}){1,3}",
        any::<String>(),
    ]
}

fn expands_to_rust(input: TokenStream) -> Result<(), TestCaseError> {
    let output = crate::catalog::expand(&syn::parse2(input)?);
    syn::parse2::<syn::File>(output)?;
    Ok(())
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1000,
        rng_seed: RngSeed::Fixed(3),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn on_any_attribute_tokens([on_enum, a, b, c, x, y, z] in [(); 7].map(|()| attribute())) {
        expands_to_rust(quote! {
            #on_enum enum E<T> { #a A, #b B(#x T), #c C { #y a: u8, #z r#type: Option<u8> } }
        })?;
    }

    #[test]
    fn on_any_attribute_tokens_of_a_struct([on_struct, x, y, z] in [(); 4].map(|()| attribute())) {
        expands_to_rust(quote!(#on_struct struct S<T> { #x a: Arc<T>, #y b: Box<Self>, #z c: u8 }))?;
        expands_to_rust(quote!(#on_struct struct S(#x Kind, #y Option<u8>);))?;
        expands_to_rust(quote!(#on_struct struct S;))?;
    }

    #[test]
    fn on_any_set(sets in soup(&["A B C S T E type , , , () ..S ..T .."])) {
        let sets: TokenStream = sets.parse().unwrap();
        expands_to_rust(quote! {
            #[api_error(status = 400, sets(S(#sets), #sets))]
            enum E { A, B(#[api_error(from)] u8), C { a: Box<Self> } }
        })?;
    }

    #[test]
    fn on_any_format_of_another_derive(text in template()) {
        expands_to_rust(quote! {
            #[api_error(status = 400, message = display)]
            enum E { #[error(#text)] A, #[error(#text, .0, a = 1)] B(u8) }
        })?;
    }

    #[test]
    fn on_any_template(text in template()) {
        let attribute = quote!(#[doc = #text] #[api_error(status = 400, message = #text)]);
        expands_to_rust(quote! {
            enum E { #attribute A, #attribute B(u8, usize), #attribute C { a: usize } }
        })?;
    }

    #[test]
    fn on_any_envelope(body in vec(soup(&[FORMS, FORMS, VALUES]), 0..8), is_whole: bool) {
        let body: TokenStream = body.join(" ").parse().unwrap();
        let declaration = if is_whole { quote!(struct S { #body }) } else { body };
        syn::parse2::<syn::File>(crate::envelope::expand(quote!((runtime) #declaration)))?;
    }

    #[test]
    fn on_any_value_of_an_envelope(value in vec(soup(&[FORMS, FORMS, VALUES]), 0..5)) {
        let value: TokenStream = value.join(" ").parse().unwrap();
        let declarations = quote! {
            struct Root(#value);
            struct Lists [#value, issues { "a": [#value] }]
            #[header("a" = #value)] #[header(#value)] #[status(#value)] struct Head {}
        };
        syn::parse2::<syn::File>(crate::envelope::expand(quote!((runtime) #declarations)))?;
    }
}
