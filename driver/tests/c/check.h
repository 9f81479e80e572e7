/* What the test programs share: checks, a table of cases, and reading pixels from GL and from X. */
#ifndef CHECK_H
#define CHECK_H

#include <GL/gl.h>
#include <X11/Xlib.h>
#include <X11/Xutil.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define CHECK(condition) check_equal(!!(condition), 1, #condition, __FILE__, __LINE__)
#define EQUAL(actual, expected) check_equal((long)(actual), (long)(expected), #actual, __FILE__, __LINE__)

static inline void check_equal(long actual, long expected, const char *text, const char *file, int line) {
    if (actual == expected) return;
    fprintf(stderr, "%s:%d: %s is %#lx; expected %#lx\n", file, line, text, actual, expected);
    _exit(1);
}

/* A program lists its cases with MAIN(CASE(a), CASE(b)), and runs the one that its argument names. */
struct test_case { const char *name; void (*run)(void); };
#define CASE(function) {#function, function}
#define MAIN(...)                                                       \
    int main(int count, char **arguments) {                             \
        static const struct test_case cases[] = {__VA_ARGS__};          \
        for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)       \
            if (count == 2 && !strcmp(arguments[1], cases[i].name)) {   \
                cases[i].run();                                         \
                return 0;                                               \
            }                                                           \
        fputs("no such case\n", stderr);                                \
        return 2;                                                       \
    }

enum { BLACK = 0, RED = 0xFF0000, GREEN = 0x00FF00, BLUE = 0x0000FF, WHITE = 0xFFFFFF };

static inline void check_renderer(void) {
    const char *renderer = (const char *)glGetString(GL_RENDERER);
    CHECK(renderer && !strncmp(renderer, "relicgl", 7));
}

static inline void clear(long color) {
    glClearColor((color >> 16) / 255.f, (color >> 8 & 255) / 255.f, (color & 255) / 255.f, 1);
    glClear(GL_COLOR_BUFFER_BIT);
}

/* Fills the viewport, or its upper half, with a polygon. */
static inline void fill_from(float bottom, long color) {
    glColor3ub(color >> 16, color >> 8 & 255, color & 255);
    glRectf(-1, bottom, 1, 1);
}
static inline void fill(long color) { fill_from(-1, color); }
static inline void fill_top(long color) { fill_from(0, color); }

static inline long gl_pixel(int x, int y) {
    unsigned char pixel[4] = {1, 2, 3, 4};
    glReadPixels(x, y, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    return pixel[0] << 16 | pixel[1] << 8 | pixel[2];
}

static inline int gl_integer(GLenum name) {
    GLint value = -1;
    glGetIntegerv(name, &value);
    return value;
}

/* Whether a clear to half the light is stored as sRGB's number for it, once that is enabled. */
static inline int encodes_srgb(void) {
    glEnable(GL_FRAMEBUFFER_SRGB);
    clear(0x800000);
    return labs((gl_pixel(0, 0) >> 16) - 188) <= 1;
}

/* What the server holds; y counts from the top. */
static inline long x_pixel(Display *display, Drawable drawable, int x, int y) {
    XImage *image = XGetImage(display, drawable, x, y, 1, 1, AllPlanes, ZPixmap);
    long pixel = XGetPixel(image, 0, 0) & WHITE;
    XDestroyImage(image);
    return pixel;
}

/* A frame reaches the screen some time after it is presented, so this waits for the colour to appear. */
#define SHOWS(display, window, x, y, color) EQUAL(await_pixel(display, window, x, y, color), color)
static inline long await_pixel(Display *display, Window window, int x, int y, long color) {
    for (int tries = 0; tries < 3000 && x_pixel(display, window, x, y) != color; tries++) usleep(10000);
    return x_pixel(display, window, x, y);
}

static inline Display *open_display(void) {
    Display *display = XOpenDisplay(NULL);
    CHECK(display);
    return display;
}

/* A mapped window of the default visual. Its requests are still in Xlib's buffer. */
static inline Window open_window(Display *display, int left, int width, int height) {
    Window window = XCreateSimpleWindow(display, DefaultRootWindow(display), left, 0, width, height, 0, 0, 0x808080);
    XMapWindow(display, window);
    return window;
}

static inline void await_success(pid_t child) {
    int status;
    EQUAL(waitpid(child, &status, 0), child);
    EQUAL(status, 0);
}

static inline void on_another_thread(void *(*body)(void *), void *argument) {
    pthread_t thread;
    CHECK(!pthread_create(&thread, NULL, body, argument));
    CHECK(!pthread_join(thread, NULL));
}

#endif
