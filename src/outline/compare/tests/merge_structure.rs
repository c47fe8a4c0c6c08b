//! Merging additions, moves and removals.

use crate::outline::find::address;
use crate::outline::find::tests::notation::{document, outline};

struct Case {
    name: &'static str,
    base: &'static str,
    ours: &'static str,
    theirs: &'static str,
    merged: &'static str,
    /// Some words of each marker, in order.
    conflicts: &'static [&'static str],
}

const CLEAN: &[Case] = &[
    Case {
        name: "edits to different nodes",
        base: "R[a,b]",
        ours: "R[a=A,b]",
        theirs: "R[a,b=B]",
        merged: "R[A,B]",
        conflicts: &[],
    },
    Case {
        name: "edits to different nodes without IDs",
        base: "=R[=a,=b,=c]",
        ours: "=R[=A,=b,=c]",
        theirs: "=R[=a,=b,=C,=d]",
        merged: "R[A,b,C,d]",
        conflicts: &[],
    },
    Case {
        name: "our edit and their move",
        base: "R[a,b]",
        ours: "R[a=A,b]",
        theirs: "R[b[a]]",
        merged: "R[b[A]]",
        conflicts: &[],
    },
    Case {
        name: "our move and their edit",
        base: "R[a,b]",
        ours: "R[b[a]]",
        theirs: "R[a=A,b]",
        merged: "R[b[A]]",
        conflicts: &[],
    },
    Case {
        name: "additions in one place have ours first",
        base: "R[a,b,c]",
        ours: "R[a,x,b,c]",
        theirs: "R[a,y,c[b]]",
        merged: "R[a,x,y,c[b]]",
        conflicts: &[],
    },
    Case {
        name: "the same addition on both sides is one node",
        base: "R[a]",
        ours: "R[a,x,=y]",
        theirs: "R[a,x,=y]",
        merged: "R[a,x,y]",
        conflicts: &[],
    },
    Case {
        name: "with no IDs, like siblings that both sides added are paired in order",
        base: "R[a]",
        ours: "R[a,=y[=p],=y[=q]]",
        theirs: "R[a,=y[=p],=y[=q]]",
        merged: "R[a,y[p],y[q]]",
        conflicts: &[],
    },
    Case {
        name: "each side reorders other siblings",
        base: "R[a,b,c,d,e]",
        ours: "R[e,a,b,c,d]",
        theirs: "R[b,c,a,d,e]",
        merged: "R[e,b,c,a,d]",
        conflicts: &[],
    },
    Case {
        name: "both reorder one node, and ours stands",
        base: "R[a,b,c,d]",
        ours: "R[b,c,a,d]",
        theirs: "R[b,c,d,a]",
        merged: "R[b,c,a,d]",
        conflicts: &[],
    },
    Case {
        name: "each side removes a branch, and both a third",
        base: "R[a[a1],b[b1],c,d]",
        ours: "R[b[b1],d]",
        theirs: "R[a[a1],d]",
        merged: "R[d]",
        conflicts: &[],
    },
    Case {
        name: "they move a node out of a branch and remove the branch",
        base: "R[a[a1]]",
        ours: "R[a[a1=A1]]",
        theirs: "R[a1]",
        merged: "R[A1]",
        conflicts: &[],
    },
    Case {
        name: "with no IDs, each side removes another of two like siblings",
        base: "=R[=x,=a,=x]",
        ours: "=R[=a,=x]",
        theirs: "=R[=x,=a]",
        merged: "R[a]",
        conflicts: &[],
    },
    Case {
        name: "with no IDs, one side removes a like sibling and the other edits its fellow",
        base: "=R[=x,=a,=x]",
        ours: "=R[=a,=x]",
        theirs: "=R[=x,=a,=x[=new]]",
        merged: "R[a,x[new]]",
        conflicts: &[],
    },
    Case {
        name: "with no IDs, a reworded leaf takes their child",
        base: "=R[=Ask sales,=b]",
        ours: "=R[=Ask sales today,=b]",
        theirs: "=R[=Ask sales[=x],=b]",
        merged: "R[Ask sales today[x],b]",
        conflicts: &[],
    },
    Case {
        name: "with no IDs, a leaf that only one side touches is replaced",
        base: "=R[=Venue,=b]",
        ours: "=R[=Venue,=b,=c]",
        theirs: "=R[=Budget,=b]",
        merged: "R[Budget,b,c]",
        conflicts: &[],
    },
];

const CONFLICTING: &[Case] = &[
    Case {
        name: "one text changed twice",
        base: "R[v=Venue,Press]",
        ours: "R[v=Town hall,Press[Radio]]",
        theirs: "R[Press,v=Library]",
        merged: "R[Press[Radio],Town hall,![Library]]",
        conflicts: &["text changed on both sides"],
    },
    Case {
        name: "the root's marker is its first child",
        base: "R[a]",
        ours: "R=ours[a]",
        theirs: "R=theirs[a]",
        merged: "ours[![theirs],a]",
        conflicts: &["text changed on both sides"],
    },
    Case {
        name: "our edit against their removal keeps the whole branch",
        base: "R[a[a1,a2],b]",
        ours: "R[a[a1=A1,a2],b]",
        theirs: "R[b]",
        merged: "R[a[A1,a2],!,b]",
        conflicts: &["they removed"],
    },
    Case {
        name: "their edit against our removal brings back the whole branch",
        base: "R[a[a1,a2],b]",
        ours: "R[b]",
        theirs: "R[a[a1=A1,a2],b]",
        merged: "R[a[A1,a2],!,b]",
        conflicts: &["we removed"],
    },
    Case {
        name: "our addition against their removal",
        base: "R[a,b]",
        ours: "R[a[x],b]",
        theirs: "R[b]",
        merged: "R[a[x],!,b]",
        conflicts: &["they removed"],
    },
    Case {
        name: "their addition against our removal",
        base: "R[a,b]",
        ours: "R[b]",
        theirs: "R[a[x],b]",
        merged: "R[a[x],!,b]",
        conflicts: &["we removed"],
    },
    Case {
        name: "our move against their removal",
        base: "R[a,b]",
        ours: "R[b[a]]",
        theirs: "R[b]",
        merged: "R[b[a,!]]",
        conflicts: &["they removed"],
    },
    Case {
        name: "their move into a branch that we removed",
        base: "R[a,b]",
        ours: "R[a]",
        theirs: "R[b[a]]",
        merged: "R[b[a],!]",
        conflicts: &["we removed"],
    },
    Case {
        name: "a node moved to two places",
        base: "R[a,b,c]",
        ours: "R[b[a],c]",
        theirs: "R[b,c[a]]",
        merged: "R[b[a,!],c]",
        conflicts: &["Theirs is under /R/c"],
    },
    Case {
        name: "moves that would form a cycle",
        base: "R[a,b]",
        ours: "R[a[b]]",
        theirs: "R[b[a]]",
        merged: "R[a[b],!]",
        conflicts: &["Theirs is under /R/b"],
    },
    Case {
        name: "one node added in two places",
        base: "R[a,b]",
        ours: "R[a[x],b]",
        theirs: "R[a,b[x]]",
        merged: "R[a[x,!],b]",
        conflicts: &["Theirs is under /R/b"],
    },
    Case {
        name: "with no IDs, our unrelated text does not take their work on the old leaf",
        base: "=R[=Venue,=b]",
        ours: "=R[=Budget,=b]",
        theirs: "=R[=Venue[=x],=b]",
        merged: "R[Budget,Venue[x],!,b]",
        conflicts: &["we removed"],
    },
    Case {
        name: "with no IDs, their unrelated text does not take our work on the old leaf",
        base: "=R[=Venue,=b]",
        ours: "=R[=Venue[=x],=b]",
        theirs: "=R[=Budget,=b]",
        merged: "R[Budget,Venue[x],!,b]",
        conflicts: &["they removed"],
    },
    Case {
        name: "with no IDs, both sides put unrelated text in one place",
        base: "=R[=Venue,=b]",
        ours: "=R[=Budget,=b]",
        theirs: "=R[=Press,=b]",
        merged: "R[Budget,![Press],b]",
        conflicts: &["text changed"],
    },
    Case {
        name: "with no IDs, each side removes one of two neighbours that are the same",
        base: "=R[=x,=x,=a]",
        ours: "=R[=x,=a]",
        theirs: "=R[=x,=a,=b]",
        merged: "R[x,!,a,b]",
        conflicts: &["each side removed"],
    },
];

#[test]
fn their_changes_come_in_and_one_undo_takes_them_out() {
    for case in CLEAN.iter().chain(CONFLICTING) {
        let mut ours = document(case.ours);
        let original = ours.snapshot(None).unwrap().to_bytes();
        let merged = ours.merge(&document(case.base), &document(case.theirs), None).unwrap();
        assert_eq!(outline(&ours), case.merged, "{}", case.name);
        assert_eq!(merged.conflicts, case.conflicts.len(), "{}", case.name);
        for (marker, words) in ours.conflicts().into_iter().zip(case.conflicts) {
            assert!(ours.title(marker).contains(words), "{}: {}", case.name, ours.title(marker));
        }
        ours.undo_step();
        assert!(ours.snapshot(None).unwrap().to_bytes() == original, "{}", case.name);
    }
}

#[test]
fn the_summary_counts_what_came_in() {
    let summary = |theirs| {
        let base = "R[a,b,c[c1]]";
        document(base).merge(&document(base), &document(theirs), None).unwrap().summary()
    };
    assert_eq!(summary("R[a,b,c[c1]]"), "no change to any node");
    assert_eq!(summary("R[a=A,b,c[c1]]"), "1 node edited");
    assert_eq!(summary("R[b=B[a],x,y]"), "2 nodes added, 1 edited, 1 moved, 2 removed");
}

#[test]
fn clones_whose_children_come_to_differ_share_only_their_content() {
    let map = |original_children: &str, clone: &str| {
        document(&format!(
            "<map><node ID='R' TEXT='R'><node ID='a' TEXT='a'>{original_children}</node>{clone}</node></map>"
        ))
    };
    let mut ours = map("<node ID='x' TEXT='x'/>", "");
    ours.merge(&map("", ""), &map("", "<node ID='b' TREE_ID='a'/>"), None).unwrap();
    assert_eq!(outline(&ours), "R[a[x],a]");
    let clone = address::resolve(&ours, "#b").unwrap();
    let original = ours.brief(clone).clone_of.unwrap();
    assert_eq!(original.id, "a");
    assert!(!original.shares_children);
}

#[test]
fn siblings_with_one_text_and_no_id_are_told_apart_by_any_field() {
    let map =
        |nodes: &[&str]| document(&format!("<map><node TEXT='R'>{}</node></map>", nodes.concat()));
    let plain = "<node TEXT='x'/>";
    for other in
        ["<node TEXT='x'><icon BUILTIN='idea'/></node>", "<node TEXT='x' COLOR='#ff0000'/>"]
    {
        let mut ours = map(&[other]);
        ours.merge(&map(&[plain, other]), &map(&[plain]), None).unwrap();
        assert_eq!(outline(&ours), "R", "{other}");
    }
}
