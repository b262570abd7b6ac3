//! Reads the first sheet of an .xlsx workbook that holds a table.
//!
//! The calamine crate would do this, but its code pages alone add a sixth to the solver's download.

mod cells;
mod package;

use cells::Lookup;
use package::{Package, Piece, unreadable};

use super::{Error, Result, Table, Warnings};

/// The workbook's pointer to another part.
struct Relation {
    id: String,
    kind: String,
    path: String,
}

fn relations(package: &mut Package) -> Result<Vec<Relation>> {
    let mut relations = Vec::new();
    package.walk("xl/_rels/workbook.xml.rels", &mut |piece| {
        if let Piece::Open("Relationship", relation) = piece {
            let target = relation.get("Target");
            let path = target.strip_prefix('/').map_or_else(|| format!("xl/{target}"), str::to_owned);
            relations.push(Relation { id: relation.get("Id"), kind: relation.get("Type"), path });
        }
        Ok(())
    })?;
    Ok(relations)
}

/// Each with its name and the id of its relation.
fn visible_sheets(package: &mut Package) -> Result<Vec<(String, String)>> {
    let mut sheets = Vec::new();
    package.walk("xl/workbook.xml", &mut |piece| {
        if let Piece::Open("sheet", sheet) = piece
            && ["", "visible"].contains(&&*sheet.get("state"))
        {
            sheets.push((sheet.get("name"), sheet.get("id")));
        }
        Ok(())
    })?;
    if sheets.is_empty() { Err(unreadable("the archive has no sheets in that format")) } else { Ok(sheets) }
}

pub fn read(bytes: &[u8], warnings: &mut Warnings) -> Result<Table> {
    let mut package = Package::open(bytes)?;
    let (sheets, relations) = (visible_sheets(&mut package)?, relations(&mut package)?);
    let path = |is_it: &dyn Fn(&Relation) -> bool| {
        relations.iter().find(|found| is_it(found)).map_or("", |found| &*found.path)
    };
    let lookup = Lookup::read(
        &mut package,
        path(&|relation| relation.kind.ends_with("/sharedStrings")),
        path(&|relation| relation.kind.ends_with("/styles")),
    )?;
    for (name, id) in &sheets {
        let rows = lookup.rows(&mut package, path(&|relation| relation.id == *id))?;
        if rows.iter().filter(|row| row.filled() > 1).count() > 1 {
            if sheets.len() > 1 {
                warnings.push(format!("The workbook has {} sheets; only \"{name}\" was read.", sheets.len()));
            }
            return Ok(Table::of_workbook(rows));
        }
    }
    Err(Error::input("no sheet of the workbook holds a table"))
}
