//! The README's picture of the map view is a screen of the current editor.

use super::picture;
use super::rig::{Rig, TOUR};
use std::fs;

const MAP_PICTURE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/map.svg");

/// Run with `FOLDMAP_WRITE_DOCS=1` to draw it anew.
#[test]
fn the_picture_of_the_map_is_current() {
    let map =
        picture::svg(&Rig::new(TOUR, 140, 24).keys("\\/Rearrange<Enter><Esc><Space>sm").frame);
    if std::env::var_os("FOLDMAP_WRITE_DOCS").is_some() {
        fs::write(MAP_PICTURE, &map).unwrap();
    }
    let drawn = fs::read_to_string(MAP_PICTURE).unwrap().replace("\r\n", "\n");
    assert!(drawn == map, "docs/map.svg is out of date");
}
