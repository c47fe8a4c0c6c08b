//! Seeded random edits, merges and damage. `FOLDMAP_SEEDS` runs more of each.

use super::Bench;
use crate::editor::Config;
use crate::formats::export::{Export, Selection};
use crate::outline::{Document, NodeId, check, diff};
use crate::storage::{self, Image};
use fastrand::Rng;

const FIXTURES: [(&str, &[u8]); 5] = [
    ("tour.mm", include_bytes!("../../../assets/tour.mm")),
    ("features.mm", include_bytes!("../../../tests/fixtures/features.mm")),
    ("oddities.mm", include_bytes!("../../../tests/fixtures/oddities.mm")),
    ("notes.ergonotes", include_bytes!("../../../tests/fixtures/notes.ergonotes")),
    ("proposal.freeplane", include_bytes!("../../../tests/fixtures/proposal.freeplane")),
];

/// `@` stands for a word that is new each time.
#[rustfmt::skip]
const EDITS: &[&str] = &[
    "e @<Esc>", "e<Ctrl-J> <é&\"😀 @<Esc>", "i @<Enter>  ]]> *x*<Esc>", "D @<Esc>", "o@<Esc>", "O@<Esc>", "<Tab>@<Esc>",
    "J", "K", ">", "<", "d", "dp", "dkP", "yp", "yjP", "x", "*idea<Enter>", "*12<Enter>", "L@<Esc>", "#,@<Esc>",
    "aokey<Enter>@<Enter>", "<Space>", "<:toggle bold>", "<:sort children>", "yj<:paste as clone>", "<:join>",
    "<:new parent>@<Esc>", "<:add connector><Down><Enter>", "u", "uU",
];

fn seeds(usual: u64) -> impl Iterator<Item = (u64, Rng, &'static str, &'static [u8])> {
    let count = std::env::var("FOLDMAP_SEEDS").map_or(usual, |count| count.parse().unwrap());
    (0..count)
        .zip(FIXTURES.iter().cycle())
        .map(|(seed, &(name, bytes))| (seed, Rng::with_seed(seed), name, bytes))
}

fn edit_at_random(bench: &mut Bench, rng: &mut Rng, count: usize, folds: bool) -> String {
    let mut log = String::new();
    for _ in 0..count {
        let document = &bench.editor.document;
        let node = rng.choice(document.all().collect::<Vec<_>>());
        let keys = rng.choice(EDITS).unwrap().replace('@', &format!("w{:08x}", rng.u32(..)));
        log += &format!(
            "{:?} {keys}; ",
            node.map(|node| crate::outline::address::position(document, node))
        );
        bench.editor.respond(|editor| node.map_or(Ok(()), |node| editor.jump_to(node)));
        // A first key that is refused leaves the rest to be taken as commands.
        let first = keys.find('>').filter(|_| keys.starts_with('<')).map_or(1, |end| end + 1);
        if (folds || keys != "<Space>")
            && !bench
                .keys(&keys[..first])
                .editor
                .message
                .as_ref()
                .is_some_and(|message| message.is_warning)
        {
            let is_fixed = keys.starts_with('a') && !bench.editor.document.abilities().is_rich;
            bench.keys(if is_fixed { "" } else { &keys[first..] });
        }
        bench.keys("<Ctrl-C><Ctrl-C><Ctrl-C>");
    }
    log
}

fn json(document: &Document) -> String {
    let mut out = Vec::new();
    Export::Json.write(&Selection::of(document, NodeId::DOCUMENT), &mut out).unwrap();
    String::from_utf8(out).unwrap().replace("{\"id\"", "\n{\"id\"")
}

fn as_saved(document: &Document) -> Document {
    Image::of(document, None).unwrap().parse(crate::formats::Format::of(document)).unwrap()
}

fn is_well_formed(bytes: &[u8]) -> bool {
    let mut reader = quick_xml::Reader::from_reader(bytes);
    let mut depth = 0;
    loop {
        match reader.read_event() {
            Ok(quick_xml::events::Event::Eof) => return depth == 0,
            Ok(quick_xml::events::Event::Start(tag) | quick_xml::events::Event::Empty(tag))
                if tag.attributes().any(|found| found.is_err()) =>
            {
                return false;
            }
            Ok(quick_xml::events::Event::Start(_)) => depth += 1,
            Ok(quick_xml::events::Event::End(_)) => depth -= 1,
            Ok(_) => {}
            Err(_) => return false,
        }
    }
}

#[track_caller]
fn assert_sound(document: &Document, original: &[u8], context: &str) {
    let (saved, bytes) = (as_saved(document), document.snapshot(None).unwrap().to_bytes());
    let (shown, reread) = (json(document), json(&saved));
    assert_eq!(shown.lines().zip(reread.lines()).find(|(a, b)| a != b), None, "{context}");
    assert!(is_well_formed(&bytes) || !is_well_formed(original), "{context}");
    let is_grave = |(_, said): &(_, String)| {
        said.starts_with("clone") || (said.starts_with("repeated") && !said.contains("null"))
    };
    assert_eq!(check::warnings(&saved).into_iter().find(is_grave), None, "{context}");
}

#[test]
fn a_save_reads_back_the_same_and_undo_gives_the_original_bytes() {
    for (seed, mut rng, name, bytes) in seeds(150) {
        let (mut bench, folds) = (Bench::with(bytes, name, Config::default()), rng.bool());
        let context =
            format!("seed {seed}, {name}: {}", edit_at_random(&mut bench, &mut rng, 12, folds));
        assert_sound(&bench.editor.document, bytes, &context);
        while bench.editor.document.undo().is_some() {}
        bench.editor.document.drop_unsaved_folds();
        assert!(bench.bytes() == bytes && !bench.editor.document.has_unsaved_edits(), "{context}");
    }
}

/// The words that a version has and its base lacks.
fn typed_words(document: &Document) -> Vec<String> {
    regex::Regex::new("w[0-9a-f]{8}")
        .unwrap()
        .find_iter(&json(document))
        .map(|found| found.as_str().to_owned())
        .collect()
}

#[test]
fn a_merge_is_sound_and_loses_no_typed_word() {
    for (seed, mut rng, name, bytes) in seeds(150) {
        let [mut ours, mut theirs, base] =
            [(); 3].map(|()| Bench::with(bytes, name, Config::default()));
        let logs = [&mut ours, &mut theirs].map(|bench| edit_at_random(bench, &mut rng, 5, true));
        let context = format!("seed {seed}, {name}: {logs:#?}");
        let (base, theirs) = (&base.editor.document, as_saved(&theirs.editor.document));
        let mut merged =
            if rng.bool() { as_saved(&ours.editor.document) } else { ours.editor.document };
        let (typed, before, steps) =
            ([typed_words(&merged), typed_words(&theirs)].concat(), json(&merged), merged.steps());
        let conflicts = merged.merge(base, &theirs, None).expect(&context).conflicts;
        assert_sound(&merged, bytes, &context);
        let kept = typed_words(&merged);
        assert_eq!(typed.iter().find(|word| !kept.contains(word)), None, "{context}");
        assert_eq!(merged.conflicts().is_empty(), conflicts == 0, "{context}");
        while merged.steps() > steps {
            merged.undo();
        }
        assert_eq!(json(&merged), before, "{context}");

        let mut unchanged = as_saved(base);
        assert_eq!(unchanged.merge(base, &theirs, None).expect(&context).conflicts, 0, "{context}");
        assert_eq!(
            json(&unchanged).lines().zip(json(&theirs).lines()).find(|(a, b)| a != b),
            None,
            "{context}"
        );
    }
}

#[test]
fn a_merge_with_an_unchanged_side_gives_the_other_side_s_bytes() {
    for (seed, mut rng, name, bytes) in seeds(20) {
        let mut bench = Bench::with(bytes, name, Config::default());
        edit_at_random(&mut bench, &mut rng, 5, true);
        let [base, changed, out] =
            [name, "changed", "out"].map(|name| bench.folder.path().join(name));
        std::fs::write(&changed, bench.bytes()).unwrap();
        for (ours, theirs) in [(&base, &changed), (&changed, &base)] {
            assert_eq!(storage::merge_files([&base, ours, theirs], &out, None).unwrap(), 0);
            assert!(std::fs::read(&out).unwrap() == bench.bytes(), "seed {seed}");
        }
    }
}

#[test]
fn no_mutation_of_any_kind_of_file_makes_a_reader_panic() {
    const SCRAPS: [&[u8]; 14] = [
        b"<",
        b">",
        b"\"",
        b"&#",
        b"</node>",
        b"<node>",
        b"<![CDATA[",
        b"<!--",
        b"\xff",
        b"\0",
        b"\n<<<<<<< a\n",
        b"<p><ul><li>",
        b"\xf4\x8f\xbb\xbf",
        b"/",
    ];
    let mut bench = Bench::with(FIXTURES[1].1, "a.mm", Config::default());
    let mut samples: Vec<_> =
        FIXTURES.iter().map(|&(name, bytes)| (name, bytes.to_vec())).collect();
    for name in ["a.opml", "a.md", "a.txt", "a.freeplanez"] {
        samples.push((
            name,
            std::fs::read(bench.keys(&format!("S{{dir}}/{name}<Enter>n")).folder.path().join(name))
                .unwrap(),
        ));
    }
    let mut opened = 0;
    for ((_, mut rng, ..), (name, sample)) in seeds(900).zip(samples.iter().cycle()) {
        let (mut bytes, path) =
            (sample.clone(), bench.folder.path().join(format!("mutant-{name}")));
        for _ in 0..rng.usize(1..4) {
            let (at, from) = (rng.usize(..=bytes.len()), rng.usize(..sample.len()));
            let scrap = if rng.bool() {
                *rng.choice(&SCRAPS).unwrap()
            } else {
                &sample[from..sample.len().min(from + rng.usize(..60))]
            };
            let cut = if rng.u8(..20) == 0 { bytes.len() } else { rng.usize(..12) };
            bytes.splice(at..bytes.len().min(at + cut), scrap.iter().copied());
        }
        std::fs::write(&path, &bytes).unwrap();
        let Ok((mut document, file)) = storage::load(&path, &Default::default()) else { continue };
        opened += 1;
        for export in [Export::Json, Export::Markdown, Export::Html, Export::Svg, Export::Opml] {
            export
                .write(&Selection::of(&document, NodeId::DOCUMENT), &mut std::io::sink())
                .unwrap();
        }
        check::warnings(&document);
        diff::diff(&bench.editor.document, &document, diff::Options::default());
        for flavour in
            [storage::Flavour::Map, storage::Flavour::ErgoNotes, storage::Flavour::Package]
        {
            let _ = storage::repackage(&document, &file, flavour, false, &mut Default::default());
        }
        if file.check_editable().is_ok() && !file.is_blank && !file.flavour().has_entries() {
            assert!(document.snapshot(None).unwrap().to_bytes() == bytes);
            document.mark_saved();
            bench.editor = crate::editor::Editor::new(document, file, Default::default());
            edit_at_random(&mut bench, &mut rng, 4, true);
        }
    }
    assert!(opened > 0);
}
