//! Production APIs, each declared whole. The five reference APIs are named after their presets.

pub mod flagged;
pub mod flat;
pub mod matrix;
pub mod minimal;
pub mod nested;
pub mod payments;
pub mod tagged;
