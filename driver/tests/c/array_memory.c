/* What memory a draw may touch, and draws whose arrays cannot be read. */
#include "commands.h"

/* The drawn elements start here. Those before them lie in unmapped memory. */
enum { FIRST = 100 };

static GLuint *indices_of(int count) {
    GLuint *indices = guarded(count * sizeof *indices, GUARD_AFTER);
    for (int i = 0; i < count; i++) indices[i] = FIRST + i;
    return indices;
}

static void draw_arrays(int count) { glDrawArraysEXT(GL_QUADS, FIRST, count); }

static void draw_elements(int count) { glDrawElements(GL_QUADS, count, GL_UNSIGNED_INT, indices_of(count)); }

/* The range only bounds the indices: it does not promise that all of it can be read. */
static void draw_loose_range(int count) {
    glDrawRangeElements(GL_QUADS, 0, FIRST + count + 50, count, GL_UNSIGNED_INT, indices_of(count));
}

static void draw_each_element(int count) {
    glBegin(GL_QUADS);
    for (int i = 0; i < count; i++) glArrayElementEXT(FIRST + i);
    glEnd();
}

static void draw_list(int count) {
    glNewList(1, GL_COMPILE);
    draw_arrays(count);
    draw_elements(count);
    glEndList();
    glCallList(1);
}

static void draw_locked(int count) {
    glLockArraysEXT(0, FIRST + count + 50);
    for (int pass = 0; pass < 3; pass++) draw_elements(count);
    glUnlockArraysEXT();
}

/* An array whose last element has no padding after it. Gives the address of element 0. */
static const void *guarded_array(int count, int stride, const void *last_four, int size, enum guard guard) {
    char *drawn = guarded((count - 1) * stride + size, guard);
    for (int i = 0; i < 4; i++) memcpy(drawn + (count - 4 + i) * stride, (const char *)last_four + i * size, size);
    return (const void *)((uintptr_t)drawn - FIRST * stride);
}

/* Draws `count` elements, of which the last four cover the viewport in green. */
static void draw_guarded(void (*draw)(int), int count, int static_count, int padding, enum guard guard) {
    static const GLubyte green[4][3] = {{0, 255, 0}, {0, 255, 0}, {0, 255, 0}, {0, 255, 0}};
    int corner_step = sizeof *SQUARE + padding, color_step = sizeof *green + padding;
    glVertexPointerEXT(2, GL_FLOAT, corner_step, static_count, guarded_array(count, corner_step, SQUARE, sizeof *SQUARE, guard));
    glColorPointerEXT(3, GL_UNSIGNED_BYTE, color_step, static_count, guarded_array(count, color_step, green, sizeof *green, guard));
    /* By the last of these frames, static elements are on the GPU. */
    for (int frame = 0; frame < 4; frame++) {
        clear(BLACK);
        PASSES(draw(count));
        EQUAL(centre(), GREEN);
    }
}

static void check_guards(void (*draw)(int)) {
    open_context();
    glEnable(GL_VERTEX_ARRAY_EXT);
    glEnable(GL_COLOR_ARRAY_EXT);
    const int counts[] = {4, 20000}, paddings[] = {0, 1, 8};
    for (size_t c = 0; c < LENGTH(counts); c++)
        for (size_t p = 0; p < LENGTH(paddings); p++)
            for (enum guard guard = GUARD_BEFORE; guard <= GUARD_AFTER; guard++) {
                draw_guarded(draw, counts[c], 0, paddings[p], guard);
                draw_guarded(draw, counts[c], FIRST + counts[c] / 2, paddings[p], guard);
                draw_guarded(draw, counts[c], INT_MAX, paddings[p], guard);
            }
}

static void draw_arrays_reads_only_the_drawn_elements(void) { check_guards(draw_arrays); }
static void draw_elements_reads_only_the_drawn_elements(void) { check_guards(draw_elements); }
static void a_loose_index_range_is_not_read(void) { check_guards(draw_loose_range); }
static void array_element_reads_only_its_element(void) { check_guards(draw_each_element); }
static void a_list_reads_only_the_drawn_elements(void) { check_guards(draw_list); }
static void locking_reads_only_the_drawn_elements(void) { check_guards(draw_locked); }

static void disabled_arrays_and_empty_draws_read_nothing(void) {
    open_context();
    const char *unreadable = (char *)guarded(1, GUARD_AFTER) + 1;
    glVertexPointerEXT(2, GL_FLOAT, 0, 4, unreadable);
    glColorPointerEXT(3, GL_FLOAT, 0, 4, unreadable);
    glEnable(GL_VERTEX_ARRAY_EXT);
    PASSES(glDrawArraysEXT(GL_QUADS, 0, 0); glDrawElements(GL_QUADS, 0, GL_UNSIGNED_INT, unreadable));
    PASSES(glDrawElements(GL_QUADS, 0, GL_UNSIGNED_INT, NULL); glMultiDrawArrays(GL_QUADS, NULL, NULL, 0));
    glVertexPointerEXT(2, GL_FLOAT, 0, 4, SQUARE);
    PASSES(glDrawArraysEXT(GL_QUADS, 0, 4));
    EQUAL(centre(), WHITE);
}

static void a_null_array_stops_only_the_draws_that_need_it(void) {
    const GLenum arrays[] = {GL_VERTEX_ARRAY, GL_NORMAL_ARRAY,        GL_COLOR_ARRAY,
                             GL_INDEX_ARRAY,  GL_TEXTURE_COORD_ARRAY, GL_EDGE_FLAG_ARRAY};
    void (*const draws[])(int) = {draw_arrays, draw_elements, draw_each_element, draw_list};
    static GLfloat corners[FIRST + 4][2];
    memcpy(corners[FIRST], SQUARE, sizeof SQUARE);
    open_context();
    glEnable(GL_VERTEX_ARRAY_EXT);
    for (size_t a = 0; a < LENGTH(arrays); a++) {
        glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT);
        if (arrays[a] != GL_VERTEX_ARRAY) glVertexPointer(2, GL_FLOAT, 0, corners);
        glEnable(arrays[a]);
        for (size_t d = 0; d < LENGTH(draws); d++) {
            /* Elements and lists leave out any array but that of the vertices. */
            int is_needed = arrays[a] == GL_VERTEX_ARRAY || (arrays[a] == GL_COLOR_ARRAY && d < 2);
            glDeleteLists(1, 1);
            clear(BLACK);
            draws[d](4);
            EQUAL(glGetError(), is_needed ? GL_INVALID_OPERATION : GL_NO_ERROR);
            EQUAL(centre(), is_needed ? BLACK : WHITE);
        }
        glPopClientAttrib();
    }
    clear(BLACK);
    glVertexPointer(2, GL_FLOAT, 0, corners);
    RAISES(glDrawElements(GL_QUADS, 4, GL_UNSIGNED_BYTE, NULL), GL_INVALID_OPERATION);
    PASSES(draw_arrays(4));
    EQUAL(centre(), WHITE);
}

static void negative_elements_are_not_read(void) {
    open_context();
    glVertexPointerEXT(2, GL_FLOAT, 0, 0, memcpy(guarded(sizeof SQUARE, GUARD_BEFORE), SQUARE, sizeof SQUARE));
    glEnable(GL_VERTEX_ARRAY_EXT);
    RAISES(glDrawArraysEXT(GL_POLYGON, -1, 5), GL_INVALID_VALUE);
    RAISES(glDrawArraysEXT(GL_POLYGON, INT_MIN, 4), GL_INVALID_VALUE);
    RAISES(glMultiDrawArrays(GL_POLYGON, (GLint[]){-1}, (GLsizei[]){5}, 1), GL_INVALID_VALUE);
    RAISES(glBegin(GL_POINTS); glArrayElementEXT(-1); glEnd(), GL_INVALID_VALUE);
    EQUAL(centre(), BLACK);
}

static void overflowing_ranges_draw_nothing(void) {
    open_context();
    glEnable(GL_VERTEX_ARRAY_EXT);
    glVertexPointerEXT(2, GL_FLOAT, 0, 0, guarded_copy(SQUARE, sizeof SQUARE));
    RAISES(glDrawArraysEXT(GL_QUADS, INT_MAX, 4), GL_INVALID_VALUE);
    RAISES(glDrawArraysEXT(GL_QUADS, 4, INT_MAX), GL_INVALID_VALUE);
    RAISES(glMultiDrawArrays(GL_QUADS, (GLint[]){INT_MAX}, (GLsizei[]){INT_MAX}, 1), GL_INVALID_VALUE);

    glVertexPointerEXT(2, GL_FLOAT, INT_MAX, 0, SQUARE);
    RAISES(glDrawArraysEXT(GL_QUADS, INT_MAX - 4, 4), GL_INVALID_OPERATION);
    RAISES(glDrawArraysEXT(GL_QUADS, 0, INT_MAX), GL_INVALID_OPERATION);
    RAISES(glDrawElements(GL_POINTS, 1, GL_UNSIGNED_INT, (GLuint[]){UINT_MAX}), GL_INVALID_OPERATION);

    glVertexPointerEXT(2, GL_FLOAT, 0, 0, (const void *)(UINTPTR_MAX - 8));
    RAISES(glDrawArraysEXT(GL_QUADS, 0, 4), GL_INVALID_OPERATION);
    RAISES(glArrayElementEXT(2), GL_INVALID_OPERATION);
    EQUAL(centre(), BLACK);
}

static void pages_between_indexed_elements_are_not_read(void) {
    enum { COUNT = 4000 };
    size_t page = sysconf(_SC_PAGESIZE);
    char *memory = guarded(3 * page, GUARD_AFTER);
    memcpy(memory + page - sizeof SQUARE / 2, SQUARE, sizeof SQUARE / 2);
    memcpy(memory + 2 * page, SQUARE + 2, sizeof SQUARE / 2);
    CHECK(!mprotect(memory + page, page, PROT_NONE));
    GLuint in_page = page / sizeof *SQUARE, *indices = guarded(COUNT * sizeof *indices, GUARD_AFTER);
    for (int i = 0; i < COUNT; i++) indices[i] = (i % 4 < 2 ? in_page - 2 : 2 * in_page) + i % 2;

    open_context();
    glEnable(GL_VERTEX_ARRAY_EXT);
    for (int is_static = 0; is_static < 2; is_static++) {
        glVertexPointerEXT(2, GL_FLOAT, 0, is_static * 3 * in_page, memory);
        for (int frame = 0; frame < 3; frame++) {
            clear(BLACK);
            PASSES(glDrawElements(GL_QUADS, COUNT, GL_UNSIGNED_INT, indices));
            EQUAL(centre(), WHITE);
        }
    }
}

MAIN(CASE(pages_between_indexed_elements_are_not_read),
     CASE(draw_arrays_reads_only_the_drawn_elements),
     CASE(draw_elements_reads_only_the_drawn_elements),
     CASE(a_loose_index_range_is_not_read),
     CASE(array_element_reads_only_its_element),
     CASE(a_list_reads_only_the_drawn_elements),
     CASE(locking_reads_only_the_drawn_elements),
     CASE(disabled_arrays_and_empty_draws_read_nothing),
     CASE(a_null_array_stops_only_the_draws_that_need_it),
     CASE(negative_elements_are_not_read),
     CASE(overflowing_ranges_draw_nothing))
