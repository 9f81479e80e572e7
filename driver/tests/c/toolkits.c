/* SDL and GLFW programs for Wayland. Each shows a window of 120 x 80 whose top half is red and whose bottom
 * half is blue, makes it 200 x 100 once the file "grow" exists, and ends once the file "end" does. */
#include <GLFW/glfw3.h>
#include <SDL.h>
#include <SDL_syswm.h>
#include <relicgl.h>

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

MAIN(CASE(sdl), CASE(sdl_with_relicgl_h), CASE(glfw))
