/* Makes the draws whose bytes wire_peers.rs expects, in an indirect context. */
#include <GL/glx.h>
#include <stdio.h>

enum { MANY = 50000 };

static const GLbyte normals[][3] = {{1, 2, 3}, {4, 5, 6}, {7, 8, 9}};
static const GLubyte colors[][3] = {{10, 11, 12}, {13, 14, 15}, {16, 17, 18}};
static const GLshort indices[] = {19, 20, 21};
static const GLfloat coordinates[][2] = {{22, 23}, {24, 25}, {26, 27}};
static const GLboolean flags[] = {1, 0, 1};
static const GLdouble corners[][2] = {{28, 29}, {30, 31}, {32, 33}};
static GLint many[MANY][3];

static void draw(void) {
    glNormalPointer(GL_BYTE, 0, normals);
    glColorPointer(3, GL_UNSIGNED_BYTE, 0, colors);
    glIndexPointer(GL_SHORT, 0, indices);
    glTexCoordPointer(2, GL_FLOAT, 0, coordinates);
    glEdgeFlagPointer(0, flags);
    glVertexPointer(2, GL_DOUBLE, 0, corners);

    const GLenum arrays[] = {GL_NORMAL_ARRAY, GL_COLOR_ARRAY, GL_INDEX_ARRAY, GL_TEXTURE_COORD_ARRAY};
    for (int i = 0; i < 4; i++) glEnableClientState(arrays[i]);
    glEnableClientState(GL_VERTEX_ARRAY);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glEnableClientState(GL_EDGE_FLAG_ARRAY);
    glDrawArrays(GL_POLYGON, 0, 3);

    for (int i = 0; i < 4; i++) glDisableClientState(arrays[i]);
    glDisableClientState(GL_EDGE_FLAG_ARRAY);
    for (int i = 0; i < 3 * MANY; i++) many[i / 3][i % 3] = i;
    glVertexPointer(3, GL_INT, 0, many);
    glDrawArrays(GL_POINTS, 0, MANY);
}

int main(void) {
    Display *display = XOpenDisplay(NULL);
    int wanted[] = {GLX_RGBA, GLX_DOUBLEBUFFER, None};
    XVisualInfo *visual = display ? glXChooseVisual(display, 0, wanted) : NULL;
    GLXContext context = visual ? glXCreateContext(display, visual, NULL, False) : NULL;
    if (!context) {
        fputs("cannot make an indirect context\n", stderr);
        return 1;
    }
    Window root = DefaultRootWindow(display);
    XSetWindowAttributes attributes = {.colormap = XCreateColormap(display, root, visual->visual, AllocNone)};
    Window window = XCreateWindow(display, root, 0, 0, 8, 8, 0, visual->depth, InputOutput, visual->visual,
                                  CWColormap | CWBorderPixel, &attributes);
    if (!glXMakeCurrent(display, window, context)) {
        fputs("cannot make the context current\n", stderr);
        return 1;
    }
    draw();
    glFinish();
    return 0;
}
