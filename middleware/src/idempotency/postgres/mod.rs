//! Records in PostgreSQL, on their own or in the transaction of the write.

mod sql;
mod store;
mod sweeper;
mod transaction;
mod tx;

pub use self::store::PostgresStore;
pub(super) use self::transaction::{Found, Open};
pub(super) use self::tx::Loan;
pub use self::tx::Tx;
