//! The three XML attributes that the user sees as a node's attribute table.

use crate::outline::{Attribute, FixedAttribute, Refusal};
use crate::xml::Patch;

pub const SETTINGS: [FixedAttribute; 3] = [
    FixedAttribute { name: "type", choices: &["normal", "alarm"] },
    FixedAttribute { name: "addtext", choices: &["false", "true"] },
    FixedAttribute { name: "image", choices: &[] },
];

/// The settings that are a choice of words. The other, `image`, is read as the node's icon.
pub fn with_choices() -> impl Iterator<Item = &'static FixedAttribute> {
    SETTINGS.iter().filter(|setting| !setting.choices.is_empty())
}

pub fn write_image(node: &mut Patch, image: &str) -> Result<(), Refusal> {
    image.parse::<i32>().map_err(|_| Refusal::because("an ErgoNotes icon is a number"))?;
    node.set("image", image);
    Ok(())
}

pub fn write(node: &mut Patch, rows: &[Attribute]) -> Result<(), Refusal> {
    if rows.iter().any(|row| SETTINGS.iter().all(|setting| setting.name != row.name)) {
        return Err(Refusal::because(
            "ErgoNotes cannot hold attributes other than type, addtext and image",
        ));
    }
    let wanted =
        |name: &str| rows.iter().rfind(|row| row.name == name).map(|row| row.value.as_str());
    for setting in with_choices() {
        write_choice(node, setting, wanted(setting.name))?;
    }
    // The image is required, so a table without that row leaves it alone.
    if let Some(image) = wanted("image")
        && node.tag().get("image").as_deref() != Some(image)
    {
        write_image(node, image)?;
    }
    Ok(())
}

fn write_choice(
    node: &mut Patch,
    setting: &FixedAttribute,
    wanted: Option<&str>,
) -> Result<(), Refusal> {
    let FixedAttribute { name, choices } = setting;
    let stated = node.tag().string(name);
    if wanted == stated.as_deref() {
        return Ok(());
    }
    if wanted.is_some_and(|value| !choices.contains(&value)) {
        return Err(Refusal::because(format!("{name} must be {}", choices.join(" or "))));
    }
    let goes_without_saying = stated.is_none() && wanted == choices.first().copied();
    if !goes_without_saying {
        node.set_or_unset(name, wanted);
    }
    Ok(())
}
