#define GL_GLEXT_PROTOTYPES
#include "shapes.h"

#include <math.h>

#include "../../conformance/support.h"
#include "workload.h"

enum { GRID_SIDE = 200 };

const int corners[4][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
Vertex *mesh;
int mesh_vertices;

float scatter(int n, int axis) {
    static const double steps[] = {0.8191725134, 0.6710436067, 0.5497004779};
    double turns = n * steps[axis];
    return 1.9 * (turns - (long)turns) - 0.95;
}

void light_up(void) {
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
}

void use_lit_vertices(const Vertex *vertices) {
    glInterleavedArrays(GL_N3F_V3F, 0, vertices);
    light_up();
    glEnable(GL_COLOR_MATERIAL);
    glColor3f(0.3f, 0.7f, 0.9f);
}

static Vertex ripple(float x, float y) {
    float phase = 12 * (x * x + y * y), slope = 1.2f * cosf(phase);
    float length = sqrtf(1 + slope * slope * (x * x + y * y));
    return (Vertex){{-slope * x / length, -slope * y / length, 1 / length}, {x, y, 0.05f * sinf(phase)}};
}

void prepare_mesh(void) {
    int side = GRID_SIDE * sqrt(scale);
    mesh_vertices = 4 * side * side;
    mesh = calloc(mesh_vertices, sizeof *mesh);
    require(mesh != NULL, "no memory for the mesh");
    for (int i = 0; i < mesh_vertices; i++) {
        int column = i / 4 % side + corners[i % 4][0], row = i / 4 / side + corners[i % 4][1];
        mesh[i] = ripple(1.8f * column / side - 0.9f, 1.8f * row / side - 0.9f);
    }
    use_lit_vertices(mesh);
}

void prepare_buffer_object(void) {
    prepare_mesh();
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glBufferData(GL_ARRAY_BUFFER, mesh_vertices * sizeof(Vertex), mesh, GL_STATIC_DRAW);
    use_lit_vertices(NULL);
}

void square(float left, float bottom, float side) {
    glBegin(GL_QUADS);
    for (int corner = 0; corner < 4; corner++) {
        glTexCoord2iv(corners[corner]);
        glVertex2f(left + side * corners[corner][0], bottom + side * corners[corner][1]);
    }
    glEnd();
}
