/* What the C programs of the checks and benchmarks share. */
#ifndef SUPPORT_H
#define SUPPORT_H

#include <GL/gl.h>
#include <stdio.h>
#include <stdlib.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

/* Ends the program with a message unless `holds`. */
static inline void require(int holds, const char *otherwise) {
    if (holds) return;
    fprintf(stderr, "%s\n", otherwise);
    exit(2);
}

/* Writes the read buffer to a binary PPM file. */
static inline void save_ppm(const char *path, int width, int height) {
    unsigned char *pixels = calloc(width * 4, height);
    FILE *file = fopen(path, "wb");
    require(pixels && file, "cannot save the picture");
    glPixelStorei(GL_PACK_ALIGNMENT, 4);
    glReadPixels(0, 0, width, height, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    fprintf(file, "P6 %d %d 255\n", width, height);
    for (int y = height - 1; y >= 0; y--)
        for (int x = 0; x < width; x++) fwrite(pixels + (y * width + x) * 4, 3, 1, file);
    fclose(file);
    free(pixels);
}

/* A figure of this process's memory, such as "VmRSS", in MiB. */
static inline double memory_mib(const char *figure) {
    char line[256], format[32];
    double kib = 0;
    FILE *status = fopen("/proc/self/status", "r");
    require(status != NULL, "cannot read /proc/self/status");
    snprintf(format, sizeof format, "%s: %%lf", figure);
    while (fgets(line, sizeof line, status) && sscanf(line, format, &kib) != 1) {}
    fclose(status);
    require(kib > 0, "/proc/self/status lacks a figure of memory");
    return kib / 1024;
}

#endif
