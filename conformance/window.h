/* A double-buffered GLX window with alpha, depth and stencil, for the checks and benchmarks. */
#ifndef WINDOW_H
#define WINDOW_H

#include <GL/glx.h>

#include "support.h"

typedef struct {
    Display *display;
    GLXFBConfig config;
    GLXWindow id;
} GlWindow;

static inline GlWindow open_window(int width, int height, int accumulation_bits, int samples) {
    Display *display = XOpenDisplay(NULL);
    require(display != NULL, "cannot open the display");
    int wishes[] = {GLX_X_RENDERABLE,   True,              GLX_DOUBLEBUFFER, True,    GLX_RED_SIZE,     8,
                    GLX_ALPHA_SIZE,     8,                 GLX_DEPTH_SIZE,   24,      GLX_STENCIL_SIZE, 8,
                    GLX_ACCUM_RED_SIZE, accumulation_bits, GLX_SAMPLES,      samples, None};
    int count = 0;
    GLXFBConfig *configs = glXChooseFBConfig(display, DefaultScreen(display), wishes, &count);
    require(count > 0, "no GLX configuration has the buffers that are needed");
    XVisualInfo *visual = glXGetVisualFromFBConfig(display, configs[0]);
    Window root = RootWindow(display, visual->screen);
    XSetWindowAttributes settings = {.colormap = XCreateColormap(display, root, visual->visual, AllocNone)};
    Window id = XCreateWindow(display, root, 0, 0, width, height, 0, visual->depth, InputOutput,
                              visual->visual, CWBorderPixel | CWColormap, &settings);
    XMapWindow(display, id);
    XSync(display, False);
    GlWindow window = {display, configs[0], glXCreateWindow(display, configs[0], id, NULL)};
    XFree(visual);
    XFree(configs);
    return window;
}

/* Makes a new context current on the window, and destroys the one that was. */
static inline void renew_context(const GlWindow *window) {
    GLXContext old = glXGetCurrentContext();
    GLXContext context = glXCreateNewContext(window->display, window->config, GLX_RGBA_TYPE, NULL, True);
    require(context && glXMakeCurrent(window->display, window->id, context), "cannot make a GLX context");
    if (old) glXDestroyContext(window->display, old);
    else printf("renderer: %s\n", glGetString(GL_RENDERER));
}

static inline void swap_buffers(const GlWindow *window) { glXSwapBuffers(window->display, window->id); }

static inline void (*find_command(const char *name))(void) { return glXGetProcAddress((const GLubyte *)name); }

#endif
