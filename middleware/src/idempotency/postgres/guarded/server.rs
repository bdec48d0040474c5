//! What the server behind a pool can do. A store asks once.

use sqlx::{PgConnection, Row as _};

#[derive(Clone, Copy)]
pub(crate) struct Server {
    /// Each connection is one session of PostgreSQL, so it keeps settings and prepared statements.
    pub(crate) is_direct: bool,
    /// PostgreSQL 14 and later can notice a closed socket during a statement, but not on Windows.
    can_check_client: bool,
}

/// sqlx sends `extra_float_digits` when it connects. A pooler opens its sessions itself, so behind
/// one the value has another source. A wrong "no" only costs time, as the guards for a pooler work
/// everywhere. They also serve a pool that sets the read-only default itself, which our `RESET`
/// would undo.
const IS_DIRECT: &str = "SELECT count(*) = 2 FROM pg_settings
    WHERE name = 'extra_float_digits' AND source = 'client'
    OR name = 'default_transaction_read_only' AND source <> 'session'";

/// The SQLSTATE of a setting that the platform does not support.
const INVALID_VALUE: &str = "22023";

const TRY_CLIENT_CHECK: &str = "SELECT set_config(name, '1s', true) FROM pg_settings
    WHERE name = 'client_connection_check_interval'";

impl Server {
    pub(crate) async fn probe(connection: &mut PgConnection) -> sqlx::Result<Self> {
        let is_direct = sqlx::raw_sql(IS_DIRECT).fetch_one(&mut *connection).await?.try_get(0)?;
        let can_check_client = match sqlx::raw_sql(TRY_CLIENT_CHECK).fetch_all(connection).await {
            Ok(rows) => !rows.is_empty(),
            Err(error) if super::has_code(&error, INVALID_VALUE) => false,
            Err(error) => return Err(error),
        };
        Ok(Self { is_direct, can_check_client })
    }

    /// The statement that sets how often the server checks the socket, if it can.
    pub(super) fn set_client_check(self, interval: &str) -> String {
        match self.can_check_client {
            true => format!("SET LOCAL client_connection_check_interval = '{interval}';"),
            false => String::new(),
        }
    }
}
