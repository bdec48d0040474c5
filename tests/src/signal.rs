//! Signals for the processes that a test has started.

use std::process::Command;

/// `name` is one of `kill -l`, such as `TERM`. The process must not have been waited for yet.
pub fn send(name: &str, process: u32) {
    let kill = Command::new("sh").args(["-c", &format!("kill -{name} {process}")]).status();
    assert!(kill.unwrap().success(), "SIG{name} could not be sent");
}
