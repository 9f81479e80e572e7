//! `glGet` and `glGetString`.

use super::Context;
use crate::draw::{MESH_INDICES, PART_VERTICES};
use crate::enums::token_enums;
use crate::error::check_enum;
use crate::pixel::Storage;
use crate::state::attribute::Attribute;
use crate::value::{ToValue, saturate_color};
use crate::{
    FogParam, HintTarget, LevelParam, LightModelParam, PixelMap, PointParam, Result, StoreParam, StringName,
    TextureTarget, TransferParam, Value, Version, limits, token, version,
};

macro_rules! queries {
    ($gl:ident, $state:ident, $unit:ident; $($variant:ident = $token:ident: $value:expr;)*) => {
        token_enums! {
            /// What [`Context::get`] can read. Capabilities are read by [`Context::is_enabled`], and
            /// arrays by [`ClientArrays::get`](crate::ClientArrays::get).
            pub enum StateParam("state parameter") { $($variant = $token),* }
        }

        fn answer($gl: &Context, parameter: StateParam) -> Value {
            let ($state, $unit) = (&$gl.state, $gl.state.texturing.active);
            match parameter {
                $(StateParam::$variant => ToValue::to_value(&$value),)*
            }
        }
    };
}

queries! {
    gl, state, unit;

    CurrentColor = CURRENT_COLOR: color(state.current[Attribute::Color]);
    CurrentSecondaryColor = CURRENT_SECONDARY_COLOR: color(state.current[Attribute::SecondaryColor]);
    CurrentIndex = CURRENT_INDEX: state.current[Attribute::Index].x;
    CurrentNormal = CURRENT_NORMAL: color(state.current[Attribute::Normal].truncate());
    CurrentTextureCoords = CURRENT_TEXTURE_COORDS: state.current[Attribute::tex_coord(unit)];
    CurrentFogCoord = CURRENT_FOG_COORD: state.current[Attribute::FogCoord].x;
    EdgeFlag = EDGE_FLAG: state.current[Attribute::EdgeFlag].x != 0.0;
    CurrentRasterPosition = CURRENT_RASTER_POSITION: state.raster_position.window;
    CurrentRasterPositionValid = CURRENT_RASTER_POSITION_VALID: state.raster_position.valid;
    CurrentRasterDistance = CURRENT_RASTER_DISTANCE: state.raster_position.distance;
    CurrentRasterColor = CURRENT_RASTER_COLOR: color(state.raster_position.color);
    CurrentRasterIndex = CURRENT_RASTER_INDEX: state.raster_position.index;
    CurrentRasterTextureCoords = CURRENT_RASTER_TEXTURE_COORDS: state.raster_position.tex_coords[unit];

    MatrixMode = MATRIX_MODE: state.transform.matrix_mode;
    ModelviewMatrix = MODELVIEW_MATRIX: gl.matrices.modelview.top;
    ProjectionMatrix = PROJECTION_MATRIX: gl.matrices.projection.top;
    TextureMatrix = TEXTURE_MATRIX: gl.matrices.texture[unit].top;
    TransposeModelviewMatrix = TRANSPOSE_MODELVIEW_MATRIX: gl.matrices.modelview.top.transpose();
    TransposeProjectionMatrix = TRANSPOSE_PROJECTION_MATRIX: gl.matrices.projection.top.transpose();
    TransposeTextureMatrix = TRANSPOSE_TEXTURE_MATRIX: gl.matrices.texture[unit].top.transpose();
    ModelviewStackDepth = MODELVIEW_STACK_DEPTH: gl.matrices.modelview.depth();
    ProjectionStackDepth = PROJECTION_STACK_DEPTH: gl.matrices.projection.depth();
    TextureStackDepth = TEXTURE_STACK_DEPTH: gl.matrices.texture[unit].depth();
    Viewport = VIEWPORT: state.viewport.rectangle;
    DepthRange = DEPTH_RANGE: color(state.viewport.depth_range);

    ShadeModel = SHADE_MODEL: state.lighting.shade_model;
    ColorMaterialFace = COLOR_MATERIAL_FACE: state.lighting.tracked_face;
    ColorMaterialParameter = COLOR_MATERIAL_PARAMETER: state.lighting.tracked;

    PointSize = POINT_SIZE: state.point.size;
    LineWidth = LINE_WIDTH: state.line.width;
    LineStipplePattern = LINE_STIPPLE_PATTERN: u32::from(state.line.stipple_pattern);
    LineStippleRepeat = LINE_STIPPLE_REPEAT: state.line.stipple_repeat;
    CullFaceMode = CULL_FACE_MODE: state.polygon.cull_face;
    FrontFace = FRONT_FACE: state.polygon.front_face;
    PolygonMode = POLYGON_MODE: state.polygon.modes.map(crate::PolygonMode::to_gl);
    PolygonOffsetFactor = POLYGON_OFFSET_FACTOR: state.polygon.offset_factor;
    PolygonOffsetUnits = POLYGON_OFFSET_UNITS: state.polygon.offset_units;
    SampleCoverageValue = SAMPLE_COVERAGE_VALUE: state.multisample.coverage;
    SampleCoverageInvert = SAMPLE_COVERAGE_INVERT: state.multisample.invert;

    ActiveTexture = ACTIVE_TEXTURE: token::TEXTURE0 as usize + unit;
    TextureBinding1D = TEXTURE_BINDING_1D: state.texturing.bound(TextureTarget::Texture1D).name();
    TextureBinding2D = TEXTURE_BINDING_2D: state.texturing.bound(TextureTarget::Texture2D).name();
    TextureBindingRectangle = TEXTURE_BINDING_RECTANGLE_ARB:
        state.texturing.bound(TextureTarget::Rectangle).name();
    TextureBinding3D = TEXTURE_BINDING_3D: state.texturing.bound(TextureTarget::Texture3D).name();
    TextureBindingCubeMap = TEXTURE_BINDING_CUBE_MAP: state.texturing.bound(TextureTarget::CubeMap).name();
    ArrayBufferBinding = ARRAY_BUFFER_BINDING: gl.buffers[0].as_ref().map_or(0, |buffer| buffer.name);
    ElementArrayBufferBinding = ELEMENT_ARRAY_BUFFER_BINDING: gl.buffers[1].as_ref().map_or(0, |buffer| buffer.name);

    PixelPackBufferBinding = PIXEL_PACK_BUFFER_BINDING_ARB: gl.buffers[2].as_ref().map_or(0, |buffer| buffer.name);
    PixelUnpackBufferBinding = PIXEL_UNPACK_BUFFER_BINDING_ARB: gl.buffers[3].as_ref().map_or(0, |buffer| buffer.name);

    ScissorBox = SCISSOR_BOX: state.scissor;
    AlphaTestFunc = ALPHA_TEST_FUNC: state.color.alpha_function;
    AlphaTestRef = ALPHA_TEST_REF: color(state.color.alpha_reference);
    StencilFunc = STENCIL_FUNC: state.stencil.active().function;
    StencilRef = STENCIL_REF: state.stencil.active().reference.clamp(0, 255);
    StencilValueMask = STENCIL_VALUE_MASK: state.stencil.active().value_mask;
    StencilFail = STENCIL_FAIL: state.stencil.active().operations[0];
    StencilPassDepthFail = STENCIL_PASS_DEPTH_FAIL: state.stencil.active().operations[1];
    StencilPassDepthPass = STENCIL_PASS_DEPTH_PASS: state.stencil.active().operations[2];
    ActiveStencilFace = ACTIVE_STENCIL_FACE_EXT: state.stencil.active_face;
    StencilBackFunc = STENCIL_BACK_FUNC_ATI: state.stencil.back.function;
    StencilBackFail = STENCIL_BACK_FAIL_ATI: state.stencil.back.operations[0];
    StencilBackPassDepthFail = STENCIL_BACK_PASS_DEPTH_FAIL_ATI: state.stencil.back.operations[1];
    StencilBackPassDepthPass = STENCIL_BACK_PASS_DEPTH_PASS_ATI: state.stencil.back.operations[2];
    DepthFunc = DEPTH_FUNC: state.depth.function;
    BlendSrc = BLEND_SRC: state.color.blend.rgb[0];
    BlendDst = BLEND_DST: state.color.blend.rgb[1];
    BlendSrcRgb = BLEND_SRC_RGB: state.color.blend.rgb[0];
    BlendDstRgb = BLEND_DST_RGB: state.color.blend.rgb[1];
    BlendSrcAlpha = BLEND_SRC_ALPHA: state.color.blend.alpha[0];
    BlendDstAlpha = BLEND_DST_ALPHA: state.color.blend.alpha[1];
    BlendEquation = BLEND_EQUATION: state.color.blend.equations[0];
    BlendEquationAlpha = BLEND_EQUATION_ALPHA_EXT: state.color.blend.equations[1];
    BlendColor = BLEND_COLOR: color(state.color.blend_color);
    LogicOpMode = LOGIC_OP_MODE: state.color.logic_op;

    DrawBuffer = DRAW_BUFFER: state.color.draw_buffers[0];
    ReadBuffer = READ_BUFFER: state.pixel_mode.read_buffer;
    ColorWritemask = COLOR_WRITEMASK: state.color.write_mask;
    IndexWritemask = INDEX_WRITEMASK: state.color.index_mask;
    DepthWritemask = DEPTH_WRITEMASK: state.depth.write;
    StencilWritemask = STENCIL_WRITEMASK: state.stencil.active().write_mask;
    ColorClearValue = COLOR_CLEAR_VALUE: color(gl.clear_color_in_effect());
    IndexClearValue = INDEX_CLEAR_VALUE: state.color.clear_index;
    DepthClearValue = DEPTH_CLEAR_VALUE: color(state.depth.clear);
    StencilClearValue = STENCIL_CLEAR_VALUE: state.stencil.clear;
    AccumClearValue = ACCUM_CLEAR_VALUE: color(state.accum_clear);

    ZoomX = ZOOM_X: state.pixel_mode.zoom[0];
    ZoomY = ZOOM_Y: state.pixel_mode.zoom[1];
    PixelMapIToISize = PIXEL_MAP_I_TO_I_SIZE: gl.pixel_maps.0[PixelMap::IToI as usize].len();
    PixelMapSToSSize = PIXEL_MAP_S_TO_S_SIZE: gl.pixel_maps.0[PixelMap::SToS as usize].len();
    PixelMapIToRSize = PIXEL_MAP_I_TO_R_SIZE: gl.pixel_maps.0[PixelMap::IToR as usize].len();
    PixelMapIToGSize = PIXEL_MAP_I_TO_G_SIZE: gl.pixel_maps.0[PixelMap::IToG as usize].len();
    PixelMapIToBSize = PIXEL_MAP_I_TO_B_SIZE: gl.pixel_maps.0[PixelMap::IToB as usize].len();
    PixelMapIToASize = PIXEL_MAP_I_TO_A_SIZE: gl.pixel_maps.0[PixelMap::IToA as usize].len();
    PixelMapRToRSize = PIXEL_MAP_R_TO_R_SIZE: gl.pixel_maps.0[PixelMap::RToR as usize].len();
    PixelMapGToGSize = PIXEL_MAP_G_TO_G_SIZE: gl.pixel_maps.0[PixelMap::GToG as usize].len();
    PixelMapBToBSize = PIXEL_MAP_B_TO_B_SIZE: gl.pixel_maps.0[PixelMap::BToB as usize].len();
    PixelMapAToASize = PIXEL_MAP_A_TO_A_SIZE: gl.pixel_maps.0[PixelMap::AToA as usize].len();

    Map1GridDomain = MAP1_GRID_DOMAIN: state.grids.curve.domain;
    Map1GridSegments = MAP1_GRID_SEGMENTS: state.grids.curve.segments;
    Map2GridDomain = MAP2_GRID_DOMAIN: Value::from(state.grids.surface.map(|grid| grid.domain).as_flattened());
    Map2GridSegments = MAP2_GRID_SEGMENTS: state.grids.surface.map(|grid| grid.segments);

    PerspectiveCorrectionHint = PERSPECTIVE_CORRECTION_HINT: state.hints[HintTarget::PerspectiveCorrection as usize];
    PointSmoothHint = POINT_SMOOTH_HINT: state.hints[HintTarget::PointSmooth as usize];
    LineSmoothHint = LINE_SMOOTH_HINT: state.hints[HintTarget::LineSmooth as usize];
    PolygonSmoothHint = POLYGON_SMOOTH_HINT: state.hints[HintTarget::PolygonSmooth as usize];
    FogHint = FOG_HINT: state.hints[HintTarget::Fog as usize];
    GenerateMipmapHint = GENERATE_MIPMAP_HINT: state.hints[HintTarget::GenerateMipmap as usize];
    TextureCompressionHint = TEXTURE_COMPRESSION_HINT: state.hints[HintTarget::TextureCompression as usize];

    ListBase = LIST_BASE: state.list_base;
    ListIndex = LIST_INDEX: gl.compiler.as_ref().map_or(0, |compiler| compiler.name);
    ListMode = LIST_MODE: gl.compiler.as_ref().map_or(0, |compiler| compiler.mode().to_gl());
    AttribStackDepth = ATTRIB_STACK_DEPTH: gl.attrib_stack.len();
    NameStackDepth = NAME_STACK_DEPTH: gl.engine.observer().selection.names.len();
    RenderMode = RENDER_MODE: gl.render_mode;
    SelectionBufferSize = SELECTION_BUFFER_SIZE: gl.engine.observer().selection.records.capacity.unwrap_or(0);
    FeedbackBufferSize = FEEDBACK_BUFFER_SIZE: gl.engine.observer().feedback.values.capacity.unwrap_or(0);
    FeedbackBufferType = FEEDBACK_BUFFER_TYPE: gl.engine.observer().feedback.kind;

    RgbaMode = RGBA_MODE: !gl.config.color_index;
    IndexMode = INDEX_MODE: gl.config.color_index;
    Doublebuffer = DOUBLEBUFFER: gl.config.double_buffered;
    Stereo = STEREO: false;
    AuxBuffers = AUX_BUFFERS: 0;
    RedBits = RED_BITS: gl.drawn_bits(LevelParam::RedSize);
    GreenBits = GREEN_BITS: gl.drawn_bits(LevelParam::GreenSize);
    BlueBits = BLUE_BITS: gl.drawn_bits(LevelParam::BlueSize);
    AlphaBits = ALPHA_BITS: gl.drawn_bits(LevelParam::AlphaSize);
    IndexBits = INDEX_BITS: bits(gl.config.color_index, 8);
    DepthBits = DEPTH_BITS: bits(gl.drawn_config().0.depth, if gl.config.deep { 32 } else { 24 });
    StencilBits = STENCIL_BITS: bits(gl.drawn_config().0.stencil, 8);
    AccumRedBits = ACCUM_RED_BITS: bits(gl.config.accum, 16);
    AccumGreenBits = ACCUM_GREEN_BITS: bits(gl.config.accum, 16);
    AccumBlueBits = ACCUM_BLUE_BITS: bits(gl.config.accum, 16);
    AccumAlphaBits = ACCUM_ALPHA_BITS: bits(gl.config.accum && gl.config.alpha, 16);
    SampleBuffers = SAMPLE_BUFFERS: bits(gl.drawn_config().0.multisampled, 1);
    Samples = SAMPLES: bits(gl.drawn_config().0.multisampled, limits::SAMPLES);

    SubpixelBits = SUBPIXEL_BITS: 4;
    MaxLights = MAX_LIGHTS: limits::LIGHTS;
    MaxClipPlanes = MAX_CLIP_PLANES: limits::CLIP_PLANES;
    MaxModelviewStackDepth = MAX_MODELVIEW_STACK_DEPTH: limits::MATRIX_STACK_DEPTH;
    MaxProjectionStackDepth = MAX_PROJECTION_STACK_DEPTH: limits::MATRIX_STACK_DEPTH;
    MaxTextureStackDepth = MAX_TEXTURE_STACK_DEPTH: limits::MATRIX_STACK_DEPTH;
    MaxAttribStackDepth = MAX_ATTRIB_STACK_DEPTH: limits::ATTRIB_STACK_DEPTH;
    MaxClientAttribStackDepth = MAX_CLIENT_ATTRIB_STACK_DEPTH: limits::ATTRIB_STACK_DEPTH;
    MaxNameStackDepth = MAX_NAME_STACK_DEPTH: limits::NAME_STACK_DEPTH;
    MaxListNesting = MAX_LIST_NESTING: limits::LIST_NESTING;
    MaxEvalOrder = MAX_EVAL_ORDER: limits::EVAL_ORDER;
    MaxPixelMapTable = MAX_PIXEL_MAP_TABLE: limits::PIXEL_MAP_SIZE;
    MaxViewportDims = MAX_VIEWPORT_DIMS: [gl.device.largest_side(); 2];
    MaxTextureSize = MAX_TEXTURE_SIZE: gl.device.largest_side();
    Max3DTextureSize = MAX_3D_TEXTURE_SIZE: gl.device.abilities().largest_3d_side;
    MaxRectangleTextureSize = MAX_RECTANGLE_TEXTURE_SIZE_ARB: gl.device.largest_side();
    MaxCubeMapTextureSize = MAX_CUBE_MAP_TEXTURE_SIZE: gl.device.largest_side();
    MaxTextureUnits = MAX_TEXTURE_UNITS: limits::TEXTURE_UNITS;
    MaxTextureLodBias = MAX_TEXTURE_LOD_BIAS: limits::LOD_BIAS;
    MaxTextureMaxAnisotropy = MAX_TEXTURE_MAX_ANISOTROPY_EXT: limits::ANISOTROPY;
    MaxElementsVertices = MAX_ELEMENTS_VERTICES: PART_VERTICES;
    MaxElementsIndices = MAX_ELEMENTS_INDICES: MESH_INDICES;
    NumCompressedTextureFormats = NUM_COMPRESSED_TEXTURE_FORMATS: GENERAL_COMPRESSION.len();
    CompressedTextureFormats = COMPRESSED_TEXTURE_FORMATS: GENERAL_COMPRESSION;
    PointSizeRange = POINT_SIZE_RANGE: [1.0, limits::POINT_SIZE];
    AliasedPointSizeRange = ALIASED_POINT_SIZE_RANGE: [1.0, limits::POINT_SIZE];
    PointSizeGranularity = POINT_SIZE_GRANULARITY: 0.125_f32;
    LineWidthRange = LINE_WIDTH_RANGE: [1.0, limits::LINE_WIDTH];
    AliasedLineWidthRange = ALIASED_LINE_WIDTH_RANGE: [1.0, limits::LINE_WIDTH];
    LineWidthGranularity = LINE_WIDTH_GRANULARITY: 0.125_f32;

    LightModelAmbient = LIGHT_MODEL_AMBIENT: LightModelParam::Ambient.get(&state.lighting.model);
    LightModelLocalViewer = LIGHT_MODEL_LOCAL_VIEWER: LightModelParam::LocalViewer.get(&state.lighting.model);
    LightModelTwoSide = LIGHT_MODEL_TWO_SIDE: LightModelParam::TwoSide.get(&state.lighting.model);
    LightModelColorControl = LIGHT_MODEL_COLOR_CONTROL: LightModelParam::ColorControl.get(&state.lighting.model);
    FogMode = FOG_MODE: FogParam::Mode.get(&state.fog);
    FogDensity = FOG_DENSITY: FogParam::Density.get(&state.fog);
    FogStart = FOG_START: FogParam::Start.get(&state.fog);
    FogEnd = FOG_END: FogParam::End.get(&state.fog);
    FogIndex = FOG_INDEX: FogParam::Index.get(&state.fog);
    FogColor = FOG_COLOR: FogParam::Color.get(&state.fog);
    FogCoordSrc = FOG_COORD_SRC: FogParam::CoordSource.get(&state.fog);
    PointSizeMin = POINT_SIZE_MIN: PointParam::SizeMin.get(&state.point);
    PointSizeMax = POINT_SIZE_MAX: PointParam::SizeMax.get(&state.point);
    PointFadeThresholdSize = POINT_FADE_THRESHOLD_SIZE: PointParam::FadeThresholdSize.get(&state.point);
    PointDistanceAttenuation = POINT_DISTANCE_ATTENUATION: PointParam::DistanceAttenuation.get(&state.point);

    PackSwapBytes = PACK_SWAP_BYTES: StoreParam::PackSwapBytes.get(&gl.stores);
    PackLsbFirst = PACK_LSB_FIRST: StoreParam::PackLsbFirst.get(&gl.stores);
    PackRowLength = PACK_ROW_LENGTH: StoreParam::PackRowLength.get(&gl.stores);
    PackImageHeight = PACK_IMAGE_HEIGHT: StoreParam::PackImageHeight.get(&gl.stores);
    PackSkipPixels = PACK_SKIP_PIXELS: StoreParam::PackSkipPixels.get(&gl.stores);
    PackSkipRows = PACK_SKIP_ROWS: StoreParam::PackSkipRows.get(&gl.stores);
    PackSkipImages = PACK_SKIP_IMAGES: StoreParam::PackSkipImages.get(&gl.stores);
    PackAlignment = PACK_ALIGNMENT: StoreParam::PackAlignment.get(&gl.stores);
    UnpackSwapBytes = UNPACK_SWAP_BYTES: StoreParam::UnpackSwapBytes.get(&gl.stores);
    UnpackLsbFirst = UNPACK_LSB_FIRST: StoreParam::UnpackLsbFirst.get(&gl.stores);
    UnpackRowLength = UNPACK_ROW_LENGTH: StoreParam::UnpackRowLength.get(&gl.stores);
    UnpackImageHeight = UNPACK_IMAGE_HEIGHT: StoreParam::UnpackImageHeight.get(&gl.stores);
    UnpackSkipPixels = UNPACK_SKIP_PIXELS: StoreParam::UnpackSkipPixels.get(&gl.stores);
    UnpackSkipRows = UNPACK_SKIP_ROWS: StoreParam::UnpackSkipRows.get(&gl.stores);
    UnpackSkipImages = UNPACK_SKIP_IMAGES: StoreParam::UnpackSkipImages.get(&gl.stores);
    UnpackAlignment = UNPACK_ALIGNMENT: StoreParam::UnpackAlignment.get(&gl.stores);
    MapColor = MAP_COLOR: TransferParam::MapColor.get(&state.pixel_mode);
    MapStencil = MAP_STENCIL: TransferParam::MapStencil.get(&state.pixel_mode);
    IndexShift = INDEX_SHIFT: TransferParam::IndexShift.get(&state.pixel_mode);
    IndexOffset = INDEX_OFFSET: TransferParam::IndexOffset.get(&state.pixel_mode);
    RedScale = RED_SCALE: TransferParam::RedScale.get(&state.pixel_mode);
    GreenScale = GREEN_SCALE: TransferParam::GreenScale.get(&state.pixel_mode);
    BlueScale = BLUE_SCALE: TransferParam::BlueScale.get(&state.pixel_mode);
    AlphaScale = ALPHA_SCALE: TransferParam::AlphaScale.get(&state.pixel_mode);
    DepthScale = DEPTH_SCALE: TransferParam::DepthScale.get(&state.pixel_mode);
    RedBias = RED_BIAS: TransferParam::RedBias.get(&state.pixel_mode);
    GreenBias = GREEN_BIAS: TransferParam::GreenBias.get(&state.pixel_mode);
    BlueBias = BLUE_BIAS: TransferParam::BlueBias.get(&state.pixel_mode);
    AlphaBias = ALPHA_BIAS: TransferParam::AlphaBias.get(&state.pixel_mode);
    DepthBias = DEPTH_BIAS: TransferParam::DepthBias.get(&state.pixel_mode);

    DrawFramebufferBinding = DRAW_FRAMEBUFFER_BINDING: gl.bindings.draw.as_ref().map_or(0, |it| it.name());
    ReadFramebufferBinding = READ_FRAMEBUFFER_BINDING: gl.bindings.read.as_ref().map_or(0, |it| it.name());
    RenderbufferBinding = RENDERBUFFER_BINDING: gl.bindings.renderbuffer.as_ref().map_or(0, |it| it.name());
    MaxColorAttachments = MAX_COLOR_ATTACHMENTS: limits::COLOR_ATTACHMENTS;
    MaxRenderbufferSize = MAX_RENDERBUFFER_SIZE: gl.device.largest_side();
    MaxSamples = MAX_SAMPLES: limits::SAMPLES;
    MaxDrawBuffers = MAX_DRAW_BUFFERS_ARB: limits::DRAW_BUFFERS;
    DrawBuffer0 = DRAW_BUFFER0_ARB: state.color.draw_buffers[0];
    DrawBuffer1 = DRAW_BUFFER1_ARB: state.color.draw_buffers[1];
    DrawBuffer2 = DRAW_BUFFER2_ARB: state.color.draw_buffers[2];
    DrawBuffer3 = DRAW_BUFFER3_ARB: state.color.draw_buffers[3];
    FramebufferSrgbCapable = FRAMEBUFFER_SRGB_CAPABLE_EXT: gl.drawn_config().1.is_some_and(|it| it.storage == Storage::Srgb);

    StencilBackRef = STENCIL_BACK_REF: state.stencil.back.reference.clamp(0, 255);
    StencilBackValueMask = STENCIL_BACK_VALUE_MASK: state.stencil.back.value_mask;
    StencilBackWritemask = STENCIL_BACK_WRITEMASK: state.stencil.back.write_mask;
    PointSpriteCoordOrigin = POINT_SPRITE_COORD_ORIGIN: state.point.sprite_origin;
    CurrentRasterSecondaryColor = CURRENT_RASTER_SECONDARY_COLOR: color(state.raster_position.secondary_color);
    FragmentShaderDerivativeHint = FRAGMENT_SHADER_DERIVATIVE_HINT: state.hints[HintTarget::FragmentShaderDerivative as usize];
    CurrentProgram = CURRENT_PROGRAM: gl.programs.in_use.as_ref().map_or(0, |it| it.name);
    MaxVertexAttribs = MAX_VERTEX_ATTRIBS: limits::VERTEX_ATTRIBS;
    MaxVertexUniformComponents = MAX_VERTEX_UNIFORM_COMPONENTS: gl.device.abilities().programs.uniform_components();
    MaxFragmentUniformComponents = MAX_FRAGMENT_UNIFORM_COMPONENTS: gl.device.abilities().programs.uniform_components();
    MaxVaryingFloats = MAX_VARYING_FLOATS: 4 * u32::from(gl.device.abilities().programs.varying_rows);
    MaxTextureCoords = MAX_TEXTURE_COORDS: limits::TEXTURE_UNITS;
    MaxTextureImageUnits = MAX_TEXTURE_IMAGE_UNITS: limits::TEXTURE_UNITS;
    MaxVertexTextureImageUnits = MAX_VERTEX_TEXTURE_IMAGE_UNITS: limits::TEXTURE_UNITS;
    MaxCombinedTextureImageUnits = MAX_COMBINED_TEXTURE_IMAGE_UNITS: limits::TEXTURE_UNITS;
    ProgramErrorPosition = PROGRAM_ERROR_POSITION_ARB: gl.programs.assembly_error.as_ref().map_or(-1, |it| it.position as i32);
    MaxProgramMatrices = MAX_PROGRAM_MATRICES_ARB: gl.matrices.program.len();
    MaxProgramMatrixStackDepth = MAX_PROGRAM_MATRIX_STACK_DEPTH_ARB: limits::MATRIX_STACK_DEPTH;
    CurrentMatrix = CURRENT_MATRIX_ARB: gl.matrices.current(state.transform.matrix_mode, unit).top;
    TransposeCurrentMatrix = TRANSPOSE_CURRENT_MATRIX_ARB: gl.matrices.current(state.transform.matrix_mode, unit).top.transpose();
    CurrentMatrixStackDepth = CURRENT_MATRIX_STACK_DEPTH_ARB: gl.matrices.current(state.transform.matrix_mode, unit).depth();
}

/// The compressed formats that suit any image. DXT1 with alpha does not.
const GENERAL_COMPRESSION: [u32; 3] = [
    token::COMPRESSED_RGB_S3TC_DXT1_EXT,
    token::COMPRESSED_RGBA_S3TC_DXT3_EXT,
    token::COMPRESSED_RGBA_S3TC_DXT5_EXT,
];

/// A colour, normal or depth, which spans all integers when read as one.
fn color(value: impl ToValue) -> Value {
    value.to_value().normalized()
}

fn bits(present: bool, bits: u32) -> u32 {
    if present { bits } else { 0 }
}

impl Context {
    fn drawn_bits(&self, size: LevelParam) -> u32 {
        self.drawn_config().1.map_or(0, |format| format.bits(size))
    }

    fn clear_color_in_effect(&self) -> glam::Vec4 {
        let is_float = self.drawn_config().1.is_some_and(|format| format.is_float);
        if is_float { self.state.color.clear } else { saturate_color(self.state.color.clear) }
    }

    /// `glGet`
    ///
    /// ```
    /// # use relicgl::*;
    /// let gl = Context::headless(640, 480)?;
    /// assert_eq!(gl.get(StateParam::Viewport)?.doubles(), [0.0, 0.0, 640.0, 480.0]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn get(&self, parameter: StateParam) -> Result<Value> {
        self.check_outside_begin()?;
        Ok(answer(self, parameter))
    }

    /// Has [`get_string`](Self::get_string) give this version, and only the extensions of its time. Some
    /// programs choose a worse path when offered more. What is hidden still works.
    pub fn set_version(&mut self, version: Version) {
        self.version = Some(version);
    }

    /// `glGetString`
    pub fn get_string(&self, name: StringName) -> Result<String> {
        self.check_outside_begin()?;
        let adapter = self.device.adapter();
        Ok(match name {
            StringName::Vendor => "relicgl".into(),
            StringName::Renderer => format!("relicgl on {} ({})", adapter.name(), adapter.backend()),
            StringName::Version => {
                format!("{} relicgl {}", self.version.unwrap_or(Version::LATEST), env!("CARGO_PKG_VERSION"))
            }
            StringName::ShadingLanguageVersion => {
                check_enum(cfg!(feature = "shaders"), "string name", name.to_gl()).map(|()| "1.20".into())?
            }
            StringName::ProgramErrorString => {
                self.programs.assembly_error.as_ref().map(|it| it.message.clone()).unwrap_or_default()
            }
            // Each name ends in a space, which some programs search for.
            StringName::Extensions => {
                version::extensions(self.version).flat_map(|name| [name, " "]).collect()
            }
        })
    }
}
