//! GL's names as wgpu's.

use crate::arrays::Format;
use crate::pixel::Storage;
use crate::record::key::{Alpha, StencilKey};
use crate::record::resource::{BlockFormat, Sampler};
use crate::state::fragment::Blend;
use crate::{BlendEquation, BlendFactor, CompareFunc, DataType, Filter, StencilOp, TextureTarget, Wrap};

pub(super) fn compare(function: CompareFunc) -> wgpu::CompareFunction {
    use wgpu::CompareFunction as To;
    match function {
        CompareFunc::Never => To::Never,
        CompareFunc::Less => To::Less,
        CompareFunc::Equal => To::Equal,
        CompareFunc::Lequal => To::LessEqual,
        CompareFunc::Greater => To::Greater,
        CompareFunc::Notequal => To::NotEqual,
        CompareFunc::Gequal => To::GreaterEqual,
        CompareFunc::Always => To::Always,
    }
}

/// The masks are the front's.
pub(super) fn stencil([front, back]: [StencilKey; 2]) -> wgpu::StencilState {
    let (read_mask, write_mask) = (front.value_mask.into(), front.write_mask.into());
    wgpu::StencilState { front: stencil_face(front), back: stencil_face(back), read_mask, write_mask }
}

fn stencil_face(key: StencilKey) -> wgpu::StencilFaceState {
    use wgpu::StencilOperation as To;
    let [fail_op, depth_fail_op, pass_op] = key.operations.map(|operation| match operation {
        StencilOp::Keep => To::Keep,
        StencilOp::Zero => To::Zero,
        StencilOp::Replace => To::Replace,
        StencilOp::Incr => To::IncrementClamp,
        StencilOp::Decr => To::DecrementClamp,
        StencilOp::Invert => To::Invert,
        StencilOp::IncrWrap => To::IncrementWrap,
        StencilOp::DecrWrap => To::DecrementWrap,
    });
    // Vulkan needs a reference to be set, and wgpu sets one only where it seems to be used.
    let (fail_op, pass_op) = match key.function {
        CompareFunc::Always => (To::Replace, pass_op),
        CompareFunc::Never => (fail_op, To::Replace),
        _ => (fail_op, pass_op),
    };
    wgpu::StencilFaceState { compare: compare(key.function), fail_op, depth_fail_op, pass_op }
}

pub(super) fn blend(blend: Blend, stored: Alpha) -> wgpu::BlendState {
    use wgpu::{BlendFactor as To, BlendOperation as Operation};
    let [rgb, alpha] = blend.equations.map(|equation| match equation {
        BlendEquation::Add => Operation::Add,
        BlendEquation::Subtract => Operation::Subtract,
        BlendEquation::ReverseSubtract => Operation::ReverseSubtract,
        BlendEquation::Min => Operation::Min,
        BlendEquation::Max => Operation::Max,
    });
    let component = |factors: [BlendFactor; 2], operation| {
        let [src_factor, dst_factor] = factors.map(|factor| match factor {
            BlendFactor::Zero => To::Zero,
            BlendFactor::One => To::One,
            BlendFactor::SrcColor => To::Src,
            BlendFactor::OneMinusSrcColor => To::OneMinusSrc,
            BlendFactor::DstColor => To::Dst,
            BlendFactor::OneMinusDstColor => To::OneMinusDst,
            BlendFactor::SrcAlpha => To::SrcAlpha,
            BlendFactor::OneMinusSrcAlpha => To::OneMinusSrcAlpha,
            BlendFactor::DstAlpha if stored == Alpha::Absent => To::One,
            BlendFactor::OneMinusDstAlpha | BlendFactor::SrcAlphaSaturate if stored == Alpha::Absent => {
                To::Zero
            }
            BlendFactor::DstAlpha if stored == Alpha::InRed => To::Dst,
            BlendFactor::OneMinusDstAlpha if stored == Alpha::InRed => To::OneMinusDst,
            BlendFactor::DstAlpha => To::DstAlpha,
            BlendFactor::OneMinusDstAlpha => To::OneMinusDstAlpha,
            BlendFactor::ConstantColor | BlendFactor::ConstantAlpha => To::Constant,
            BlendFactor::OneMinusConstantColor | BlendFactor::OneMinusConstantAlpha => To::OneMinusConstant,
            BlendFactor::SrcAlphaSaturate => To::SrcAlphaSaturated,
        });
        wgpu::BlendComponent { src_factor, dst_factor, operation }
    };
    wgpu::BlendState { color: component(blend.rgb, rgb), alpha: component(blend.alpha, alpha) }
}

pub(super) fn write_mask(mask: [bool; 4]) -> wgpu::ColorWrites {
    use wgpu::ColorWrites as To;
    [To::RED, To::GREEN, To::BLUE, To::ALPHA]
        .into_iter()
        .zip(mask)
        .filter_map(|(channel, on)| on.then_some(channel))
        .collect()
}

pub(super) fn color_format(storage: Storage) -> wgpu::TextureFormat {
    match storage {
        Storage::Bytes => wgpu::TextureFormat::Rgba8Unorm,
        Storage::Srgb => wgpu::TextureFormat::Rgba8UnormSrgb,
        Storage::Shorts => wgpu::TextureFormat::Rgba16Unorm,
        Storage::Halves => wgpu::TextureFormat::Rgba16Float,
        Storage::Floats => wgpu::TextureFormat::Rgba32Float,
    }
}

pub(super) fn texture_format(storage: Storage, blocks: Option<BlockFormat>) -> wgpu::TextureFormat {
    let format = match blocks {
        None => color_format(storage),
        Some(BlockFormat::Dxt1) => wgpu::TextureFormat::Bc1RgbaUnorm,
        Some(BlockFormat::Dxt3) => wgpu::TextureFormat::Bc2RgbaUnorm,
        Some(BlockFormat::Dxt5) => wgpu::TextureFormat::Bc3RgbaUnorm,
    };
    if storage == Storage::Srgb { format.add_srgb_suffix() } else { format }
}

/// For the formats that are native.
pub(super) fn vertex_format(format: Format) -> wgpu::VertexFormat {
    use wgpu::VertexFormat::*;
    let size = usize::from(format.size);
    match format.component {
        DataType::UnsignedByte if format.bgra => Unorm8x4Bgra,
        DataType::UnsignedByte => Unorm8x4,
        DataType::UnsignedShort => Unorm16x4,
        DataType::Short => [Sint16x2, Sint16x4][size / 4],
        DataType::Int => [Sint32, Sint32x2, Sint32x3, Sint32x4][size - 1],
        _ => [Float32, Float32x2, Float32x3, Float32x4][size - 1],
    }
}

/// A 1D texture is a 2D one with a single row, since wgpu's own have no mipmaps.
pub(super) fn view_dimension(target: TextureTarget) -> wgpu::TextureViewDimension {
    match target {
        TextureTarget::Texture1D | TextureTarget::Texture2D | TextureTarget::Rectangle => {
            wgpu::TextureViewDimension::D2
        }
        TextureTarget::Texture3D => wgpu::TextureViewDimension::D3,
        TextureTarget::CubeMap => wgpu::TextureViewDimension::Cube,
    }
}

pub(super) fn sampler(sampler: &Sampler) -> wgpu::SamplerDescriptor<'static> {
    let [address_mode_u, address_mode_v, address_mode_w] = sampler.wrap.map(|wrap| match wrap {
        Wrap::Repeat => wgpu::AddressMode::Repeat,
        Wrap::MirroredRepeat => wgpu::AddressMode::MirrorRepeat,
        // The shader mixes the border in.
        Wrap::Clamp | Wrap::ClampToEdge | Wrap::ClampToBorder => wgpu::AddressMode::ClampToEdge,
    });
    let filter = |filter: Filter| {
        if filter.is_linear() { wgpu::FilterMode::Linear } else { wgpu::FilterMode::Nearest }
    };
    let [lod_min_clamp, lod_max_clamp] = sampler.lod_bits.map(f32::from_bits);
    wgpu::SamplerDescriptor {
        address_mode_u,
        address_mode_v,
        address_mode_w,
        mag_filter: filter(sampler.mag),
        min_filter: filter(sampler.min),
        mipmap_filter: if sampler.min.blends_mipmaps() {
            wgpu::MipmapFilterMode::Linear
        } else {
            wgpu::MipmapFilterMode::Nearest
        },
        lod_min_clamp,
        lod_max_clamp,
        anisotropy_clamp: sampler.anisotropy.into(),
        ..Default::default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_stencil_test_has_its_reference_set() {
        for &function in CompareFunc::ALL {
            let key = StencilKey { function, operations: [StencilOp::Incr; 3], value_mask: 1, write_mask: 1 };
            assert!(stencil([key; 2]).needs_ref_value(), "{function:?}");
        }
    }
}
