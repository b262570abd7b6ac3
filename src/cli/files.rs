//! Reads and writes the files that arguments name.

use std::io::Read;
use std::path::{Path, PathBuf};

use crate::input::{Error, Result, Source, limits};
use crate::{features, pairwise};

const LONGEST_PATH: usize = 4096;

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

/// A folder stands for the configurations in it.
pub fn suite(paths: &[PathBuf]) -> Result<Vec<Source>> {
    let mut files = Vec::new();
    for path in paths {
        let Ok(entries) = path.read_dir() else {
            files.push(read(path)?);
            continue;
        };
        let mut paths: Vec<PathBuf> =
            entries.flatten().map(|entry| entry.path()).filter(|path| path.is_file()).collect();
        paths.sort();
        let before = files.len();
        files.extend(paths.iter().filter_map(|path| read(path).ok()).filter(pairwise::is_configuration));
        if files.len() == before {
            return Err(Error::input("this folder holds no configuration").in_file(&path.to_string_lossy()));
        }
    }
    Ok(files)
}

/// Files that share a name are told apart by their folder.
pub fn given_imports(paths: &[PathBuf]) -> Result<Vec<Source>> {
    let mut files = Vec::new();
    for path in paths {
        let mut file = read(path)?;
        let is_shared = paths.iter().any(|other| other != path && other.file_name() == path.file_name());
        if let Some(folder) = path.parent().and_then(Path::file_name).filter(|_| is_shared) {
            file.name = format!("{}/{}", folder.to_string_lossy(), file.name);
        }
        files.push(file);
    }
    Ok(files)
}

/// The UVL files that a model imports, and those that they import, each named by the path that leads to it.
///
/// A file that is not beside its importer is looked for beside the model, where some tools keep all imports.
pub fn imports_beside(path: &Path, model: &Source) -> Vec<Source> {
    let root = path.parent().unwrap_or(Path::new(""));
    let (mut found, mut bytes) = (Vec::<Source>::new(), 0);
    let mut pending = vec![(root.to_owned(), model.clone())];
    while let Some((folder, importer)) = pending.pop() {
        for written in features::imports_of(&importer.text(&mut Vec::new()).unwrap_or_default()) {
            let name = features::path_from(&importer.name, &written);
            // Past these limits the reader refuses the model, so an import of itself ends here too.
            let is_wanted = bytes <= limits::FILE_BYTES && found.len() < limits::FEATURES && name.len() < LONGEST_PATH;
            if !is_wanted || Path::new(&written).is_absolute() || found.iter().any(|known| known.name == name) {
                continue;
            }
            if let Some(path) = [folder.join(&written), root.join(&written)].into_iter().find(|path| path.is_file())
                && let Ok(file) = read(&path)
            {
                let file = Source { name, ..file };
                bytes += file.bytes.len();
                found.push(file.clone());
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
