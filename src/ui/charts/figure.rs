//! The frame of every chart: its title, its exports, and pointer and keyboard input as gestures.

use leptos::ev::{self, KeyboardEvent, MouseEvent};
use leptos::html::Div;
use leptos::prelude::*;

use super::geometry::{Spot, at};
use crate::app::App;
use crate::browser;
use crate::widgets::{Button, Menu, Panel, When, nothing, paced};

const ZOOM_STEP: f64 = 1.5;
/// A press that moves further than this many pixels is a drag, not a click.
const CLICK_SLACK: f64 = 4.0;
const KEY_PAN_PIXELS: f64 = 80.0;
/// What a wheel's line counts as, and the pixels of scrolling that zoom by a factor of e.
const WHEEL_LINE_PIXELS: f64 = 30.0;
const WHEEL_ZOOM_PIXELS: f64 = 400.0;

/// Places are in pixels from the chart's top left corner.
#[derive(Clone, Copy)]
pub enum Gesture {
    Pan(Spot),
    Zoom { factor: f64, around: Spot },
    Click(Spot),
    Arrow { right: isize, down: isize },
    Reset,
}

#[derive(Clone)]
pub struct Tip {
    pub text: String,
    pub points_at: Spot,
}

/// The pixels that a chart has.
#[derive(Clone, Copy, PartialEq)]
pub struct Room {
    pub width: f64,
    /// `None` where the chart chooses its own.
    pub height: Option<f64>,
}

pub struct Chart {
    /// SVG, or nothing to hide the chart.
    pub draw: Box<dyn Fn(Room) -> String + Send + Sync>,
    pub tip: Box<dyn Fn(Room, Spot) -> Option<Tip> + Send + Sync>,
    /// Returns whether the gesture changed anything; if not, the page may scroll instead. `None` for a still chart.
    pub react: Option<Box<dyn Fn(Room, Gesture) -> bool + Send + Sync>>,
}

impl Chart {
    pub fn still(draw: impl Fn(Room) -> String + Send + Sync + 'static) -> Self {
        Self { draw: Box::new(draw), tip: Box::new(|_, _| None), react: None }
    }
}

#[derive(Clone, Copy)]
struct Drag {
    last: Spot,
    /// Since the pointer was pressed.
    distance: f64,
}

/// Turns events into gestures.
#[derive(Clone, Copy)]
struct Input {
    chart: StoredValue<Chart>,
    frame: NodeRef<Div>,
    room: RwSignal<Room>,
    tip: RwSignal<Option<Tip>>,
    drag: StoredValue<Option<Drag>>,
}

impl Input {
    fn react(self, gesture: Gesture) -> bool {
        self.tip.set(None);
        self.chart
            .with_value(|chart| chart.react.as_ref().is_some_and(|react| untrack(|| react(self.room.get(), gesture))))
    }

    fn place(self, event: &MouseEvent) -> Spot {
        let pointer = at(event.client_x().into(), event.client_y().into());
        let Some(frame) = self.frame.get_untracked() else { return pointer };
        let bounds = frame.get_bounding_client_rect();
        pointer - at(bounds.left(), bounds.top())
    }

    fn zoom(self, factor: f64) -> bool {
        let height = self.frame.get_untracked().map_or(0, |frame| frame.client_height());
        self.react(Gesture::Zoom { factor, around: at(self.room.get_untracked().width, height.into()) * 0.5 })
    }

    fn pressed(self, event: ev::PointerEvent) {
        self.drag.set_value(Some(Drag { last: self.place(&event), distance: 0.0 }));
    }

    fn moved(self, event: ev::PointerEvent) {
        let now = self.place(&event);
        let Some(drag) = self.drag.get_value().filter(|_| event.buttons() == 1) else {
            return self.tip.set(self.chart.with_value(|chart| untrack(|| (chart.tip)(self.room.get(), now))));
        };
        let distance = drag.distance + drag.last.distance(now);
        self.drag.set_value(Some(Drag { last: now, distance }));
        if distance > CLICK_SLACK {
            if let Some(frame) = self.frame.get_untracked() {
                let _ = frame.set_pointer_capture(event.pointer_id());
            }
            self.react(Gesture::Pan(now - drag.last));
        }
    }

    fn released(self, event: ev::PointerEvent) {
        if self.drag.try_update_value(Option::take).flatten().is_some_and(|drag| drag.distance <= CLICK_SLACK) {
            self.react(Gesture::Click(self.place(&event)));
        }
    }

    fn wheeled(self, event: ev::WheelEvent) {
        let pixels = event.delta_y() * if event.delta_mode() == 0 { 1.0 } else { WHEEL_LINE_PIXELS };
        let factor = (-pixels / WHEEL_ZOOM_PIXELS).clamp(-1.0, 1.0).exp();
        if self.react(Gesture::Zoom { factor, around: self.place(&event) }) {
            event.prevent_default();
        }
    }

    fn typed(self, event: KeyboardEvent) {
        let arrow = |right: isize, down: isize| {
            if event.shift_key() {
                self.react(Gesture::Pan(at(right as f64, down as f64) * -KEY_PAN_PIXELS))
            } else {
                self.react(Gesture::Arrow { right, down })
            }
        };
        let used = match &*event.key() {
            _ if event.ctrl_key() || event.meta_key() || event.alt_key() => false,
            "ArrowLeft" => arrow(-1, 0),
            "ArrowRight" => arrow(1, 0),
            "ArrowUp" => arrow(0, -1),
            "ArrowDown" => arrow(0, 1),
            "+" | "=" => self.zoom(ZOOM_STEP),
            "-" => self.zoom(1.0 / ZOOM_STEP),
            "0" => self.react(Gesture::Reset),
            _ => false,
        };
        if used {
            event.prevent_default();
        }
    }
}

/// A chart that `fills` takes the height that the page gives it, and has its hint in its menu. The children go beside
/// the title, `tools` into the menu, and `caption` below.
#[component]
pub fn Figure(
    title: &'static str,
    #[prop(optional)] hint: &'static str,
    #[prop(optional)] part: &'static str,
    #[prop(optional)] fills: bool,
    chart: Chart,
    #[prop(optional)] tools: Option<AnyView>,
    #[prop(optional)] caption: Option<AnyView>,
    #[prop(optional)] children: Option<Children>,
) -> impl IntoView {
    let is_movable = chart.react.is_some();
    let input = Input {
        chart: StoredValue::new(chart),
        frame: NodeRef::new(),
        room: RwSignal::new(Room { width: 600.0, height: fills.then_some(260.0) }),
        tip: RwSignal::new(None),
        drag: StoredValue::new(None),
    };
    let Input { chart, frame, room, tip, .. } = input;
    let drawing = RwSignal::new(String::new());
    paced(Box::new(move || {
        let drawn = chart.with_value(|chart| (chart.draw)(room.get()));
        if drawing.with_untracked(|drawing| *drawing != drawn) {
            drawing.set(drawn);
        }
    }));
    let holder = NodeRef::<Div>::new();
    follow_room(holder, room, fills);
    let menu = view! { <ChartMenu title hint=if fills { hint } else { "" } input tools /> };
    let class = match (fills, &caption) {
        (true, Some(_)) => "fills tall",
        (true, None) => "fills",
        (false, _) => "",
    };
    let is_shown = move || drawing.with(|drawing| !drawing.is_empty());
    view! {
        <Panel title part class is_shown tools=children menu=menu.into_any()>
            <div class="chart" node_ref=holder>
                <div
                    node_ref=frame
                    class=if is_movable { "movable" } else { "" }
                    role="img"
                    aria-label=title
                    tabindex=is_movable.then_some("0")
                    inner_html=move || drawing.get()
                    on:pointerdown=move |event| input.pressed(event)
                    on:pointermove=move |event| input.moved(event)
                    on:pointerup=move |event| input.released(event)
                    on:pointerleave=move |_| tip.set(None)
                    on:wheel=move |event| input.wheeled(event)
                    on:keydown=move |event| input.typed(event)
                ></div>
                <Tooltip tip room />
            </div>
            <p class="hint" hidden=fills || hint.is_empty()>{if fills { "" } else { hint }}</p>
            {caption.unwrap_or_else(nothing)}
        </Panel>
    }
}

/// Keeps `room` at the size that the page gives the chart.
fn follow_room(holder: NodeRef<Div>, room: RwSignal<Room>, fills: bool) {
    let printing = App::current().screen.printing;
    let resize = move |width: f64, height: f64| {
        let measured = Room { width, height: fills.then_some(height) };
        // Paper scales the drawing that the screen has.
        if width > 0.0 && room.try_get_untracked().is_some_and(|room| room != measured) && !printing.get_untracked() {
            room.set(measured);
        }
    };
    browser::follow_size(holder, Box::new(resize));
}

#[component]
fn ChartMenu(title: &'static str, hint: &'static str, input: Input, tools: Option<AnyView>) -> impl IntoView {
    let screen = App::current().screen;
    let is_movable = input.chart.with_value(|chart| chart.react.is_some());
    let download = move |ending: &str| {
        if let Some(frame) = input.frame.get_untracked() {
            let name = screen.file_name(&format!("-{}.{ending}", title.replace(' ', "-").to_lowercase()));
            browser::download_chart(&frame, &name);
        }
    };
    view! {
        <Menu label="Chart tools" sign="⋯">
            <When holds=move || is_movable>
                <div class="stays">
                    <Button label="Zoom in" on_press=move || { input.zoom(ZOOM_STEP); } />
                    <Button label="Zoom out" on_press=move || { input.zoom(1.0 / ZOOM_STEP); } />
                    <Button label="Fit" on_press=move || { input.react(Gesture::Reset); } />
                </div>
            </When>
            {tools.unwrap_or_else(nothing)}
            <Button label="Save as SVG" on_press=move || download("svg") />
            <Button label="Save as PNG" on_press=move || download("png") />
            <p class="hint" hidden=hint.is_empty()>{hint}</p>
        </Menu>
    }
}

#[component]
fn Tooltip(tip: RwSignal<Option<Tip>>, room: RwSignal<Room>) -> impl IntoView {
    let place = move || tip.with(|tip| tip.as_ref().map(|tip| tip.points_at)).unwrap_or_default();
    let is_on_the_right = move || place().x > room.get().width / 2.0;
    view! {
        <div
            class=move || if is_on_the_right() { "tip leftward" } else { "tip" }
            hidden=move || tip.with(Option::is_none)
            style:left=move || format!("{}px", place().x as i32)
            style:top=move || format!("{}px", place().y as i32)
        >
            <span>{move || tip.get().map(|tip| tip.text).unwrap_or_default()}</span>
        </div>
    }
}
