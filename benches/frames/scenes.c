/* What CAD programs, viewers and emulators draw. Nearly all of the geometry never changes. The amounts
 * are those at scale 1. */
#define GL_GLEXT_PROTOTYPES
#include <math.h>

#include "../../conformance/support.h"
#include "shapes.h"
#include "workload.h"

enum { PARTS = 2000, PART_VERTICES = 96, QUERIES = 200, RINGS = 4, RING_SEGMENTS = 90 };
enum { TEXTURE_SIDE = 1024, LIGHTMAPS = 300, LIGHTMAP_SIDE = 32 };

static GLuint list, queries[QUERIES];
static GLubyte image[TEXTURE_SIDE * TEXTURE_SIDE * 4];

static void turn(int frame) {
    glLoadIdentity();
    glRotatef(20 + frame, 1, 2, 3);
    glScalef(0.7f, 0.7f, 0.7f);
}

static void begin_list(void) {
    list = glGenLists(1);
    glNewList(list, GL_COMPILE);
}

/* ---- The rippled sheet, from a buffer object or a list ---- */

static void prepare_unlit_buffer(void) {
    prepare_buffer_object();
    glDisable(GL_LIGHTING);
    glPointSize(3);
}

static void draw_lines(int frame) {
    turn(frame);
    glDrawArrays(GL_LINES, 0, mesh_vertices);
}

static void draw_points(int frame) {
    turn(frame);
    glDrawArrays(GL_POINTS, 0, mesh_vertices);
}

static void draw_pieces(int frame) {
    turn(frame);
    for (int first = 0; first + PART_VERTICES <= mesh_vertices; first += PART_VERTICES)
        glDrawArrays(GL_QUADS, first, PART_VERTICES);
}

static void prepare_quarter_list(void) {
    prepare_mesh();
    begin_list();
    glDrawArrays(GL_QUADS, 0, mesh_vertices / 16 * 4);
    glEndList();
    glPolygonOffset(1, 1);
    glEnable(GL_POLYGON_OFFSET_FILL);
}

static void draw_hidden_line(int frame) {
    turn(frame);
    glScalef(1, 4, 1);
    glTranslatef(0, 0.67f, 0);
    glColor3f(0.9f, 0.9f, 0.9f);
    glPolygonMode(GL_FRONT_AND_BACK, GL_FILL);
    glCallList(list);
    glColor3f(0.1f, 0.1f, 0.6f);
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
    glCallList(list);
}

/* ---- 2,000 small bands, each with its own matrix and material ---- */

static void band(void) {
    const float radius = 0.02f;
    glBegin(GL_QUAD_STRIP);
    for (int n = 0; n < PART_VERTICES; n++) {
        float angle = n / 2 * 2 * M_PI / (PART_VERTICES / 2 - 1), x = cosf(angle), z = sinf(angle);
        glNormal3f(x, 0, z);
        glVertex3f(x * radius, n % 2 * radius, z * radius);
    }
    glEnd();
}

static void band_from_list(void) { glCallList(list); }

static void place(int n, void (*draw_part)(void)) {
    glPushMatrix();
    glTranslatef(scatter(n, 0), scatter(n, 1), scatter(n, 2) / 2);
    draw_part();
    glPopMatrix();
}

static void assemble(void (*draw_part)(void)) {
    for (int n = 0; n < PARTS * scale; n++) {
        GLfloat color[] = {0.3f + n % 7 * 0.1f, 0.3f + n % 5 * 0.15f, n % 3 * 0.4f, 1};
        glMaterialfv(GL_FRONT, GL_AMBIENT_AND_DIFFUSE, color);
        place(n, draw_part);
    }
}

static void prepare_part(void) {
    light_up();
    begin_list();
    band();
    glEndList();
}

static void draw_parts(int frame) {
    turn(frame);
    assemble(band_from_list);
}

static void prepare_assembly(void) {
    light_up();
    begin_list();
    assemble(band);
    glEndList();
}

static void draw_assembly(int frame) {
    turn(frame);
    glCallList(list);
}

/* Picks at the centre of the window, and draws a square if anything is there. */
static void pick(int frame) {
    static GLuint hits[64];
    glSelectBuffer(COUNT(hits), hits);
    glRenderMode(GL_SELECT);
    glInitNames();
    glPushName(1);
    glMatrixMode(GL_PROJECTION);
    glPushMatrix();
    glScalef(50, 50, 1);
    glMatrixMode(GL_MODELVIEW);
    draw_assembly(frame);
    glLoadIdentity();
    glMatrixMode(GL_PROJECTION);
    glPopMatrix();
    glMatrixMode(GL_MODELVIEW);
    if (glRenderMode(GL_RENDER) > 0) glRectf(-0.5f, -0.5f, 0.5f, 0.5f);
}

static void prepare_queries(void) {
    prepare_part();
    glGenQueries(QUERIES, queries);
}

static void count_samples(int frame) {
    turn(frame);
    for (int round = 0; round < scale; round++) {
        for (int n = 0; n < QUERIES; n++) {
            glBeginQuery(GL_SAMPLES_PASSED, queries[n]);
            place(n, band_from_list);
            glEndQuery(GL_SAMPLES_PASSED);
        }
        GLuint samples;
        for (int n = 0; n < QUERIES; n++) glGetQueryObjectuiv(queries[n], GL_QUERY_RESULT, &samples);
    }
}

/* ---- Pixels on their way to and from a large texture ---- */

static void prepare_image(void) {
    for (int n = 0; n < COUNT(image); n++) image[n] = 40 + n / 4 % TEXTURE_SIDE / 8 + n % 4 * 20;
}

static void prepare_texture(void) {
    prepare_image();
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, TEXTURE_SIDE, TEXTURE_SIDE, 0, GL_RGBA, GL_UNSIGNED_BYTE, image);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glEnable(GL_TEXTURE_2D);
}

/* A patch of the texture changes before each draw. */
static void draw_lightmaps(int frame) {
    const int across = TEXTURE_SIDE / LIGHTMAP_SIDE;
    for (int n = 0; n < LIGHTMAPS * scale; n++) {
        glTexSubImage2D(GL_TEXTURE_2D, 0, n % across * LIGHTMAP_SIDE, n / across % across * LIGHTMAP_SIDE,
                        LIGHTMAP_SIDE, LIGHTMAP_SIDE, GL_RGBA, GL_UNSIGNED_BYTE, image + frame % 8 * 4);
        square(scatter(n, 0), scatter(n, 1), 0.05f);
    }
}

static void draw_video(int frame) {
    (void)frame;
    for (int n = 0; n < scale; n++)
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, TEXTURE_SIDE, TEXTURE_SIDE, GL_BGRA,
                        GL_UNSIGNED_INT_8_8_8_8_REV, image);
    square(-1, -1, 2);
}

static void draw_image(int frame) {
    (void)frame;
    glWindowPos2i(0, 0);
    for (int n = 0; n < scale; n++) glDrawPixels(WINDOW_SIDE, WINDOW_SIDE, GL_RGB, GL_UNSIGNED_BYTE, image);
}

static void draw_shadow_map(int frame) {
    glDisable(GL_TEXTURE_2D);
    glEnable(GL_DEPTH_TEST);
    glRotatef(30 + frame % 2, 1, 1, 0);
    glRectf(-0.5f, -0.5f, 0.5f, 0.5f);
    for (int n = 0; n < scale; n++)
        glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, 0, 0, WINDOW_SIDE, WINDOW_SIDE, 0);
    glLoadIdentity();
    glDisable(GL_DEPTH_TEST);
    glEnable(GL_TEXTURE_2D);
    square(-1, -1, 2);
}

/* ---- Rubber bands ---- */

static void prepare_xor(void) {
    glEnable(GL_COLOR_LOGIC_OP);
    glLogicOp(GL_XOR);
    glColor3f(1, 0.5f, 0);
}

static void draw_rings(int frame) {
    (void)frame;
    for (int ring = 1; ring <= RINGS * scale; ring++) {
        float radius = ring / (RINGS + 1.0f) / scale, step = 2 * M_PI / RING_SEGMENTS;
        glBegin(GL_LINE_LOOP);
        for (int n = 0; n < RING_SEGMENTS; n++) glVertex2f(radius * cosf(n * step), radius * sinf(n * step));
        glEnd();
    }
}

const Workload workloads[] = {
    {"buffer_lines", prepare_unlit_buffer, draw_lines},
    {"buffer_points", prepare_unlit_buffer, draw_points},
    {"buffer_pieces", prepare_buffer_object, draw_pieces},
    {"hidden_line", prepare_quarter_list, draw_hidden_line},
    {"material_parts", prepare_part, draw_parts},
    {"assembly_list", prepare_assembly, draw_assembly},
    {"picking", prepare_assembly, pick},
    {"lightmaps", prepare_texture, draw_lightmaps},
    {"video", prepare_texture, draw_video},
    {"draw_pixels", prepare_image, draw_image},
    {"occlusion", prepare_queries, count_samples},
    {"xor_rings", prepare_xor, draw_rings},
    {"shadow_copy", prepare_texture, draw_shadow_map},
    {NULL, NULL, NULL},
};
