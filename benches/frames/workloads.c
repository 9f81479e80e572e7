/* Fourteen ways that old OpenGL programs draw. The amounts are those at scale 1. */
#define GL_GLEXT_PROTOTYPES
#include <GL/glx.h>
#include <limits.h>

#include "../../conformance/support.h"
#include "shapes.h"
#include "workload.h"

enum { OBJECTS = 4000, SPRITES = 3000, LAYERS = 12, LOOPS = 5000, GLYPHS = 4000 };
enum { TEXTURES = 8, TEXTURE_SIDE = 64, BOX_VERTICES = 24, FONT_SIZE = 96, GLYPH_HEIGHT = 12 };

static GLuint first_list, textures[TEXTURES];

/* ---- A rippled sheet of 40,000 lit quads ---- */

/* EXT_vertex_array's count promises that the elements will not change. */
static void prepare_static_mesh(void) {
    prepare_mesh();
#define LOOK_UP(name) ((__typeof__(&name))glXGetProcAddress((const GLubyte *)#name))
    LOOK_UP(glNormalPointerEXT)(GL_FLOAT, sizeof(Vertex), mesh_vertices, mesh->normal);
    LOOK_UP(glVertexPointerEXT)(3, GL_FLOAT, sizeof(Vertex), mesh_vertices, mesh->position);
}

/* Formats that no GPU reads as they lie. */
static void prepare_converted_mesh(void) {
    prepare_mesh();
    struct {
        GLdouble position[3];
        GLint normal[3];
        GLubyte color[3];
    } *awkward = calloc(mesh_vertices, sizeof *awkward);
    require(awkward != NULL, "no memory for the mesh");
    for (int i = 0; i < mesh_vertices; i++)
        for (int axis = 0; axis < 3; axis++) {
            awkward[i].position[axis] = mesh[i].position[axis];
            awkward[i].normal[axis] = 0.999 * INT_MAX * mesh[i].normal[axis];
            awkward[i].color[axis] = 150 + 100 * mesh[i].position[axis];
        }
    glVertexPointer(3, GL_DOUBLE, sizeof *awkward, awkward->position);
    glNormalPointer(GL_INT, sizeof *awkward, awkward->normal);
    glColorPointer(3, GL_UNSIGNED_BYTE, sizeof *awkward, awkward->color);
    glEnableClientState(GL_COLOR_ARRAY);
}

static void prepare_thin_lines(void) {
    prepare_mesh();
    glDisable(GL_LIGHTING);
}

static void prepare_wide_lines(void) {
    prepare_thin_lines();
    glLineWidth(2);
}

static void draw_mesh(int frame) {
    (void)frame;
    glDrawArrays(GL_QUADS, 0, mesh_vertices);
}

static void draw_changing_mesh(int frame) {
    for (int i = 0; i < mesh_vertices; i += 101) mesh[i].position[2] += frame % 2 ? 0.125f : -0.125f;
    draw_mesh(frame);
}

static void draw_each_quad(int frame) {
    (void)frame;
    for (int first = 0; first < mesh_vertices; first += 4) glDrawArrays(GL_QUADS, first, 4);
}

static void draw_array_elements(int frame) {
    (void)frame;
    glBegin(GL_QUADS);
    for (int element = 0; element < mesh_vertices; element++) glArrayElement(element);
    glEnd();
}

static void draw_immediate(int frame) {
    (void)frame;
    for (const Vertex *quad = mesh; quad < mesh + mesh_vertices; quad += 4) {
        glBegin(GL_QUADS);
        for (int corner = 0; corner < 4; corner++) {
            glNormal3fv(quad[corner].normal);
            glVertex3fv(quad[corner].position);
        }
        glEnd();
    }
}

static void draw_outlines(int frame) {
    (void)frame;
    for (int loop = 0; loop < LOOPS * scale; loop++) glDrawArrays(GL_LINE_LOOP, loop * 7 * 4, 4);
}

/* ---- 4,000 small boxes, each with its own matrix and colour ---- */

static void prepare_box(void) {
    static Vertex box[BOX_VERTICES];
    for (int i = 0; i < BOX_VERTICES; i++) {
        int face = i / 4, axis = face % 3;
        float outward = face < 3 ? 1 : -1, edge = 0.016f;
        box[i].normal[axis] = outward;
        box[i].position[axis] = outward * edge / 2;
        box[i].position[(axis + 1) % 3] = (corners[i % 4][0] - 0.5f) * edge * outward;
        box[i].position[(axis + 2) % 3] = (corners[i % 4][1] - 0.5f) * edge;
    }
    use_lit_vertices(box);
}

static void box_from_arrays(void) { glDrawArrays(GL_QUADS, 0, BOX_VERTICES); }
static void box_from_list(void) { glCallList(first_list); }

static void prepare_box_list(void) {
    prepare_box();
    first_list = glGenLists(1);
    glNewList(first_list, GL_COMPILE);
    box_from_arrays();
    glEndList();
}

static void place_boxes(int frame, void (*draw_box)(void)) {
    for (int n = 0; n < OBJECTS * scale; n++) {
        float x = scatter(n, 0), y = scatter(n, 1), z = scatter(n, 2);
        glColor3f(0.6f + 0.4f * x, 0.6f + 0.4f * y, 0.6f + 0.4f * z);
        glPushMatrix();
        glTranslatef(x, y, z);
        glRotatef(3 * frame + n, 2, 3, 1);
        draw_box();
        glPopMatrix();
    }
}

static void draw_array_boxes(int frame) { place_boxes(frame, box_from_arrays); }
static void draw_list_boxes(int frame) { place_boxes(frame, box_from_list); }

/* ---- Translucent textured squares ---- */

static void prepare_textures(void) {
    static GLubyte image[TEXTURE_SIDE][TEXTURE_SIDE][4];
    glGenTextures(TEXTURES, textures);
    for (int n = 0; n < TEXTURES; n++) {
        for (int y = 0; y < TEXTURE_SIDE; y++)
            for (int x = 0; x < TEXTURE_SIDE; x++) {
                GLubyte *texel = image[y][x];
                texel[0] = 60 + 2 * x, texel[1] = 60 + 2 * y, texel[2] = 30 * n, texel[3] = 150;
            }
        glBindTexture(GL_TEXTURE_2D, textures[n]);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, TEXTURE_SIDE, TEXTURE_SIDE, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                     image);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    }
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glEnable(GL_BLEND);
    glEnable(GL_TEXTURE_2D);
}

/* The texture changes at every sprite, and blending at every third. */
static void draw_sprites(int frame) {
    (void)frame;
    for (int n = 0; n < SPRITES * scale; n++) {
        if (n % 6 == 0) glDisable(GL_BLEND);
        if (n % 6 == 3) glEnable(GL_BLEND);
        glBindTexture(GL_TEXTURE_2D, textures[n % TEXTURES]);
        square(scatter(n, 0), scatter(n, 1), 1.0f / 32);
    }
}

static void draw_layers(int frame) {
    (void)frame;
    for (int layer = 0; layer < LAYERS * scale; layer++) square(-1, -1, 2);
}

/* ---- 4,000 characters of a font held as Bitmap calls in lists, as glXUseXFont makes it ---- */

static void prepare_font(void) {
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    first_list = glGenLists(FONT_SIZE);
    for (int glyph = 0; glyph < FONT_SIZE; glyph++) {
        GLubyte rows[GLYPH_HEIGHT];
        for (int row = 0; row < GLYPH_HEIGHT; row++) rows[row] = (glyph + 3) * (row + 5) * 37 >> 2;
        glNewList(first_list + glyph, GL_COMPILE);
        glBitmap(5, GLYPH_HEIGHT, 0, 0, 6, 0, rows);
        glEndList();
    }
    glListBase(first_list);
}

static void draw_text(int frame) {
    GLubyte text[80];
    for (int line = 0; line < GLYPHS * scale / COUNT(text); line++) {
        for (int column = 0; column < COUNT(text); column++)
            text[column] = (frame + 7 * line + column) % FONT_SIZE;
        glColor3f(1, 0.5f + line % 3 * 0.25f, 0.5f);
        glWindowPos2i(16, line * 10 % (WINDOW_SIDE - GLYPH_HEIGHT));
        glCallLists(COUNT(text), GL_UNSIGNED_BYTE, text);
    }
}

const Workload workloads[] = {
    {"dynamic_mesh", prepare_mesh, draw_changing_mesh},
    {"static_mesh", prepare_static_mesh, draw_mesh},
    {"converted_mesh", prepare_converted_mesh, draw_mesh},
    {"buffer_object", prepare_buffer_object, draw_mesh},
    {"tiny_draws", prepare_mesh, draw_each_quad},
    {"array_element", prepare_mesh, draw_array_elements},
    {"immediate", prepare_mesh, draw_immediate},
    {"moving_objects", prepare_box, draw_array_boxes},
    {"display_lists", prepare_box_list, draw_list_boxes},
    {"state_churn", prepare_textures, draw_sprites},
    {"textured_fill", prepare_textures, draw_layers},
    {"thin_lines", prepare_thin_lines, draw_outlines},
    {"wide_lines", prepare_wide_lines, draw_outlines},
    {"bitmap_text", prepare_font, draw_text},
    {NULL, NULL, NULL},
};
