//! What is wrong with a request, field by field.

#[cfg(any(feature = "garde", feature = "serde_path_to_error", feature = "validator"))]
pub(crate) mod bounded;
mod issue;
mod params;
mod path;
pub(crate) mod shorten;
mod wire;

use std::collections::HashSet;
use std::{fmt, slice, vec};

pub use issue::{Issue, Location};
pub use path::{Path, Segment};
use serde::{Deserialize, Serialize};

/// The validation issues of one request, in the order in which they were found.
///
/// Mark a field of this type `#[api_error(issues)]`, and the envelope places them. As a message's
/// placeholder it lists the invalid fields, each once, joined by `", "`. If no issue has a path, it
/// lists their [locations](Location) instead, such as `body`.
///
/// ```
/// use api_error_catalog::{Issue, Issues, Location};
///
/// let mut issues = Issues::new();
/// issues.push(Issue::new("must not be empty").key("pages").index(2).key("title"));
/// issues.push(Issue::new("is not a date").key("since").location(Location::Query).code("format"));
/// issues.push(Issue::new("start must precede end")); // no path: the request as a whole
///
/// assert_eq!(issues.to_string(), "pages[2].title, since");
/// ```
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Issues(Vec<Issue>);

impl Issues {
    /// An empty list.
    pub const fn new() -> Self {
        Self(Vec::new())
    }

    /// Adds an issue at the end.
    pub fn push(&mut self, issue: Issue) {
        self.0.push(issue);
    }

    /// The number of issues.
    pub const fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are none.
    pub const fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The issues in order.
    pub fn iter(&self) -> slice::Iter<'_, Issue> {
        self.0.iter()
    }

    /// The issues as a slice.
    pub const fn as_slice(&self) -> &[Issue] {
        self.0.as_slice()
    }

    /// `Ok` if there are no issues, so that a check can end in `?`.
    ///
    /// # Errors
    ///
    /// The issues themselves, if there are any.
    pub fn into_result(self) -> Result<(), Self> {
        if self.is_empty() { Ok(()) } else { Err(self) }
    }

    /// Renames each key of each path, as from a Rust field's name to the one on the wire.
    ///
    /// ```
    /// use api_error_catalog::{Issue, Issues};
    ///
    /// let issues = Issues::from(Issue::new("is empty").key("page_notes").index(2));
    /// assert_eq!(issues.map_keys(|key| key.replace('_', "-")).to_string(), "page-notes[2]");
    /// ```
    #[must_use]
    pub fn map_keys(self, mut rename: impl FnMut(&str) -> String) -> Self {
        self.into_iter().map(|issue| issue.map_keys(&mut rename)).collect()
    }

    /// Renames each key as `#[serde(rename_all = "camelCase")]` renames a field. This renames the
    /// keys of a map too, because a path does not tell them from fields. If those keys may contain
    /// a `_`, use [`map_keys`](Self::map_keys).
    ///
    /// ```
    /// use api_error_catalog::{Issue, Issues};
    ///
    /// let issues = Issues::from(Issue::new("is empty").key("home_address").key("line_1"));
    /// assert_eq!(issues.camel_case_keys().to_string(), "homeAddress.line1");
    /// ```
    #[must_use]
    pub fn camel_case_keys(self) -> Self {
        self.map_keys(camel_case)
    }
}

fn camel_case(key: &str) -> String {
    let mut words = key.split('_').filter(|word| !word.is_empty());
    let mut camel = words.next().unwrap_or(key).to_owned();
    for mut letters in words.map(str::chars) {
        camel.extend(letters.next().map(|first| first.to_ascii_uppercase()));
        camel.extend(letters);
    }
    camel
}

impl fmt::Display for Issues {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let has_fields = self.iter().any(|issue| issue.field().is_some());
        let names = self.iter().filter_map(|issue| {
            if has_fields { issue.field() } else { Some(issue.get_location().as_str()) }
        });
        let mut seen = HashSet::new();
        for (position, name) in names.filter(|&name| seen.insert(name)).enumerate() {
            if position > 0 {
                f.write_str(", ")?;
            }
            f.write_str(name)?;
        }
        Ok(())
    }
}

// So that `#[api_error(issues, from)]`, and thiserror's `#[from]`, accept the type.
impl std::error::Error for Issues {}

impl From<Issue> for Issues {
    fn from(issue: Issue) -> Self {
        Self(vec![issue])
    }
}

impl From<Vec<Issue>> for Issues {
    fn from(issues: Vec<Issue>) -> Self {
        Self(issues)
    }
}

impl FromIterator<Issue> for Issues {
    fn from_iter<I: IntoIterator<Item = Issue>>(issues: I) -> Self {
        Self(Vec::from_iter(issues))
    }
}

impl Extend<Issue> for Issues {
    fn extend<I: IntoIterator<Item = Issue>>(&mut self, issues: I) {
        self.0.extend(issues);
    }
}

impl IntoIterator for Issues {
    type Item = Issue;
    type IntoIter = vec::IntoIter<Issue>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<'a> IntoIterator for &'a Issues {
    type Item = &'a Issue;
    type IntoIter = slice::Iter<'a, Issue>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}
