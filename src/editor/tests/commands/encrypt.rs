//! Encrypted branches.

use super::*;

pub const CASES: &[Case] = &[
    Case {
        command: "unlock",
        start: LOCKED,
        keys: "j<:unlock>wrong<Enter>",
        outline: "R[*safe+]",
        said: "wrong password",
    },
    Case {
        command: "unlock",
        start: LOCKED,
        keys: "j<:unlock>secret<Enter>",
        outline: "R[*safe[a]]",
        said: "mcIa04BSpmZseMEm62KD7xjnSW6r/kBa",
    },
    Case {
        command: "lock",
        start: LOCKED,
        keys: "jlsecret<Enter>je!<Esc><:lock>lsecret<Enter>",
        outline: "R[*safe[a!]]",
        said: "<unsaved>",
    },
    Case {
        command: "encrypt_branch",
        start: T,
        keys: "j<:encrypt branch><Enter>pw<Enter>pw<Enter><:lock>",
        outline: "R[*a+,b+,c]",
        said: "FP-AES256-V1:",
    },
    Case {
        command: "change_password",
        start: LOCKED,
        keys: "jlsecret<Enter><:change password>n<Enter>n<Enter><:lock>ln<Enter>",
        outline: "R[*safe[a]]",
        said: "",
    },
    Case {
        command: "remove_password",
        start: LOCKED,
        keys: "jlsecret<Enter><:remove password>",
        outline: "R[*safe[a]]",
        said: r#"<node TEXT="a"/>"#,
    },
];

#[test]
fn keys_give_the_expected_outline() {
    check(CASES);
}
