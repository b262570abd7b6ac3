//! Fits text into a width without measuring it in the page.

/// A generous estimate for the charts' 12-pixel type.
pub fn text_width(text: &str) -> f64 {
    let width = |c: char| match c {
        'i' | 'j' | 'l' | 't' | 'f' | 'r' | 'I' | ' ' | '.' | ',' | '(' | ')' => 4.4,
        'm' | 'w' | 'M' | 'W' | '\u{2e80}'.. => 12.0,
        _ if c.is_uppercase() => 8.6,
        _ => 7.5,
    };
    text.chars().map(width).sum()
}

/// Cut in the middle, because long names tend to share their starts.
pub fn shortened(text: &str, width: f64) -> String {
    let count = text.chars().count();
    if text_width(text) <= width {
        return text.to_owned();
    }
    let kept = ((width - 10.0).max(0.0) / text_width(text) * count as f64) as usize;
    text.chars().take(kept / 2).chain(['…']).chain(text.chars().skip(count - kept.div_ceil(2))).collect()
}

/// Names that would look the same when `shortened` are shown from where they differ.
pub fn shortened_apart(names: &[String], width: f64) -> Vec<String> {
    const CONTEXT: usize = 2;
    let mut labels: Vec<String> = names.iter().map(|name| shortened(name, width)).collect();
    let mut order: Vec<usize> = (0..names.len()).collect();
    order.sort_by_key(|&place| &labels[place]);
    let groups: Vec<&[usize]> = order.chunk_by(|&a, &b| labels[a] == labels[b]).collect();
    for group in groups.into_iter().filter(|group| group.iter().any(|&place| names[place] != names[group[0]])) {
        let shared =
            |&place: &usize| names[place].chars().zip(names[group[0]].chars()).take_while(|(a, b)| a == b).count();
        let skipped = group.iter().map(shared).min().unwrap_or(0).saturating_sub(CONTEXT);
        for &place in group {
            let mut label: String = ['…'].into_iter().chain(names[place].chars().skip(skipped)).collect();
            while text_width(&label) > width && label.pop().is_some() {}
            labels[place] = label;
        }
    }
    labels
}
