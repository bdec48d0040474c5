//! Setting up the Redis servers that a test has started.

use api_error_catalog_tests::redis_server::{RedisServer, free_port};
use redis::{Connection, FromRedisValue};

use crate::support::eventually;

pub struct Admin(Connection);

impl Admin {
    pub fn of(redis: &RedisServer) -> Self {
        Self(redis::Client::open(redis.url()).unwrap().get_connection().unwrap())
    }

    pub fn ask<T: FromRedisValue>(&mut self, line: &str) -> T {
        redis::Cmd::new().arg(Vec::from_iter(line.split(' '))).query(&mut self.0).expect(line)
    }

    pub fn run(&mut self, line: &str) {
        self.ask::<redis::Value>(line);
    }
}

/// A cluster whose nodes each have an equal share of the slots.
pub async fn cluster(shards: usize) -> Vec<RedisServer> {
    const SLOTS: usize = 16384;
    let mut nodes = Vec::new();
    for shard in 0..shards {
        let bus = free_port().to_string();
        let node = RedisServer::start(&[
            "--cluster-enabled",
            "yes",
            "--cluster-port",
            &bus,
            "--cluster-announce-ip",
            "127.0.0.1",
        ]);
        let (first, last) = (SLOTS * shard / shards, SLOTS * (shard + 1) / shards - 1);
        Admin::of(&node).run(&format!("CLUSTER ADDSLOTSRANGE {first} {last}"));
        for other in &nodes {
            Admin::of(other).run(&format!("CLUSTER MEET 127.0.0.1 {} {bus}", node.port()));
        }
        nodes.push(node);
    }
    for mut admin in nodes.iter().map(Admin::of) {
        let mut is_ready = || admin.ask::<String>("CLUSTER INFO").contains("cluster_state:ok");
        eventually(async || is_ready().then_some(())).await;
    }
    nodes
}
