//! Issues from `garde`.

use std::cmp::Ordering;

use garde::error::Kind;
use garde::{Path, Report};

use crate::model::issues::bounded::{self, List};
use crate::model::issues::{Issue, Issues, Segment};

/// One issue per broken rule, ordered by path. After 1,000 issues or 256 KiB, a last one with the
/// code `too_many` stands for the rest.
///
/// ```
/// use api_error_catalog::Issues;
/// use garde::{Error, Path, Report};
///
/// let mut report = Report::new();
/// report.append(Path::new("pages").join(2).join("title"), Error::new("is empty"));
/// assert_eq!(Issues::from(report).as_slice()[0].pointer(), "/pages/2/title");
/// ```
impl From<Report> for Issues {
    fn from(report: Report) -> Self {
        let mut list = List::default();
        _ = (report.iter()).try_for_each(|(path, error)| {
            list.push(bounded::issue(error.message(), segments(path)))
        });
        // garde visits a `HashMap` in its own order, which differs from run to run.
        list.issues.sort_by(by_path);
        list.finish().into()
    }
}

/// `__iter` is what garde's `select!` expands to. `Display` cannot tell the key `a.b` from two.
fn segments(path: &Path) -> impl Iterator<Item = Segment<'_>> {
    path.__iter().rev().filter_map(|(kind, text)| match kind {
        Kind::None => None,
        Kind::Key => Some(Segment::Key(without_raw_prefix(text))),
        Kind::Index => Some(text.parse().map_or(Segment::Key(text), Segment::Index)),
    })
}

/// garde files a map's keys as it does fields, so only a keyword loses its `r#`.
fn without_raw_prefix(key: &str) -> &str {
    const KEYWORDS: &str = "abstract as async auto await become box break const continue default \
        do dyn else enum extern false final fn for gen if impl in let loop macro match mod move \
        mut override priv pub raw ref return safe static struct trait true try type typeof union \
        unsafe unsized use virtual where while yield";
    let is_keyword = |name: &&str| KEYWORDS.split(' ').any(|keyword| keyword == *name);
    key.strip_prefix("r#").filter(is_keyword).unwrap_or(key)
}

fn by_path(left: &Issue, right: &Issue) -> Ordering {
    let comparable = |segment| match segment {
        Segment::Index(index) => (None, index),
        Segment::Key(key) => (Some(key), 0),
    };
    left.path().map(comparable).cmp(right.path().map(comparable))
}
