/* How programs with shaders draw. The amounts are those at scale 1. */
#define GL_GLEXT_PROTOTYPES

#include "../../conformance/support.h"
#include "shapes.h"
#include "workload.h"

enum { PARTS = 1600, PART_VERTICES = 96, PROGRAMS = 4, TEXTURES = 8, SPRITES = 2000 };

static const char LIT[] = "varying vec3 normal;"
                          "void main() { gl_Position = ftransform(); normal = gl_NormalMatrix * gl_Normal; }";
static const char PLACED[] = "uniform mat4 place; varying vec3 normal;"
                             "void main() { gl_Position = place * gl_Vertex; normal = gl_Normal; }";
static const char TINTED[] = "uniform vec3 tint; varying vec3 normal;"
                             "void main() { gl_FragColor = vec4(tint * abs(normalize(normal).z), 1.0); }";
static const char TEXTURED[] = "uniform sampler2D image; uniform vec3 tint;"
                               "void main() { gl_FragColor = texture2D(image, gl_TexCoord[0].st) * vec4(tint, 1.0); }";

static struct {
    GLuint name;
    GLint tint, place;
} programs[PROGRAMS];
static GLuint textures[TEXTURES];

static void attach(GLuint program, GLenum type, const char *source) {
    GLuint shader = glCreateShader(type);
    glShaderSource(shader, 1, &source, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
}

/* The first is left in use. */
static void build(const char *vertex, const char *fragment) {
    for (int n = PROGRAMS; n-- > 0;) {
        GLuint name = programs[n].name = glCreateProgram();
        if (vertex) attach(name, GL_VERTEX_SHADER, vertex);
        attach(name, GL_FRAGMENT_SHADER, fragment);
        glLinkProgram(name);
        glUseProgram(name);
        programs[n].tint = glGetUniformLocation(name, "tint");
        programs[n].place = glGetUniformLocation(name, "place");
        glUniform3f(programs[n].tint, 1, 0.25f * n, 0.5f);
    }
}

static void prepare_lit(void) {
    prepare_buffer_object();
    build(LIT, TINTED);
}

static void prepare_placed(void) {
    prepare_buffer_object();
    build(PLACED, TINTED);
}

static void draw_part(int part) {
    glDrawArrays(GL_QUADS, part % (mesh_vertices / PART_VERTICES) * PART_VERTICES, PART_VERTICES);
}

static void draw_whole(int frame) {
    glLoadIdentity();
    glRotatef(20 + frame, 1, 2, 3);
    glDrawArrays(GL_QUADS, 0, mesh_vertices);
}

static void draw_with_matrices(int frame) {
    for (int part = 0; part < PARTS * scale; part++) {
        glLoadIdentity();
        glRotatef(frame + part * 0.01f, 0, 0, 1);
        draw_part(part);
    }
}

static void draw_with_uniforms(int frame) {
    for (int part = 0; part < PARTS * scale; part++) {
        GLfloat side = 0.8f + 0.0001f * part + 0.001f * frame, place[16] = {side, [5] = side, [10] = side, [15] = 1};
        glUniformMatrix4fv(programs[0].place, 1, GL_FALSE, place);
        glUniform3f(programs[0].tint, 1, scatter(part, 0) / 2 + 0.5f, 0.5f);
        draw_part(part);
    }
}

static void draw_with_programs(int frame) {
    glLoadIdentity();
    glRotatef(frame, 0, 0, 1);
    for (int part = 0; part < PARTS * scale; part++) {
        glUseProgram(programs[part / 4 % PROGRAMS].name);
        draw_part(part);
    }
}

static void prepare_sprites(void) {
    build(NULL, TEXTURED);
    glGenTextures(TEXTURES, textures);
    for (int n = 0; n < TEXTURES; n++) {
        glBindTexture(GL_TEXTURE_2D, textures[n]);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, (GLubyte[]){255, 255, 32 * n, 255});
    }
}

static void draw_sprites(int frame) {
    for (int n = 0; n < SPRITES * scale; n++) {
        glBindTexture(GL_TEXTURE_2D, textures[n % TEXTURES]);
        glUniform3f(programs[0].tint, scatter(n, 2) / 2 + 0.5f, 1, 1);
        square(scatter(n + frame, 0), scatter(n + frame, 1), 1.0f / 32);
    }
}

const Workload workloads[] = {
    {"shader_mesh", prepare_lit, draw_whole},
    {"shader_matrices", prepare_lit, draw_with_matrices},
    {"shader_uniforms", prepare_placed, draw_with_uniforms},
    {"shader_programs", prepare_lit, draw_with_programs},
    {"shader_sprites", prepare_sprites, draw_sprites},
    {NULL, NULL, NULL},
};
