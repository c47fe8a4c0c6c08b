//! `office:meta` and `office:settings`, in a single document or in a package's parts.

use super::names::Names;
use super::package::{self, META, SETTINGS};
use super::placing::add_first;
use super::value::{ValueKind, parse_time};
use crate::formats::package::{entry_text, with_entry};
use crate::outline::{Attribute, FileEdit, NodeId, Refusal, StoredFile};
use crate::xml::{Codec, Element, Patch, Spelling, is_illegal};

/// A field of the document information.
struct MetaField {
    label: &'static str,
    element: &'static str,
}

/// The one element that is repeated: once for each of the values between commas.
const KEYWORD: &str = "meta:keyword";
const CREATION_DATE: &str = "meta:creation-date";
const DATES: [&str; 3] = [CREATION_DATE, "dc:date", "meta:print-date"];

const FIELDS: [MetaField; 8] = [
    MetaField { label: "title", element: "dc:title" },
    MetaField { label: "subject", element: "dc:subject" },
    MetaField { label: "description", element: "dc:description" },
    MetaField { label: "keywords", element: KEYWORD },
    MetaField { label: "author", element: "meta:initial-creator" },
    MetaField { label: "last editor", element: "dc:creator" },
    MetaField { label: "language", element: "dc:language" },
    MetaField { label: "created", element: CREATION_DATE },
];

fn has_parts(file: StoredFile) -> bool {
    package::has_parts(file.source(), file.entries)
}

/// The text of a package's part, or if there is no such part the document's own markup.
fn part_or_document(file: StoredFile, part: &str) -> String {
    match entry_text(file.entries, part) {
        Some(text) if has_parts(file) => text,
        _ => file.own(NodeId::DOCUMENT).into_owned(),
    }
}

/// Each element of the document information that holds anything, under our name for it.
fn stated(file: StoredFile) -> Vec<Attribute> {
    let text = part_or_document(file, META);
    let names = Names::of(&text);
    let meta = names.child(&Element::root(&text), "office:meta");
    let children = meta.iter().flat_map(Element::children);
    let rows = children.map(|child| Attribute::new(names.name_of(&child), child.text().trim()));
    rows.filter(|row| !row.value.is_empty()).collect()
}

pub fn field_count(file: StoredFile) -> usize {
    let mut rows = stated(file);
    rows.dedup_by(|later, earlier| later.name == KEYWORD && earlier.name == KEYWORD);
    rows.len()
}

/// Each field's label and value.
pub fn read(file: StoredFile) -> Vec<Attribute> {
    let rows = stated(file);
    let row_of = |field: &MetaField| {
        let values = rows.iter().filter(|row| row.name == field.element).map(|row| &*row.value);
        Attribute::new(field.label, values.collect::<Vec<_>>().join(", "))
    };
    FIELDS.iter().map(row_of).collect()
}

/// One line for each date that is not in the standard form.
pub fn faults(file: StoredFile) -> Vec<String> {
    let dates = stated(file).into_iter().filter(|row| DATES.contains(&row.name.as_str()));
    let wrong = dates.filter(|row| standard_date(&row.value).as_ref() != Some(&row.value));
    let expected = ValueKind::Time.expected();
    wrong.map(|row| format!("{} \"{}\" should be {expected}", row.name, row.value)).collect()
}

/// A date as OpenDocument wants it, with a time to the second. `None` if `typed` is no date.
fn standard_date(typed: &str) -> Option<String> {
    let civil: jiff::civil::DateTime = typed.trim_end_matches('Z').parse().ok()?;
    let to_the_second = civil.strftime("%Y-%m-%dT%H:%M:%S").to_string();
    if typed.starts_with(&to_the_second) && !typed.contains('[') {
        return parse_time(typed).map(|_| typed.to_owned());
    }
    Some(match typed.parse::<jiff::Timestamp>() {
        Ok(instant) => instant.to_string(),
        Err(_) => to_the_second,
    })
}

/// Sets the field that [`read`] gives this label. An empty value removes it.
pub fn write(file: StoredFile, label: &str, value: &str) -> Result<FileEdit, Refusal> {
    if let Some(character) = value.chars().find(|&c| is_illegal(c)) {
        return Err(Refusal::IllegalCharacter(character));
    }
    let Some(field) = FIELDS.iter().find(|field| field.label == label) else {
        return Ok(FileEdit::Nothing);
    };
    if read(file).iter().any(|row| row.name == label && row.value == value) {
        return Ok(FileEdit::Nothing);
    }
    let value = field.checked(value.trim())?;
    if !has_parts(file) {
        let markup = field.set_in(&file.own(NodeId::DOCUMENT), &value, file.spelling);
        return Ok(FileEdit::Markup(markup));
    }
    if let Some(part) = package::unreadable_parts(file.entries).iter().find(|it| it.name == META) {
        return Err(Refusal::because(format!("{part}, so it is left as it is")));
    }
    let (text, codec) = match file.entries.iter().find(|entry| entry.name == META) {
        Some(entry) => Codec::decode(entry.bytes.to_vec()),
        None => (package::blank_part(META), Codec::UTF_8),
    };
    let spelling = Spelling { raw: codec.raw_range(&text), ..Spelling::default() };
    let bytes = codec.encode(&field.set_in(&text, &value, &spelling)).into();
    Ok(FileEdit::Entries(with_entry(file.entries, META, bytes)))
}

impl MetaField {
    fn checked(&self, value: &str) -> Result<String, Refusal> {
        if value.is_empty() || !DATES.contains(&self.element) {
            return Ok(value.to_owned());
        }
        let label = self.label;
        standard_date(value).ok_or_else(|| {
            Refusal::because(format!(
                "{label} must be a date, such as 2024-03-01 or 2024-03-01 09:30"
            ))
        })
    }

    fn set_in(&self, text: &str, value: &str, spelling: &Spelling) -> String {
        let names = Names::of(text);
        let values = if self.element == KEYWORD { value.split(',').collect() } else { vec![value] };
        let values = values.into_iter().map(str::trim).filter(|value| !value.is_empty());
        let elements: Vec<_> =
            values.map(|value| names.element(self.element, &[], &spelling.text(value))).collect();
        let mut root = Patch::new(text, spelling, spelling.newline);
        let is_meta = |child: &Element| names.is(child, "office:meta");
        if root.find(is_meta).is_none() {
            add_first(&mut root, &names.element("office:meta", &[], ""));
        }
        root.edit_child(is_meta, "", |meta| {
            meta.set_list(|child| names.is(child, self.element), &elements);
        });
        names.declare(&mut root, &elements.concat());
        root.finish()
    }
}

/// The value of a `config:name` item in the settings.
pub fn setting(file: StoredFile, name: &str) -> Option<String> {
    let text = part_or_document(file, SETTINGS);
    let names = Names::of(&text);
    let sets = names.child(&Element::root(&text), "office:settings")?.children();
    let mut items = sets.flat_map(|set| set.children().chain([set]));
    let item = items.find(|item| names.get(&item.tag, "config:name").as_deref() == Some(name))?;
    Some(item.text())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_typed_date_is_stored_with_a_time() {
        struct Case {
            typed: &'static str,
            stored: Option<&'static str>,
        }
        for Case { typed, stored } in [
            Case { typed: "2024-03-01", stored: Some("2024-03-01T00:00:00") },
            Case { typed: "2024-03-01 09:30", stored: Some("2024-03-01T09:30:00") },
            Case { typed: "2024-03-01T09:30:00.25Z", stored: Some("2024-03-01T09:30:00.25Z") },
            Case { typed: "2024-03-01T09:30:00+01:00", stored: Some("2024-03-01T09:30:00+01:00") },
            Case { typed: "2024-03-01 09:30+01:00", stored: Some("2024-03-01T08:30:00Z") },
            Case { typed: "2024-02-30", stored: None },
            Case { typed: "01/03/2024", stored: None },
            Case { typed: "last spring", stored: None },
        ] {
            assert_eq!(standard_date(typed).as_deref(), stored, "{typed}");
        }
    }
}
