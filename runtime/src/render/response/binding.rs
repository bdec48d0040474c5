//! An error that is bound to one request: to its id, path, envelope and language.

use std::borrow::Cow;
use std::rc::Rc;
use std::sync::Arc;

use http::header::CONTENT_LANGUAGE;
use http::{Extensions, HeaderValue, Response};

use super::render::Render;
use crate::model::catalog::{Catalog, Entry};
use crate::model::issues::Issue;
use crate::model::values::Values;
use crate::model::values::fields::Field;
use crate::render::cause::Reported;
use crate::render::context::{self, RequestContext};

/// What one request changes about one error. A [`Render`] that has a binding takes nothing from
/// the thread's context, so it can be sent from anywhere.
#[derive(Debug, Default)]
pub struct Binding {
    path: Option<Arc<str>>,
    /// The catalog of `answer_as`, which gives the `docs_url`.
    answers_as: Option<&'static Catalog>,
    pub(crate) is_reported: bool,
    /// The language of the message that is sent.
    pub language: Option<HeaderValue>,
    /// The translated message.
    pub message: Option<String>,
    /// All issues, if any of them was translated.
    pub issues: Option<Vec<Issue>>,
    /// The language into which they were translated.
    pub issue_language: Option<HeaderValue>,
    /// Adds the extensions that the layer needs to answer a gRPC call with this response.
    pub add_extensions: Option<fn(&Render<'_>, &mut Extensions)>,
}

impl Binding {
    pub(super) fn path(&self) -> Option<Arc<str>> {
        self.path.clone()
    }

    pub(super) const fn answers_as(&self) -> Option<&'static Catalog> {
        self.answers_as
    }

    pub(super) fn translate<'a>(&'a self, values: &Values<'a>) -> Values<'a> {
        let values = self.message.as_deref().map_or(*values, |text| values.with_message(text));
        self.issues.as_deref().map_or(values, |issues| values.with_issues(issues))
    }

    /// A `Content-Language` that the variant has set stays.
    pub(super) fn complete<B>(&self, render: &Render<'_>, response: &mut Response<B>) {
        if let Some(language) = &self.language {
            response.headers_mut().entry(CONTENT_LANGUAGE).or_insert_with(|| language.clone());
        }
        if self.is_reported {
            response.extensions_mut().insert(Reported);
        }
        if let Some(add_extensions) = self.add_extensions {
            add_extensions(render, response.extensions_mut());
        }
    }
}

impl RequestContext {
    /// Binds an error that a `Reporter` reports to this request.
    pub fn bind_reported<'a>(&self, render: Render<'a>) -> Render<'a> {
        self.bind(render, true)
    }

    fn bind<'a>(&self, mut render: Render<'a>, is_reported: bool) -> Render<'a> {
        if render.request_id.is_none() {
            render.request_id = self.visible_id().map(|id| Cow::Owned(id.as_str().to_owned()));
        }
        let mut binding = Binding { path: self.path(), is_reported, ..Binding::default() };
        if let Some(scope) = &self.scope {
            scope.adapt(&mut render, &mut binding);
        }
        Render { binding: Some(Rc::new(binding)), ..render }
    }
}

impl Render<'_> {
    /// Whether the current request may change how this error is sent.
    #[inline]
    pub(crate) fn needs_binding(&self) -> bool {
        context::with_current(|current| current.adapts_errors) && self.binding.is_none()
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn bound_to_current(&self) -> Self {
        RequestContext::current().bind(self.clone(), false)
    }

    /// Gives a bare error the fallback of `other`. Any other error keeps its entry.
    #[doc(hidden)]
    pub fn __take_fallback_of(&mut self, other: &'static Catalog) {
        if self.is_bare {
            self.entry = other.fallback_for(self.status).unwrap_or(self.entry);
        }
    }

    /// Sends the error in the envelope of `other`, if that catalog can.
    #[doc(hidden)]
    pub fn __take_envelope_of(&mut self, other: &'static Catalog, binding: &mut Binding) {
        if self.is_bare || declares(other, self.entry, self.additions()) {
            self.envelope = other.envelope_of(self.entry);
            binding.answers_as = Some(other);
        }
    }

    /// What the fields beside a `kind` add to the entry.
    fn additions(&self) -> Additions {
        let mut additions = Additions::default();
        if self.is_open {
            self.fields.visit(&mut |field| match field {
                Field::Added(added) => {
                    additions.keys.extend(added.details.iter().map(|it| it.key()))
                }
                Field::Issues(_) | Field::ComputedIssues(_) => {
                    additions.has_issues |= !self.entry.has_issues()
                }
                _ => {}
            });
        }
        additions
    }
}

#[derive(Clone, Default)]
struct Additions {
    /// The keys of the added details.
    keys: Vec<&'static str>,
    has_issues: bool,
}

impl Additions {
    fn without(mut self, declared: &Entry) -> Self {
        self.keys.retain(|&key| declared.details().iter().all(|detail| detail.key() != key));
        self.has_issues &= !declared.has_issues();
        self
    }
}

/// Whether `catalog` reaches this very entry by a route that declares all of `additions`. Only
/// then have its compile checks found a place in its envelope for each value.
fn declares(catalog: &Catalog, entry: &Entry, additions: Additions) -> bool {
    let undeclared = catalog.loops.iter().copied().fold(additions, Additions::without);
    if entry.position_in(catalog.own).is_some() {
        return undeclared.keys.is_empty() && !undeclared.has_issues;
    }
    catalog.nested.iter().any(|route| {
        let undeclared = route.added.into_iter().fold(undeclared.clone(), Additions::without);
        declares(route.catalog, entry, undeclared)
    })
}
