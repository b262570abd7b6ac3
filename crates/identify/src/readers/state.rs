//! One result of a test, as it is met in the cells.

pub struct State {
    pub text: String,
    pub count: usize,
    pub first_item: usize,
    pub key: String,
}
