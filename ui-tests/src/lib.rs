//! The cases are under `cases/`, a folder per topic; `tests/ui.rs` runs them.
