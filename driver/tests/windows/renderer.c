/* A game's renderer: a library that links OpenGL, and cleans up as it is unloaded. loading.c loads it. */
#include "wgl.h"

__declspec(dllexport) void draw(BOOL is_double) {
    start(is_double ? DOUBLE : SINGLE);
    show(GREEN);
    fill_top(RED);
    glFlush();
}

BOOL WINAPI DllMain(HINSTANCE library, DWORD reason, void *is_exiting) {
    (void)library;
    if (reason == DLL_PROCESS_DETACH && context) {
        if (is_exiting) gl_pixel(0, 0), glFinish();
        CHECK((wglMakeCurrent(NULL, NULL) && wglDeleteContext(context)) || is_exiting);
        DestroyWindow(window);
    }
    return TRUE;
}
