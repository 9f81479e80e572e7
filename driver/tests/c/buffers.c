/* Buffer objects as C sees them: offsets in place of pointers, and mapped memory. */
#include "commands.h"

#define OFFSET(bytes) ((const void *)(uintptr_t)(bytes))

static GLuint bind_new(GLenum target, GLsizeiptr size, const void *data) {
    GLuint name = 0;
    glGenBuffers(1, &name);
    glBindBuffer(target, name);
    glBufferData(target, size, data, GL_STATIC_DRAW);
    return name;
}

static void *map_pointer(void) {
    void *pointer = &pointer;
    glGetBufferPointerv(GL_ARRAY_BUFFER, GL_BUFFER_MAP_POINTER, &pointer);
    return pointer;
}

static void a_pointer_is_an_offset_while_a_buffer_is_bound(void) {
    open_context();
    GLuint name = bind_new(GL_ARRAY_BUFFER, 8 + sizeof SQUARE, NULL);
    glBufferSubData(GL_ARRAY_BUFFER, 8, sizeof SQUARE, guarded_copy(SQUARE, sizeof SQUARE));
    glVertexPointer(2, GL_FLOAT, 0, OFFSET(8));
    glBindBuffer(GL_ARRAY_BUFFER, 0);
    EQUAL(gl_pointer(GL_VERTEX_ARRAY_POINTER), 8);
    EQUAL(gl_integer(GL_VERTEX_ARRAY_BUFFER_BINDING), name);
    glEnableClientState(GL_VERTEX_ARRAY);

    bind_new(GL_ELEMENT_ARRAY_BUFFER, 8, "\0\1\2\3\0\0\0\0");
    PASSES(glDrawElements(GL_QUADS, 4, GL_UNSIGNED_BYTE, OFFSET(4)));
    /* No whole quad lies inside the buffers. */
    PASSES(glDrawElements(GL_QUADS, 4, GL_UNSIGNED_BYTE, OFFSET(5)));
    PASSES(glDrawArrays(GL_QUADS, 1, 4));
    EQUAL(centre(), BLACK);
    PASSES(glMultiDrawElements(GL_QUADS, (GLsizei[]){4, 4}, GL_UNSIGNED_BYTE, (const void *[]){OFFSET(4), OFFSET(0)}, 2));
    EQUAL(centre(), WHITE);
}

static void mapped_memory_is_the_buffer(void) {
    open_context();
    bind_new(GL_ARRAY_BUFFER, sizeof SQUARE, NULL);
    glVertexPointer(2, GL_FLOAT, 0, OFFSET(0));
    glEnableClientState(GL_VERTEX_ARRAY);
    EQUAL(map_pointer(), NULL);

    void *memory = glMapBuffer(GL_ARRAY_BUFFER, GL_WRITE_ONLY);
    CHECK(memory && memory == map_pointer());
    memcpy(memory, SQUARE, sizeof SQUARE);
    RAISES(CHECK(!glMapBuffer(GL_ARRAY_BUFFER, GL_READ_ONLY)), GL_INVALID_OPERATION);
    RAISES(glDrawArrays(GL_QUADS, 0, 4), GL_INVALID_OPERATION);
    RAISES(glBufferSubData(GL_ARRAY_BUFFER, 0, 4, SQUARE), GL_INVALID_OPERATION);
    PASSES(CHECK(glUnmapBuffer(GL_ARRAY_BUFFER)));
    RAISES(CHECK(!glUnmapBuffer(GL_ARRAY_BUFFER)), GL_INVALID_OPERATION);
    EQUAL(map_pointer(), NULL);
    PASSES(glDrawArrays(GL_QUADS, 0, 4));
    EQUAL(centre(), WHITE);

    CHECK(!memcmp(glMapBufferARB(GL_ARRAY_BUFFER, GL_READ_ONLY), SQUARE, sizeof SQUARE));
    CHECK(glUnmapBufferARB(GL_ARRAY_BUFFER));
    void *copy = guarded(8, GUARD_AFTER);
    PASSES(glGetBufferSubData(GL_ARRAY_BUFFER, 16, 8, copy));
    CHECK(!memcmp(copy, SQUARE[2], 8));
}

static void new_data_or_deletion_ends_a_mapping(void) {
    open_context();
    GLuint name = bind_new(GL_ARRAY_BUFFER, 64, NULL);
    CHECK(glMapBuffer(GL_ARRAY_BUFFER, GL_READ_WRITE));
    PASSES(glBufferData(GL_ARRAY_BUFFER, 32, NULL, GL_STREAM_DRAW));
    EQUAL(map_pointer(), NULL);
    CHECK(glMapBuffer(GL_ARRAY_BUFFER, GL_READ_WRITE));
    PASSES(glDeleteBuffers(1, &name));
    glBindBuffer(GL_ARRAY_BUFFER, name);
    EQUAL(map_pointer(), NULL);
}

static void sharing_contexts_see_one_mapping(void) {
    EGLContext first = open_context();
    GLuint name = bind_new(GL_ARRAY_BUFFER, 4, NULL);
    char *memory = glMapBuffer(GL_ARRAY_BUFFER, GL_WRITE_ONLY), copy[4];
    open_shared_context(first);
    glBindBuffer(GL_ARRAY_BUFFER, name);
    EQUAL(map_pointer(), memory);
    memcpy(memory, "abc", 4);
    CHECK(glUnmapBuffer(GL_ARRAY_BUFFER));
    glGetBufferSubData(GL_ARRAY_BUFFER, 0, 4, copy);
    CHECK(!strcmp(copy, "abc"));
}

static void bad_ranges_of_a_buffer_are_errors(void) {
    open_context();
    char *one = guarded(1, GUARD_AFTER);
    RAISES(CHECK(!glMapBuffer(GL_ARRAY_BUFFER, GL_READ_ONLY)), GL_INVALID_OPERATION);
    RAISES(map_pointer(), GL_INVALID_OPERATION);
    bind_new(GL_ARRAY_BUFFER, 16, NULL);
    RAISES(glBufferData(GL_ARRAY_BUFFER, -1, one, GL_STATIC_DRAW), GL_INVALID_VALUE);
#if INTPTR_MAX > INT32_MAX /* no size of 32 bits is past the limit */
    RAISES(glBufferData(GL_ARRAY_BUFFER, INTPTR_MAX, NULL, GL_STATIC_DRAW), GL_OUT_OF_MEMORY);
#endif
    RAISES(glBufferSubData(GL_ARRAY_BUFFER, -1, 1, one), GL_INVALID_VALUE);
    RAISES(glBufferSubData(GL_ARRAY_BUFFER, 16, 1, one), GL_INVALID_VALUE);
    RAISES(glBufferSubData(GL_ARRAY_BUFFER, INTPTR_MAX, INTPTR_MAX, one), GL_INVALID_VALUE);
    RAISES(glGetBufferSubData(GL_ARRAY_BUFFER, 0, 17, one), GL_INVALID_VALUE);
    RAISES(glGetBufferPointerv(GL_ARRAY_BUFFER, GL_BUFFER_SIZE, (void *[]){NULL}), GL_INVALID_ENUM);
}

MAIN(CASE(a_pointer_is_an_offset_while_a_buffer_is_bound),
     CASE(mapped_memory_is_the_buffer),
     CASE(new_data_or_deletion_ends_a_mapping),
     CASE(sharing_contexts_see_one_mapping),
     CASE(bad_ranges_of_a_buffer_are_errors))
