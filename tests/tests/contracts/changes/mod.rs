//! Which changes to a catalog break its clients.

mod codes;
mod fallbacks;
mod insides;
mod sending;
mod support;
