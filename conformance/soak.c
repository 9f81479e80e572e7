/* Draws many frames that each make and delete an object of every kind but programs.
 *
 *   soak swapping FRAMES    swaps after each frame
 *   soak unflushed FRAMES   never swaps, flushes or reads
 *   soak linking FRAMES     swaps, and also makes and deletes nearly 3,000 programs
 *
 * It prints "memory:" and its resident MiB at a hundred even steps. When linking it prints the MiB of the heap that
 * are in use, as compiling fragments the heap for a thousand programs or more. */
#define GL_GLEXT_PROTOTYPES
#include <malloc.h>
#include <string.h>

#include "window.h"

enum { SIDE = 64, SAMPLES = 100, LIVE_OBJECTS = 8, LARGEST_TEXTURE = 32, PROGRAMS = 3000 };

typedef struct {
    GLuint texture, list, buffer, arrays, framebuffer, renderbuffer;
} Objects;

/* Names rise for ever and sizes vary, so that nothing can be kept for each name or size unnoticed. */
static Objects create(int frame) {
    static GLubyte texels[LARGEST_TEXTURE * LARGEST_TEXTURE * 4];
    static GLfloat vertices[300][2];
    Objects made = {frame + 1, frame + 1, frame + 1, 0, frame + 1, frame + 1};
    memset(texels, 128 + frame % 128, sizeof texels);
    for (int i = 0; i < COUNT(vertices); i++)
        for (int axis = 0; axis < 2; axis++) vertices[i][axis] = (frame + i * (3 + 4 * axis)) % 17 / 170.0f;

    glBindTexture(GL_TEXTURE_2D, made.texture);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    GLenum format = frame % 5 == 0 ? GL_COMPRESSED_RGBA_S3TC_DXT5_EXT : frame % 5 == 1 ? GL_RGBA16F : GL_RGBA;
    glTexImage2D(GL_TEXTURE_2D, 0, format, 1 + frame % LARGEST_TEXTURE, 1 + frame % 31, 0, GL_RGBA,
                 GL_UNSIGNED_BYTE, texels);

    glBindRenderbuffer(GL_RENDERBUFFER, made.renderbuffer);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH24_STENCIL8, 1 + frame % 29, 1 + frame % 23);
    glBindFramebuffer(GL_FRAMEBUFFER, made.framebuffer);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_STENCIL_ATTACHMENT, GL_RENDERBUFFER, made.renderbuffer);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, made.texture, 0);
    if (glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE) glClear(GL_DEPTH_BUFFER_BIT);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);

    int count = 3 + frame % (COUNT(vertices) - 3);
    glBindBuffer(GL_ARRAY_BUFFER, made.buffer);
    glBufferData(GL_ARRAY_BUFFER, count * sizeof *vertices, vertices, GL_STATIC_DRAW);
    glGenVertexArrays(1, &made.arrays);
    glBindVertexArray(made.arrays);
    glEnableClientState(GL_VERTEX_ARRAY);
    glVertexPointer(2, GL_FLOAT, 0, NULL);
    glDrawArrays(GL_TRIANGLES, 0, count);
    glBindVertexArray(0);

    glBindBuffer(GL_ARRAY_BUFFER, 0);
    glVertexPointer(2, GL_FLOAT, 0, vertices);
    glNewList(made.list, GL_COMPILE);
    glDrawArrays(GL_TRIANGLES, 0, count);
    glRectf(-0.25f, -0.25f, 0, 0);
    glEndList();
    glCallList(made.list);
    return made;
}

static void destroy(const Objects *objects) {
    glDeleteTextures(1, &objects->texture);
    glDeleteLists(objects->list, 1);
    glDeleteBuffers(1, &objects->buffer);
    glDeleteVertexArrays(1, &objects->arrays);
    glDeleteFramebuffers(1, &objects->framebuffer);
    glDeleteRenderbuffers(1, &objects->renderbuffer);
}

static GLuint use_new_program(void) {
    static const char *source = "uniform vec4 tint; uniform sampler2D image;"
                                "void main() { gl_FragColor = tint * texture2D(image, gl_TexCoord[0].st); }";
    GLuint program = glCreateProgram(), shader = glCreateShader(GL_FRAGMENT_SHADER);
    glShaderSource(shader, 1, &source, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
    glDeleteShader(shader);
    glLinkProgram(program);
    glUseProgram(program);
    glUniform4f(glGetUniformLocation(program, "tint"), 1, 1, 1, 1);
    return program;
}

int main(int count, char **arguments) {
    int frames = count == 3 ? atoi(arguments[2]) : 0;
    require(frames >= SAMPLES, "usage: soak swapping|unflushed|linking FRAMES, with at least 100 frames");
    int swapping = strcmp(arguments[1], "unflushed") != 0, linking = strcmp(arguments[1], "linking") == 0;
    int program_period = frames / PROGRAMS + 1;
    GlWindow window = open_window(SIDE, SIDE, 0, 0);
    renew_context(&window);
    glEnable(GL_TEXTURE_2D);
    glEnableClientState(GL_VERTEX_ARRAY);

    GLuint program = use_new_program();
    Objects live[LIVE_OBJECTS] = {0};
    for (int frame = 0; frame < frames; frame++) {
        glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
        if (linking && frame % program_period == 0) {
            glDeleteProgram(program);
            program = use_new_program();
        }
        glUseProgram(frame % 2 ? program : 0);
        destroy(&live[frame % LIVE_OBJECTS]);
        live[frame % LIVE_OBJECTS] = create(frame);
        if (swapping) glXSwapBuffers(window.display, window.id);
        if ((frame + 1) % (frames / SAMPLES) == 0)
            printf("memory: %.2f\n", linking ? mallinfo2().uordblks / 1048576.0 : memory_mib("VmRSS"));
    }

    GLubyte pixel[4] = {0};
    glCallList(frames);
    glReadPixels(SIDE / 2 - 2, SIDE / 2 - 2, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    require(pixel[0] == 128 + (frames - 1) % 128, "the last frame does not show the last texture");
    require(glGetError() == GL_NO_ERROR, "a GL error was raised");
    return 0;
}
