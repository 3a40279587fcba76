//! The controls and scenes that name a stage, which must follow it when it is renamed or removed.

use toml_edit::{Item, Key, TableLike};

use super::blocks::Blocks;
use super::{assign, parse, rewrite, string, tables, tables_mut};
use crate::problem::Result;

/// One stage among the names of all.
#[derive(Clone, Copy)]
pub(super) struct Referent<'a> {
    pub names: &'a [String],
    pub index: usize,
}

impl Referent<'_> {
    /// As in the patch reader, the exact spelling wins over one in another case.
    fn is_called(self, name: &str) -> bool {
        let exact = self.names.iter().position(|other| other == name);
        let loose = || (self.names.iter()).position(|other| other.eq_ignore_ascii_case(name));
        exact.or_else(loose) == Some(self.index)
    }

    /// The key in a target `stage.key`, if the stage is this one.
    pub fn key_in(self, target: &str) -> Option<&str> {
        let (stage, key) = target.trim().rsplit_once('.')?;
        self.is_called(stage).then_some(key)
    }

    pub fn rename(self, text: &str, name: &str) -> Result<String> {
        rewrite(text, |document| {
            for control in tables_mut(document.get_mut("control")) {
                if let Some(key) = string(control, "target").and_then(|at| self.key_in(at)) {
                    let target = format!("{name}.{key}");
                    assign(control, "target", target.into());
                }
            }
            for set in scene_settings(document.get_mut("scene")) {
                self.rename_settings(set, name);
            }
            Ok(())
        })
    }

    /// The text without what names the stage, and how many controls and settings that was.
    pub fn remove(self, text: &str) -> Result<(String, usize)> {
        let is_aimed = |control| string(control, "target").and_then(|at| self.key_in(at));
        let document = parse(text)?;
        let controls = tables(document.get("control")).into_iter();
        let aimed: Vec<bool> = controls.map(|one| is_aimed(one).is_some()).collect();
        let mut count = aimed.iter().filter(|&&aimed| aimed).count();
        let text = match count {
            0 => text.into(),
            _ => Blocks::find(text, "control")?.remove(|index| aimed[index]),
        };
        let text = rewrite(&text, |document| {
            for item in scene_settings(document.get_mut("scene")) {
                count += self.remove_settings(item);
            }
            Ok(())
        })?;
        Ok((text, count))
    }

    /// What follows the stage's name in an entry of a scene's `set`, if it is about this stage.
    /// Without quotes, TOML makes `drive.gain_db` a table `drive`.
    fn suffix(self, key: &str, item: &Item) -> Option<String> {
        match item.is_table_like() {
            true => self.is_called(key).then(String::new),
            false => self.key_in(key).map(|key| format!(".{key}")),
        }
    }

    fn rename_settings(self, set: &mut Item, name: &str) {
        let Some(set) = set.as_table_like_mut() else {
            return;
        };
        // A key cannot be changed in place, so all are put back in their order.
        let entries = entries(set);
        set.clear();
        for (key, item) in entries {
            let key = match self.suffix(&key, &item) {
                Some(suffix) => Key::new(format!("{name}{suffix}"))
                    .with_leaf_decor(key.leaf_decor().clone())
                    .with_dotted_decor(key.dotted_decor().clone()),
                None => key,
            };
            set.entry_format(&key).or_insert(item);
        }
    }

    fn remove_settings(self, set: &mut Item) -> usize {
        let Some(table) = set.as_table_like_mut() else {
            return 0;
        };
        let mut count = 0;
        for (key, item) in entries(table) {
            if self.suffix(&key, &item).is_some() {
                count += item.as_table_like().map_or(1, TableLike::len);
                table.remove(&key);
            }
        }
        // The space before the closing brace may have gone with the last entry.
        let one_line = count > 0 && !set.to_string().contains('\n');
        if let Some(inline) = set.as_inline_table_mut().filter(|_| one_line) {
            inline.fmt();
        }
        count
    }
}

fn scene_settings(scenes: Option<&mut Item>) -> impl Iterator<Item = &mut Item> {
    let scenes = tables_mut(scenes).into_iter();
    scenes.filter_map(|scene| scene.get_mut("set"))
}

fn entries(table: &dyn TableLike) -> Vec<(Key, Item)> {
    let pairs = table.iter().filter_map(|(key, _)| table.get_key_value(key));
    let owned = pairs.map(|(key, item)| (key.clone(), item.clone()));
    owned.collect()
}
