/* Setting up GLX for a test, and catching its X errors. */
#ifndef TEST_GLX_H
#define TEST_GLX_H

#define GLX_GLXEXT_PROTOTYPES
#include <GL/glx.h>

#include "check.h"

#define LIST(...) ((int[]){__VA_ARGS__, None})

/* GLX's own errors, counted from the extension's first. */
enum { BAD_CONTEXT, BAD_CONTEXT_STATE, BAD_DRAWABLE, BAD_FB_CONFIG = 9, BAD_PBUFFER, BAD_WINDOW = 12, BAD_PROFILE };

static Display *display;
static int last_error;

static inline int keep_error(Display *from, XErrorEvent *event) {
    (void)from;
    last_error = event->error_code;
    return 0;
}

#define RAISES(call, code)                                       \
    do {                                                         \
        XErrorHandler before = XSetErrorHandler(keep_error);     \
        last_error = 0;                                          \
        (void)(call);                                            \
        XSync(display, False);                                   \
        XSetErrorHandler(before);                                \
        EQUAL(last_error, code);                                 \
    } while (0)

static inline int glx_error(int code) {
    int first;
    CHECK(glXQueryExtension(display, &first, NULL));
    return first + code;
}

static inline void connect_display(void) {
    display = open_display();
    CHECK(!strcmp(glXGetClientString(display, GLX_VENDOR), "relicgl"));
}

static inline GLXFBConfig best_config(const int *list) {
    int count;
    GLXFBConfig *configs = glXChooseFBConfig(display, 0, list, &count);
    CHECK(configs && count > 0);
    GLXFBConfig best = configs[0];
    XFree(configs);
    return best;
}

static inline int config_attribute(GLXFBConfig config, int attribute) {
    int value;
    EQUAL(glXGetFBConfigAttrib(display, config, attribute, &value), Success);
    return value;
}

static inline GLXFBConfig plain_config(Bool is_double) { return best_config(LIST(GLX_DOUBLEBUFFER, is_double)); }

static inline GLXContext new_context(Bool is_double, GLXContext share) {
    GLXContext context = glXCreateNewContext(display, plain_config(is_double), GLX_RGBA_TYPE, share, True);
    CHECK(context);
    return context;
}

static inline GLXPbuffer new_pbuffer(int width, int height) {
    return glXCreatePbuffer(display, plain_config(False), LIST(GLX_PBUFFER_WIDTH, width, GLX_PBUFFER_HEIGHT, height));
}

/* Connects, and makes a new context current on a new window of 64 x 48. */
static inline Window start(Bool is_double) {
    connect_display();
    Window window = open_window(display, 0, 64, 48);
    CHECK(glXMakeCurrent(display, window, new_context(is_double, NULL)));
    check_renderer();
    return window;
}

#endif
