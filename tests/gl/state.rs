//! Initial values, attribute groups, matrices and limits.

use relicgl::*;

use crate::support::*;

#[test]
fn queries_start_at_the_specifications_values() -> Result<()> {
    use StateParam::*;
    let gl = Context::new(&Framebuffer::new(&DEVICE, Config::new(), 5, 7)?);
    let identity = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
    let table: &[(Value, &[StateParam])] = &[
        (0.into(), &[CurrentFogCoord, CurrentRasterDistance, PolygonOffsetFactor, PolygonOffsetUnits]),
        (0.into(), &[SampleCoverageInvert, TextureBinding2D, ArrayBufferBinding, AlphaTestRef, StencilRef]),
        (
            0.into(),
            &[BlendDst, BlendDstAlpha, IndexClearValue, StencilClearValue, ListBase, ListIndex, ListMode],
        ),
        (0.into(), &[AttribStackDepth, NameStackDepth, LightModelLocalViewer, LightModelTwoSide, FogStart]),
        (0.into(), &[FogIndex, PointSizeMin, PackRowLength, UnpackSkipRows, UnpackSwapBytes, PackLsbFirst]),
        (
            0.into(),
            &[MapColor, MapStencil, IndexShift, IndexOffset, RedBias, DepthBias, Doublebuffer, Stereo],
        ),
        (
            1.into(),
            &[CurrentIndex, EdgeFlag, CurrentRasterPositionValid, CurrentRasterIndex, PointSize, LineWidth],
        ),
        (
            1.into(),
            &[ModelviewStackDepth, ProjectionStackDepth, TextureStackDepth, LineStippleRepeat, BlendSrc],
        ),
        (1.into(), &[SampleCoverageValue, DepthWritemask, DepthClearValue, ZoomX, ZoomY, PixelMapIToISize]),
        (
            1.into(),
            &[Map1GridSegments, FogDensity, FogEnd, PointFadeThresholdSize, AlphaScale, DepthScale, RgbaMode],
        ),
        (4.into(), &[PackAlignment, UnpackAlignment]),
        (0xffff.into(), &[LineStipplePattern]),
        (u32::MAX.into(), &[StencilValueMask, StencilWritemask, IndexWritemask]),
        ([0; 4].into(), &[ColorClearValue, AccumClearValue, BlendColor, FogColor]),
        ([1; 4].into(), &[CurrentColor, CurrentRasterColor, ColorWritemask]),
        ([0, 0, 0, 1].into(), &[CurrentSecondaryColor, CurrentTextureCoords, CurrentRasterPosition]),
        ([0, 0, 1].into(), &[CurrentNormal]),
        ([1, 0, 0].into(), &[PointDistanceAttenuation]),
        ([0, 1].into(), &[DepthRange, Map1GridDomain]),
        ([0, 0, 5, 7].into(), &[Viewport, ScissorBox]),
        ([0.2, 0.2, 0.2, 1.0].into(), &[LightModelAmbient]),
        (identity.into(), &[ModelviewMatrix, ProjectionMatrix, TextureMatrix, TransposeModelviewMatrix]),
        (relicgl::MatrixMode::Modelview.into(), &[MatrixMode]),
        (relicgl::ShadeModel::Smooth.into(), &[ShadeModel]),
        (relicgl::FogMode::Exp.into(), &[FogMode]),
        (relicgl::RenderMode::Render.into(), &[RenderMode]),
        (relicgl::BlendEquation::Add.into(), &[BlendEquation]),
        ([relicgl::PolygonMode::Fill.to_gl(); 2].into(), &[PolygonMode]),
        (Face::FrontAndBack.into(), &[ColorMaterialFace]),
        (ColorMaterial::AmbientAndDiffuse.into(), &[ColorMaterialParameter]),
        (Face::Back.into(), &[CullFaceMode]),
        (Winding::Ccw.into(), &[FrontFace]),
        (CompareFunc::Always.into(), &[AlphaTestFunc, StencilFunc]),
        (CompareFunc::Less.into(), &[DepthFunc]),
        (StencilOp::Keep.into(), &[StencilFail, StencilPassDepthFail, StencilPassDepthPass]),
        (LogicOp::Copy.into(), &[LogicOpMode]),
        (ColorBuffer::Front.into(), &[DrawBuffer, ReadBuffer]),
        (Hint::DontCare.into(), &[PerspectiveCorrectionHint, FogHint, GenerateMipmapHint]),
        (FogSource::FragmentDepth.into(), &[FogCoordSrc]),
        (FeedbackType::Xy.into(), &[FeedbackBufferType]),
    ];
    for (expected, queries) in table {
        for &query in *queries {
            assert_same(gl.get(query), *expected, query);
        }
    }
    for &capability in Capability::ALL {
        let on = matches!(capability, Capability::Dither | Capability::Multisample);
        assert_eq!(gl.is_enabled(capability)?, on, "{capability:?}");
    }
    Ok(())
}

#[track_caller]
fn assert_same(actual: Result<Value>, expected: impl Into<Value>, case: impl std::fmt::Debug) {
    assert_eq!(
        Vec::from_iter(actual.unwrap().floats()),
        Vec::from_iter(expected.into().floats()),
        "{case:?}"
    );
}

#[test]
fn lights_materials_and_textures_start_at_the_specifications_values() {
    let gl = context();
    assert_same(gl.get_light(0, LightParam::Specular), [1; 4], "light 0 is white");
    assert_same(gl.get_light(7, LightParam::Diffuse), [0, 0, 0, 1], "the others are black");
    assert_same(gl.get_light(3, LightParam::SpotDirection), [0, 0, -1], "spot");
    assert_same(gl.get_material(Face::Back, MaterialParam::Diffuse), [0.8, 0.8, 0.8, 1.0], "diffuse");
    assert_same(gl.get_material(Face::Front, MaterialParam::ColorIndexes), [0, 1, 1], "indices");
    assert_same(gl.get_tex_gen(Coord::T, TexGenParam::EyePlane), [0, 1, 0, 0], "plane");
    assert_same(gl.get_tex_env(EnvParam::Operand2Rgb), CombineOperand::SrcAlpha, "operand");
    for (parameter, expected) in [
        (TexParam::MinFilter, Value::from(Filter::NearestMipmapLinear)),
        (TexParam::MagFilter, Filter::Linear.into()),
        (TexParam::WrapR, Wrap::Repeat.into()),
        (TexParam::MinLod, (-1000).into()),
        (TexParam::MaxLevel, 1000.into()),
        (TexParam::CompareFunc, CompareFunc::Lequal.into()),
    ] {
        assert_same(gl.get_tex_parameter(TextureTarget::CubeMap, parameter), expected, parameter);
    }
}

/// Everything that the changes below can be seen in.
fn snapshot(gl: &Context) -> Result<Vec<Value>> {
    let mut stipple = [0; 128];
    gl.get_polygon_stipple(&mut stipple)?;
    let queries = StateParam::ALL.iter().map(|&query| gl.get(query));
    let capabilities = Capability::ALL.iter().map(|&capability| gl.is_enabled(capability).map(Value::from));
    let others = [
        gl.get_light(2, LightParam::Ambient),
        gl.get_material(Face::Back, MaterialParam::Shininess),
        gl.get_tex_parameter(TextureTarget::Texture2D, TexParam::WrapT),
        gl.get_tex_env(EnvParam::Mode),
        gl.get_tex_gen(Coord::Q, TexGenParam::ObjectPlane),
        gl.get_clip_plane(1).map(Value::from),
        Ok(u32::from(stipple[5]).into()),
    ];
    queries.chain(capabilities).chain(others).collect()
}

/// Checks that `change` is undone by popping any of `groups`, and by no other group.
#[track_caller]
fn assert_saved_by(gl: &mut Context, groups: Attribs, change: impl Fn(&mut Context) -> Result<()>) {
    for group in Attribs::all() {
        gl.push_attrib(Attribs::all()).unwrap();
        let before = snapshot(gl).unwrap();
        gl.push_attrib(group).and(change(gl)).and(gl.pop_attrib()).unwrap();
        assert_eq!(
            snapshot(gl).unwrap() == before,
            groups.contains(group),
            "{groups:?} after popping {group:?}"
        );
        gl.pop_attrib().unwrap();
    }
}

#[test]
fn each_attribute_group_saves_its_own_state_and_no_other() {
    type Change = fn(&mut Context) -> Result<()>;
    let table: &[(Attribs, &[Change])] = &[
        (Attribs::CURRENT, &[|gl| gl.multi_tex_coord(0, [3]), |gl| gl.window_pos([3, 4])]),
        (Attribs::POINT, &[|gl| gl.point_size(3.0), |gl| gl.point_parameter(PointParam::SizeMin, 2)]),
        (Attribs::LINE, &[|gl| gl.line_width(3.0), |gl| gl.line_stipple(2, 5)]),
        (Attribs::POLYGON, &[|gl| gl.front_face(Winding::Cw), |gl| gl.polygon_offset(1.0, 2.0)]),
        (Attribs::POLYGON_STIPPLE, &[|gl| gl.polygon_stipple(&[3; 128])]),
        (Attribs::PIXEL_MODE, &[|gl| gl.pixel_zoom(2.0, 2.0), |gl| gl.read_buffer(ColorBuffer::Left)]),
        (
            Attribs::LIGHTING,
            &[|gl| gl.light(2, LightParam::Ambient, [0.5; 4]), |gl| gl.shade_model(ShadeModel::Flat)],
        ),
        (Attribs::LIGHTING, &[|gl| gl.material(Face::Back, MaterialParam::Shininess, 9)]),
        (Attribs::FOG, &[|gl| gl.fog(FogParam::End, 9)]),
        (Attribs::DEPTH_BUFFER, &[|gl| gl.depth_mask(false), |gl| gl.clear_depth(0.5)]),
        (Attribs::ACCUM_BUFFER, &[|gl| gl.clear_accum([0.5; 4])]),
        (Attribs::STENCIL_BUFFER, &[|gl| gl.stencil_mask(3), |gl| gl.clear_stencil(3)]),
        (Attribs::VIEWPORT, &[|gl| gl.viewport(1, 2, 3, 4), |gl| gl.depth_range(0.5, 1.0)]),
        (Attribs::TRANSFORM, &[|gl| gl.matrix_mode(MatrixMode::Texture), |gl| gl.clip_plane(1, [1; 4])]),
        (Attribs::COLOR_BUFFER, &[|gl| gl.blend_color([0.5; 4]), |gl| gl.draw_buffer(ColorBuffer::None)]),
        (Attribs::HINT, &[|gl| gl.hint(HintTarget::Fog, Hint::Nicest)]),
        (Attribs::EVAL, &[|gl| gl.map_grid([(5, [0.0, 2.0])])]),
        (Attribs::LIST, &[|gl| gl.list_base(7)]),
        (Attribs::TEXTURE, &[|gl| gl.bind_texture(TextureTarget::Texture3D, 4), |gl| gl.active_texture(2)]),
        (Attribs::TEXTURE, &[|gl| gl.tex_parameter(TextureTarget::Texture2D, TexParam::WrapT, Wrap::Clamp)]),
        (Attribs::TEXTURE, &[|gl| gl.tex_env(EnvParam::Mode, EnvMode::Add)]),
        (Attribs::TEXTURE, &[|gl| gl.tex_gen(Coord::Q, TexGenParam::ObjectPlane, [1; 4])]),
        (Attribs::SCISSOR, &[|gl| gl.scissor(1, 2, 3, 4)]),
        (Attribs::MULTISAMPLE, &[|gl| gl.sample_coverage(0.5, true)]),
        (Attribs::empty(), &[|gl| gl.translate([1; 3]), |gl| gl.push_matrix()]),
    ];
    let mut gl = context();
    for &(group, changes) in table {
        changes.iter().for_each(|change| assert_saved_by(&mut gl, group, change));
    }
}

#[test]
fn a_capability_is_saved_by_its_own_group_and_by_the_enable_group() {
    use Capability::*;
    let mut gl = context();
    for (group, capability) in [
        (Attribs::POINT, PointSmooth),
        (Attribs::LINE, LineStipple),
        (Attribs::POLYGON, PolygonStipple),
        (Attribs::LIGHTING, Light5),
        (Attribs::FOG, ColorSum),
        (Attribs::DEPTH_BUFFER, DepthTest),
        (Attribs::STENCIL_BUFFER, StencilTest),
        (Attribs::TRANSFORM, Normalize),
        (Attribs::COLOR_BUFFER, Blend),
        (Attribs::EVAL, AutoNormal),
        (Attribs::TEXTURE, TextureGenR),
        (Attribs::SCISSOR, ScissorTest),
        (Attribs::MULTISAMPLE, SampleCoverage),
    ] {
        assert_saved_by(&mut gl, group | Attribs::ENABLE, |gl| gl.enable(capability));
    }
}

#[test]
fn draws_use_state_that_is_popped_or_copied() -> Result<()> {
    let (mut gl, mut other) = (context(), context());
    gl.color_mask([true, false, false, true])?;
    gl.push_attrib(Attribs::COLOR_BUFFER)?;
    gl.color_mask([false, true, false, true])?;
    gl.rect([0, 0], [32, 8])?;
    gl.pop_attrib()?;
    gl.rect([0, 8], [32, 32])?;
    assert_picture(&mut gl, |_, y| if y < 8 { GREEN } else { RED }, "popped");
    other.copy_state_from(&gl, Attribs::COLOR_BUFFER)?;
    assert_eq!(sample(&mut other, [0.0]), RED);
    Ok(())
}

#[test]
fn matrices_multiply_on_the_right() -> Result<()> {
    let mut gl = context();
    gl.load_transpose_matrix(&[1, 0, 0, 20, 0, 1, 0, 4, 0, 0, 1, 0, 0, 0, 0, 1])?;
    gl.rotate(90, [0, 0, 5])?;
    gl.mult_matrix(&[2, 0, 0, 0, 0, 3, 0, 0, 0, 0, 1, 0, 1, 0, 0, 1])?;
    gl.rect([0, 0], [4, 2])?;
    assert_picture(&mut gl, |x, y| only((14..20).contains(&x) && (5..13).contains(&y), WHITE), "placed");
    gl.load_identity()?;
    gl.frustum(0.0, 2.0, -1.0, 3.0, 1.0, 3.0)?;
    let columns = [1.0, 0.0, 0.0, 0.0, 0.0, 0.5, 0.0, 0.0, 1.0, 0.5, -2.0, -1.0, 0.0, 0.0, -3.0, 0.0];
    assert_same(gl.get(StateParam::ModelviewMatrix), columns, "frustum");
    Ok(())
}

#[test]
fn stacks_hold_what_they_claim_and_no_more() -> Result<()> {
    let mut gl = context();
    for &mode in MatrixMode::ALL {
        gl.matrix_mode(mode)?;
        assert_eq!(code(gl.pop_matrix()), STACK_UNDERFLOW);
        (1..limits::MATRIX_STACK_DEPTH).try_for_each(|_| gl.push_matrix())?;
        assert_eq!(code(gl.push_matrix()), STACK_OVERFLOW);
    }
    assert_eq!(code(gl.pop_attrib()), STACK_UNDERFLOW);
    (0..limits::ATTRIB_STACK_DEPTH).try_for_each(|_| gl.push_attrib(Attribs::all()))?;
    assert_eq!(code(gl.push_attrib(Attribs::FOG)), STACK_OVERFLOW);
    gl.select_buffer(8)?;
    gl.render_mode(RenderMode::Select)?;
    (0..limits::NAME_STACK_DEPTH).try_for_each(|_| gl.push_name(1))?;
    assert_eq!(code(gl.push_name(1)), STACK_OVERFLOW);
    Ok(())
}

#[test]
fn commands_between_begin_and_end_are_refused_and_change_nothing() -> Result<()> {
    let mut gl = context();
    let before = snapshot(&gl)?;
    gl.begin(Mode::Points)?;
    let errors = [
        code(gl.begin(Mode::Lines)),
        code(gl.enable(Capability::Fog)),
        code(gl.translate([1; 3])),
        code(gl.push_attrib(Attribs::all())),
        code(gl.new_list(1, ListMode::Compile)),
        code(gl.get(StateParam::Viewport)),
        code(cover(&mut gl)),
        code(gl.end().and(gl.end())),
    ];
    assert_eq!(errors, [INVALID_OPERATION; 8]);
    assert!(snapshot(&gl)? == before);
    Ok(())
}
