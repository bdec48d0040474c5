//! Values that a function of the user's makes of a field.
//!
//! A [`Field`] borrows from the error, so it cannot hold such a result. It holds a handle instead,
//! which runs the function when the value is needed and lends the result to a callback.

use std::fmt;

use super::fields::{DetailValue, Field};
use super::message::Given;

/// The derive implements it for a catalog that has `with`.
pub trait Compute {
    /// `position` counts the computed values of this error's variant.
    fn __compute(&self, position: u32, visit: &mut VisitResult<'_>);
}

pub type VisitResult<'visit> = dyn FnMut(Field<'_>) + 'visit;

#[derive(Clone, Copy)]
pub struct Computed<'a> {
    error: &'a dyn Compute,
    position: u32,
}

impl<'a> Computed<'a> {
    #[inline]
    pub fn new(error: &'a dyn Compute, position: u32) -> Self {
        Self { error, position }
    }

    #[inline]
    pub fn detail(self) -> Field<'a> {
        Field::ComputedDetail(self)
    }

    #[inline]
    pub fn header(self) -> Field<'a> {
        Field::ComputedHeader(self)
    }

    #[inline]
    pub fn issues(self) -> Field<'a> {
        Field::ComputedIssues(self)
    }

    #[inline]
    pub fn message(self) -> Field<'a> {
        Field::Message(Some(Given::Computed(self)))
    }

    /// Runs the function. `visit` gets the result as it would get a plain field with the same key.
    #[inline]
    pub(crate) fn run(self, mut visit: impl FnMut(Field<'_>)) {
        self.error.__compute(self.position, &mut visit);
    }
}

impl DetailValue for Computed<'_> {
    fn write_json(&self, out: &mut Vec<u8>) -> bool {
        let mut is_written = false;
        self.run(|result| {
            if let Field::Detail(value) = result {
                is_written = value.write_json(out);
            }
        });
        is_written
    }
}

impl fmt::Debug for Computed<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Computed").finish_non_exhaustive()
    }
}

/// Gives a closure the type of its parameter, and lets its result borrow from that.
#[inline]
pub fn call_closure<'a, T, R>(field: &'a T, closure: impl FnOnce(&'a T) -> R) -> R {
    closure(field)
}

/// A syntax error in the closure is then this macro's, and leaves the derive's other code intact.
#[doc(hidden)]
#[macro_export]
macro_rules! __apply {
    ($field:expr, $closure:expr) => {
        $crate::__private::call_closure($field, $closure)
    };
}
