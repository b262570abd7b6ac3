//! The frame of every chart: its title, its exports, and pointer and keyboard input as gestures.

use leptos::ev::{self, KeyboardEvent, MouseEvent};
use leptos::html::Div;
use leptos::prelude::*;

use crate::ui::app::App;
use crate::ui::browser;
use crate::ui::widgets::{button, group};

const ZOOM_STEP: f64 = 1.5;
/// A press that moves further than this many pixels is a drag, not a click.
const CLICK_SLACK: f64 = 4.0;

/// Places are in pixels from the chart's top left corner.
#[derive(Clone, Copy)]
pub enum Gesture {
    Pan(f64, f64),
    /// By a factor, around a place.
    Zoom(f64, (f64, f64)),
    Click((f64, f64)),
    /// An arrow key, as steps right and down.
    Arrow(isize, isize),
    Reset,
}

/// The text to show for a place, and the place to point at.
pub type Tip = Option<(String, (f64, f64))>;

/// All of these get the chart's width.
pub struct Chart {
    /// SVG, or nothing to hide the chart.
    pub draw: Box<dyn Fn(f64) -> String + Send + Sync>,
    pub tip: Box<dyn Fn(f64, (f64, f64)) -> Tip + Send + Sync>,
    /// Returns whether the gesture changed anything; if not, the page may scroll instead. `None` for a still chart.
    pub react: Option<Box<dyn Fn(f64, Gesture) -> bool + Send + Sync>>,
}

pub fn figure(app: App, title: &'static str, hint: &'static str, mut tools: Vec<AnyView>, chart: Chart) -> AnyView {
    let (card, frame, width) = (NodeRef::<Div>::new(), NodeRef::<Div>::new(), RwSignal::new(600.0));
    let (interactive, chart) = (chart.react.is_some(), StoredValue::new(chart));
    let drawing = Memo::new(move |_| chart.with_value(|chart| (chart.draw)(width.get())));
    let visible = Memo::new(move |_| drawing.with(|drawing| !drawing.is_empty()));
    let measure = move || {
        card.try_get_untracked()
            .flatten()
            .map(|card| f64::from(card.client_width()))
            .filter(|&measured| measured > 0.0 && measured != width.get_untracked())
            .map(|measured| width.set(measured))
    };
    Effect::new(move || {
        if card.get().is_some() && visible.get() {
            // A chart that was hidden has its width only once it has been laid out.
            request_animation_frame(move || _ = measure());
        }
    });
    let resizing = window_event_listener(ev::resize, move |_| _ = measure());
    on_cleanup(move || resizing.remove());

    let tip = RwSignal::new(Tip::None);
    let react = move |gesture| {
        tip.set(None);
        chart.with_value(|chart| chart.react.as_ref().is_some_and(|react| untrack(|| react(width.get(), gesture))))
    };
    let place = move |event: &MouseEvent| {
        let corner = frame.get_untracked().map_or((0.0, 0.0), |frame| {
            (frame.get_bounding_client_rect().left(), frame.get_bounding_client_rect().top())
        });
        (f64::from(event.client_x()) - corner.0, f64::from(event.client_y()) - corner.1)
    };
    let zoom = move |factor: f64| {
        react(Gesture::Zoom(
            factor,
            (
                width.get_untracked() / 2.0,
                frame.get_untracked().map_or(0.0, |frame| f64::from(frame.client_height()) / 2.0),
            ),
        ))
    };
    // The pointer's last place, and how far it has moved since it was pressed.
    let drag = StoredValue::new(None::<((f64, f64), f64)>);
    let moved = move |event: ev::PointerEvent| {
        let now = place(&event);
        match drag.get_value().filter(|_| event.buttons() == 1) {
            Some((last, distance)) => {
                let distance = distance + (now.0 - last.0).hypot(now.1 - last.1);
                drag.set_value(Some((now, distance)));
                if distance > CLICK_SLACK {
                    frame
                        .get_untracked()
                        .into_iter()
                        .for_each(|frame| _ = frame.set_pointer_capture(event.pointer_id()));
                    react(Gesture::Pan(now.0 - last.0, now.1 - last.1));
                }
            }
            None => tip.set(chart.with_value(|chart| untrack(|| (chart.tip)(width.get(), now)))),
        }
    };
    let released = move |event: ev::PointerEvent| {
        if drag.try_update_value(Option::take).flatten().is_some_and(|(_, distance)| distance <= CLICK_SLACK) {
            react(Gesture::Click(place(&event)));
        }
    };
    let wheeled = move |event: ev::WheelEvent| {
        let pixels = event.delta_y() * if event.delta_mode() == 0 { 1.0 } else { 30.0 };
        if react(Gesture::Zoom((-pixels / 400.0).clamp(-1.0, 1.0).exp(), place(&event))) {
            event.prevent_default();
        }
    };
    let pressed = move |event: KeyboardEvent| {
        let arrow = |right: isize, down: isize| {
            react(if event.shift_key() {
                Gesture::Pan(-80.0 * right as f64, -80.0 * down as f64)
            } else {
                Gesture::Arrow(right, down)
            })
        };
        let used = match &*event.key() {
            _ if event.ctrl_key() || event.meta_key() || event.alt_key() => false,
            "ArrowLeft" => arrow(-1, 0),
            "ArrowRight" => arrow(1, 0),
            "ArrowUp" => arrow(0, -1),
            "ArrowDown" => arrow(0, 1),
            "+" | "=" => zoom(ZOOM_STEP),
            "-" => zoom(1.0 / ZOOM_STEP),
            "0" => react(Gesture::Reset),
            _ => false,
        };
        if used {
            event.prevent_default();
        }
    };
    if interactive {
        tools.extend([
            button("Zoom in", move || _ = zoom(ZOOM_STEP)),
            button("Zoom out", move || _ = zoom(1.0 / ZOOM_STEP)),
            button("Fit", move || _ = react(Gesture::Reset)),
        ]);
    }
    tools.extend(["SVG", "PNG"].map(|kind| {
        let name = move || app.file_name(&format!("-{}.{kind}", title.replace(' ', "-")).to_lowercase());
        button(kind, move || {
            frame.get_untracked().into_iter().for_each(|frame| browser::download_chart(&frame, &name()))
        })
    }));
    let offset = move |axis: fn((f64, f64)) -> f64| {
        move || format!("{}px", tip.with(|tip| tip.as_ref().map_or(0.0, |tip| axis(tip.1))) as i32)
    };
    view! {
        <section class="card" hidden=move || !visible.get()>
            <header><h2>{title}</h2>{group("tools", tools)}</header>
            <div class="chart" node_ref=card>
                <div node_ref=frame class:movable=interactive role="img" aria-label=title tabindex=interactive.then_some("0") inner_html=move || drawing.get()
                    on:pointerdown=move |event| drag.set_value(Some((place(&event), 0.0))) on:pointermove=moved on:pointerup=released
                    on:pointerleave=move |_| tip.set(None) on:wheel=wheeled on:keydown=pressed></div>
                <div class="tip" hidden=move || tip.with(Option::is_none) style:left=offset(|place| place.0) style:top=offset(|place| place.1)
                    class:leftward=move || tip.with(|tip| tip.as_ref().is_some_and(|tip| tip.1.0 > width.get() / 2.0))>
                    <span>{move || tip.get().map(|tip| tip.0).unwrap_or_default()}</span>
                </div>
            </div>
            <p class="hint" hidden=hint.is_empty()>{hint}</p>
        </section>
    }
    .into_any()
}
