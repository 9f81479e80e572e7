/* The state, errors and display-list rules of EXT_vertex_array. */
#include "commands.h"

/* Every pointer command with the same parameters. */
static void normal_pointer(GLint size, GLenum type, GLsizei stride, GLsizei count, const void *pointer) {
    (void)size;
    glNormalPointerEXT(type, stride, count, pointer);
}
static void index_pointer(GLint size, GLenum type, GLsizei stride, GLsizei count, const void *pointer) {
    (void)size;
    glIndexPointerEXT(type, stride, count, pointer);
}
static void edge_flag_pointer(GLint size, GLenum type, GLsizei stride, GLsizei count, const void *pointer) {
    (void)size, (void)type;
    glEdgeFlagPointerEXT(stride, count, pointer);
}

#define TYPE(type) (1 << ((type) - GL_BYTE))
enum { COORDINATES = TYPE(GL_SHORT) | TYPE(GL_INT) | TYPE(GL_FLOAT) | TYPE(GL_DOUBLE_EXT) };
enum { UNSIGNED = TYPE(GL_UNSIGNED_BYTE) | TYPE(GL_UNSIGNED_SHORT) | TYPE(GL_UNSIGNED_INT) };

/* A query of 0 means that the array has no such state. */
static const struct array {
    PFNGLVERTEXPOINTEREXTPROC give;
    GLenum enable, stride, count, pointer, size, type;
    int least_size, types;
} ARRAYS[] = {
#define QUERIES(name) GL_##name##_ARRAY_EXT, GL_##name##_ARRAY_STRIDE_EXT, GL_##name##_ARRAY_COUNT_EXT, GL_##name##_ARRAY_POINTER_EXT
    {glVertexPointerEXT, QUERIES(VERTEX), GL_VERTEX_ARRAY_SIZE_EXT, GL_VERTEX_ARRAY_TYPE_EXT, 2, COORDINATES},
    {normal_pointer, QUERIES(NORMAL), 0, GL_NORMAL_ARRAY_TYPE_EXT, 0, COORDINATES | TYPE(GL_BYTE)},
    {glColorPointerEXT, QUERIES(COLOR), GL_COLOR_ARRAY_SIZE_EXT, GL_COLOR_ARRAY_TYPE_EXT, 3,
     COORDINATES | TYPE(GL_BYTE) | UNSIGNED},
    /* Unsigned bytes came with OpenGL 1.1. */
    {index_pointer, QUERIES(INDEX), 0, GL_INDEX_ARRAY_TYPE_EXT, 0, COORDINATES | TYPE(GL_UNSIGNED_BYTE)},
    {glTexCoordPointerEXT, QUERIES(TEXTURE_COORD), GL_TEXTURE_COORD_ARRAY_SIZE_EXT, GL_TEXTURE_COORD_ARRAY_TYPE_EXT, 1,
     COORDINATES},
    {edge_flag_pointer, QUERIES(EDGE_FLAG), 0, 0, 0, 0},
};
#define EACH_ARRAY(each) for (const struct array *each = ARRAYS; each < ARRAYS + LENGTH(ARRAYS); each++)

static void check_query(GLenum name, GLint expected) {
    GLboolean boolean = 2;
    GLfloat single = -1;
    GLdouble wide = -1;
    PASSES(glGetBooleanv(name, &boolean); glGetFloatv(name, &single); glGetDoublev(name, &wide));
    EQUAL(gl_integer(name), expected);
    EQUAL(boolean, expected != 0);
    CHECK(single == expected && wide == expected);
}

static void check_array(const struct array *array, GLint size, GLenum type, int stride, int count, const void *pointer) {
    if (array->size) check_query(array->size, size);
    if (array->type) check_query(array->type, type);
    check_query(array->stride, stride);
    check_query(array->count, count);
    EQUAL(gl_pointer(array->pointer), pointer);
}

static void arrays_start_disabled_with_four_floats_and_no_pointer(void) {
    open_context();
    EACH_ARRAY(array) {
        check_array(array, 4, GL_FLOAT, 0, 0, NULL);
        check_query(array->enable, GL_FALSE);
        EQUAL(glIsEnabled(array->enable), GL_FALSE);
    }
}

static void each_array_keeps_its_own_state(void) {
    open_context();
    EACH_ARRAY(array) PASSES(array->give(3, GL_SHORT, 40 + (array - ARRAYS), 70 + (array - ARRAYS), array));
    EACH_ARRAY(array) check_array(array, 3, GL_SHORT, 40 + (array - ARRAYS), 70 + (array - ARRAYS), array);
    glVertexPointer(2, GL_INT, 0, SQUARE);
    check_array(&ARRAYS[0], 2, GL_INT, 0, 0, SQUARE);
}

static void enable_and_disable_take_the_array_tokens(void) {
    open_context();
    EACH_ARRAY(array) {
        PASSES(glEnable(array->enable));
        EACH_ARRAY(other) EQUAL(glIsEnabled(other->enable), other == array);
        check_query(array->enable, GL_TRUE);
        PASSES(glDisableClientState(array->enable));
        check_query(array->enable, GL_FALSE);
        PASSES(glEnableClientState(array->enable); glDisable(array->enable));
        check_query(array->enable, GL_FALSE);
    }
    RAISES(glEnableClientState(GL_LIGHTING), GL_INVALID_ENUM);
}

static void pointer_commands_take_just_their_sizes_and_types(void) {
    open_context();
    EACH_ARRAY(array) {
        for (int size = -1; array->size && size <= 5; size++)
            RAISES(array->give(size, GL_FLOAT, 0, 0, SQUARE), size >= array->least_size && size <= 4 ? 0 : GL_INVALID_VALUE);
        for (GLenum type = GL_BYTE; array->type && type <= GL_DOUBLE_EXT + 1; type++)
            RAISES(array->give(4, type, 0, 0, SQUARE), array->types & TYPE(type) ? 0 : GL_INVALID_ENUM);
    }
}

static void a_failed_pointer_command_changes_nothing(void) {
    open_context();
    EACH_ARRAY(array) {
        array->give(3, GL_INT, 16, 9, SQUARE);
        RAISES(array->give(4, GL_FLOAT, -1, 0, array), GL_INVALID_VALUE);
        RAISES(array->give(4, GL_FLOAT, 0, -1, array), GL_INVALID_VALUE);
        if (array->size) RAISES(array->give(260, GL_FLOAT, 0, 0, array), GL_INVALID_VALUE);
        if (array->type) RAISES(array->give(4, GL_BITMAP, 0, 0, array), GL_INVALID_ENUM);
        check_array(array, 3, GL_INT, 16, 9, SQUARE);
    }
}

static void pointers_and_numbers_have_separate_queries(void) {
    open_context();
    void *pointer = &pointer;
    RAISES(glGetPointervEXT(GL_VERTEX_ARRAY_SIZE_EXT, &pointer), GL_INVALID_ENUM);
    EQUAL(pointer, &pointer);
    RAISES(EQUAL(gl_integer(GL_VERTEX_ARRAY_POINTER_EXT), -1), GL_INVALID_ENUM);
}

static void start_square(void) {
    open_context();
    glVertexPointerEXT(2, GL_FLOAT, 0, 4, SQUARE);
    glEnable(GL_VERTEX_ARRAY_EXT);
}

static void a_failed_draw_draws_nothing(void) {
    start_square();
    RAISES(glDrawArraysEXT(GL_POLYGON + 1, 0, 4), GL_INVALID_ENUM);
    RAISES(glDrawArraysEXT(GL_QUADS, 0, -4), GL_INVALID_VALUE);
    RAISES(glBegin(GL_POINTS); glDrawArraysEXT(GL_QUADS, 0, 4); glEnd(), GL_INVALID_OPERATION);
    RAISES(glDrawElements(GL_QUADS, 4, GL_BYTE, "\0\1\2\3"), GL_INVALID_ENUM);
    RAISES(glDrawElements(GL_QUADS, -4, GL_UNSIGNED_BYTE, "\0\1\2\3"), GL_INVALID_VALUE);
    RAISES(glDrawRangeElements(GL_QUADS, 3, 0, 4, GL_UNSIGNED_BYTE, "\0\1\2\3"), GL_INVALID_VALUE);
    RAISES(glMultiDrawArrays(GL_QUADS, (GLint[]){0, 0}, (GLsizei[]){4, -4}, 2), GL_INVALID_VALUE);
    RAISES(glMultiDrawElements(GL_QUADS, (GLsizei[]){4, -4}, GL_UNSIGNED_BYTE, (const void *[]){"\0\1\2\3", ""}, 2),
           GL_INVALID_VALUE);
    RAISES(glMultiDrawElements(GL_QUADS, NULL, GL_FLOAT, NULL, 0), GL_INVALID_ENUM);
    RAISES(glBegin(GL_POINTS); glMultiDrawArrays(GL_QUADS, NULL, NULL, 0); glEnd(), GL_INVALID_OPERATION);
    PASSES(glDrawArraysEXT(GL_QUADS, 0, 0));
    EQUAL(centre(), BLACK);
    PASSES(glMultiDrawArrays(GL_QUADS, (GLint[]){1, 0}, (GLsizei[]){3, 4}, 2));
    EQUAL(centre(), WHITE);
}

static void giving_an_array_inside_begin_is_no_error(void) {
    open_context();
    EACH_ARRAY(array) PASSES(glBegin(GL_POINTS); array->give(3, GL_FLOAT, 0, 0, SQUARE); glEnd());
}

static void an_element_sets_current_values_without_the_vertex_array(void) {
    open_context();
    glColorPointerEXT(3, GL_UNSIGNED_BYTE, 0, 0, "\377\0\0\0\377\0");
    glEnable(GL_COLOR_ARRAY_EXT);
    PASSES(glDrawArraysEXT(GL_POINTS, 0, 2); glArrayElementEXT(1));
    EQUAL(centre(), BLACK);
    glRectfv(SQUARE[0], SQUARE[2]);
    EQUAL(centre(), GREEN);
}

static void elements_past_count_are_read_at_each_draw(void) {
    open_context();
    GLfloat corners[2][4][2];
    GLubyte colors[2][4][3] = {0};
    for (int quad = 0; quad < 2; quad++) memcpy(corners[quad], SQUARE, sizeof SQUARE);
    glVertexPointerEXT(2, GL_FLOAT, 0, 8, corners);
    glColorPointerEXT(3, GL_UNSIGNED_BYTE, 0, 4, colors);
    glEnable(GL_VERTEX_ARRAY_EXT);
    glEnable(GL_COLOR_ARRAY_EXT);
    for (int grey = 1; grey < 6; grey++) {
        memset(colors[1], grey, sizeof colors[1]);
        glDrawArraysEXT(GL_QUADS, 0, 8);
        memset(colors[1], 99, sizeof colors[1]);
        EQUAL(centre(), grey * 0x010101);
    }
}

static void giving_an_array_again_renews_its_static_elements(void) {
    enum { COUNT = 8000 };
    static GLfloat corners[COUNT][2];
    static GLubyte colors[COUNT][4];
    open_context();
    memcpy(corners[COUNT - 4], SQUARE, sizeof SQUARE);
    glVertexPointerEXT(2, GL_FLOAT, 0, COUNT, corners);
    glEnable(GL_VERTEX_ARRAY_EXT);
    glEnable(GL_COLOR_ARRAY_EXT);
    for (int grey = 1; grey < 4; grey++) {
        memset(colors, grey, sizeof colors);
        glColorPointerEXT(4, GL_UNSIGNED_BYTE, 0, COUNT, colors);
        for (int frame = 0; frame < 4; frame++) {
            glDrawArraysEXT(GL_QUADS, 0, COUNT);
            EQUAL(centre(), grey * 0x010101);
        }
    }
}

static void lists_take_array_data_but_not_array_state(void) {
    open_context();
    GLfloat corners[4][2];
    memcpy(corners, SQUARE, sizeof corners);
    glNewList(1, GL_COMPILE);
    glVertexPointerEXT(2, GL_FLOAT, 0, 0, corners);
    glEnable(GL_VERTEX_ARRAY_EXT);
    CHECK(glIsEnabled(GL_VERTEX_ARRAY_EXT));
    EQUAL(gl_pointer(GL_VERTEX_ARRAY_POINTER_EXT), corners);
    glDrawArraysEXT(GL_QUADS, 0, 4);
    RAISES(glVertexPointerEXT(2, GL_FLOAT, 0, -1, corners), GL_INVALID_VALUE);
    glEndList();
    EQUAL(centre(), BLACK);

    memset(corners, 0, sizeof corners);
    glVertexPointerEXT(3, GL_SHORT, 0, 0, NULL);
    glDisable(GL_VERTEX_ARRAY_EXT);
    PASSES(glCallList(1));
    EQUAL(centre(), WHITE);
    CHECK(!glIsEnabled(GL_VERTEX_ARRAY_EXT));
    check_array(&ARRAYS[0], 3, GL_SHORT, 0, 0, NULL);
}

static void only_the_client_stack_saves_arrays(void) {
    start_square();
    glPushClientAttrib(GL_CLIENT_ALL_ATTRIB_BITS);
    glPushAttrib(GL_ALL_ATTRIB_BITS);
    glVertexPointerEXT(3, GL_INT, 20, 7, ARRAYS);
    glDisable(GL_VERTEX_ARRAY_EXT);
    PASSES(glPopAttrib());
    check_array(&ARRAYS[0], 3, GL_INT, 20, 7, ARRAYS);
    CHECK(!glIsEnabled(GL_VERTEX_ARRAY_EXT));
    PASSES(glPopClientAttrib());
    check_array(&ARRAYS[0], 2, GL_FLOAT, 0, 4, SQUARE);
    CHECK(glIsEnabled(GL_VERTEX_ARRAY_EXT));
}

MAIN(CASE(arrays_start_disabled_with_four_floats_and_no_pointer),
     CASE(each_array_keeps_its_own_state),
     CASE(enable_and_disable_take_the_array_tokens),
     CASE(pointer_commands_take_just_their_sizes_and_types),
     CASE(a_failed_pointer_command_changes_nothing),
     CASE(pointers_and_numbers_have_separate_queries),
     CASE(a_failed_draw_draws_nothing),
     CASE(giving_an_array_inside_begin_is_no_error),
     CASE(an_element_sets_current_values_without_the_vertex_array),
     CASE(elements_past_count_are_read_at_each_draw),
     CASE(giving_an_array_again_renews_its_static_elements),
     CASE(lists_take_array_data_but_not_array_state),
     CASE(only_the_client_stack_saves_arrays))
