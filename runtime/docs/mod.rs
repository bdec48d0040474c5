//! The tutorial and the attribute reference.
//!
//! The rest of the manual is in the repository's `docs` folder, and its README lists the pages.

// The pages link to files, which rustdoc does not have. In markdown the first definition of a link
// wins, so those in `links.md` replace the ones at the end of each page.

#[doc = concat!(include_str!("links.md"), include_str!("attributes.md"))]
pub mod attributes {}

#[doc = concat!(include_str!("links.md"), include_str!("tutorial.md"))]
pub mod tutorial {}
