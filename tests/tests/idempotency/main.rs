//! `IdempotencyLayer`, through real servers on loopback. The tests that start `redis-server` are
//! ignored unless asked for; `.ci/test-redis` runs them.

mod conformance;
mod faults;
mod format;
mod instances;
mod keys;
mod limits;
mod memory;
mod own_codes;
mod replay;
mod support;
