/* What window.h gives, on WGL, and the few calls of POSIX that the player needs. */
#ifndef WGL_H
#define WGL_H

#include <windows.h>

#include <fcntl.h>
#include <io.h>
#include <string.h>

#include "support.h"
/* Windows' gl.h claims these, and does not declare their commands. */
#undef GL_EXT_paletted_texture
#undef GL_EXT_vertex_array
#include <GL/glext.h>

typedef struct {
    HDC dc;
} GlWindow;

static inline GlWindow open_window(int width, int height, int accumulation_bits, int samples) {
    require(!samples, "the window cannot be multisampled");
    _setmode(_fileno(stdout), _O_BINARY);
    SetErrorMode(SEM_NOGPFAULTERRORBOX);
    RegisterClassA(&(WNDCLASSA){.style = CS_OWNDC, .lpfnWndProc = DefWindowProcA, .lpszClassName = "gl"});
    HDC dc = GetDC(CreateWindowA("gl", "", WS_POPUP | WS_VISIBLE, 0, 0, width, height, NULL, NULL, NULL, NULL));
    PIXELFORMATDESCRIPTOR wishes = {.nSize = sizeof wishes, .nVersion = 1,
                                    .dwFlags = PFD_SUPPORT_OPENGL | PFD_DRAW_TO_WINDOW | PFD_DOUBLEBUFFER,
                                    .cColorBits = 32, .cAlphaBits = 8, .cDepthBits = 24, .cStencilBits = 8,
                                    .cAccumBits = 4 * accumulation_bits};
    /* gdi32 finds the pixel formats in opengl32.dll, which this loads. */
    wglGetCurrentContext();
    require(SetPixelFormat(dc, ChoosePixelFormat(dc, &wishes), &wishes), "cannot set a pixel format");
    return (GlWindow){dc};
}

static inline void renew_context(const GlWindow *window) {
    HGLRC old = wglGetCurrentContext(), context = wglCreateContext(window->dc);
    require(context && wglMakeCurrent(window->dc, context), "cannot make a WGL context");
    if (old) wglDeleteContext(old);
    else printf("renderer: %s\n", glGetString(GL_RENDERER));
}

static inline void swap_buffers(const GlWindow *window) { SwapBuffers(window->dc); }

static inline void (*find_command(const char *name))(void) {
    PROC found = GetProcAddress(GetModuleHandleA("opengl32.dll"), name);
    return (void (*)(void))(found ? found : wglGetProcAddress(name));
}

static inline char *strsep(char **rest, const char *separators) {
    char *start = *rest, *end = start ? strpbrk(start, separators) : NULL;
    if (end) *end++ = 0;
    *rest = end;
    return start;
}

#endif
