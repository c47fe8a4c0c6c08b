//! The man page: the arguments as clap knows them, and then keys, files and the environment.

use super::arguments::Arguments;
use super::output::{Status, print};
use crate::editor::commands::TOPICS;
use anyhow::Result;
use clap::CommandFactory;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, bold, roman};
use std::io::{self, Write};

/// A name, and what there is to say about it.
type Definition = [&'static str; 2];

const FILES: &[Definition] = &[
    ["~/.config/foldmap/config.toml", "Settings and keys. 'foldmap config' prints the defaults."],
    ["~/.local/state/foldmap/recovery/", "Unsaved work, and work that was set aside."],
    ["~/.local/state/foldmap/versions/", "Earlier versions of the files that were saved."],
    ["~/.local/state/foldmap/latest/", "What the last save of each file wrote."],
    ["~/.local/state/foldmap/replaced/", "What another program replaced, or you overwrote."],
    ["~/.local/state/foldmap/opened/", "Files of a package that were opened in another program."],
    ["~/.local/state/foldmap/places.json", "Recent files, with the cursor's place in each."],
];

const ENVIRONMENT: &[Definition] = &[
    ["VISUAL, EDITOR", "The editor that a note is handed to."],
    ["XDG_CONFIG_HOME, XDG_STATE_HOME", "Take the place of ~/.config and ~/.local/state."],
    ["NO_COLOR", "If it is not empty, nothing is coloured."],
    ["TERM, COLORTERM", "Say how many colours there are. The editor refuses TERM=dumb."],
    ["TERM_PROGRAM, LC_TERMINAL, TMUX, STY", "Help to choose how pictures are drawn."],
    ["LC_ALL, LC_CTYPE, LANG", "Unless the locale is UTF-8, the screen is drawn in ASCII."],
    [
        "SSH_CONNECTION, SSH_TTY, SSH_CLIENT",
        "If one is set, links are copied and not opened, and the wait after Esc is longer.",
    ],
    ["TZ", "The time zone that dates are shown and read in."],
];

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
            write_subcommand(out, subcommand)?;
        }
        page.render_extra_section(out)?;
        let mut roff = Roff::new();
        add_keys(&mut roff);
        add_section(&mut roff, "FILES", FILES);
        add_section(&mut roff, "ENVIRONMENT", ENVIRONMENT);
        roff.to_writer(out)
    })?;
    Ok(Status::Success)
}

fn write_subcommand(out: &mut dyn Write, subcommand: &clap::Command) -> io::Result<()> {
    let page = Man::new(subcommand.clone());
    let mut roff = Vec::new();
    page.render_synopsis_section(&mut roff)?;
    page.render_description_section(&mut roff)?;
    page.render_options_section(&mut roff)?;
    writeln!(out, ".SH \"FOLDMAP {}\"", subcommand.get_name().to_uppercase())?;
    // Its own sections become subsections.
    out.write_all(String::from_utf8_lossy(&roff).replace("\n.SH ", "\n.SS ").as_bytes())
}

fn add_keys(roff: &mut Roff) {
    roff.control("SH", ["KEYS"]);
    roff.text([roman(
        "The default keys. In the editor, ? lists all commands, and F1 the keys for typing.",
    )]);
    for topic in TOPICS {
        let mut commands = topic.commands().filter(|command| !command.keys.is_empty()).peekable();
        if commands.peek().is_some() {
            roff.control("SS", [topic.title]);
        }
        for command in commands {
            add_definition(roff, &command.keys.join(" "), command.description);
        }
    }
}

fn add_section(roff: &mut Roff, title: &str, definitions: &[Definition]) {
    roff.control("SH", [title]);
    for [name, description] in definitions {
        add_definition(roff, name, description);
    }
}

fn add_definition(roff: &mut Roff, name: &str, description: &str) {
    roff.control("TP", []);
    roff.text([bold(name)]);
    roff.text([roman(description)]);
}
