//! A patch as text: what it says, and changes that leave the rest of it as it was typed.

mod blocks;
mod edit;
mod outline;
mod references;

use toml_edit::{Document, DocumentMut, Item, TableLike, Value};

use crate::problem::{Problem, Result};
pub(crate) use edit::Edit;
pub(crate) use outline::Outline;

fn parse(text: &str) -> Result<Document<&str>> {
    let broken = |_| Problem::new("the patch is not TOML", "mend its text first");
    Document::parse(text).map_err(broken)
}

/// The text after a change to its document.
fn rewrite(text: &str, change: impl FnOnce(&mut DocumentMut) -> Result<()>) -> Result<String> {
    let mut document = parse(text)?.into_mut();
    change(&mut document)?;
    Ok(document.to_string())
}

/// The tables under `[[key]]` headings, or in the other forms that a patch may give them.
fn tables(item: Option<&Item>) -> Vec<&dyn TableLike> {
    match item {
        Some(Item::ArrayOfTables(list)) => list.iter().map(|table| table as _).collect(),
        Some(Item::Value(Value::Array(list))) => (list.iter())
            .filter_map(|value| Some(value.as_inline_table()? as _))
            .collect(),
        single => single.and_then(Item::as_table_like).into_iter().collect(),
    }
}

fn tables_mut(item: Option<&mut Item>) -> Vec<&mut dyn TableLike> {
    match item {
        Some(Item::ArrayOfTables(list)) => list.iter_mut().map(|table| table as _).collect(),
        Some(Item::Value(Value::Array(list))) => (list.iter_mut())
            .filter_map(|value| Some(value.as_inline_table_mut()? as _))
            .collect(),
        single => Vec::from_iter(single.and_then(Item::as_table_like_mut)),
    }
}

fn string<'a>(table: &'a dyn TableLike, key: &str) -> Option<&'a str> {
    table.get(key)?.as_str()
}

/// What controls and scenes call a stage.
fn stage_name(stage: &dyn TableLike) -> String {
    let effect = || string(stage, "effect").map(|effect| effect.trim().to_lowercase());
    let name = string(stage, "name").map(str::to_owned);
    name.or_else(effect).unwrap_or_default()
}

fn stage_names(text: &str) -> Result<Vec<String>> {
    let document = parse(text)?;
    let stages = tables(document.get("stage"));
    Ok(stages.into_iter().map(stage_name).collect())
}

/// Gives a key its value, and keeps the comment beside the old one.
fn assign(table: &mut dyn TableLike, key: &str, mut value: Value) {
    match table.get_mut(key).and_then(Item::as_value_mut) {
        Some(old) => {
            *value.decor_mut() = old.decor().clone();
            *old = value;
        }
        None => drop(table.insert(key, value.into())),
    }
}
