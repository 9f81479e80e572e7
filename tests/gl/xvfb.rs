//! A private X server for one test.

#![cfg(target_os = "linux")]

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

pub struct Xvfb {
    process: Child,
    /// The number of its display.
    pub number: String,
}

impl Xvfb {
    /// Waits until the server accepts clients.
    pub fn start(options: &[&str]) -> Self {
        let mut process = Command::new("Xvfb")
            .args(["-displayfd", "1", "-screen", "0", "640x480x24", "-noreset", "-nolisten", "tcp"])
            .args(options)
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .expect("the test needs Xvfb");
        let mut line = String::new();
        BufReader::new(process.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
        let server = Self { process, number: line.trim().to_owned() };
        assert!(!server.number.is_empty(), "Xvfb ended before it opened a display");
        server
    }
}

impl Drop for Xvfb {
    fn drop(&mut self) {
        // SIGTERM lets the server remove its socket.
        Command::new("sh").args(["-c", &format!("kill {}", self.process.id())]).status().ok();
        self.process.wait().ok();
    }
}
