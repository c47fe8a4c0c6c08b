//! Saves that fail, links, several writers, damage and limits.

use crate::{BINARY, SMALL, Sandbox};
use std::time::Instant;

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

#[test]
fn a_kill_at_any_moment_of_a_save_leaves_the_old_file_or_the_new() {
    let (sandbox, mut rng, mut old) = (Sandbox::new(), fastrand::Rng::with_seed(1), long_map(3000));
    let save = |text: &str| {
        std::process::Command::new(BINARY)
            .args(["set", "a.mm", "1", "--text", text])
            .current_dir(sandbox.path(""))
            .env_clear()
            .envs(sandbox.environment())
            .spawn()
            .unwrap()
    };
    sandbox.write("a.mm", &old);
    let start = Instant::now();
    save("first").wait().unwrap();
    let whole_run = start.elapsed();
    sandbox.write("a.mm", &old);
    for round in 1..=200 {
        let mut child = save(&round.to_string());
        std::thread::sleep(whole_run.mul_f64(0.4 + rng.f64()));
        child.kill().and_then(|()| child.wait()).unwrap();
        let found = sandbox.read("a.mm");
        assert!(
            found == old || found == long_map(3000).replacen("\"0\"", &format!("\"{round}\""), 1),
            "round {round}"
        );
        old = found;
    }
}

#[test]
fn damage_is_shown_named_and_never_written_to() {
    let conflict = SMALL.replace(
        "<node TEXT=\"Venue\" ID=\"ID_4\"/>\n",
        "<<<<<<< HEAD\n<node TEXT=\"Venue\"/>\n=======\n<node TEXT=\"Hall\"/>\n>>>>>>> other\n",
    );
    for (text, report, last) in [
        (
            SMALL.replace("ID_4\"/>", "ID_4\">"),
            "a.mm:9:1: damaged: a node opened before here is never closed",
            "Research",
        ),
        (
            SMALL[..SMALL.find("earch").unwrap()].into(),
            "a.mm:7:16: damaged: the file is cut short",
            "Res",
        ),
        (conflict, "a.mm:5:1: damaged: git conflict markers", "Hall"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("a.mm", &text).expect("foldmap check a.mm", 1, report).expect(
            "foldmap cat a.mm",
            1,
            last,
        );
        sandbox.expect("foldmap set a.mm 1 --text x", 2, "never written to").expect(
            "foldmap convert a.mm a.mm --force",
            2,
            "never written to",
        );
        sandbox.expect(
            "foldmap convert a.mm b.mm; foldmap check b.mm && foldmap cat b.mm",
            0,
            last,
        );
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
