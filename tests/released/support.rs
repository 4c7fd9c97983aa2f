//! Running today's binary beside the stored files.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

const STORED: &str = "tests/released/files";

pub fn stored(name: &str) -> String {
    fs::read_to_string(Path::new(STORED).join(name)).unwrap()
}

/// A finished command, and the folder that it ran in.
pub struct Run {
    pub exit_code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
    folder: TempDir,
}

impl Run {
    /// Runs `ARGUMENTS` or `ARGUMENTS < FILE` in a fresh copy of the stored files.
    pub fn of(line: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        for file in fs::read_dir(STORED).unwrap().map(Result::unwrap) {
            fs::copy(file.path(), folder.path().join(file.file_name())).unwrap();
        }

        let mut command = Command::new(env!("CARGO_BIN_EXE_storybound"));
        command.current_dir(&folder);
        if let Some((arguments, input)) = line.split_once(" < ") {
            command.args(arguments.split(' '));
            command.stdin(File::open(folder.path().join(input)).unwrap());
        } else {
            command.args(line.split(' '));
        }

        let output = command.output().unwrap();
        Self {
            exit_code: output.status.code(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
            folder,
        }
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout)
            .unwrap_or_else(|error| panic!("the output is not JSON ({error}): {}", self.stderr))
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn written(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }
}
