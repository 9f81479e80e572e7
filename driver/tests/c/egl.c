/* EGL, with an X server and without. */
#include <EGL/egl.h>
#include <EGL/eglext.h>

#include "check.h"

#define LIST(...) ((EGLint[]){__VA_ARGS__, EGL_NONE})
#define FAILS(call, error)             \
    do {                               \
        CHECK(!(call));                \
        EQUAL(eglGetError(), error);   \
    } while (0)

static EGLDisplay display;
static EGLConfig config;
static EGLContext context;

static EGLConfig best_config(const EGLint *list) {
    EGLConfig best;
    EGLint count;
    CHECK(eglChooseConfig(display, list, &best, 1, &count));
    return count ? best : NULL;
}
#define FOR_GL(...) LIST(EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_SURFACE_TYPE, __VA_ARGS__)

static void start(EGLDisplay chosen, EGLint surface_type) {
    display = chosen;
    CHECK(eglInitialize(display, NULL, NULL));
    CHECK(!strcmp(eglQueryString(display, EGL_VENDOR), "relicgl"));
    CHECK(eglBindAPI(EGL_OPENGL_API));
    CHECK(config = best_config(FOR_GL(surface_type)));
    CHECK(context = eglCreateContext(display, config, EGL_NO_CONTEXT, NULL));
}

static void start_headless(void) { start(eglGetDisplay(EGL_DEFAULT_DISPLAY), EGL_PBUFFER_BIT); }

static Display *start_on_x(void) {
    Display *native = open_display();
    start(eglGetDisplay(native), EGL_WINDOW_BIT | EGL_PIXMAP_BIT);
    return native;
}

static EGLSurface make_current(EGLSurface surface) {
    CHECK(surface && eglMakeCurrent(display, surface, surface, context));
    check_renderer();
    return surface;
}

static EGLSurface new_pbuffer(void) { return eglCreatePbufferSurface(display, config, LIST(EGL_WIDTH, 16, EGL_HEIGHT, 8)); }

static EGLint config_attribute(EGLConfig of, EGLint attribute) {
    EGLint value;
    CHECK(eglGetConfigAttrib(display, of, attribute, &value));
    return value;
}

static EGLint surface_attribute(EGLSurface surface, EGLint attribute) {
    EGLint value;
    CHECK(eglQuerySurface(display, surface, attribute, &value));
    return value;
}

static void a_pbuffer_needs_no_x_server_and_ignores_swaps(void) {
    unsetenv("DISPLAY");
    start_headless();
    CHECK(!best_config(FOR_GL(EGL_WINDOW_BIT)));
    EGLSurface surface = make_current(new_pbuffer());
    EQUAL(surface_attribute(surface, EGL_WIDTH), 16);
    clear(RED);
    fill_top(GREEN);
    CHECK(eglSwapBuffers(display, surface));
    EQUAL(gl_pixel(15, 7), GREEN);
    EQUAL(gl_pixel(0, 0), RED);
}

static void a_surface_has_the_color_space_that_it_asks_for(void) {
    start_headless();
    make_current(new_pbuffer());
    CHECK(!encodes_srgb());
    const EGLint *list = LIST(EGL_WIDTH, 4, EGL_HEIGHT, 4, EGL_GL_COLORSPACE, EGL_GL_COLORSPACE_SRGB);
    EGLSurface surface = make_current(eglCreatePbufferSurface(display, config, list));
    EQUAL(surface_attribute(surface, EGL_GL_COLORSPACE), EGL_GL_COLORSPACE_SRGB);
    CHECK(encodes_srgb());
}

/* EGL 1.4, section 2.2.2. GL has a back buffer only where it is double-buffered. */
static void a_pbuffer_is_drawn_on_through_its_back_buffer(void) {
    start_headless();
    EQUAL(surface_attribute(make_current(new_pbuffer()), EGL_RENDER_BUFFER), EGL_BACK_BUFFER);
    EQUAL(gl_integer(GL_DRAW_BUFFER), GL_BACK);
    EQUAL(gl_integer(GL_READ_BUFFER), GL_BACK);
    EQUAL(gl_integer(GL_DOUBLEBUFFER), GL_TRUE);
}

static void the_default_wayland_display_needs_a_compositor(void) {
    CHECK(display = eglGetPlatformDisplay(EGL_PLATFORM_WAYLAND_KHR, EGL_DEFAULT_DISPLAY, NULL));
    FAILS(eglInitialize(display, NULL, NULL), EGL_NOT_INITIALIZED);
}

static void a_surfaceless_context_keeps_objects_for_later(void) {
    start(eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL), EGL_PBUFFER_BIT);
    CHECK(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context));
    check_renderer();
    glNewList(1, GL_COMPILE_AND_EXECUTE);
    fill(BLUE);
    glEndList();
    CHECK(context = eglCreateContext(display, config, context, NULL));
    make_current(new_pbuffer());
    glCallList(1);
    EQUAL(gl_pixel(15, 7), BLUE);
}

static void configs_sort_by_wanted_color_then_smallest_buffers(void) {
    start_headless();
    const EGLint optional[] = {EGL_ALPHA_SIZE, EGL_DEPTH_SIZE, EGL_STENCIL_SIZE, EGL_SAMPLES}, sizes[] = {8, 24, 8, 4};
    for (int wanted = 0; wanted < 4; wanted++) {
        EGLConfig best = best_config(FOR_GL(EGL_PBUFFER_BIT, optional[wanted], 1));
        for (int i = 0; i < 4; i++) EQUAL(config_attribute(best, optional[i]), i == wanted ? sizes[i] : 0);
    }
    CHECK(config == best_config(LIST(EGL_CONFIG_ID, config_attribute(config, EGL_CONFIG_ID), EGL_DEPTH_SIZE, 99)));
    CHECK(config == best_config(LIST(EGL_CONFIG_ID, config_attribute(config, EGL_CONFIG_ID), EGL_MATCH_NATIVE_PIXMAP, 1)));
    EGLint count;
    CHECK(eglGetConfigs(display, NULL, 0, &count));
    EQUAL(count, 20);
    EGLConfig deep = best_config(LIST(EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_DEPTH_SIZE, 32));
    EQUAL(config_attribute(deep, EGL_DEPTH_SIZE), 32);
}

static void the_default_renderable_type_finds_configs_but_no_es_context(void) {
    start_headless();
    CHECK(config == best_config(LIST(EGL_SURFACE_TYPE, EGL_PBUFFER_BIT)));
    CHECK(!best_config(LIST(EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_ES2_BIT)));
    EQUAL(config_attribute(config, EGL_RENDERABLE_TYPE), EGL_OPENGL_BIT);
    /* libEGL allows this if any vendor has OpenGL ES, as Mesa does. */
    CHECK(eglBindAPI(EGL_OPENGL_ES_API));
    FAILS(eglCreateContext(display, config, NULL, NULL), EGL_BAD_MATCH);
}

static void bad_arguments_set_the_errors_of_the_specification(void) {
    start_headless();
    EGLint value;
    EGLSurface surface = new_pbuffer();
    const EGLint bad_lists[][3] = {{0x7777, 1, EGL_NONE},
                                   {EGL_RED_SIZE, -2, EGL_NONE},
                                   {EGL_LEVEL, EGL_DONT_CARE, EGL_NONE},
                                   {EGL_MATCH_NATIVE_PIXMAP, EGL_DONT_CARE, EGL_NONE},
                                   {EGL_NATIVE_RENDERABLE, 2, EGL_NONE},
                                   {EGL_COLOR_BUFFER_TYPE, EGL_NONE, EGL_NONE}};
    for (size_t i = 0; i < sizeof bad_lists / sizeof *bad_lists; i++)
        FAILS(eglChooseConfig(display, bad_lists[i], NULL, 0, &value), EGL_BAD_ATTRIBUTE);
    FAILS(eglChooseConfig(display, NULL, NULL, 0, NULL), EGL_BAD_PARAMETER);
    FAILS(eglGetConfigAttrib(display, &value, EGL_RED_SIZE, &value), EGL_BAD_CONFIG);
    FAILS(eglCreateContext(display, config, &value, NULL), EGL_BAD_CONTEXT);
    FAILS(eglCreateContext(display, config, NULL, LIST(EGL_CONTEXT_MAJOR_VERSION, 3)), EGL_BAD_MATCH);
    FAILS(eglCreatePbufferSurface(display, config, LIST(EGL_WIDTH, -1)), EGL_BAD_PARAMETER);
    FAILS(eglCreatePbufferSurface(display, config, LIST(EGL_WIDTH, 100000)), EGL_BAD_ALLOC);
    FAILS(eglCreateWindowSurface(display, config, 1, NULL), EGL_BAD_NATIVE_WINDOW);
    FAILS(eglMakeCurrent(display, surface, EGL_NO_SURFACE, context), EGL_BAD_MATCH);
    FAILS(eglMakeCurrent(display, &value, &value, context), EGL_BAD_SURFACE);
    FAILS(eglSwapBuffers(display, surface), EGL_BAD_SURFACE);
    FAILS(eglQuerySurface(display, surface, 0x7777, &value), EGL_BAD_ATTRIBUTE);
    FAILS(eglSwapInterval(display, 1), EGL_BAD_CONTEXT);
    EQUAL(eglGetError(), EGL_SUCCESS);
}

static void *try_to_take(void *surface) {
    CHECK(eglBindAPI(EGL_OPENGL_API));
    EGLSurface own = new_pbuffer();
    FAILS(eglMakeCurrent(display, own, own, context), EGL_BAD_ACCESS);
    FAILS(eglMakeCurrent(display, surface, surface, eglCreateContext(display, config, NULL, NULL)), EGL_BAD_ACCESS);
    return NULL;
}

static void what_is_current_on_one_thread_is_refused_to_another(void) {
    start_headless();
    on_another_thread(try_to_take, make_current(new_pbuffer()));
}

static void *destroy_both(void *surface) {
    CHECK(eglDestroyContext(display, context) && eglDestroySurface(display, surface));
    return NULL;
}

static void what_another_thread_destroys_lasts_until_it_is_released(void) {
    start_headless();
    on_another_thread(destroy_both, make_current(new_pbuffer()));
    clear(GREEN);
    EQUAL(gl_pixel(0, 0), GREEN);
    CHECK(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT));
    FAILS(eglDestroyContext(display, context), EGL_BAD_CONTEXT);
}

static void terminate_spares_what_is_current_until_it_is_released(void) {
    start_headless();
    EGLSurface surface = make_current(new_pbuffer());
    CHECK(eglTerminate(display));
    FAILS(eglDestroySurface(display, surface), EGL_NOT_INITIALIZED);
    clear(GREEN);
    EQUAL(gl_pixel(0, 0), GREEN);
    CHECK(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT));
    CHECK(eglInitialize(display, NULL, NULL));
    FAILS(eglDestroySurface(display, surface), EGL_BAD_SURFACE);
}

static void a_window_is_shown_by_a_swap_and_follows_a_resize(void) {
    Display *native = start_on_x();
    Window window = open_window(native, 0, 64, 48);
    EGLSurface surface = make_current(eglCreatePlatformWindowSurface(display, config, &window, NULL));
    FAILS(eglCreateWindowSurface(display, config, window, NULL), EGL_BAD_ALLOC);
    EQUAL(config_attribute(config, EGL_NATIVE_VISUAL_ID), XVisualIDFromVisual(DefaultVisual(native, 0)));
    CHECK(eglSwapInterval(display, 0));
    XResizeWindow(native, window, 120, 90);
    XSync(native, False);
    EQUAL(surface_attribute(surface, EGL_HEIGHT), 90);
    glViewport(0, 0, 120, 90);
    clear(RED);
    fill_top(BLUE);
    CHECK(eglSwapBuffers(display, surface));
    SHOWS(native, window, 119, 0, BLUE);
    SHOWS(native, window, 119, 89, RED);
}

static void a_single_buffered_window_is_shown_by_a_flush(void) {
    Display *native = start_on_x();
    Window window = open_window(native, 0, 64, 48);
    make_current(eglCreateWindowSurface(display, config, window, LIST(EGL_RENDER_BUFFER, EGL_SINGLE_BUFFER)));
    clear(GREEN);
    glFlush();
    SHOWS(native, window, 5, 5, GREEN);
}

static void pixmaps_are_drawn_on_and_copied_to(void) {
    Display *native = start_on_x();
    Pixmap drawn = XCreatePixmap(native, DefaultRootWindow(native), 16, 8, 24);
    Pixmap copy = XCreatePixmap(native, drawn, 16, 8, 24);
    make_current(eglCreatePixmapSurface(display, config, drawn, NULL));
    clear(RED);
    CHECK(eglWaitClient());
    EQUAL(x_pixel(native, drawn, 15, 7), RED);
    EGLSurface pbuffer = make_current(new_pbuffer());
    clear(BLUE);
    CHECK(eglCopyBuffers(display, pbuffer, copy));
    EQUAL(x_pixel(native, copy, 15, 7), BLUE);
}

static void a_destroyed_window_cannot_be_swapped_or_made_current(void) {
    Display *native = start_on_x();
    Window window = open_window(native, 0, 64, 48);
    EGLSurface surface = make_current(eglCreateWindowSurface(display, config, window, NULL));
    CHECK(eglSwapBuffers(display, surface));
    XDestroyWindow(native, window);
    CHECK(eglWaitNative(EGL_CORE_NATIVE_ENGINE));
    FAILS(eglSwapBuffers(display, surface), EGL_BAD_NATIVE_WINDOW);
    make_current(new_pbuffer());
    FAILS(eglMakeCurrent(display, surface, surface, context), EGL_BAD_NATIVE_WINDOW);
}

static void the_x_display_may_close_before_terminate(void) {
    Display *native = start_on_x();
    EGLSurface surface = make_current(eglCreateWindowSurface(display, config, open_window(native, 0, 64, 48), NULL));
    CHECK(eglSwapBuffers(display, surface));
    XCloseDisplay(native);
    make_current(new_pbuffer());
    CHECK(eglReleaseThread());
    CHECK(eglTerminate(display));
}

MAIN(CASE(a_pbuffer_needs_no_x_server_and_ignores_swaps), CASE(a_surfaceless_context_keeps_objects_for_later),
     CASE(configs_sort_by_wanted_color_then_smallest_buffers), CASE(bad_arguments_set_the_errors_of_the_specification),
     CASE(the_default_renderable_type_finds_configs_but_no_es_context),
     CASE(what_is_current_on_one_thread_is_refused_to_another),
     CASE(what_another_thread_destroys_lasts_until_it_is_released),
     CASE(terminate_spares_what_is_current_until_it_is_released),
     CASE(a_window_is_shown_by_a_swap_and_follows_a_resize), CASE(a_single_buffered_window_is_shown_by_a_flush),
     CASE(pixmaps_are_drawn_on_and_copied_to), CASE(a_destroyed_window_cannot_be_swapped_or_made_current),
     CASE(the_x_display_may_close_before_terminate), CASE(a_pbuffer_is_drawn_on_through_its_back_buffer),
     CASE(a_surface_has_the_color_space_that_it_asks_for), CASE(the_default_wayland_display_needs_a_compositor))
