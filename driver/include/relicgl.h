/* relicgl.h: contexts for programs that link relicgl directly, with no GLX or EGL.
 *
 * Build with `pkg-config --cflags --libs relicgl`. The library exports the gl* commands itself, so
 * it must come before any other OpenGL library on the link line.
 *
 * A call that fails returns 0 or NULL, changes nothing, and leaves a message for relicgl_error().
 * A context may move between threads, but is current on at most one. In a child that was forked after
 * the first context was made, every call fails. */
#ifndef RELICGL_H
#define RELICGL_H

#ifndef RELICGL_NO_GL_HEADER
#if defined(__APPLE__)
#include <OpenGL/gl.h>
#else
#if defined(_WIN32)
#include <windows.h>
#endif
#include <GL/gl.h>
#endif
#endif

/* EXT_vertex_array's name for GL_DOUBLE, which today's system headers lack. */
#ifndef GL_DOUBLE_EXT
#define GL_DOUBLE_EXT 0x140A
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* A GL context together with the framebuffer that it draws on. */
typedef struct relicgl_context relicgl_context;

/* The buffers of a context. With none of them it is single-buffered RGB, 8 bits a channel. */
#define RELICGL_DOUBLE_BUFFER 0x01u
#define RELICGL_ALPHA         0x02u /* 8 bits */
#define RELICGL_DEPTH         0x04u /* 24 bits */
#define RELICGL_STENCIL       0x08u /* 8 bits */
#define RELICGL_ACCUM         0x10u /* 16 bits a channel */
#define RELICGL_MULTISAMPLE   0x20u /* 4 samples */
#define RELICGL_COLOR_INDEX   0x40u /* 8-bit indices in place of RGB; not with ALPHA, ACCUM, MULTISAMPLE or SRGB */
#define RELICGL_SRGB          0x80u /* GL_FRAMEBUFFER_SRGB converts what is drawn */

/* Makes a headless context; each side is 1 to 16384 pixels, or less on a small device. It shares display
 * lists, textures, buffers, shaders, programs and framebuffer objects with `share`, unless that is NULL. */
relicgl_context *relicgl_create_context(int width, int height, unsigned flags, relicgl_context *share);

/* Frees a context: now, or, if it is current on another thread, once that thread lets go of it.
 * Its window is no longer used when this returns. NULL is allowed. */
void relicgl_destroy_context(relicgl_context *context);

/* Sends this thread's gl* calls to `context`, or nowhere if it is NULL. */
int relicgl_make_current(relicgl_context *context);

/* Each of these shows a context in a native window, in place of any earlier one. The window and its
 * connection must live until the context is destroyed or another window is attached. */
int relicgl_attach_xlib(relicgl_context *context, void *display, unsigned long window);
int relicgl_attach_xcb(relicgl_context *context, void *connection, int screen, unsigned window);
int relicgl_attach_wayland(relicgl_context *context, void *display, void *surface);
int relicgl_attach_win32(relicgl_context *context, void *hwnd);
/* Attach an NSView, and flush, present and destroy its context, on the main thread only. */
int relicgl_attach_appkit(relicgl_context *context, void *ns_view);

/* The calls below act on this thread's current context. */

/* Resizes the framebuffer; call it when the window changes size, or the picture is stretched to fit.
 * The viewport stays as it is. */
int relicgl_resize(int width, int height);

/* Sets `count` palette entries from `first` on, three bytes each. Only a colour-index context has a
 * palette: 256 entries, at first a ramp of greys. */
int relicgl_set_palette(int first, int count, const unsigned char *rgb);

/* 0 presents at once; 1, the default, or more waits for the display's refresh. */
int relicgl_set_swap_interval(int interval);

/* Ends a frame: flushes, swaps the buffers if there are two, and shows the front one in the window. */
int relicgl_present(void);

/* Saves the buffer being drawn as a PNG file, with the palette applied. `path` is UTF-8. */
int relicgl_save_png(const char *path);

/* The address of a gl* command, or NULL if relicgl does not support it. Needs no context. */
typedef void (*relicgl_proc)(void);
relicgl_proc relicgl_get_proc_address(const char *name);

/* Why this thread's last failed call failed, or "". Valid until its next failure. */
const char *relicgl_error(void);

#ifdef __cplusplus
}
#endif

#endif
