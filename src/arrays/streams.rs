//! Client arrays as vertex buffer layouts.
//!
//! Arrays in a format that the GPU reads natively are copied as they lie, one copy for each
//! interleaved block. The others are repacked as floats: together, but static apart from dynamic.

use std::ops::Range;
use std::sync::Arc;

use arrayvec::ArrayVec;

use super::cache::{Cache, Identity, StreamKey};
use super::data::Bytes;
use super::{ClientArrays, Format, Source};
use crate::Result;
use crate::memory::reserve;
use crate::record::key::{Fetch, MAX_STREAMS, VertexLayout};
use crate::record::resource::ResidentBuffer;
use crate::record::{Location, Recording, Splice};
use crate::state::attribute::Attribute;

/// Leaves room for the two repacked streams.
const MAX_BLOCKS: usize = MAX_STREAMS - 2;

/// One array of a draw.
#[derive(Clone)]
struct Member<'a> {
    source: &'a Source<'a>,
    identity: &'a Identity,
    /// The address of element 0, or its offset in a buffer object.
    address: usize,
    /// Where the elements that may be kept end; no further than the draw's.
    unchanging_end: usize,
    /// In a vertex of the stream.
    offset: usize,
}

impl Member<'_> {
    fn position(&self) -> usize {
        self.source.bytes.as_ptr().addr()
    }

    fn byte_range(&self, elements: &Range<usize>) -> Range<usize> {
        let start = |element: usize| self.address + element * self.source.step;
        start(elements.start)..start(elements.end - 1) + self.source.format.bytes()
    }
}

/// One vertex buffer of a draw.
pub(crate) struct Stream<'a> {
    members: ArrayVec<Member<'a>, { Attribute::COUNT }>,
    stride: usize,
    /// The bytes of an interleaved block; a stream without is repacked.
    block: Option<Bytes<'a>>,
    /// The draw's lowest element.
    first: usize,
}

pub(crate) type Streams<'a> = ArrayVec<Stream<'a>, MAX_STREAMS>;

/// Groups `sources`, which hold `elements` of `arrays`. Static elements count only if `trusted`.
pub(crate) fn plan<'a>(
    arrays: &'a ClientArrays<'a>,
    sources: &'a [Source<'a>],
    elements: &Range<usize>,
    trusted: bool,
) -> Streams<'a> {
    let member = |source: &'a Source<'a>| {
        let pointer = arrays.pointer_of(source.attribute);
        let (identity, unchanging_end) = match &source.bytes {
            Bytes::Shared(contents, _) => (&contents.identity, elements.end),
            _ if trusted && pointer.unchanging.contains(&elements.start) => {
                (&pointer.identity, pointer.unchanging.end.min(elements.end))
            }
            _ => (&pointer.identity, elements.start),
        };
        Member { source, identity, address: pointer.data.address(), unchanging_end, offset: 0 }
    };
    let mut rest: ArrayVec<Member, { Attribute::COUNT }> = sources.iter().map(member).collect();
    rest.sort_unstable_by_key(Member::position);

    let mut streams = Streams::new();
    let mut repacked = [(); 2].map(|()| Stream::new(elements.start));
    while !rest.is_empty() {
        if let Some(block) = block(arrays, &rest, elements).filter(|_| streams.len() < MAX_BLOCKS) {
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
            stream.stride += Format::floats(member.source.format.size).bytes();
        }
        streams.push(stream);
    }
    streams.sort_unstable_by_key(|stream| stream.members[0].source.attribute as usize);
    streams
}

/// The first of `members` and those interleaved with it, if they are best copied as they lie.
fn block<'a>(
    arrays: &'a ClientArrays<'a>,
    members: &[Member<'a>],
    elements: &Range<usize>,
) -> Option<Stream<'a>> {
    let lead = &members[0];
    let stride = lead.source.step;
    let mut stream = Stream { stride, ..Stream::new(elements.start) };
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
    stream.block = Some(arrays.pointer_of(lead.source.attribute).read(elements, width).ok()?);
    Some(stream)
}

pub(crate) fn layout(streams: &[Stream]) -> VertexLayout {
    let (mut strides, mut fetches) = ([0; MAX_STREAMS], [None; Attribute::COUNT]);
    for (index, stream) in streams.iter().enumerate() {
        strides[index] = stream.stride as u16;
        for Member { source, offset, .. } in &stream.members {
            let native = stream.block.is_some() && source.format.component != crate::DataType::Float;
            let format = if native { source.format } else { Format::floats(source.format.size) };
            fetches[source.attribute as usize] =
                Some(Fetch { stream: index as u8, offset: *offset as u16, format });
        }
    }
    VertexLayout::Streams { strides, fetches }
}

impl Stream<'_> {
    fn new(first: usize) -> Self {
        Self { members: ArrayVec::new(), stride: 0, block: None, first }
    }

    /// Gets `elements` to the GPU, unless they are there, and says where they are.
    pub fn upload(
        &self,
        elements: Range<usize>,
        cache: &mut Cache,
        recording: &mut Recording,
    ) -> Result<Location> {
        let unchanging_end =
            self.members.iter().fold(elements.end, |end, member| end.min(member.unchanging_end));
        let head = elements.start..unchanging_end;
        if !self.is_worth_keeping(&head) {
            return Ok(Location::Recorded(self.record(elements, recording)?.start));
        }
        let (resident, offset) = self.keep(&head, cache, recording)?;
        if head == elements {
            return Ok(Location::Resident(resident, offset));
        }
        let tail = self.record(head.end..elements.end, recording)?;
        let destination = recording.splices.last().map_or(0, Splice::end);
        let head = offset..offset + (head.len() * self.stride) as u32;
        recording.splices.push(Splice { resident, head, tail, destination });
        Ok(Location::Spliced(destination))
    }

    /// Whether unchanging `elements` have been drawn before. From now on they have.
    fn is_worth_keeping(&self, elements: &Range<usize>) -> bool {
        if elements.is_empty() {
            return false;
        }
        let seen = self.members.iter().all(|member| member.identity.has_drawn(&member.byte_range(elements)));
        if !seen {
            self.members.iter().for_each(|member| member.identity.note_drawn(member.byte_range(elements)));
        }
        seen
    }

    /// The buffer that keeps unchanging `elements` on the GPU, and their offset in it.
    fn keep(
        &self,
        elements: &Range<usize>,
        cache: &mut Cache,
        recording: &mut Recording,
    ) -> Result<(Arc<ResidentBuffer>, u32)> {
        let describe = |it: &Member| (it.identity.tag(), it.address, it.source.step, it.source.format);
        let key =
            StreamKey { arrays: self.members.iter().map(describe).collect(), repacked: self.block.is_none() };
        if let Some((buffer, first)) = cache.stream(&key, elements) {
            return Ok((buffer, ((elements.start - first) * self.stride) as u32));
        }
        let mut bytes = Vec::new();
        self.write(elements.clone(), &mut bytes)?;
        let buffer = recording.resident_vertices(bytes);
        cache.keep_stream(key, elements.clone(), buffer.clone());
        Ok((buffer, 0))
    }

    fn record(&self, elements: Range<usize>, recording: &mut Recording) -> Result<Range<u32>> {
        let start = recording.bytes.len();
        self.write(elements, &mut recording.bytes)?;
        recording.statistics.vertex_bytes += (recording.bytes.len() - start) as u64;
        Ok(start as u32..recording.bytes.len() as u32)
    }

    /// Appends a whole stride for each element.
    fn write(&self, elements: Range<usize>, bytes: &mut Vec<u8>) -> Result<()> {
        let (start, length, skipped) =
            (bytes.len(), elements.len() * self.stride, elements.start - self.first);
        reserve(bytes, length, "vertices")?;
        if let Some(block) = &self.block {
            let block = &block[skipped * self.stride..];
            bytes.extend_from_slice(&block[..length.min(block.len())]);
        }
        bytes.resize(start + length, 0);
        if self.block.is_none() {
            for member in &self.members {
                member.source.convert(skipped, &mut bytes[start + member.offset..], self.stride);
            }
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
        plan(&arrays, &sources, &(0..8), true)
            .iter()
            .map(|stream| (stream.stride, stream.block.is_some()))
            .collect()
    }

    #[test]
    fn a_native_interleaved_block_is_one_copy() {
        assert_eq!(plan_of((3, DataType::Float), (4, DataType::UnsignedByte, 12), 16), [(16, true)]);
    }

    #[test]
    fn doubles_three_bytes_odd_strides_and_padding_are_repacked() {
        assert_eq!(plan_of((3, DataType::Double), (3, DataType::UnsignedByte, 24), 32), [(24, false)]);
        assert_eq!(plan_of((3, DataType::Float), (4, DataType::UnsignedByte, 12), 17), [(28, false)]);
        assert_eq!(plan_of((3, DataType::Float), (4, DataType::UnsignedByte, 12), 4096), [(28, false)]);
    }
}
