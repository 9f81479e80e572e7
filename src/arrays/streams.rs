//! Client arrays as vertex buffer layouts.
//!
//! Arrays in a format that the GPU reads natively are copied as they lie, one copy for each
//! interleaved block. The others are repacked, mostly as floats: together, but static apart from dynamic.

use std::ops::Range;

use arrayvec::ArrayVec;

use super::array::Pointer;
use super::cache::{Cache, Kept, StreamKey};
use super::data::Bytes;
use super::identity::Identity;
use super::{ClientArrays, Source};
use crate::Result;
use crate::memory::reserve;
use crate::record::key::{Fetch, MAX_STREAMS, VertexLayout};
use crate::record::{BufferId, Location, Recording, Spliced, Stager};
use crate::state::attribute::{Attribute, AttributeSet};

/// Elements are converted array by array, in pieces that stay in the processor's nearest cache.
const SCRATCH_BYTES: usize = 8192;

/// A block is at least half attributes, so this is the most after the last one.
const MAX_PADDING: usize = Attribute::MOST_READ * size_of::<glam::Vec4>();

/// One array of a draw.
#[derive(Clone)]
struct Member<'a> {
    source: &'a Source<'a>,
    pointer: &'a Pointer<'a>,
    /// Where the elements that may be kept end; no further than the draw's.
    unchanging_end: usize,
    /// In a vertex of the stream.
    offset: usize,
}

impl<'a> Member<'a> {
    fn position(&self) -> usize {
        self.source.bytes.as_ptr().addr()
    }

    fn identity(&self) -> &'a Identity {
        self.source.identity(self.pointer)
    }
}

/// One vertex buffer of a draw.
#[derive(Default)]
pub(crate) struct Stream<'a> {
    members: ArrayVec<Member<'a>, { Attribute::MOST_READ }>,
    stride: usize,
    /// The bytes in each element of an interleaved block; a stream without is repacked.
    block_width: Option<usize>,
    /// The range that has been drawn around the draw's unchanging elements, if they are to be kept.
    drawn: Option<Range<usize>>,
}

pub(crate) type Streams<'a> = ArrayVec<Stream<'a>, MAX_STREAMS>;

/// Whether `sources`, which hold `elements` of `arrays`, cannot change. A lock does not count, as it lasts for
/// too few small draws.
#[inline]
pub(crate) fn are_static(
    arrays: &ClientArrays,
    sources: &[Source],
    elements: &Range<usize>,
    trusted: bool,
) -> bool {
    sources.iter().all(|source| {
        let pointer = arrays.pointer_of(source.attribute);
        let is_counted = trusted && pointer.unchanging.start == 0 && elements.end <= pointer.static_count;
        is_counted || matches!(source.bytes, Bytes::Shared(..))
    })
}

/// Whether these static elements have been drawn before. From now on they have, and all may be read.
pub(crate) fn were_drawn(arrays: &ClientArrays, sources: &[Source], elements: &Range<usize>) -> bool {
    sources.iter().fold(true, |all, source| {
        let pointer = arrays.pointer_of(source.attribute);
        all & source.identity(pointer).note_drawn(pointer.placement(), elements).1
    })
}

/// Groups `sources`, which hold `elements` of `arrays`, into at most `most` streams, and notes that they
/// are drawn. Static elements count only if `trusted`.
pub(crate) fn plan<'a>(
    arrays: &'a ClientArrays<'a>,
    sources: &'a [Source<'a>],
    elements: &Range<usize>,
    trusted: bool,
    most: usize,
) -> Streams<'a> {
    let member = |source: &'a Source<'a>| {
        let pointer = arrays.pointer_of(source.attribute);
        let unchanging_end = match &source.bytes {
            Bytes::Shared(..) => elements.end,
            _ if trusted && pointer.unchanging.contains(&elements.start) => {
                pointer.unchanging.end.min(elements.end)
            }
            _ => elements.start,
        };
        Member { source, pointer, unchanging_end, offset: 0 }
    };
    let mut rest: ArrayVec<Member, { Attribute::MOST_READ }> = sources.iter().map(member).collect();
    rest.sort_unstable_by_key(Member::position);

    let mut streams = Streams::new();
    let mut repacked = [Stream::default(), Stream::default()];
    while !rest.is_empty() {
        if let Some(block) = block(&rest, elements).filter(|_| streams.len() + repacked.len() < most) {
            rest.retain(|member| {
                block.members.iter().all(|taken| !std::ptr::eq(taken.source, member.source))
            });
            streams.push(block);
        } else {
            let member = rest.remove(0);
            repacked[usize::from(member.unchanging_end > elements.start)].members.push(member);
        }
    }
    for mut stream in repacked.into_iter().filter(|stream| !stream.members.is_empty()) {
        // The order of attributes, unlike that of addresses, is the same from run to run.
        stream.members.sort_unstable_by_key(|member| member.source.attribute as usize);
        for member in &mut stream.members {
            member.offset = stream.stride;
            stream.stride += member.source.format.repacked().bytes();
        }
        streams.push(stream);
    }
    streams.sort_unstable_by_key(|stream| stream.members[0].source.attribute as usize);
    streams.iter_mut().for_each(|stream| stream.note_drawn(elements));
    streams
}

/// The first of `members` and those interleaved with it, if they are best copied as they lie.
fn block<'a>(members: &[Member<'a>], elements: &Range<usize>) -> Option<Stream<'a>> {
    let lead = &members[0];
    let stride = lead.source.step;
    let mut stream = Stream { stride, ..Stream::default() };
    let (mut width, mut payload) = (0, 0);
    for member in members {
        let (offset, size) = (member.position() - lead.position(), member.source.format.bytes());
        let interleaved = (member.source.step, member.unchanging_end) == (stride, lead.unchanging_end);
        if interleaved && member.source.format.is_native() && offset % 4 == 0 && offset + size <= stride {
            stream.members.push(Member { offset, ..member.clone() });
            (width, payload) = (width.max(offset + size), payload + size);
        } else if stream.members.is_empty() {
            return None;
        }
    }
    // A stride that is mostly padding is not worth copying, which also keeps it far below 2048.
    if !stride.is_multiple_of(4) || payload * 2 < stride {
        return None;
    }
    stream.block_width = Some(width);
    lead.pointer.read(elements, width).is_ok().then_some(stream)
}

pub(crate) fn layout(streams: &[Stream]) -> VertexLayout {
    let (mut strides, mut fetches) = ([0; MAX_STREAMS], [None; Attribute::MOST_READ]);
    let attributes: AttributeSet =
        streams.iter().flat_map(|it| &it.members).map(|it| it.source.attribute).collect();
    for (index, stream) in streams.iter().enumerate() {
        strides[index] = stream.stride as u16;
        for Member { source, offset, .. } in &stream.members {
            let native = stream.block_width.is_some() && source.format.component != crate::DataType::Float;
            let format = if native { source.format } else { source.format.repacked() };
            fetches[attributes.slot(source.attribute).unwrap_or(0)] =
                Some(Fetch { stream: index as u8, offset: *offset as u16, format });
        }
    }
    VertexLayout::Streams { strides, attributes, fetches }
}

/// Where a stream's elements are on the GPU.
pub(crate) enum Placed {
    /// For as long as they do not change, and among others.
    Kept(Kept),
    /// For this recording, from the first that was asked for.
    Recorded(Location),
}

impl Stream<'_> {
    pub fn stride(&self) -> usize {
        self.stride
    }

    /// Those of `elements` that cannot change, which come first.
    fn unchanging(&self, elements: &Range<usize>) -> Range<usize> {
        elements.start..self.members.iter().fold(elements.end, |end, member| end.min(member.unchanging_end))
    }

    /// Elements are kept if they have been drawn before, or will be again.
    fn note_drawn(&mut self, elements: &Range<usize>) {
        let unchanging = self.unchanging(elements);
        if unchanging.is_empty() {
            return;
        }
        let (mut drawn, mut is_kept) = (0..usize::MAX, true);
        for member in &self.members {
            let (own, seen) = member.identity().note_drawn(member.pointer.placement(), &unchanging);
            drawn = drawn.start.max(own.start)..drawn.end.min(own.end);
            is_kept &= seen || member.identity().is_lasting();
        }
        self.drawn = is_kept.then_some(drawn);
    }

    /// Gets `elements`, which are among those planned for, to the GPU unless they are there.
    pub fn place(
        &self,
        elements: Range<usize>,
        cache: &mut Cache,
        recording: &mut Recording,
        stager: &dyn Stager,
    ) -> Result<Placed> {
        let head = self.unchanging(&elements);
        let Some(drawn) = self.drawn.clone().filter(|_| !head.is_empty()) else {
            return Ok(Placed::Recorded(match self.record(elements, recording, stager)? {
                Spliced::From(buffer, range) => Location { buffer, offset: range.start },
                staged => recording.splice(staged),
            }));
        };
        let kept = self.keep(&head, drawn, cache, recording)?;
        if head == elements {
            return Ok(Placed::Kept(kept));
        }
        let (tail, start) = (
            self.record(head.end..elements.end, recording, stager)?,
            kept.offset_of(head.start, self.stride),
        );
        let head = Spliced::From(
            recording.resident(&kept.resident.buffer),
            start..start + (head.len() * self.stride) as u32,
        );
        let location = recording.splice(head);
        recording.splice(tail);
        Ok(Placed::Recorded(location))
    }

    /// What keeps unchanging `elements` on the GPU.
    fn keep(
        &self,
        elements: &Range<usize>,
        drawn: Range<usize>,
        cache: &mut Cache,
        recording: &mut Recording,
    ) -> Result<Kept> {
        let describe = |it: &Member| (it.identity().tag(), it.pointer.placement(), it.source.format);
        let key = StreamKey {
            arrays: self.members.iter().map(describe).collect(),
            repacked: self.block_width.is_none(),
        };
        if let Some(kept) = cache.stream(&key, elements) {
            return Ok(kept.clone());
        }
        let (mut range, mut bytes) = (cache.worth_keeping(&key, elements, drawn, self.stride), Vec::new());
        // What was drawn there before may have had a narrower format, which reaches less far.
        if self.write(&range, &mut bytes).is_err() {
            (range, bytes) = (elements.clone(), Vec::new());
            self.write(&range, &mut bytes)?;
        }
        let kept = cache.keep_stream(key, range, bytes);
        recording.count_resident_vertices(&kept.resident);
        Ok(kept)
    }

    fn record(
        &self,
        elements: Range<usize>,
        recording: &mut Recording,
        stager: &dyn Stager,
    ) -> Result<Spliced> {
        let (start, length, mut outcome) = (recording.bytes.len(), elements.len() * self.stride, Ok(()));
        recording.statistics.vertex_bytes += length as u64;
        if stager.is_worthwhile(length)
            && let Some(staged) = stager.stage(length, &mut |take| outcome = self.give(&elements, take))
        {
            return outcome.map(|()| Spliced::Staged(staged));
        }
        self.write(&elements, &mut recording.bytes)?;
        Ok(Spliced::From(BufferId::Bytes, start as u32..recording.bytes.len() as u32))
    }

    fn write(&self, elements: &Range<usize>, bytes: &mut Vec<u8>) -> Result<()> {
        reserve(bytes, elements.len() * self.stride, "vertices")?;
        self.give(elements, &mut |piece| bytes.extend_from_slice(piece))
    }

    /// Gives `take` a whole stride for each element, piece by piece.
    fn give(&self, elements: &Range<usize>, take: &mut dyn FnMut(&[u8])) -> Result<()> {
        if let Some(width) = self.block_width {
            take(&self.members[0].pointer.read(elements, width)?);
            take(&[0; MAX_PADDING][..self.stride - width]);
            return Ok(());
        }
        let (mut scratch, at_once) = ([0; SCRATCH_BYTES], SCRATCH_BYTES / self.stride);
        for first in elements.clone().step_by(at_once) {
            let piece = first..elements.end.min(first + at_once);
            let room = &mut scratch[..piece.len() * self.stride];
            for Member { source, pointer, offset, .. } in &self.members {
                pointer.source(source.attribute, &piece)?.repack(&mut room[*offset..], self.stride);
            }
            take(room);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arrays::Sources;
    use crate::{Array, ArrayData, ClientArray, DataType};

    /// Each stream's stride and whether it is copied as it lies, for vertices and colours in one buffer.
    fn plan_of(
        vertex: (usize, DataType),
        color: (usize, DataType, usize),
        stride: usize,
    ) -> Vec<(usize, bool)> {
        let bytes = vec![0_u8; 8 * stride];
        let mut arrays = ClientArrays::new();
        arrays.vertex_pointer(Array::with_format(vertex.0, vertex.1, stride, &bytes)).unwrap();
        let colors = ArrayData::from(&bytes).offset(color.2);
        arrays.color_pointer(Array::with_format(color.0, color.1, stride, colors)).unwrap();
        arrays.enable(ClientArray::Vertex);
        arrays.enable(ClientArray::Color);
        let mut sources = Sources::new();
        arrays.read(arrays.state.enabled, &(0..8), &mut sources).unwrap();
        plan(&arrays, &sources, &(0..8), true, MAX_STREAMS)
            .iter()
            .map(|stream| (stream.stride, stream.block_width.is_some()))
            .collect()
    }

    #[test]
    fn a_native_interleaved_block_is_one_copy() {
        assert_eq!(plan_of((3, DataType::Float), (4, DataType::UnsignedByte, 12), 16), [(16, true)]);
    }

    #[test]
    fn doubles_three_bytes_odd_strides_and_padding_are_repacked() {
        assert_eq!(plan_of((3, DataType::Double), (3, DataType::UnsignedByte, 24), 32), [(16, false)]);
        assert_eq!(plan_of((3, DataType::Float), (4, DataType::UnsignedByte, 12), 17), [(16, false)]);
        assert_eq!(plan_of((3, DataType::Float), (4, DataType::UnsignedByte, 12), 4096), [(16, false)]);
    }
}
