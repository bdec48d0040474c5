//! The `tracing` event of one error. The macros expand in their callers, so that the default build
//! does not depend on `tracing`.

use std::error::Error;

use crate::model::values::LogLevel;
use crate::render::cause::{Cause, Severity};
use crate::render::request_id::RequestId;

/// What one error's event is made of.
#[derive(Debug, Clone, Copy)]
pub struct ErrorEvent<'a> {
    pub severity: Severity,
    pub code: Option<&'static str>,
    pub id: Option<&'a RequestId>,
    pub cause: Option<&'a Cause>,
}

impl<'a> ErrorEvent<'a> {
    /// The value of `error.type`: the code, or else the status.
    #[inline]
    pub fn error_type(&self) -> Option<&str> {
        self.severity.is_fault().then(|| self.code.unwrap_or(self.severity.status.as_str()))
    }

    #[inline]
    pub fn logged_cause(&self) -> Option<&'a Cause> {
        self.cause.filter(|_| self.severity.logs_cause())
    }

    /// Sentry groups events by their exception, and those without one by their message, which is
    /// the same for every code. So an `ERROR` without a cause gets an exception named by its code.
    pub fn code_as_cause(&self) -> Option<Cause> {
        let is_needed = self.cause.is_none() && self.severity.level() == LogLevel::Error;
        self.code.filter(|_| is_needed).map(|code| Cause::named(Some(code), code.to_owned()))
    }

    /// The value of `cause_chain`.
    pub fn chain<'b>(&'b self, code: &'b Option<Cause>) -> Option<&'b (dyn Error + 'static)> {
        self.logged_cause().or(code.as_ref()).map(Cause::as_error)
    }
}

/// Emits a `tracing` event at a level that is known only at run time.
#[doc(hidden)]
#[macro_export]
macro_rules! __log_at {
    ($level:expr, $($fields:tt)*) => {
        match $level {
            $crate::__private::LogLevel::Error => ::tracing::error!(target: "api_error_catalog", $($fields)*),
            $crate::__private::LogLevel::Warn => ::tracing::warn!(target: "api_error_catalog", $($fields)*),
            $crate::__private::LogLevel::Info => ::tracing::info!(target: "api_error_catalog", $($fields)*),
            $crate::__private::LogLevel::Debug => ::tracing::debug!(target: "api_error_catalog", $($fields)*),
            $crate::__private::LogLevel::Off => {}
        }
    };
}

/// Logs an [`ErrorEvent`], with the message "`$subject` failed" or "`$subject` refused".
///
/// No field may be named like the part before another's dot, as `error` would be beside
/// `error.type`. Elasticsearch reads a dot as nesting, and rejects such a line.
#[doc(hidden)]
#[macro_export]
macro_rules! __log_error {
    ($subject:literal, $event:expr) => {{
        let event: $crate::__private::ErrorEvent<'_> = $event;
        $crate::__log_at!(
            event.severity.level(),
            code = event.code,
            status = event.severity.status.as_u16(),
            request_id = event.id.map($crate::RequestId::as_str),
            cause = event.logged_cause().map($crate::__private::Cause::as_str),
            cause_chain = event.chain(&event.code_as_cause()),
            "error.type" = event.error_type(),
            "{} {}",
            $subject,
            if event.severity.status.is_server_error() { "failed" } else { "refused" },
        )
    }};
}

pub(crate) mod hidden {
    pub use super::ErrorEvent;
    pub use crate::{__log_at as log_at, __log_error as log_error};
}
