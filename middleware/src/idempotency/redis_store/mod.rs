//! The store in Redis.

mod reconnecting;
mod startup_check;
#[cfg(feature = "redis-tls")]
mod tls;

use std::fmt;
use std::sync::{Arc, LazyLock};
use std::time::Duration;

use redis::aio::{ConnectionLike, ConnectionManager};
use redis::{
    Client, FromRedisValue, IntoConnectionInfo, RedisError, RedisResult, Script, ScriptInvocation,
};

use self::reconnecting::{ReconnectingConnection, is_full};
use super::store::{self, Put, Store, StoreError, StoreKey};

/// At `maxmemory` Redis refuses `SET` but not `PEXPIRE`, so a running request keeps its lease. A
/// user without the right to `PEXPIRE` renews by `SET`.
static PUT: LazyLock<Script> = LazyLock::new(|| {
    Script::new(
        "local held = redis.call('GET', KEYS[1])
         if held and held ~= ARGV[1] then return held end
         if held == ARGV[2] and redis.pcall('PEXPIRE', KEYS[1], ARGV[3]) == 1 then return false end
         redis.call('SET', KEYS[1], ARGV[2], 'PX', ARGV[3])
         return false",
    )
});

static RELEASE: LazyLock<Script> = LazyLock::new(|| {
    Script::new("if redis.call('GET', KEYS[1]) == ARGV[1] then redis.call('DEL', KEYS[1]) end")
});

/// A [`Store`] in Redis, which several instances can share.
///
/// Run Redis with `maxmemory-policy noeviction` and `appendonly yes`. If it forgets a record, a retry
/// runs the write again. Each operation is one script on one key, so the store works in a cluster.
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
    link: Link<Connection>,
    prefix: Arc<str>,
}

#[derive(Clone)]
enum Link<Connection> {
    Given(Connection),
    Reconnecting(Arc<ReconnectingConnection>),
}

impl RedisStore {
    /// Connects to one server. The store connects again whenever the connection is lost, falls
    /// silent or stops taking writes. A `rediss://` address needs the feature `redis-tls`.
    ///
    /// # Errors
    ///
    /// If the address is invalid, if the server cannot be reached, or if it refuses the password,
    /// scripts, `GET` or `SET`. Also if the server is one node of a cluster with several shards: use
    /// [`RedisStore::new`] for that.
    pub async fn connect(address: impl IntoConnectionInfo) -> RedisResult<Self> {
        let connection = ReconnectingConnection::connect(Client::open(address)?).await?;
        Ok(Self::with_link(Link::Reconnecting(Arc::new(connection))))
    }
}

impl<Connection> RedisStore<Connection> {
    /// Uses a connection of your own, such as a `ClusterConnection`. It is cloned for each
    /// operation, and must reconnect by itself.
    pub fn new(connection: Connection) -> Self {
        Self::with_link(Link::Given(connection))
    }

    fn with_link(link: Link<Connection>) -> Self {
        Self { link, prefix: "idempotency:".into() }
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

impl<Connection: ConnectionLike + Clone> Link<Connection> {
    async fn invoke<T: FromRedisValue>(&self, call: &ScriptInvocation<'_>) -> RedisResult<T> {
        match self {
            Self::Given(connection) => call.invoke_async(&mut connection.clone()).await,
            Self::Reconnecting(connection) => connection.invoke(call).await,
        }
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
        let held: Option<Vec<u8>> = self.link.invoke(&call).await.map_err(store_error)?;
        Ok(held.map_or(Put::Stored, |held| Put::Occupied(held.into())))
    }

    async fn release(&self, key: &StoreKey, claim: &[u8]) -> Result<(), StoreError> {
        let mut call = RELEASE.key(self.name(key));
        self.link.invoke(call.arg(claim)).await.map_err(StoreError::new)
    }
}

fn store_error(error: RedisError) -> StoreError {
    if is_full(&error) { StoreError::full() } else { StoreError::new(error) }
}

// A connection's `Debug` may show its password.
impl<Connection> fmt::Debug for RedisStore<Connection> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RedisStore").field("key_prefix", &self.prefix).finish_non_exhaustive()
    }
}
