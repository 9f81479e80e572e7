/* What the tests of the gl* commands share: a headless context, error checks and guarded memory. */
#ifndef COMMANDS_H
#define COMMANDS_H

#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <limits.h>
#include <stdint.h>
#include <sys/mman.h>

#include "check.h"

#define GL_DOUBLE_EXT 0x140A
#define LENGTH(array) (sizeof(array) / sizeof *(array))

#define RAISES(call, error)                                               \
    do {                                                                  \
        check_equal(glGetError(), 0, "an earlier error", __FILE__, __LINE__); \
        call;                                                             \
        check_equal(glGetError(), error, "the error of " #call, __FILE__, __LINE__); \
    } while (0)
#define PASSES(call) RAISES(call, GL_NO_ERROR)

enum { SIDE = 32 };

static const GLfloat SQUARE[4][2] = {{-1, -1}, {1, -1}, {1, 1}, {-1, 1}};

/* Makes a new context current on a black pbuffer of SIDE by SIDE. */
static inline EGLContext open_shared_context(EGLContext share) {
    const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT,
                             EGL_RED_SIZE,     8,               EGL_DEPTH_SIZE,      24, EGL_NONE};
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    EGLConfig config;
    EGLint found = 0;
    CHECK(eglInitialize(display, NULL, NULL) && eglBindAPI(EGL_OPENGL_API));
    CHECK(eglChooseConfig(display, wanted, &config, 1, &found) && found);
    EGLSurface surface = eglCreatePbufferSurface(display, config, (EGLint[]){EGL_WIDTH, SIDE, EGL_HEIGHT, SIDE, EGL_NONE});
    EGLContext context = eglCreateContext(display, config, share, NULL);
    CHECK(eglMakeCurrent(display, surface, surface, context));
    check_renderer();
    clear(BLACK);
    return context;
}
static inline EGLContext open_context(void) { return open_shared_context(EGL_NO_CONTEXT); }

static inline long centre(void) { return gl_pixel(SIDE / 2, SIDE / 2); }

static inline void *gl_pointer(GLenum name) {
    void *pointer = &pointer;
    glGetPointervEXT(name, &pointer);
    return pointer;
}

/* Memory with an unreadable page right before it, or right after it. */
enum guard { GUARD_BEFORE, GUARD_AFTER };
static inline void *guarded(size_t bytes, enum guard guard) {
    size_t page = sysconf(_SC_PAGESIZE), room = (bytes + page - 1) / page * page;
    char *memory = mmap(NULL, room + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    CHECK(memory != MAP_FAILED && !mprotect(memory + page, room, PROT_READ | PROT_WRITE));
    return memory + page + (guard == GUARD_AFTER ? room - bytes : 0);
}

static inline void *guarded_copy(const void *data, size_t bytes) {
    return memcpy(guarded(bytes, GUARD_AFTER), data, bytes);
}

#endif
