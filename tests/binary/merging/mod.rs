//! `diff`, `merge` and git.

mod size;

use crate::{FEATURES, SMALL, Sandbox};

#[test]
fn diff_speaks_of_nodes_with_or_without_ids() {
    let without_ids =
        (1..6).fold(SMALL.to_owned(), |map, id| map.replace(&format!(" ID=\"ID_{id}\""), ""));
    for old in [SMALL, &without_ids] {
        let sandbox = Sandbox::new();
        let venue = old.lines().find(|line| line.contains("Venue")).unwrap();
        let new = old
            .replace(&format!("{venue}\n"), "")
            .replace("</node>\n</map>", &format!("{venue}\n</node>\n</map>"));
        sandbox.write("a.mm", old).write("b.mm", new).ok(
            "foldmap set b.mm 1.1.1 --text 'Pricing page' --icon idea; foldmap set b.mm 1.1 --fold",
        );
        let expected = "changed   /Atlas/Launch/Pricing page\n    text: Pricing{+ page+}\n    icons: {+idea+}\nmoved     /Atlas/Venue\n    from: /Atlas/Launch/Venue\n";
        assert_eq!(sandbox.feed("foldmap diff a.mm b.mm", "").out, expected);
        assert_eq!(
            sandbox.json("foldmap diff a.mm b.mm --json --folds")["changes"][0]["fields"][0]["new"],
            "folded"
        );
        sandbox.expect("foldmap convert a.mm a.ergonotes; foldmap diff a.mm a.ergonotes", 0, "");
    }
}

#[test]
fn merges_by_node_and_field() {
    /// Each side is a subcommand that changes the file `$F`.
    struct Case<'a> {
        ours: &'a str,
        theirs: &'a str,
        status: i32,
        expected: &'a str,
    }
    let move_venue = "sed -e '/Venue/d' -e 's|^<node TEXT=\"Research.*|&<node TEXT=\"Venue\" ID=\"ID_4\"/>|' base.mm > $F";
    for Case { ours, theirs, status, expected } in [
        Case {
            ours: "set $F 1.2 --text R2 --fold",
            theirs: "set $F 1.2 --note n --link u",
            status: 0,
            expected: "  R2\n    | n\n    | u\n",
        },
        Case {
            ours: "set $F 1 --attr a=1",
            theirs: "set $F 1 --attr b=2",
            status: 0,
            expected: "Atlas\n  | a = 1\n  | b = 2\n",
        },
        Case {
            ours: "add $F 1.2 ours",
            theirs: "add $F 1.2 theirs",
            status: 0,
            expected: "  Research\n    ours\n    theirs\n",
        },
        Case {
            ours: "set $F 1.1.2 --text Hall",
            theirs: &format!("cat $F; {move_venue}"),
            status: 0,
            expected: "    Pricing\n  Research\n  Hall\n",
        },
        Case {
            ours: "rm $F 1.1.1",
            theirs: "rm $F 1.1",
            status: 0,
            expected: "Atlas\n  Research\n",
        },
        Case {
            ours: "set $F 1.2 --text A",
            theirs: "set $F 1.2 --text B",
            status: 1,
            expected: "  A\n  CONFLICT: text changed on both sides. Ours is above, theirs is inside.\n    B\n",
        },
        Case {
            ours: "rm $F 1.1",
            theirs: "set $F 1.1.2 --text Hall",
            status: 1,
            expected: "    Hall\n  CONFLICT: we removed the node above",
        },
        Case {
            ours: "add $F 1.2 kept",
            theirs: "rm $F 1.2",
            status: 1,
            expected: "    kept\n  CONFLICT: they removed the node above",
        },
    ] {
        let sandbox = Sandbox::new();
        sandbox.ok(&format!(
            "cp a.mm base.mm; cp a.mm b.mm; F=a.mm; foldmap {ours}; F=b.mm; foldmap {theirs}"
        ));
        sandbox.expect("foldmap merge base.mm a.mm b.mm", status, "").expect(
            "foldmap check --strict a.mm && foldmap cat --notes a.mm",
            0,
            expected,
        );
    }
}

#[test]
fn moves_that_would_form_a_cycle_conflict() {
    let map = |inner: &str| format!("<map><node TEXT='R' ID='R'>{inner}</node></map>");
    let sandbox = Sandbox::new();
    sandbox.write("base.mm", map("<node TEXT='a' ID='a'/><node TEXT='b' ID='b'/>"));
    sandbox
        .write("a.mm", map("<node TEXT='a' ID='a'><node TEXT='b' ID='b'/></node>"))
        .write("b.mm", map("<node TEXT='b' ID='b'><node TEXT='a' ID='a'/></node>"));
    sandbox.expect("foldmap merge base.mm a.mm b.mm -o out.mm", 1, "1 conflict").expect(
        "foldmap cat out.mm",
        0,
        "  a\n    b\n  CONFLICT: both sides moved",
    );
}

#[test]
fn unknown_markup_merges_and_the_rest_keeps_its_bytes() {
    let base =
        FEATURES.replace("<edge COLOR", "<x:plug  a='1' b='1'><!-- c --></x:plug><edge COLOR");
    let ours = |map: &str| map.replace("a='1'", "a='2'").replace("zoom=\"1.5\"", "zoom=\"2\"");
    let theirs = |map: &str| {
        map.replace("b='1'", "b='2'")
            .replace("#cc0000", "#dd0000")
            .replace("<attribute_value VALUE=\"sales\"/>", "<attribute_value VALUE=\"ops\"/>")
    };
    let sandbox = Sandbox::new();
    sandbox
        .write("base.mm", &base)
        .write("a.mm", ours(&base))
        .write("b.mm", theirs(&base))
        .ok("foldmap merge base.mm a.mm b.mm");
    assert_eq!(sandbox.read("a.mm"), ours(&theirs(&base)));
}

#[test]
fn packages_and_ergonotes_merge_too() {
    for extension in ["ergonotes", "freeplanez", "freeplane.d"] {
        let sandbox = Sandbox::new();
        let script = "foldmap convert a.mm 0.$E; cp -r 0.$E 1.$E; cp -r 0.$E 2.$E; foldmap set 1.$E 1.2 --text R2; foldmap set 2.$E 1.2 --note n
                      foldmap add 2.$E 1.2 new; foldmap merge 0.$E 1.$E 2.$E && foldmap cat --notes 1.$E";
        sandbox.expect(&format!("E={extension}; {script}"), 0, "  R2\n    | n\n    new\n");
    }
}

#[test]
fn an_empty_side_or_one_in_another_format_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("base.mm", SMALL.replace("Venue", "Hall")).write("empty.mm", "");
    sandbox.ok("foldmap convert a.mm theirs.ergonotes");
    sandbox.expect("foldmap merge base.mm a.mm empty.mm", 2, "empty.mm: the file is empty");
    sandbox.expect("foldmap merge base.mm a.mm theirs.ergonotes", 2, "not in the same format");
    assert_eq!(sandbox.read("a.mm"), SMALL);
}

#[test]
fn git_setup_adds_a_pattern_for_every_editable_kind_of_file() {
    let sandbox = Sandbox::new();
    sandbox.write(".gitattributes", "*.png binary").ok("git init -q; foldmap git-setup");
    let patterns = [
        "*.mm",
        "*.ergonotes",
        "*.freeplane",
        "*.freeplanez",
        "*.freeplane.zip",
        "*.freeplane.jar",
        "**/*.freeplane.d/content.xml",
    ];
    let lines = patterns.map(|pattern| format!("{pattern} diff=foldmap merge=foldmap\n"));
    assert_eq!(sandbox.read(".gitattributes"), format!("*.png binary\n{}", lines.concat()));
}

#[test]
fn git_merges_neighbouring_edits_only_with_the_driver() {
    let sandbox = Sandbox::new();
    sandbox
        .write(".gitconfig", "[user]\nname = test\nemail = test@example.org\n")
        .write("code.mm", "// one\n\n\n// two\n");
    sandbox.ok("git init -q; git add *.mm; git commit -qm base; git checkout -qb other
                foldmap set a.mm 1.1.1 --text Prices; echo '// three' >> code.mm; git commit -qam theirs; git checkout -q -
                foldmap set a.mm 1.1.2 --text Hall; printf '// 1\\n\\n\\n// two\\n' > code.mm; git commit -qam ours");
    sandbox.expect("git merge other", 1, "CONFLICT").expect(
        "git merge --abort; foldmap git-setup",
        0,
        "added to .gitattributes: *.mm",
    );
    sandbox.expect("foldmap git-setup", 0, "nothing changed").ok("git merge -m merge other");
    assert_eq!(
        (sandbox.read("a.mm"), sandbox.read("code.mm")),
        (
            SMALL.replace("Pricing", "Prices").replace("Venue", "Hall"),
            "// 1\n\n\n// two\n// three\n".into()
        )
    );
    sandbox.expect("git diff HEAD~", 0, "text: [-Pricing-]{+Prices+}").expect(
        "git diff HEAD~",
        0,
        "+// three",
    );
}

/// A repository on the branch `ours` with `a.mm` committed, and the branch `theirs` beside it.
fn repository() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write(".gitconfig", "[user]\nname = test\nemail = test@example.org\n");
    sandbox.ok("git init -q -b ours; foldmap git-setup; git add a.mm .gitattributes
                git commit -qm base; git branch theirs");
    sandbox
}

/// Commits the result of a script on each branch.
fn diverge(sandbox: &Sandbox, ours: &str, theirs: &str) {
    sandbox.ok(&format!(
        "set -e; git checkout -q theirs; {theirs}; git commit -qam theirs
         git checkout -q ours; {ours}; git commit -qam ours"
    ));
}

#[test]
fn a_criss_cross_merge_conflicts_even_with_the_first_release_s_setup() {
    let sandbox = repository();
    sandbox.ok("git config merge.foldmap.driver 'foldmap merge --git %O %A %B'");
    diverge(&sandbox, "foldmap set a.mm 1.2 --text Mine", "foldmap set a.mm 1.2 --text Yours");
    sandbox.ok("git tag first; git merge -s ours -m one theirs
                git checkout -q theirs; git merge -s ours -m two first; git checkout -q ours");
    sandbox.expect("git merge theirs", 1, "1 conflict");
    let expected = "  Mine\n  CONFLICT: text changed on both sides. Ours is above, theirs is inside.\n    Yours\n";
    sandbox.expect("foldmap cat a.mm", 0, expected);
    sandbox.expect("git diff --cached", 0, "* Unmerged path a.mm\n");
}

#[test]
fn diff_with_one_file_is_an_error_outside_git() {
    Sandbox::new().expect("foldmap diff a.mm", 2, "two files");
}

#[test]
fn git_diff_names_files_as_the_repository_does() {
    let sandbox = repository();
    sandbox.ok("git mv a.mm b.mm; foldmap set b.mm 1.2 --text Study; git add b.mm");
    let renamed = sandbox.ok("git diff --cached");
    assert!(renamed.starts_with("diff --foldmap a.mm b.mm\n"), "{renamed}");
    assert!(renamed.contains("rename to b.mm\nchanged   /Atlas/Study\n"), "{renamed}");

    sandbox.write("code.mm", "// one\n").ok("git commit -qm renamed; git add code.mm");
    let added = "diff --git a/code.mm b/code.mm\nnew file mode 100644\n--- /dev/null\n+++ b/code.mm\n@@ -0,0 +1 @@\n+// one\n";
    assert_eq!(sandbox.ok("git diff --cached"), added);
    sandbox.write("code.mm", "// two\n");
    let changed = "diff --git a/code.mm b/code.mm\n--- a/code.mm\n+++ b/code.mm\n@@ -1 +1 @@\n-// one\n+// two\n";
    assert_eq!(sandbox.ok("git diff"), changed);
}

#[test]
fn under_git_a_damaged_version_leaves_a_marker_and_both_sides_work() {
    struct Case {
        /// Each is a script that changes `a.mm`.
        base: &'static str,
        ours: &'static str,
        theirs: &'static str,
        cause: &'static str,
        kept: &'static [&'static str],
    }
    const OUR_EDIT: &str = "cp sound.mm a.mm; foldmap add a.mm 1.2 Mine";
    const THEIR_EDIT: &str = "cp sound.mm a.mm; foldmap add a.mm 1.1 Yours";
    for case in [
        Case {
            base: "head -n 4 sound.mm > a.mm",
            ours: OUR_EDIT,
            theirs: THEIR_EDIT,
            cause: "the common ancestor is damaged: line 4",
            kept: &["Mine", "Yours", "Venue"],
        },
        Case {
            base: "true",
            ours: OUR_EDIT,
            theirs: "sed s/Pricing/Yours/ sound.mm | head -n 4 > a.mm",
            cause: "their version is damaged: line 4",
            kept: &["Mine", "Yours", "Venue"],
        },
        Case {
            base: "true",
            ours: "sed s/Pricing/Mine/ sound.mm | head -n 4 > a.mm",
            theirs: THEIR_EDIT,
            cause: "our version is damaged: line 4",
            kept: &["Mine", "Yours", "Venue"],
        },
        Case {
            base: "true",
            ours: OUR_EDIT,
            theirs: ": > a.mm",
            cause: "their version could not be merged",
            kept: &["Mine", "only our version"],
        },
        Case {
            base: "true",
            ours: "echo words > a.mm",
            theirs: THEIR_EDIT,
            cause: "our version could not be merged",
            kept: &["Yours", "only their version"],
        },
    ] {
        let sandbox = repository();
        sandbox.write("sound.mm", SMALL);
        sandbox.ok(&format!(
            "{}; git commit -qam more --allow-empty; git branch -f theirs",
            case.base
        ));
        diverge(&sandbox, case.ours, case.theirs);
        sandbox.expect("git merge theirs", 1, &format!("foldmap: a.mm: {}", case.cause));
        let merged = sandbox.ok("foldmap cat a.mm");
        assert!(merged.contains(&format!("CONFLICT: {}", case.cause)), "{merged}");
        assert!(case.kept.iter().all(|words| merged.contains(words)), "{merged}");
    }
}
