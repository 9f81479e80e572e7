/* Programs for the command's flags. Frame N is cleared to the blue value N, with a red upper half. */
#include "glx.h"

static void draw_frames(Bool is_double) {
    Window window = start(is_double);
    for (long frame = 1; frame <= 5; frame++) {
        clear(frame);
        fill_top(RED);
        if (is_double) glXSwapBuffers(display, window);
        else glFlush();
    }
    puts("ran to the end");
}

static void double_buffered(void) { draw_frames(True); }
static void single_buffered(void) { draw_frames(False); }

/* Breaks the promise of `count`: changes static elements, and says whether the change was drawn. */
static void change_static_elements(void) {
    enum { COUNT = 3000 };
    static GLfloat corners[COUNT][2] = {{-1, -1}, {3, -1}, {-1, 3}};
    start(True);
    ((PFNGLVERTEXPOINTEREXTPROC)glXGetProcAddress((const GLubyte *)"glVertexPointerEXT"))(2, GL_FLOAT, 0, COUNT, corners);
    glEnableClientState(GL_VERTEX_ARRAY);
    for (int frame = 0; frame < 5; frame++) {
        if (frame == 4) corners[1][0] = -1;
        clear(BLACK);
        glDrawArrays(GL_TRIANGLES, 0, COUNT);
        glFlush();
    }
    puts(gl_pixel(5, 5) == BLACK ? "change drawn" : "change not drawn");
}

MAIN(CASE(double_buffered), CASE(single_buffered), CASE(change_static_elements))
