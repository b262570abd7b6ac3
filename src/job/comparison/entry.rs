//! A method with its parameters, as a comparison names it.

use input::{Error, Result, excerpt};
use search::{Method, choose};

use crate::job::{Request, Settings};

pub struct Entry {
    /// As the user wrote it.
    pub name: String,
    pub settings: Settings,
    pub is_random: bool,
}

impl Entry {
    /// Reads `name:parameter=value:…`.
    pub fn parse(text: &str, request: &Request) -> Result<Self> {
        let mut parts = text.split(':').map(str::trim);
        let method = parts.next().unwrap_or("").to_owned();
        let mut settings = Settings { method, parameters: Default::default(), ..request.settings.clone() };
        for part in parts {
            let Some((name, value)) = part.split_once('=') else {
                return Err(Error::input(format!("{} must look like method:name=value", excerpt(text))));
            };
            settings.parameters.insert(name.to_owned(), value.to_owned());
        }
        let methods: Vec<_> = request.methods().into_iter().map(|info| Method { info, run: info.random }).collect();
        Ok(Self { name: text.to_owned(), is_random: choose(&methods, settings.method_request())?.run, settings })
    }
}
