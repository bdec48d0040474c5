//! The part of an entry that goes into its responses.

use std::time::Duration;

use super::log_level::LogLevel;
use crate::model::detail::Detail;

/// What is the same in each response of one error.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Constants {
    pub(crate) code: Text,
    pub(crate) has_numeric_code: bool,
    pub(crate) message: Option<Text>,
    pub(crate) has_placeholders: bool,
    pub(crate) title: Option<Text>,
    pub(crate) retry_after: Option<u32>,
    pub(crate) tags: &'static [Tag],
    pub(crate) headers: &'static [(&'static str, &'static str)],
    pub(crate) header_fields: &'static [&'static str],
    pub(crate) details: &'static [Detail],
    pub(crate) log: Option<LogLevel>,
    /// Whether any field is handed over, besides those in the message's placeholders.
    pub(crate) has_marked_fields: bool,
}

/// Constant text, and the same as it stands between the quotes of a JSON string.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Text {
    pub(crate) plain: &'static str,
    pub(crate) escaped: &'static str,
}

#[derive(Debug, PartialEq, Eq)]
#[doc(hidden)]
pub struct Tag {
    pub name: &'static str,
    pub value: &'static str,
    pub escaped: &'static str,
}

impl Constants {
    #[inline]
    pub(crate) fn wait(&self) -> Option<Duration> {
        self.retry_after.map(|seconds| Duration::from_secs(seconds.into()))
    }
}
