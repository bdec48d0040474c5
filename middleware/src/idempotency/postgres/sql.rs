//! The statements that use the table.
//!
//! Under PgBouncer's transaction mode, a query with bound values needs a transaction of its own,
//! which makes four round trips. So hashes and durations are written into the text, as digits only,
//! and the query takes one. A response is always bound, because a statement's text ends up in logs.
//!
//! All times come from the database's clock, so the instances' clocks need not agree.

use std::fmt;
use std::time::Duration;

use sqlx::AssertSqlSafe;

use super::guarded::Identity;
use crate::idempotency::digest::Hex;
use crate::idempotency::store::{self, StoreKey};

pub(super) type Sql = AssertSqlSafe<String>;

pub(super) const SCHEMA: &str = "\
CREATE TABLE IF NOT EXISTS idempotency_records (
    key bytea PRIMARY KEY,
    record bytea NOT NULL,
    expires_at timestamptz NOT NULL
);
CREATE INDEX IF NOT EXISTS idempotency_records_expires_at ON idempotency_records (expires_at);
";

pub(super) const TABLE_EXISTS: &str = "SELECT to_regclass('idempotency_records') IS NOT NULL";

/// For the store's own transactions, whatever the database's defaults. A stricter isolation would
/// make an error of each race, and a row that a frozen instance has locked must not tie up the pool.
const OWN_TRANSACTION: &str = "SET TRANSACTION ISOLATION LEVEL READ COMMITTED; \
    SET LOCAL lock_timeout = '1s'; SET LOCAL bytea_output = 'hex'";

/// How a key or record gets into a statement: in its text, or as the parameter `$1`.
#[derive(Clone, Copy)]
pub(super) enum Bytea<'a> {
    Literal(&'a [u8]),
    Bound,
    Null,
}

impl fmt::Display for Bytea<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Literal(bytes) => write!(f, "decode('{}', 'hex')", Hex(bytes)),
            Self::Bound => f.write_str("$1"),
            Self::Null => f.write_str("NULL::bytea"),
        }
    }
}

fn literal(key: &StoreKey) -> Bytea<'_> {
    Bytea::Literal(key.as_bytes())
}

fn interval(duration: Duration) -> String {
    let seconds = store::bounded(duration).as_secs_f64();
    format!("make_interval(secs => {seconds:.3})")
}

/// `NULL` if the table is missing, which is no error for a request without a key.
const TABLE_ID: &str = "to_regclass('idempotency_records')::oid";

/// The key's first 64 bits. Advisory locks belong to the whole database, so the table's id is mixed in
/// to keep its schemas apart. Instances of every release must agree on this number.
fn lock_id(key: Bytea<'_>) -> String {
    format!("(('x' || encode({key}, 'hex'))::bit(64)::bigint # {TABLE_ID}::bigint)")
}

/// One message, which PostgreSQL runs as one transaction.
pub(super) fn on_its_own(statement: &Sql) -> Sql {
    AssertSqlSafe(format!("{OWN_TRANSACTION}; {}", statement.0))
}

/// The timeout frees the row of an instance that freezes before it commits.
pub(super) fn begin_own() -> Sql {
    AssertSqlSafe(format!(
        "BEGIN; {OWN_TRANSACTION}; SET LOCAL idle_in_transaction_session_timeout = '30s'"
    ))
}

/// Two `CREATE TABLE IF NOT EXISTS` at once fail on the catalog's unique index.
pub(super) fn create_table() -> Sql {
    AssertSqlSafe(format!(
        "SELECT pg_advisory_xact_lock(hashtext('idempotency_records')); {SCHEMA}"
    ))
}

/// Gives another request's record, and whether ours was stored. If it gives neither, the row has
/// changed meanwhile.
///
/// A repeat only reads, as even an `ON CONFLICT` that changes nothing locks the row and waits for
/// the disk.
pub(super) fn put(key: &StoreKey, claim: &[u8], record: Bytea<'_>, life: Duration) -> Sql {
    let (key, claim, life) = (literal(key), Bytea::Literal(claim), interval(life));
    AssertSqlSafe(format!(
        "WITH other AS (
            SELECT record FROM idempotency_records
            WHERE key = {key} AND record <> {claim} AND expires_at > clock_timestamp()
        ), stored AS (
            INSERT INTO idempotency_records AS held (key, record, expires_at)
            SELECT {key}, {record}, clock_timestamp() + {life} WHERE NOT EXISTS (SELECT FROM other)
            ON CONFLICT (key) DO UPDATE SET record = excluded.record, expires_at = excluded.expires_at
            WHERE held.record = {claim} OR held.expires_at <= clock_timestamp()
            RETURNING 1
        )
        SELECT (SELECT record FROM other), EXISTS (SELECT FROM stored)"
    ))
}

pub(super) fn release(key: &StoreKey, claim: &[u8]) -> Sql {
    let (key, claim) = (literal(key), Bytea::Literal(claim));
    AssertSqlSafe(format!("DELETE FROM idempotency_records WHERE key = {key} AND record = {claim}"))
}

pub(super) fn sweep(batch: u64) -> Sql {
    AssertSqlSafe(format!(
        "DELETE FROM idempotency_records WHERE key = ANY (ARRAY (
            SELECT key FROM idempotency_records WHERE expires_at <= now()
            ORDER BY expires_at LIMIT {batch} FOR UPDATE SKIP LOCKED
        ))"
    ))
}

/// The first query of a lent transaction. It tries to lock the key, and reads what the layer needs to
/// know of the session.
///
/// It also publishes the transaction's instance and its lease in milliseconds, as two shared advisory
/// locks. Unlike a row, those are visible to [`evict_frozen_blockers`] before the commit.
pub(super) fn register(key: Bytea<'_>, instance: i32, lease: Duration) -> Sql {
    let (lock, started) = (lock_id(key), microseconds("now()"));
    let lease = lease.as_millis().min(i32::MAX as u128);
    AssertSqlSafe(format!(
        "SELECT pg_try_advisory_xact_lock({lock}) IS TRUE AS has_lock,
        current_setting('transaction_isolation') <> 'read committed' AS is_strict,
        pg_backend_pid() AS pid, {started} AS started, {identity},
        pg_try_advisory_xact_lock_shared({TABLE_ID}::int, {instance}),
        pg_try_advisory_xact_lock_shared({TABLE_ID}::int, {lease})",
        identity = Identity::COLUMNS,
    ))
}

/// It must be a later statement than [`register`], to see what the lock's last holder has committed.
pub(super) fn look(key: Bytea<'_>) -> Sql {
    AssertSqlSafe(format!(
        "SELECT record FROM idempotency_records WHERE key = {key} AND expires_at > clock_timestamp()"
    ))
}

/// Gives a row if the key had none, and leaves an expired one for [`RECORD`] to replace.
///
/// Under a strict isolation a `SELECT` would miss a record that is newer than the snapshot, and
/// would lock a page of the index, so that requests with other keys failed to serialize.
pub(super) fn reserve(key: Bytea<'_>) -> Sql {
    AssertSqlSafe(format!(
        "INSERT INTO idempotency_records (key, record, expires_at) VALUES ({key}, '', '-infinity')
        ON CONFLICT (key) DO NOTHING RETURNING 1"
    ))
}

/// Takes the key, the record and the retention in seconds. Changes no row if the key has a live
/// record.
pub(super) const RECORD: &str = "
    INSERT INTO idempotency_records AS held (key, record, expires_at)
    VALUES ($1, $2, clock_timestamp() + make_interval(secs => $3))
    ON CONFLICT (key) DO UPDATE SET record = excluded.record, expires_at = excluded.expires_at
    WHERE held.expires_at <= clock_timestamp()";

/// The key of the row that shows that the holder of `key` is alive.
fn life_key(key: &StoreKey) -> StoreKey {
    key.companion("alive")
}

fn microseconds(timestamp: &str) -> String {
    format!("(extract(epoch FROM {timestamp}) * 1000000)::bigint")
}

/// Writes a row for [`evict_frozen_blockers`] to find, and with a key one for [`evict_key_holder`].
/// A crash of the database ends the transaction too, so the rows need not wait for the disk.
pub(super) fn show_life(pid: i32, key: Option<&StoreKey>, lease: Duration) -> Sql {
    let for_key = key.map(|key| format!(", {}", literal(&life_key(key)))).unwrap_or_default();
    let lease = interval(lease);
    AssertSqlSafe(format!(
        "SET LOCAL synchronous_commit = off;
        INSERT INTO idempotency_records (key, record, expires_at)
        SELECT unnest(ARRAY[int4send({pid}){for_key}]), '', clock_timestamp() + {lease}
        ON CONFLICT (key) DO UPDATE SET expires_at = excluded.expires_at"
    ))
}

/// Ends the session that holds the key's lock, if for a whole lease it has been idle and has not
/// shown life. Gives a row if it did.
pub(super) fn evict_key_holder(key: &StoreKey, lease: Duration) -> Sql {
    let life_key = life_key(key);
    let (lock, life_key, lease) = (lock_id(literal(key)), literal(&life_key), interval(lease));
    AssertSqlSafe(format!(
        "SELECT pg_terminate_backend(pid) FROM pg_locks JOIN pg_stat_activity USING (pid)
        WHERE locktype = 'advisory' AND granted AND objsubid = 1 AND datname = current_database()
        AND (classid::bigint << 32) | objid::bigint = {lock}
        AND wait_event_type = 'Client' AND state_change < clock_timestamp() - {lease}
        AND NOT EXISTS (
            SELECT FROM idempotency_records
            WHERE key = {life_key} AND expires_at > clock_timestamp()
        )"
    ))
}

/// Gives a row for each session that it ends.
///
/// A transaction is silent if it has sent no query and shown no life for its own lease. An instance
/// is frozen if one of its silent transactions waits for the client while it blocks somebody. All its
/// silent transactions are ended together, because the others may be next in line for the same lock.
pub(super) fn evict_frozen_blockers() -> Sql {
    const EVICT: &str = "
        WITH lent AS (
            SELECT pid, min(objid::int) AS instance, max(objid::int) AS lease FROM pg_locks
            WHERE locktype = 'advisory' AND objsubid = 2
            AND classid = 'idempotency_records'::regclass
            GROUP BY pid HAVING count(*) = 2
        ), silent AS (
            SELECT pid, instance, wait_event_type FROM lent JOIN pg_stat_activity USING (pid)
            WHERE datname = current_database()
            AND query_start < clock_timestamp() - lease * interval '1 millisecond'
            AND NOT EXISTS (
                SELECT FROM idempotency_records
                WHERE key = int4send(pid) AND expires_at > clock_timestamp()
            )
        ), frozen AS (
            SELECT instance FROM silent WHERE wait_event_type = 'Client'
            AND pid IN (SELECT unnest(pg_blocking_pids(pid)) FROM pg_locks WHERE NOT granted)
        )
        SELECT pg_terminate_backend(pid) FROM silent WHERE instance IN (SELECT * FROM frozen)";
    AssertSqlSafe(EVICT.to_owned())
}

pub(super) fn terminate(pid: i32, started: i64) -> Sql {
    let xact_start = microseconds("xact_start");
    AssertSqlSafe(format!(
        "SELECT pg_terminate_backend(pid) FROM pg_stat_activity
        WHERE pid = {pid} AND {xact_start} = {started}"
    ))
}
