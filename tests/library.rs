//! The public API, used as another program would.

use foldmap::{DifferenceKind, Error, ErrorKind, Node, Outline, Position};
use std::collections::HashSet;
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
    assert_eq!(HashSet::from([venue.clone(), outline.find(&outline.path_of(&venue)?)?]).len(), 1);
    Ok(())
}

#[test]
fn diff_and_merge_work_by_node() -> Result<(), Error> {
    let folder = Folder::new();
    let [base, mut ours, mut theirs] = ["a.mm", "b.mm", "c.mm"].map(|name| folder.open(name));
    ours.set_text(&ours.find("#ID_3")?, "Town hall")?;
    theirs.add_child(&theirs.find("#ID_4")?, "Rivals")?;
    assert_eq!(ours.merge(&base, &theirs)?, 0);
    let differences = base.diff(&ours);
    let kinds: Vec<_> = differences.iter().map(|difference| difference.kind).collect();
    assert_eq!(kinds, [DifferenceKind::Changed, DifferenceKind::Added]);
    assert_eq!(differences[0].fields[0].new, "Town hall");

    theirs.set_text(&theirs.find("#ID_3")?, "Library")?;
    assert_eq!(ours.merge(&base, &theirs)?, 1);
    Ok(())
}

#[test]
fn lost_formatting_is_reported() -> Result<(), Error> {
    let folder = Folder::new();
    let mut outline = folder.open("a.mm");
    let converted = folder.0.path().join("a.ergonotes");
    assert!(outline.convert(&converted)?.iter().any(|loss| loss.contains("made plain")));
    assert_eq!(Outline::open(&converted)?.query("Venue")?.len(), 1);

    outline.set_note(&outline.find("#ID_4")?, "ab")?;
    assert!(outline.take_warnings()[0].starts_with("the note lost"));
    assert!(outline.take_warnings().is_empty());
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
        (outline.convert("a.unknown").map(drop), ErrorKind::UnknownFormat),
        (outline.save(), ErrorKind::ChangedOutside),
        (notes.set_tags(&notes.find("1")?, &["a"]), ErrorKind::Unsupported),
        (cut_short.save(), ErrorKind::Damaged),
    ] {
        assert_eq!(failure.unwrap_err().kind(), kind);
    }
    Ok(())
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
