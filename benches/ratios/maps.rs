//! Seeded maps of any size. The root reads "Atlas" and the last node "needle"; nothing is folded.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

const WORDS: [&str; 16] = [
    "budget", "chapter", "draft", "estimate", "garden", "hiring", "invoice", "journey", "kitchen",
    "launch", "meeting", "outline", "plan", "question", "release", "survey",
];

#[derive(Clone, Copy)]
pub struct Kind {
    pub is_ergonotes: bool,
    /// All nodes are children of the root.
    pub is_flat: bool,
}

impl Kind {
    pub fn name(self) -> String {
        format!(
            "{} {}",
            if self.is_ergonotes { "ErgoNotes" } else { ".mm" },
            if self.is_flat { "flat" } else { "bushy" }
        )
    }

    pub fn write(self, nodes: usize, path: &Path) -> io::Result<()> {
        let (mut out, mut rng) = (BufWriter::new(File::create(path)?), fastrand::Rng::with_seed(1));
        writeln!(
            out,
            "{}",
            if self.is_ergonotes {
                "<ergonotes>\n<nodes>"
            } else {
                "<map version=\"freeplane 1.9.13\">"
            }
        )?;
        let mut open = 0usize;
        for number in 0..nodes {
            let words: Vec<_> =
                (0..rng.usize(2..7)).map(|_| WORDS[rng.usize(..WORDS.len())]).collect();
            let climb = [0, 0, 0, 1, 1, 1, 1, 1, 2, 4][rng.usize(..10)];
            let (depth, text) = match number {
                0 => (0, "Atlas".into()),
                _ if number + 1 == nodes => (1, "needle".into()),
                _ => (
                    if self.is_flat { 1 } else { open.saturating_sub(climb).clamp(1, 10) },
                    words.join(" "),
                ),
            };
            out.write_all("</node>\n".repeat(open - depth).as_bytes())?;
            self.write_node(&mut out, number, &text)?;
            open = depth + 1;
        }
        writeln!(
            out,
            "{}{}",
            "</node>\n".repeat(open),
            if self.is_ergonotes { "</nodes>\n</ergonotes>" } else { "</map>" }
        )?;
        out.into_inner()?.sync_all()
    }

    fn write_node(self, out: &mut impl Write, number: usize, text: &str) -> io::Result<()> {
        let has_note = number % 10 == 5;
        if self.is_ergonotes {
            writeln!(
                out,
                "<node guid=\"00000000-0000-0000-0000-{number:012}\" name=\"{text}\" image=\"12\" expanded=\"true\">"
            )?;
            return if has_note { writeln!(out, "More on {text}") } else { Ok(()) };
        }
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
        if has_note {
            writeln!(
                out,
                "<richcontent TYPE=\"NOTE\">\n<html>\n<head></head>\n<body>\n<p>More on <i>{text}</i></p>\n</body>\n</html>\n</richcontent>"
            )?;
        }
        Ok(())
    }
}
