//! Settles where a table's items, tests, names, costs and classes are.

use input::{CellText, Doubt, Error, Grid, Result, Row, Warnings, cells, excerpt, header_key, listed, listed_as};

use super::shape::{counts_positives, end_of_results, guess_layout, is_plink, long_form};
use super::signs::{MARGIN, WORDS, distinct, is_cost, is_free_text};
use super::spelling::Dialect;
use crate::{Layout, Options, Role};

/// With more items than this, a different word for each is a name rather than a result.
const FEW_ITEMS: usize = 12;

pub struct Arranged<'a> {
    pub grid: Grid<'a>,
    pub layout: Layout,
    pub dialect: Dialect,
    pub roles: Vec<Role>,
    /// Places among the rows or among the columns, as the layout says.
    pub items: Vec<usize>,
    pub tests: Vec<usize>,
    /// The place among the items that holds the costs, and the one among the tests that holds the classes.
    pub cost: Option<usize>,
    pub class: Option<usize>,
    /// Whether each test is two columns, one for each allele.
    pub is_paired: bool,
    pub doubt: Option<Doubt>,
    names: Option<usize>,
}

impl<'a> Arranged<'a> {
    /// `fixed` is the layout of a converted format, whose cells are all results.
    pub fn new(mut grid: Grid<'a>, fixed: Option<Layout>, options: &Options, warnings: &mut Warnings) -> Self {
        let names_alleles = |row: &&Row| {
            row.cell(0).is_empty() && row.cells().all(|cell| cell.is_empty() || header_key(cell).starts_with("allele"))
        };
        if grid.rows.first().is_some_and(names_alleles) {
            grid.rows.remove(0);
        }
        let notes = grid.rows.split_off(end_of_results(&grid));
        if !notes.is_empty() {
            warnings.push(format!(
                "These lines have no results, and were read as notes: {}.",
                listed_as(&notes, |row| row.line.to_string())
            ));
        }
        let short =
            grid.rows.iter().filter(|row| grid.table.sheet.is_empty() && 2 * row.length() <= grid.width()).count();
        let doubt = (notes.len() + short > FEW_ITEMS.max(grid.rows.len() / 2)).then(|| Doubt {
            question: "most lines do not have a cell for each column, so this may be no table".to_owned(),
            flags: "--header LINE".to_owned(),
        });
        let layout = fixed.or(options.items).unwrap_or_else(|| guess_layout(&grid));
        if fixed.or(options.items).is_none() && layout == Layout::Columns {
            warnings.push(
                "The items seem to be the columns, and were read so. Set the layout if they are the rows.".to_owned(),
            );
        }
        let roles = vec![Role::Ignored; grid.width()];
        let items = Vec::new();
        let tests = Vec::new();
        let dialect = Dialect::default();
        Self {
            grid,
            layout,
            dialect,
            roles,
            items,
            tests,
            cost: None,
            class: None,
            is_paired: false,
            doubt,
            names: None,
        }
    }

    pub fn assign(&mut self, is_converted: bool, options: &Options, warnings: &mut Warnings) -> Result<()> {
        let mut chosen = self.grid.chosen(&options.columns)?;
        if self.layout == Layout::Rows {
            if let Some(class) = &options.class {
                let named = self.grid.names.iter().position(|name| header_key(name) == header_key(class));
                chosen[named.or_else(|| self.grid.numbered(class)).ok_or_else(|| self.grid.no_such_column(class))?] =
                    Some(Role::Class);
            }
            for (column, name) in self.grid.names.iter().enumerate().filter(|_| !options.force_in.is_empty()) {
                chosen[column] =
                    chosen[column].or(options.force_in.iter().any(|test| test == name).then_some(Role::Results));
            }
        }
        let filled: Vec<usize> = (0..self.grid.width())
            .filter(|&column| !self.grid.names[column].is_empty() || !self.grid.is_empty(column))
            .collect();
        self.dialect = Dialect::of(&self.grid);
        self.names = match chosen.iter().position(|&role| role == Some(Role::Name)) {
            None if is_converted => Some(0),
            None if is_plink(&self.grid) => Some(1),
            None => self.find_names(&filled, &chosen, warnings),
            column => column,
        };
        if options.columns.is_empty() && self.layout == Layout::Rows {
            self.doubt = self.doubt.take().or_else(|| long_form(&self.grid));
        }
        let mut unused = Vec::new();
        for (place, &column) in filled.iter().enumerate() {
            let is_marginal = place < MARGIN || place + MARGIN >= filled.len();
            self.roles[column] = match chosen[column] {
                _ if self.names == Some(column) => Role::Name,
                Some(role) => role,
                None if is_converted || !is_marginal => Role::Results,
                None => self.propose(column, &filled),
            };
            if chosen[column].is_none() && self.roles[column] == Role::Ignored && !self.grid.is_empty(column) {
                unused.push(self.grid.label(column));
            }
        }
        if !unused.is_empty() {
            let (kind, hint) = match self.layout {
                Layout::Rows if unused.iter().any(|name| WORDS.has("class", name)) => {
                    ("tests", " A column of classes can be told apart instead of the rows.")
                }
                Layout::Rows => ("tests", ""),
                Layout::Columns => ("items", ""),
            };
            warnings.push(format!(
                "These columns hold names or notes, and are not {kind} until you say so: {}.{hint}",
                listed(unused)
            ));
        }
        self.place_items_and_tests(options, is_converted, warnings)
    }

    fn cells_of(&self, column: usize) -> Vec<&'a str> {
        self.grid.rows.iter().filter(|row| !is_cost(row.cell(0))).map(|row| row.cell(column)).collect()
    }

    /// The first column, unless it repeats itself or only numbers the rows, and another has a word for each.
    fn find_names(&mut self, filled: &[usize], chosen: &[Option<Role>], warnings: &mut Warnings) -> Option<usize> {
        let first = *filled.first()?;
        let cells = self.cells_of(first);
        let header = self.grid.names[first];
        let is_free = |column: usize| chosen[column].is_none();
        let has_class = chosen.contains(&Some(Role::Class));
        let repeats = 2 * distinct(&cells) <= cells.len();
        let are_numbers = cells.iter().all(|cell| cells::number(cell).is_some());
        if is_free(first) && (self.layout == Layout::Columns || !(repeats || are_numbers)) {
            return Some(first);
        }
        let holds_names = |&column: &usize| {
            let cells = self.cells_of(column);
            let says_names = WORDS.has("names", self.grid.names[column]);
            let are_words = cells.iter().all(|cell| cell.contains(char::is_alphabetic)) && !is_free_text(&cells);
            let is_clear = says_names || (cells.len() > FEW_ITEMS || repeats && cells.len() > 4);
            is_free(column)
                && is_clear
                && (are_words || says_names && repeats)
                && 10 * distinct(&cells) >= 9 * cells.len()
        };
        if let Some(column) = filled[1..].iter().copied().take(MARGIN).find(holds_names) {
            warnings
                .push(format!("The items' names were taken from the column {}.", excerpt(&self.grid.label(column))));
            return Some(column);
        }
        let says_names = WORDS.has("names", header) || (header.is_empty() && self.grid.header.is_some());
        let is_measured = are_numbers && cells.iter().any(|cell| cell.contains(['.', ',']));
        if !is_free(first) || (has_class && !says_names && (repeats || is_measured)) {
            return None;
        }
        let looks_like_classes =
            repeats && (header.is_empty() || WORDS.has("class", header) || cells.len() > 4 * distinct(&cells));
        if (looks_like_classes || is_measured) && !has_class && !says_names {
            let key = self.grid.key(first);
            self.doubt = Some(Doubt {
                question: format!(
                    "{} does not name the rows, so it may hold their classes or a test",
                    self.grid.label(first)
                ),
                flags: format!(
                    "--class COLUMN to tell classes apart, or --column {:?} to tell the rows apart",
                    format!("{key}=test")
                ),
            });
        }
        Some(first)
    }

    fn propose(&self, column: usize, filled: &[usize]) -> Role {
        let name = self.grid.names[column];
        let is_hapmap =
            self.grid.names.get(..2).is_some_and(|names| names[0].starts_with("rs") && names[1] == "alleles");
        let is_genetic = self.dialect.nucleotides
            || self.dialect.genotypes
            || self.layout == Layout::Columns
            || is_plink(&self.grid);
        let stands_aside = name.is_empty() && self.grid.header.is_some() && {
            let beside_gap = filled.binary_search(&column.wrapping_sub(1)).is_err();
            beside_gap
                || (filled.last() == Some(&column)
                    && 2 * self.grid.sample(column).len() < self.grid.rows.len().min(200))
        };
        if WORDS.has("notes", name)
            || (is_genetic && WORDS.has("genotype notes", name))
            || (is_hapmap && column < 11)
            || stands_aside
            || counts_positives(&self.grid, column)
        {
            return Role::Ignored;
        } else if self.layout == Layout::Columns && is_cost(name) {
            return Role::Cost;
        }
        // Whoever gives a column a cost means it as a test.
        let cost_row = self.grid.rows.iter().take(3).chain(self.grid.rows.last()).find(|row| is_cost(row.cell(0)));
        if self.layout == Layout::Rows && cost_row.is_some_and(|row| !row.cell(column).is_empty()) {
            return Role::Results;
        }
        let sample = self.grid.sample(column);
        let all_differ = distinct(&sample) == sample.len();
        let is_named = self.layout == Layout::Rows
            && (WORDS.has("class", name) || (WORDS.has("names", name) && (all_differ || is_genetic)));
        let is_label = sample.len() > FEW_ITEMS
            && all_differ
            && sample.iter().all(|cell| cell.len() > 3 && cell.contains(char::is_alphabetic));
        let counts_rows = sample.len() > 4 && cells::count_from_one(&sample);
        let is_dated = sample.len() > 2 && sample.iter().all(|cell| cells::is_date(cell)) && !self.dialect.genotypes;
        if is_named || is_label || is_dated || is_free_text(&sample) || (counts_rows && column < 2) {
            Role::Ignored
        } else {
            Role::Results
        }
    }

    fn place_items_and_tests(&mut self, options: &Options, is_converted: bool, warnings: &mut Warnings) -> Result<()> {
        let with_role =
            |role: Role| (0..self.roles.len()).filter(|&column| self.roles[column] == role).collect::<Vec<_>>();
        let results = with_role(Role::Results);
        let classes = with_role(Role::Class);
        let priced = with_role(Role::Cost);
        let row_name = |row: usize| self.names.map_or("", |column| self.grid.rows[row].cell(column));
        let rows = 0..self.grid.rows.len();
        let costs = if self.layout == Layout::Rows {
            let is_costs =
                |&row: &usize| !is_converted && (is_cost(row_name(row)) || is_cost(self.grid.rows[row].cell(0)));
            let (costs, items) = rows.partition(is_costs);
            self.items = items;
            self.tests = results;
            self.class = classes.first().copied();
            self.is_paired = self.pair_columns(warnings);
            costs
        } else {
            let class = match &options.class {
                Some(class) => {
                    let named = rows.clone().find(|&row| header_key(row_name(row)) == header_key(class));
                    let numbered = || rows.clone().find(|&row| self.grid.rows[row].line.to_string() == *class);
                    Some(
                        named
                            .or_else(numbered)
                            .ok_or_else(|| Error::input(format!("no row is named {}", excerpt(class))))?,
                    )
                }
                None => None,
            };
            let is_note = |row: usize| !is_converted && row_name(row).len() > 2 && WORDS.has("notes", row_name(row));
            let (notes, tests): (Vec<usize>, Vec<usize>) =
                rows.filter(|&row| Some(row) != class).partition(|&row| is_note(row));
            if !notes.is_empty() {
                warnings.push(format!(
                    "These rows hold notes, and are not tests: {}.",
                    listed(notes.into_iter().map(row_name))
                ));
            }
            self.items = results;
            self.tests = tests;
            self.class = class;
            priced
        };
        if let Some(&second) = costs.get(1) {
            return Err(Error::at(
                self.cell(second, self.tests.first().copied().unwrap_or(0)).line,
                "the costs are given twice",
            ));
        }
        self.cost = costs.first().copied();
        Ok(())
    }

    /// Diploid genotypes are often two columns a locus, the second unnamed, named the same, or both numbered.
    fn pair_columns(&mut self, warnings: &mut Warnings) -> bool {
        let names = &self.grid.names;
        let is_pair = |pair: &[usize]| {
            let a = names[pair[0]];
            let b = names[pair[1]];
            let numbered =
                [("_1", "_2"), (".1", ".2"), ("-1", "-2"), (" 1", " 2"), (" A1", " A2"), ("_A", "_B"), ("a", "b")];
            let are_numbered = numbered.iter().any(|(one, two)| {
                a.strip_suffix(one).is_some_and(|stem| !stem.is_empty() && b.strip_suffix(two) == Some(stem))
            });
            let is_allele = |cell: &&str| {
                cells::number(cell).is_some_and(|size| size >= 50.0) || ["A", "C", "G", "T"].contains(cell)
            };
            let sample = self.grid.sample(pair[1]);
            let holds_alleles = 2 * sample.iter().filter(|cell| is_allele(cell)).count() > sample.len();
            !a.is_empty()
                && pair[1] == pair[0] + 1
                && (b.is_empty() || (holds_alleles && (a == b || b.strip_suffix(".1") == Some(a) || are_numbered)))
        };
        let is_paired = self.tests.len() > 3 && self.tests.len().is_multiple_of(2) && self.tests.chunks(2).all(is_pair);
        if is_paired {
            self.tests = self.tests.iter().copied().step_by(2).collect();
            self.dialect.genotypes = true;
            warnings.push("Each two columns were read as the alleles of one marker.".to_owned());
        }
        is_paired
    }

    pub fn cell(&self, item: usize, test: usize) -> CellText<'a> {
        let (row, column) = if self.layout == Layout::Rows { (item, test) } else { (test, item) };
        CellText { text: self.grid.rows[row].cell(column), line: self.grid.rows[row].line }
    }

    /// Empty where the row has no name.
    fn row_name(&self, row: usize) -> &'a str {
        self.names.map_or("", |column| self.grid.rows[row].cell(column))
    }

    fn column_name(&self, column: usize) -> String {
        match self.grid.names[column] {
            _ if self.grid.header.is_none() => self.grid.label(column),
            name if self.is_paired
                && self.grid.names[column + 1].len() == name.len()
                && self.grid.names[column + 1] != name =>
            {
                let last = name.char_indices().last().map_or(0, |(place, _)| place);
                name[..last].trim_end_matches(" A").trim_end_matches(['_', '.', '-', ' ']).to_owned()
            }
            name => name.to_owned(),
        }
    }

    pub fn item_name(&self, item: usize) -> String {
        match (self.layout, self.names) {
            (Layout::Rows, None) => format!("row {}", item + 1),
            (Layout::Rows, Some(_)) => self.row_name(item).to_owned(),
            (Layout::Columns, _) => self.column_name(item),
        }
    }

    pub fn test_name(&self, test: usize) -> String {
        if self.layout == Layout::Rows { self.column_name(test) } else { self.row_name(test).to_owned() }
    }
}
