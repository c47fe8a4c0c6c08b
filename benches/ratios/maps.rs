//! Seeded maps of any size. The root reads "Atlas" and the last node "needle"; nothing is folded.

use std::fmt;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::ops::Range;
use std::path::Path;

const WORDS: [&str; 16] = [
    "budget", "chapter", "draft", "estimate", "garden", "hiring", "invoice", "journey", "kitchen",
    "launch", "meeting", "outline", "plan", "question", "release", "survey",
];
/// By how many levels the next node is higher than a child of the last would be.
const CLIMBS: [usize; 10] = [0, 0, 0, 1, 1, 1, 1, 1, 2, 4];
const DEEPEST: usize = 10;

#[derive(Clone, Copy)]
pub struct Kind {
    format: Format,
    shape: Shape,
}

#[derive(Clone, Copy)]
enum Format {
    Freeplane,
    ErgoNotes,
}

#[derive(Clone, Copy)]
enum Shape {
    Bushy,
    /// All nodes are children of the root.
    Flat,
}

impl Kind {
    pub const BUSHY_MAP: Self = Self { format: Format::Freeplane, shape: Shape::Bushy };
    pub const ALL: [Self; 4] = [
        Self::BUSHY_MAP,
        Self { format: Format::Freeplane, shape: Shape::Flat },
        Self { format: Format::ErgoNotes, shape: Shape::Bushy },
        Self { format: Format::ErgoNotes, shape: Shape::Flat },
    ];

    pub fn write(self, nodes: usize, path: &Path) -> io::Result<()> {
        let mut out = BufWriter::new(File::create(path)?);
        let mut rng = fastrand::Rng::with_seed(1);
        match self.format {
            Format::Freeplane => writeln!(out, "<map version=\"freeplane 1.9.13\">")?,
            Format::ErgoNotes => writeln!(out, "<ergonotes>\n<nodes>")?,
        }
        let mut open_nodes = 0usize;
        for number in 0..nodes {
            let mut text = words(&mut rng, 2..7);
            let climb = CLIMBS[rng.usize(..CLIMBS.len())];
            let mut depth = match self.shape {
                Shape::Bushy => open_nodes.saturating_sub(climb).clamp(1, DEEPEST),
                Shape::Flat => 1,
            };
            if number == 0 {
                text = "Atlas".into();
                depth = 0;
            } else if number + 1 == nodes {
                text = "needle".into();
                depth = 1;
            }
            out.write_all("</node>\n".repeat(open_nodes - depth).as_bytes())?;
            match self.format {
                Format::Freeplane => open_freeplane_node(&mut out, number, &text)?,
                Format::ErgoNotes => open_ergonotes_node(&mut out, number, &text)?,
            }
            open_nodes = depth + 1;
        }
        out.write_all("</node>\n".repeat(open_nodes).as_bytes())?;
        match self.format {
            Format::Freeplane => writeln!(out, "</map>")?,
            Format::ErgoNotes => writeln!(out, "</nodes>\n</ergonotes>")?,
        }
        out.into_inner()?.sync_all()
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let format = match self.format {
            Format::Freeplane => ".mm",
            Format::ErgoNotes => "ErgoNotes",
        };
        let shape = match self.shape {
            Shape::Bushy => "bushy",
            Shape::Flat => "flat",
        };
        write!(formatter, "{format} {shape}")
    }
}

fn words(rng: &mut fastrand::Rng, count: Range<usize>) -> String {
    let words: Vec<_> = (0..rng.usize(count)).map(|_| WORDS[rng.usize(..WORDS.len())]).collect();
    words.join(" ")
}

/// A map more like a real one: nodes that wrap, colours, and a formatted note on every third.
pub fn write_coloured(nodes: usize, path: &Path) -> io::Result<()> {
    const COLOURS: [&str; 4] = ["#cc3300", "#0033ff", "#007c00", "#990099"];
    let mut out = BufWriter::new(File::create(path)?);
    let mut rng = fastrand::Rng::with_seed(1);
    writeln!(out, "<map version=\"freeplane 1.9.13\">\n<node TEXT=\"Atlas\">")?;
    let mut open_nodes = 1usize;
    for number in 1..nodes {
        let depth = open_nodes.saturating_sub(CLIMBS[rng.usize(..CLIMBS.len())]).clamp(1, DEEPEST);
        out.write_all("</node>\n".repeat(open_nodes - depth).as_bytes())?;
        open_nodes = depth + 1;
        let text = words(&mut rng, if number % 4 == 0 { 12..30 } else { 2..7 });
        let colour = COLOURS[depth % COLOURS.len()];
        writeln!(out, "<node TEXT=\"{text}\" ID=\"ID_{number}\" COLOR=\"{colour}\">")?;
        writeln!(out, "<edge COLOR=\"{colour}\"/>")?;
        if number % 3 == 0 {
            let note = format!(
                "<p><b>{}</b></p>\n<p>{}</p>",
                words(&mut rng, 2..5),
                words(&mut rng, 10..50)
            );
            writeln!(
                out,
                "<richcontent TYPE=\"NOTE\"><html><body>\n{note}\n</body></html></richcontent>"
            )?;
        }
    }
    writeln!(out, "{}</map>", "</node>\n".repeat(open_nodes))?;
    out.flush()
}

fn has_note(number: usize) -> bool {
    number % 10 == 5
}

fn open_ergonotes_node(out: &mut impl Write, number: usize, text: &str) -> io::Result<()> {
    writeln!(
        out,
        "<node guid=\"00000000-0000-0000-0000-{number:012}\" name=\"{text}\" image=\"12\" expanded=\"true\">"
    )?;
    if has_note(number) {
        writeln!(out, "More on {text}")?;
    }
    Ok(())
}

fn open_freeplane_node(out: &mut impl Write, number: usize, text: &str) -> io::Result<()> {
    writeln!(
        out,
        "<node TEXT=\"{text}\" ID=\"ID_{number}\" CREATED=\"1750000000000\" MODIFIED=\"1750000000000\">"
    )?;
    if number % 7 == 3 {
        writeln!(
            out,
            "<icon BUILTIN=\"idea\"/>\n<attribute NAME=\"size\" VALUE=\"{}\"/>",
            number % 5
        )?;
    }
    if has_note(number) {
        writeln!(
            out,
            "<richcontent TYPE=\"NOTE\">\n<html>\n<head></head>\n<body>\n<p>More on <i>{text}</i></p>\n</body>\n</html>\n</richcontent>"
        )?;
    }
    Ok(())
}
