//! Lists the open tasks of some maps, with who owns each and when it is due.
//!
//!     cargo run --example open_tasks -- plans.mm house.mm

use foldmap::{Error, Outline};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for path in std::env::args_os().skip(1) {
        print_tasks(&Outline::open(path)?)?;
    }
    Ok(())
}

fn print_tasks(outline: &Outline) -> Result<(), Error> {
    for task in outline.query("is:todo")? {
        let attributes = outline.attributes(&task)?;
        let value_of = |wanted| {
            let row = attributes.iter().find(|(name, _)| name == wanted);
            row.map_or("-", |(_, value)| value)
        };
        let line = format!(
            "{:<12} {:<10} {}",
            value_of("due"),
            value_of("owner"),
            outline.path_of(&task)?
        );
        // A map's text may hold control characters, which a terminal would obey.
        println!("{}", line.replace(char::is_control, " "));
    }
    Ok(())
}
