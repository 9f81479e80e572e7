/* Loads libGL, leaves work pending and unloads it again, several times, as SDL does. */
#include <GL/glx.h>
#include <dlfcn.h>

#include "check.h"

#define CALL(name) ((__typeof__(&name))dlsym(library, #name))

int main(void) {
    for (int round = 0; round < 3; round++) {
        void *library = dlopen("libGL.so.1", RTLD_NOW);
        CHECK(library);
        Display *display = open_display();
        Window window = open_window(display, 0, 64, 48);
        XVisualInfo *visual = CALL(glXChooseVisual)(display, 0, (int[]){GLX_RGBA, GLX_DOUBLEBUFFER, None});
        CHECK(CALL(glXMakeCurrent)(display, window, CALL(glXCreateContext)(display, visual, NULL, True)));
        XFree(visual);
        CHECK(!strncmp((const char *)CALL(glGetString)(GL_RENDERER), "relicgl", 7));
        CALL(glRectf)(-1, -1, 1, 1);
        CALL(glXSwapBuffers)(display, window);
        SHOWS(display, window, 5, 5, WHITE);
        CALL(glXSwapBuffers)(display, window);
        XCloseDisplay(display);
        CHECK(!dlclose(library));
    }
    return 0;
}
