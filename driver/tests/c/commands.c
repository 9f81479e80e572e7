/* The rules that all commands share: errors, conversions, spellings and pointers. */
#include <math.h>

#include "commands.h"

#define HOLDS(name, ...) check_floats(name, (GLfloat[]){__VA_ARGS__}, LENGTH(((GLfloat[]){__VA_ARGS__})), __LINE__)
static void check_floats(GLenum name, const GLfloat *expected, size_t count, int line) {
    GLfloat *actual = guarded(count * sizeof *actual, GUARD_AFTER);
    glGetFloatv(name, actual);
    for (size_t i = 0; i < count; i++)
        check_equal(lround(actual[i] * 1000), lround(expected[i] * 1000), "a value in thousandths", __FILE__, line);
}

static void the_first_error_stays_until_it_is_read(void) {
    open_context();
    glLineWidth(0);
    glEnable(0);
    glLineWidth(2);
    EQUAL(glGetError(), GL_INVALID_VALUE);
    EQUAL(glGetError(), GL_NO_ERROR);
    HOLDS(GL_LINE_WIDTH, 2);
}

static void each_context_has_its_own_error(void) {
    EGLContext first = open_context();
    glPopMatrix();
    open_context();
    EQUAL(glGetError(), GL_NO_ERROR);
    EGLSurface surface = eglGetCurrentSurface(EGL_DRAW);
    CHECK(eglMakeCurrent(eglGetCurrentDisplay(), surface, surface, first));
    EQUAL(glGetError(), GL_STACK_UNDERFLOW);
}

#define REFUSED(call) RAISES(glBegin(GL_POINTS); call; glEnd(), GL_INVALID_OPERATION)
static void begin_refuses_all_but_vertex_commands(void) {
    open_context();
    REFUSED(EQUAL(glGetError(), GL_NO_ERROR));
    REFUSED(glBegin(GL_POINTS));
    REFUSED(glEnable(GL_FOG));
    REFUSED(glEnable(GL_COLOR_ARRAY_EXT));
    REFUSED(EQUAL(glIsEnabled(GL_DITHER), GL_FALSE));
    REFUSED(glIsEnabled(GL_VERTEX_ARRAY_EXT));
    REFUSED(EQUAL(gl_integer(GL_MAX_LIGHTS), -1));
    REFUSED(EQUAL(gl_integer(GL_VERTEX_ARRAY_SIZE_EXT), -1));
    REFUSED(EQUAL(glGetString(GL_VENDOR), NULL));
    REFUSED(EQUAL(glGenLists(1), 0));
    REFUSED(glIsTexture(1));
    REFUSED(glRectf(0, 0, 1, 1));
    REFUSED(glRasterPos2i(0, 0));
    REFUSED(glTranslatef(1, 0, 0));
    REFUSED(glViewport(0, 0, 1, 1));
    REFUSED(glPixelStorei(GL_PACK_ALIGNMENT, 1));
    REFUSED(glFlush());
    REFUSED(glDeleteTextures(0, NULL));
    RAISES(glEnd(), GL_INVALID_OPERATION);
    CHECK(!glIsEnabled(GL_FOG) && !glIsEnabled(GL_COLOR_ARRAY_EXT));
    PASSES(glBegin(GL_POINTS); glColor3f(0, 0, 0); glIndexi(1); glNormal3b(0, 0, 1); glTexCoord1s(0); glEdgeFlag(GL_TRUE);
           glFogCoordd(0); glMaterialf(GL_FRONT, GL_SHININESS, 1); glEvalPoint1(0); glCallList(1); glEnd());
}

#define DEFERRED(call, error)                              \
    do {                                                   \
        PASSES(glNewList(1, GL_COMPILE); call; glEndList()); \
        RAISES(glCallList(1), error);                      \
    } while (0)
static void a_list_raises_its_errors_when_it_runs(void) {
    open_context();
    DEFERRED(glEnable(0), GL_INVALID_ENUM);
    DEFERRED(glBegin(99), GL_INVALID_ENUM);
    DEFERRED(glLightf(GL_LIGHT0 - 1, GL_SPOT_EXPONENT, 1), GL_INVALID_ENUM);
    DEFERRED(glClear(1), GL_INVALID_VALUE);
    DEFERRED(glScissor(0, 0, -1, 1), GL_INVALID_VALUE);
    DEFERRED(glLineWidth(0), GL_INVALID_VALUE);
    glNewList(1, GL_COMPILE_AND_EXECUTE);
    RAISES(glCullFace(0), GL_INVALID_ENUM);
    glEndList();
    RAISES(glCallList(1), GL_INVALID_ENUM);
}

static void commands_that_lists_skip_fail_at_once(void) {
    open_context();
    glNewList(1, GL_COMPILE);
    RAISES(gl_integer(0), GL_INVALID_ENUM);
    RAISES(glPixelStorei(0, 1), GL_INVALID_ENUM);
    RAISES(glGenTextures(-1, NULL), GL_INVALID_VALUE);
    RAISES(glBindBuffer(0, 0), GL_INVALID_ENUM);
    RAISES(glClientActiveTexture(0), GL_INVALID_ENUM);
    RAISES(glTexImage2D(GL_PROXY_TEXTURE_2D, 0, GL_RGB, -1, 1, 0, GL_RGB, GL_FLOAT, NULL), GL_INVALID_VALUE);
    glEndList();
    PASSES(glCallList(1));
}

static void queries_convert_between_types(void) {
    open_context();
    GLint integers[4];
    GLboolean booleans[4];
    glPointSize(2.6);
    EQUAL(gl_integer(GL_POINT_SIZE), 3);
    glColor4f(1, -1, 0, 0.5);
    glGetIntegerv(GL_CURRENT_COLOR, integers);
    CHECK(integers[0] == INT_MAX && integers[1] == INT_MIN && integers[2] == 0 && integers[3] == INT_MAX / 2);
    glGetBooleanv(GL_CURRENT_COLOR, booleans);
    CHECK(!memcmp(booleans, "\1\1\0\1", 4));
    HOLDS(GL_DITHER, 1);
    HOLDS(GL_MATRIX_MODE, GL_MODELVIEW);
    HOLDS(GL_VIEWPORT, 0, 0, SIDE, SIDE);
    glDepthMask(2);
    EQUAL(gl_integer(GL_DEPTH_WRITEMASK), GL_TRUE);
}

static void integers_are_scaled_only_where_they_are_colours_or_normals(void) {
    open_context();
    glColor3b(127, -128, 0);
    HOLDS(GL_CURRENT_COLOR, 1, -1, 1 / 255., 1);
    glColor4usv((GLushort[]){65535, 0, 13107, 0});
    HOLDS(GL_CURRENT_COLOR, 1, 0, 0.2, 0);
    glSecondaryColor3uiEXT(UINT_MAX, 0, UINT_MAX / 2);
    HOLDS(GL_CURRENT_SECONDARY_COLOR, 1, 0, 0.5, 1);
    glNormal3iv((GLint[]){INT_MIN, 0, INT_MAX});
    HOLDS(GL_CURRENT_NORMAL, -1, 0, 1);
    glTexCoord2s(3, -4);
    HOLDS(GL_CURRENT_TEXTURE_COORDS, 3, -4, 0, 1);
    glIndexubv((GLubyte[]){200});
    HOLDS(GL_CURRENT_INDEX, 200);
    glFogiv(GL_FOG_COLOR, (GLint[]){INT_MAX, 0, INT_MAX / 2, INT_MAX});
    HOLDS(GL_FOG_COLOR, 1, 0, 0.5, 1);
    glFogi(GL_FOG_START, 7);
    HOLDS(GL_FOG_START, 7);
}

static void each_spelling_reaches_its_state(void) {
    open_context();
    const GLdouble matrix[16] = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16};
    glWindowPos2sARB(3, 5);
    HOLDS(GL_CURRENT_RASTER_POSITION, 3, 5, 0, 1);
    glRasterPos4dv((GLdouble[]){1, -1, 0, 2});
    HOLDS(GL_CURRENT_RASTER_POSITION, SIDE * 0.75, SIDE * 0.25, 0.5, 2);
    glMultiTexCoord3ivARB(GL_TEXTURE2, (GLint[]){7, 8, 9});
    glActiveTextureARB(GL_TEXTURE2);
    HOLDS(GL_CURRENT_TEXTURE_COORDS, 7, 8, 9, 1);
    glFogCoorddvEXT(&matrix[5]);
    HOLDS(GL_CURRENT_FOG_COORD, 6);
    glEdgeFlagv((GLboolean[]){GL_FALSE});
    HOLDS(GL_EDGE_FLAG, 0);
    glFogf(GL_FOG_MODE, GL_EXP2);
    HOLDS(GL_FOG_MODE, GL_EXP2);
    PASSES(glLoadTransposeMatrixdARB(matrix));
    HOLDS(GL_MODELVIEW_MATRIX, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15, 4, 8, 12, 16);
}

static void maps_and_names_come_back_in_the_type_asked_for(void) {
    open_context();
    GLushort shorts[2];
    GLuint words[2];
    GLint rounded[2];
    PASSES(glPixelMapfv(GL_PIXEL_MAP_R_TO_R, 2, (GLfloat[]){0.2, 1}); glPixelMapusv(GL_PIXEL_MAP_I_TO_I, 2, (GLushort[]){9, 300}));
    glGetPixelMapusv(GL_PIXEL_MAP_R_TO_R, shorts);
    CHECK(shorts[0] == 13107 && shorts[1] == 65535);
    glGetPixelMapuiv(GL_PIXEL_MAP_I_TO_I, words);
    CHECK(words[0] == 9 && words[1] == 300);
    glMap1d(GL_MAP1_INDEX, -0.7, 2.4, 1, 1, (GLdouble[]){0});
    glGetMapiv(GL_MAP1_INDEX, GL_DOMAIN, rounded);
    CHECK(rounded[0] == -1 && rounded[1] == 2);
    glGenTexturesEXT(2, words);
    glBindTextureEXT(GL_TEXTURE_2D, words[1]);
    CHECK(words[0] && words[0] != words[1] && glIsTextureEXT(words[1]));
    PASSES(glDeleteTexturesEXT(2, words));
    EQUAL(gl_integer(GL_TEXTURE_BINDING_2D), 0);
}

static void a_scalar_command_refuses_a_vector_parameter(void) {
    open_context();
    RAISES(glLightf(GL_LIGHT0, GL_POSITION, 1), GL_INVALID_ENUM);
    RAISES(glMateriali(GL_FRONT, GL_DIFFUSE, 1), GL_INVALID_ENUM);
    RAISES(glFogf(GL_FOG_COLOR, 1), GL_INVALID_ENUM);
    RAISES(glTexGend(GL_S, GL_EYE_PLANE, 1), GL_INVALID_ENUM);
    RAISES(glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, 1), GL_INVALID_ENUM);
}

static void a_vector_is_touched_only_as_far_as_its_parameter_goes(void) {
    open_context();
    GLfloat *three = guarded_copy((GLfloat[]){1, 2, 3}, 3 * sizeof *three);
    PASSES(glLightfv(GL_LIGHT1, GL_SPOT_DIRECTION, three); glMaterialfv(GL_BACK, GL_SHININESS, three + 2));
    PASSES(glNormal3fv(three); glMaterialfv(GL_FRONT, GL_COLOR_INDEXES, three));
    PASSES(glMap1f(GL_MAP1_INDEX, 0, 1, 2, 2, three); glGetMapfv(GL_MAP1_INDEX, GL_COEFF, three + 1));
    CHECK(three[1] == 1 && three[2] == 3);
    PASSES(glGetLightfv(GL_LIGHT1, GL_SPOT_DIRECTION, three); glGetMaterialfv(GL_BACK, GL_SHININESS, three));
    CHECK(three[0] == 3 && three[1] == 2 && three[2] == 3);
    RAISES(glLightfv(GL_LIGHT1, GL_SHININESS, three + 3), GL_INVALID_ENUM);
    RAISES(glMap1f(GL_MAP1_INDEX, 0, 1, INT_MAX, INT_MAX, three), GL_INVALID_VALUE);
}

/* The last row has no padding after it. */
static void an_image_is_touched_only_as_far_as_its_last_pixel(void) {
    open_context();
    GLubyte *image = guarded_copy("\1\2\3-\4\5\6", 7), *copy = guarded(7, GUARD_AFTER);
    PASSES(glWindowPos2i(0, 0); glDrawPixels(1, 2, GL_RGB, GL_UNSIGNED_BYTE, image));
    copy[3] = '-';
    PASSES(glReadPixels(0, 0, 1, 2, GL_RGB, GL_UNSIGNED_BYTE, copy));
    CHECK(!memcmp(copy, image, 7));
    PASSES(glTexImage2D(GL_TEXTURE_2D, 0, 3, 1, 2, 0, GL_RGB, GL_UNSIGNED_BYTE, image));
    PASSES(glGetTexImage(GL_TEXTURE_2D, 0, GL_BGR, GL_UNSIGNED_BYTE, copy));
    CHECK(!memcmp(copy, "\3\2\1-\6\5\4", 7));
    PASSES(glBitmap(8, 2, 0, 0, 0, 0, image + 2); glBitmap(0, 0, 0, 0, 5, 0, NULL));
    HOLDS(GL_CURRENT_RASTER_POSITION, 5, 0, 0, 1);
}

static void selection_and_feedback_fill_the_buffers_given(void) {
    open_context();
    GLuint *hits = guarded(4 * sizeof *hits, GUARD_AFTER);
    GLfloat *values = guarded(3 * sizeof *values, GUARD_AFTER);
    glSelectBuffer(4, hits);
    glFeedbackBuffer(3, GL_2D, values);
    EQUAL(gl_pointer(GL_SELECTION_BUFFER_POINTER), hits);
    EQUAL(gl_pointer(GL_FEEDBACK_BUFFER_POINTER), values);
    glRenderMode(GL_SELECT);
    glPushName(42);
    fill(RED);
    RAISES(glSelectBuffer(1, hits + 3), GL_INVALID_OPERATION);
    EQUAL(glRenderMode(GL_FEEDBACK), 1);
    CHECK(hits[0] == 1 && hits[3] == 42);
    glPassThrough(7);
    EQUAL(glRenderMode(GL_FEEDBACK), 2);
    CHECK(values[0] == GL_PASS_THROUGH_TOKEN && values[1] == 7);
    fill(RED);
    CHECK(glRenderMode(GL_RENDER) < 0 && values[0] == GL_POLYGON_TOKEN);
    EQUAL(centre(), BLACK);
}

static void null_pointers_and_negative_counts_are_errors(void) {
    open_context();
    RAISES(glVertex3fv(NULL), GL_INVALID_VALUE);
    RAISES(glLoadMatrixd(NULL), GL_INVALID_VALUE);
    RAISES(glClipPlane(GL_CLIP_PLANE0, NULL), GL_INVALID_VALUE);
    RAISES(glLightfv(GL_LIGHT0, GL_POSITION, NULL), GL_INVALID_VALUE);
    RAISES(glGetIntegerv(GL_VIEWPORT, NULL), GL_INVALID_VALUE);
    RAISES(glGetPointerv(GL_VERTEX_ARRAY_POINTER, NULL), GL_INVALID_VALUE);
    RAISES(glGenTextures(1, NULL), GL_INVALID_VALUE);
    RAISES(glDeleteBuffers(1, NULL), GL_INVALID_VALUE);
    RAISES(glCallLists(1, GL_INT, NULL), GL_INVALID_VALUE);
    RAISES(glReadPixels(0, 0, 1, 1, GL_RGB, GL_FLOAT, NULL), GL_INVALID_VALUE);
    PASSES(glDrawPixels(1, 1, GL_RGB, GL_FLOAT, NULL));
    RAISES(glPolygonStipple(NULL), GL_INVALID_VALUE);
    RAISES(glMap1d(GL_MAP1_INDEX, 0, 1, 1, 2, NULL), GL_INVALID_VALUE);
    RAISES(glMultiDrawArrays(GL_POINTS, NULL, NULL, 1), GL_INVALID_VALUE);
    GLuint name = 0;
    RAISES(glDeleteTextures(-1, &name), GL_INVALID_VALUE);
    RAISES(glCallLists(-1, GL_INT, &name), GL_INVALID_VALUE);
    RAISES(glViewport(0, 0, -1, 1), GL_INVALID_VALUE);
    RAISES(glReadPixels(0, 0, -1, 1, GL_RGB, GL_FLOAT, &name), GL_INVALID_VALUE);
    PASSES(glGenTextures(0, NULL); glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 2, 2, 0, GL_RGB, GL_FLOAT, NULL));
}

static void unsupported_commands_are_invalid_operations(void) {
    open_context();
    for (int round = 0; round < 2; round++) {
        RAISES(EQUAL(glCheckNamedFramebufferStatus(0, 0), 0), GL_INVALID_OPERATION);
        RAISES(glResetHistogram(GL_HISTOGRAM), GL_INVALID_OPERATION);
#define FOUND(name) ((__typeof__(&name))eglGetProcAddress(#name))
        RAISES(EQUAL(FOUND(glGenFragmentShadersATI)(1), 0), GL_INVALID_OPERATION);
        RAISES(CHECK(FOUND(glGetTextureHandleNV)(1) == 0), GL_INVALID_OPERATION);
        RAISES(CHECK(FOUND(glGetPathLengthNV)(1, 2, 3) == 0), GL_INVALID_OPERATION);
        RAISES(FOUND(glCombinerParameterfNV)(1, 2), GL_INVALID_OPERATION);
        RAISES(EQUAL(((int (*)(void))eglGetProcAddress("glOfSomeLaterYear"))(), 0), GL_INVALID_OPERATION);
    }
}

MAIN(CASE(the_first_error_stays_until_it_is_read),
     CASE(each_context_has_its_own_error),
     CASE(begin_refuses_all_but_vertex_commands),
     CASE(a_list_raises_its_errors_when_it_runs),
     CASE(commands_that_lists_skip_fail_at_once),
     CASE(queries_convert_between_types),
     CASE(integers_are_scaled_only_where_they_are_colours_or_normals),
     CASE(each_spelling_reaches_its_state),
     CASE(maps_and_names_come_back_in_the_type_asked_for),
     CASE(a_scalar_command_refuses_a_vector_parameter),
     CASE(a_vector_is_touched_only_as_far_as_its_parameter_goes),
     CASE(an_image_is_touched_only_as_far_as_its_last_pixel),
     CASE(selection_and_feedback_fill_the_buffers_given),
     CASE(null_pointers_and_negative_counts_are_errors),
     CASE(unsupported_commands_are_invalid_operations))
