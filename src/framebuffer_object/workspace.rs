//! A framebuffer object's canvas, and the copies between it and the attachments.
//!
//! A texture gets its texels back when drawing on it ends. A renderbuffer stays where it is, until
//! another canvas needs it.

use std::sync::Arc;

use super::{Attached, Attachments, DEPTH, POINTS, STENCIL};
use crate::Config;
use crate::limits::COLOR_ATTACHMENTS;
use crate::pixel::{Kind, Table};
use crate::record::pixels::{Blit, Pickup, Source, Values, Written};
use crate::record::resource::{Canvas, Planes};
use crate::record::{Command, Recorder, Side};
use crate::texture::ColorFormat;

/// What a complete object amounts to.
#[derive(Clone, Copy)]
pub(crate) struct Outline {
    /// What all attachments cover.
    pub size: [u32; 2],
    pub config: Config,
    pub formats: [Option<ColorFormat>; COLOR_ATTACHMENTS],
}

#[derive(Default)]
pub(super) struct Workspace {
    canvas: Option<Canvas>,
    /// For each point, the version of its image that the canvas started from.
    loaded: [Option<u64>; POINTS],
}

fn side_of(point: usize) -> Side {
    Side::ATTACHMENTS.get(point).copied().unwrap_or(Side::Front)
}

fn values_of(point: usize, has_stencil: bool) -> Values {
    match point {
        DEPTH | STENCIL => Values::DepthTexel([1.0, 0.0], has_stencil.then(Table::of_indices)),
        _ => Values::Color(side_of(point), None),
    }
}

impl Workspace {
    /// Comes before another image takes the place of `leaving`.
    pub fn vacate(&mut self, point: usize, leaving: Option<&Attached>) {
        self.loaded[point] = None;
        // The image may live on in this canvas, so the object moves to another.
        if matches!(leaving, Some(Attached::Renderbuffer(_))) {
            self.canvas = None;
        }
    }

    pub fn load(
        &mut self,
        attached: &Attachments,
        Outline { size, config, formats }: Outline,
        recorder: &mut Recorder,
    ) -> Canvas {
        let colors =
            || Side::ATTACHMENTS.iter().zip(formats).filter_map(|(&side, format)| Some((side, format?)));
        self.canvas.take_if(|canvas| {
            (canvas.size, canvas.config()) != (size, config)
                || colors().any(|(side, it)| canvas.format(side) != it)
        });
        let canvas = self.canvas.get_or_insert_with(|| {
            self.loaded = [None; POINTS];
            let mut planes = Planes::new(config);
            colors().for_each(|(side, format)| planes.formats[side as usize] = format);
            Canvas { planes: Arc::new(planes), size }
        });
        let mut blits = Vec::<Blit>::new();
        for (point, attached) in attached.iter().enumerate().filter_map(|(n, it)| Some((n, it.as_ref()?))) {
            let mut is_new = |version| self.loaded[point].replace(version) != Some(version);
            let (source, stencil) = match attached {
                Attached::Texture { texture, slot, layer } => {
                    let mut texture = texture.lock_for(recorder);
                    let is_new = is_new(texture.version());
                    let found = is_new.then(|| texture.part_on_gpu(*slot, *layer, size, recorder)).flatten();
                    let Some((region, kind)) = found else { continue };
                    (Source::Texture(region), kind == Kind::DepthStencil)
                }
                Attached::Renderbuffer(renderbuffer) => {
                    let mut storage = renderbuffer.lock();
                    let aspect = storage.aspect(point);
                    let (true, Some((from, side))) = (is_new(aspect.version), aspect.place.clone()) else {
                        continue;
                    };
                    let values =
                        if point < DEPTH { Values::Color(side, None) } else { values_of(point, true) };
                    let area = from.area().intersection(canvas.area());
                    (Source::Framebuffer(Pickup::new(from, area, values)), point == STENCIL)
                }
            };
            let depth = point == DEPTH || matches!(source, Source::Texture(_));
            let written = match point {
                DEPTH | STENCIL => Written::DepthStencil { depth, stencil },
                _ => Written::Color(side_of(point)),
            };
            match blits.last_mut() {
                Some(Blit { from, written: Written::DepthStencil { stencil, .. }, .. })
                    if from.is_like(&source) =>
                {
                    *stencil = true;
                }
                _ => blits.push(Blit::to_corner(source, canvas.clone(), written)),
            }
        }
        blits.into_iter().for_each(|blit| recorder.push(Command::Blit(Box::new(blit))));
        canvas.clone()
    }

    /// `colors` are the points that were drawn on besides depth and stencil.
    pub fn store(
        &mut self,
        attached: &Attachments,
        colors: impl Iterator<Item = usize>,
        recorder: &mut Recorder,
    ) {
        let Some(canvas) = &self.canvas else { return };
        let is_one_image = attached[DEPTH] == attached[STENCIL];
        for point in colors.chain([DEPTH, STENCIL]) {
            match &attached[point] {
                Some(Attached::Renderbuffer(renderbuffer)) => {
                    let mut storage = renderbuffer.lock();
                    let aspect = storage.aspect(point);
                    aspect.version += 1;
                    aspect.place = Some((canvas.clone(), side_of(point)));
                    self.loaded[point] = Some(aspect.version);
                }
                Some(Attached::Texture { texture, slot, layer }) if point != STENCIL || !is_one_image => {
                    let mut object = texture.lock_for(recorder);
                    let before = Some(object.version());
                    // Otherwise another context has changed the texture, or the device has been lost.
                    if self.loaded[point] != before {
                        continue;
                    }
                    object.take_drawn(*slot, *layer, recorder, |kind| {
                        let values = values_of(point, kind == Kind::DepthStencil);
                        Pickup::new(canvas.clone(), canvas.area(), values)
                    });
                    for (loaded, other) in self.loaded.iter_mut().zip(attached) {
                        if *loaded == before && other.as_ref().is_some_and(|it| it.is_of(texture)) {
                            *loaded = Some(object.version());
                        }
                    }
                }
                _ => {}
            }
        }
    }
}
