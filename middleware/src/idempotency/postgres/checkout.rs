//! A connection that goes back to its pool only when it is known to be clean.

use std::ops::{Deref, DerefMut};

use sqlx::pool::PoolConnection;
use sqlx::{PgConnection, PgPool, Postgres};

/// Dropping it closes the connection, which may still have our settings or a running statement.
/// sqlx would hand those settings to the next borrower, and would wait for that statement.
pub(super) struct Checkout {
    connection: PoolConnection<Postgres>,
    is_clean: bool,
}

impl Checkout {
    pub(super) async fn acquire(pool: &PgPool) -> sqlx::Result<Self> {
        Ok(Self { connection: pool.acquire().await?, is_clean: false })
    }

    pub(super) fn return_to_pool(mut self) {
        self.is_clean = true;
    }

    /// Makes even [`Self::return_to_pool`] close the connection.
    pub(super) fn forbid_reuse(&mut self) {
        self.connection.close_on_drop();
    }
}

impl Drop for Checkout {
    fn drop(&mut self) {
        if !self.is_clean {
            self.forbid_reuse();
        }
    }
}

impl Deref for Checkout {
    type Target = PgConnection;

    fn deref(&self) -> &PgConnection {
        &self.connection
    }
}

impl DerefMut for Checkout {
    fn deref_mut(&mut self) -> &mut PgConnection {
        &mut self.connection
    }
}
