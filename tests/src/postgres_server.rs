//! PostgreSQL and PgBouncer on loopback, for one test or benchmark.

use std::fs::{self, File};
use std::os::unix::fs::{MetadataExt as _, chown};
use std::os::unix::process::CommandExt as _;
use std::path::{Path, PathBuf};
use std::process::{Child, Command};
use std::time::Duration;
use std::{env, thread};

use tempfile::TempDir;

use crate::redis_server::free_port;
use crate::signal;

/// Neither program runs as root.
const NOBODY: u32 = 65534;

/// Stops the server when dropped.
pub struct PostgresServer {
    process: Child,
    home: Home,
    settings: Vec<String>,
}

impl PostgresServer {
    /// Each setting is a `name=value`.
    pub fn start(settings: &[&str]) -> Self {
        let home = Home::new();
        let options = ["--no-sync", "--auth=trust", "--username=postgres", "--no-locale", "data"];
        let created = home.command("initdb").args(options).status();
        assert!(created.unwrap().success(), "initdb failed: {}", home.log());
        let settings = Vec::from_iter(settings.iter().map(|setting| format!("--{setting}")));
        let mut server = Self { process: launch(&home, &settings), home, settings };
        server.home.wait_until_ready(&mut server.process);
        server
    }

    pub fn url(&self) -> String {
        self.home.url()
    }

    /// `INT` is a fast shutdown. After `QUIT` the server must recover, as after a crash.
    pub fn stop(&mut self, signal: &str) {
        if self.process.try_wait().unwrap().is_none() {
            signal::send(signal, self.process.id());
            self.process.wait().unwrap();
        }
    }

    /// Starts the stopped server again, on its port and with its files.
    pub fn restart(&mut self) {
        self.process = launch(&self.home, &self.settings);
        self.home.wait_until_ready(&mut self.process);
    }
}

fn launch(home: &Home, settings: &[String]) -> Child {
    home.command("postgres")
        .args(["-D", "data", "-h", "127.0.0.1", "-k", "", "-p", &home.port.to_string()])
        .args(settings)
        .spawn()
        .unwrap()
}

impl Drop for PostgresServer {
    fn drop(&mut self) {
        self.stop("QUIT");
    }
}

/// PgBouncer in transaction mode. It stops when dropped.
pub struct PgBouncer {
    process: Child,
    home: Home,
}

impl PgBouncer {
    pub fn start(server: &PostgresServer, connections: u32) -> Self {
        let home = Home::new();
        // With `server_round_robin`, whatever leans on a session fails at once.
        let settings = format!(
            "[databases]\npostgres = host=127.0.0.1 port={} user=postgres\n\
             [pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {}\nunix_socket_dir =\n\
             auth_type = any\npool_mode = transaction\ndefault_pool_size = {connections}\n\
             server_round_robin = 1\nignore_startup_parameters = extra_float_digits\n",
            server.home.port, home.port,
        );
        fs::write(home.directory.path().join("pgbouncer.ini"), settings).unwrap();
        let process = home.command("pgbouncer").arg("pgbouncer.ini").spawn().unwrap();
        let mut bouncer = Self { process, home };
        bouncer.home.wait_until_ready(&mut bouncer.process);
        bouncer
    }

    pub fn url(&self) -> String {
        self.home.url()
    }
}

impl Drop for PgBouncer {
    fn drop(&mut self) {
        self.process.kill().unwrap();
        self.process.wait().unwrap();
    }
}

/// A server's port, directory and user.
struct Home {
    port: u16,
    directory: TempDir,
    is_root: bool,
}

impl Home {
    fn new() -> Self {
        let directory = TempDir::new().unwrap();
        let is_root = directory.path().metadata().unwrap().uid() == 0;
        if is_root {
            chown(&directory, Some(NOBODY), Some(NOBODY)).unwrap();
        }
        Self { port: free_port(), directory, is_root }
    }

    fn url(&self) -> String {
        format!("postgres://postgres@127.0.0.1:{}/postgres?sslmode=disable", self.port)
    }

    fn command(&self, program: &str) -> Command {
        let log = File::options().create(true).append(true).open(self.log_file()).unwrap();
        let mut command = Command::new(find(program));
        command.current_dir(&self.directory).stdout(log.try_clone().unwrap()).stderr(log);
        if self.is_root {
            command.uid(NOBODY).gid(NOBODY);
        }
        command
    }

    fn log_file(&self) -> PathBuf {
        self.directory.path().join("log")
    }

    fn log(&self) -> String {
        fs::read_to_string(self.log_file()).unwrap()
    }

    fn wait_until_ready(&self, process: &mut Child) {
        while !self
            .command("pg_isready")
            .args(["-q", "-d", &self.url()])
            .status()
            .unwrap()
            .success()
        {
            assert_eq!(process.try_wait().unwrap(), None, "the server stopped: {}", self.log());
            thread::sleep(Duration::from_millis(20));
        }
    }
}

/// Debian keeps these programs off a user's PATH.
fn find(program: &str) -> PathBuf {
    let versions = fs::read_dir("/usr/lib/postgresql").into_iter().flatten().flatten();
    let debian = versions.map(|version| version.path().join("bin")).max();
    let path = env::var_os("PATH").unwrap_or_default();
    let directories = debian.into_iter().chain(env::split_paths(&path));
    (directories.chain([Path::new("/usr/sbin").into()]))
        .map(|directory| directory.join(program))
        .find(|candidate| candidate.is_file())
        .unwrap_or_else(|| panic!("{program} must be on the PATH"))
}
