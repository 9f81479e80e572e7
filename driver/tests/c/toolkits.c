/* SDL and GLFW programs for Wayland. Each shows a window of 120 x 80 whose top half is red and whose bottom
 * half is blue, makes it 200 x 100 once the file "grow" exists, and ends once the file "end" does.
 * The cases after them call EGL themselves, and check their own results. */
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GLFW/glfw3.h>
#include <SDL.h>
#include <SDL_syswm.h>
#include <relicgl.h>
#include <wayland-egl-core.h>

#include "check.h"

static Bool exists(const char *file) { return !access(file, F_OK); }

static void draw(int width, int height) {
    check_renderer();
    glViewport(0, 0, width, height);
    clear(BLUE);
    fill_top(RED);
    usleep(10000);
}

static SDL_Window *open_sdl_window(Uint32 flags) {
    SDL_setenv("SDL_VIDEODRIVER", "wayland", 1);
    CHECK(!SDL_Init(SDL_INIT_VIDEO));
    SDL_Window *window = SDL_CreateWindow("SDL", 0, 0, 120, 80, flags | SDL_WINDOW_BORDERLESS | SDL_WINDOW_RESIZABLE);
    CHECK(window);
    return window;
}

static Bool next_sdl_frame(SDL_Window *window, int *width, int *height) {
    if (exists("grow")) SDL_SetWindowSize(window, 200, 100);
    SDL_PumpEvents();
    SDL_GetWindowSize(window, width, height);
    return !exists("end");
}

static void sdl(void) {
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MAJOR_VERSION, 1);
    SDL_Window *window = open_sdl_window(SDL_WINDOW_OPENGL);
    SDL_GLContext context = SDL_GL_CreateContext(window);
    CHECK(context);
    for (int width, height; next_sdl_frame(window, &width, &height); SDL_GL_SwapWindow(window)) draw(width, height);
    SDL_GL_DeleteContext(context);
    SDL_DestroyWindow(window);
    SDL_Quit();
}

/* SDL only makes the window. The picture has one buffer, which is shown by flushes. */
static void sdl_with_relicgl_h(void) {
    SDL_Window *window = open_sdl_window(0);
    SDL_SysWMinfo system;
    SDL_VERSION(&system.version);
    CHECK(SDL_GetWindowWMInfo(window, &system));
    relicgl_context *context = relicgl_create_context(120, 80, 0, NULL);
    CHECK(relicgl_attach_wayland(context, system.info.wl.display, system.info.wl.surface));
    CHECK(relicgl_make_current(context));
    for (int width, height; next_sdl_frame(window, &width, &height); glFlush()) {
        CHECK(relicgl_resize(width, height));
        draw(width, height);
    }
    relicgl_destroy_context(context);
    SDL_Quit();
}

static void glfw(void) {
    CHECK(glfwInit());
    glfwWindowHint(GLFW_DECORATED, GLFW_FALSE);
    GLFWwindow *window = glfwCreateWindow(120, 80, "GLFW", NULL, NULL);
    CHECK(window);
    glfwMakeContextCurrent(window);
    for (int width, height; !exists("end"); glfwSwapBuffers(window)) {
        if (exists("grow")) glfwSetWindowSize(window, 200, 100);
        glfwPollEvents();
        glfwGetFramebufferSize(window, &width, &height);
        draw(width, height);
    }
    glfwTerminate();
}

static EGLDisplay display;
static EGLConfig config;
static EGLSurface surface;
static struct wl_egl_window *egl_window;

static void start_egl(struct wl_display *native) {
    display = eglGetPlatformDisplay(EGL_PLATFORM_WAYLAND_KHR, native, NULL);
    CHECK(eglInitialize(display, NULL, NULL) && eglBindAPI(EGL_OPENGL_API));
    EGLint count, wanted[] = {EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_SURFACE_TYPE, EGL_WINDOW_BIT, EGL_NONE};
    CHECK(eglChooseConfig(display, wanted, &config, 1, &count) && count);
}

static void open_egl_window(void) {
    SDL_SysWMinfo system;
    SDL_VERSION(&system.version);
    CHECK(SDL_GetWindowWMInfo(open_sdl_window(0), &system));
    start_egl(system.info.wl.display);
    egl_window = wl_egl_window_create(system.info.wl.surface, 120, 80);
    CHECK(surface = eglCreatePlatformWindowSurface(display, config, egl_window, NULL));
    CHECK(eglMakeCurrent(display, surface, surface, eglCreateContext(display, config, EGL_NO_CONTEXT, NULL)));
    CHECK(eglSwapInterval(display, 0));
    check_renderer();
}

static int attached_width(void) {
    int width, height;
    wl_egl_window_get_attached_size(egl_window, &width, &height);
    return width;
}

static int swapped_width(void) {
    CHECK(eglSwapBuffers(display, surface));
    return attached_width();
}

static void a_frame_keeps_the_size_of_its_first_drawing(void) {
    open_egl_window();
    glViewport(0, 0, 120, 80);
    clear(BLUE);
    wl_egl_window_resize(egl_window, 200, 100, 0, 0);
    fill_top(RED);
    EQUAL(gl_pixel(0, 0), BLUE);
    EQUAL(swapped_width(), 120);
    /* Compiling a list draws nothing. */
    glNewList(1, GL_COMPILE);
    fill(RED);
    glEndList();
    wl_egl_window_resize(egl_window, 160, 100, 0, 0);
    glCallList(1);
    EQUAL(swapped_width(), 160);
    CHECK(eglTerminate(display));
}

static void a_swap_with_no_drawing_takes_a_new_size(void) {
    open_egl_window();
    wl_egl_window_resize(egl_window, 200, 100, 0, 0);
    EQUAL(swapped_width(), 200);
    CHECK(eglTerminate(display));
}

static void a_flush_of_the_back_buffer_attaches_nothing(void) {
    open_egl_window();
    clear(BLUE);
    glFlush();
    EQUAL(attached_width(), 0);
    EQUAL(swapped_width(), 120);
    CHECK(eglTerminate(display));
}

static void the_default_display_has_configs_for_windows(void) { start_egl(EGL_DEFAULT_DISPLAY); }

static void a_pixmap_is_a_bad_parameter(void) {
    open_egl_window();
    CHECK(!eglCreatePlatformPixmapSurface(display, config, &(Pixmap){1}, NULL));
    EQUAL(eglGetError(), EGL_BAD_PARAMETER);
    CHECK(eglTerminate(display));
}

MAIN(CASE(sdl), CASE(sdl_with_relicgl_h), CASE(glfw), CASE(a_frame_keeps_the_size_of_its_first_drawing),
     CASE(a_swap_with_no_drawing_takes_a_new_size), CASE(a_flush_of_the_back_buffer_attaches_nothing),
     CASE(the_default_display_has_configs_for_windows), CASE(a_pixmap_is_a_bad_parameter))
