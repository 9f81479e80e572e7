//! A batch with a logic operation, as layers of primitives that do not overlap.
//!
//! Its shader reads a snapshot of the colour buffer, so each layer takes a snapshot and a draw. Where
//! the order of primitives cannot show, each goes in the lowest layer with room for it. A circle of
//! any number of lines is then a few layers.

use std::ops::Range;

use super::footprint::{Footprints, Grid};
use super::key::{Features, PipelineKey};
use super::{BufferId, Command, Draw, DrawState, Geometry, Items, Mesh, Recording};
use crate::primitive::{Run, Topology};
use crate::rect::Rect;
use crate::state::attribute::Attribute;
use crate::{LogicOp, Mode, PolygonMode};

/// The corners of a quadrilateral's two triangles.
pub(crate) const QUAD_CORNERS: [u32; 6] = [0, 1, 2, 0, 2, 3];

#[derive(Clone, Copy, Default)]
struct Cell {
    /// A bit for each of the lowest layers that has drawn here.
    taken: u64,
    /// The layer above all that have.
    top: u32,
}

#[derive(Default)]
pub(super) struct Layers {
    grid: Grid<Cell>,
    /// Each primitive's layer, and its words if it is the GPU's own, or else its quadrilaterals.
    primitives: Vec<(u32, Range<u32>)>,
    areas: Vec<Rect>,
}

impl Layers {
    /// Draws `mesh`, whose items are those of `runs`, into a framebuffer of `size`.
    pub fn draw(
        &mut self,
        recording: &mut Recording,
        state: DrawState,
        mesh: Mesh,
        runs: Range<u32>,
        size: [u32; 2],
    ) {
        let runs = &recording.runs[runs.start as usize..runs.end as usize];
        let key = &recording.pipelines[state.pipeline as usize];
        let footprints = Footprints::new(recording, &state);
        let (topology, order) = (key.shader.topology, Order::of(key, &footprints, runs));
        let words = &recording.indices[mesh.items.words.start as usize..mesh.items.words.end as usize];
        self.grid.reset(size);
        self.primitives.clear();
        self.areas.clear();
        for_each_primitive(key, runs, words, |primitive, items| {
            let area =
                footprints.area(items.chunks_exact(topology.words()).flat_map(|it| topology.vertices(it)));
            self.place(primitive, area, order);
        });
        self.primitives.sort_by_key(|(layer, _)| *layer);
        for (layer, &area) in self.primitives.chunk_by(|one, other| one.0 == other.0).zip(&self.areas) {
            let (indices, first_word) = (&mut recording.indices, mesh.items.words.start as usize);
            let start = indices.len() as u32;
            for (_, primitive) in layer {
                if topology.is_expanded() {
                    indices.extend(
                        primitive.clone().flat_map(|quad| QUAD_CORNERS.map(|corner| 4 * quad + corner)),
                    );
                } else {
                    indices.extend_from_within(
                        first_word + primitive.start as usize..first_word + primitive.end as usize,
                    );
                }
            }
            let words = start..indices.len() as u32;
            let mesh = match topology.is_expanded() {
                true => Mesh { corners: Some(words), ..mesh.clone() },
                false => Mesh { items: Items { buffer: BufferId::Indices, words }, ..mesh.clone() },
            };
            // The margin allows for the GPU's rounding.
            let area = Rect::between([area.x - 1, area.y - 1], [area.right() + 1, area.top() + 1]);
            recording.commands.push(Command::Snapshot(area.intersection(Rect::new([0, 0], size))));
            recording.commands.push(Command::Draw(Draw { state, geometry: Geometry::Mesh(mesh) }));
        }
    }

    fn place(&mut self, primitive: Range<u32>, area: Rect, order: Order) {
        if area.is_empty() {
            return;
        }
        let mut layer = 0;
        if order != Order::OneLayer {
            let under = self.grid.rows(area).flatten().fold(Cell::default(), |all, cell| Cell {
                taken: all.taken | cell.taken,
                top: all.top.max(cell.top),
            });
            let has_gap = order == Order::Any && under.taken != u64::MAX;
            layer = if has_gap { under.taken.trailing_ones() } else { under.top };
            for cell in self.grid.rows(area).flatten() {
                *cell = Cell { taken: cell.taken | 1_u64.unbounded_shl(layer), top: cell.top.max(layer + 1) };
            }
        }
        match self.areas.get_mut(layer as usize) {
            Some(covered) => *covered = covered.union(area),
            None => self.areas.push(area),
        }
        self.primitives.push((layer, primitive));
    }
}

/// Visits each piece that does not overlap itself, with the items that bound it.
fn for_each_primitive(
    key: &PipelineKey,
    runs: &[Run],
    words: &[u32],
    mut visit: impl FnMut(Range<u32>, &[u32]),
) {
    let topology = key.shader.topology;
    if topology == Topology::Triangles {
        let mut start = 0;
        for run in runs {
            let length = topology.length(run.part);
            let step = match run.part.mode {
                Mode::Quads | Mode::QuadStrip => 6,
                Mode::Polygon => length.max(1),
                _ => 3,
            };
            for at in (start..start + length).step_by(step) {
                visit(at as u32..(at + step) as u32, &words[at..at + step]);
            }
            start += length;
        }
        return;
    }
    let (size, slots) = (topology.words(), key.shader.quads_in_item());
    for (number, item) in words.chunks_exact(size).enumerate() {
        for slot in 0..slots {
            // A triangle, or an edge along a clip plane, may lie anywhere in its polygon.
            let bounds = match *item {
                [_, _, edge, edges] if slot > 0 || key.shader.draws(PolygonMode::Fill) => {
                    &words[(number - edge as usize) * size..][..edges as usize * size]
                }
                _ => item,
            };
            let quad = (number * slots + slot) as u32;
            visit(quad..quad + 1, bounds);
        }
    }
}

/// What primitives that overlap need.
#[derive(Clone, Copy, PartialEq)]
enum Order {
    /// Nothing, as no result depends on what another wrote.
    OneLayer,
    Any,
    AsGiven,
}

impl Order {
    fn of(key: &PipelineKey, footprints: &Footprints, runs: &[Run]) -> Self {
        use LogicOp::*;
        let (shader, vertices) =
            (&key.shader, || runs.iter().flat_map(|run| run.vertices()).map(|it| it as u32));
        let commutes = match shader.logic_op {
            Some(Clear | Set | Copy | CopyInverted | Noop) => return Self::OneLayer,
            op => matches!(op, Some(And | AndInverted | Or | OrInverted | Xor | Equiv | Invert)),
        };
        let varying =
            Features::LIGHTING | Features::COLOR_SUM | Features::COLOR_IMAGE | Features::SMOOTH_POINT;
        let is_plain = !shader.features.intersects(varying | Features::SMOOTH_LINE)
            && shader.fog.is_none()
            && shader.variant == 0
            && shader.units.iter().all(Option::is_none);
        let color = |vertex| [Attribute::Color, Attribute::Index].map(|it| footprints.attribute(vertex, it));
        let is_one_color = is_plain && all_equal(vertices().map(color));
        let depth = |vertex| Some(footprints.clip(vertex)).map(|clip| clip.z / clip.w);
        let is_level = || {
            !shader.features.intersects(Features::DEPTH_IMAGE | Features::POLYGON_OFFSET)
                && all_equal(vertices().map(depth))
        };
        let writes_depth = key.fixed.depth.is_some_and(|(_, writes)| writes);
        let is_free = if writes_depth { is_one_color && is_level() } else { is_one_color || commutes };
        if is_free && key.fixed.stencil.is_none() { Self::Any } else { Self::AsGiven }
    }
}

fn all_equal<T: PartialEq>(mut values: impl Iterator<Item = T>) -> bool {
    values.next().is_none_or(|first| values.all(|value| value == first))
}
