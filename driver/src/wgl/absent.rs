//! What Microsoft's library exports and relicgl lacks: layer planes, and the calls by which Windows itself
//! plays GL in metafiles. They are here so that any import table loads, and each fails with a warning.

use super::error::{ERROR_NOT_SUPPORTED, call};
use crate::wsi::warn_once;

pub fn no_layers() -> u32 {
    warn_once!("the program asked for a layer plane; relicgl has only the main one");
    ERROR_NOT_SUPPORTED
}

fn no_metafiles() -> u32 {
    warn_once!("the program made a call that is private to Microsoft's OpenGL, such as to play a metafile");
    ERROR_NOT_SUPPORTED
}

/// On 32 bits a function removes its own arguments from the stack, so each row needs their number.
macro_rules! failing {
    ($($name:ident($($argument:ident),*) = $refusal:ident;)*) => {
        $(#[unsafe(no_mangle)]
        extern "system" fn $name($($argument: usize),*) -> usize {
            call(0, || Err($refusal()))
        })*
    };
}

failing! {
    wglDescribeLayerPlane(_dc, _format, _layer, _room, _descriptor) = no_layers;
    wglGetLayerPaletteEntries(_dc, _layer, _first, _count, _colors) = no_layers;
    wglSetLayerPaletteEntries(_dc, _layer, _first, _count, _colors) = no_layers;
    wglRealizeLayerPalette(_dc, _layer, _realizes) = no_layers;
    wglGetDefaultProcAddress(_name) = no_metafiles;
    glDebugEntry(_kind, _value) = no_metafiles;
    GlmfBeginGlsBlock(_dc) = no_metafiles;
    GlmfCloseMetaFile(_dc) = no_metafiles;
    GlmfEndGlsBlock(_dc) = no_metafiles;
    GlmfEndPlayback(_dc) = no_metafiles;
    GlmfInitPlayback(_dc, _header, _area) = no_metafiles;
    GlmfPlayGlsRecord(_dc, _bytes, _record, _bounds) = no_metafiles;
}
