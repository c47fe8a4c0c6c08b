//! The pictures in the README are screens of the current editor.

use super::picture;
use super::rig::{Rig, TOUR};
use std::fs;

const README: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/README.md");
const MAP_PICTURE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/map.svg");

fn read(path: &str) -> String {
    fs::read_to_string(path).unwrap().replace("\r\n", "\n")
}

/// Run with `FOLDMAP_WRITE_DOCS=1` to draw them anew.
#[test]
fn the_readme_s_pictures_are_current() {
    let outline = Rig::new(TOUR, 92, 13).keys("jjjjjj").text();
    let map =
        picture::svg(&Rig::new(TOUR, 140, 24).keys("\\/Rearrange<Enter><Esc><Space>sm").frame);
    if std::env::var_os("FOLDMAP_WRITE_DOCS").is_some() {
        let block = regex::Regex::new("(?s)```text\n.*?```").unwrap();
        fs::write(README, &*block.replace(&read(README), format!("```text\n{outline}```")))
            .unwrap();
        fs::write(MAP_PICTURE, &map).unwrap();
    }
    assert!(read(README).contains(&outline), "the README should show:\n{outline}");
    assert!(read(MAP_PICTURE) == map, "docs/map.svg is out of date");
}
