/* The ways of drawing that main.c times. */
#ifndef WORKLOAD_H
#define WORKLOAD_H

enum { WINDOW_SIDE = 512 };

typedef struct {
    const char *name;
    void (*prepare)(void);   /* called once, with a fresh context current */
    void (*draw)(int frame); /* called on a cleared window */
} Workload;

/* The set that is linked in: workloads.c, scenes.c or shaders.c. It ends with a null name. */
extern const Workload workloads[];

/* Multiplies the work of each frame. */
extern int scale;

#endif
