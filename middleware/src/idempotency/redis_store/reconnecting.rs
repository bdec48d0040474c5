//! A connection that is replaced whenever it fails.
//!
//! The redis crate's `ConnectionManager` reconnects only after an I/O error. It stays on a demoted
//! primary, waits on a silent connection, and never tries again after a refused password.

use std::io;
use std::pin::pin;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use redis::aio::MultiplexedConnection;
use redis::{
    AsyncConnectionConfig, Client, FromRedisValue, RedisError, RedisResult, ScriptInvocation,
};
use tokio::sync::watch;
use tokio::task::JoinSet;
use tokio::time::{self, Instant};

use super::startup_check;

const CONNECTION_TIMEOUT: Duration = Duration::from_secs(2);

/// Half of the layer's default timeout, which leaves the other half for a new connection.
const LONGEST_SILENCE: Duration = Duration::from_secs(1);

/// A server that refuses everything is not flooded with connections.
const BETWEEN_CONNECTIONS: Duration = Duration::from_millis(100);

pub(super) struct ReconnectingConnection(Mutex<Current>);

struct Current {
    client: Client,
    session: Arc<Session>,
}

/// One attempt to connect, and the connection that came of it.
struct Session {
    begun: Instant,
    connection: watch::Receiver<Option<RedisResult<MultiplexedConnection>>>,
    /// When the first command since the last reply was sent.
    waiting_since: Mutex<Option<Instant>>,
}

impl ReconnectingConnection {
    pub(super) async fn connect(client: Client) -> RedisResult<Self> {
        let session = Session::begin(client.clone(), Instant::now());
        let mut connection = session.connection().await?;
        let checked = time::timeout(CONNECTION_TIMEOUT, startup_check::run(&mut connection)).await;
        checked.map_err(|_| silence())??;
        Ok(Self(Mutex::new(Current { client, session })))
    }

    /// Sends the call a second time if the connection fails, so it must be idempotent.
    pub(super) async fn invoke<T: FromRedisValue>(
        &self,
        call: &ScriptInvocation<'_>,
    ) -> RedisResult<T> {
        let first = Arc::clone(&locked(&self.0).session);
        match first.invoke_unless_silent(call).await {
            Err(error) if !is_full(&error) && !is_about_one_key(&error) => {}
            answered => return answered,
        }
        // Waiting is left to the layer's timeout, as the server may only be slow.
        let second = self.successor_of(&first);
        second.invoke(call, second.connection().await?).await.map_err(startup_check::explain_moved)
    }

    fn successor_of(&self, failed: &Arc<Session>) -> Arc<Session> {
        let mut current = locked(&self.0);
        if Arc::ptr_eq(&current.session, failed) {
            let start = Instant::now().max(failed.begun + BETWEEN_CONNECTIONS);
            current.session = Session::begin(current.client.clone(), start);
        }
        Arc::clone(&current.session)
    }
}

impl Session {
    /// Connects in a task of its own, which a request that gives up does not cancel. The server's
    /// name is resolved anew.
    fn begin(client: Client, start: Instant) -> Arc<Self> {
        let (sender, connection) = watch::channel(None);
        tokio::spawn(async move {
            time::sleep_until(start).await;
            // These tasks end with the session.
            let mut drivers = JoinSet::new();
            let connected = time::timeout(CONNECTION_TIMEOUT, connect(&client, &mut drivers)).await;
            sender.send_replace(Some(connected.unwrap_or_else(|_| Err(silence()))));
            sender.closed().await;
        });
        Arc::new(Self { begun: start, connection, waiting_since: Mutex::default() })
    }

    async fn connection(&self) -> RedisResult<MultiplexedConnection> {
        let mut connection = self.connection.clone();
        let result = connection.wait_for(Option::is_some).await.ok().and_then(|done| done.clone());
        result.unwrap_or_else(|| Err(io::Error::other("connecting to Redis was cut short").into()))
    }

    async fn invoke<T: FromRedisValue>(
        &self,
        call: &ScriptInvocation<'_>,
        mut connection: MultiplexedConnection,
    ) -> RedisResult<T> {
        self.waiting_since();
        let reply = call.invoke_async(&mut connection).await;
        *locked(&self.waiting_since) = None;
        reply
    }

    /// Silence is measured for the connection, and not for each call. So a call that waits behind
    /// others is not given up, and the waits of calls that the layer has cancelled add up.
    async fn invoke_unless_silent<T: FromRedisValue>(
        &self,
        call: &ScriptInvocation<'_>,
    ) -> RedisResult<T> {
        let mut reply = pin!(self.invoke(call, self.connection().await?));
        loop {
            let deadline = self.waiting_since() + LONGEST_SILENCE;
            if deadline <= Instant::now() {
                return Err(silence());
            }
            if let Ok(reply) = time::timeout_at(deadline, &mut reply).await {
                return reply;
            }
        }
    }

    fn waiting_since(&self) -> Instant {
        *locked(&self.waiting_since).get_or_insert_with(Instant::now)
    }
}

/// If the connection needs a task to drive it, that goes into `drivers`.
async fn connect(client: &Client, drivers: &mut JoinSet<()>) -> RedisResult<MultiplexedConnection> {
    let config =
        AsyncConnectionConfig::new().set_connection_timeout(None).set_response_timeout(None);
    #[cfg(feature = "redis-tls")]
    if let Some(stream) = super::tls::connect_if_needed(client.get_connection_info()).await? {
        let settings = client.get_connection_info().redis_settings();
        let (connection, driver) =
            MultiplexedConnection::new_with_config(settings, stream, config).await?;
        drivers.spawn(driver);
        return Ok(connection);
    }
    #[cfg(not(feature = "redis-tls"))]
    let _ = drivers;
    client.get_multiplexed_async_connection_with_config(&config).await
}

/// Before Redis 7 the refusal is wrapped in a script error, so only its text tells.
pub(super) fn is_full(error: &RedisError) -> bool {
    error.detail().is_some_and(|text| text.contains("used memory > 'maxmemory'"))
}

fn is_about_one_key(error: &RedisError) -> bool {
    error.code() == Some("WRONGTYPE")
}

fn silence() -> RedisError {
    io::Error::new(io::ErrorKind::TimedOut, "Redis does not answer").into()
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
