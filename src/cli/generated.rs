//! `config`, `completions` and `man`: texts that foldmap makes about itself.

use super::arguments::Arguments;
use super::output::{Status, print};
use crate::editor::Config;
use anyhow::{Context, Result};
use clap::CommandFactory;
use clap_mangen::Man;
use std::io::{self, Write};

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

/// One page, with a section for each subcommand.
pub fn man_page() -> Result<Status> {
    let mut program = Arguments::command().disable_help_subcommand(true);
    program.build();
    let page = Man::new(program.clone());
    print(|out| {
        page.render_title(out)?;
        page.render_name_section(out)?;
        page.render_synopsis_section(out)?;
        page.render_options_section(out)?;
        for subcommand in program.get_subcommands() {
            write_man_section(out, subcommand)?;
        }
        page.render_extra_section(out)
    })?;
    Ok(Status::Success)
}

fn write_man_section(out: &mut dyn Write, subcommand: &clap::Command) -> io::Result<()> {
    let page = Man::new(subcommand.clone());
    let mut roff = Vec::new();
    page.render_synopsis_section(&mut roff)?;
    page.render_description_section(&mut roff)?;
    page.render_options_section(&mut roff)?;
    writeln!(out, ".SH \"FOLDMAP {}\"", subcommand.get_name().to_uppercase())?;
    // Its own sections become subsections.
    out.write_all(String::from_utf8_lossy(&roff).replace("\n.SH ", "\n.SS ").as_bytes())
}
