//! `Accept-Language`, and the translation of one error.

use std::iter;

use api_error_catalog::__private::Binding;
use api_error_catalog::{Issue, Render, RequestId};
use http::HeaderValue;

use super::weighted::{self, Element};
use crate::error_layer::user_code;

/// Translates errors for [`ErrorLayer::translate`](crate::ErrorLayer::translate).
///
/// A closure `|language: &str, error: &Render<'_>| -> Option<String>` is a translator of messages.
/// Implement the trait to translate validation issues too. `language` is spelt as in the layer's
/// list. If a method returns `None` or panics, the original text is sent.
///
/// ```
/// use api_error_catalog::{Issue, Render};
/// use api_error_catalog_middleware::error_layer::Translate;
///
/// struct French;
///
/// impl Translate for French {
///     fn message(&self, _language: &str, error: &Render<'_>) -> Option<String> {
///         (error.code() == "invalid_order").then(|| "La commande est invalide.".to_owned())
///     }
///
///     fn issue(&self, _language: &str, issue: &Issue) -> Option<String> {
///         Some(format!("doit valoir au moins {}", issue.get_param("min")?))
///     }
/// }
/// ```
pub trait Translate: Send + Sync + 'static {
    /// The error's message in `language`.
    fn message(&self, language: &str, error: &Render<'_>) -> Option<String>;

    /// The message of one validation issue in `language`. By default it is not translated.
    #[allow(unused_variables)]
    fn issue(&self, language: &str, issue: &Issue) -> Option<String> {
        None
    }
}

impl<F: Fn(&str, &Render<'_>) -> Option<String> + Send + Sync + 'static> Translate for F {
    fn message(&self, language: &str, error: &Render<'_>) -> Option<String> {
        self(language, error)
    }
}

/// The languages of a layer, with their translator.
pub(in crate::error_layer) struct Languages {
    /// The catalog's own comes first. One that is no language tag is `None`, and is never chosen.
    tags: Vec<Option<HeaderValue>>,
    translator: Box<dyn Translate>,
}

impl Languages {
    pub(in crate::error_layer) fn new(
        tags: impl IntoIterator<Item = impl AsRef<str>>,
        translator: impl Translate,
    ) -> Self {
        let tags = tags.into_iter().map(|tag| checked(tag.as_ref())).collect();
        Self { tags, translator: Box::new(translator) }
    }

    /// Translates `error` into the language that the request prefers.
    pub(in crate::error_layer) fn translate<'a>(
        &self,
        accept_language: impl Iterator<Item = &'a [u8]>,
        error: &Render<'_>,
        binding: &mut Binding,
    ) {
        binding.language = self.tags.first().cloned().flatten();
        let chosen =
            self.choose(&weighted::elements(accept_language)).filter(|&position| position > 0);
        let Some(tag) = chosen.and_then(|position| self.tags[position].as_ref()) else { return };
        let (language, id) = (tag.to_str().unwrap_or_default(), RequestId::current());
        let ask = |question: &dyn Fn() -> Option<String>| {
            user_code::call("the translator", id.as_ref(), question).flatten()
        };

        binding.message = ask(&|| self.translator.message(language, error));
        if binding.message.is_some() {
            binding.language = Some(tag.clone());
        }
        let (mut issues, mut is_translated) = (Vec::from_iter(error.issues()), false);
        for issue in &mut issues {
            if let Some(message) = ask(&|| self.translator.issue(language, issue)) {
                issue.__set_message(&message);
                is_translated = true;
            }
        }
        binding.issues = is_translated.then_some(issues);
        binding.issue_language = is_translated.then(|| tag.clone());
    }

    /// The position of the language that RFC 4647's lookup (3.4) finds. It skips `*`, and a range
    /// with `q=0` also keeps a longer range from falling back to it.
    fn choose(&self, ranges: &[Element<'_>]) -> Option<usize> {
        let refused = ranges.iter().filter(|range| range.weight == 0);
        let refused = Vec::from_iter(refused.filter_map(|range| self.position(range.value)));
        let (mut best, mut best_weight) = (None, 0);
        for range in ranges {
            if range.weight > best_weight {
                let mut known = shortenings(range.value).filter_map(|tag| self.position(tag));
                if let Some(position) = known.find(|position| !refused.contains(position)) {
                    (best, best_weight) = (Some(position), range.weight);
                }
            }
        }
        best
    }

    fn position(&self, tag: &[u8]) -> Option<usize> {
        let is_it = |own: &HeaderValue| own.as_bytes().eq_ignore_ascii_case(tag);
        self.tags.iter().position(|own| own.as_ref().is_some_and(is_it))
    }
}

/// `zh-Hant-TW`, `zh-Hant`, `zh`.
fn shortenings(range: &[u8]) -> impl Iterator<Item = &[u8]> {
    iter::successors(Some(range), |tag| Some(&tag[..tag.iter().rposition(|&byte| byte == b'-')?]))
}

fn checked(tag: &str) -> Option<HeaderValue> {
    let is_subtag =
        |part: &str| !part.is_empty() && part.bytes().all(|it| it.is_ascii_alphanumeric());
    if !tag.split('-').all(is_subtag) {
        tracing::warn!(
            target: "api_error_catalog",
            language = ?tag,
            "`translate` ignores this language, because it is not a tag such as `pt-BR`",
        );
        return None;
    }
    HeaderValue::from_str(tag).ok()
}
