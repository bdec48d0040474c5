//! The compile errors that a macro cannot find, because it sees one item's tokens only. They are
//! panics in constant evaluation; `#[track_caller]` puts them on the user's token.

mod added;
mod decodable;
mod example;
mod nested;
mod places;
mod sentence;

pub use added::{check_added_detail, check_added_issues};
pub use decodable::check_decodable;
pub use example::{ExampleShape, check_example};
pub use nested::{Findings, check_nested, checked};
pub use places::{check_detail, check_issues};

const fn is_same(left: &str, right: &str) -> bool {
    let (mut left, mut right) = (left.as_bytes(), right.as_bytes());
    while let ([a, left_rest @ ..], [b, right_rest @ ..]) = (left, right) {
        if *a != *b {
            return false;
        }
        (left, right) = (left_rest, right_rest);
    }
    left.is_empty() && right.is_empty()
}
