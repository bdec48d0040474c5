//! Finding out at the start what would otherwise fail each write. Nothing here writes.

use std::collections::HashSet;
use std::io;

use redis::aio::{ConnectionLike as _, MultiplexedConnection};
use redis::{RedisError, RedisResult, Script, ServerError, Value};

/// The states that a server leaves by itself.
const TEMPORARY: [&str; 5] = ["BUSY", "CLUSTERDOWN", "LOADING", "MASTERDOWN", "OOM"];

/// The store's real prefix is set later. So the user may have no right to this key, and that
/// refusal does not count. Redis checks the right to the command first.
const KEY: &str = "idempotency:";

/// These keys hash to slots all over the range, so hardly any node of a cluster has them all.
const SAMPLE_KEYS: usize = 32;

pub(super) async fn run(connection: &mut MultiplexedConnection) -> RedisResult<()> {
    // ElastiCache Serverless refuses a script that declares no key.
    let script = Script::new("return KEYS[1]");
    let ran = match script.load_async(connection).await {
        Ok(_) => script.key(KEY).invoke_async::<()>(connection).await,
        Err(error) => Err(error),
    };
    match ran.map_err(explain_moved) {
        Err(error) if error.code().is_some_and(|code| TEMPORARY.contains(&code)) => return Ok(()),
        Err(error) if error.code() == Some("NOPERM") && !names_a_command(error.detail()) => {}
        ran => ran?,
    }

    let mut probes = redis::pipe();
    probes.cmd("GET").arg(KEY);
    // Redis checks the rights, and then refuses these arguments.
    probes.cmd("SET").arg(&[KEY, "", "NX", "XX"]);
    probes.cmd("CLUSTER").arg("SLOTS");
    // For a user who may not run that.
    for number in 0..SAMPLE_KEYS {
        probes.cmd("GET").arg(format!("{KEY}{number}"));
    }
    let replies = connection.req_packed_commands(&probes, 0, probes.len()).await?;

    for (command, reply) in ["GET", "SET"].into_iter().zip(&replies) {
        if refusal(reply, "NOPERM").is_some_and(|error| names_a_command(error.details())) {
            let cause = format!("this Redis user may not run {command}, which each write needs");
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, cause).into());
        }
    }
    // A cluster that shows a single endpoint for all slots, as a serverless one does, is fine.
    if replies.get(2).is_some_and(|slots| count_primaries(slots) > 1)
        || replies.iter().any(|reply| refusal(reply, "MOVED").is_some())
    {
        return Err(one_node_of_a_cluster());
    }
    Ok(())
}

/// Replaces Redis's `MOVED` with an error that names the remedy.
pub(super) fn explain_moved(error: RedisError) -> RedisError {
    if error.code() == Some("MOVED") { one_node_of_a_cluster() } else { error }
}

fn one_node_of_a_cluster() -> RedisError {
    const CAUSE: &str = "this address is one node of a Redis cluster, which does not serve every \
        key; turn on the redis crate's feature `cluster-async`, and pass a `ClusterConnection` to \
        `RedisStore::new`";
    io::Error::new(io::ErrorKind::InvalidInput, CAUSE).into()
}

fn refusal<'a>(reply: &'a Value, code: &str) -> Option<&'a ServerError> {
    match reply {
        Value::ServerError(error) if error.code() == code => Some(error),
        _ => None,
    }
}

/// `NOPERM` is the code both for a command and for a key, so only the text tells them apart.
fn names_a_command(text: Option<&str>) -> bool {
    text.is_some_and(|text| text.contains("to run the"))
}

/// Each range of `CLUSTER SLOTS` is `[first, last, [host, port, ..], replicas..]`.
fn count_primaries(slots: &Value) -> usize {
    let address = |range: &Value| {
        let [host, port, ..] = range.as_sequence()?.get(2)?.as_sequence()? else { return None };
        Some(format!("{host:?}:{port:?}"))
    };
    let ranges = slots.as_sequence().unwrap_or_default();
    ranges.iter().filter_map(address).collect::<HashSet<_>>().len()
}
