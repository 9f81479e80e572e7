/* Asking for visuals and contexts as real programs do. */
#include "glx.h"

static int visual_attribute(XVisualInfo *visual, int attribute) {
    int value;
    EQUAL(glXGetConfig(display, visual, attribute, &value), Success);
    return value;
}

/* Makes `context` current on a new window of the visual, and checks that colours reach it. */
static void draw_with(XVisualInfo *visual, GLXContext context) {
    Window root = DefaultRootWindow(display);
    XSetWindowAttributes settings = {.colormap = XCreateColormap(display, root, visual->visual, AllocNone)};
    Window window = XCreateWindow(display, root, 0, 0, 16, 16, 0, visual->depth, InputOutput, visual->visual,
                                  CWColormap | CWBorderPixel, &settings);
    XMapWindow(display, window);
    CHECK(glXMakeCurrent(display, window, context));
    fill(GREEN);
    glXSwapBuffers(display, window);
    SHOWS(display, window, 3, 3, GREEN);
}

static void draw_with_visual(int *list, int depth_bits) {
    XVisualInfo *visual = glXChooseVisual(display, 0, list);
    CHECK(visual);
    EQUAL(visual_attribute(visual, GLX_RGBA), True);
    draw_with(visual, glXCreateContext(display, visual, NULL, True));
    EQUAL(visual_attribute(visual, GLX_DEPTH_SIZE), depth_bits);
    EQUAL(gl_integer(GL_DEPTH_BITS), depth_bits);
    XFree(visual);
}

static void depth_has_32_bits_only_if_24_are_too_few(void) {
    connect_display();
    draw_with_visual(LIST(GLX_RGBA, GLX_DOUBLEBUFFER, GLX_DEPTH_SIZE, 16), 24);
    draw_with_visual(LIST(GLX_RGBA, GLX_DEPTH_SIZE, 32), 32);
    draw_with_visual(LIST(GLX_RGBA, GLX_DOUBLEBUFFER, GLX_DEPTH_SIZE, 25, GLX_STENCIL_SIZE, 8, GLX_SAMPLES, 4), 32);
    glClear(GL_DEPTH_BUFFER_BIT);
    glEnable(GL_DEPTH_TEST);
    fill(RED);
    glTranslatef(0, 0, 0.001f);
    fill(BLUE);
    EQUAL(gl_pixel(3, 3), RED);
    EQUAL(config_attribute(best_config(LIST(GLX_DEPTH_SIZE, 32)), GLX_DEPTH_SIZE), 32);
    EQUAL(config_attribute(best_config(LIST(GLX_DEPTH_SIZE, 1)), GLX_DEPTH_SIZE), 24);
}

static void a_visual_is_srgb_only_if_that_is_asked_for(void) {
    connect_display();
    draw_with_visual(LIST(GLX_RGBA, GLX_DOUBLEBUFFER, GLX_DEPTH_SIZE, 16), 24);
    CHECK(!encodes_srgb());
    draw_with_visual(LIST(GLX_RGBA, GLX_DOUBLEBUFFER, GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB, True), 24);
    CHECK(encodes_srgb());
}

static void a_list_without_the_rgba_flag_gets_rgba(void) {
    connect_display();
    draw_with_visual(LIST(GLX_DOUBLEBUFFER, GLX_DEPTH_SIZE, 16), 24);
    draw_with_visual(LIST(GLX_BUFFER_SIZE, 16, GLX_DEPTH_SIZE, 16), 24);
    draw_with_visual(LIST(GLX_BUFFER_SIZE, 8, GLX_RED_SIZE, 1, GLX_DEPTH_SIZE, 16), 24);
    draw_with_visual((int[]){None}, 0);
}

static void an_unknown_attribute_is_skipped_with_its_value(void) {
    connect_display();
    draw_with_visual(LIST(GLX_RGBA, 0x7777, 0, GLX_DEPTH_SIZE, 16), 24);
    GLXFBConfig config = best_config(LIST(GLX_SWAP_METHOD_OML, GLX_SWAP_COPY_OML, GLX_STENCIL_SIZE, 1));
    EQUAL(config_attribute(config, GLX_STENCIL_SIZE), 8);
}

static void sgix_fbconfig_makes_contexts_and_pixmaps(void) {
    connect_display();
    CHECK(strstr(glXQueryExtensionsString(display, 0), "GLX_SGIX_fbconfig"));
#define FOUND(name) ((__typeof__(&name))glXGetProcAddress((const GLubyte *)#name))
    int count = 0, bits = 0;
    GLXFBConfigSGIX *configs = glXChooseFBConfigSGIX(display, 0, LIST(GLX_DEPTH_SIZE, 16), &count);
    CHECK(count > 0);
    EQUAL(FOUND(glXGetFBConfigAttribSGIX)(display, configs[0], GLX_DEPTH_SIZE, &bits), Success);
    EQUAL(bits, 24);
    XVisualInfo *visual = FOUND(glXGetVisualFromFBConfigSGIX)(display, configs[0]);
    CHECK(FOUND(glXGetFBConfigFromVisualSGIX)(display, visual) == configs[0]);
    CHECK(!FOUND(glXGetFBConfigFromVisualSGIX)(display, &(XVisualInfo){.visualid = 0x1234567}));
    GLXContext context = FOUND(glXCreateContextWithConfigSGIX)(display, configs[0], GLX_RGBA_TYPE_SGIX, NULL, True);
    draw_with(visual, context);

    Pixmap pixmap = XCreatePixmap(display, DefaultRootWindow(display), 8, 8, visual->depth);
    GLXPixmap wrapper = FOUND(glXCreateGLXPixmapWithConfigSGIX)(display, configs[0], pixmap);
    CHECK(glXMakeCurrent(display, wrapper, context));
    clear(BLUE);
    glXWaitGL();
    EQUAL(x_pixel(display, pixmap, 1, 1), BLUE);
    RAISES(glXDestroyGLXPixmap(display, wrapper), Success);
    XFree(visual);
    XFree(configs);
}

/* The device has sides of 4,096. */
static void a_small_device_bounds_pbuffers_and_windows(void) {
    connect_display();
    GLXContext context = new_context(False, NULL);
    EQUAL(config_attribute(plain_config(False), GLX_MAX_PBUFFER_WIDTH), 4096);
    RAISES(new_pbuffer(4097, 1), BadAlloc);
    CHECK(glXMakeCurrent(display, new_pbuffer(4096, 1), context));
    clear(RED);
    EQUAL(gl_pixel(4095, 0), RED);
    Window wide = open_window(display, 0, 5000, 8);
    CHECK(glXMakeCurrent(display, wide, context));
    clear(GREEN);
    glFinish();
    SHOWS(display, wide, 3, 3, GREEN);
    EQUAL(glGetError(), GL_NO_ERROR);
}

static void refusals(void) {
    connect_display();
    for (int round = 0; round < 3; round++) {
        CHECK(!glXChooseVisual(display, 0, LIST(GLX_RGBA, GLX_DOUBLEBUFFER, GLX_DEPTH_SIZE, 16, GLX_SAMPLES, 16)));
        int *version = LIST(GLX_CONTEXT_MAJOR_VERSION_ARB, 3, GLX_CONTEXT_MINOR_VERSION_ARB, 3 - round);
        RAISES(FOUND(glXCreateContextAttribsARB)(display, plain_config(True), NULL, True, version),
               glx_error(BAD_FB_CONFIG));
    }
}

MAIN(CASE(depth_has_32_bits_only_if_24_are_too_few), CASE(a_list_without_the_rgba_flag_gets_rgba),
     CASE(an_unknown_attribute_is_skipped_with_its_value), CASE(sgix_fbconfig_makes_contexts_and_pixmaps),
     CASE(a_small_device_bounds_pbuffers_and_windows), CASE(refusals),
     CASE(a_visual_is_srgb_only_if_that_is_asked_for))
