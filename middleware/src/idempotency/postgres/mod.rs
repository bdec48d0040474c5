//! Records in PostgreSQL, on their own or in the transaction of the write.

mod checkout;
mod guarded;
mod lease;
mod monitor;
mod sql;
mod store;
mod sweeper;
mod transaction;
mod tx;

pub use self::store::PostgresStore;
pub(super) use self::transaction::{KeyState, OpenTransaction};
pub(super) use self::tx::Loan;
pub use self::tx::Tx;
