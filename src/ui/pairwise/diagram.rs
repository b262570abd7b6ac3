//! The feature diagram's behaviour: pan, zoom, fold, search, and lighting up a product.

use leptos::prelude::*;

use super::layout::{BOX_HEIGHT, Layout, first_folds};
use super::notation::{Camera, Drawing};
use super::scene::{CurrentScene, outline};
use crate::features::{Outline, Relation};
use crate::input::plural;
use crate::job::Subject;
use crate::ui::app::App;
use crate::ui::charts::{Chart, Figure, Gesture, Spot, Tip, at};
use crate::ui::same::Same;
use crate::ui::widgets::{Button, Sentence, matches};

const TALLEST: f64 = 520.0;
/// Arrows bend out beyond the boxes.
const ARROW_ROOM: f64 = 50.0;
/// Below this scale, names are hard to read.
const READING_SCALE: f64 = 0.72;
const LARGEST_SCALE: f64 = 3.0;
const TIP_CONSTRAINTS: usize = 4;

/// A layout with what it was made from.
struct Laid {
    subject: Same<Subject>,
    folds: Vec<bool>,
    width: f64,
    layout: Layout,
}

impl Laid {
    fn outline(&self) -> &Outline {
        outline(&self.subject)
    }

    fn height(&self) -> f64 {
        (self.layout.size.y + if self.layout.sideways { 12.0 } else { ARROW_ROOM + 16.0 }).clamp(120.0, TALLEST)
    }

    /// Shrinks to fit, but not beyond reading size unless `whole`.
    fn fitted(&self, whole: bool) -> Camera {
        let layout = &self.layout;
        let height = self.height();
        let size = layout.size + if layout.sideways { at(ARROW_ROOM, 0.0) } else { at(0.0, ARROW_ROOM) };
        let scale = ((self.width - 8.0) / size.x)
            .min((height - 10.0) / size.y)
            .clamp(if whole { 0.002 } else { READING_SCALE }, 1.0);
        let root = layout.nodes.first().map_or(0.0, |root| root.y);
        let top = (height / 2.0 - root * scale).max(height - 5.0 - size.y * scale).min(5.0);
        Camera { offset: at(((self.width - size.x * scale) / 2.0).max(4.0), top), scale }
    }
}

#[derive(Clone, Copy)]
struct Diagram {
    subject: Memo<Option<Same<Subject>>>,
    /// `None` until the user folds anything.
    folds: RwSignal<Option<Vec<bool>>>,
    /// `None` to fit the picture.
    camera: RwSignal<Option<Camera>>,
    found: RwSignal<Option<usize>>,
    /// The last layout, since panning needs it many times a second.
    cache: StoredValue<Option<Same<Laid>>>,
}

impl Diagram {
    fn laid(self, width: f64) -> Option<Same<Laid>> {
        let subject = self.subject.get()?;
        let own_folds = self.folds.get().filter(|folds| folds.len() == outline(&subject).features.len());
        let folds = own_folds.unwrap_or_else(|| first_folds(outline(&subject)));
        if let Some(laid) = self.cache.get_value()
            && laid.subject == subject
            && laid.folds == folds
            && laid.width == width
        {
            return Some(laid);
        }
        let laid = Same::new(Laid { layout: Layout::new(outline(&subject), &folds, width), subject, folds, width });
        self.cache.set_value(Some(laid.clone()));
        Some(laid)
    }

    fn camera(self, laid: &Laid) -> Camera {
        self.camera.get().unwrap_or_else(|| laid.fitted(false))
    }

    /// Changes the folds, and moves the picture so that `feature` stays at `pixel` or comes to the middle.
    fn refold(self, feature: usize, pixel: Option<Spot>, change: &dyn Fn(&mut Vec<bool>)) {
        let width = self.cache.get_value().map_or(600.0, |laid| laid.width);
        let Some(before) = self.laid(width) else { return };
        let camera = self.camera(&before);
        let mut folds = before.folds.clone();
        change(&mut folds);
        self.folds.set(Some(folds));
        self.found.set(Some(feature));
        let Some(after) = self.laid(width) else { return };
        let scale = if pixel.is_some() { camera.scale } else { camera.scale.max(0.9) };
        let pixel = pixel.unwrap_or(at(width / 2.0 - 60.0, after.height() / 2.0));
        let moved = after.layout.node(feature).map(|node| Camera { offset: pixel - node.corner() * scale, scale });
        self.camera.set(moved.filter(|_| after.fitted(true).scale < READING_SCALE || camera.scale > 1.0));
    }

    fn reveal(self, feature: usize) {
        let Some(subject) = self.subject.get() else { return };
        let features = &outline(&subject).features;
        self.refold(feature, None, &|folds| {
            for ancestor in std::iter::successors(features[feature].parent, |&parent| features[parent].parent) {
                folds[ancestor] = false;
            }
        });
    }

    fn fold_all(self, folded: bool) {
        let Some(subject) = self.subject.get_untracked() else { return };
        self.folds.set(Some(outline(&subject).features.iter().map(|feature| folded && feature.depth > 0).collect()));
        self.camera.set(None);
    }

    /// Reveals the best match, or the `next` one. Returns which of how many it is.
    fn search(self, query: &str, next: bool) -> String {
        let query = query.trim().to_lowercase();
        let Some(subject) = self.subject.get().filter(|_| !query.is_empty()) else {
            self.found.set(None);
            return String::new();
        };
        let features = &outline(&subject).features;
        let hits: Vec<usize> =
            (0..features.len()).filter(|&feature| matches(&query, &features[feature].name)).collect();
        if hits.is_empty() {
            self.found.set(None);
            return "No match".to_owned();
        }
        let is_wanted =
            |&hit: &usize| if next { Some(hit) > self.found.get() } else { features[hit].name.to_lowercase() == query };
        let place = hits.iter().position(is_wanted).unwrap_or(0);
        self.reveal(hits[place]);
        format!("{} of {}", place + 1, hits.len())
    }

    fn react(self, width: f64, gesture: Gesture) -> bool {
        let Some(laid) = self.laid(width) else { return false };
        let camera = self.camera(&laid);
        match gesture {
            Gesture::Pan(by) => self.camera.set(Some(Camera { offset: camera.offset + by, ..camera })),
            Gesture::Zoom { factor, around } => {
                let scale = (camera.scale * factor).max(laid.fitted(true).scale.min(camera.scale)).min(LARGEST_SCALE);
                if scale == camera.scale {
                    return false;
                }
                self.camera.set(Some(Camera { offset: around - camera.point_at(around) * scale, scale }));
            }
            Gesture::Reset => self.camera.set(Some(laid.fitted(true))),
            Gesture::Click(pixel) => match laid.layout.node_at(camera.point_at(pixel)) {
                Some(node) if node.has_children => {
                    self.refold(node.feature, Some(camera.pixel_of(node.corner())), &|folds| {
                        folds[node.feature] ^= true
                    });
                }
                node => self.found.set(node.map(|node| node.feature)),
            },
            Gesture::Arrow { right, down } => self.walk(&laid, right, down),
        }
        true
    }

    /// As in any tree view: up and down move, right opens, left closes or goes to the parent.
    fn walk(self, laid: &Laid, right: isize, down: isize) {
        let Layout { nodes, places, .. } = &laid.layout;
        let Some(place) = self.found.get().and_then(|found| *places.get(found)?) else { return self.reveal(0) };
        let node = &nodes[place];
        match (right, laid.outline().features[node.feature].parent) {
            (0, _) => self.reveal(nodes[place.saturating_add_signed(down).min(nodes.len() - 1)].feature),
            (-1, Some(parent)) if node.folded > 0 || !node.has_children => self.reveal(parent),
            _ => self.refold(node.feature, None, &|folds| folds[node.feature] = right < 0),
        }
    }

    fn tip(self, width: f64, pixel: Spot) -> Option<Tip> {
        let laid = self.laid(width)?;
        let camera = self.camera(&laid);
        let node = laid.layout.node_at(camera.point_at(pixel))?;
        let below = camera.pixel_of(at(node.x, node.y + BOX_HEIGHT)).y;
        Some(Tip { text: describe(laid.outline(), node.feature), points_at: at(pixel.x, below) })
    }
}

fn describe(outline: &Outline, place: usize) -> String {
    let feature = &outline.features[place];
    let kind = match feature.relation {
        Relation::Mandatory if feature.parent.is_none() => "the root",
        Relation::Mandatory => "mandatory",
        Relation::Optional => "optional",
        Relation::Member => "in a group",
    };
    let mut text = format!("{}: {kind}", feature.name);
    let mut rules = outline.constraints.iter().filter(|rule| rule.features.binary_search(&place).is_ok());
    for rule in rules.by_ref().take(TIP_CONSTRAINTS) {
        text += &format!("\n{}", rule.text);
    }
    match rules.count() {
        0 => text,
        more => format!("{text}\nand {}", plural(more, "other constraint")),
    }
}

#[component]
pub fn FeatureDiagram(scene: CurrentScene) -> impl IntoView {
    let screen = App::current().screen;
    let diagram = Diagram {
        subject: Memo::new(move |_| Some(scene.get()?.shown.subject)),
        folds: RwSignal::new(None),
        camera: RwSignal::new(None),
        found: RwSignal::new(None),
        cache: StoredValue::new(None),
    };
    let product = Memo::new(move |_| scene.get()?.product(screen.view.with(|view| view.selected)).cloned());
    let outcome = RwSignal::new(String::new());
    let search = move |query: String, next: bool| outcome.set(untrack(|| diagram.search(&query, next)));
    let draw = move |width| {
        let Some(laid) = diagram.laid(width) else { return String::new() };
        let product = product.get();
        let drawing = Drawing {
            outline: laid.outline(),
            layout: &laid.layout,
            product: product.as_ref(),
            found: diagram.found.get(),
        };
        drawing.svg(width, laid.height(), diagram.camera(&laid))
    };
    let chart = Chart {
        draw: Box::new(draw),
        tip: Box::new(move |width, pixel| diagram.tip(width, pixel)),
        react: Some(Box::new(move |width, gesture| diagram.react(width, gesture))),
    };
    view! {
        <Figure
            title="Feature model"
            hint="Click a feature to fold it, or to single out its constraints. Scroll to zoom, drag to pan, or use the arrow keys."
            chart
        >
            <Sentence class="hint" text=move || outcome.get() />
            <input
                type="search"
                placeholder="Find a feature"
                aria-label="Find a feature"
                on:input=move |event| search(event_target_value(&event), false)
                on:keydown=move |event| if event.key() == "Enter" { search(event_target_value(&event), true) }
            />
            <Button label="Expand all" on_press=move || diagram.fold_all(false) />
            <Button label="Collapse all" on_press=move || diagram.fold_all(true) />
        </Figure>
    }
}
