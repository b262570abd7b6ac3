//! Places a feature tree: downwards where that fits the page, else sideways, which suits long names and many leaves.

use model::Outline;

use crate::charts::{Spot, at};
use crate::widgets::{shortened, text_width};

pub const BOX_HEIGHT: f64 = 22.0;
/// From one box to the next below it.
const PITCH: f64 = BOX_HEIGHT + 3.0;
const WIDEST_LABEL: f64 = 380.0;
/// A tree is opened until its leaves take this many times the height that there is.
const OPEN_HEIGHTS: f64 = 1.25;

pub struct Placed {
    pub feature: usize,
    pub label: String,
    /// The box's top left corner, and its width.
    pub x: f64,
    pub y: f64,
    pub width: f64,
    /// How many features are folded into this one.
    pub folded: usize,
    pub has_children: bool,
}

impl Placed {
    pub fn corner(&self) -> Spot {
        at(self.x, self.y)
    }
}

pub struct Layout {
    pub nodes: Vec<Placed>,
    /// Each feature's place in `nodes`.
    pub places: Vec<Option<usize>>,
    pub size: Spot,
    pub sideways: bool,
}

/// Opens features, the highest first, while the picture stays small.
pub fn first_folds(outline: &Outline, room: Spot) -> Vec<bool> {
    let features = &outline.features;
    let mut children = vec![0usize; features.len()];
    for parent in features.iter().filter_map(|feature| feature.parent) {
        children[parent] += 1;
    }
    let mut order: Vec<usize> = (0..features.len()).filter(|&feature| children[feature] > 0).collect();
    order.sort_by_cached_key(|&feature| features[feature].depth);
    let most = (OPEN_HEIGHTS * room.y / PITCH) as usize;
    let mut folds = vec![true; features.len()];
    let mut ends = 1;
    for feature in order {
        let fits = ends + children[feature] - 1 <= most;
        if features[feature].parent.is_none_or(|parent| !folds[parent] && fits) {
            folds[feature] = false;
            ends += children[feature] - 1;
        }
    }
    folds
}

impl Layout {
    /// `folds` says which features hide their children.
    pub fn new(outline: &Outline, folds: &[bool], room: f64) -> Self {
        let downward = Self::oriented(outline, folds, false);
        if downward.size.x <= room { downward } else { Self::oriented(outline, folds, true) }
    }

    fn oriented(outline: &Outline, folds: &[bool], sideways: bool) -> Self {
        let features = &outline.features;
        let is_folded = |feature: usize| folds.get(feature).copied().unwrap_or(false);
        let mut descendants = vec![0; features.len()];
        let mut places = vec![None; features.len()];
        let mut nodes = Vec::new();
        for (index, feature) in features.iter().enumerate().rev() {
            if let Some(parent) = feature.parent {
                descendants[parent] += descendants[index] + 1;
            }
        }
        for (index, feature) in features.iter().enumerate() {
            if feature.parent.is_none_or(|parent| places[parent].is_some() && !is_folded(parent)) {
                let folded = if is_folded(index) { descendants[index] } else { 0 };
                let label = shortened(&feature.name, WIDEST_LABEL)
                    + &if folded > 0 { format!(" +{folded}") } else { String::new() };
                places[index] = Some(nodes.len());
                nodes.push(Placed {
                    feature: index,
                    width: text_width(&label) + 12.0,
                    label,
                    x: 0.0,
                    y: 0.0,
                    folded,
                    has_children: descendants[index] > 0,
                });
            }
        }
        // Each subtree gets a strip across the levels, as broad as its children's strips or its own box.
        let parent = |node: &Placed| features[node.feature].parent.and_then(|parent| places[parent]);
        let own = |node: &Placed| if sideways { PITCH } else { node.width + 8.0 };
        let mut children = vec![0.0f64; nodes.len()];
        let mut levels = Vec::<f64>::new();
        for (place, node) in nodes.iter().enumerate().rev() {
            if let Some(parent) = parent(node) {
                children[parent] += children[place].max(own(node));
            }
            levels.resize(levels.len().max(features[node.feature].depth + 1), 0.0);
            levels[features[node.feature].depth] =
                levels[features[node.feature].depth].max(if sideways { node.width + 46.0 } else { 68.0 });
        }
        let starts: Vec<f64> =
            levels.iter().scan(0.0, |sum, level| Some(std::mem::replace(sum, *sum + level))).collect();
        let mut cursors = vec![0.0; nodes.len()];
        let mut roots_end = 0.0;
        let mut size = Spot::default();
        for (place, node) in nodes.iter_mut().enumerate() {
            let strip = children[place].max(own(node));
            let cursor = parent(node).map_or(&mut roots_end, |parent| &mut cursors[parent]);
            let middle = *cursor + strip / 2.0;
            let level = starts[features[node.feature].depth];
            *cursor += strip;
            cursors[place] = middle - children[place] / 2.0;
            (node.x, node.y) =
                if sideways { (level, middle - BOX_HEIGHT / 2.0) } else { (middle - node.width / 2.0, level) };
            size = at(size.x.max(node.x + node.width), size.y.max(node.y + BOX_HEIGHT));
        }
        Self { nodes, places, size, sideways }
    }

    pub fn node(&self, feature: usize) -> Option<&Placed> {
        self.nodes.get((*self.places.get(feature)?)?)
    }

    /// Where the edge from the parent arrives.
    pub fn entry(&self, node: &Placed) -> Spot {
        if self.sideways { at(node.x, node.y + BOX_HEIGHT / 2.0) } else { at(node.x + node.width / 2.0, node.y) }
    }

    /// Where the edges to the children leave.
    pub fn exit(&self, node: &Placed) -> Spot {
        if self.sideways {
            at(node.x + node.width, node.y + BOX_HEIGHT / 2.0)
        } else {
            at(node.x + node.width / 2.0, node.y + BOX_HEIGHT)
        }
    }

    pub fn node_at(&self, Spot { x, y }: Spot) -> Option<&Placed> {
        self.nodes
            .iter()
            .find(|node| (node.x..=node.x + node.width).contains(&x) && (node.y..=node.y + BOX_HEIGHT).contains(&y))
    }
}
