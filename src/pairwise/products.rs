//! Reads tables of products: suites, and priorities with their weights.

use rustc_hash::FxHashMap;

use super::Product;
use crate::features::{Cnf, Explainer, Model};
use crate::input::{Decimal, Error, Result, Row, Source, Table, Warnings, excerpt, header_key, limits, listed, truth};
use crate::search::{Control, Lit, Walker, bits, literal};

const EXPLAINED_PRODUCTS: usize = 20;

pub struct Listed {
    /// `None` for an invalid product.
    pub product: Option<Product>,
    pub weight: Decimal,
}

#[derive(Clone, Copy, PartialEq)]
enum Field {
    Feature(usize),
    Weight,
    Other,
}

/// Matches labels to features. A repeated label means the next feature of that name.
struct Labels {
    features: FxHashMap<String, Vec<usize>>,
}

impl Labels {
    fn of(model: &Model) -> Self {
        let mut features: FxHashMap<String, Vec<usize>> = FxHashMap::default();
        let names = || (0..model.len()).map(|feature| (model.name(feature), feature));
        names().for_each(|(name, feature)| features.entry(name.to_owned()).or_default().push(feature));
        for (name, feature) in model.ids.iter().map(|id| (&*id.0, id.1)) {
            features.entry(name.to_owned()).or_insert_with(|| vec![feature]);
        }
        names().for_each(|(name, feature)| features.entry(Self::loose(name)).or_default().push(feature));
        Self { features }
    }

    fn loose(name: &str) -> String {
        format!("\0{}", header_key(name))
    }

    fn fields<'a>(&self, labels: impl Iterator<Item = &'a str>, weighted: bool) -> Vec<Field> {
        let labels: Vec<&str> = labels.collect();
        let mut taken = rustc_hash::FxHashSet::default();
        let mut feature = |label: &str| {
            let keys = [
                label.to_owned(),
                label.trim_start_matches('$').to_owned(),
                Self::loose(label.trim_start_matches('$')),
            ];
            keys.iter()
                .filter_map(|key| self.features.get(key))
                .flatten()
                .copied()
                .find(|&feature| taken.insert(feature))
        };
        // SPL Conqueror marks its measured column with `$<` or `$>`.
        let is_weight = |label: &str| {
            label.starts_with("$<")
                || label.starts_with("$>")
                || ["weight", "weights", "priority"].contains(&&*header_key(label.trim_start_matches('#')))
        };
        // A model may have a feature called Weight too: the label that is not spelled like it is the weight.
        let weight = (0..labels.len())
            .filter(|&place| is_weight(labels[place]))
            .max_by_key(|&place| (!self.features.contains_key(labels[place]), place));
        let weight = weight.filter(|&place| {
            let is_that_feature =
                self.features.contains_key(labels[place]) && !labels[..place].contains(&labels[place]);
            if weighted { !is_that_feature } else { !self.features.contains_key(&Self::loose(labels[place])) }
        });
        let field = |(place, label): (usize, &&str)| {
            if Some(place) == weight { Field::Weight } else { feature(label).map_or(Field::Other, Field::Feature) }
        };
        labels.iter().enumerate().map(field).collect()
    }
}

/// A table seen as products by fields, whichever way round it is written.
struct Layout<'a> {
    header: &'a Row,
    rows: Vec<&'a Row>,
    labels: Vec<&'a str>,
    fields: Vec<Field>,
    products_in_columns: bool,
}

impl<'a> Layout<'a> {
    fn of(table: &'a Table, model: &Model, weighted: bool) -> Result<Self> {
        let known = Labels::of(model);
        let matches = |labels: &mut dyn Iterator<Item = &str>| {
            known.fields(labels, weighted).iter().filter(|field| matches!(field, Field::Feature(_))).count()
        };
        let across = table.rows.iter().take(30).map(|row| matches(&mut row.cells())).max().unwrap_or(0);
        let down = matches(&mut table.rows.iter().map(|row| row.cell(0)));
        let found = table.under(|row| across > 0 && matches(&mut row.cells()) == across);
        let (header, rows) =
            found.ok_or_else(|| Error::at(table.rows[0].line, "no column is named after a feature of the model"))?;
        if down <= across {
            let labels: Vec<&str> = header.cells().collect();
            return Ok(Self {
                header,
                rows,
                fields: known.fields(labels.iter().copied(), weighted),
                labels,
                products_in_columns: false,
            });
        }
        let rows: Vec<&Row> = table.rows.iter().collect();
        let labels: Vec<&str> = rows.iter().map(|row| row.cell(0)).collect();
        Ok(Self {
            header,
            rows,
            fields: known.fields(labels.iter().copied(), weighted),
            labels,
            products_in_columns: true,
        })
    }

    fn products(&self) -> usize {
        let known = self.rows.iter().zip(&self.fields).filter(|(_, field)| **field != Field::Other);
        if self.products_in_columns {
            known.map(|(row, _)| row.width()).max().unwrap_or(1) - 1
        } else {
            self.rows.len()
        }
    }

    /// The text of a cell and its line.
    fn cell(&self, product: usize, field: usize) -> (&'a str, usize) {
        let (row, column) = if self.products_in_columns { (field, product + 1) } else { (product, field) };
        (self.rows[row].cell(column), self.rows[row].line)
    }

    fn place(&self, product: usize) -> String {
        if self.products_in_columns {
            format!("column {}", product + 2)
        } else {
            format!("line {}", self.rows[product].line)
        }
    }

    fn literals(&self, product: usize) -> Result<Vec<Lit>> {
        let features = self.fields.iter().enumerate().filter_map(|(place, field)| {
            if let Field::Feature(feature) = field { Some((place, *feature)) } else { None }
        });
        let read = |(place, feature): (usize, usize)| {
            let (cell, line) = self.cell(product, place);
            let unclear = || {
                Error::at(
                    line,
                    format!(
                        "{} for {} is neither selected (1, X, true) nor unselected (0, -, false)",
                        excerpt(cell),
                        excerpt(self.labels[place])
                    ),
                )
            };
            Ok(literal(feature, !cell.is_empty() && truth(cell).ok_or_else(unclear)?))
        };
        features.map(read).collect()
    }
}

pub fn read(
    source: &Source,
    model: &Model,
    cnf: &Cnf,
    weighted: bool,
    control: Control,
    warnings: &mut Warnings,
) -> Result<Vec<Listed>> {
    let table = source.table(warnings)?;
    let layout = source.locate(Layout::of(&table, model, weighted))?;
    // Short rows count in full, since their missing cells are unselected features.
    source.locate(limits::check(layout.products().saturating_mul(layout.fields.len()), limits::CELLS, "cells"))?;
    let weights = source.locate(if weighted {
        read_weights(&table, &layout)
    } else {
        Ok(vec![Decimal::ZERO; layout.products()])
    })?;
    let is_stray = |(place, label): &(usize, &&str)| {
        let bookkeeping =
            ["", "product", "id", "name", "#", "coverage", "feature", "configuration"].contains(&&*header_key(label));
        layout.fields[*place] == Field::Other
            && !bookkeeping
            && !(layout.products_in_columns && layout.rows[*place].filled() < 2)
    };
    let stray = listed(layout.labels.iter().enumerate().filter(is_stray).map(|(_, label)| label));
    if !stray.is_empty() {
        warnings.push(format!("{}: these are not features of the model and were ignored: {stray}.", source.name));
    }

    let (mut walker, mut explainer) = (Walker::solve(cnf.variables, &cnf.clauses, control.untimed())?, None);
    let (mut products, mut invalid) = (Vec::new(), 0);
    for (place, weight) in weights.into_iter().enumerate() {
        let given = source.locate(layout.literals(place))?;
        let product = walker.as_mut().map(|walker| complete(walker, &given, model.len())).transpose()?.flatten();
        invalid += usize::from(product.is_none());
        if product.is_none() && invalid <= EXPLAINED_PRODUCTS {
            let rules = explainer.get_or_insert_with(|| Explainer::new(model, cnf, control.untimed())).why_not(&given);
            warnings.push(format!(
                "{}, {}: this product is invalid and was left out. It breaks: {}.",
                source.name,
                layout.place(place),
                rules.join("; ")
            ));
        }
        products.push(Listed { product, weight });
    }
    if invalid > EXPLAINED_PRODUCTS {
        warnings.push(format!(
            "{}: {} more products are invalid and were left out.",
            source.name,
            invalid - EXPLAINED_PRODUCTS
        ));
    }
    Ok(products)
}

fn read_weights(table: &Table, layout: &Layout) -> Result<Vec<Decimal>> {
    let field = layout.fields.iter().position(|&field| field == Field::Weight);
    let field = field.ok_or_else(|| Error::at(layout.header.line, "priorities need a column named weight"))?;
    let cells = || (0..layout.products()).map(|product| layout.cell(product, field));
    let style = table.number_style(cells().map(|cell| cell.0));
    cells()
        .map(|(cell, line)| style.read(cell).map_err(|error| Error::at(line, format!("the weight {}", error.cause))))
        .collect()
}

/// Features without a column follow from the model where they must, and are otherwise unselected.
fn complete(walker: &mut Walker, given: &[Lit], features: usize) -> Result<Option<Product>> {
    walker.reset();
    if !walker.require(given).ok_or_else(Error::stopped)? {
        return Ok(None);
    }
    for feature in 0..features {
        walker.require(&[literal(feature, false)]).ok_or_else(Error::stopped)?;
    }
    Ok(Some(Product::new(features, |feature| bits::has(&walker.witness, literal(feature, true)))))
}
