/* Draws a triangle from vertex arrays with no window, and saves it as triangle.png.
 *
 *     cc triangle.c $(pkg-config --cflags --libs relicgl) -o triangle
 */
#include <relicgl.h>
#include <stdio.h>

static int fail(void) {
    fprintf(stderr, "triangle: %s\n", relicgl_error());
    return 1;
}

int main(void) {
    static const GLdouble corners[][2] = {{-0.9, -0.9}, {0.9, -0.9}, {0, 0.9}};
    static const GLubyte colors[][3] = {{255, 0, 0}, {0, 255, 0}, {0, 0, 255}};

    /* To draw in a window, add RELICGL_DOUBLE_BUFFER, call a relicgl_attach_* function, and end each
     * frame with relicgl_present(). */
    relicgl_context *context = relicgl_create_context(256, 256, RELICGL_DEPTH, NULL);
    if (!context || !relicgl_make_current(context)) return fail();

    glClearColor(1, 1, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glVertexPointer(2, GL_DOUBLE_EXT, 0, corners);
    glColorPointer(3, GL_UNSIGNED_BYTE, 0, colors);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_COLOR_ARRAY);
    glDrawArrays(GL_TRIANGLES, 0, 3);

    if (!relicgl_save_png("triangle.png")) return fail();
    printf("triangle.png, drawn by %s\n", glGetString(GL_RENDERER));
    relicgl_destroy_context(context);
    return 0;
}
