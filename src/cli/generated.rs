//! `config` and `completions`: texts that foldmap makes about itself.

use super::arguments::Arguments;
use super::output::{Status, print};
use crate::editor::Config;
use anyhow::{Context, Result};
use clap::CommandFactory;

pub fn default_config() -> Result<Status> {
    print(|out| out.write_all(Config::commented_defaults().as_bytes()))?;
    Ok(Status::Success)
}

pub fn config_path() -> Result<Status> {
    let path = Config::path().context("there is no home folder")?;
    print(|out| writeln!(out, "{}", path.display()))?;
    Ok(Status::Success)
}

pub fn completions(shell: clap_complete::Shell) -> Result<Status> {
    // The generator panics if a write fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "foldmap", &mut script);
    print(|out| out.write_all(&script))?;
    Ok(Status::Success)
}
