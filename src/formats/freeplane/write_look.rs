//! Writes a node's font, colours and other formatting, where they differ from what it has.

use super::child::set_on_child;
use super::read;
use super::write_prose::write_notation;
use crate::outline::{Look, Prose, Side, Sides};
use crate::text::rich::Rgb;
use crate::xml::Patch;

pub fn write_look(node: &mut Patch, new: &Look) {
    let old = read::content(node.text()).look;
    if old.colour != new.colour {
        write_opaque_colour(node, "COLOR", "ALPHA", new.colour);
    }
    if old.background != new.background {
        write_opaque_colour(node, "BACKGROUND_COLOR", "BACKGROUND_ALPHA", new.background);
    }
    if old.numbered != new.numbered {
        node.set_or_unset("NUMBERED", spell(new.numbered).as_deref());
    }
    if old.minimised != new.minimised {
        node.set_or_unset("TEXT_SHORTENED", (new.minimised == Some(true)).then_some("true"));
    }
    if old.children_sides != new.children_sides {
        node.set_or_unset("CHILD_NODES_LAYOUT", new.children_sides.map(layout));
    }
    if old.bold != new.bold {
        set_on_child(node, "font", "BOLD", spell(new.bold).as_deref());
    }
    if old.italic != new.italic {
        set_on_child(node, "font", "ITALIC", spell(new.italic).as_deref());
    }
    if old.strike != new.strike {
        set_on_child(node, "font", "STRIKETHROUGH", spell(new.strike).as_deref());
    }
    if old.edge != new.edge {
        set_on_child(node, "edge", "ALPHA", None);
        set_on_child(node, "edge", "COLOR", spell(new.edge).as_deref());
    }
    if old.cloud != new.cloud {
        match new.cloud {
            Some(colour) => set_on_child(node, "cloud", "COLOR", Some(&colour.to_string())),
            None => node.remove_all(|child| child.tag.is("cloud")),
        }
    }
    for prose in Prose::ALL {
        let notation = new.notations[prose as usize];
        if old.notations[prose as usize] != notation {
            write_notation(node, prose, notation);
        }
    }
}

fn spell(value: Option<impl ToString>) -> Option<String> {
    value.map(|value| value.to_string())
}

fn layout(sides: Sides) -> &'static str {
    match sides {
        Sides::Only(Side::Left) => "TOPTOBOTTOM_LEFT_CENTERED",
        Sides::Only(Side::Right) => "TOPTOBOTTOM_RIGHT_CENTERED",
        Sides::Both => "TOPTOBOTTOM_BOTHSIDES_CENTERED",
    }
}

fn write_opaque_colour(node: &mut Patch, name: &str, alpha_name: &str, colour: Option<Rgb>) {
    node.set_or_unset(name, spell(colour).as_deref());
    node.unset(alpha_name);
}
