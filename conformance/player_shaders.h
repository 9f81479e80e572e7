/* The player's `use_shaders(VERTEX, FRAGMENT)` and `tint(R, G, B, A)`. Each shader touches one way in which a stage
 * meets fixed state. Those at the end of each list leave nothing undefined, so their pictures can be compared. */

#define COLORED "gl_FrontColor = gl_Color; gl_TexCoord[0] = gl_MultiTexCoord0;"
#define COORDINATES(unit) "gl_TexCoord[" #unit "] = gl_TextureMatrix[" #unit "] * gl_MultiTexCoord" #unit ";"
#define WHOLE(position, color)                                                                                 \
    "uniform vec4 tint; void main() { vec4 eye = gl_ModelViewMatrix * gl_Vertex; gl_Position = " position ";"  \
    "gl_ClipVertex = eye; gl_FogFragCoord = abs(eye.z); gl_FrontColor = " color ";"                            \
    "gl_FrontSecondaryColor = gl_SecondaryColor;" COORDINATES(0) COORDINATES(1) COORDINATES(2) COORDINATES(3)  \
        COORDINATES(4) COORDINATES(5) COORDINATES(6) COORDINATES(7) "}"

static const char *const vertex_shaders[] = {
    NULL,
    "void main() { gl_Position = ftransform(); " COLORED " }",
    "void main() { gl_Position = gl_ProjectionMatrix * (gl_ClipVertex = gl_ModelViewMatrix * gl_Vertex); }",
    "void main() { gl_Position = ftransform(); gl_PointSize = gl_Vertex.x; gl_FogFragCoord = gl_FogCoord; " COLORED " }",
    "void main() { gl_Position = ftransform(); gl_BackColor = vec4(gl_NormalMatrix * gl_Normal, 1);"
    " gl_FrontSecondaryColor = gl_SecondaryColor; gl_BackSecondaryColor = gl_FrontMaterial.diffuse; " COLORED " }",
    "uniform sampler2D image; void main() { gl_Position = ftransform() + texture2DLod(image, gl_Vertex.xy, 0.0); }",
    "attribute vec4 a, b; varying vec4 own; void main() { gl_Position = a; own = b + gl_LightSource[1].position; }",
    "void main() { gl_Position = vec4(0, 0, 0, 1); }",
    WHOLE("ftransform()", "gl_Color * tint"),
    WHOLE("gl_ModelViewProjectionMatrix * gl_Vertex", "vec4(abs(gl_NormalMatrix * gl_Normal), tint.a)"),
    WHOLE("ftransform()", "0.5 * (gl_FrontMaterial.emission + gl_LightSource[1].diffuse * gl_Color)"),
};

static const char *const fragment_shaders[] = {
    NULL,
    "void main() { gl_FragColor = gl_Color + gl_SecondaryColor + gl_FogFragCoord; }",
    "void main() { gl_FragColor = gl_Color; gl_FragDepth = gl_FragCoord.z * 0.5; }",
    "void main() { gl_FragData[0] = gl_Color; gl_FragData[1] = gl_TexCoord[1]; }",
    "void main() { if (gl_FrontFacing) discard; gl_FragColor = gl_FragCoord; }",
    "#version 120\nvoid main() { gl_FragColor = gl_PointCoord.xyxy + fwidth(gl_TexCoord[0]); }",
    "uniform sampler1D image; void main() { gl_FragColor = texture1DProj(image, gl_TexCoord[0]); }",
    "uniform sampler2D image; void main() { gl_FragColor = texture2D(image, gl_TexCoord[0].st, 1.0); }",
    "uniform sampler3D image; void main() { gl_FragColor = texture3D(image, gl_TexCoord[0].stp); }",
    "uniform samplerCube image; void main() { gl_FragColor = textureCube(image, gl_TexCoord[0].stp); }",
    "uniform sampler2DShadow image; void main() { gl_FragColor = shadow2D(image, gl_TexCoord[0].stp); }",
    "varying vec4 own; void main() { gl_FragData[1] = own; }",
    "void main() {}",
    "uniform vec4 tint; void main() { gl_FragColor = gl_Color.bgra * tint; }",
    "uniform sampler2D image; void main() { gl_FragColor = gl_Color * texture2DProj(image, gl_TexCoord[0]); }",
    "void main() { if (mod(gl_FragCoord.x, 8.0) < 2.0) discard; gl_FragColor = mix(gl_Color, gl_Fog.color, 0.3); }",
};

static void attach_source(GLuint program, GLenum kind, const char *source) {
    if (!source) return;
    GLuint shader = ((PFNGLCREATESHADERPROC)find_command("glCreateShader"))(kind);
    ((PFNGLSHADERSOURCEPROC)find_command("glShaderSource"))(shader, 1, &source, NULL);
    ((PFNGLCOMPILESHADERPROC)find_command("glCompileShader"))(shader);
    ((PFNGLATTACHSHADERPROC)find_command("glAttachShader"))(program, shader);
}

/* The pairs that the context has linked. */
static GLuint programs[COUNT(vertex_shaders)][COUNT(fragment_shaders)];

/* Any numbers will do. A pair that does not link leaves the last program in use. */
static void use_shaders(uint64_t vertex, uint64_t fragment) {
    vertex %= COUNT(vertex_shaders);
    fragment %= COUNT(fragment_shaders);
    GLuint *program = &programs[vertex][fragment];
    if (!*program) {
        *program = ((PFNGLCREATEPROGRAMPROC)find_command("glCreateProgram"))();
        attach_source(*program, GL_VERTEX_SHADER, vertex_shaders[vertex]);
        attach_source(*program, GL_FRAGMENT_SHADER, fragment_shaders[fragment]);
        ((PFNGLLINKPROGRAMPROC)find_command("glLinkProgram"))(*program);
    }
    ((PFNGLUSEPROGRAMPROC)find_command("glUseProgram"))(*program);
}

/* Sets the uniform of that name, if the program in use has it. */
static void tint(float red, float green, float blue, float alpha) {
    GLint program = 0;
    glGetIntegerv(GL_CURRENT_PROGRAM, &program);
    GLint location = ((PFNGLGETUNIFORMLOCATIONPROC)find_command("glGetUniformLocation"))(program, "tint");
    ((PFNGLUNIFORM4FPROC)find_command("glUniform4f"))(location, red, green, blue, alpha);
}
