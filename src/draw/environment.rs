//! Every texture environment as a pair of combine stages, so that the shader knows only those.

use crate::CombineOperand::{SrcAlpha, SrcColor};
use crate::CombineSource::{Constant, Previous, Texture};
use crate::record::key::Stage;
use crate::state::texturing::{Combine, Environment};
use crate::texture::BaseFormat;
use crate::{CombineFunc, CombineOperand, CombineSource, EnvMode, LevelParam};

type Argument = (CombineSource, CombineOperand);

/// Arguments that the function ignores are all alike, which keeps keys canonical.
fn stage(function: CombineFunc, given: &[Argument], scale: u8) -> Stage {
    let used = Stage::arity(function);
    let arguments =
        std::array::from_fn(|index| if index < used { given[index] } else { (Previous, SrcAlpha) });
    Stage { function, arguments, scale }
}

fn unchanged(operand: CombineOperand) -> Stage {
    stage(CombineFunc::Replace, &[(Previous, operand)], 1)
}

/// The RGB and alpha stages for a texture of `format`. `is_on` says which units have a texture.
pub(super) fn stages(
    environment: &Environment,
    format: BaseFormat,
    is_on: impl Fn(usize) -> bool,
) -> [Stage; 2] {
    if environment.mode != EnvMode::Combine {
        return [classic(environment.mode, format, SrcColor), classic(environment.mode, format, SrcAlpha)];
    }
    let combined = |it: &Combine| {
        stage(it.function, &[0, 1, 2].map(|n| (it.sources[n], it.operands[n])), it.scale as u8)
    };
    let rgb = combined(&environment.rgb);
    let mut alpha = combined(&environment.alpha);
    if rgb.function == CombineFunc::Dot3Rgba {
        alpha = Stage { scale: alpha.scale, ..rgb };
    }
    // A unit that refers to another with no texture leaves the colour alone.
    let mut sources = rgb.arguments.iter().chain(&alpha.arguments).map(|(source, _)| *source as usize);
    if sources.all(|source| source >= Texture as usize || is_on(source)) {
        [rgb, alpha]
    } else {
        [unchanged(SrcColor), unchanged(SrcAlpha)]
    }
}

/// Tables 3.22 and 3.23 of OpenGL 1.5, for the half of the colour that `operand` picks.
fn classic(mode: EnvMode, format: BaseFormat, operand: CombineOperand) -> Stage {
    let is_alpha = operand == SrcAlpha;
    let (texel, previous) = ((Texture, operand), (Previous, operand));
    if !if is_alpha { format.has_alpha() } else { format.has_color() } {
        return unchanged(operand);
    }
    let like_color = !is_alpha || format == BaseFormat::Intensity;
    match mode {
        EnvMode::Replace => stage(CombineFunc::Replace, &[texel], 1),
        EnvMode::Decal if is_alpha || !format.has(LevelParam::RedSize) => unchanged(operand),
        EnvMode::Decal => stage(CombineFunc::Interpolate, &[texel, previous, (Texture, SrcAlpha)], 1),
        EnvMode::Blend if like_color => {
            stage(CombineFunc::Interpolate, &[(Constant, operand), previous, texel], 1)
        }
        EnvMode::Add if like_color => stage(CombineFunc::Add, &[texel, previous], 1),
        _ => stage(CombineFunc::Modulate, &[texel, previous], 1),
    }
}
