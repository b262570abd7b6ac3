//! Puts a module's functions in the order of their names, and drops the names.
//!
//! The instances of a generic function then lie side by side, where gzip finds what they share.

use std::convert::Infallible;
use std::error::Error;

use wasm_encoder::reencode::{self, Reencode};
use wasm_encoder::{CodeSection, FunctionSection, Module};
use wasmparser::{KnownCustom, Name, Parser, Payload, TypeRef};

type Outcome<T> = Result<T, reencode::Error>;

struct Ordering {
    /// For each place in the code, the function that goes there.
    sources: Vec<usize>,
    /// For each function, imported ones first, its new index.
    indices: Vec<u32>,
}

impl Reencode for Ordering {
    type Error = Infallible;

    fn function_index(&mut self, function: u32) -> Outcome<u32> {
        Ok(self.indices[function as usize])
    }

    fn parse_function_section(
        &mut self,
        out: &mut FunctionSection,
        section: wasmparser::FunctionSectionReader,
    ) -> Outcome<()> {
        let types = section.into_iter().collect::<Result<Vec<u32>, _>>()?;
        for &source in &self.sources {
            out.function(types[source]);
        }
        Ok(())
    }

    fn parse_code_section(&mut self, out: &mut CodeSection, section: wasmparser::CodeSectionReader) -> Outcome<()> {
        let bodies = section.into_iter().collect::<Result<Vec<_>, _>>()?;
        for source in self.sources.clone() {
            self.parse_function_body(out, bodies[source].clone())?;
        }
        Ok(())
    }

    fn parse_custom_section(&mut self, _: &mut Module, _: wasmparser::CustomSectionReader) -> Outcome<()> {
        Ok(())
    }
}

pub fn by_names(module: &[u8]) -> Result<Vec<u8>, Box<dyn Error>> {
    let mut imported = 0;
    let mut names: Vec<&str> = Vec::new();
    for payload in Parser::new(0).parse_all(module) {
        match payload? {
            Payload::ImportSection(imports) => {
                for import in imports.into_imports() {
                    imported += usize::from(matches!(import?.ty, TypeRef::Func(_)));
                }
            }
            Payload::FunctionSection(functions) => names = vec![""; imported + functions.count() as usize],
            Payload::CustomSection(section) => {
                let KnownCustom::Name(parts) = section.as_known() else { continue };
                for part in parts {
                    let Name::Function(namings) = part? else { continue };
                    for naming in namings {
                        let naming = naming?;
                        names[naming.index as usize] = naming.name;
                    }
                }
            }
            _ => {}
        }
    }
    let mut sources: Vec<usize> = (0..names.len() - imported).collect();
    sources.sort_by_key(|&source| names[imported + source]);
    let mut indices: Vec<u32> = (0..names.len() as u32).collect();
    for (place, &source) in sources.iter().enumerate() {
        indices[imported + source] = (imported + place) as u32;
    }
    let mut ordered = Module::new();
    Ordering { sources, indices }.parse_core_module(&mut ordered, Parser::new(0), module)?;
    Ok(ordered.finish())
}
