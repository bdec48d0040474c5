//! What an envelope sends for a given error. The page, OpenAPI, the manifest and the client
//! modules ask here, and read no declaration themselves.
//!
//! | File | Answers |
//! |---|---|
//! | `tree` | Which values an envelope has, and on what condition each is written |
//! | `content` | What a node of that tree holds |
//! | `slots` | What each slot is |
//! | `entry` | Whether one entry always, sometimes or never sends a value |
//! | `group` | The same for all entries that share an envelope, as the page lists them |
//! | `contract` | What a schema or a manifest may promise about one entry |
//! | `identity` | How a client tells which error it has |
//! | `fallback` | With which other statuses a class fallback is sent |
//! | `example` | What a response looks like |

#![deny(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]
#![cfg_attr(not(feature = "export"), allow(dead_code, unused_imports, reason = "for the exports"))]

mod content;
pub(crate) mod contract;
mod entry;
pub(crate) mod example;
mod fallback;
mod group;
mod identity;
mod lower;
mod slots;
#[cfg(test)]
mod tests;
mod tree;

pub(crate) use content::{Constant, Content};
pub(crate) use entry::{EntryAnalysis, Presence};
pub(crate) use group::{GroupAnalysis, Occasion};
pub(crate) use identity::Identity;
pub(crate) use lower::ensures;
pub(crate) use tree::{Node, PathSegment, Scope, Tree, When};
