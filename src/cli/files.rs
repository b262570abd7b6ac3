//! Reads and writes the files that arguments name.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use input::{Error, Source, limits};

use crate::library::{File, Result};

/// The disk, behind any files that were given in memory.
#[derive(Default)]
pub struct Files {
    pub given: BTreeMap<PathBuf, File>,
}

/// `-` is standard input.
pub fn read_up_to(path: &Path, most: usize) -> Result<File> {
    if path == Path::new("-") {
        File::from_reader(path, Ok(std::io::stdin()), most)
    } else {
        File::from_reader(path, std::fs::File::open(path), most)
    }
}

impl Files {
    pub fn read(&self, path: &Path) -> Result<File> {
        match self.given.get(path) {
            Some(file) => Ok(file.clone()),
            None if path == Path::new("-") => read_up_to(path, limits::FILE_BYTES),
            None => File::read(path),
        }
    }

    pub fn sources(&self, paths: &[PathBuf]) -> Result<Vec<Source>> {
        paths.iter().map(|path| Ok(self.read(path)?.source)).collect()
    }

    /// A folder stands for the configurations in it.
    pub fn suite(&self, paths: &[PathBuf]) -> Result<Vec<File>> {
        let mut files = Vec::new();
        for path in paths {
            let Ok(entries) = path.read_dir() else {
                files.push(self.read(path)?);
                continue;
            };
            let mut paths: Vec<PathBuf> =
                entries.flatten().map(|entry| entry.path()).filter(|path| path.is_file()).collect();
            paths.sort();
            let before = files.len();
            files.extend(
                paths
                    .iter()
                    .filter_map(|path| File::read(path).ok())
                    .filter(|file| pairwise::is_configuration(&file.source)),
            );
            if files.len() == before {
                return Err(Error::input("this folder holds no configuration").in_file(&path.to_string_lossy()).into());
            }
        }
        Ok(files)
    }

    /// Files that share a name are told apart by their folder.
    pub fn imports(&self, paths: &[PathBuf]) -> Result<Vec<File>> {
        let mut files = Vec::new();
        for path in paths {
            let mut file = self.read(path)?;
            let is_shared = paths.iter().any(|other| other != path && other.file_name() == path.file_name());
            if is_shared && let Some(folder) = path.parent().and_then(Path::file_name) {
                file.source.name = format!("{}/{}", folder.to_string_lossy(), file.source.name);
            }
            files.push(file);
        }
        Ok(files)
    }
}

pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    std::fs::write(path, bytes)
        .map_err(|error| Error::input(format!("cannot be written: {error}")).in_file(&path.to_string_lossy()).into())
}
