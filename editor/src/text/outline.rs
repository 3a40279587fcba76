//! What the page draws of a text. It need only be TOML, so that a mistake can be shown in place.

use std::collections::BTreeMap;

use serde::Serialize;
use serde_json::Value as Json;
use toml_edit::{TableLike, Value};

use super::references::Referent;
use super::{parse, stage_name, string, tables};

#[derive(Debug, Serialize)]
pub(crate) struct Outline {
    /// The keys at the top of the patch.
    top: Section,
    stages: Vec<Section>,
}

#[derive(Debug, Serialize)]
struct Section {
    name: String,
    /// Only the keys that the text gives.
    values: BTreeMap<String, Json>,
    /// For each key, the lines from itself to the end of its value.
    lines: BTreeMap<String, [usize; 2]>,
    /// The line of the heading.
    heading: Option<usize>,
    /// For each key that a control moves, that control's source.
    controls: BTreeMap<String, String>,
}

impl Outline {
    pub fn of(text: &str) -> Option<Self> {
        let document = parse(text).ok()?;
        let line_ends: Vec<usize> = text.match_indices('\n').map(|(at, _)| at).collect();
        let line = |at: usize| 1 + line_ends.partition_point(|&end| end < at);
        let controls = tables(document.get("control"));
        let stages = tables(document.get("stage"));
        let names: Vec<String> = stages.iter().copied().map(stage_name).collect();

        let section = |table: &dyn TableLike, stage: Option<usize>| {
            let values = || {
                let entries = table.iter().filter(|(key, _)| !HEADINGS.contains(key));
                entries.filter_map(|(key, item)| Some((key.to_owned(), item.as_value()?)))
            };
            let lines = |(key, value): (String, &Value)| {
                let span = value.span()?;
                Some((key, [line(span.start), line(span.end)]))
            };
            let aimed_here = |control: &&dyn TableLike| {
                let target = string(*control, "target")?;
                let names = &names;
                let key = match stage {
                    Some(index) => Referent { names, index }.key_in(target)?,
                    None => target.trim(),
                };
                Some((key.to_owned(), source(*control)?))
            };
            let heading = stage.and_then(|index| document.get("stage")?.get(index)?.span());
            Section {
                name: stage_name(table),
                values: values().map(|(key, value)| (key, json(value))).collect(),
                lines: values().filter_map(lines).collect(),
                heading: heading.map(|span| line(span.start)),
                controls: controls.iter().filter_map(aimed_here).collect(),
            }
        };
        Some(Self {
            top: section(document.as_table(), None),
            stages: (stages.iter().enumerate().take(MAX_DRAWN))
                .map(|(index, stage)| section(*stage, Some(index)))
                .collect(),
        })
    }
}

const HEADINGS: [&str; 3] = ["stage", "control", "scene"];
/// More than a patch may have, and few enough for a browser.
const MAX_DRAWN: usize = 100;

fn source(control: &dyn TableLike) -> Option<String> {
    let labelled = |(key, label)| {
        let number = json(control.get(key)?.as_value()?).as_f64()?;
        Some(format!("{label} {number}"))
    };
    let sources = [("cc", "CC"), ("footswitch", "FS")];
    sources.into_iter().find_map(labelled)
}

fn json(value: &Value) -> Json {
    match value {
        Value::String(text) => text.value().as_str().into(),
        Value::Integer(number) => (*number.value()).into(),
        Value::Float(number) => (*number.value()).into(),
        Value::Boolean(on) => (*on.value()).into(),
        Value::Array(list) => list.iter().map(json).collect(),
        Value::Datetime(_) | Value::InlineTable(_) => Json::Null,
    }
}
