//! Moving the cursor.

use super::*;

pub const CASES: &[Case] = &[
    Case { command: "move_down", start: T, keys: "jjjjj", outline: "R[a[a1,a2],b+,*c]", said: "" },
    Case {
        command: "move_down",
        start: SIDES,
        keys: "mllj",
        outline: "R[a[a1],l[l1],b[*b1]]",
        said: "",
    },
    Case { command: "move_up", start: T, keys: "Gkk", outline: "R[a[a1,*a2],b+,c]", said: "" },
    Case {
        command: "move_left",
        start: T,
        keys: "jjhh",
        outline: "R[*a+,b+,c]",
        said: "<folds unsaved>",
    },
    Case {
        command: "move_left",
        start: SIDES,
        keys: "mhh",
        outline: "R[a[a1],l[*l1],b[b1]]",
        said: "",
    },
    Case {
        command: "move_right",
        start: T,
        keys: "Gkll",
        outline: "R[a[a1,a2],b[*b1[b2]],c]",
        said: "",
    },
    Case {
        command: "move_right",
        start: SIDES,
        keys: "mhhlll",
        outline: "R[*a[a1],l[l1],b[b1]]",
        said: "",
    },
    Case { command: "move_right", start: FLAT, keys: "ml", outline: "R[a,*b,c]", said: "" },
    Case { command: "move_right", start: FLAT, keys: "mljhl", outline: "R[a,b,*c]", said: "" },
    Case { command: "move_right", start: FLAT, keys: "mljdhl", outline: "R[a,*b]", said: "" },
    Case {
        command: "move_right",
        start: SIDES,
        keys: "mlljhhhllll",
        outline: "R[a[a1],l[l1],b[*b1]]",
        said: "",
    },
    Case { command: "next_sibling", start: T, keys: "j}", outline: "R[a[a1,a2],*b+,c]", said: "" },
    Case {
        command: "previous_sibling",
        start: T,
        keys: "G{{{",
        outline: "R[*a[a1,a2],b+,c]",
        said: "",
    },
    Case {
        command: "go_to_parent",
        start: T,
        keys: "jjj<Backspace>",
        outline: "R[*a[a1,a2],b+,c]",
        said: "",
    },
    Case {
        command: "go_to_parent",
        start: T,
        keys: "jjj<Ctrl-H>",
        outline: "R[*a[a1,a2],b+,c]",
        said: "",
    },
    Case { command: "go_to_first", start: FLAT, keys: "jjg", outline: "*R[a,b,c]", said: "" },
    Case { command: "go_to_last", start: FLAT, keys: "G", outline: "R[a,b,*c]", said: "" },
    Case { command: "page_down", start: FLAT, keys: "<PgDn>", outline: "R[a,b,*c]", said: "" },
    Case {
        command: "page_down",
        start: LONG,
        keys: "<PgDn>",
        outline: "R[a,b,c,d,e,f,g,h,i,j,k,l,m,n,o,p,q,r,*s,t,u,v,w,x,y,z]",
        said: "",
    },
    Case { command: "page_up", start: FLAT, keys: "G<PgUp>", outline: "*R[a,b,c]", said: "" },
    Case {
        command: "page_up",
        start: LONG,
        keys: "G<PgUp>",
        outline: "R[a,b,c,d,e,f,*g,h,i,j,k,l,m,n,o,p,q,r,s,t,u,v,w,x,y,z]",
        said: "",
    },
    Case {
        command: "half_page_down",
        start: DEEP,
        keys: "0<Ctrl-D>",
        outline: "R[a[b[c[d[e[f[g[h[i[*j]]]]]]]]]]",
        said: "",
    },
    Case {
        command: "half_page_down",
        start: LONG,
        keys: "<Ctrl-D>",
        outline: "R[a,b,c,d,e,f,g,h,i,*j,k,l,m,n,o,p,q,r,s,t,u,v,w,x,y,z]",
        said: "",
    },
    Case {
        command: "half_page_up",
        start: FLAT,
        keys: "G<Ctrl-U>",
        outline: "*R[a,b,c]",
        said: "",
    },
    Case {
        command: "half_page_up",
        start: LONG,
        keys: "G<Ctrl-U>",
        outline: "R[a,b,c,d,e,f,g,h,i,j,k,l,m,n,o,*p,q,r,s,t,u,v,w,x,y,z]",
        said: "",
    },
];

#[test]
fn keys_give_the_expected_outline() {
    check(CASES);
}
