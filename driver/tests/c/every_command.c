/* Calls each command named in the arguments of a program that is linked with relicgl itself. */
#include <relicgl.h>

#include "check.h"

/* All arguments are zero. On the ABIs tested, a callee ignores those that it does not take. */
static long call_with_zeros(const char *name) {
    long (*command)(long, long, long, long, long, long, long, long, long, long, long, long, double, double, double,
                    double, double, double) = (void *)relicgl_get_proc_address(name);
    check_equal(!!command, 1, name, __FILE__, __LINE__);
    return command(0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
}

int main(int count, char **names) {
    GLint untouched = 7;
    for (int i = 1; i < count; i++) call_with_zeros(names[i]);
    glGetIntegerv(GL_MAX_LIGHTS, &untouched);
    CHECK(untouched == 7 && !glGetString(GL_VERSION) && !glGenLists(1) && !glIsEnabled(GL_DITHER) && !glGetError());

    CHECK(relicgl_make_current(relicgl_create_context(8, 8, 0, NULL)));
    EQUAL(glGetError(), GL_NO_ERROR);
    for (int i = 1; i < count; i++) {
        /* At once, between Begin and End, and through a display list. */
        call_with_zeros(names[i]);
        glEnd();
        glBegin(GL_POINTS);
        call_with_zeros(names[i]);
        glEnd();
        glNewList(1, GL_COMPILE);
        call_with_zeros(names[i]);
        glEndList();
        glCallList(1);
        glEnd();
    }
    glFinish();
    return 0;
}
