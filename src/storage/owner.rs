//! The process that a file belongs to, spelt in the file's name, for where no lock can tell.

use crate::platform::{self, Process};
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Liveness {
    Running,
    Gone,
    /// As for a process of another machine.
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Owner {
    /// A hash of the machine's name.
    host: u64,
    process: u32,
    started: u64,
}

impl Owner {
    pub fn this_process() -> Self {
        let process = std::process::id();
        let started = match platform::find_process(process) {
            Some(Process::Running { started }) => started,
            Some(Process::Gone) | None => 0,
        };
        Self { host: this_host(), process, started }
    }

    /// Reads what `Display` wrote, as the last field of a name that has `-` between its fields.
    pub fn at_end_of(name: &str) -> Option<Self> {
        let mut parts = name.rsplit('-').next()?.split('_');
        Some(Self {
            host: u64::from_str_radix(parts.next()?, 16).ok()?,
            process: parts.next()?.parse().ok()?,
            started: parts.next()?.parse().ok()?,
        })
    }

    pub fn liveness(self) -> Liveness {
        if self.host != this_host() {
            return Liveness::Unknown;
        }
        match platform::find_process(self.process) {
            Some(Process::Running { started }) if started == self.started || started == 0 => {
                Liveness::Running
            }
            Some(Process::Running { .. } | Process::Gone) => Liveness::Gone,
            None => Liveness::Unknown,
        }
    }
}

impl fmt::Display for Owner {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{:x}_{}_{}", self.host, self.process, self.started)
    }
}

fn this_host() -> u64 {
    xxhash_rust::xxh3::xxh3_64(&platform::host_name())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_owner_is_read_back_from_a_name() {
        let owner = Owner::this_process();
        assert_eq!(Owner::at_end_of(&format!("key-editor-{owner}")), Some(owner));
        assert_eq!(Owner::at_end_of("key-editor-0123456789abcdef"), None);
    }

    #[test]
    fn only_a_process_of_this_machine_is_judged() {
        let owner = Owner::this_process();
        assert_eq!(owner.liveness(), Liveness::Running);
        assert_eq!(Owner { host: !owner.host, ..owner }.liveness(), Liveness::Unknown);
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn a_later_process_with_the_same_number_is_not_the_owner() {
        let owner = Owner::this_process();
        assert_eq!(Owner { started: owner.started + 1, ..owner }.liveness(), Liveness::Gone);
    }
}
