//! Finds the states that look like typing errors.

use input::cells::{number, truth};

use super::state::State;

/// A value is rare if at most this many items have it.
const RARE: usize = 2;

/// Whether one letter was added, dropped, changed or swapped with the next.
fn one_slip_apart(a: &str, b: &str) -> bool {
    let a: Vec<char> = a.chars().collect();
    let b: Vec<char> = b.chars().collect();
    let start = a.iter().zip(&b).take_while(|(a, b)| a == b).count();
    let end = a[start..].iter().rev().zip(b[start..].iter().rev()).take_while(|(a, b)| a == b).count();
    match (&a[start..a.len() - end], &b[start..b.len() - end]) {
        ([x, y], [p, q]) => x == q && y == p,
        (a, b) => a.len() <= 1 && b.len() <= 1 && !a.iter().chain(b).any(|c| c.is_ascii_digit()),
    }
}

pub fn among(states: &[State]) -> Vec<&State> {
    let mut strays = Vec::new();
    // An accent can be part of its letter or follow it; the two look alike and compare as different.
    let has_loose_accent = |state: &&State| state.text.contains(|c| ('\u{300}'..='\u{36f}').contains(&c));
    if states.iter().any(|state| !state.text.is_ascii() && !has_loose_accent(&state)) {
        strays.extend(states.iter().filter(has_loose_accent));
    }
    let (rare, usual): (Vec<&State>, Vec<&State>) = states.iter().partition(|state| state.count <= RARE);
    if usual.is_empty() || usual.len() > 30 || rare.len() > 3 {
        return strays;
    }
    let numeric = usual.iter().all(|state| number(&state.text).is_some());
    let answers = usual.len() > 1 && usual.iter().all(|state| truth(&state.text).is_some()) && !numeric;
    let binary = usual.iter().map(|state| &*state.text).eq(["0", "1"]);
    for state in rare {
        let near = |other: &&State| {
            other.text.len() > 3 && !other.text.contains(['/', ':']) && one_slip_apart(&state.text, &other.text)
        };
        let doubled = binary && ["00", "01", "10", "11"].contains(&&*state.text);
        if (numeric && number(&state.text).is_none()) || doubled || answers || (!numeric && usual.iter().any(near)) {
            strays.push(state);
        }
    }
    strays
}
