//! Solves a 0/1 program with microlp as it comes: `plain_microlp FILE SECONDS`.

use std::time::{Duration, Instant};

use microlp::{ComparisonOp, OptimizationDirection, Problem};

#[derive(serde::Deserialize)]
struct Program {
    objective: Vec<f64>,
    rows: Vec<(Vec<(usize, f64)>, f64)>,
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().collect();
    let program: Program = serde_json::from_slice(&std::fs::read(&arguments[1])?)?;
    let mut problem = Problem::new(OptimizationDirection::Maximize);
    let variables: Vec<_> = program.objective.iter().map(|&gain| problem.add_binary_var(gain)).collect();
    for (terms, limit) in program.rows {
        let terms: Vec<_> = terms.into_iter().map(|(index, factor)| (variables[index], factor)).collect();
        problem.add_constraint(terms, ComparisonOp::Le, limit);
    }
    problem.set_time_limit(Duration::from_secs_f64(arguments[2].parse()?));
    let started = Instant::now();
    let outcome = problem.solve()?;
    let seconds = started.elapsed().as_secs_f64();
    let is_one = |index: &usize| outcome.solution().is_some_and(|x| x.var_value(variables[*index]) > 0.5);
    let ones: Vec<usize> = (0..variables.len()).filter(is_one).collect();
    println!("{}", serde_json::json!({ "seconds": seconds, "optimal": outcome.is_optimal(), "ones": ones }));
    Ok(())
}
