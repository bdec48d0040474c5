//! A connection that is replaced whenever it fails.
//!
//! The redis crate's `ConnectionManager` reconnects only after an I/O error. It stays on a demoted
//! primary, waits on a silent connection, and keeps a refused password for good.

use std::io;
use std::pin::pin;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use redis::aio::MultiplexedConnection;
use redis::{
    AsyncConnectionConfig, Client, FromRedisValue, RedisError, RedisResult, Script,
    ScriptInvocation,
};
use tokio::sync::watch;
use tokio::time::{self, Instant};

const CONNECTION_TIMEOUT: Duration = Duration::from_secs(2);

/// Half of the layer's default timeout, which leaves the other half for a new connection.
const LONGEST_SILENCE: Duration = Duration::from_secs(1);

/// A server that refuses everything is not flooded with connections.
const BETWEEN_CONNECTIONS: Duration = Duration::from_millis(100);

pub(super) struct Healing(Mutex<Current>);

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

impl Healing {
    pub(super) async fn connect(client: Client) -> RedisResult<Self> {
        let session = Session::begin(client.clone(), Instant::now());
        let mut connection = session.connection().await?;
        let checked = time::timeout(CONNECTION_TIMEOUT, check_rights(&mut connection)).await;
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
        second.invoke(call, second.connection().await?).await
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
            let config = AsyncConnectionConfig::new()
                .set_connection_timeout(Some(CONNECTION_TIMEOUT))
                .set_response_timeout(None);
            sender.send_replace(Some(
                client.get_multiplexed_async_connection_with_config(&config).await,
            ));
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

    /// The silence is that of the connection. A call that waits behind others is not given up, and
    /// calls that the layer has cut short add up.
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

/// Gives the first command that the user may not run. Redis checks the rights, and then refuses the
/// arguments, so nothing is written. A refusal of the key does not count, because the user's rights
/// may cover only a prefix that is yet to be set.
const FORBIDDEN_COMMAND: &str = "
    for _, call in ipairs({{'GET', 'idempotency:'}, {'SET', 'idempotency:', '', 'NX', 'XX'}}) do
        local reply = redis.pcall(unpack(call))
        if type(reply) == 'table' and string.find(reply.err or '', 'run th.*command') then
            return call[1]
        end
    end
    return false";

async fn check_rights(connection: &mut MultiplexedConnection) -> RedisResult<()> {
    const PASSING: [&str; 4] = ["BUSY", "LOADING", "MASTERDOWN", "OOM"];
    let script = Script::new(FORBIDDEN_COMMAND);
    let result: RedisResult<Option<String>> = match script.load_async(connection).await {
        Ok(_) => script.invoke_async(connection).await,
        Err(error) => Err(error),
    };
    match result {
        Ok(None) => Ok(()),
        Ok(Some(command)) => {
            let cause = format!("this Redis user may not run {command}, which each write needs");
            Err(io::Error::new(io::ErrorKind::PermissionDenied, cause).into())
        }
        Err(error) if error.code().is_some_and(|code| PASSING.contains(&code)) => Ok(()),
        Err(error) => Err(error),
    }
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
