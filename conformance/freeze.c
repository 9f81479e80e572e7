/* Preloaded into an animated GL program to make it repeatable. Its clock advances 1/30 s a frame and
 * its process id, which seeds its random numbers, is fixed. Frame FREEZE_FRAME is written to the
 * file FREEZE_PPM, the renderer's name is printed, and the program ends. */
#define _GNU_SOURCE
#include <EGL/egl.h>
#include <GL/gl.h>
#include <GL/glx.h>
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

#include "support.h"

enum { EPOCH = 1000000000, FRAME_MICROSECONDS = 33333, PROCESS_ID = 4242 };

static long frame, clock_reads;

/* Only the program's own calls get false answers: drivers need the real clock and process id. */
static int is_in_program(void *address) {
    Dl_info info;
    return dladdr(address, &info) && !strstr(info.dli_fname, ".so");
}
#define CALLED_BY_PROGRAM is_in_program(__builtin_return_address(0))
#define REAL(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))

int gettimeofday(struct timeval *restrict now, void *restrict zone) {
    if (!CALLED_BY_PROGRAM) return REAL(gettimeofday)(now, zone);
    /* Each reading adds a microsecond, so that a loop which waits on the clock ends. */
    long microseconds = frame * FRAME_MICROSECONDS + clock_reads++;
    *now = (struct timeval){EPOCH + microseconds / 1000000, microseconds % 1000000};
    return 0;
}

time_t time(time_t *out) {
    time_t now = CALLED_BY_PROGRAM ? EPOCH + frame / 30 : REAL(time)(NULL);
    if (out) *out = now;
    return now;
}

pid_t getpid(void) { return CALLED_BY_PROGRAM ? PROCESS_ID : REAL(getpid)(); }

static void end_frame(int width, int height) {
    clock_reads = 0;
    if (++frame < atoi(getenv("FREEZE_FRAME"))) return;
    save_ppm(getenv("FREEZE_PPM"), width, height);
    printf("renderer: %s\n", glGetString(GL_RENDERER));
    fflush(stdout);
    _exit(0);
}

EGLBoolean eglSwapBuffers(EGLDisplay display, EGLSurface surface) {
    EGLint width = 0, height = 0;
    eglQuerySurface(display, surface, EGL_WIDTH, &width);
    eglQuerySurface(display, surface, EGL_HEIGHT, &height);
    end_frame(width, height);
    return REAL(eglSwapBuffers)(display, surface);
}

void glXSwapBuffers(Display *display, GLXDrawable drawable) {
    Window root;
    int x, y;
    unsigned width, height, border, depth;
    XGetGeometry(display, drawable, &root, &x, &y, &width, &height, &border, &depth);
    end_frame(width, height);
    REAL(glXSwapBuffers)(display, drawable);
}
