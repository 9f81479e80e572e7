//! The enabled arrays of a C program, laid out for reading one element after another.

use arrayvec::ArrayVec;
use glam::Vec4;

use super::format::Converter;
use super::{AddressSpace, ClientArrays};
use crate::state::attribute::{Attribute, AttributeSet, Current};

#[derive(Clone, Copy)]
struct Reader {
    attribute: Attribute,
    /// The size, if the components are floats.
    floats: u8,
    address: usize,
    step: u32,
    converter: &'static Converter,
}

#[derive(Default)]
pub(crate) struct Readers {
    /// The arrays' stamp, and those that were enabled.
    made_for: (u64, AttributeSet),
    /// None unless all the arrays are known by address.
    position: Option<Reader>,
    others: ArrayVec<Reader, { Attribute::COUNT }>,
}

impl Readers {
    /// Follows `arrays`, of which an element has just been read.
    pub fn follow(&mut self, arrays: &ClientArrays) {
        if self.made_for == arrays.state.marks() {
            return;
        }
        let reader = |attribute| {
            let pointer = Some(arrays.pointer_of(attribute)).filter(|pointer| pointer.data.is_foreign())?;
            let (address, step, converter) =
                (pointer.data.address(), pointer.step.try_into().ok()?, pointer.converter);
            Some(Reader { attribute, floats: converter.whole_floats, address, step, converter })
        };
        let enabled = arrays.state.enabled;
        let others = (enabled - AttributeSet::POSITION).into_iter().map(reader).collect::<Option<_>>();
        let position =
            reader(Attribute::Position).filter(|_| others.is_some() && enabled.contains(Attribute::Position));
        *self = Self { made_for: arrays.state.marks(), position, others: others.unwrap_or_default() };
    }

    /// Sets the `current` values from an element and returns its position, if these are readers of `arrays`.
    #[inline(always)]
    pub fn read(
        &self,
        space: &impl AddressSpace,
        arrays: &ClientArrays,
        index: u32,
        current: &mut Current,
    ) -> Option<Vec4> {
        let position =
            self.position.as_ref().filter(|_| self.made_for == arrays.state.marks())?.read(space, index)?;
        for reader in &self.others {
            current[reader.attribute] = reader.read(space, index)?;
        }
        Some(position)
    }
}

impl Reader {
    #[inline(always)]
    fn read(&self, space: &impl AddressSpace, index: u32) -> Option<Vec4> {
        let address =
            self.address.checked_add(usize::try_from(u64::from(index) * u64::from(self.step)).ok()?)?;
        let floats = |size: usize| space.bytes(address, size * size_of::<f32>());
        Some(match self.floats {
            3 => glam::Vec3::from_array(bytemuck::pod_read_unaligned(floats(3)?)).extend(1.0),
            2 => glam::Vec2::from_array(bytemuck::pod_read_unaligned(floats(2)?)).extend(0.0).extend(1.0),
            _ => (self.converter.one)(space.bytes(address, self.converter.bytes)?),
        })
    }
}
