//! What `RedisStore::connect` accepts, and what it refuses at the start.

use std::process::{Command, Stdio};

use api_error_catalog_middleware::idempotency::RedisStore;
use api_error_catalog_tests::redis_server::{RedisServer, free_port};
use redis::Value;
use tempfile::TempDir;

use crate::healing::shop_at;
use crate::process::{Instance, Keys, Setup};
use crate::redis_admin::{Admin, cluster};
use crate::support::{Log, Shop, layer, send};

#[tokio::test]
#[ignore = "needs redis-server"]
async fn connect_names_what_would_fail_each_write() {
    let redis = RedisServer::start(&[]);
    let mut admin = Admin::of(&redis);
    admin.run("ACL SETUSER no-scripts on >secret ~* +@all -@scripting");
    admin.run("ACL SETUSER no-evalsha on >secret ~* +@all -evalsha");
    admin.run("ACL SETUSER no-get on >secret ~idempotency:* +@scripting +set");
    admin.run("ACL SETUSER no-set on >secret ~idempotency:* +@all -@write");
    admin.run(
        "ACL SETUSER least on >secret ~idempotency:* +evalsha +script|load +get +set +del +pexpire",
    );
    admin.run("ACL SETUSER own-prefix on >secret ~orders:* +evalsha +script|load +get +set");
    admin.run("ACL SETUSER own-prefix-no-set on >secret ~orders:* +evalsha +script|load +get");
    admin.run("CONFIG SET requirepass secret");
    let url = |login: &str| redis.url().replace("//", &format!("//{login}"));
    for (login, cause) in [
        ("", "authentication required"),
        (":wrong@", "invalid username-password pair"),
        ("no-scripts:secret@", "no permissions to run the 'script|load' command"),
        ("no-evalsha:secret@", "no permissions to run the 'evalsha' command"),
        ("no-get:secret@", "may not run get"),
        ("no-set:secret@", "may not run set"),
        ("own-prefix-no-set:secret@", "may not run set"),
    ] {
        let error = RedisStore::connect(url(login)).await.unwrap_err().to_string();
        assert!(error.to_lowercase().contains(cause) && !error.contains("secret"), "{error}");
    }
    RedisStore::connect(url("own-prefix:secret@")).await.unwrap();
    assert_eq!(admin.ask::<u32>("DBSIZE"), 0);
    shop_at(&url("least:secret@")).await;
}

/// ElastiCache Serverless looks like a cluster with one shard, and refuses a script without a key.
#[tokio::test]
#[ignore = "needs redis-server"]
async fn a_cluster_with_one_shard_works_and_each_script_declares_a_key() {
    let nodes = cluster(1).await;
    let mut admin = Admin::of(&nodes[0]);
    admin.run("CONFIG SET slowlog-log-slower-than 0");
    shop_at(&nodes[0].url()).await;

    type Entry = (Value, Value, Value, Vec<Vec<u8>>, Value, Value);
    let commands = admin.ask::<Vec<Entry>>("SLOWLOG GET -1").into_iter().map(|entry| entry.3);
    let scripts = Vec::from_iter(commands.filter(|command| command[0].starts_with(b"EVAL")));
    assert!(scripts.iter().any(|script| script.get(3).is_some_and(|key| key == b"idempotency:")));
    assert!(scripts.iter().all(|script| script[2] == b"1"), "{scripts:?}");
}

#[tokio::test]
#[ignore = "needs redis-server"]
async fn one_node_of_a_cluster_is_refused_with_the_remedy() {
    const REMEDY: &str = "pass a `ClusterConnection` to `RedisStore::new`";
    let (log, _guard) = Log::capture();
    let nodes = cluster(3).await;
    for node in &nodes {
        let mut admin = Admin::of(node);
        admin.run("ACL SETUSER least on >secret ~idempotency:* +@scripting +get +set");
        admin.run("ACL SETUSER own-prefix on >secret ~orders:* +@all");
        for login in ["", "least:secret@", "own-prefix:secret@"] {
            let url = node.url().replace("//", &format!("//{login}"));
            let error = RedisStore::connect(url).await.unwrap_err().to_string();
            assert!(error.contains(REMEDY), "{error}");
        }
    }

    // This user can ask nothing that would tell, so the log has to.
    Admin::of(&nodes[0]).run("ACL SETUSER blind on >secret ~orders:* +@scripting +get +set");
    let store = RedisStore::connect(nodes[0].url().replace("//", "//blind:secret@")).await.unwrap();
    let server = Shop::new().open(layer(store.key_prefix("orders:"))).await;
    for key in 0..8 {
        send(server.post("/orders", &key.to_string())).await;
    }
    assert!(log.text().contains(REMEDY), "{}", log.text());
}

/// The client is a process of its own, as the roots to trust come from the environment.
#[tokio::test]
#[ignore = "needs redis-server and openssl"]
async fn rediss_works_with_a_trusted_certificate_only() {
    let directory = TempDir::new().unwrap();
    let file = |name: &str| directory.path().join(name).to_str().unwrap().to_owned();
    for name in ["server", "stranger"] {
        let request = format!(
            "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN={name} \
             -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:FALSE \
             -keyout {name}.key -out {name}.crt"
        );
        let mut openssl = Command::new("openssl");
        let made = openssl.args(request.split(' ')).current_dir(&directory).output().unwrap();
        assert!(made.status.success(), "{made:?}");
    }
    let (port, certificate, key) =
        (free_port().to_string(), file("server.crt"), file("server.key"));
    let redis = RedisServer::start(&[
        "--tls-port",
        &port,
        "--tls-cert-file",
        &certificate,
        "--tls-key-file",
        &key,
        "--tls-auth-clients",
        "no",
    ]);
    let trusting = async |certificate: &str, installs_tls_provider| {
        let setup = Setup::new(Keys::Redis(format!("rediss://127.0.0.1:{port}/")));
        let mut command = Setup { installs_tls_provider, ..setup }.command();
        command.env("SSL_CERT_FILE", certificate).env_remove("SSL_CERT_DIR").stderr(Stdio::null());
        Instance::start(&mut command).await
    };
    for (key, installs_tls_provider) in [("ours", false), ("the program's", true)] {
        assert!(trusting(&file("stranger.crt"), installs_tls_provider).await.is_none());

        let instance = trusting(&certificate, installs_tls_provider).await.unwrap();
        let first = instance.server.settled("/entries", key).await;
        Admin::of(&redis).run("CLIENT KILL TYPE normal");
        assert_eq!(instance.server.settled("/entries", key).await, first.replayed());
    }
}
