//! The settings that decide which table a statement finds, and what it may do there.

use sqlx::postgres::PgRow;
use sqlx::{PgConnection, Row as _};

/// Schema-per-tenant and row-level security change these in each transaction.
#[derive(Default, PartialEq)]
pub(crate) struct Identity {
    session_user: String,
    role: String,
    search_path: String,
}

impl Identity {
    pub(crate) const COLUMNS: &str = "\
        pg_catalog.current_setting('session_authorization') AS session_name, \
        pg_catalog.current_setting('role') AS role_name, \
        pg_catalog.current_setting('search_path') AS search_path";

    /// Reads a row that has [`Self::COLUMNS`].
    pub(crate) fn from_row(row: &PgRow) -> sqlx::Result<Self> {
        Ok(Self {
            session_user: row.try_get("session_name")?,
            role: row.try_get("role_name")?,
            search_path: row.try_get("search_path")?,
        })
    }

    pub(super) async fn set_for_session(&self, connection: &mut PgConnection) -> sqlx::Result<()> {
        self.set(connection, false).await
    }

    pub(super) async fn set_for_transaction(
        &self,
        connection: &mut PgConnection,
    ) -> sqlx::Result<()> {
        self.set(connection, true).await
    }

    async fn set(&self, connection: &mut PgConnection, is_local: bool) -> sqlx::Result<()> {
        // Setting the session's user resets the role, so it comes first.
        let set = sqlx::query(
            "SELECT pg_catalog.set_config('session_authorization', $1, $4), \
             pg_catalog.set_config('role', $2, $4), pg_catalog.set_config('search_path', $3, $4)",
        );
        let set = set.bind(&self.session_user).bind(&self.role).bind(&self.search_path);
        set.bind(is_local).persistent(false).execute(connection).await.map(drop)
    }
}
