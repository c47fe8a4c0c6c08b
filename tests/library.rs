//! The public API, used as another program would.

use foldmap::{Conversion, Difference, DifferenceKind, Error, ErrorKind, Node, Outline, Position};
use std::fmt::Debug;
use std::hash::Hash;
use std::io::Write;
use std::path::PathBuf;
use std::process::Command;
use std::{env, fs, io, thread};

const MAP: &str = r#"<map version="freeplane 1.9.13">
<node TEXT="Atlas" ID="ID_1">
<node TEXT="Launch" ID="ID_2"><!-- kept -->
<node TEXT="Venue" ID="ID_3"/>
</node>
<node TEXT="Research" ID="ID_4">
<richcontent TYPE="NOTE"><html><body><table><tr><td>a</td><td>b</td></tr></table></body></html></richcontent>
</node>
</node>
</map>
"#;

struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn file(&self, name: &str, text: &str) -> PathBuf {
        let path = self.0.path().join(name);
        fs::write(&path, text).unwrap();
        path
    }

    fn archive(&self, name: &str, entries: &[(&str, &str)]) -> PathBuf {
        let path = self.0.path().join(name);
        let mut archive = zip::ZipWriter::new(fs::File::create(&path).unwrap());
        for (name, text) in entries {
            archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
            archive.write_all(text.as_bytes()).unwrap();
        }
        archive.finish().unwrap();
        path
    }

    fn open(&self, name: &str) -> Outline {
        Outline::open(self.file(name, MAP)).unwrap()
    }
}

/// A save keeps a version in the user's home folder. So a test that saves is run again, in a
/// process whose home is a temporary folder. That folder is returned there, and `None` here.
fn home_of_its_own() -> Option<PathBuf> {
    if let Some(home) = env::var_os("FOLDMAP_TEST_HOME") {
        return Some(home.into());
    }
    let home = Folder::new();
    let mut again = Command::new(env::current_exe().unwrap());
    again.args(["--exact", thread::current().name().unwrap()]);
    again.envs(["FOLDMAP_TEST_HOME", "HOME", "XDG_STATE_HOME"].map(|name| (name, home.0.path())));
    let ran = again.output().unwrap();
    let said = String::from_utf8_lossy(&ran.stdout);
    assert!(said.contains("ok. 1 passed"), "{said}");
    None
}

fn texts(outline: &Outline, nodes: &[Node]) -> Vec<String> {
    nodes.iter().map(|node| outline.text(node).unwrap()).collect()
}

#[test]
fn every_field_is_saved_and_read_back() -> Result<(), Error> {
    let Some(home) = home_of_its_own() else { return Ok(()) };
    let folder = Folder::new();
    let path = folder.file("a.mm", MAP);
    Outline::update(&path, |outline| {
        let node = outline.find("#ID_2")?;
        outline.set_details(&node, "soon")?;
        outline.set_attribute(&node, "cost", "3")?;
        outline.set_attribute(&node, "owner", "me")?;
        outline.set_attribute(&node, "cost", "70")?;
        outline.remove_attribute(&node, "owner")?;
        outline.set_icons(&node, &["Idea", "unchecked"])?;
        outline.set_link(&node, "https://example.org/")?;
        outline.set_tags(&node, &["work"])?;
        outline.set_folded(&node, true)
    })?;

    let outline = Outline::open(&path)?;
    let [node] = &outline.query("is:todo #work cost>50")?[..] else { panic!("one match") };
    assert_eq!(outline.id_of(node)?.as_deref(), Some("ID_2"));
    assert_eq!(outline.details(node)?.as_deref(), Some("soon"));
    assert_eq!(outline.attributes(node)?, [("cost".into(), "70".into())]);
    assert_eq!(outline.icons(node)?, ["idea", "unchecked"]);
    assert_eq!(outline.link(node)?.as_deref(), Some("https://example.org/"));
    assert_eq!(outline.tags(node)?, ["work"]);
    assert!(outline.is_folded(node)?);
    assert!(fs::read_to_string(&path).unwrap().contains("<!-- kept -->"));
    if cfg!(target_os = "linux") {
        assert!(home.join("foldmap/versions").is_dir());
    }
    Ok(())
}

#[test]
fn nodes_move_and_stay_the_same_nodes() -> Result<(), Error> {
    let mut outline = Folder::new().open("a.mm");
    let root = outline.find("/Atlas")?;
    let venue = outline.find("/Atlas/Launch/Venue")?;
    outline.move_to(&venue, Position::Above, &outline.find("1.1")?)?;
    assert_eq!(texts(&outline, &outline.children(&root)?), ["Venue", "Launch", "Research"]);
    assert_eq!(outline.parent(&venue)?, Some(root.clone()));
    assert_eq!(outline.parent(&root)?, None);
    assert_eq!(outline.path_of(&venue)?, "/Atlas/Venue");
    assert_eq!(outline.find("/Atlas/Venue")?, venue);
    Ok(())
}

#[test]
fn diff_and_merge_work_by_node() -> Result<(), Error> {
    let folder = Folder::new();
    let [base, mut ours, mut theirs] = ["a.mm", "b.mm", "c.mm"].map(|name| folder.open(name));
    ours.set_text(&ours.find("#ID_3")?, "Town hall")?;
    theirs.add_child(&theirs.find("#ID_4")?, "Rivals")?;
    assert_eq!(ours.merge(&base, &theirs)?, 0);
    let differences = base.diff(&ours)?;
    let kinds: Vec<_> = differences.iter().map(|difference| difference.kind).collect();
    assert_eq!(kinds, [DifferenceKind::Changed, DifferenceKind::Added]);
    assert_eq!(differences[0].fields[0].new, "Town hall");

    theirs.set_text(&theirs.find("#ID_3")?, "Library")?;
    assert_eq!(ours.merge(&base, &theirs)?, 1);
    Ok(())
}

#[test]
fn an_empty_file_has_no_nodes_to_compare() -> Result<(), Error> {
    let folder = Folder::new();
    let empty = Outline::open(folder.file("empty.mm", ""))?;
    let differences = empty.diff(&folder.open("a.mm"))?;
    let added = differences.iter().filter(|difference| difference.kind == DifferenceKind::Added);
    assert_eq!(added.count(), 4);
    Ok(())
}

#[test]
fn an_edit_inside_an_unlocked_branch_is_a_difference() -> Result<(), Error> {
    let folder = Folder::new();
    let path = folder.file("a.mm", include_str!("fixtures/features.mm"));
    let old = Outline::open(&path)?;
    let mut new = Outline::open(&path)?;
    let accounts = new.find("/Atlas/Accounts")?;
    new.unlock(&accounts, "secret")?;
    assert_eq!(old.diff(&new)?, []);

    new.add_child(&accounts, "hush")?;
    let paths: Vec<_> = old.diff(&new)?.into_iter().map(|difference| difference.path).collect();
    assert_eq!(paths, ["/Atlas/Accounts"]);
    Ok(())
}

#[test]
fn a_damaged_outline_takes_no_merge() -> Result<(), Error> {
    let folder = Folder::new();
    let mut ours = Outline::open(folder.file("ours.mm", &MAP[..MAP.len() / 4]))?;
    let merged = ours.merge(&folder.open("base.mm"), &folder.open("theirs.mm"));
    assert_eq!(merged.unwrap_err().kind(), ErrorKind::Damaged);
    Ok(())
}

#[test]
fn a_package_merges_into_a_single_file_of_its_format() -> Result<(), Error> {
    let Some(_) = home_of_its_own() else { return Ok(()) };
    let folder = Folder::new();
    let single = folder.0.path().join("a.freeplane");
    let package = folder.0.path().join("a.freeplanez");
    folder.open("a.mm").convert(&single)?;
    Outline::open(&single)?.convert(&package)?;
    let before = fs::read_to_string(&single).unwrap();

    let base = Outline::open(&single)?;
    let theirs = Outline::open(&package)?;
    Outline::update(&single, |ours| ours.merge(&base, &theirs).map(drop))?;
    assert_eq!(fs::read_to_string(&single).unwrap(), before);
    Ok(())
}

#[test]
fn a_conversion_replaces_no_file_beside_its_own() -> Result<(), Error> {
    let folder = Folder::new();
    let json = r#"[{"rootTopic": {"title": "R", "href": "xap:resources/b.txt"}}]"#;
    let xmind = folder.archive("a.xmind", &[("content.json", json), ("resources/b.txt", "b")]);
    let outline = Outline::open(xmind)?;
    let export = folder.0.path().join("a.md");
    let conversion = outline.convert(&export)?;
    assert!(conversion.warnings[0].starts_with("1 embedded file was written"));

    let attachment = folder.file("a_files/b.txt", "edited");
    assert!(outline.convert(&export).is_err());
    assert_eq!(fs::read_to_string(attachment).unwrap(), "edited");
    Ok(())
}

#[test]
fn damage_is_among_the_losses_of_a_conversion() -> Result<(), Error> {
    let folder = Folder::new();
    let outline = Outline::open(folder.file("a.mm", "<map><node TEXT='a'>"))?;
    let losses = outline.convert(folder.0.path().join("a.md"))?.losses;
    assert!(losses.iter().any(|loss| loss.starts_with("the file is damaged")), "{losses:?}");
    Ok(())
}

#[test]
fn lost_formatting_is_reported() -> Result<(), Error> {
    let Some(_) = home_of_its_own() else { return Ok(()) };
    let folder = Folder::new();
    let mut outline = folder.open("a.mm");
    let converted = folder.0.path().join("a.ergonotes");
    assert!(outline.convert(&converted)?.losses.iter().any(|loss| loss.contains("made plain")));
    assert_eq!(Outline::open(&converted)?.query("Venue")?.len(), 1);

    outline.set_note(&outline.find("#ID_4")?, "ab")?;
    assert!(outline.take_warnings()[0].starts_with("the note lost"));
    assert!(outline.take_warnings().is_empty());
    Ok(())
}

#[test]
fn a_picture_stays_when_its_node_gets_the_text_that_it_has() -> Result<(), Error> {
    const PICTURE: &str = r#"<map><node><richcontent TYPE="NODE">
<html><body><img src="a.png"/></body></html></richcontent></node></map>"#;
    let folder = Folder::new();
    let path = folder.file("a.mm", PICTURE);
    let mut outline = Outline::open(&path)?;
    let root = outline.find("1")?;
    outline.set_text(&root, &outline.text(&root)?)?;
    assert_eq!(Outline::open(&path)?.diff(&outline)?, []);
    Ok(())
}

#[test]
fn each_failure_has_its_kind() -> Result<(), Error> {
    let folder = Folder::new();
    let mut outline = folder.open("a.mm");
    let root = outline.find("1")?;
    let foreign = folder.open("b.mm").find("1")?;
    let mut notes = Outline::create(folder.0.path().join("new.ergonotes"))?;
    let mut cut_short = Outline::open(folder.file("c.mm", "<map><node TEXT='a'>"))?;
    outline.set_text(&root, "ours")?;
    folder.file("a.mm", "<map><node TEXT='theirs'/></map>");
    for (failure, kind) in [
        (Outline::open("no such file.mm").map(drop), ErrorKind::Io(io::ErrorKind::NotFound)),
        (outline.find("9").map(drop), ErrorKind::NoSuchNode),
        (outline.text(&foreign).map(drop), ErrorKind::NoSuchNode),
        (outline.query("is:nonsense").map(drop), ErrorKind::Invalid),
        (outline.remove(&root), ErrorKind::Invalid),
        (outline.set_note(&root, &"x".repeat(5 << 20)), ErrorKind::TooLarge),
        (outline.convert("a.unknown").map(drop), ErrorKind::UnknownFormat),
        (Outline::create("a.md").map(drop), ErrorKind::UnknownFormat),
        (outline.save(), ErrorKind::ChangedOutside),
        (notes.set_tags(&notes.find("1")?, &["a"]), ErrorKind::Unsupported),
        (cut_short.save(), ErrorKind::Damaged),
    ] {
        assert_eq!(failure.unwrap_err().kind(), kind);
    }
    Ok(())
}

/// The compiler derives `Send` and `Sync` from private fields, so a change to one could take them away.
#[test]
fn the_public_types_keep_their_traits() {
    fn is_value<T: Clone + Debug + Eq + Hash + Send + Sync>() {}
    fn is_error<T: std::error::Error + Send + Sync + 'static>() {}
    fn is_sendable<T: Debug + Send>() {}
    is_value::<(Node, Position, ErrorKind, Difference, Conversion)>();
    is_error::<Error>();
    is_sendable::<Outline>();
}

#[test]
fn updates_on_several_threads_all_survive() -> Result<(), Error> {
    let Some(_) = home_of_its_own() else { return Ok(()) };
    let folder = Folder::new();
    let path = folder.file("a.mm", MAP);
    let add = |outline: &mut Outline| outline.add_child(&outline.find("1")?, "new").map(drop);
    thread::scope(|scope| {
        let threads: Vec<_> = (0..4).map(|_| scope.spawn(|| Outline::update(&path, add))).collect();
        threads.into_iter().try_for_each(|thread| thread.join().unwrap().map(drop))
    })?;
    assert_eq!(Outline::open(&path)?.query("new")?.len(), 4);
    Ok(())
}
