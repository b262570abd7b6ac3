//! A node of the search, and what its parts work with.

use super::classes::{Classes, States};
use super::pairs::OpenPairs;
use super::settings::Settings;
use crate::methods::Run;
use crate::methods::cover::Cover;

pub struct Node {
    pub chosen: Vec<usize>,
    /// The tests neither chosen nor discarded.
    pub remaining: Vec<u64>,
    pub classes: Classes,
}

pub struct PanelSearch<'a> {
    pub run: &'a Run<'a>,
    pub settings: Settings,
    pub states: &'a States,
    /// Those of the node in hand.
    pub pairs: Box<dyn OpenPairs + 'a>,
    /// Without repeated rows, for the heuristic of figure 3.
    pub all_pairs: Cover,
    pub nodes: u64,
}
