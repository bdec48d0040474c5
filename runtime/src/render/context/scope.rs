//! The part of a request's context that only some error layers have.

use std::any::Any;
use std::fmt::Debug;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use super::current::RequestContext;
use crate::model::catalog::Catalog;
use crate::render::response::{Binding, Render};

/// A request's path, envelope and language. It is a trait so that the code that negotiates them
/// is linked only into programs that have an error layer.
pub trait RequestScope: Any + Debug + Send + Sync + RefUnwindSafe {
    /// The path as it was sent, if one of the layer's envelopes has a slot for it.
    fn path(&self) -> Option<Arc<str>>;

    /// The catalog that `answer_as` has chosen for the request.
    fn answers_as(&self) -> Option<&'static Catalog> {
        None
    }

    /// Gives `render` the request's envelope, and `binding` its translation.
    fn adapt(&self, _render: &mut Render<'_>, _binding: &mut Binding) {}
}

#[derive(Debug)]
struct OnlyPath(&'static str);

impl RequestScope for OnlyPath {
    fn path(&self) -> Option<Arc<str>> {
        Some(self.0.into())
    }
}

/// Runs `work` as if for a request of which only the path is known.
pub(crate) fn with_only_path<R>(path: &'static str, work: impl FnOnce() -> R) -> R {
    let mut context =
        RequestContext { scope: Some(Arc::new(OnlyPath(path))), ..RequestContext::NONE };
    let _entered = context.enter();
    work()
}
