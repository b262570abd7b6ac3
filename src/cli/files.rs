//! Reads and writes the files that arguments name.

use std::io::Read;
use std::path::Path;

use crate::features;
use crate::input::{Error, Result, Source, limits};

/// `-` is standard input. Reads just past `most` bytes, so that a limit can refuse the file.
pub fn read_up_to(path: &Path, most: usize) -> Result<Source> {
    let name = path.to_string_lossy();
    let opened: std::io::Result<Box<dyn Read>> = if name == "-" {
        Ok(Box::new(std::io::stdin()))
    } else {
        std::fs::File::open(path).map(|file| Box::new(file) as _)
    };
    let mut bytes = Vec::new();
    let read = opened.and_then(|file| file.take(most as u64 + 1).read_to_end(&mut bytes));
    read.map_err(|error| Error::input(format!("cannot be read: {error}")).in_file(&name))?;
    Ok(Source::new(&path.file_name().map_or(name.clone(), |name| name.to_string_lossy()), bytes))
}

pub fn read(path: &Path) -> Result<Source> {
    if let Ok(metadata) = path.metadata() {
        limits::check_file_size(metadata.len().try_into().unwrap_or(usize::MAX))
            .map_err(|error| error.in_file(&path.to_string_lossy()))?;
    }
    read_up_to(path, limits::FILE_BYTES)
}

pub fn read_optional(path: &Option<impl AsRef<Path>>) -> Result<Option<Source>> {
    path.as_ref().map(|path| read(path.as_ref())).transpose()
}

/// The UVL files that a model imports from its own folder and below, and those that they import.
pub fn imports_beside(path: &Path, model: &Source) -> Vec<Source> {
    let root = path.parent().unwrap_or(Path::new(""));
    let (mut found, mut pending) = (Vec::<Source>::new(), vec![(root.to_owned(), model.clone())]);
    while let Some((folder, source)) = pending.pop() {
        let text = source.text(&mut Vec::new()).unwrap_or_default();
        for import in if text.contains("imports") { features::imports_of(&text) } else { Vec::new() } {
            let path = [folder.join(&import), root.join(&import)]
                .into_iter()
                .find(|path| Path::new(&import).is_relative() && path.is_file());
            if let Some((path, Ok(file))) =
                path.filter(|_| found.iter().all(|known| known.name != import)).map(|path| (path.clone(), read(&path)))
            {
                found.push(Source { name: import, ..file.clone() });
                pending.push((path.parent().unwrap_or(root).to_owned(), file));
            }
        }
    }
    found
}

pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    std::fs::write(path, bytes)
        .map_err(|error| Error::input(format!("cannot be written: {error}")).in_file(&path.to_string_lossy()))
}
