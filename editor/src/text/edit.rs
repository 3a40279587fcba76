//! The changes that the page can ask for.

use icepedal_patch::effects;
use serde::Deserialize;
use toml_edit::Value;

use super::blocks::{Blocks, remove_key};
use super::references::Referent;
use super::{assign, rewrite, stage_names, tables_mut};
use crate::problem::{Problem, Result};

#[derive(Debug, Deserialize)]
#[serde(tag = "do", rename_all = "snake_case")]
pub(crate) enum Edit {
    /// Sets a key of a stage or of the patch, or with no value removes it.
    Set {
        stage: Option<usize>,
        key: String,
        value: Option<Setting>,
    },
    Add {
        effect: String,
    },
    Remove {
        stage: usize,
    },
    Move {
        stage: usize,
        to: usize,
    },
    Rename {
        stage: usize,
        name: String,
    },
}

#[derive(Debug, Deserialize)]
#[serde(untagged)]
pub(crate) enum Setting {
    Switch(bool),
    Whole(i64),
    Number(f64),
    Text(String),
    List(Vec<Setting>),
}

impl Edit {
    /// The new text, and a note if more has changed than was asked for.
    pub fn apply(&self, text: &str) -> Result<(String, Option<String>)> {
        let names = &stage_names(text)?;
        let find = |index: usize| match index < names.len() {
            true => Ok(Referent { names, index }),
            false => Err(Problem::new("there is no such stage", "reload the page")),
        };
        let text = match self {
            Self::Set { stage, key, value } => {
                stage.map(find).transpose()?;
                match value {
                    Some(value) => set(text, *stage, key, value.into())?,
                    None => remove_key(text, *stage, key)?,
                }
            }
            Self::Add { effect } => add(text, effect, names)?,
            Self::Remove { stage } => return remove(text, find(*stage)?),
            Self::Move { stage, to } => {
                Blocks::find(text, "stage")?.shift(find(*stage)?.index, find(*to)?.index)
            }
            Self::Rename { stage, name } => rename(text, find(*stage)?, name.trim())?,
        };
        Ok((text, None))
    }

    /// Whether it changes what the stages are called, which must not break a sound patch. A
    /// value, in contrast, may be wrong for a while, until the key that it needs is set too.
    pub fn changes_names(&self) -> bool {
        !matches!(self, Self::Set { .. })
    }
}

fn set(text: &str, stage: Option<usize>, key: &str, value: Value) -> Result<String> {
    rewrite(text, |document| {
        match stage {
            Some(index) => assign(tables_mut(document.get_mut("stage"))[index], key, value),
            None => assign(document.as_table_mut(), key, value),
        }
        Ok(())
    })
}

fn add(text: &str, effect: &str, names: &[String]) -> Result<String> {
    let unknown = || Problem::new(format!("there is no effect {effect:?}"), "reload the page");
    let effect = effects::find(effect).ok_or_else(unknown)?.name;
    let is_taken = |name: &str| names.iter().any(|other| other.eq_ignore_ascii_case(name));
    let mut table = format!("[[stage]]\neffect = \"{effect}\"\n");
    if is_taken(effect) {
        let mut numbered = (2..).map(|number| format!("{effect}{number}"));
        let name = numbered.find(|name| !is_taken(name)).unwrap_or_default();
        table += &format!("name = \"{name}\"\n");
    }
    Ok(Blocks::find(text, "stage")?.append(&table))
}

fn remove(text: &str, stage: Referent) -> Result<(String, Option<String>)> {
    let (text, references) = stage.remove(text)?;
    let text = Blocks::find(&text, "stage")?.remove(|index| index == stage.index);
    let name = &stage.names[stage.index];
    let note =
        format!("Removed {name}, with the controls and scene settings for it ({references}).");
    Ok((text, (references > 0).then_some(note)))
}

fn rename(text: &str, stage: Referent, name: &str) -> Result<String> {
    let mut others = (stage.names.iter().enumerate()).filter(|(index, _)| *index != stage.index);
    if others.any(|(_, other)| other.eq_ignore_ascii_case(name)) {
        let problem = format!("another stage is named {name:?}");
        return Err(Problem::new(problem, "choose another name"));
    }
    let text = stage.rename(text, name)?;
    set(&text, Some(stage.index), "name", name.into())
}

impl From<&Setting> for Value {
    fn from(setting: &Setting) -> Self {
        match setting {
            Setting::Switch(on) => (*on).into(),
            Setting::Whole(number) => (*number).into(),
            Setting::Number(number) => (*number).into(),
            Setting::Text(text) => text.into(),
            Setting::List(settings) => settings.iter().map(Self::from).collect(),
        }
    }
}
