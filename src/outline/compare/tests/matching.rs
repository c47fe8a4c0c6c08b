//! Which nodes are paired, with IDs and without.

use crate::outline::compare::matching::Matching;
use crate::outline::find::address;
use crate::outline::find::tests::notation::document;
use crate::outline::model::document::Document;
use crate::xml::NodeId;

struct Case {
    name: &'static str,
    old: &'static str,
    new: &'static str,
    /// For each new node in order, the position that it had, or `new`.
    origins: &'static str,
}

const CASES: &[Case] = &[
    Case {
        name: "an ID outweighs text and place",
        old: "R[a=one,b=two]",
        new: "R[b=one[a=two]]",
        origins: "1 1.2 1.1",
    },
    Case {
        name: "nodes with different IDs are different nodes",
        old: "R[a=same]",
        new: "R[b=same]",
        origins: "1 new",
    },
    Case {
        name: "IDs say nothing when the versions share none",
        old: "R[a=one,b=two]",
        new: "S[c=two,d=one]",
        origins: "1 1.2 1.1",
    },
    Case {
        name: "a repeated ID is ignored",
        old: "R[x=one,x=two]",
        new: "R[x=two,x=one]",
        origins: "1 1.2 1.1",
    },
    Case { name: "a node may gain an ID", old: "R[=one]", new: "R[a=one]", origins: "1 1.1" },
    Case { name: "the only roots are paired", old: "R[a]", new: "S[a]", origins: "1 1.1" },
    Case {
        name: "equal siblings are paired in order",
        old: "=R[=x,=x]",
        new: "=R[=x,=x,=x]",
        origins: "1 1.1 1.2 new",
    },
    Case {
        name: "siblings with one text are told apart by their branches",
        old: "=R[=x[=a],=x[=b]]",
        new: "=R[=x[=b],=x[=a]]",
        origins: "1 1.2 1.2.1 1.1 1.1.1",
    },
    Case {
        name: "a node like no other is followed to a new parent",
        old: "=R[=a[=x],=b]",
        new: "=R[=a,=b[=x]]",
        origins: "1 1.1 1.2 1.1.1",
    },
    Case {
        name: "a moved and renamed parent is known by its children",
        old: "=R[=a[=x,=y],=b]",
        new: "=R[=b[=renamed[=x,=y]]]",
        origins: "1 1.2 1.1 1.1.1 1.1.2",
    },
    Case {
        name: "a rewritten leaf is known by its neighbours",
        old: "=R[=a,=b,=c]",
        new: "=R[=a,=rewritten,=c]",
        origins: "1 1.1 1.2 1.3",
    },
    Case {
        name: "of several in its place, the most similar is taken",
        old: "=R[=a,=price list,=c]",
        new: "=R[=a,=venue,=price lists,=c]",
        origins: "1 1.1 new 1.2 1.3",
    },
    Case {
        name: "a leaf that is both moved and rewritten is new",
        old: "=R[=a[=x],=b]",
        new: "=R[=a,=b[=y]]",
        origins: "1 1.1 1.2 new",
    },
    Case {
        name: "the example in the module's description",
        old: "=Atlas[7=Launch[=Venue,=Prices,=Press]]",
        new: "=Atlas 2027[7=Go live[=Price list,=Press],=Venue]",
        origins: "1 1.1 1.1.2 1.1.3 1.1.1",
    },
];

#[test]
fn each_node_is_paired_with_the_one_that_it_was() {
    for case in CASES {
        let old = document(case.old);
        let new = document(case.new);
        let matching = Matching::of(&old, &new);
        let mut origins = Vec::new();
        for node in new.all() {
            let Some(old_node) = matching.old_of(node) else {
                origins.push("new".to_owned());
                continue;
            };
            assert_eq!(matching.new_of(old_node), Some(node), "{}", case.name);
            origins.push(address::position(&old, old_node));
        }
        assert_eq!(origins.join(" "), case.origins, "{}", case.name);
    }
}

#[test]
fn the_fewest_moves_explain_a_new_order() {
    struct Case {
        new: &'static str,
        reordered: &'static str,
        reparented: &'static str,
    }
    let cases = [
        Case { new: "R[x,a,c,d]", reordered: "", reparented: "" },
        Case { new: "R[d,a,b,c]", reordered: "d", reparented: "" },
        Case { new: "R[b,c,d,a]", reordered: "a", reparented: "" },
        Case { new: "R[d,b,c,a]", reordered: "da", reparented: "" },
        Case { new: "R[b[d,a],c]", reordered: "", reparented: "da" },
    ];
    let old = document("R[a,b,c,d]");
    for case in cases {
        let new = document(case.new);
        let matching = Matching::of(&old, &new);
        let reordered = matching.reordered(&old, &new);
        assert_eq!(titles(&new, |node| reordered.contains(node)), case.reordered, "{}", case.new);
        let reparented = titles(&new, |node| matching.is_reparented(&old, &new, node));
        assert_eq!(reparented, case.reparented, "{}", case.new);
    }
}

fn titles(document: &Document, is_wanted: impl Fn(NodeId) -> bool) -> String {
    document.all().filter(|&node| is_wanted(node)).map(|node| document.title(node)).collect()
}
