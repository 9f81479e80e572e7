/* Shaders as C sees them: strings, room for texts, and ARB_shader_objects' handles. */
#include "commands.h"

static const char *const PARTS[] = {"uniform vec3 tints[2];", "void main() { gl_FragColor.rgb = tints[1]; }not this"};
static const GLint LENGTHS[] = {-1, 44};

static void strings_are_joined_and_texts_are_cut_to_their_room(void) {
    open_context();
    GLuint shader = glCreateShader(GL_FRAGMENT_SHADER), program = glCreateProgram();
    glShaderSource(shader, 2, PARTS, LENGTHS);
    RAISES(glShaderSource(shader, 1, (const char *const[]){NULL}, NULL), GL_INVALID_OPERATION);
    glCompileShader(shader);
    glAttachShader(program, shader);
    RAISES(EQUAL(glGetUniformLocation(program, "tints"), -1), GL_INVALID_OPERATION);
    glLinkProgram(program);
    glUseProgram(program);
    const GLfloat tints[] = {1, 0, 0, 0, 0, 1};
    glUniform3fv(glGetUniformLocation(program, "tints[0]"), 2, guarded_copy(tints, sizeof tints));
    fill(WHITE);
    EQUAL(gl_pixel(1, 1), BLUE);

    char *room = guarded_copy("........", 8);
    GLint length, size;
    GLenum type;
    glGetShaderSource(shader, 8, &length, room);
    CHECK(length == 7 && !strcmp(room, "uniform"));
    glGetActiveUniform(program, 0, 4, NULL, &size, &type, room);
    CHECK(size == 2 && type == GL_FLOAT_VEC3 && !strcmp(room, "tin"));
    EQUAL(glGetError(), GL_NO_ERROR);
}

static void arb_names_reach_the_same_objects(void) {
    open_context();
    GLhandleARB shader = glCreateShaderObjectARB(GL_VERTEX_SHADER_ARB), program = glCreateProgramObjectARB();
    glShaderSourceARB(shader, 1, (const char *[]){"void main() { gl_Position = 1; }"}, NULL);
    glCompileShaderARB(shader);
    GLint kind;
    GLfloat status = 1;
    char log[80];
    glGetObjectParameterivARB(program, GL_OBJECT_TYPE_ARB, &kind);
    glGetObjectParameterfvARB(shader, GL_OBJECT_COMPILE_STATUS_ARB, &status);
    glGetInfoLogARB(shader, sizeof log, NULL, log);
    CHECK(kind == GL_PROGRAM_OBJECT_ARB && status == 0 && strstr(log, "expected `vec4`"));
    glDeleteObjectARB(shader);
    CHECK(!glIsShader(shader) && glIsProgram(program) && !glIsProgramARB(program));
    EQUAL(glGetError(), GL_NO_ERROR);
}

MAIN(CASE(strings_are_joined_and_texts_are_cut_to_their_room), CASE(arb_names_reach_the_same_objects))
