//! Bytes and delays in; inputs, and then an edited outline, out.

mod slow_link;

use super::burst::Burst;
use super::decoder::{Decoded, Decoder};
use super::pastes::Pastes;
use crate::editor::Input;
use crate::editor::tests::Bench;
use crate::tui::mouse::Pointer;
use crate::tui::widgets::Drawn;
use std::time::{Duration, Instant};

const ESCAPE_WAIT: Duration = Duration::from_millis(50);

/// Bytes that arrive together, some time after those before.
#[derive(Clone, Debug)]
struct Packet {
    delay: Duration,
    bytes: Vec<u8>,
}

/// `|` stands for a gap within the wait after Esc, `…` for one of seconds, and `^` for Esc.
fn packets(script: &str) -> Vec<Packet> {
    let mut packets = vec![Packet { delay: Duration::ZERO, bytes: Vec::new() }];
    for c in script.chars() {
        match c {
            '|' => packets.push(Packet { delay: Duration::from_millis(10), bytes: Vec::new() }),
            '…' => packets.push(Packet { delay: Duration::from_secs(3), bytes: Vec::new() }),
            '^' => packets.last_mut().unwrap().bytes.push(0x1B),
            c => packets.last_mut().unwrap().bytes.extend(c.to_string().bytes()),
        }
    }
    packets
}

/// Decodes as the reading thread does, with a long silence at the end.
fn decode(packets: &[Packet], mut now: Instant) -> Vec<(Vec<Decoded>, Instant)> {
    let mut decoder = Decoder::new(ESCAPE_WAIT);
    let mut bursts = Vec::new();
    let silence = Packet { delay: Duration::from_secs(3), bytes: Vec::new() };
    for packet in packets.iter().chain([&silence]) {
        now += packet.delay;
        while let Some(deadline) = decoder.deadline().filter(|&deadline| deadline <= now) {
            bursts.push((decoder.expire(deadline), deadline));
        }
        if !packet.bytes.is_empty() {
            bursts.push((decoder.feed(&packet.bytes, now), now));
        }
    }
    bursts.push((decoder.finish(), now));
    bursts
}

fn play(bench: &mut Bench, packets: &[Packet]) {
    for (decoded, arrival) in decode(packets, bench.now) {
        bench.now = arrival;
        let mut burst = Burst::new(decoded, arrival);
        while let Some(decoded) = burst.next(&bench.editor) {
            match decoded {
                Decoded::Input(input) => bench.input(input),
                Decoded::Report(_) => {}
                Decoded::Mouse(mouse) => {
                    Pointer::default().handle(&mut bench.editor, &Drawn::default(), mouse, arrival);
                }
            }
        }
    }
}

fn describe(decoded: &Decoded) -> String {
    match decoded {
        Decoded::Input(Input::Key(key)) => key.to_string(),
        Decoded::Input(Input::EscThen(key)) => format!("Esc+{key}"),
        Decoded::Input(Input::KeyOrWord { key, letter }) => format!("{key}/{letter}"),
        Decoded::Input(input) => format!("{input:?}"),
        Decoded::Report(report) => format!("Report{}", String::from_utf8_lossy(&report[1..])),
        Decoded::Mouse(mouse) => format!("{:?}@{},{}", mouse.action, mouse.at.x, mouse.at.y),
    }
}

#[test]
fn bytes_become_inputs() {
    for (script, expected) in [
        ("aé😀\r\t\x7f\x08\x1f", "a é 😀 Enter Tab Backspace Ctrl-H Ctrl-_"),
        ("^[D^[1;5C^[3;3~^[Z^[[B^[d", "Left Ctrl-Right Alt-Delete Shift-Tab F2 Shift-Left"),
        ("^", "Esc"),
        ("^^", "Esc Esc"),
        ("^d", "Esc+d"),
        ("^[j", "Esc+[ j"),
        ("^[:w", "Esc+[ : w"),
        ("^^[D", "Esc+Left"),
        ("^|[|D", "Left"),
        ("^…[D", "Esc FalseEsc Left"),
        ("^[…D", "Esc+[ FalseEsc Left"),
        ("^…[…D", "Esc [ D"),
        ("^…[…j", "Esc [ j"),
        ("^…………[D", "Esc [ D"),
        ("^OA", "Up"),
        ("^…OA", "Esc FalseEsc Up"),
        ("^O…Buy", "Esc+O B u y"),
        ("^O|B|u", "Down/B u"),
        ("^…OBuy", "Esc O B u y"),
        ("^[A^OB", "Up Esc+O B"),
        ("^OA…^OBu", "Up Down u"),
        ("^^[200~ds^[201~", "Esc Paste(\"ds\")"),
        ("^…[200~ds^[201~", "Esc FalseEsc Paste(\"ds\")"),
        ("^[2…00~d^…[2|01~s", "StalledPaste Paste(\"d\") s"),
        ("^[200~a^[Ab^[201~", "Paste(\"a\\u{1b}[Ab\")"),
        ("^[200~cut short", "StalledPaste Paste(\"cut short\")"),
        ("^[200~d…\x03|j", "StalledPaste Paste(\"d\") j"),
        ("^[<0;5;2M^[<0;5;2m^[<65;1;1M^[M !\"", "Press@4,1 Release@4,1 WheelDown@0,0 Press@0,1"),
        ("^[?62;4c^[6;20;10t", "Report[?62;4c Report[6;20;10t"),
        ("^[<0;0;0M^[I^]11;rgb:0/0/0\x07^P1$r0m^\\", ""),
        ("^[27u^[100;3u^[13;2u^[45:95;6u", "Esc Alt-d Shift-Enter Ctrl-_"),
        ("^[1099::115;5u^[97;9u^[57414u", "Ctrl-S Enter"),
    ] {
        let bursts = decode(&packets(script), Instant::now());
        let inputs: Vec<_> = bursts.iter().flat_map(|(decoded, _)| decoded).map(describe).collect();
        assert_eq!(inputs.join(" "), expected, "{script}");
    }
}

#[test]
fn where_a_paste_comes_as_keys_its_speed_gives_it_away() {
    for (script, expected) in [
        ("d|i|g|\r", "d i g Enter"),
        ("dq", "d q"),
        ("jjjj", "j j j j"),
        ("^[A^[B^[A", "Up Down Up"),
        ("dig\r\tdeep", "Paste(\"dig\\r\\tdeep\")"),
        ("dig^[13udeep", "Paste(\"dig\\rdeep\")"),
        ("dig\x13\x03 deep", "Paste(\"dig deep\")"),
        ("^[200~dig|deep^[201~", "Paste(\"digdeep\")"),
    ] {
        let bursts = decode(&packets(script), Instant::now());
        let marked = bursts.into_iter().flat_map(|(decoded, _)| Pastes::ToldBySpeed.mark(decoded));
        let inputs: Vec<_> = marked.map(|decoded| describe(&decoded)).collect();
        assert_eq!(inputs.join(" "), expected, "{script}");
    }
}

#[test]
fn an_esc_that_was_only_a_first_byte_is_taken_back() {
    for (script, outline, said) in [
        ("je two^…[Dds\r", "R[*a twdso,b]", "<unsaved>"),
        ("je two^…[Dds\ru", "R[*a,b]", "<>"),
        ("jo^…[200~ds^[201~\r", "R[a,*ds,b]", ""),
        ("jonew^…[Hd\ru", "R[*a,b]", "<>"),
        ("jin^…[<0;1;1Mdd^", "R[*a{note:ndd},b]", ""),
        ("/b^…[Dd", "*R[a,b]", "Search: db"),
        (":cu^…[Ct", "*R[a,b]", "Command: cut"),
        ("?/key^…[Dqd", "*R[a,b]", "<>"),
        ("jv^…[Bvd", "*R", "cut 2 nodes"),
    ] {
        println!("{script}");
        let mut bench = Bench::new("R[a,b]");
        play(&mut bench, &packets(script));
        bench.expect(outline, said);
    }
}

#[test]
fn esc_with_a_key_is_alt_only_where_alt_has_a_meaning() {
    for (script, outline) in [
        ("je one two^b^d2^^[D^^[3~3\r", "R[*a one 3,b]"),
        ("je!^j", "R[a!,*b]"),
        ("je!^[1;3P^[120;3u?\r", "R[*a!?,b]"),
        ("j^d", "R[*b]"),
        ("G^^[A", "R[*a,b]"),
        ("je!^OBuy seeds\r", "R[*Buy seeds,a!,b]"),
        ("j^OSend it\r", "R[*Send it,a,b]"),
        ("j^OQtext\r", "R[*atext,b]"),
    ] {
        println!("{script}");
        let mut bench = Bench::new("R[a,b]");
        play(&mut bench, &packets(script));
        bench.expect(outline, "");
    }
}

#[test]
fn lines_pasted_without_brackets_stay_in_the_field() {
    let lines = ["a line of a pasted paragraph, which goes on"; 3];
    let mut bench = Bench::new("R[a]");
    play(&mut bench, &packets(&format!("jo…{}\rdd…\r", lines.join("\r"))));
    bench.expect(&format!("R[a,*{}\ndd]", lines.join("\n")), "");
}
