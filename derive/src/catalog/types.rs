//! What a field's type shows in its syntax.

use proc_macro2::Span;
use quote::ToTokens;
use syn::spanned::Spanned;
use syn::{GenericArgument, PathArguments, Type};

pub fn ungrouped(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => ungrouped(&group.elem),
        Type::Paren(parenthesized) => ungrouped(&parenthesized.elem),
        other => other,
    }
}

/// The `T` of `&T` and `&&mut T`.
pub fn referent(ty: &Type) -> &Type {
    match ungrouped(ty) {
        Type::Reference(reference) => referent(&reference.elem),
        other => other,
    }
}

/// The `T` of a type that is written `wrapper<T>`.
pub fn argument_of<'a>(wrapper: &str, ty: &'a Type) -> Option<&'a Type> {
    let Type::Path(path) = ungrouped(ty) else { return None };
    let last = path.path.segments.last().filter(|last| last.ident == wrapper)?;
    let PathArguments::AngleBracketed(arguments) = &last.arguments else { return None };
    match arguments.args.first()? {
        GenericArgument::Type(argument) if arguments.args.len() == 1 => Some(argument),
        _ => None,
    }
}

/// `Arc<Box<T>>`, `Box<T>` and `T`: the type, and each that its pointers lead to.
pub fn pointees(ty: &Type) -> Vec<&Type> {
    let pointee = |ty| ["Box", "Arc", "Rc"].iter().find_map(|pointer| argument_of(pointer, ty));
    std::iter::successors(Some(ty), |&ty| pointee(ty)).collect()
}

/// The pointers around a catalog, outermost first, and the catalog. A `Box` is a catalog itself.
pub fn shared_catalog(ty: &Type) -> (Vec<&Type>, &Type) {
    let mut pointers = pointees(ty);
    let is_shared = |ty: &&Type| argument_of("Arc", ty).or(argument_of("Rc", ty)).is_some();
    let depth = pointers.iter().rposition(is_shared).map_or(0, |innermost| innermost + 1);
    let catalog = pointers[depth];
    pointers.truncate(depth);
    (pointers, catalog)
}

/// The name of a type that is written as one word, which means the same throughout an item.
pub fn bare_name(ty: &Type) -> Option<String> {
    let Type::Path(syn::TypePath { qself: None, path, .. }) = ungrouped(ty) else { return None };
    Some(path.get_ident()?.to_string()).filter(|name| name != "Self")
}

/// Whether `ty` is like `Ref<'a, dyn Error + 'static>`: borrowed itself, while its target is not.
pub fn guards_static_object(ty: &Type) -> bool {
    let is_shared = matches!(ungrouped(ty), Type::Reference(it) if it.mutability.is_none());
    let text = ty.to_token_stream().to_string();
    !is_shared && text.contains("dyn ") && text.contains("+ 'static")
}

/// Whether the last name of the type's path is `name`.
pub fn is_named(name: &str, ty: &Type) -> bool {
    matches!(ungrouped(ty), Type::Path(path) if path.path.segments.last().is_some_and(|last| last.ident == name))
}

/// The span of the `Error` in `&std::io::Error`. Stable Rust cannot give that of a whole type.
pub fn name_span(ty: &Type) -> Span {
    match referent(ty) {
        Type::Path(path) => {
            path.path.segments.last().map_or_else(|| ty.span(), |last| last.ident.span())
        }
        other => other.span(),
    }
}

/// Whether the type is written as one of the commonest that are no errors.
pub fn is_text_or_number(ty: &Type) -> bool {
    const NAMES: &[&str] =
        &["String", "str", "u8", "u16", "u32", "u64", "usize", "i32", "i64", "f64", "bool", "char"];
    bare_name(referent(ty)).is_some_and(|name| NAMES.contains(&name.as_str()))
}

/// Whether `ty` is `dyn Trait` without a lifetime. Behind `&'a`, it then lives only for `'a`.
pub fn is_elided_object(ty: &Type) -> bool {
    let is_lifetime = |bound| matches!(bound, &syn::TypeParamBound::Lifetime(_));
    matches!(ungrouped(ty), Type::TraitObject(object) if !object.bounds.iter().any(is_lifetime))
}
