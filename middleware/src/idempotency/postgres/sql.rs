//! The statements.
//!
//! Under PgBouncer's transaction mode a prepared statement lasts for one transaction, which makes
//! four round trips of one query. So hashes and durations are written into the text, as digits
//! alone, and such a text is sent in one. A response is always bound, because the text of a
//! statement ends up in logs.
//!
//! Each time is the database's, so the instances' clocks need not agree.

use std::fmt;
use std::time::Duration;

use sqlx::AssertSqlSafe;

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

/// A record, as a statement names it.
#[derive(Clone, Copy)]
pub(super) enum Bytea<'a> {
    Literal(&'a [u8]),
    Bound,
}

impl fmt::Display for Bytea<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Literal(bytes) => write!(f, "decode('{}', 'hex')", Hex(bytes)),
            Self::Bound => f.write_str("$1"),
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

/// Advisory locks belong to the whole database, so the table's id keeps its schemas apart.
fn lock_id(key: &StoreKey) -> String {
    let bits = Hex(&key.as_bytes()[..8]);
    format!("(x'{bits}'::bigint # 'idempotency_records'::regclass::oid::bigint)")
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

/// Gives another's record, and whether ours was stored. With neither, the row has changed meanwhile.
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

/// Gives a row that says whether the lock was taken and whether the isolation is strict. If it is
/// not, what [`look`] gives follows. They are two statements, so that the second sees what the
/// lock's last holder has committed.
pub(super) fn lock_and_look(key: &StoreKey) -> Sql {
    const IS_STRICT: &str = "current_setting('transaction_isolation') <> 'read committed'";
    let (lock, look) = (lock_id(key), look(key).0);
    AssertSqlSafe(format!(
        "SET LOCAL bytea_output = 'hex'; SELECT pg_try_advisory_xact_lock({lock}), {IS_STRICT};
        {look} AND NOT {IS_STRICT}"
    ))
}

pub(super) fn look(key: &StoreKey) -> Sql {
    let key = literal(key);
    AssertSqlSafe(format!(
        "SELECT record FROM idempotency_records WHERE key = {key} AND expires_at > clock_timestamp()"
    ))
}

/// Gives a row if the key had none, and leaves an expired one for [`record`] to replace.
///
/// Under a strict isolation a `SELECT` would miss a record that is newer than the snapshot, and
/// would lock a page of the index, so that requests with other keys failed to serialize.
pub(super) fn reserve(key: &StoreKey) -> Sql {
    let key = literal(key);
    AssertSqlSafe(format!(
        "INSERT INTO idempotency_records (key, record, expires_at) VALUES ({key}, '', '-infinity')
        ON CONFLICT (key) DO NOTHING RETURNING 1"
    ))
}

/// Changes no row if the key has a live record.
pub(super) fn record(key: &StoreKey, life: Duration) -> Sql {
    let (key, life) = (literal(key), interval(life));
    AssertSqlSafe(format!(
        "INSERT INTO idempotency_records AS held (key, record, expires_at)
        VALUES ({key}, $1, clock_timestamp() + {life})
        ON CONFLICT (key) DO UPDATE SET record = excluded.record, expires_at = excluded.expires_at
        WHERE held.expires_at <= clock_timestamp()"
    ))
}

/// Ends the session that holds the key's lock, if its instance has been silent for a whole lease,
/// both on that session and under the key `sign_of_life`. Gives a row if it did.
pub(super) fn evict(key: &StoreKey, sign_of_life: &StoreKey, lease: Duration) -> Sql {
    let (lock, sign_of_life, lease) = (lock_id(key), literal(sign_of_life), interval(lease));
    AssertSqlSafe(format!(
        "SELECT pg_terminate_backend(pid) FROM pg_locks JOIN pg_stat_activity USING (pid)
        WHERE locktype = 'advisory' AND granted AND objsubid = 1 AND datname = current_database()
        AND (classid::bigint << 32) | objid::bigint = {lock}
        AND wait_event_type = 'Client' AND state_change < clock_timestamp() - {lease}
        AND NOT EXISTS (
            SELECT FROM idempotency_records
            WHERE key = {sign_of_life} AND expires_at > clock_timestamp()
        )"
    ))
}
