//! The declarations of `docs/recipes.md`, each with a catalog that fills all of its places.

pub mod azure;
pub mod fastapi;
pub mod google;
pub mod json_api;
pub mod json_rpc;
pub mod openai;
pub mod slack;
pub mod stripe;
