//! Issues from `garde`.

use std::cmp::Ordering;

use garde::error::Kind;
use garde::{Path, Report};

use crate::issues::{Issue, Issues, Segment};

/// One issue per broken rule, ordered by path.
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
        let mut issues: Vec<_> = (report.iter())
            .map(|(path, error)| Issue::new(error.message()).segments(segments(path)))
            .collect();
        // garde visits a `HashMap` in its own order, which differs from run to run.
        issues.sort_by(by_path);
        issues.into()
    }
}

/// `__iter` is what garde's `select!` expands to. `Display` cannot tell the key `a.b` from two.
fn segments(path: &Path) -> impl Iterator<Item = Segment<'_>> {
    path.__iter().rev().filter_map(|(kind, text)| match kind {
        Kind::None => None,
        Kind::Key => Some(Segment::Key(text)),
        Kind::Index => Some(text.parse().map_or(Segment::Key(text), Segment::Index)),
    })
}

fn by_path(left: &Issue, right: &Issue) -> Ordering {
    let comparable = |segment| match segment {
        Segment::Index(index) => (None, index),
        Segment::Key(key) => (Some(key), 0),
    };
    left.path().map(comparable).cmp(right.path().map(comparable))
}
