//! Packages.

use super::*;

pub const CASES: &[Case] = &[
    Case {
        command: "switch_map",
        start: FLAT,
        keys: "S{dir}/p.freeplane<Enter><:add map>M<Enter><:switch map><Enter>",
        outline: "*R[a,b,c]",
        said: "",
    },
    Case {
        command: "add_map",
        start: "R",
        keys: "S{dir}/p.freeplane<Enter><:add map>M<Enter>",
        outline: "R,*M",
        said: "</map:map>\n<map:map>",
    },
    Case {
        command: "remove_map",
        start: "R",
        keys: "S{dir}/p.freeplane<Enter><:add map>M<Enter>g<:remove map>",
        outline: "*M",
        said: "",
    },
    Case {
        command: "edit_document_info",
        start: "R",
        keys: "S{dir}/p.freeplanez<Enter><:edit document info>ePlans<Enter>",
        outline: "*R",
        said: "title=Plans",
    },
    Case {
        command: "attach_file",
        start: "R",
        keys: "S{dir}/p.freeplanez<Enter><:attach file>{dir}/test.mm<Enter><Enter>",
        outline: "*R{@Objects/test.mm}",
        said: "",
    },
    Case {
        command: "extract_file",
        start: "R",
        keys: "S{dir}/p.freeplane.d<Enter><:attach file>{dir}/test.mm<Enter><Enter><:extract file><Enter><Enter>",
        outline: "*R{@Objects/test.mm}",
        said: "2-test.mm",
    },
];

#[test]
fn keys_give_the_expected_outline() {
    check(CASES);
}
