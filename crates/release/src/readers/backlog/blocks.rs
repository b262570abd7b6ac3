//! A story may take several rows, with its id on the first: one for each task, or for each line of its title.

use input::{Row, cells, is_total};

/// Makes one row of each block, where `body` is laid out so. `id`, `title` and `worth` are columns.
pub fn fold(body: &[Row], id: usize, title: Option<usize>, worth: usize) -> Option<Vec<Row>> {
    let is_sum = |row: &Row| row.cells().any(is_total);
    let is_named = |row: &Row| !row.cell(id).is_empty() && !is_sum(row);
    let count = body.iter().filter(|row| is_named(row)).count();
    let last_story = body.iter().rfind(|row| is_named(row))?.line;
    // Past the last story, an empty line sets notes apart.
    let goes_on = |above: &Row, row: &Row| {
        !is_named(row) && !is_sum(row) && (row.line < last_story || row.line == above.line + 1)
    };
    let mut blocks: Vec<&[Row]> = body.chunk_by(goes_on).collect();
    let worths = |block: &[Row]| block.iter().filter(|row| !row.cell(worth).is_empty()).count();
    let stories = || blocks.iter().filter(|block| is_named(&block[0]));
    let long_stories = || stories().filter(|block| block.len() > 1 && worths(block) == 1);
    let are_most_long = count <= body.len() / 2 && 2 * long_stories().count() > count;
    let have_some_tasks =
        long_stories().count() > 1 && title.is_some_and(|title| long_stories().all(|block| has_tasks(block, title)));
    if count < 3 || stories().any(|block| worths(block) > 1) || !(are_most_long || have_some_tasks) {
        return None;
    }
    if adds_up_all(body)
        && let Some(last) = blocks.pop()
    {
        blocks.extend(<[_; 2]>::from(last.split_at(last.len() - 1)));
    }
    let folded = |block: &[Row]| if block.first().is_some_and(is_named) { vec![joined(block)] } else { block.to_vec() };
    Some(blocks.into_iter().flat_map(folded).collect())
}

/// Whether only the first row has a title, and each has words in some other column.
fn has_tasks(block: &[Row], title: usize) -> bool {
    let has_words = |column: usize| block.iter().all(|row| row.cell(column).contains(char::is_alphabetic));
    block[1..].iter().all(|row| row.cell(title).is_empty()) && (0..block[0].width()).any(has_words)
}

/// Makes one row of each whose title runs on in the next, where nearly all rows have ids.
pub fn unwrap_titles(body: &[Row], id: usize, title: usize) -> Option<Vec<Row>> {
    let runs_on = |above: &Row, row: &Row| {
        let starts_small = |row: &Row| row.cell(title).starts_with(char::is_lowercase);
        let is_cut = !above.cell(id).is_empty() && !starts_small(above) && cells::word_count(above.cell(title)) > 5;
        is_cut && row.cell(id).is_empty() && starts_small(row) && row.line == above.line + 1
    };
    let whole = |lines: &[Row]| {
        let mut row = lines[0].clone();
        for (column, cell) in lines[1..].iter().flat_map(|line| line.cells().enumerate()) {
            if column == title {
                row.set(column, &format!("{} {cell}", row.cell(column)));
            } else if row.cell(column).is_empty() {
                row.set(column, cell);
            }
        }
        row
    };
    let named = body.iter().filter(|row| !row.cell(id).is_empty()).count();
    let is_wrapped = 4 * named >= 3 * body.len() && body.chunk_by(runs_on).count() < body.len();
    is_wrapped.then(|| body.chunk_by(runs_on).map(whole).collect())
}

/// Whether the last row holds the sum of a column, though no word says so.
fn adds_up_all(body: &[Row]) -> bool {
    let Some((last, others)) = body.split_last() else { return false };
    let sum = |column: usize| others.iter().filter_map(|row| cells::number(row.cell(column))).sum::<f64>();
    last.cells()
        .enumerate()
        .any(|(column, cell)| cells::number(cell).is_some_and(|total| total > 0.0 && total == sum(column)))
}

/// Numbers are added up, and texts listed.
fn joined(block: &[Row]) -> Row {
    let cell = |column: usize| {
        let is_filled = |cell: &&str| !cells::is_placeholder(cell) && !cells::is_error(cell);
        let mut texts: Vec<&str> = block.iter().map(|row| row.cell(column)).filter(is_filled).collect();
        // Only the whole file shows what `1,200` is.
        let is_clear = |text: &str| text.rsplit_once([',', '.']).is_none_or(|(_, digits)| digits.len() != 3);
        let numbers: Option<Vec<f64>> =
            texts.iter().map(|text| cells::number(text).filter(|_| is_clear(text))).collect();
        match numbers.filter(|numbers| numbers.len() > 1) {
            Some(numbers) => {
                let mark = if texts.iter().any(|text| text.contains(',')) { "," } else { "." };
                cells::without_noise(numbers.iter().sum()).to_string().replace('.', mark)
            }
            None => {
                texts.dedup_by(|a, b| a == b && !a.starts_with(|c: char| c.is_ascii_digit()));
                texts.join("; ")
            }
        }
    };
    Row::new(block[0].line, (0..block.iter().map(Row::width).max().unwrap_or(0)).map(cell).collect())
}
