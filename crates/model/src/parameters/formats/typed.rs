//! Parameters that were typed into the page: on each line a name, a tab, and the values with commas between them.

use input::{Result, Warnings};

use crate::parameters::{Parameter, ParameterModel, Value};

pub fn values(cell: &str) -> Vec<&str> {
    cell.split(',').map(str::trim).filter(|value| !value.is_empty()).collect()
}

/// A line counts once it has a value.
pub(super) fn read(text: &str, warnings: &mut Warnings) -> Result<ParameterModel> {
    let mut model = ParameterModel::of_format("the sheet that you typed".to_owned());
    for (row, line) in text.lines().zip(1..) {
        let (name, cell) = row.split_once('\t').unwrap_or((row, ""));
        let values: Vec<Value> = values(cell).into_iter().map(Value::named).collect();
        if !values.is_empty() {
            let parameter = Parameter { name: name.to_owned(), values, ..Parameter::default() };
            model.add(parameter, warnings).map_err(|error| error.on_line(line))?;
        }
    }
    Ok(model)
}
