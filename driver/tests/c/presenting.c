/* Pictures on their way to an X window. The variable API names the way: glx, egl, xlib or xcb, of which
 * the last two are those of relicgl.h. */
#include <EGL/egl.h>
#include <relicgl.h>
#include <time.h>

#include "glx.h"

/* From X11/Xlib-xcb.h, which is in a package of its own. */
void *XGetXCBConnection(Display *display);

enum { WIDTH = 64, HEIGHT = 48 };

static Window window;
static EGLDisplay egl;
static EGLSurface surface;

static Bool is_api(const char *name) { return !strcmp(getenv("API"), name); }

static void bind_egl(Bool is_double) {
    EGLConfig config;
    EGLint count;
    CHECK(eglInitialize(egl = eglGetDisplay(display), NULL, NULL) && eglBindAPI(EGL_OPENGL_API));
    CHECK(eglChooseConfig(egl, (EGLint[]){EGL_ALPHA_SIZE, 1, EGL_NONE}, &config, 1, &count) && count);
    EGLint buffer[] = {EGL_RENDER_BUFFER, is_double ? EGL_BACK_BUFFER : EGL_SINGLE_BUFFER, EGL_NONE};
    CHECK(surface = eglCreateWindowSurface(egl, config, window, buffer));
    CHECK(eglMakeCurrent(egl, surface, surface, eglCreateContext(egl, config, NULL, NULL)));
}

static void bind_directly(Bool is_double) {
    relicgl_context *context =
        relicgl_create_context(WIDTH, HEIGHT, RELICGL_ALPHA | (is_double ? RELICGL_DOUBLE_BUFFER : 0), NULL);
    XSync(display, False);
    CHECK(is_api("xlib") ? relicgl_attach_xlib(context, display, window)
                         : relicgl_attach_xcb(context, XGetXCBConnection(display), 0, window));
    CHECK(relicgl_make_current(context));
}

static void bind_window(Bool is_double) {
    if (is_api("egl")) {
        bind_egl(is_double);
    } else if (is_api("glx")) {
        GLXFBConfig config = best_config(LIST(GLX_DOUBLEBUFFER, is_double, GLX_ALPHA_SIZE, 1));
        CHECK(glXMakeCurrent(display, window, glXCreateNewContext(display, config, GLX_RGBA_TYPE, NULL, True)));
    } else {
        bind_directly(is_double);
    }
    check_renderer();
}

static void begin(Bool is_double) {
    window = open_window(display = open_display(), 0, WIDTH, HEIGHT);
    bind_window(is_double);
}

static void swap(void) {
    if (is_api("egl")) eglSwapBuffers(egl, surface);
    else if (is_api("glx")) glXSwapBuffers(display, window);
    else CHECK(relicgl_present());
}

static void show_frames(int count, long color) {
    for (int frame = 0; frame < count; frame++) clear(color), swap();
    SHOWS(display, window, 5, 5, color);
}

static void x_fills(long color, int side) {
    GC pen = XCreateGC(display, window, GCForeground, &(XGCValues){.foreground = color});
    XFillRectangle(display, window, pen, 0, 0, side, side);
    XFreeGC(display, pen);
}

static void flush_front_often(void) {
    for (long color = 1; color <= 600; color++) fill(color), glFlush();
    /* This other connection does not order itself after GL, and no later call helps the picture along. */
    SHOWS(open_display(), window, 5, 5, 600);
}

static void flushes_of_a_single_buffer(void) {
    begin(False);
    flush_front_often();
}

static void flushes_of_a_front_buffer(void) {
    begin(True);
    show_frames(1, RED);
    glDrawBuffer(GL_FRONT);
    flush_front_often();
}

static void frames_that_tell_when_they_begin(void) {
    begin(True);
    for (int frame = 0; frame < 30; frame++) {
        struct timespec now;
        clock_gettime(CLOCK_MONOTONIC, &now);
        dprintf(1, "frame begins %f\n", now.tv_sec + now.tv_nsec * 1e-9);
        clear(frame);
        swap();
    }
    glFinish();
}

static void several_frames(void) {
    begin(True);
    show_frames(6, GREEN);
}

/* The first frame at the new size may be lost. */
static void frames_after_a_resize(void) {
    begin(True);
    show_frames(1, RED);
    XResizeWindow(display, window, 200, 150);
    XSync(display, False);
    clear(GREEN);
    if (is_api("egl") || is_api("glx")) swap();
    else relicgl_present();
    glGetError();
    show_frames(2, BLUE);
    SHOWS(display, window, 199, 149, BLUE);
}

static void a_resize_between_drawing_and_swapping(void) {
    begin(True);
    show_frames(1, RED);
    clear(GREEN);
    XResizeWindow(display, window, 200, 150);
    XSync(display, False);
    swap();
    SHOWS(display, window, 199, 149, GREEN);
    show_frames(3, BLUE);
}

static void frames_while_minimised(void) {
    begin(True);
    XUnmapWindow(display, window);
    XSync(display, False);
    for (int frame = 0; frame < 3; frame++) clear(RED), swap();
    EQUAL(gl_pixel(5, 5), RED);
    dprintf(1, "restored\n");
    XMapWindow(display, window);
    XSync(display, False);
    show_frames(1, GREEN);
}

static void a_window_that_closes_amid_frames(void) {
    begin(True);
    show_frames(3, GREEN);
    clear(RED), swap();
    XDestroyWindow(display, window);
    XSync(display, False);
    /* GLX may tell the program that its drawable has gone. */
    XSetErrorHandler(keep_error);
    for (int frame = 0; frame < 3; frame++) clear(BLUE), swap();
    glDrawBuffer(GL_FRONT);
    clear(BLUE);
    glFinish();
    EQUAL(glGetError(), GL_NO_ERROR);
}

static unsigned long whole_pixel(int x, int y, int depth) {
    XImage *image = XGetImage(display, window, x, y, 1, 1, AllPlanes, ZPixmap);
    unsigned long pixel = XGetPixel(image, 0, 0) & ((1ull << depth) - 1);
    XDestroyImage(image);
    return pixel;
}

/* The variable DEPTH gives the window's. Its top half is opaque red, and the rest clear blue. */
static void a_window_of_some_depth(void) {
    XVisualInfo info;
    display = open_display();
    Window root = DefaultRootWindow(display);
    CHECK(XMatchVisualInfo(display, 0, atoi(getenv("DEPTH")), TrueColor, &info));
    XSetWindowAttributes attributes = {.colormap = XCreateColormap(display, root, info.visual, AllocNone)};
    unsigned long alpha = info.depth == 32 ? 0xFF000000 : 0;
    for (Bool is_double = False; is_double <= True; is_double++) {
        window = XCreateWindow(display, root, 0, 0, WIDTH - 1, HEIGHT, 0, info.depth, InputOutput, info.visual,
                               CWColormap | CWBorderPixel, &attributes);
        XMapWindow(display, window);
        bind_window(is_double);
        glClearColor(0, 0, 1, 0);
        glClear(GL_COLOR_BUFFER_BIT);
        fill_top(RED);
        swap();
        glFinish();
        for (int tries = 0; tries < 3000 && !whole_pixel(0, 0, info.depth); tries++) usleep(10000);
        EQUAL(whole_pixel(WIDTH - 2, 0, info.depth), info.red_mask | alpha);
        EQUAL(whole_pixel(0, HEIGHT - 1, info.depth), info.blue_mask);
    }
}

static void x_and_gl_take_turns(void) {
    begin(False);
    for (long round = 1; round <= 40; round++) {
        x_fills(WHITE, WIDTH);
        clear(round);
        round % 2 ? glFlush() : glFinish();
        x_fills(RED, 8);
        EQUAL(x_pixel(display, window, 20, 20), round);
        EQUAL(x_pixel(display, window, 5, 5), RED);
    }
}

static void x_draws_over_swapped_frames(void) {
    begin(True);
    for (long round = 1; round <= 4; round++) {
        for (int frame = 0; frame < 4; frame++) clear(round << 8 | frame), swap();
        round % 2 ? glFlush() : glFinish();
        x_fills(RED, 8);
        EQUAL(x_pixel(display, window, 20, 20), round << 8 | 3);
        usleep(60000);
        EQUAL(x_pixel(display, window, 5, 5), RED);
    }
}

static void by_clear(void) { clear(WHITE); }
static void by_rectangle(void) { glRectf(-1, -1, 1, 1); }
static void by_list(void) { glCallList(1); }
static void by_begin(void) {
    glBegin(GL_TRIANGLES);
    glVertex2f(-1, -1), glVertex2f(3, -1), glVertex2f(-1, 3);
    glEnd();
}
static void by_arrays(void) {
    glEnableClientState(GL_VERTEX_ARRAY);
    glVertexPointer(2, GL_FLOAT, 0, (GLfloat[]){-1, -1, 3, -1, -1, 3});
    glDrawArrays(GL_TRIANGLES, 0, 3);
}
static void by_pixels(void) {
    glRasterPos2f(-1, -1);
    glPixelZoom(400, 400);
    glDrawPixels(1, 1, GL_LUMINANCE, GL_UNSIGNED_BYTE, "\xFF");
}

static void the_first_command_sees_a_resize(void) {
    void (*const ways[])(void) = {by_clear, by_rectangle, by_list, by_begin, by_arrays, by_pixels};
    begin(True);
    glViewport(0, 0, 400, 400);
    glNewList(1, GL_COMPILE);
    by_rectangle();
    glEndList();
    /* Each way meets a resize between frames, one amid a frame, and one by a window manager. */
    Display *manager = open_display();
    for (int round = 0, side = 70; round < 18; round++, side += 10) {
        clear(BLACK);
        if (round % 3 != 1) swap();
        XResizeWindow(round % 3 == 2 ? manager : display, window, side, side);
        XSync(manager, False);
        ways[round / 3]();
        EQUAL(gl_pixel(side - 1, side - 1), WHITE);
    }
}

MAIN(CASE(flushes_of_a_single_buffer), CASE(flushes_of_a_front_buffer), CASE(frames_that_tell_when_they_begin),
     CASE(several_frames), CASE(a_resize_between_drawing_and_swapping), CASE(frames_while_minimised),
     CASE(a_window_that_closes_amid_frames), CASE(a_window_of_some_depth), CASE(x_and_gl_take_turns),
     CASE(x_draws_over_swapped_frames), CASE(the_first_command_sees_a_resize), CASE(frames_after_a_resize))
