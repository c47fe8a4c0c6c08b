//! Marking ranges, and carrying nodes with the arrows.

use super::*;

pub const CASES: &[Case] = &[
    Case {
        command: "mark_range",
        start: LONG,
        keys: "jVjjjkd",
        outline: "R[*d,e,f,g,h,i,j,k,l,m,n,o,p,q,r,s,t,u,v,w,x,y,z]",
        said: "cut 3 nodes",
    },
    Case {
        command: "mark_range",
        start: FLAT,
        keys: "GVkVkx",
        outline: "R[*a,b{(checked)},c{(checked)}]",
        said: "",
    },
    Case {
        command: "mark_range",
        start: FLAT,
        keys: "jVj<Esc>jx",
        outline: "R[a,b,*c{(checked)}]",
        said: "",
    },
    Case {
        command: "mark_range",
        start: FLAT,
        keys: "jVjxjx",
        outline: "R[a{(checked)},b{(checked)},*c{(checked)}]",
        said: "",
    },
    Case {
        command: "mark_range",
        start: GROUP,
        keys: "jjVjjx",
        outline: "R[p[y{(checked)},x{(checked)},*sum{(checked)},a]]",
        said: "",
    },
    Case {
        command: "mark_range",
        start: "R[a1,b,a2]",
        keys: "fa<Enter>gjVjx<Esc><Esc>",
        outline: "R[a1{(checked)},b,*a2{(checked)}]",
        said: "",
    },
    Case {
        command: "mark_down",
        start: FLAT,
        keys: "j<Shift-Down><Shift-Down><Shift-Up>x",
        outline: "R[a{(checked)},*b{(checked)},c]",
        said: "",
    },
    Case {
        command: "mark_down",
        start: FLAT,
        keys: "j<Shift-Down>jx",
        outline: "R[a,b,*c{(checked)}]",
        said: "",
    },
    Case {
        command: "mark_up",
        start: FLAT,
        keys: "G<Shift-Up><Ctrl-Up>",
        outline: "R[*b,c,a]",
        said: "",
    },
    Case {
        command: "carry_down",
        start: T,
        keys: "jj<Ctrl-Down><Ctrl-Down>",
        outline: "R[a[a2],b[*a1,b1[b2]],c]",
        said: "",
    },
    Case {
        command: "carry_down",
        start: T,
        keys: "jjj<Alt-Down><Alt-Down><Ctrl-Down><Ctrl-Down>",
        outline: "R[a[a1],b[b1[b2]],c[*a2]]",
        said: "already the last",
    },
    Case {
        command: "carry_down",
        start: CLONES,
        keys: "jj<Ctrl-Down>",
        outline: "R[a,b[*k],a]",
        said: "",
    },
    Case {
        command: "carry_down",
        start: ERGO,
        keys: "j<Ctrl-Down>",
        outline: "a{note:old (3)}[*k{(4)}],s{(0)}+",
        said: "already the last",
    },
    Case {
        command: "carry_up",
        start: "R[a[a1],b[b1]]",
        keys: "G<Ctrl-Up>",
        outline: "R[a[a1,*b1],b]",
        said: "",
    },
    Case {
        command: "carry_up",
        start: GROUP,
        keys: "G<Ctrl-Up>",
        outline: "R[p[*a,y,x,sum]]",
        said: "",
    },
    Case {
        command: "carry_left",
        start: T,
        keys: "jj<Ctrl-Left>",
        outline: "R[a[a2],*a1,b+,c]",
        said: "",
    },
    Case {
        command: "carry_left",
        start: SIDES,
        keys: "ml<Ctrl-Left>",
        outline: "R[*a[a1],l[l1],b[b1]]",
        said: "TEXT=\"a\" POSITION=\"left\"",
    },
    Case {
        command: "carry_right",
        start: FLAT,
        keys: "G<Ctrl-Right>",
        outline: "R[a,b[*c]]",
        said: "",
    },
    Case {
        command: "carry_right",
        start: SIDES,
        keys: "mhh<Ctrl-Right>",
        outline: "R[a[a1],l,*l1,b[b1]]",
        said: "",
    },
    Case {
        command: "carry_down",
        start: T,
        keys: "jz<Ctrl-Down>",
        outline: "*a[a1,a2]",
        said: "top of a zoom",
    },
    Case {
        command: "carry_down",
        start: "R[a1,b,a2]",
        keys: "fa<Enter>gj<Ctrl-Down><Esc>",
        outline: "R[b,a2,*a1]",
        said: "",
    },
    Case {
        command: "carry_down",
        start: "R[a,b]",
        keys: "fa<Enter><Ctrl-Down>",
        outline: "R[*a]",
        said: "the filter shows no row",
    },
];

#[test]
fn cases() {
    check(CASES);
}
