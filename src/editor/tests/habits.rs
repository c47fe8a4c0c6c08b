//! Sequences of keys, counts, and the Vim preset.

use super::Bench;

const START: &str = "R[a[a1,a2],b+[b1[b2]],c,d]";

struct Habit {
    keys: &'static str,
    outline: &'static str,
    said: &'static str,
}

const VIM: &[Habit] = &[
    Habit { keys: "5j", outline: "R[a[a1,a2],b+,*c,d]", said: "" },
    Habit { keys: "10j2k", outline: "R[a[a1,a2],*b+,c,d]", said: "" },
    Habit { keys: "5<Esc>j", outline: "R[*a[a1,a2],b+,c,d]", said: "" },
    Habit { keys: "Ggg", outline: "*R[a[a1,a2],b+,c,d]", said: "" },
    Habit { keys: "3G", outline: "R[a[*a1,a2],b+,c,d]", said: "" },
    Habit { keys: "jdd", outline: "R[*b+,c,d]", said: "cut 3 nodes" },
    Habit { keys: "jdj", outline: "R[*a[a1,a2],b+,c,d]", said: "dj does nothing" },
    Habit { keys: "j2ddp", outline: "R[c,*a[a1,a2],b+,d]", said: "" },
    Habit { keys: "Gyy2pu", outline: "R[a[a1,a2],b+,c,*d]", said: "<>" },
    Habit { keys: "Gccnew<Esc>k.", outline: "R[a[a1,a2],b+,*new,new]", said: "" },
    Habit { keys: "jza", outline: "R[*a+,b+,c,d]", said: "" },
    Habit { keys: "jjzczozo", outline: "R[*a[a1,a2],b+,c,d]", said: "" },
    Habit { keys: "zR", outline: "*R[a[a1,a2],b[b1[b2]],c,d]", said: "" },
    Habit { keys: "jjzM", outline: "R[*a+,b+,c,d]", said: "" },
    Habit { keys: "G>>", outline: "R[a[a1,a2],b+,c[*d]]", said: "" },
    Habit { keys: "jj2<<", outline: "R[a,*a1,a2,b+,c,d]", said: "" },
    Habit { keys: "jG<Ctrl-O>", outline: "R[*a[a1,a2],b+,c,d]", said: "" },
    Habit { keys: "<Ctrl-F>", outline: "R[a[a1,a2],b+,c,*d]", said: "" },
    Habit { keys: "G<Ctrl-B>", outline: "*R[a[a1,a2],b+,c,d]", said: "" },
    Habit { keys: "xZZ", outline: "*R{(checked)}[a[a1,a2],b+,c,d]", said: "saved test.mm" },
    Habit { keys: "?/cut the", outline: "*R[a[a1,a2],b+,c,d]", said: " dd Delete " },
];

fn hints(bench: &Bench) -> String {
    bench.editor.hints().iter().map(|hint| format!("{} {}, ", hint.key, hint.label)).collect()
}

#[test]
fn vim_s_keys_have_their_meanings() {
    for Habit { keys, outline, said } in VIM {
        println!("{keys}");
        Bench::configured(START, "preset = 'vim'").keys(keys).expect(outline, said);
    }
}

#[test]
fn hints_follow_the_keys_in_force() {
    let mut bench = Bench::configured(START, "preset = 'vim'");
    assert!(hints(bench.keys("v")).contains("dd cut, yy copy"));
    assert!(hints(bench.keys("2z")).starts_with("2z then, a toggle fold, o unfold, "));
}

#[test]
fn a_key_that_also_starts_a_sequence_keeps_its_command() {
    let config = "[keys]\n'g x' = 'toggle_tick'\n'e e' = 'quit'\n'Space Ctrl-B' = 'toggle_bold'";
    let mut bench = Bench::configured("R[a,b]", config);
    bench.keys("Ggx").expect("R[a,*b{(checked)}]", "");
    bench.keys("gj").expect("R[*a,b{(checked)}]", "");
    bench.keys("g").expect("R[*a,b{(checked)}]", "").idle().expect("*R[a,b{(checked)}]", "");
    bench.keys("edit<Esc><Space><Ctrl-B>").expect("*Rdit[a,b{(checked)}]", "BOLD");
}

#[test]
fn a_user_s_key_beats_the_preset_and_the_fallback() {
    let config = "preset = 'vim'\n[keys]\nd = 'cut'\n2 = 'show_all'\nCtrl-H = 'toggle_tick'";
    Bench::configured(START, config).keys("jd2<Ctrl-H>").expect("R[*b{(checked)}[b1[b2]],c,d]", "");
}

#[test]
fn the_letter_that_ends_a_wait_for_a_sequence_is_repeated_too() {
    let mut bench = Bench::configured("R[a]", "[keys]\n'e e' = 'quit'");
    bench.keys("edit<Esc>j.").expect("Rdit[*adit]", "");
}
