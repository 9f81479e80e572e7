//! Vertices and items that stay on the GPU. Small ranges share a buffer, so that draws from them need
//! no new binding, and as some backends spend 64 KiB on a buffer of any size.

use std::sync::{Arc, Mutex};

use super::resource::Backing;
use crate::sync::lock;

const PAGE_BYTES: usize = 256 << 10;
/// A longer range has a buffer to itself.
const SHARED_BYTES: usize = PAGE_BYTES / 4;

/// A buffer that is filled from its start. What has been written never changes.
pub(crate) struct ResidentBuffer {
    size: usize,
    unsent: Mutex<Unsent>,
    pub backing: Backing,
}

#[derive(Default)]
struct Unsent {
    offset: usize,
    bytes: Vec<u8>,
}

impl ResidentBuffer {
    pub fn new(size: usize, start: Vec<u8>) -> Arc<Self> {
        let unsent = Mutex::new(Unsent { offset: 0, bytes: start });
        Arc::new(Self { size, unsent, backing: Backing::default() })
    }

    pub fn size(&self) -> usize {
        self.size
    }

    /// Gives `write` the offset and the bytes of what the GPU lacks, if there is anything.
    pub fn send(&self, write: impl FnOnce(usize, &[u8])) {
        let mut unsent = lock(&self.unsent);
        let bytes = std::mem::take(&mut unsent.bytes);
        if !bytes.is_empty() {
            write(unsent.offset, &bytes);
            unsent.offset += bytes.len();
        }
    }

    /// Adds `bytes` at a multiple of `alignment`, if there is room.
    fn append(&self, bytes: &[u8], alignment: usize) -> Option<usize> {
        let Unsent { offset, bytes: unsent } = &mut *lock(&self.unsent);
        let start = (*offset + unsent.len()).next_multiple_of(alignment);
        (start + bytes.len() <= self.size).then(|| {
            unsent.resize(start - *offset, 0);
            unsent.extend_from_slice(bytes);
            start
        })
    }
}

/// A range of bytes on the GPU.
#[derive(Clone)]
pub(crate) struct Resident {
    pub buffer: Arc<ResidentBuffer>,
    pub offset: u32,
    pub size: usize,
}

/// Finds room for ranges. A page is freed with its last range, so ranges that die together should
/// come from one of these.
#[derive(Default)]
pub(crate) struct Pages {
    page: Option<Arc<ResidentBuffer>>,
}

impl Pages {
    /// `bytes` is a whole number of words, and so is `alignment`.
    pub fn keep(&mut self, bytes: Vec<u8>, alignment: usize) -> Resident {
        let size = bytes.len();
        if size > SHARED_BYTES {
            return Resident { buffer: ResidentBuffer::new(size, bytes), offset: 0, size };
        }
        if let Some(page) = &self.page
            && let Some(offset) = page.append(&bytes, alignment)
        {
            return Resident { buffer: page.clone(), offset: offset as u32, size };
        }
        Resident { buffer: self.page.insert(ResidentBuffer::new(PAGE_BYTES, bytes)).clone(), offset: 0, size }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn small_ranges_share_a_buffer_and_each_byte_is_sent_once() {
        let (mut pages, mut sent) = (Pages::default(), Vec::new());
        let first = pages.keep(vec![1; 4], 4);
        first.buffer.send(|offset, bytes| sent.push((offset, bytes.to_vec())));
        let second = pages.keep(vec![2; 4], 12);
        (0..2).for_each(|_| second.buffer.send(|offset, bytes| sent.push((offset, bytes.to_vec()))));
        assert!(Arc::ptr_eq(&first.buffer, &second.buffer) && second.offset == 12);
        assert_eq!(sent, [(0, vec![1; 4]), (4, [vec![0; 8], vec![2; 4]].concat())]);
        assert!(!Arc::ptr_eq(&first.buffer, &pages.keep(vec![0; PAGE_BYTES], 4).buffer));
    }
}
