//! A JSON value for generated documents. Its members keep their order, whichever features of
//! serde_json another crate turns on.

use super::split;

/// A list of scalars up to this long stands on one line.
const SHORT_LIST: usize = 60;

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Json {
    /// `null`, a boolean or a number, as it is written.
    Literal(String),
    String(String),
    Array(Vec<Json>),
    Object(Vec<(String, Json)>),
}

impl Json {
    /// Reads one value that this crate has written.
    pub(crate) fn parse(text: &str) -> Self {
        match text.bytes().next() {
            Some(b'{') => {
                Self::Object(split::members(text).map(|(key, it)| (key, Self::parse(it))).collect())
            }
            Some(b'[') => Self::Array(split::items(text).map(Self::parse).collect()),
            Some(b'"') => Self::String(split::string(text)),
            _ => Self::Literal(text.to_owned()),
        }
    }

    /// The value over several lines, indented by two spaces.
    pub(crate) fn pretty(&self) -> String {
        let mut out = Vec::new();
        self.write(&mut out, Some(0));
        super::into_string(out)
    }

    /// The value on one line.
    pub(crate) fn inline(&self) -> String {
        let mut out = Vec::new();
        self.write(&mut out, None);
        super::into_string(out)
    }

    fn write(&self, out: &mut Vec<u8>, depth: Option<usize>) {
        match self {
            Self::Literal(text) => out.extend(text.as_bytes()),
            Self::String(text) => super::write_string(out, text.as_bytes()),
            Self::Array(items) => {
                let is_short = items.iter().map(Self::width).sum::<usize>() <= SHORT_LIST;
                let items = items.iter().map(|item| (None, item));
                write_between(out, *b"[]", depth.filter(|_| !is_short), items);
            }
            Self::Object(members) => {
                let members = members.iter().map(|(key, value)| (Some(key.as_str()), value));
                write_between(out, *b"{}", depth, members);
            }
        }
    }

    fn width(&self) -> usize {
        match self {
            Self::Literal(text) | Self::String(text) => text.len() + "\"\", ".len(),
            Self::Array(_) | Self::Object(_) => SHORT_LIST + 1,
        }
    }
}

fn write_between<'a>(
    out: &mut Vec<u8>,
    [open, close]: [u8; 2],
    depth: Option<usize>,
    items: impl Iterator<Item = (Option<&'a str>, &'a Json)>,
) {
    let new_line = |out: &mut Vec<u8>, depth: usize| {
        out.push(b'\n');
        out.resize(out.len() + 2 * depth, b' ');
    };
    out.push(open);
    let mut is_empty = true;
    for (key, value) in items {
        out.extend((!is_empty).then_some(b','));
        match depth {
            Some(depth) => new_line(out, depth + 1),
            None => out.extend((!is_empty).then_some(b' ')),
        }
        if let Some(key) = key {
            super::write_string(out, key.as_bytes());
            out.extend(b": ");
        }
        value.write(out, depth.map(|depth| depth + 1));
        is_empty = false;
    }
    if let Some(depth) = depth.filter(|_| !is_empty) {
        new_line(out, depth);
    }
    out.push(close);
}

impl From<&str> for Json {
    fn from(text: &str) -> Self {
        Self::String(text.to_owned())
    }
}
