//! Adding and arranging.

use super::*;

pub const CASES: &[Case] = &[
    Case {
        command: "add_below",
        start: FLAT,
        keys: "jox<Enter>",
        outline: "R[a,*x,b,c]",
        said: r#"POSITION="right""#,
    },
    Case {
        command: "add_below",
        start: FLAT,
        keys: "<Enter>x<Esc>u",
        outline: "*R[a,b,c]",
        said: "<>",
    },
    Case { command: "add_below", start: FLAT, keys: "jo<Esc>", outline: "R[*a,b,c]", said: "<>" },
    Case {
        command: "add_below",
        start: NO_NODES,
        keys: "ox<Enter>oy<Enter>",
        outline: "x{(0)},*y{(0)}",
        said: "guid=",
    },
    Case {
        command: "add_above",
        start: FLAT,
        keys: "GOx<Enter>",
        outline: "R[a,b,*x,c]",
        said: "",
    },
    Case {
        command: "add_child",
        start: T,
        keys: "Gk<Tab>x<Enter>",
        outline: "R[a[a1,a2],b[b1[b2],*x],c]",
        said: "",
    },
    Case {
        command: "add_child",
        start: CLONES,
        keys: "Gk<Tab>n<Enter>",
        outline: "R[a[k,n],b,a[k,*n]]",
        said: "",
    },
    Case {
        command: "move_node_down",
        start: FLAT,
        keys: "jJJJ",
        outline: "R[b,c,*a]",
        said: "already the last",
    },
    Case {
        command: "move_node_down",
        start: GROUP,
        keys: "jjJJ",
        outline: "R[p[a,x,*y,sum]]",
        said: "",
    },
    Case {
        command: "move_node_down",
        start: CLONES,
        keys: "jJJ",
        outline: "R[b,a[k],*a[k]]",
        said: r#"TREE_ID="A2""#,
    },
    Case { command: "move_node_up", start: FLAT, keys: "jjvjvK", outline: "R[b,*c,a]", said: "" },
    Case { command: "indent", start: FLAT, keys: "G>", outline: "R[a,b[*c]]", said: "" },
    Case { command: "outdent", start: T, keys: "jj<", outline: "R[a[a2],*a1,b+,c]", said: "" },
    Case { command: "outdent", start: FLAT, keys: "j<", outline: "R[*a,b,c]", said: "one root" },
    Case {
        command: "toggle_mark",
        start: FLAT,
        keys: "jvjvvjvd",
        outline: "R[*b]",
        said: "cut 2 nodes",
    },
    Case {
        command: "move_to",
        start: T,
        keys: "GMb2<Enter>",
        outline: "R[a[a1,a2],b[b1[b2[*c]]]]",
        said: "",
    },
    Case {
        command: "sort_children",
        start: "R[n10,N9,a]",
        keys: "<:sort children>",
        outline: "*R[a,N9,n10]",
        said: "",
    },
    Case {
        command: "sort_children",
        start: GROUP,
        keys: "j<:sort children>",
        outline: "R[*p[a,y,x,sum]]",
        said: "",
    },
    Case {
        command: "new_parent",
        start: FLAT,
        keys: "jvjv<:new parent>p<Enter>",
        outline: "R[*p[a,b],c]",
        said: "",
    },
    Case {
        command: "join",
        start: T,
        keys: "jione<Esc>}itwo<Esc>{<:join>",
        outline: "R[*a b{note:one\ntwo}[a1,a2,b1[b2]],c]",
        said: "",
    },
    Case {
        command: "split_by_lines",
        start: FLAT,
        keys: "je<Ctrl-J>x<Ctrl-J>y<Enter><:split by lines>",
        outline: "R[*a,x,y,b,c]",
        said: "",
    },
];

#[test]
fn keys_give_the_expected_outline() {
    check(CASES);
}
