//! `IdempotencyLayer`, through real servers on loopback. The tests that start Redis or PostgreSQL
//! are ignored unless asked for; `.ci/test-redis` and `.ci/test-postgres` run them.

mod background;
mod conformance;
mod envelopes;
mod faults;
mod fingerprint;
mod format;
mod format_2;
#[cfg(unix)]
mod healing;
mod instances;
mod keys;
mod limits;
mod memory;
mod own_codes;
#[cfg(unix)]
mod postgres;
#[cfg(unix)]
mod process;
mod redis_admin;
#[cfg(unix)]
mod redis_connect;
mod replay;
mod support;
#[cfg(unix)]
mod upgrade;
