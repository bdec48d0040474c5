//! What the layers keep of a request for its hooks, its path, its envelope and its language.

use std::any::Any;
use std::panic::RefUnwindSafe;
use std::sync::{Arc, OnceLock};
use std::{fmt, iter};

use api_error_catalog::__private::{Binding, RequestContext, RequestScope};
use api_error_catalog::{Catalog, Render};
use http::header::{ACCEPT, ACCEPT_LANGUAGE, VARY};
use http::{HeaderName, HeaderValue, Method};

use super::head::Head;
use super::hook::{Failure, Hook};
use super::incoming::Incoming;
use super::negotiation::{Negotiation, Preferences};
use super::settings::Settings;

/// One layer's part of a request's context, linked to those of the layers further out. Each
/// question is answered by the innermost layer that has a setting for it.
///
/// It is also an extension of the request, so that an inner layer finds it from another task.
pub(super) struct Scope {
    catalog: &'static Catalog,
    /// `None` also where an outer layer has the same hook, which must run only once.
    hook: Option<Hook>,
    method: Method,
    /// `None` unless a hook, a slot or a predicate needs it.
    path: Option<Arc<str>>,
    fills_path_slot: bool,
    /// Whether this layer or an outer one answers the request's errors with gRPC statuses.
    is_grpc: bool,
    negotiation: Option<Arc<Negotiation>>,
    preferences: Preferences,
    chosen_catalog: OnceLock<Option<&'static Catalog>>,
    outer: Option<Arc<Self>>,
}

/// The user's functions in it are called under `catch_unwind` in any case.
impl RefUnwindSafe for Scope {}

impl Scope {
    pub(super) fn new(
        settings: &Settings,
        request: &impl Incoming,
        is_grpc: bool,
        outer: Option<Arc<Self>>,
    ) -> Self {
        let is_new = |hook: &&Hook| {
            let mut outer_hooks = outer.iter().flat_map(|it| it.layers()).flat_map(|it| &it.hook);
            !outer_hooks.any(|outer| Arc::ptr_eq(outer, hook))
        };
        let hook = settings.hook.as_ref().filter(is_new).cloned();
        let negotiation = settings.negotiation.clone().filter(|_| !settings.observes_only);
        let fills_path_slot = settings.wants_path && !settings.observes_only;
        let needs_path = fills_path_slot
            || hook.is_some()
            || negotiation.as_deref().is_some_and(Negotiation::needs_path);
        Self {
            catalog: settings.catalog,
            hook,
            method: request.method(),
            path: needs_path.then(|| request.path().into()),
            fills_path_slot,
            is_grpc: is_grpc && !settings.observes_only
                || outer.as_ref().is_some_and(|it| it.is_grpc),
            preferences: negotiation
                .as_ref()
                .map(|it| it.preferences_of(request))
                .unwrap_or_default(),
            negotiation,
            chosen_catalog: OnceLock::new(),
            outer,
        }
    }

    #[inline]
    pub(super) fn of(context: &RequestContext) -> Option<&Self> {
        (context.scope.as_deref()? as &dyn Any).downcast_ref()
    }

    pub(super) fn shared_of(context: RequestContext) -> Option<Arc<Self>> {
        (context.scope? as Arc<dyn Any + Send + Sync>).downcast().ok()
    }

    /// This layer's scope, then each outer layer's.
    fn layers(&self) -> impl Iterator<Item = &Self> {
        iter::successors(Some(self), |layer| layer.outer.as_deref())
    }

    fn negotiations(&self) -> impl Iterator<Item = (&Self, &Negotiation)> {
        self.layers().filter_map(|layer| Some((layer, layer.negotiation.as_deref()?)))
    }

    pub(super) const fn has_own_hook(&self) -> bool {
        self.hook.is_some()
    }

    pub(super) fn has_hooks(&self) -> bool {
        self.layers().any(Self::has_own_hook)
    }

    pub(super) fn adapts_errors(&self) -> bool {
        self.is_grpc || self.negotiations().next().is_some()
    }

    /// Runs the `count` innermost hooks. The innermost layer that sees an error runs those of the
    /// outer layers too, because only it has the cause.
    pub(super) fn run_hooks(&self, count: usize, failure: Failure<'_>) {
        let hooked = self.layers().filter_map(|layer| Some((layer, layer.hook.as_ref()?)));
        for (layer, hook) in hooked.take(count) {
            failure.tell(hook, &layer.method, layer.path.as_deref().unwrap_or_default());
        }
    }

    /// Adds to an error's `Vary` the request headers that it does not name yet.
    pub(super) fn add_vary(&self, head: &mut impl Head) {
        for (_, negotiation) in self.negotiations().filter(|_| !self.is_grpc) {
            let mut missing = String::new();
            for name in negotiation.headers.iter().filter(|name| !varies_by(head, name)) {
                missing += if missing.is_empty() { "" } else { ", " };
                missing += spelling(name);
            }
            if !missing.is_empty()
                && let Ok(value) = HeaderValue::try_from(missing)
            {
                head.append_header(&VARY, &value);
            }
        }
    }
}

fn varies_by(head: &impl Head, name: &HeaderName) -> bool {
    let listed = head.header_lines(&VARY).flat_map(|line| line.split(|&byte| byte == b','));
    listed.map(<[u8]>::trim_ascii).any(|it| it == b"*" || it.eq_ignore_ascii_case(name.as_ref()))
}

fn spelling(name: &HeaderName) -> &str {
    match name {
        name if name == ACCEPT => "Accept",
        name if name == ACCEPT_LANGUAGE => "Accept-Language",
        name => name.as_str(),
    }
}

impl RequestScope for Scope {
    fn path(&self) -> Option<Arc<str>> {
        self.layers().find(|layer| layer.fills_path_slot)?.path.clone()
    }

    fn answers_as(&self) -> Option<&'static Catalog> {
        if self.is_grpc {
            return None;
        }
        let (layer, negotiation) = self.negotiations().find(|(_, it)| it.has_alternatives())?;
        *layer.chosen_catalog.get_or_init(|| {
            let path = layer.path.as_deref().unwrap_or_default();
            negotiation.choose_catalog(layer.catalog, &layer.preferences, path)
        })
    }

    /// The translator sees the entry that is sent, but not yet the other envelope.
    fn adapt(&self, render: &mut Render<'_>, binding: &mut Binding) {
        #[cfg(feature = "tonic")]
        if self.is_grpc {
            binding.add_extensions = Some(api_error_catalog::__private::grpc::add_pending_status);
        }
        let other = self.answers_as();
        if let Some(other) = other {
            render.__take_fallback_of(other);
        }
        if let Some((layer, negotiation)) =
            self.negotiations().find(|(_, it)| it.languages.is_some())
            && let Some(languages) = &negotiation.languages
        {
            languages.translate(negotiation.accept_language(&layer.preferences), render, binding);
        }
        if let Some(other) = other {
            render.__take_envelope_of(other, binding);
        }
    }
}

impl fmt::Debug for Scope {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scope").finish_non_exhaustive()
    }
}
