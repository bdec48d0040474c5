//! One validation issue.

use std::fmt;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::params::Params;
use super::path::{self, Path, Segment};

/// Room for a typical path, so that an issue is one allocation.
const PATH_CAPACITY: usize = 24;

/// One thing that is wrong with a request, and where.
///
/// ```
/// use api_error_catalog::Issue;
///
/// let issue = Issue::new("must not be empty").key("pages").index(2).key("title");
/// assert_eq!(issue.field(), Some("pages[2].title"));
/// assert_eq!(issue.pointer(), "/pages/2/title");
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Issue {
    /// The message, then the path in field notation.
    text: String,
    message_len: usize,
    /// Where in the field notation the keys stand that it cannot delimit, such as `a.b`.
    odd_keys: Vec<Range<usize>>,
    code: Option<Box<str>>,
    location: Location,
    params: Params,
}

/// The part of a request that an issue is in.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Location {
    /// The body.
    #[default]
    Body,
    /// The query string.
    Query,
    /// The parameters in the URL's path.
    Params,
    /// The headers.
    Header,
}

impl Location {
    /// The name on the wire, such as `query`.
    pub const fn as_str(self) -> &'static str {
        match self {
            Self::Body => "body",
            Self::Query => "query",
            Self::Params => "params",
            Self::Header => "header",
        }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl Issue {
    /// Makes an issue without a path, which is about the request's body as a whole.
    pub fn new(message: impl AsRef<str>) -> Self {
        let message = message.as_ref();
        let mut text = String::with_capacity(message.len() + PATH_CAPACITY);
        text.push_str(message);
        Self {
            text,
            message_len: message.len(),
            odd_keys: Vec::new(),
            code: None,
            location: Location::Body,
            params: Params::NONE,
        }
    }

    /// The last issue of a list that was cut off.
    pub(crate) fn too_many() -> Self {
        Self::new("has more issues than are listed").code("too_many")
    }

    /// The memory that a decoded issue takes beside its own size.
    #[inline]
    pub(crate) fn heap_size(&self) -> usize {
        let odd_keys = self.odd_keys.capacity() * size_of::<Range<usize>>();
        self.text.capacity() + odd_keys + self.get_code().map_or(0, str::len)
    }

    /// Takes a path in field notation whose keys are all plain.
    #[inline]
    pub(crate) fn at_notation(message: &str, notation: &str) -> Self {
        let mut text = String::with_capacity(message.len() + notation.len());
        text.push_str(message);
        text.push_str(notation);
        let (message_len, location) = (message.len(), Location::Body);
        Self { text, message_len, odd_keys: Vec::new(), code: None, location, params: Params::NONE }
    }

    /// Extends the path by an object's key.
    #[must_use]
    pub fn key(mut self, key: impl AsRef<str>) -> Self {
        let key = key.as_ref();
        if self.has_path() {
            self.text.push('.');
        }
        if !path::is_plain_key(key) {
            let start = self.notation().len();
            self.odd_keys.push(start..start + key.len());
        }
        self.text.push_str(key);
        self
    }

    /// Extends the path by a position in a list.
    #[must_use]
    pub fn index(mut self, index: usize) -> Self {
        self.text.push('[');
        self.text.push_str(itoa::Buffer::new().format(index));
        self.text.push(']');
        self
    }

    /// Extends the path by each of `segments`.
    #[must_use]
    pub fn segments<'a>(self, segments: impl IntoIterator<Item = Segment<'a>>) -> Self {
        segments.into_iter().fold(self, |issue, segment| match segment {
            Segment::Key(key) => issue.key(key),
            Segment::Index(index) => issue.index(index),
        })
    }

    /// Sets the part of the request that the path starts from.
    #[must_use]
    pub fn location(mut self, location: Location) -> Self {
        self.location = location;
        self
    }

    /// Sets a machine-readable name for the broken rule.
    #[must_use]
    pub fn code(mut self, code: impl AsRef<str>) -> Self {
        self.code = Some(code.as_ref().into());
        self
    }

    /// Stores an argument of the broken rule, such as its minimum, for a translator to use. It
    /// replaces any parameter with the same name. Parameters are never sent, and `Eq`, `Hash` and
    /// `Debug` ignore them.
    ///
    /// ```
    /// use api_error_catalog::Issue;
    ///
    /// let issue = Issue::new("must have at least 3 letters").code("length").param("min", 3);
    /// assert_eq!(issue.get_param("min"), Some("3"));
    /// ```
    #[must_use]
    pub fn param(mut self, name: impl AsRef<str>, value: impl fmt::Display) -> Self {
        self.params.set(name.as_ref(), &value);
        self
    }

    /// What is wrong.
    #[inline]
    pub fn message(&self) -> &str {
        &self.text[..self.message_len]
    }

    /// The keys and positions that lead to the value.
    pub fn path(&self) -> Path<'_> {
        Path::new(self.notation(), &self.odd_keys)
    }

    /// The path as `pages[2].title`, or `None` for the request as a whole. Keys are not escaped, so
    /// use [`path`](Self::path) to tell the single key `a.b` from the keys `a` and `b`.
    #[inline]
    pub fn field(&self) -> Option<&str> {
        self.has_path().then(|| self.notation())
    }

    /// The path as a JSON Pointer (RFC 6901), `/pages/2/title`.
    pub fn pointer(&self) -> String {
        path::pointer(self.path())
    }

    /// The part of the request that the path starts from.
    pub const fn get_location(&self) -> Location {
        self.location
    }

    /// The name of the broken rule.
    pub fn get_code(&self) -> Option<&str> {
        self.code.as_deref()
    }

    /// The text of one [parameter](Self::param).
    pub fn get_param(&self, name: &str) -> Option<&str> {
        self.params.get(name)
    }

    /// Replaces the message with its translation.
    #[doc(hidden)]
    pub fn __set_message(&mut self, message: &str) {
        self.text.replace_range(..self.message_len, message);
        self.message_len = message.len();
    }

    pub(super) fn map_keys(self, mut rename: impl FnMut(&str) -> String) -> Self {
        let renamed = self.path().fold(Self::new(self.message()), |issue, segment| match segment {
            Segment::Key(key) => issue.key(rename(key)),
            Segment::Index(index) => issue.index(index),
        });
        Self { code: self.code, location: self.location, params: self.params, ..renamed }
    }

    /// The message and the field, without the checks that slicing a `str` makes.
    #[inline]
    pub(crate) fn message_and_field(&self) -> (&[u8], Option<&[u8]>) {
        let (message, notation) = self.text.as_bytes().split_at(self.message_len);
        (message, self.has_path().then_some(notation))
    }

    /// The message and the field, end to end.
    #[inline]
    pub(crate) const fn text(&self) -> &[u8] {
        self.text.as_bytes()
    }

    #[inline]
    fn notation(&self) -> &str {
        &self.text[self.message_len..]
    }

    #[inline]
    fn has_path(&self) -> bool {
        self.text.len() > self.message_len || !self.odd_keys.is_empty()
    }
}

impl fmt::Debug for Issue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Issue")
            .field("path", &self.path())
            .field("message", &self.message())
            .field("code", &self.code)
            .field("location", &self.location)
            .finish()
    }
}

/// Shows `pages[2].title: must not be empty`.
impl fmt::Display for Issue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.field() {
            Some(field) => write!(f, "{field}: {}", self.message()),
            None => f.write_str(self.message()),
        }
    }
}
