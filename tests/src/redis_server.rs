//! A Redis server on loopback, for one test or benchmark.

use std::io::{BufRead as _, BufReader, Write as _};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::Duration;

use tempfile::TempDir;

/// Stops the server when dropped.
pub struct RedisServer {
    process: Child,
    port: u16,
    options: Vec<String>,
    directory: TempDir,
}

pub fn free_port() -> u16 {
    crate::loopback::listen_blocking().1.port()
}

impl RedisServer {
    pub fn start(options: &[&str]) -> Self {
        let (port, directory) = (free_port(), TempDir::new().unwrap());
        let options = Vec::from_iter(options.iter().map(|&option| option.to_owned()));
        let process = launch(port, &directory, &options);
        let mut server = Self { process, port, options, directory };
        server.wait_until_ready();
        server
    }

    pub const fn port(&self) -> u16 {
        self.port
    }

    pub fn url(&self) -> String {
        format!("redis://127.0.0.1:{}/", self.port)
    }

    pub fn process_id(&self) -> u32 {
        self.process.id()
    }

    pub fn kill(&mut self) {
        self.process.kill().unwrap();
        self.process.wait().unwrap();
    }

    /// Starts the killed server again, on its port and with its files.
    pub fn restart(&mut self) {
        self.process = launch(self.port, &self.directory, &self.options);
        self.wait_until_ready();
    }

    fn wait_until_ready(&mut self) {
        let ping = |port| {
            let mut stream = TcpStream::connect(("127.0.0.1", port)).ok()?;
            stream.write_all(b"PING\r\n").ok()?;
            BufReader::new(stream).lines().next()?.ok()
        };
        while ping(self.port).is_none_or(|reply| reply != "+PONG") {
            assert_eq!(self.process.try_wait().unwrap(), None, "redis-server has stopped");
            thread::sleep(Duration::from_millis(10));
        }
    }
}

fn launch(port: u16, directory: &TempDir, options: &[String]) -> Child {
    Command::new("redis-server")
        .args(["--bind", "127.0.0.1", "--port", &port.to_string(), "--save", ""])
        .args(options)
        .current_dir(directory)
        .stdout(Stdio::null())
        .spawn()
        .expect("redis-server must be on the PATH")
}

impl Drop for RedisServer {
    fn drop(&mut self) {
        self.kill();
    }
}
