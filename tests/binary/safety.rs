//! Saves that fail, links, several writers, damage and limits.

mod editing;
#[cfg(target_os = "linux")]
mod locks;

use crate::{SMALL, Sandbox, binary};
use std::os::unix::fs::MetadataExt;
use std::process::{Child, Command};
use std::time::{Duration, Instant};

fn long_map(nodes: usize) -> String {
    format!(
        "<map><node TEXT=\"0\">\n{}</node></map>\n",
        "<node TEXT=\"filler filler filler\"/>\n".repeat(nodes)
    )
}

#[test]
fn a_write_that_fails_part_way_keeps_the_old_file() {
    let sandbox = Sandbox::new();
    sandbox.write("note", "words ".repeat(5000));
    for prepare in ["true", "ln a.mm hard.mm"] {
        sandbox.expect(
            &format!("{prepare}; ulimit -f 8; foldmap set a.mm 1 --note - < note"),
            2,
            "a.mm: File too large",
        );
        assert_eq!(sandbox.read("a.mm"), SMALL);
        assert!(!sandbox.ok("ls -A").contains("tmp"));
    }
    sandbox.expect("chmod 444 a.mm; foldmap set a.mm 1 --text x", 2, "read-only");
    sandbox.expect("foldmap convert a.mm gone/b.mm", 2, "gone/b.mm: No such file");
}

#[test]
fn links_and_mode_survive_a_save() {
    let sandbox = Sandbox::new();
    sandbox.expect("chmod 640 a.mm; mkdir d; ln -s ../a.mm d/1.mm; ln -s d/1.mm 2.mm; foldmap set 2.mm 1 --text soft; ls -l a.mm", 0, "-rw-r-----");
    assert!(
        sandbox.path("2.mm").is_symlink()
            && sandbox.path("d/1.mm").is_symlink()
            && sandbox.read("a.mm").contains("soft")
    );
    sandbox.ok("ln a.mm hard.mm; foldmap set hard.mm 1 --text h");
    assert_eq!(sandbox.read("a.mm"), SMALL.replace("Atlas", "h"));
}

/// Saves `a.mm`, and checks that a new file took its place: one written in place would keep its
/// owner and attributes with no help.
fn save_as_a_new_inode(sandbox: &Sandbox) {
    let inode = || sandbox.path("a.mm").metadata().unwrap().ino();
    let before = inode();
    sandbox.ok("foldmap set a.mm 1 --text saved");
    assert_eq!(sandbox.read("a.mm"), SMALL.replace("Atlas", "saved"));
    assert_ne!(inode(), before);
}

#[test]
fn owner_and_group_survive_a_save() {
    const OWNER: u32 = 4321;
    const GROUP: u32 = 8765;
    let sandbox = Sandbox::new();
    if let Err(error) = std::os::unix::fs::chown(sandbox.path("a.mm"), Some(OWNER), Some(GROUP)) {
        eprintln!("skipped, as this user cannot give a file away: {error}");
        return;
    }
    save_as_a_new_inode(&sandbox);
    let saved = sandbox.path("a.mm").metadata().unwrap();
    assert_eq!((saved.uid(), saved.gid()), (OWNER, GROUP));
}

#[test]
#[cfg(any(target_os = "linux", target_os = "macos"))]
fn extended_attributes_survive_a_save() {
    use rustix::fs::{XattrFlags, getxattr, setxattr};
    const ATTRIBUTES: [(&str, &[u8]); 2] =
        [("user.xdg.tags", b"work,plans"), ("user.binary", b"\0\xFF")];
    let sandbox = Sandbox::new();
    let path = sandbox.path("a.mm");
    for (name, value) in ATTRIBUTES {
        if let Err(error) = setxattr(&path, name, value, XattrFlags::empty()) {
            eprintln!("skipped, as this file system takes no extended attributes: {error}");
            return;
        }
    }
    save_as_a_new_inode(&sandbox);
    for (name, value) in ATTRIBUTES {
        let mut found = [0; 64];
        let length = getxattr(&path, name, &mut found[..]).unwrap();
        assert_eq!(&found[..length], value, "{name}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_save_takes_no_access_list_from_the_folder() {
    use rustix::fs::{XattrFlags, getxattr, setxattr};
    const OWN_LIST: &str = "system.posix_acl_access";
    /// As Linux stores the list `user::rw-, user:READER:r--, group::---, mask::r--, other::---`.
    fn list_with(reader: u32) -> Vec<u8> {
        let mut list = 2_u32.to_le_bytes().to_vec();
        for (tag, rights, id) in [(1, 6, !0), (2, 4, reader), (4, 0, !0), (16, 4, !0), (32, 0, !0)]
        {
            list.extend([tag, 0, rights, 0].into_iter().chain(u32::to_le_bytes(id)));
        }
        list
    }
    for own_list in [None, Some(list_with(1111))] {
        let sandbox = Sandbox::new();
        let path = sandbox.path("a.mm");
        sandbox.ok("chmod 640 a.mm");
        let inherited = list_with(4321);
        let set =
            setxattr(sandbox.path(""), "system.posix_acl_default", &inherited, XattrFlags::empty());
        if let Err(error) = set {
            eprintln!("skipped, as this file system takes no access lists: {error}");
            return;
        }
        if let Some(list) = &own_list {
            setxattr(&path, OWN_LIST, list, XattrFlags::empty()).unwrap();
        }
        save_as_a_new_inode(&sandbox);
        let mut found = [0; 256];
        let length = getxattr(&path, OWN_LIST, &mut found[..]).ok();
        assert_eq!(length.map(|length| found[..length].to_vec()), own_list);
        assert_eq!(path.metadata().unwrap().mode() & 0o777, 0o640);
    }
}

#[test]
fn every_subcommand_that_writes_warns_of_freeplane_s_live_lock() {
    let sandbox = Sandbox::new();
    sandbox.write("b.mm", SMALL).ok("printf 'guest\\n%s000' $(date +%s) > '$~a.mm~'");
    for command in [
        "set a.mm 1 --text x",
        "add a.mm 1 x",
        "rm a.mm 1.1",
        "merge b.mm a.mm b.mm",
        "convert b.mm a.mm --force",
    ] {
        let warning = "a.mm: Freeplane has this map open and locked, for guest";
        sandbox.expect(&format!("foldmap {command}"), 0, warning);
    }
}

#[test]
fn only_the_last_few_versions_are_kept() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.ok("for n in 1 2 3 4 5 6 7 8; do foldmap set a.mm 1 --text $n; done; find . -name '*-a.mm' | wc -l").trim(), "5");
}

#[test]
fn writers_at_once_lose_no_update() {
    let sandbox = Sandbox::new();
    sandbox.ok("for n in $(seq 24); do foldmap set a.mm 1 --attr k$n=v & done; wait");
    assert_eq!(sandbox.read("a.mm").matches("<attribute ").count(), 24);
}

/// A long map in `a.mm`, which is saved again and again by a process that is then killed.
struct KilledSaves {
    sandbox: Sandbox,
    round: usize,
}

impl KilledSaves {
    fn new() -> Self {
        let saves = Self { sandbox: Sandbox::new(), round: 0 };
        saves.sandbox.write("a.mm", saves.new_content());
        saves
    }

    /// What this round's save writes.
    fn new_content(&self) -> String {
        long_map(3000).replacen("\"0\"", &format!("\"{}\"", self.round), 1)
    }

    fn start(&mut self) -> Child {
        self.round += 1;
        Command::new(binary())
            .args(["set", "a.mm", "1", "--text", &self.round.to_string()])
            .current_dir(self.sandbox.path(""))
            .env_clear()
            .envs(self.sandbox.environment())
            .spawn()
            .unwrap()
    }

    /// A save has one from when it starts to write until the new file is in place.
    fn has_temporary_file(&self) -> bool {
        let mut files = std::fs::read_dir(self.sandbox.path("")).unwrap().flatten();
        files.any(|file| file.file_name().to_string_lossy().ends_with(".foldmap-tmp"))
    }
}

fn kill(mut child: Child) {
    child.kill().unwrap();
    child.wait().unwrap();
}

#[test]
fn a_kill_at_any_moment_of_a_save_leaves_the_old_file_or_the_new() {
    let mut saves = KilledSaves::new();
    let mut rng = fastrand::Rng::with_seed(1);
    // The length of a run only spreads the kills over it; nothing is asserted about time.
    let start = Instant::now();
    saves.start().wait().unwrap();
    let whole_run = start.elapsed();
    for _ in 0..200 {
        let old = saves.sandbox.read("a.mm");
        let child = saves.start();
        std::thread::sleep(whole_run.mul_f64(0.4 + rng.f64()));
        kill(child);
        let found = saves.sandbox.read("a.mm");
        assert!(found == old || found == saves.new_content(), "round {}", saves.round);
    }
}

/// The kill is sent when the temporary file appears. If that file outlives the process, the kill
/// fell inside the save; if the save got to its end first, the round is played again.
#[test]
fn a_kill_that_is_shown_to_fall_inside_a_save_leaves_the_old_file() {
    const MOST_ROUNDS: usize = 1000;
    let mut saves = KilledSaves::new();
    while saves.round < MOST_ROUNDS {
        let old = saves.sandbox.read("a.mm");
        let mut child = saves.start();
        while !saves.has_temporary_file() && child.try_wait().unwrap().is_none() {
            // Sleeping, unlike spinning, gets this thread the processor back when it is shared.
            std::thread::sleep(Duration::from_micros(20));
        }
        kill(child);
        if saves.has_temporary_file() {
            assert!(saves.sandbox.read("a.mm") == old, "the file changed before the rename");
            // Neither the dead process's lock nor its temporary file is in the next save's way.
            assert!(saves.start().wait().unwrap().success());
            assert!(saves.sandbox.read("a.mm") == saves.new_content());
            return;
        }
        assert!(saves.sandbox.read("a.mm") == saves.new_content(), "round {}", saves.round);
    }
    panic!("none of {MOST_ROUNDS} kills fell inside a save");
}

#[test]
fn damage_is_shown_named_and_never_written_to() {
    struct Case {
        text: String,
        report: &'static str,
        last_words: &'static str,
    }
    let conflict = SMALL.replace(
        "<node TEXT=\"Venue\" ID=\"ID_4\"/>\n",
        "<<<<<<< HEAD\n<node TEXT=\"Venue\"/>\n=======\n<node TEXT=\"Hall\"/>\n>>>>>>> other\n",
    );
    for Case { text, report, last_words } in [
        Case {
            text: SMALL.replace("ID_4\"/>", "ID_4\">"),
            report: "a.mm:9:1: damaged: a node opened before here is never closed",
            last_words: "Research",
        },
        Case {
            text: SMALL[..SMALL.find("earch").unwrap()].into(),
            report: "a.mm:7:16: damaged: the file is cut short",
            last_words: "Res",
        },
        Case {
            text: conflict,
            report: "a.mm:5:1: damaged: git conflict markers",
            last_words: "Hall",
        },
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("a.mm", &text);
        sandbox.expect("foldmap check a.mm", 1, report);
        sandbox.expect("foldmap cat a.mm", 1, last_words);
        sandbox.expect("foldmap set a.mm 1 --text x", 2, "never written to");
        sandbox.expect("foldmap convert a.mm a.mm --force", 2, "never written to");
        sandbox.expect("foldmap convert a.mm b.mm", 1, "");
        sandbox.expect("foldmap check b.mm && foldmap cat b.mm", 0, last_words);
        assert_eq!(sandbox.read("a.mm"), text);
    }
}

#[test]
fn check_warns_of_what_is_odd() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "a.mm",
        "<map><node ID='a'>\n<node ID='a' LINK='#b'/>\n  <node TREE_ID='c'/></node></map>",
    );
    sandbox.write("e.xml", "<ergonotes><nodes><node name='a' image='x'/></nodes></ergonotes>");
    let expected = "a.mm:2:1: warning: repeated ID a\na.mm:2:1: warning: dangling link to b\n\
                    a.mm:3:3: warning: clone of c, which is not an earlier node\ne.xml:1:19: warning: image=\"x\" should be an integer\n";
    assert_eq!(sandbox.ok("foldmap check a.mm e.xml"), expected);
    sandbox.expect("foldmap check --strict a.mm", 1, "repeated").expect(
        "foldmap check none.mm a.mm",
        2,
        "none.mm",
    );
}

#[test]
fn the_limits_hold_and_nothing_within_them_overflows() {
    let sandbox = Sandbox::new();
    let nested = |levels| {
        format!("<map>{}{}</map>", "<node TEXT='n'>".repeat(levels), "</node>".repeat(levels))
    };
    sandbox.write("deep.mm", nested(1001)).expect("foldmap cat deep.mm", 2, "1,000 levels");
    sandbox.write("a.mm", nested(1000)).expect(
        &format!("foldmap add a.mm {} x", ["1"; 1000].join(".")),
        2,
        "1,000 levels",
    );
    let html = "<div><b>".repeat(50_000);
    sandbox.write(
        "html.mm",
        format!(
            "<map><node><richcontent TYPE='NODE'><html>{html}deep</html></richcontent></node></map>"
        ),
    );
    sandbox.ok("for f in a html; do for e in freeplanez ergonotes html svg json opml md; do foldmap convert $f.mm $f.$e || exit; done; done");
    std::fs::File::create(sandbox.path("huge.mm")).unwrap().set_len((1 << 30) + 1).unwrap();
    sandbox.expect(
        "ulimit -v 1048576; foldmap cat huge.mm",
        2,
        "huge.mm: larger than the limit of 1 GiB",
    );
    sandbox.expect("ulimit -v 500000; foldmap cat - < huge.mm", 2, "1 GiB");
}

#[test]
fn entities_are_not_expanded_and_escape_sequences_stay_text() {
    let sandbox = Sandbox::new();
    let text = "<!DOCTYPE map [<!ENTITY x SYSTEM 'a.mm'>]><map><node TEXT='&x; &#x1b;[2J'><node TEXT='k'/></node></map>";
    assert_eq!(sandbox.write("b.mm", text).ok("foldmap cat b.mm"), "&x; ␛[2J\n  k\n");
    sandbox
        .expect("foldmap cat \"$(printf 'no\\033[2J')\"", 2, "no␛[2J: No such file")
        .ok("foldmap set b.mm 1.1 --text j");
    assert_eq!(sandbox.read("b.mm"), text.replace("'k'", "'j'"));
}
