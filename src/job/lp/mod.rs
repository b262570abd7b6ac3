//! A question as an integer program in the LP file format, so that any solver can check our optimum.
//!
//! It is written from the problem as stated, and shares none of our solvers' reductions.

mod identify;
mod release;
mod writer;

use std::sync::atomic::AtomicBool;

use input::{Error, Result};
use search::Control;

use super::problem::Problem;
use super::unpacking::unpacked;
use super::{Request, Task};

pub fn lp_file(request: &Request) -> Result<String> {
    let unsuited = || Error::input("only Release and Identify can be written as an LP file");
    if !matches!(request.task, Task::Release | Task::Identify) {
        return Err(unsuited());
    }
    let never = AtomicBool::new(false);
    match Problem::read(&unpacked(request)?, Control::new(&never, 1, 1), false, &|_| {}, &mut Vec::new())? {
        Problem::Release(problem) => release::write(&problem, &request.release),
        Problem::Identify(problem) => identify::write(&problem),
        _ => Err(unsuited()),
    }
}
