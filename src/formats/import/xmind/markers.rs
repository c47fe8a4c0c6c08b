//! XMind's markers as Freeplane's icons.

use crate::outline::CHECKED;

/// A marker with no counterpart keeps its name, which is then shown.
pub fn icon(marker: &str) -> String {
    let name = marker.strip_prefix("c_").unwrap_or(marker);
    let Some((group, member)) = name.split_once(['-', '_']) else { return marker.to_owned() };
    match (group, member) {
        ("priority", number) => return format!("full-{number}"),
        ("flag", "orange" | "yellow" | "green" | "blue") => return marker.to_owned(),
        ("flag", "red") => "flag",
        ("flag", "purple") => "flag-pink",
        ("flag", "dark-blue") => "flag-blue",
        ("flag", "gray" | "dark-gray") => "flag-black",
        ("task", "start") => "0%",
        ("task", "oct" | "quarter") => "25%",
        ("task", "3oct" | "half" | "5oct") => "50%",
        ("task", "3quar" | "7oct") => "75%",
        ("task", "done") => CHECKED,
        ("task" | "symbol", "pause") => "hourglass",
        ("star", _) => "bookmark",
        ("people", _) => "male1",
        ("tag", "red") => "stop",
        ("tag", "yellow") => "prepare",
        ("tag", "green") => "go",
        ("smiley", "smile" | "laugh") => "ksmiletris",
        ("smiley", "cry") => "smily_bad",
        ("smiley", "surprise") => "smiley-oh",
        ("smiley", "boring" | "embarrass") => "smiley-neutral",
        ("arrow", "up" | "down") => member,
        ("arrow", "left") => "back",
        ("arrow", "right") => "forward",
        ("symbol", "plus") => "addition",
        ("symbol", "minus") => "subtraction",
        ("symbol" | "other", "question") => "help",
        ("symbol" | "other", "exclam" | "attention") => "yes",
        ("symbol", "info") => "info",
        ("symbol", "wrong") | ("other", "no") => "button_cancel",
        ("symbol", "right") | ("other", "yes") => "button_ok",
        ("symbol", "idea") | ("other", "lightbulb") => "idea",
        ("symbol", "pen") => "pencil",
        ("symbol", "music") => "knotify",
        ("symbol", "like") => "emoji-1F44D",
        ("symbol", "dislike") => "emoji-1F44E",
        ("symbol", "heart") => "emoji-2764",
        ("other", "calendar") => "calendar",
        ("other", "clock") => "clock",
        ("other", "email") => "Mail",
        ("other", "bomb") => "clanbomber",
        ("symbol", "telephone") | ("other", "phone") => "kaddressbook",
        _ => marker,
    }
    .to_owned()
}
