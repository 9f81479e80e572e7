//! Notices when a small draw from arrays that may change is repeated with the same bytes, as when one
//! model is put in many places.

use super::pen::Ready;
use crate::Mode;
use crate::arrays::{Format, Source};
use crate::record::Mesh;
use crate::state::attribute::AttributeSet;

/// Repeats become a draw of their own after this many. Fewer would not repay the batch that they cut.
const PATIENCE: u32 = 32;
/// More bytes are mostly padding, and dearer to compare than their elements are to pack.
const MOST_BYTES: usize = 8192;

/// What is quick to compare of a draw.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Occasion {
    /// The pen's.
    pub epoch: u64,
    pub mode: Mode,
    pub enabled: AttributeSet,
    /// Of the first element.
    pub address: usize,
    pub count: usize,
}

/// A series of equal draws, and the mesh that draws another.
#[derive(Default)]
pub(super) struct Repeats {
    /// The last draw, and the number of the one that would follow it.
    last: Option<(Occasion, u64)>,
    /// How many in a row have had `formats` and `bytes`.
    times: u32,
    formats: Vec<(Format, usize)>,
    bytes: Vec<u8>,
    kept: Option<(Ready, Mesh)>,
}

impl Repeats {
    /// Takes the recording's draw of this `number`, and says whether it goes on with a long series.
    #[inline]
    pub fn note(&mut self, occasion: Occasion, number: u64, sources: &[Source]) -> bool {
        let follows = self.last.replace((occasion, number + 1)) == Some((occasion, number));
        if follows && self.times > 0 && self.has_bytes_of(sources) {
            self.times += 1;
        } else {
            (self.times, self.kept) = (u32::from(follows && self.copy(sources)), None);
        }
        self.times >= PATIENCE
    }

    /// It is dropped when the series ends.
    pub fn kept(&mut self) -> &mut Option<(Ready, Mesh)> {
        &mut self.kept
    }

    fn has_bytes_of(&self, sources: &[Source]) -> bool {
        let rest = sources.iter().try_fold(&self.bytes[..], |rest, it| rest.strip_prefix(&it.bytes[..]));
        rest.is_some() && sources.iter().map(|it| (it.format, it.step)).eq(self.formats.iter().copied())
    }

    /// Says whether they were few enough.
    fn copy(&mut self, sources: &[Source]) -> bool {
        self.formats.clear();
        self.bytes.clear();
        sources.iter().all(|source| {
            let fits = self.bytes.len() + source.bytes.len() <= MOST_BYTES;
            if fits {
                self.formats.push((source.format, source.step));
                self.bytes.extend_from_slice(&source.bytes);
            }
            fits
        })
    }
}
