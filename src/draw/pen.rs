//! The recording that draws go into, and the states that are in it already.

use super::derived::{Derived, READY_PROGRAMS};
use super::view::{Stale, StateView};
use super::{blocks, fixed, raster_key};
use crate::PolygonMode;
use crate::primitive::Class;
use crate::record::key::{Features, PipelineKey, VertexLayout};
use crate::record::object::ObjectLayout;
use crate::record::uniforms::{self, Block};
use crate::record::{DrawState, Dynamic, Recorder, Recording, Side, Stager};
use crate::state::attribute::AttributeSet;
use crate::texture::Sampled;

/// What a program's first draw counts as in the budget of pending work, for the pipelines that it will take.
const NEW_PROGRAM_BYTES: usize = 128 << 10;
const KNOWN_STATES: usize = 2 * READY_PROGRAMS;

/// Where recordings go.
pub(crate) trait Outlet: Stager + Send + Sync {
    /// An empty recording, which may have memory from an earlier one.
    fn spare(&self) -> Recording;
    fn accept(&self, recording: Recording);
}

/// Where a draw's attributes come from.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Feed {
    pub inputs: AttributeSet,
    /// Those that take the current value.
    pub constants: AttributeSet,
    /// Whether each line starts its stipple afresh, so that nothing need count it.
    pub has_separate_lines: bool,
    pub layout: VertexLayout,
}

/// A state in the recording, with the objects that it takes.
#[derive(Clone, Copy)]
pub(super) struct Ready {
    pub state: DrawState,
    pub objects: ObjectLayout,
}

pub(super) struct Pen {
    pub recorder: Recorder,
    derived: Derived,
    recorded: Recorded,
    /// The latest last.
    states: Vec<Known>,
    /// Changes whenever a `Ready` becomes void.
    epoch: u64,
    /// The epoch since which nothing but textures, uniforms and the choice of programs has changed.
    settled: u64,
    /// Kept for its memory.
    program_rows: Vec<relicgl_compiler::Row>,
    outlet: Box<dyn Outlet>,
    front_is_newer: bool,
    object_is_newer: bool,
}

#[derive(Default)]
struct Recorded {
    attached: bool,
    textures: Option<u32>,
    view: Option<u32>,
    lights: Option<u32>,
    fragment: Option<u32>,
    program: Option<u32>,
    object: Option<(ObjectLayout, u32)>,
}

/// While this stays the same, a `Ready` needs only to be `renewed`: an epoch, and the programs.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Shaping(u64, [u64; 2]);

/// A state that has been recorded since the pen was `settled`.
struct Known {
    executables: [u64; 2],
    class: Class,
    feed: Feed,
    ready: Ready,
}

impl Pen {
    pub fn new(outlet: Box<dyn Outlet>) -> Self {
        let (recorder, recorded) = Default::default();
        Self {
            recorder,
            derived: Derived::new(),
            recorded,
            epoch: 0,
            settled: 0,
            states: Vec::new(),
            program_rows: Vec::new(),
            outlet,
            front_is_newer: false,
            object_is_newer: false,
        }
    }

    #[inline]
    pub fn derived(&self) -> &Derived {
        &self.derived
    }

    #[inline]
    pub fn epoch(&self) -> u64 {
        self.epoch
    }

    #[inline]
    pub fn shaping(&self) -> Shaping {
        Shaping(self.settled, self.derived.shading.executables)
    }

    #[inline]
    pub fn set_unit(&mut self, unit: usize, sampled: Option<Sampled>) -> Stale {
        self.derived.set_unit(unit, sampled)
    }

    #[inline]
    pub fn expect_highlights(&mut self) -> Stale {
        self.derived.expect_highlights()
    }

    #[inline]
    pub fn forget_object(&mut self) {
        self.recorded.object = None;
        self.recorder.forbid_resuming();
        if self.derived.shading.programmed.follows_object {
            self.forget_uniforms();
        }
    }

    #[inline]
    pub fn forget_uniforms(&mut self) {
        (self.recorded.program, self.epoch) = (None, self.epoch + 1);
        self.recorder.forbid_resuming();
    }

    pub fn refresh(&mut self, view: &StateView, stale: Stale) {
        self.forget_object();
        self.forget_uniforms();
        let clipped_position = self.derived.shading.programmed.clips_position;
        // Programs often change no more than this between draws, which leaves the recorded states of use.
        if !(Stale::OBJECT | Stale::TEXTURES | Stale::UNIFORMS | Stale::PROGRAM).contains(stale) {
            self.derived.refresh(view, stale);
            self.forget_states();
        } else if stale.contains(Stale::PROGRAM) {
            self.derived.change_programs(view);
        }
        self.recorded.view.take_if(|_| self.derived.shading.programmed.clips_position != clipped_position);
        let recorded = &mut self.recorded;
        recorded.attached &= !stale.contains(Stale::FIXED);
        recorded.textures.take_if(|_| stale.contains(Stale::TEXTURES));
        recorded.view.take_if(|_| stale.contains(Stale::VIEW));
        recorded.lights.take_if(|_| stale.contains(Stale::LIGHTS));
        recorded.fragment.take_if(|_| stale.contains(Stale::FRAGMENT));
    }

    fn forget_states(&mut self) {
        self.settled = self.epoch;
        self.states.clear();
    }

    pub fn recording_and_stager(&mut self) -> (&mut Recording, &dyn Stager) {
        (&mut self.recorder.recording, &*self.outlet)
    }

    pub fn submit(&mut self) {
        if !self.recorder.is_empty() {
            let recording = self.recorder.take(self.outlet.spare());
            (self.recorded, self.epoch) = (Recorded::default(), self.epoch + 1);
            self.forget_states();
            self.outlet.accept(recording);
        }
    }

    #[inline]
    pub fn submit_if_due(&mut self) {
        if self.recorder.is_due() {
            self.submit();
        }
    }

    /// Whether the front buffer has been drawn on since this was last asked.
    pub fn take_front_is_newer(&mut self) -> bool {
        self.recorded.attached = false;
        self.recorder.forbid_resuming();
        std::mem::take(&mut self.front_is_newer)
    }

    /// Whether a framebuffer object has been drawn on since this was last asked.
    pub fn take_object_is_newer(&mut self) -> bool {
        self.recorded.attached = false;
        self.recorder.forbid_resuming();
        std::mem::take(&mut self.object_is_newer)
    }

    /// Readies the recording for a draw, and says whether there is anywhere to draw.
    #[inline]
    pub fn attach(&mut self, view: &StateView) -> bool {
        self.submit_if_due();
        self.recorded.attached || self.attach_afresh(view)
    }

    fn attach_afresh(&mut self, view: &StateView) -> bool {
        let Some(canvas) = view.canvas.filter(|_| !self.derived.scissor.is_empty()) else { return false };
        let sides = view.drawn_sides();
        self.object_is_newer |= view.config.is_object;
        self.front_is_newer |= !view.config.is_object && sides.contains(Side::Front);
        self.recorder.attach(canvas, sides, view.encodes());
        self.recorded.attached = true;
        true
    }

    /// Readies the recording for primitives of `class`, unless none of them can show.
    #[inline(always)]
    pub fn ready(&mut self, view: &StateView, class: Class, feed: &Feed) -> Option<Ready> {
        if !self.attach(view) {
            return None;
        }
        let executables = self.derived.shading.executables;
        let is_it = |it: &&Known| (it.executables, it.class) == (executables, class) && it.feed == *feed;
        match self.states.iter().rev().find(is_it) {
            Some(known) => Some(self.renewed(view, known.ready)),
            None => self.ready_afresh(view, class, feed),
        }
    }

    /// A state of this `shaping`, with the textures and uniforms of now.
    #[inline(always)]
    pub fn renewed(&mut self, view: &StateView, mut ready: Ready) -> Ready {
        ready.state.textures = self.textures();
        if self.derived.shading.programmed.variant.is_some() {
            ready.state.uniforms[Block::Program as usize] = self.program_block(view);
        }
        ready
    }

    #[inline(never)]
    fn ready_afresh(&mut self, view: &StateView, class: Class, feed: &Feed) -> Option<Ready> {
        let (topology, mut fixed, mut shader) = (
            self.derived.shading.topologies[class as usize]?,
            self.derived.fixed,
            self.derived.shading.shader,
        );
        raster_key::shape(view, class, topology, &mut fixed, &mut shader);
        shader.constants = feed.constants;
        if feed.has_separate_lines {
            shader.features -= Features::COUNTED_STIPPLE;
        }
        // Wide lines and points reach beyond the viewport. The GPU must clip polygons to it.
        let overhangs = topology.is_expanded() && !shader.draws(PolygonMode::Fill);
        let (viewport, scissor) = match overhangs {
            true => (view.area(), self.derived.scissor),
            false => (view.state.viewport.area(), self.derived.visible),
        };
        if scissor.is_empty() {
            return None;
        }
        let dynamic = fixed::dynamic(view, &fixed, viewport, view.state.viewport.depth_range, scissor);
        let key = PipelineKey::new(fixed, shader, feed.layout, feed.inputs);
        let projection = *self.recorded.view.get_or_insert_with(|| {
            self.recorder
                .uniforms(Block::View, &blocks::view(view, self.derived.shading.programmed.clips_position))
        });
        let mut ready = self.record(view, &key, projection, &dynamic);
        if topology.is_expanded() {
            let expansion = blocks::expansion(view.state, &key.shader, viewport);
            ready.state.uniforms[Block::Expansion as usize] =
                self.recorder.uniforms(Block::Expansion, &expansion);
        }
        if self.states.len() == KNOWN_STATES {
            self.states.remove(0);
        }
        self.states.push(Known { executables: self.derived.shading.executables, class, feed: *feed, ready });
        Some(ready)
    }

    /// Records a state that has a view of its own.
    pub fn ready_apart(
        &mut self,
        view: &StateView,
        key: &PipelineKey,
        own: &uniforms::View,
        dynamic: &Dynamic,
    ) -> Ready {
        let projection = self.recorder.uniforms(Block::View, own);
        self.record(view, key, projection, dynamic)
    }

    fn record(&mut self, view: &StateView, key: &PipelineKey, projection: u32, dynamic: &Dynamic) -> Ready {
        let mut uniforms = [0; Block::COUNT];
        if let Some(variant) =
            self.derived.shading.programmed.variant.as_ref().filter(|_| key.shader.variant != 0)
        {
            self.recorder.variant(variant);
            self.recorder.recording.held += view.programs.note_drawn() * NEW_PROGRAM_BYTES;
            uniforms[Block::Program as usize] = self.program_block(view);
        }
        let (textures, Self { recorder, derived, recorded, .. }) = (self.textures(), self);
        uniforms[Block::View as usize] = projection;
        uniforms[Block::Fragment as usize] = *recorded.fragment.get_or_insert_with(|| {
            recorder.uniforms(Block::Fragment, &blocks::fragment(view, &derived.units))
        });
        if key.shader.features.contains(Features::LIGHTING) {
            uniforms[Block::Lights as usize] =
                *recorded.lights.get_or_insert_with(|| recorder.uniforms(Block::Lights, &derived.lights));
        }
        let state = DrawState {
            pipeline: recorder.pipeline(key),
            dynamic: recorder.dynamic(dynamic),
            textures,
            uniforms,
        };
        Ready { state, objects: ObjectLayout::of(&key.shader) }
    }

    fn program_block(&mut self, view: &StateView) -> u32 {
        *self.recorded.program.get_or_insert_with(|| {
            view.programs.fill_block(view.state, view.matrices, true, &mut self.program_rows);
            self.recorder.uniform_bytes(Block::Program, bytemuck::cast_slice(&self.program_rows))
        })
    }

    #[inline]
    fn textures(&mut self) -> u32 {
        let bindings = || self.derived.units.each_ref().map(|unit| unit.as_ref().map(|it| &it.binding));
        *self.recorded.textures.get_or_insert_with(|| self.recorder.textures(bindings()))
    }

    /// The object that the state makes now.
    #[inline]
    pub fn object(&mut self, view: &StateView, layout: ObjectLayout) -> u32 {
        match self.recorded.object {
            Some((known, object)) if known == layout && !layout.has_constants() => object,
            _ => self.recorded.object.insert((layout, self.recorder.object(layout, view.object()))).1,
        }
    }
}
