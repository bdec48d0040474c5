//! Runs the manual's recipes for frameworks that have no adapter.

#[doc = include_str!("../../../docs/other-frameworks.md")]
mod other_frameworks {}
