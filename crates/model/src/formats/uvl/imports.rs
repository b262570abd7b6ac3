//! Finds the file behind an import. Its path counts from the folder of the file that imports it.
//!
//! A browser does not tell a chosen file's folder, so a file may also be known by the end of its path alone. Such a
//! file is only taken where no other could be meant.

use input::{Error, Result, Source, Warnings};

const ASKS_FOR: [&str; 2] = ["the model imports ", "; add that file too"];

/// The files that a UVL model may import, each named by its path from the model's folder, or by the end of that.
#[derive(Clone, Copy, Default)]
pub struct Imports<'a> {
    pub files: &'a [Source],
    /// Where it is unclear which file is meant, takes the first of that name with a warning, instead of asking.
    pub loose: bool,
}

pub fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

/// The path of what the file at `importer` imports as `written`.
pub fn path_from(importer: &str, written: &str) -> String {
    format!("{}{written}", &importer[..importer.len() - file_name(importer).len()])
}

/// The path of the file that an error asks for.
pub fn missing_import(error: &Error) -> Option<&str> {
    error.cause.strip_prefix(ASKS_FOR[0])?.strip_suffix(ASKS_FOR[1])
}

fn ends_with_parts(path: &str, end: &str) -> bool {
    format!("/{path}").to_lowercase().ends_with(&format!("/{}", end.replace('\\', "/")).to_lowercase())
}

pub struct Finder<'a> {
    imports: Imports<'a>,
    guessed: Vec<Guess<'a>>,
}

/// A file that was taken by the end of its path, and the path that it stands for.
struct Guess<'a> {
    file: &'a Source,
    path: String,
}

impl<'a> Finder<'a> {
    pub fn new(imports: Imports<'a>) -> Self {
        Self { imports, guessed: Vec::new() }
    }

    pub fn find(&mut self, path: &str, written: &str, warnings: &mut Warnings) -> Result<&'a Source> {
        let files = self.imports.files;
        if let Some(file) = files.iter().find(|file| file.name == path).or_else(|| self.guess(path)) {
            return Ok(file);
        }
        let namesake = |file: &&Source| file_name(&file.name).to_lowercase() == file_name(path).to_lowercase();
        match files.iter().find(|file| file.name == written).or_else(|| files.iter().find(namesake)) {
            Some(file) if self.imports.loose => {
                warnings.push(format!(
                    "{} was taken for {path}, and may be another file. Open the model's files anew to be sure.",
                    file.name
                ));
                Ok(file)
            }
            _ => Err(Error::input(ASKS_FOR.join(path))),
        }
    }

    fn guess(&mut self, path: &str) -> Option<&'a Source> {
        let files = self.imports.files;
        let stands_for_another = |file: &Source| {
            let given_again = |other: &Source| {
                other.bytes == file.bytes
                    && !ends_with_parts(path, &other.name)
                    && ends_with_parts(&other.name, &file.name)
            };
            files.iter().any(given_again)
                || self.guessed.iter().any(|guess| std::ptr::eq(guess.file, file) && guess.path != path)
        };
        let mut fitting = files.iter().filter(|file| ends_with_parts(path, &file.name) && !stands_for_another(file));
        let file = fitting.next().filter(|first| fitting.all(|other| other.bytes == first.bytes))?;
        self.guessed.push(Guess { file, path: path.to_owned() });
        Some(file)
    }
}
