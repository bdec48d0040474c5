//! A transaction that a handler may use, and that only the layer can commit.
//!
//! sqlx counts nested transactions itself, and picks its statements by that depth. When the `begin`
//! of a savepoint fails or is cancelled, it rolls back twice, so its depth ends up one too low. It
//! then sends `ROLLBACK` or `COMMIT` where the handler meant a savepoint. A handler may also send
//! `ROLLBACK` by hand. The layer cannot step in while the handler has the connection, so these
//! guards are set up in the server beforehand:
//!
//! | Danger | Guard |
//! |---|---|
//! | A `COMMIT` that is not the layer's | PostgreSQL runs a `WITH HOLD` cursor at commit. Ours fails, unless the layer has closed it. |
//! | Writes after a `ROLLBACK`, which would commit by themselves | The session is read-only outside this transaction. |
//! | The same behind a pooler, where we own no session | The server ends the session before sqlx reaches `ROLLBACK`: see [`PADDED_DEPTH`]. |
//! | A success whose writes were rolled back | The handler runs inside a savepoint, which must still exist afterwards, at the same depth. |

mod identity;
mod server;

use std::pin::pin;
use std::task::{Context, Poll, Waker};

use sqlx::postgres::{PgRow, PgTransactionManager};
use sqlx::{AssertSqlSafe, Connection as _, PgConnection, SqlSafeStr};
use sqlx_core::transaction::TransactionManager as _;
use tokio::task::unconstrained;

pub(super) use self::identity::Identity;
pub(super) use self::server::Server;
use super::checkout::Checkout;
use super::sql::{Bytea, Sql};
use crate::idempotency::store::{StoreError, StoreKey};

/// sqlx's depth while a handler runs behind a pooler. Each rollback too many takes it one step down:
///
/// 1. Savepoint 3 does not exist. That error aborts the transaction, so no `RELEASE` can succeed.
/// 2. Rolling back to savepoint 2 restores `exit_on_error = on`.
/// 3. Savepoint 1 does not exist. That error ends the session, one step before sqlx's `ROLLBACK`.
///
/// Each level costs a round trip, so a direct connection goes without.
const PADDED_DEPTH: usize = 4;

const RESET_SESSION: &str = "RESET default_transaction_read_only;";

/// SQLSTATE codes.
const NO_TRANSACTION: &str = "25P01";
const NO_SUCH_SAVEPOINT: &str = "3B001";

pub(super) struct GuardedTransaction {
    connection: Checkout,
    server: Server,
    /// What the connection had before the handler ran.
    own_identity: Identity,
    /// What the handler left, if that differs.
    handler_identity: Option<Identity>,
    dropped_savepoints: usize,
    had_wrong_depth: bool,
}

impl GuardedTransaction {
    pub(super) async fn begin(mut connection: Checkout, server: Server) -> sqlx::Result<Self> {
        // A setting outlasts a rollback only if it was committed earlier. The chained transaction
        // may write if the first one could, so a database that is set to read-only stays so.
        let begin = match server.is_direct {
            true => format!(
                "BEGIN; SET default_transaction_read_only = on; COMMIT AND CHAIN; {}",
                common_guards(server)
            ),
            false => "BEGIN".to_owned(),
        };
        let begin = AssertSqlSafe(begin).into_sql_str();
        PgTransactionManager::begin(&mut connection, Some(begin)).await?;
        Ok(Self {
            connection,
            server,
            own_identity: Identity::default(),
            handler_identity: None,
            dropped_savepoints: 0,
            had_wrong_depth: false,
        })
    }

    pub(super) const fn server(&self) -> Server {
        self.server
    }

    pub(super) fn connection(&self) -> &PgConnection {
        &self.connection
    }

    /// The handler gets each of its borrows from here. No savepoint of its own can be alive then.
    pub(super) fn borrow_for_handler(&mut self) -> &mut PgConnection {
        self.had_wrong_depth |= self.depth() != self.handler_depth();
        self.connection_mut()
    }

    /// Also counts a savepoint that the handler has dropped since the last call, as sqlx leaves its
    /// rollback in the send buffer.
    pub(super) fn connection_mut(&mut self) -> &mut PgConnection {
        if self.connection.should_flush() {
            self.dropped_savepoints += 1;
            // Sends the buffer, so that the next borrow does not count the same savepoint.
            self.poll_idle();
        }
        &mut self.connection
    }

    pub(super) async fn query(&mut self, text: impl SqlSafeStr) -> sqlx::Result<Vec<PgRow>> {
        sqlx::raw_sql(text).fetch_all(self.connection_mut()).await
    }

    /// Runs a statement that names a key in one round trip: prepared where the connection keeps
    /// prepared statements, and as plain text elsewhere.
    pub(super) async fn query_with_key(
        &mut self,
        key: Option<&StoreKey>,
        statement: impl FnOnce(Bytea<'_>) -> Sql,
    ) -> sqlx::Result<Vec<PgRow>> {
        let key = key.map(|key| &key.as_bytes()[..]);
        if self.server.is_direct {
            let query = sqlx::query(statement(Bytea::Bound)).bind(key);
            return query.fetch_all(self.connection_mut()).await;
        }
        let text = statement(key.map_or(Bytea::Null, Bytea::Literal)).0;
        self.query(AssertSqlSafe(format!("SET LOCAL bytea_output = 'hex'; {text}"))).await
    }

    pub(super) fn remember_identity(&mut self, identity: Identity) {
        self.own_identity = identity;
    }

    /// Behind a pooler the guards cost four round trips, so they wait until a handler is sure to run.
    pub(super) async fn prepare_for_handler(&mut self) -> sqlx::Result<()> {
        if self.server.is_direct {
            return Ok(());
        }
        while self.depth() < PADDED_DEPTH {
            PgTransactionManager::begin(&mut self.connection, None).await?;
        }
        let text = format!(
            "RELEASE _sqlx_savepoint_1; SET LOCAL exit_on_error = on; \
             SAVEPOINT _sqlx_savepoint_2; SET LOCAL exit_on_error = off; {}",
            common_guards(self.server),
        );
        self.query(AssertSqlSafe(text)).await.map(drop)
    }

    /// Fails unless a commit would keep exactly the handler's writes. After a success, statements
    /// no longer run under the handler's role, `search_path`, timeouts or read-only mode.
    pub(super) async fn check_after_handler(&mut self) -> Result<(), StoreError> {
        self.wait_until_idle().await.map_err(StoreError::new)?;
        if self.had_wrong_depth || self.depth() != self.handler_depth() {
            return Err(StoreError::new(
                "the `begin` of a savepoint failed or was cancelled, or a savepoint was leaked",
            ));
        }
        self.check_dropped_savepoints().await?;

        // A commit that has been sent should finish even if we give up waiting for it.
        let no_client_check = self.server.set_client_check("0");
        // This takes effect only if the transaction commits.
        let reset_session = if self.server.is_direct { RESET_SESSION } else { "" };
        let text = format!(
            "SET LOCAL statement_timeout TO DEFAULT; SET LOCAL lock_timeout TO DEFAULT; \
             {no_client_check} RELEASE idempotency_handler; CLOSE idempotency_guard; \
             {reset_session} SELECT {}",
            Identity::COLUMNS,
        );
        let rows = self.query(AssertSqlSafe(text)).await.map_err(|error| {
            match has_code(&error, NO_TRANSACTION) || has_code(&error, NO_SUCH_SAVEPOINT) {
                true => StoreError::new("the handler has sent `COMMIT` or `ROLLBACK` itself"),
                false => StoreError::new(error),
            }
        })?;
        let left = only_row(&rows).and_then(Identity::from_row).map_err(StoreError::new)?;
        if left != self.own_identity {
            // For the session, so that a `SET` without `LOCAL` does not reach the next request.
            self.own_identity
                .set_for_session(&mut self.connection)
                .await
                .map_err(StoreError::new)?;
            self.handler_identity = Some(left);
        }
        Ok(())
    }

    /// When a savepoint's `commit` is cancelled, sqlx releases it and then rolls back to its name.
    /// sqlx never releases a savepoint that it has rolled back, so an earlier one may still have
    /// that name, and all writes since then are silently undone.
    ///
    /// A dropped savepoint stays defined unless this has happened, so we count how many are left.
    /// One that was ended by `rollback()` leaves no trace in the client, and can hide a missing one.
    async fn check_dropped_savepoints(&mut self) -> Result<(), StoreError> {
        let Some(others @ 1..) = self.dropped_savepoints.checked_sub(1) else { return Ok(()) };
        let release = format!("RELEASE _sqlx_savepoint_{};", self.handler_depth());
        match self.query(AssertSqlSafe(format!("SAVEPOINT idempotency_probe; {release}"))).await {
            Ok(_) => {}
            // The handler dropped something else that queues a statement, such as a lock's guard.
            Err(error) if has_code(&error, NO_SUCH_SAVEPOINT) => {
                let recovered = self.query("ROLLBACK TO idempotency_probe").await;
                return recovered.map(drop).map_err(StoreError::new);
            }
            Err(error) => return Err(StoreError::new(error)),
        }
        self.query(AssertSqlSafe(release.repeat(others))).await.map(drop).map_err(|error| {
            match has_code(&error, NO_SUCH_SAVEPOINT) {
                true => StoreError::new("the `commit` of a savepoint was cancelled"),
                false => StoreError::new(error),
            }
        })
    }

    /// Call [`Self::check_after_handler`] first.
    pub(super) async fn commit(mut self) -> sqlx::Result<()> {
        // Deferred triggers run at commit, and belong to the handler's writes.
        if let Some(identity) = self.handler_identity.take() {
            identity.set_for_transaction(&mut self.connection).await?;
        }
        let committed = match self.server.is_direct {
            true => PgTransactionManager::commit(&mut self.connection).await,
            false => self.end("COMMIT").await,
        };
        match committed {
            Ok(()) => self.connection.return_to_pool(),
            // A refused commit is routine under `SERIALIZABLE`, and should not cost a connection.
            Err(error @ sqlx::Error::Database(_)) => {
                _ = self.roll_back().await;
                return Err(error);
            }
            Err(error) => return Err(error),
        }
        Ok(())
    }

    /// Call [`Self::wait_until_idle`] first.
    pub(super) async fn roll_back(mut self) -> sqlx::Result<()> {
        self.end("ROLLBACK").await.map(|()| self.connection.return_to_pool())
    }

    pub(super) fn forbid_reuse(&mut self) {
        self.connection.forbid_reuse();
    }

    /// Sends `statement`, and undoes what [`Self::begin`] did to the session and to sqlx's depth.
    async fn end(&mut self, statement: &str) -> sqlx::Result<()> {
        let mut text = statement.to_owned();
        if self.server.is_direct {
            text += &format!("; BEGIN; {RESET_SESSION} COMMIT");
        }
        // sqlx lowers its depth only by sending a statement, so give it an empty transaction to roll
        // back. Those statements leave with the pool's next ping, and the client does not wait.
        let depth = self.depth();
        for level in 0..depth {
            text += "; ";
            text += sqlx_core::transaction::begin_ansi_transaction_sql(level).as_str();
        }
        self.query(AssertSqlSafe(text)).await?;
        (0..depth).for_each(|_| PgTransactionManager::start_rollback(&mut self.connection));
        Ok(())
    }

    /// Waits for statements that the handler has abandoned. Their errors can be ignored, because
    /// the server remembers that a transaction is aborted.
    pub(super) async fn wait_until_idle(&mut self) -> sqlx::Result<()> {
        drain(self.connection_mut()).await
    }

    /// Whether a statement could start without waiting for an earlier one.
    pub(super) fn is_idle(&mut self) -> bool {
        self.connection_mut();
        self.poll_idle()
    }

    fn poll_idle(&mut self) -> bool {
        let drained = pin!(unconstrained(drain(&mut self.connection)));
        matches!(drained.poll(&mut Context::from_waker(Waker::noop())), Poll::Ready(Ok(())))
    }

    fn depth(&self) -> usize {
        PgTransactionManager::get_transaction_depth(&self.connection)
    }

    const fn handler_depth(&self) -> usize {
        if self.server.is_direct { 1 } else { PADDED_DEPTH }
    }
}

/// The name of the missing setting is what a handler reads in the error of its `COMMIT`. Without the
/// client check, the statement of a process that was killed would run on, and keep its locks.
fn common_guards(server: Server) -> String {
    format!(
        "{} DECLARE idempotency_guard CURSOR WITH HOLD FOR \
         SELECT current_setting('only IdempotencyLayer may commit this transaction'); \
         SAVEPOINT idempotency_handler",
        server.set_client_check("250ms"),
    )
}

pub(super) fn only_row(rows: &[PgRow]) -> sqlx::Result<&PgRow> {
    rows.first().ok_or(sqlx::Error::RowNotFound)
}

async fn drain(connection: &mut PgConnection) -> sqlx::Result<()> {
    loop {
        match connection.flush().await {
            Err(sqlx::Error::Database(_)) => {}
            drained => return drained,
        }
    }
}

fn has_code(error: &sqlx::Error, code: &str) -> bool {
    error.as_database_error().and_then(|error| error.code()).is_some_and(|found| found == code)
}
