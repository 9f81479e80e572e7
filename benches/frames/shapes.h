/* The geometry that both sets draw. */
#ifndef SHAPES_H
#define SHAPES_H

#include <GL/gl.h>

typedef struct {
    GLfloat normal[3], position[3];
} Vertex;

extern const int corners[4][2];

/* A rippled sheet of 40,000 quads, once prepare_mesh has made it. */
extern Vertex *mesh;
extern int mesh_vertices;

/* The n-th of a sequence that covers -0.95 to 0.95 evenly, along each of three axes. */
float scatter(int n, int axis);

void light_up(void);
void use_lit_vertices(const Vertex *vertices);

/* Each makes the sheet and points the arrays at it, in client memory or in a buffer object. */
void prepare_mesh(void);
void prepare_buffer_object(void);

/* A square with the whole texture on it. */
void square(float left, float bottom, float side);

#endif
