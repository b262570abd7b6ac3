//! Draws a placed feature tree in the standard notation. Only what is in view is drawn.

use super::layout::{BOX_HEIGHT, Layout, Placed};
use crate::features::{Arrow, Group, Outline, Relation};
use crate::pairwise::Product;
use crate::ui::charts::{Path, Svg, text_width};

const ARC: f64 = 20.0;
/// More arrows than this are a tangle; then only those of the found feature are drawn.
const MOST_ARROWS: usize = 30;
const LEGEND_ROW: f64 = 20.0;

type Spot = (f64, f64);

#[derive(Clone, Copy, PartialEq)]
pub struct Camera {
    pub offset: Spot,
    pub scale: f64,
}

impl Camera {
    pub fn point_at(self, pixel: Spot) -> Spot {
        ((pixel.0 - self.offset.0) / self.scale, (pixel.1 - self.offset.1) / self.scale)
    }
}

pub struct Drawing<'a> {
    pub outline: &'a Outline,
    pub layout: &'a Layout,
    pub product: Option<&'a Product>,
    pub found: Option<usize>,
}

fn toward(from: Spot, to: Spot, distance: f64) -> Spot {
    let length = (to.0 - from.0).hypot(to.1 - from.1).max(1.0);
    (from.0 + (to.0 - from.0) * distance / length, from.1 + (to.1 - from.1) * distance / length)
}

fn arrowhead(path: &mut Path, from: Spot, tip: Spot) {
    let base = toward(tip, from, 8.0);
    let side = ((base.1 - tip.1) * 0.4, (tip.0 - base.0) * 0.4);
    path.line(tip, (base.0 + side.0, base.1 + side.1)).to('L', &[base.0 - side.0, base.1 - side.1]).to('z', &[]);
}

fn wedge(svg: &mut Svg, filled: bool, apex: Spot, ends: [Spot; 2], clockwise: bool, radius: f64) {
    let [first, last] = ends.map(|end| toward(apex, end, radius));
    svg.draw(if filled { "mark filled" } else { "mark" }, |path| {
        _ = path.line(apex, first).arc(radius, clockwise, last).to('z', &[])
    });
}

impl Drawing<'_> {
    pub fn svg(&self, (width, height): Spot, camera: Camera) -> String {
        let legend_rows = if width < 760.0 { 2.0 } else { 1.0 };
        let mut svg = Svg::new(width, height + legend_rows * LEGEND_ROW + 6.0);
        let (near, far) = (camera.point_at((-20.0, -20.0)), camera.point_at((width + 20.0, height + 20.0)));
        let in_view = |a: Spot, b: Spot| {
            a.0.max(b.0) >= near.0 && a.0.min(b.0) <= far.0 && a.1.max(b.1) >= near.1 && a.1.min(b.1) <= far.1
        };
        let (layout, detailed) = (self.layout, camera.scale > 0.3);
        svg.begin_group(camera.offset, camera.scale);
        let (mut edges, mut lit_edges, mut marks) =
            (Path::default(), Path::default(), [Path::default(), Path::default()]);
        for node in &layout.nodes {
            let feature = &self.outline.features[node.feature];
            let Some((from, to)) = feature
                .parent
                .and_then(|parent| layout.node(parent))
                .map(|parent| (layout.exit(parent), layout.entry(node)))
            else {
                continue;
            };
            // In a wide fan, edges that only pass through the view would hide everything else.
            if in_view(to, to) || (in_view(from, to) && (layout.nodes.len() < 300 || node.feature % 16 == 0)) {
                (if self.is_lit(node) { &mut lit_edges } else { &mut edges }).line(from, to);
                if detailed && feature.relation != Relation::Member {
                    let back = if layout.sideways { (to.0 - 4.0, to.1) } else { (to.0, to.1 - 4.0) };
                    marks[usize::from(feature.relation == Relation::Mandatory)].circle(back, 4.0);
                }
            }
        }
        svg.path("edge", &edges);
        svg.path("line accent", &lit_edges);
        self.outline
            .groups
            .iter()
            .filter(|group| {
                detailed && layout.node(group.parent).is_some_and(|node| in_view(layout.exit(node), layout.exit(node)))
            })
            .for_each(|group| self.group(&mut svg, group));
        self.arrows(&mut svg);
        for node in
            layout.nodes.iter().filter(|node| in_view((node.x, node.y), (node.x + node.width, node.y + BOX_HEIGHT)))
        {
            let states = [
                (self.is_lit(node), " lit"),
                (self.outline.features[node.feature].is_abstract, " abstract"),
                (self.found == Some(node.feature), " found"),
            ];
            let class: String =
                ["box"].into_iter().chain(states.iter().filter(|state| state.0).map(|state| state.1)).collect();
            svg.draw(&class, |path| _ = path.rectangle(node.x, node.y, node.width, BOX_HEIGHT));
            if detailed {
                let tone = if self.product.is_some() && !self.is_lit(node) { "middle muted struck" } else { "middle" };
                svg.text(tone, node.x + node.width / 2.0, node.y + BOX_HEIGHT / 2.0, &node.label);
            }
        }
        svg.path("mark", &marks[0]);
        svg.path("mark filled", &marks[1]);
        svg.end_group();
        legend(&mut svg, width, height);
        svg.finish()
    }

    fn is_lit(&self, node: &Placed) -> bool {
        self.product.is_some_and(|product| product.has(node.feature))
    }

    fn group(&self, svg: &mut Svg, group: &Group) {
        let layout = self.layout;
        let (Some(parent), Some(first), Some(last)) = (
            layout.node(group.parent),
            layout.node(group.members[0]),
            layout.node(group.members[group.members.len() - 1]),
        ) else {
            return;
        };
        let (apex, ends) = (layout.exit(parent), [first, last].map(|member| layout.entry(member)));
        let high = group.high.map_or(group.members.len(), |high| high.min(group.members.len()));
        wedge(svg, high > 1, apex, ends, layout.sideways, ARC);
        if group.low != 1 || (high != 1 && high != group.members.len()) || group.members.len() == 1 {
            let place = toward(apex, ((ends[0].0 + ends[1].0) / 2.0, (ends[0].1 + ends[1].1) / 2.0), ARC + 16.0);
            svg.text("small middle", place.0, place.1, &format!("[{}..{high}]", group.low));
        }
    }

    fn arrows(&self, svg: &mut Svg) {
        let layout = self.layout;
        let all = self.outline.constraints.iter().filter_map(|constraint| constraint.arrow);
        let drawable: Vec<_> = all
            .filter_map(|Arrow { from, to, requires }| Some((layout.node(from)?, layout.node(to)?, requires)))
            .collect();
        let is_found =
            |from: &Placed, to: &Placed| self.found.is_some_and(|found| found == from.feature || found == to.feature);
        let only_found = drawable.len() > MOST_ARROWS || drawable.iter().any(|arrow| is_found(arrow.0, arrow.1));
        for (from, to, requires) in
            drawable.into_iter().filter(|arrow| !only_found || is_found(arrow.0, arrow.1)).take(200)
        {
            let (start, end) = (layout.exit(from), layout.exit(to));
            let bulge = 24.0 + ((end.0 - start.0).hypot(end.1 - start.1) * 0.15).min(70.0);
            let bend = if layout.sideways {
                (start.0.max(end.0) + bulge, (start.1 + end.1) / 2.0)
            } else {
                ((start.0 + end.0) / 2.0, start.1.max(end.1) + bulge)
            };
            let class = if requires { "requires" } else { "excludes" };
            svg.draw(&format!("line thin dashed {class}"), |path| {
                _ = path.to('M', &[start.0, start.1]).to('Q', &[bend.0, bend.1, end.0, end.1])
            });
            svg.draw(&format!("dots {class}"), |path| {
                [end, start][..if requires { 1 } else { 2 }].iter().for_each(|&tip| arrowhead(path, bend, tip))
            });
        }
    }
}

fn legend(svg: &mut Svg, width: f64, top: f64) {
    svg.draw("paper", |path| _ = path.rectangle(0.0, top, width, 3.0 * LEGEND_ROW));
    let (mut x, mut y) = (0.0, top + 15.0);
    for (place, label) in
        ["Mandatory", "Optional", "Or", "Alternative", "Requires", "Excludes", "Abstract"].into_iter().enumerate()
    {
        if x + text_width(label) + 24.0 > width {
            (x, y) = (0.0, y + LEGEND_ROW);
        }
        match place {
            0 | 1 => {
                svg.draw(if place == 0 { "mark filled" } else { "mark" }, |path| _ = path.circle((x + 13.0, y), 4.0))
            }
            2 | 3 => wedge(svg, place == 2, (x + 10.0, y - 6.0), [(x, y + 5.0), (x + 20.0, y + 5.0)], false, 12.0),
            4 | 5 => {
                let (class, ends) = (if place == 4 { "requires" } else { "excludes" }, [(x + 21.0, y), (x, y)]);
                svg.draw(&format!("line thin dashed {class}"), |path| _ = path.line(ends[0], ends[1]));
                svg.draw(&format!("dots {class}"), |path| {
                    (0..place - 3).for_each(|end| arrowhead(path, ends[1 - end], ends[end]))
                });
            }
            _ => svg.draw("box abstract", |path| _ = path.rectangle(x + 2.0, y - 5.0, 17.0, 10.0)),
        }
        svg.text("muted", x + 24.0, y, label);
        x += text_width(label) + 32.0;
    }
}
