//! Lists the open tasks of some maps, with when each is due and who owns it.
//!
//!     cargo run --example open_tasks -- plans.mm house.mm

use foldmap::Outline;
use std::error::Error;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

fn main() -> ExitCode {
    for path in std::env::args_os().skip(1) {
        if let Err(error) = print_tasks(path.as_ref()) {
            eprintln!("{error}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

fn print_tasks(path: &Path) -> Result<(), Box<dyn Error>> {
    let mut outline = Outline::open(path)?;
    for warning in outline.take_warnings() {
        eprintln!("{warning}");
    }
    for task in outline.query("is:todo")? {
        let attributes = outline.attributes(&task)?;
        let due = value_of(&attributes, "due");
        let owner = value_of(&attributes, "owner");
        let line = format!("{due:<12} {owner:<10} {}", outline.path_of(&task)?);
        // A map's text may hold control characters, which a terminal would obey.
        writeln!(io::stdout(), "{}", line.replace(char::is_control, " "))?;
    }
    Ok(())
}

fn value_of<'a>(attributes: &'a [(String, String)], wanted: &str) -> &'a str {
    match attributes.iter().find(|(name, _)| name == wanted) {
        Some((_, value)) => value,
        None => "-",
    }
}
