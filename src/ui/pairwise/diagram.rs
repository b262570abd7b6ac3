//! The feature diagram's behaviour: pan, zoom, fold, search, and lighting up a product.

use leptos::prelude::*;

use super::layout::{BOX_HEIGHT, Layout, first_folds};
use super::notation::{Camera, Drawing};
use super::{Scene, outline};
use crate::features::Relation;
use crate::input::plural;
use crate::job::Subject;
use crate::ui::app::{App, Same};
use crate::ui::charts::{Chart, Gesture, figure};
use crate::ui::settings::matches;
use crate::ui::widgets::{button, sentence};

const TALLEST: f64 = 520.0;
/// Arrows bend out beyond the boxes.
const ARROW_ROOM: f64 = 50.0;

/// The model, its folds and the width.
type LayoutKey = (Same<Subject>, Vec<bool>, f64);

#[derive(Clone, Copy)]
struct Diagram {
    subject: Memo<Option<Same<Subject>>>,
    /// `None` until the user folds anything.
    folds: RwSignal<Option<Vec<bool>>>,
    /// `None` to fit the picture.
    camera: RwSignal<Option<Camera>>,
    found: RwSignal<Option<usize>>,
    /// The last layout and what it was made from, since panning needs it many times a second.
    cache: StoredValue<Option<(LayoutKey, Same<Layout>)>>,
}

fn height(layout: &Layout) -> f64 {
    (layout.size.1 + if layout.sideways { 12.0 } else { ARROW_ROOM + 16.0 }).clamp(120.0, TALLEST)
}

/// Shrinks to fit, but not beyond reading size unless `whole`.
fn fitted(layout: &Layout, width: f64, whole: bool) -> Camera {
    let size = if layout.sideways {
        (layout.size.0 + ARROW_ROOM, layout.size.1)
    } else {
        (layout.size.0, layout.size.1 + ARROW_ROOM)
    };
    let scale =
        ((width - 8.0) / size.0).min((height(layout) - 10.0) / size.1).clamp(if whole { 0.002 } else { 0.72 }, 1.0);
    let root = layout.nodes.first().map_or(0.0, |root| root.y);
    let top = (height(layout) / 2.0 - root * scale).max(height(layout) - 5.0 - size.1 * scale).min(5.0);
    Camera { offset: (((width - size.0 * scale) / 2.0).max(4.0), top), scale }
}

impl Diagram {
    fn folds(self, subject: &Subject) -> Vec<bool> {
        self.folds
            .get()
            .filter(|folds| folds.len() == outline(subject).features.len())
            .unwrap_or_else(|| first_folds(outline(subject)))
    }

    fn layout(self, width: f64) -> Option<(Same<Subject>, Same<Layout>, Camera)> {
        let subject = self.subject.get()?;
        let key = (subject.clone(), self.folds(&subject), width);
        let cached =
            self.cache.with_value(|cache| cache.as_ref().filter(|cache| cache.0 == key).map(|cache| cache.1.clone()));
        let layout = cached.unwrap_or_else(|| Same::new(Layout::new(outline(&subject), &key.1, width)));
        self.cache.set_value(Some((key, layout.clone())));
        let camera = self.camera.get().unwrap_or_else(|| fitted(&layout, width, false));
        Some((subject, layout, camera))
    }

    fn width(self) -> f64 {
        self.cache.with_value(|cache| cache.as_ref().map_or(600.0, |cache| cache.0.2))
    }

    /// Changes the folds, and moves the picture so that `feature` stays at `pixel` or comes to the middle.
    fn refold(self, feature: usize, pixel: Option<(f64, f64)>, change: impl FnOnce(&mut Vec<bool>)) {
        let Some((subject, _, camera)) = self.layout(self.width()) else { return };
        let mut folds = self.folds(&subject);
        change(&mut folds);
        self.folds.set(Some(folds));
        self.found.set(Some(feature));
        let Some((_, layout, _)) = self.layout(self.width()) else { return };
        let (fit, scale) =
            (fitted(&layout, self.width(), true), if pixel.is_some() { camera.scale } else { camera.scale.max(0.9) });
        let (x, y) = pixel.unwrap_or((self.width() / 2.0 - 60.0, height(&layout) / 2.0));
        let moved = layout.node(feature).map(|node| Camera { offset: (x - node.x * scale, y - node.y * scale), scale });
        self.camera.set(moved.filter(|_| fit.scale < 0.72 || camera.scale > 1.0));
    }

    fn reveal(self, feature: usize) {
        let Some(subject) = self.subject.get() else { return };
        let features = &outline(&subject).features;
        self.refold(feature, None, |folds| {
            std::iter::successors(features[feature].parent, |&parent| features[parent].parent)
                .for_each(|parent| folds[parent] = false)
        });
    }

    fn react(self, width: f64, gesture: Gesture) -> bool {
        let Some((subject, layout, camera)) = self.layout(width) else { return false };
        let Camera { offset, scale } = camera;
        match gesture {
            Gesture::Pan(across, down) => {
                self.camera.set(Some(Camera { offset: (offset.0 + across, offset.1 + down), scale }))
            }
            Gesture::Zoom(factor, pixel) => {
                let (point, wanted) = (
                    camera.point_at(pixel),
                    (scale * factor).max(fitted(&layout, width, true).scale.min(scale)).min(3.0),
                );
                if wanted == scale {
                    return false;
                }
                self.camera.set(Some(Camera {
                    offset: (pixel.0 - point.0 * wanted, pixel.1 - point.1 * wanted),
                    scale: wanted,
                }));
            }
            Gesture::Reset => self.camera.set(Some(fitted(&layout, width, true))),
            Gesture::Click(pixel) => match layout.node_at(camera.point_at(pixel)) {
                Some(node) if node.has_children => {
                    self.refold(node.feature, Some((offset.0 + node.x * scale, offset.1 + node.y * scale)), |folds| {
                        folds[node.feature] ^= true
                    })
                }
                node => self.found.set(node.map(|node| node.feature)),
            },
            // As in any tree view: up and down move, right opens, left closes or goes to the parent.
            Gesture::Arrow(right, down) => {
                let Some(place) = self.found.get().and_then(|found| *layout.places.get(found)?) else {
                    self.reveal(0);
                    return true;
                };
                let node = &layout.nodes[place];
                match (right, outline(&subject).features[node.feature].parent) {
                    (0, _) => {
                        self.reveal(layout.nodes[place.saturating_add_signed(down).min(layout.nodes.len() - 1)].feature)
                    }
                    (-1, Some(parent)) if node.folded > 0 || !node.has_children => self.reveal(parent),
                    _ => self.refold(node.feature, None, |folds| folds[node.feature] = right < 0),
                }
            }
        }
        true
    }

    fn describe(self, feature: usize) -> String {
        let Some(subject) = self.subject.get() else { return String::new() };
        let Some(found) = outline(&subject).features.get(feature) else { return String::new() };
        let kind = match found.relation {
            Relation::Mandatory if found.parent.is_none() => "the root",
            Relation::Mandatory => "mandatory",
            Relation::Optional => "optional",
            Relation::Member => "in a group",
        };
        let rules: Vec<&str> = outline(&subject)
            .constraints
            .iter()
            .filter(|rule| rule.features.binary_search(&feature).is_ok())
            .map(|rule| &*rule.text)
            .collect();
        let more = if rules.len() > 4 {
            format!("\nand {}", plural(rules.len() - 4, "other constraint"))
        } else {
            String::new()
        };
        format!(
            "{}: {kind}{}{more}",
            found.name,
            rules.iter().take(4).map(|rule| format!("\n{rule}")).collect::<String>()
        )
    }
}

pub fn view(app: App, scene: Memo<Option<Scene>>) -> AnyView {
    let subject = Memo::new(move |_| scene.with(|scene| scene.as_ref().map(|scene| scene.0.subject.clone())));
    let diagram = Diagram {
        subject,
        folds: RwSignal::new(None),
        camera: RwSignal::new(None),
        found: RwSignal::new(None),
        cache: StoredValue::new(None),
    };
    let product =
        Memo::new(move |_| scene.with(|scene| scene.as_ref()?.product(app.view.with(|view| view.selected)).cloned()));
    let outcome = RwSignal::new(String::new());
    let search = move |query: String, next: bool| {
        untrack(|| {
            let (Some(subject), query) = (subject.get(), query.trim().to_lowercase()) else { return };
            let features = &outline(&subject).features;
            let hits: Vec<usize> = (0..features.len())
                .filter(|&feature| !query.is_empty() && matches(&query, &features[feature].name))
                .collect();
            let exact = hits.iter().position(|&hit| features[hit].name.to_lowercase() == query);
            let place =
                if next { hits.iter().position(|&hit| Some(hit) > diagram.found.get()) } else { exact }.unwrap_or(0);
            outcome.set(if query.is_empty() {
                String::new()
            } else if hits.is_empty() {
                "No match".to_owned()
            } else {
                format!("{} of {}", place + 1, hits.len())
            });
            hits.get(place).map_or_else(|| diagram.found.set(None), |&hit| diagram.reveal(hit));
        })
    };
    let fold_all = move |folded: bool| {
        diagram.folds.set(
            subject
                .get_untracked()
                .map(|subject| outline(&subject).features.iter().map(|feature| folded && feature.depth > 0).collect()),
        );
        diagram.camera.set(None);
    };
    let field = view! {
        <input type="search" placeholder="Find a feature" aria-label="Find a feature" on:input=move |event| search(event_target_value(&event), false)
            on:keydown=move |event| if event.key() == "Enter" { search(event_target_value(&event), true) } />
    };
    let tools = vec![
        sentence("hint", move || outcome.get()),
        field.into_any(),
        button("Expand all", move || fold_all(false)),
        button("Collapse all", move || fold_all(true)),
    ];
    let draw = move |width| {
        diagram.layout(width).map_or(String::new(), |(subject, layout, camera)| {
            Drawing {
                outline: outline(&subject),
                layout: &layout,
                product: product.get().as_ref(),
                found: diagram.found.get(),
            }
            .svg((width, height(&layout)), camera)
        })
    };
    let tip = move |width, pixel| {
        let (_, layout, camera) = diagram.layout(width)?;
        layout.node_at(camera.point_at(pixel)).map(|node| {
            (diagram.describe(node.feature), (pixel.0, camera.offset.1 + (node.y + BOX_HEIGHT) * camera.scale))
        })
    };
    let hint = "Click a feature to fold it, or to single out its constraints. Scroll to zoom, drag to pan, or use the arrow keys.";
    figure(
        app,
        "Feature model",
        hint,
        tools,
        Chart {
            draw: Box::new(draw),
            tip: Box::new(tip),
            react: Some(Box::new(move |width, gesture| diagram.react(width, gesture))),
        },
    )
}
