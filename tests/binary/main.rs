//! The real binary: on the command line, in a pseudo-terminal, and under git.
#![cfg(unix)]

mod ergonotes;
mod finding;
mod formats;
mod freeplane;
mod merging;
mod proposal;
mod pty;
mod released;
mod safety;
mod scripting;
mod terminal;
mod typing;
mod windows;

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

const FEATURES: &str = include_str!("../fixtures/features.mm");
const SMALL: &str = "<map version=\"freeplane 1.9.13\">
<node TEXT=\"Atlas\" FOLDED=\"false\" ID=\"ID_1\">
<node TEXT=\"Launch\" ID=\"ID_2\">
<node TEXT=\"Pricing\" ID=\"ID_3\"/>
<node TEXT=\"Venue\" ID=\"ID_4\"/>
</node>
<node TEXT=\"Research\" ID=\"ID_5\"/>
</node>
</map>
";

/// `FOLDMAP_UNDER_TEST` may name another `foldmap`, such as a script that runs a build for
/// another system in an emulator.
fn binary() -> PathBuf {
    std::env::var_os("FOLDMAP_UNDER_TEST").unwrap_or(env!("CARGO_BIN_EXE_foldmap").into()).into()
}

/// A folder to work in, which is also the home folder.
struct Sandbox(tempfile::TempDir);

#[derive(Debug)]
struct Ran {
    status: i32,
    out: String,
    err: String,
}

impl Sandbox {
    /// It starts with [`SMALL`] as `a.mm`.
    fn new() -> Self {
        let sandbox = Self(tempfile::tempdir().unwrap());
        sandbox.write("a.mm", SMALL);
        sandbox
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> &Self {
        std::fs::write(self.path(name), bytes).unwrap();
        self
    }

    fn bytes(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    fn read(&self, name: &str) -> String {
        String::from_utf8(self.bytes(name)).unwrap()
    }

    fn environment(&self) -> [(&str, String); 5] {
        let binary = binary();
        let folder = binary.parent().unwrap().display();
        let path = format!("{folder}:{}", std::env::var("PATH").unwrap());
        let home = self.0.path().display().to_string();
        [
            ("PATH", path),
            ("HOME", home),
            ("TERM", "xterm-256color".into()),
            ("LANG", "C.UTF-8".into()),
            ("GIT_CONFIG_NOSYSTEM", "1".into()),
        ]
    }

    fn command(&self, script: &str) -> Command {
        let mut command = Command::new("sh");
        command.args(["-c", script]).current_dir(&self.0).env_clear().envs(self.environment());
        command
    }

    /// Runs a line of shell, in which `foldmap` is the binary under test.
    fn feed(&self, script: &str, input: &str) -> Ran {
        let mut child = self
            .command(script)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        let [out, err] = [output.stdout, output.stderr]
            .map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Ran { status: output.status.code().unwrap_or(-1), out, err }
    }

    /// What a script that must succeed prints.
    #[track_caller]
    fn ok(&self, script: &str) -> String {
        let ran = self.feed(script, "");
        assert_eq!(ran.status, 0, "{script}: {ran:?}");
        ran.out
    }

    #[track_caller]
    fn expect(&self, script: &str, status: i32, said: &str) -> &Self {
        let ran = self.feed(script, "");
        assert!(
            ran.status == status && (ran.out.contains(said) || ran.err.contains(said)),
            "{script}: {ran:?}"
        );
        self
    }

    #[track_caller]
    fn json(&self, script: &str) -> serde_json::Value {
        serde_json::from_str(&self.feed(script, "").out).unwrap()
    }
}
