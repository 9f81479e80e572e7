//! Selection: which names were on the stack when something was in view, and at what depths.

use super::assemble::{Corner, Sink};
use super::bounded::Bounded;

#[derive(Default)]
pub(crate) struct Selection {
    pub records: Bounded<u32>,
    pub names: Vec<u32>,
    pub hits: usize,
    /// The least and greatest depth since the names changed.
    depths: Option<[f32; 2]>,
}

impl Selection {
    pub fn new(capacity: usize) -> Self {
        Self { records: Bounded::new(capacity), ..Self::default() }
    }

    pub fn hit(&mut self, depth: f32) {
        let [least, greatest] = self.depths.unwrap_or([depth; 2]);
        self.depths = Some([least.min(depth), greatest.max(depth)]);
    }

    /// Writes a record if there has been a hit since the last.
    pub fn write_hit(&mut self) {
        let Some(depths) = self.depths.take() else { return };
        let [least, greatest] = depths.map(|depth| (f64::from(depth) * f64::from(u32::MAX)).round() as u32);
        self.records
            .extend([self.names.len() as u32, least, greatest].into_iter().chain(self.names.iter().copied()));
        self.hits += 1;
    }
}

impl<S: 'static> Sink<S> for Selection {
    fn point(&mut self, (window, _): Corner<S>) {
        self.hit(window.z);
    }

    fn line(&mut self, ends: [Corner<S>; 2], _: bool) {
        ends.into_iter().for_each(|end| self.point(end));
    }

    fn polygon<'a>(&mut self, corners: impl ExactSizeIterator<Item = Corner<'a, S>>) {
        corners.for_each(|corner| self.point(corner));
    }
}
