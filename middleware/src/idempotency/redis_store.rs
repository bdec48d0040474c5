//! The store in Redis.

use std::fmt;
use std::sync::{Arc, LazyLock};
use std::time::Duration;

use redis::aio::{ConnectionLike, ConnectionManager, ConnectionManagerConfig};
use redis::{Client, IntoConnectionInfo, RedisError, RedisResult, Script};

use super::store::{self, Put, Store, StoreError, StoreKey};

static PUT: LazyLock<Script> = LazyLock::new(|| {
    Script::new(
        "local held = redis.call('GET', KEYS[1])
         if held and held ~= ARGV[1] then return held end
         redis.call('SET', KEYS[1], ARGV[2], 'PX', ARGV[3])
         return false",
    )
});

static RELEASE: LazyLock<Script> = LazyLock::new(|| {
    Script::new("if redis.call('GET', KEYS[1]) == ARGV[1] then redis.call('DEL', KEYS[1]) end")
});

/// A [`Store`] that several instances share.
///
/// Each operation is one script on one key, so it suits a cluster. Run Redis with
/// `maxmemory-policy noeviction` and `appendonly yes`: a record that it forgets is a write that can
/// run again.
///
/// ```no_run
/// use api_error_catalog_middleware::idempotency::{RedisStore, redis::RedisResult};
///
/// # async fn example() -> RedisResult<()> {
/// let store = RedisStore::connect("redis://127.0.0.1/").await?.key_prefix("orders:idempotency:");
/// # Ok(()) }
/// ```
#[derive(Clone)]
pub struct RedisStore<Connection = ConnectionManager> {
    connection: Connection,
    prefix: Arc<str>,
}

impl RedisStore {
    /// Connects to one server, and again whenever the connection is lost.
    ///
    /// # Errors
    ///
    /// If the address is invalid, or the server cannot be reached.
    pub async fn connect(address: impl IntoConnectionInfo) -> RedisResult<Self> {
        // Waiting is left to the layer's timeout. A request that finds the connection lost starts
        // the next attempt, so a long backoff here would only outlast the outage.
        let config =
            ConnectionManagerConfig::new().set_number_of_retries(1).set_response_timeout(None);
        Ok(Self::new(ConnectionManager::new_with_config(Client::open(address)?, config).await?))
    }
}

impl<Connection> RedisStore<Connection> {
    /// Uses a connection of your own, such as a `ClusterConnection`. It is cloned for each
    /// operation, and must reconnect by itself.
    pub fn new(connection: Connection) -> Self {
        Self { connection, prefix: "idempotency:".into() }
    }

    /// Sets the text before each key's 64 hex digits, `idempotency:` by default. Services that
    /// share a server need a prefix each.
    #[must_use]
    pub fn key_prefix(self, prefix: impl AsRef<str>) -> Self {
        Self { prefix: prefix.as_ref().into(), ..self }
    }

    fn name(&self, key: &StoreKey) -> String {
        format!("{}{key}", self.prefix)
    }
}

impl<Connection> Store for RedisStore<Connection>
where
    Connection: ConnectionLike + Clone + Send + Sync + 'static,
{
    async fn put(
        &self,
        key: &StoreKey,
        claim: &[u8],
        record: &[u8],
        time_to_live: Duration,
    ) -> Result<Put, StoreError> {
        let millis = store::bounded(time_to_live).as_millis();
        let mut call = PUT.key(self.name(key));
        call.arg(claim).arg(record).arg(millis.to_string());
        let held: Option<Vec<u8>> =
            call.invoke_async(&mut self.connection.clone()).await.map_err(store_error)?;
        Ok(held.map_or(Put::Stored, |held| Put::Occupied(held.into())))
    }

    async fn release(&self, key: &StoreKey, claim: &[u8]) -> Result<(), StoreError> {
        let mut call = RELEASE.key(self.name(key));
        call.arg(claim).invoke_async(&mut self.connection.clone()).await.map_err(StoreError::new)
    }
}

/// Before Redis 7 the refusal is wrapped in a script error, so only its text tells.
fn store_error(error: RedisError) -> StoreError {
    let is_full = error.detail().is_some_and(|text| text.contains("used memory > 'maxmemory'"));
    if is_full { StoreError::full() } else { StoreError::new(error) }
}

// A connection's `Debug` may show its password.
impl<Connection> fmt::Debug for RedisStore<Connection> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RedisStore").field("key_prefix", &self.prefix).finish_non_exhaustive()
    }
}
