//! A user's folder, and the commands run in it.

use std::ffi::OsString;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::{env, fs};

use assert_cmd::assert::OutputAssertExt;
use icepedal_audio::{Reader, wav_bytes};
use serde_json::Value;
use tempfile::TempDir;

pub const ECHO: &str = "[[stage]]\neffect = \"echo\"\ntime_ms = 10\nfeedback = 0.5\n";

/// A folder whose name would break a careless script.
pub struct Desk {
    folder: TempDir,
    pub path_variable: OsString,
    pub cache: PathBuf,
}

pub struct Said {
    pub out: String,
    pub err: String,
}

impl Desk {
    pub fn new() -> Self {
        Self {
            folder: TempDir::with_prefix("Jo's \"desk\" $1 ").unwrap(),
            path_variable: env::var_os("PATH").unwrap(),
            cache: Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache"),
        }
    }

    /// With a cache of its own, and no outside tool.
    pub fn bare() -> Self {
        let mut desk = Self::new();
        desk.path_variable.clear();
        desk.cache = desk.path("cache");
        desk
    }

    /// With a cache of its own, and a shell script in place of one tool.
    pub fn with_tool(name: &str, script: &str) -> Self {
        let mut desk = Self::new();
        desk.cache = desk.path("cache");
        desk.replace_tool(name, script);
        desk
    }

    pub fn replace_tool(&mut self, name: &str, script: &str) {
        let tool = self.write(&format!("bin/{name}"), format!("#!/bin/sh\n{script}\n"));
        fs::set_permissions(tool, fs::Permissions::from_mode(0o755)).unwrap();
        let paths = [self.path("bin")]
            .into_iter()
            .chain(env::split_paths(&self.path_variable));
        self.path_variable = env::join_paths(paths).unwrap();
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn has(&self, name: &str) -> bool {
        self.path(name).exists()
    }

    /// The names in the folder, in order.
    pub fn names(&self) -> Vec<String> {
        let items = self.folder.path().read_dir().unwrap();
        let mut names: Vec<_> = items
            .map(|item| item.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, bytes).unwrap();
        path
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    pub fn write_audio(&self, name: &str, audio: &[Vec<i32>]) {
        self.write(name, wav_bytes(audio));
    }

    pub fn audio(&self, name: &str) -> Vec<Vec<i32>> {
        Reader::open(&self.path(name))
            .unwrap()
            .read_all(1 << 24)
            .unwrap()
    }

    /// `icepedal` with the words of `line`.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_icepedal"));
        command
            .args(line.split(' '))
            .current_dir(self.folder.path());
        command
            .env("PATH", &self.path_variable)
            .env("ICEPEDAL_CACHE", &self.cache);
        command
    }

    #[track_caller]
    pub fn exits(&self, status: i32, line: &str) -> Said {
        let ended = self.command(line).assert().code(status);
        let Output { stdout, stderr, .. } = ended.get_output();
        let [out, err] = [stdout, stderr].map(|bytes| String::from_utf8_lossy(bytes).into_owned());
        Said { out, err }
    }

    #[track_caller]
    pub fn run(&self, line: &str) -> Said {
        self.exits(0, line)
    }

    /// Runs a line that must fail, with all of `words` in its message.
    #[track_caller]
    pub fn refuses(&self, line: &str, words: &[&str]) {
        assert_has(&self.exits(2, line).err, words);
    }
}

impl Said {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap()
    }
}

#[track_caller]
pub fn assert_has(text: &str, words: &[&str]) {
    for word in words {
        assert!(text.contains(word), "{word:?} is not in:\n{text}");
    }
}

#[track_caller]
pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}
