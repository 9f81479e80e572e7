/* Programs that leave floating-point traps on, as Free Pascal, SBCL and gfortran -ffpe-trap do. */
#define _GNU_SOURCE
#include <EGL/egl.h>
#include <fenv.h>
#include <math.h>
#include <xmmintrin.h>

#include "glx.h"

enum { USUAL = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW };
static const float SIGNALLING = __builtin_nansf("");

/* The control bits of SSE and of the x87. */
static unsigned long environment(void) {
    unsigned short x87;
    __asm__ volatile("fnstcw %0" : "=m"(x87));
    return (_mm_getcsr() & 0xFFC0) << 16 | x87;
}

/* An exception that was left pending on the x87 would fire at the `fwait`. */
#define KEEPS(...)                                \
    do {                                          \
        unsigned long before = environment();     \
        __VA_ARGS__;                              \
        __asm__ volatile("fwait");                \
        EQUAL(environment(), before);             \
    } while (0)

#define GIVE_COLOR(suffix, Type)                   \
    glColor3##suffix(i, 100, 0);                   \
    glColor3##suffix##v((Type[]){0, i, 7});        \
    glColor4##suffix(0, i, 7, 0);                  \
    glColor4##suffix##v((Type[]){0, i, 7, 0});
#define GIVE(suffix, Type) GIVE_COLOR(suffix, Type) glNormal3##suffix(0, i, 1), glNormal3##suffix##v((Type[]){0, i, 1});

/* Long enough to be handed on in parts, and with every kind of number that arithmetic objects to. */
static void give_wild_vertices(GLenum mode) {
    static const double doubles[][3] = {{1e300, -1e300, 0}, {1e-300, 1e-40, 0}, {NAN, INFINITY, __builtin_nans("")}};
    static const float floats[][4] = {{3e38f, 3e38f, 0, 0}, {0, 0, 0, 0}, {NAN, INFINITY, SIGNALLING, 1e-44f}};
    glEnableClientState(GL_VERTEX_ARRAY);
    glVertexPointer(3, GL_DOUBLE, 0, doubles);
    glEnableClientState(GL_NORMAL_ARRAY);
    glNormalPointer(GL_BYTE, 0, "any bytes");
    glBegin(mode);
    for (int i = 0; i < 999; i++) {
        glColor4fv(floats[i % 3]);
        GIVE(b, GLbyte) GIVE(s, GLshort) GIVE(i, GLint) GIVE_COLOR(ub, GLubyte) GIVE_COLOR(us, GLushort) GIVE_COLOR(ui, GLuint)
        glNormal3dv(doubles[i % 3]);
        glTexCoord2d(1e300, 0.1);
        glTexCoord3d(0.1, i, 0.3);
        glVertex4fv(floats[i % 3]);
        glVertex3dv(doubles[i % 3]);
        glVertex2i(0x7FFFFFF1, i);
        glArrayElement(i % 3);
    }
    glEnd();
    glDrawArrays(mode, 0, 3);
}

static void draw_wildly(void) {
    static GLfloat feedback[64];
    glPushAttrib(GL_ALL_ATTRIB_BITS);
    glPushMatrix();
    glRotatef(0, 0, 0, 0);
    glScaled(1e300, 0, 3e38);
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glEnable(GL_NORMALIZE);
    glEnable(GL_FOG);
    glFogf(GL_FOG_END, 0);
    glLineWidth(3);
    give_wild_vertices(GL_TRIANGLES);
    give_wild_vertices(GL_LINE_STRIP);
    glNewList(1, GL_COMPILE_AND_EXECUTE);
    give_wild_vertices(GL_QUADS);
    glEndList();
    glFeedbackBuffer(64, GL_3D_COLOR, feedback);
    glRenderMode(GL_FEEDBACK);
    give_wild_vertices(GL_TRIANGLE_STRIP);
    glCallList(1);
    glRenderMode(GL_RENDER);
    glRasterPos4f(0, 0, 0, 0);
    glPopMatrix();
    glPopAttrib();
    clear(BLACK);
    fill(GREEN);
    EQUAL(gl_pixel(3, 3), GREEN);
    EQUAL(glGetError(), GL_NO_ERROR);
}

static void run_glx_with(int traps) {
    feenableexcept(traps);
    Window window;
    KEEPS(window = start(True));
    KEEPS(draw_wildly());
    KEEPS(glXSwapBuffers(display, window));
    SHOWS(display, window, 3, 3, GREEN);
    EQUAL(fegetexcept(), traps);
}

static void traps_from_the_start_spare_glx_and_its_threads(void) { run_glx_with(USUAL); }
static void every_trap_at_once_spares_glx(void) { run_glx_with(FE_ALL_EXCEPT); }

static void traps_from_the_start_spare_egl(void) {
    feenableexcept(USUAL | FE_UNDERFLOW);
    EGLDisplay egl = eglGetDisplay(EGL_DEFAULT_DISPLAY);
    EGLConfig config;
    EGLint count;
    CHECK(eglInitialize(egl, NULL, NULL) && eglBindAPI(EGL_OPENGL_API));
    CHECK(eglChooseConfig(egl, (EGLint[]){EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_NONE}, &config, 1, &count));
    EGLSurface surface = eglCreatePbufferSurface(egl, config, (EGLint[]){EGL_WIDTH, 8, EGL_HEIGHT, 8, EGL_NONE});
    KEEPS(CHECK(eglMakeCurrent(egl, surface, surface, eglCreateContext(egl, config, NULL, NULL))));
    check_renderer();
    KEEPS(draw_wildly());
    KEEPS(CHECK(eglTerminate(egl)));
}

static void traps_of_sse_alone_may_come_on_between_two_vertices(void) {
    static GLuint hits[16];
    start(True);
    glSelectBuffer(16, hits);
    glRenderMode(GL_SELECT);
    glScalef(3e38f, 3e38f, 1);
    glBegin(GL_POINTS);
    glVertex2f(0, 0);
    _mm_setcsr(_mm_getcsr() & ~(_MM_MASK_MASK - _MM_MASK_INEXACT));
    for (int i = 0; i < 2000; i++) KEEPS(glVertex3d(3e38, 1e300, 1e-300));
    KEEPS(glEnd());
    EQUAL(glRenderMode(GL_RENDER), 1);
}

static void an_exception_pending_on_the_x87_does_not_fire_in_a_command(void) {
    start(True);
    volatile long double zero = 0, infinite = 1 / zero;
    (void)infinite;
    feenableexcept(FE_DIVBYZERO);
    glClear(GL_COLOR_BUFFER_BIT);
    glFinish();
    EQUAL(fegetexcept(), FE_DIVBYZERO);
}

static void another_rounding_mode_is_kept_and_changes_no_result(void) {
    start(True);
    fesetround(FE_DOWNWARD);
    GLfloat matrix[16];
    KEEPS(glTranslated(0.1, 0, 0); glGetFloatv(GL_MODELVIEW_MATRIX, matrix));
    CHECK(matrix[12] == 0.1f);
}

MAIN(CASE(traps_from_the_start_spare_glx_and_its_threads), CASE(every_trap_at_once_spares_glx),
     CASE(traps_from_the_start_spare_egl), CASE(traps_of_sse_alone_may_come_on_between_two_vertices),
     CASE(an_exception_pending_on_the_x87_does_not_fire_in_a_command),
     CASE(another_rounding_mode_is_kept_and_changes_no_result))
