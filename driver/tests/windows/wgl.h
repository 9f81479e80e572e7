/* What the Windows tests share: checks, a table of cases, windows with contexts, and the screen's pixels. */
#ifndef TEST_WGL_H
#define TEST_WGL_H

#include <windows.h>

#include <GL/gl.h>
#include <GL/glext.h>
#include <GL/wglext.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition) check_equal(!!(condition), 1, #condition, __FILE__, __LINE__)
#define EQUAL(actual, expected) check_equal((long)(actual), (long)(expected), #actual, __FILE__, __LINE__)
#define FAILS(call, code) (SetLastError(0), CHECK(!(call)), EQUAL(GetLastError(), code))
#define LOOK_UP(type, name) ((type)(void *)wglGetProcAddress(#name))

static inline void check_equal(long actual, long expected, const char *text, const char *file, int line) {
    if (actual == expected) return;
    fprintf(stderr, "%s:%d: %s is %#lx; expected %#lx\n", file, line, text, actual, expected);
    fflush(stderr);
    TerminateProcess(GetCurrentProcess(), 1);
}

/* A program lists its cases with MAIN(CASE(a), CASE(b)). It runs the one that its argument names, or prints
 * their names. */
struct test_case { const char *name; void (*run)(void); };
#define CASE(function) {#function, function}
#define MAIN(...)                                                   \
    int main(int count, char **arguments) {                         \
        static const struct test_case cases[] = {__VA_ARGS__};      \
        SetErrorMode(SEM_NOGPFAULTERRORBOX);                        \
        for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)   \
            if (count == 1) puts(cases[i].name);                    \
            else if (!strcmp(arguments[1], cases[i].name)) return cases[i].run(), 0; \
        return count > 1;                                           \
    }

enum { BLACK = 0, RED = 0xFF0000, GREEN = 0x00FF00, BLUE = 0x0000FF, WHITE = 0xFFFFFF };
enum { WIDTH = 64, HEIGHT = 48 };

static inline void clear(long color) {
    glClearColor((color >> 16) / 255.f, (color >> 8 & 255) / 255.f, (color & 255) / 255.f, 1);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
}

static inline void fill_top(long color) {
    glColor3ub(color >> 16, color >> 8 & 255, color & 255);
    glRectf(-1, 0, 1, 1);
}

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

static inline long gdi_pixel(HDC dc, int x, int y) {
    COLORREF color = GetPixel(dc, x, y);
    return GetRValue(color) << 16 | GetGValue(color) << 8 | GetBValue(color);
}

static inline void pump(void) {
    for (MSG message; PeekMessageA(&message, NULL, 0, 0, PM_REMOVE);) DispatchMessageA(&message);
}

/* What the screen shows at a place in a window; y counts from the top. */
static inline long screen_pixel(HWND window, int x, int y) {
    POINT place = {x, y};
    ClientToScreen(window, &place);
    HDC screen = GetDC(NULL);
    long color = gdi_pixel(screen, place.x, place.y);
    ReleaseDC(NULL, screen);
    return color;
}

/* A frame reaches the screen some time after it is presented, so this waits for the colour to appear. */
#define SHOWS(window, x, y, color) EQUAL(await_pixel(window, x, y, color), color)
static inline long await_pixel(HWND window, int x, int y, long color) {
    for (int tries = 0; tries < 1000 && screen_pixel(window, x, y) != color; tries++) pump(), Sleep(10);
    return screen_pixel(window, x, y);
}

/* The `slot`th window of a row. */
static inline HWND open_window(int slot) {
    WNDCLASSA kind = {.style = CS_OWNDC, .lpfnWndProc = DefWindowProcA, .lpszClassName = "test"};
    RegisterClassA(&kind);
    HWND window = CreateWindowA("test", "", WS_POPUP | WS_VISIBLE, 20 + 100 * slot, 20, WIDTH, HEIGHT, NULL, NULL, NULL, NULL);
    CHECK(window);
    pump();
    return window;
}

#define DESCRIPTOR(flags, ...)                                                                    \
    (&(PIXELFORMATDESCRIPTOR){.nSize = sizeof(PIXELFORMATDESCRIPTOR), .nVersion = 1,             \
                              .dwFlags = PFD_SUPPORT_OPENGL | (flags), __VA_ARGS__})
#define SINGLE DESCRIPTOR(PFD_DRAW_TO_WINDOW, .cColorBits = 24)
#define DOUBLE DESCRIPTOR(PFD_DRAW_TO_WINDOW | PFD_DOUBLEBUFFER, .cColorBits = 24)

static inline HDC with_format(HDC dc, const PIXELFORMATDESCRIPTOR *wanted) {
    CHECK(SetPixelFormat(dc, ChoosePixelFormat(dc, wanted), wanted));
    return dc;
}

static inline HGLRC make_current(HDC dc, HGLRC context) {
    CHECK(context && wglMakeCurrent(dc, context));
    const char *renderer = (const char *)glGetString(GL_RENDERER);
    CHECK(renderer && !strncmp(renderer, "relicgl", 7));
    return context;
}

static HWND window;
static HDC dc;
static HGLRC context;

/* Makes a new context current on a new window. */
static inline void start(const PIXELFORMATDESCRIPTOR *wanted) {
    dc = with_format(GetDC(window = open_window(0)), wanted);
    context = make_current(dc, wglCreateContext(dc));
}

static inline void show(long color) {
    clear(color);
    CHECK(SwapBuffers(wglGetCurrentDC()));
    SHOWS(WindowFromDC(wglGetCurrentDC()), 5, 5, color);
}

static inline HANDLE start_thread(LPTHREAD_START_ROUTINE body, void *argument) {
    HANDLE thread = CreateThread(NULL, 0, body, argument, 0, NULL);
    CHECK(thread);
    return thread;
}

/* No messages are handled meanwhile. */
static inline void on_another_thread(LPTHREAD_START_ROUTINE body, void *argument) {
    WaitForSingleObject(start_thread(body, argument), INFINITE);
}

#endif
