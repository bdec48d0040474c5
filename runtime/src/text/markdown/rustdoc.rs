//! What rustdoc adds to markdown: intra-doc links, flags on fences and hidden lines.

const FLAGS: [&str; 7] = [
    "ignore",
    "no_run",
    "should_panic",
    "compile_fail",
    "test_harness",
    "standalone_crate",
    "rust",
];

/// The language of a code block, from the text after its fence. One with only flags is Rust.
pub(super) fn language(info: &str) -> &str {
    let is_flag = |word: &str| {
        let numbered = |prefix| word.strip_prefix(prefix).is_some_and(is_number);
        FLAGS.contains(&word) || word.starts_with("ignore-") || numbered("edition") || numbered("E")
    };
    let words = || info.split([',', ' ', '\t']).filter(|word| !word.is_empty());
    match words().find(|word| !is_flag(word)) {
        _ if words().any(|word| word == "rust") => "rust",
        Some(name) if name.bytes().all(|byte| byte.is_ascii_alphanumeric()) => name,
        // Sites read options, and HTML attributes too, from the punctuation in a language.
        Some(_) => "text",
        None if info.trim().is_empty() => "",
        None => "rust",
    }
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

pub(super) fn without_hidden_lines(code: &str) -> String {
    let shown = code.lines().filter_map(|line| match line.trim() {
        trimmed if trimmed.starts_with("##") => Some(line.replacen("##", "#", 1)),
        trimmed if trimmed == "#" || trimmed.starts_with("# ") || trimmed.starts_with("#\t") => {
            None
        }
        _ => Some(line.to_owned()),
    });
    shown.collect::<Vec<_>>().join("\n")
}

/// Whether rustdoc would look for an item of this name, such as `fn@crate::pay()`.
pub(super) fn is_path(link: &str) -> bool {
    let path = without_namespace(link.split('#').next().unwrap_or(link).trim_matches('`'));
    let path = path.trim_end_matches("()").trim_end_matches('!');
    let name = path.split('<').next().unwrap_or(path).trim_start_matches("::");
    let is_word = |word: &str| {
        word.starts_with(|first: char| first.is_alphabetic() || first == '_')
            && word.chars().all(|character| character.is_alphanumeric() || character == '_')
    };
    name.split("::").all(is_word)
}

/// Whether brackets without a target are meant as a link. Only the compiler knows which names
/// resolve, so this goes by their form: `[Order]` is a link, while `[sic]` and `[TODO]` are text.
pub(super) fn is_shortcut(label: &str) -> bool {
    let is_type = label.starts_with(char::is_uppercase) && label.contains(char::is_lowercase);
    let has_rust_syntax = label.contains(['`', '@', ':', '(', '!', '<', '_']);
    is_path(label) && (is_type || has_rust_syntax)
}

/// `struct@Order` is shown as `Order`.
pub(super) fn without_namespace(path: &str) -> &str {
    match path.split_once('@') {
        Some((namespace, rest)) if namespace.bytes().all(|byte| byte.is_ascii_lowercase()) => rest,
        _ => path,
    }
}
