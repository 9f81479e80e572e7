/* Pixel formats, the extensions, and layer planes. */
#include "wgl.h"

#define LIST(...) ((int[]){__VA_ARGS__, 0})

static PIXELFORMATDESCRIPTOR nearest(const PIXELFORMATDESCRIPTOR *wanted) {
    PIXELFORMATDESCRIPTOR found;
    CHECK(DescribePixelFormat(dc, ChoosePixelFormat(dc, wanted), sizeof found, &found));
    return found;
}

static void any_descriptor_gets_the_nearest_format(void) {
    dc = GetDC(open_window(0));
    PIXELFORMATDESCRIPTOR found = nearest(&(PIXELFORMATDESCRIPTOR){0});
    CHECK(found.dwFlags & PFD_SUPPORT_OPENGL && !(found.dwFlags & (PFD_DOUBLEBUFFER | PFD_GENERIC_FORMAT)));
    CHECK(found.cDepthBits == 24 && !found.cAlphaBits && !found.cAccumBits && found.iPixelType == PFD_TYPE_RGBA);
    EQUAL(nearest(DESCRIPTOR(PFD_DEPTH_DONTCARE, .cColorBits = 16)).cDepthBits, 0);
    found = nearest(DESCRIPTOR(PFD_DOUBLEBUFFER | PFD_STEREO | PFD_SUPPORT_GDI, .cColorBits = 128, .cAlphaBits = 16,
                               .cDepthBits = 64, .cStencilBits = 32, .cAccumBits = 255, .cAuxBuffers = 4,
                               .iLayerType = PFD_OVERLAY_PLANE));
    CHECK(found.dwFlags & PFD_DOUBLEBUFFER && !(found.dwFlags & PFD_STEREO));
    CHECK(found.cAlphaBits == 8 && found.cDepthBits == 32 && found.cStencilBits == 8 && found.cAccumBits == 64);
    found = nearest(DESCRIPTOR(PFD_DRAW_TO_BITMAP | PFD_DOUBLEBUFFER, .iPixelType = PFD_TYPE_COLORINDEX, .cAlphaBits = 8));
    CHECK(found.iPixelType == PFD_TYPE_COLORINDEX && found.dwFlags & PFD_DRAW_TO_BITMAP);
    found = nearest(DESCRIPTOR(PFD_DOUBLEBUFFER | PFD_DOUBLEBUFFER_DONTCARE | PFD_SUPPORT_GDI, .cColorBits = 24));
    CHECK(found.dwFlags & PFD_SUPPORT_GDI);
}

static void a_context_has_the_buffers_that_its_format_describes(void) {
    int count = DescribePixelFormat(GetDC(NULL), 1, 0, NULL);
    CHECK(count > 1);
    for (int number = count; number > 0; number -= 7) {
        PIXELFORMATDESCRIPTOR format;
        dc = GetDC(window = open_window(0));
        EQUAL(DescribePixelFormat(dc, number, sizeof format, &format), count);
        CHECK(SetPixelFormat(dc, number, &format));
        context = make_current(dc, wglCreateContext(dc));
        EQUAL(gl_integer(GL_DOUBLEBUFFER), !!(format.dwFlags & PFD_DOUBLEBUFFER));
        EQUAL(gl_integer(GL_INDEX_MODE), format.iPixelType);
        EQUAL(gl_integer(GL_RED_BITS), format.cRedBits);
        EQUAL(gl_integer(GL_ALPHA_BITS), format.cAlphaBits);
        EQUAL(gl_integer(GL_DEPTH_BITS), format.cDepthBits);
        EQUAL(gl_integer(GL_STENCIL_BITS), format.cStencilBits);
        EQUAL(gl_integer(GL_ACCUM_RED_BITS), format.cAccumRedBits);
        CHECK(wglDeleteContext(context) && DestroyWindow(window));
    }
}

static void a_window_keeps_its_first_format(void) {
    PIXELFORMATDESCRIPTOR format;
    dc = GetDC(open_window(0));
    EQUAL(GetPixelFormat(dc), 0);
    FAILS(wglCreateContext(dc), ERROR_INVALID_PIXEL_FORMAT);
    FAILS(SetPixelFormat(dc, 9999, SINGLE), ERROR_INVALID_PIXEL_FORMAT);
    CHECK(!DescribePixelFormat(dc, 9999, sizeof format, &format));
    CHECK(DescribePixelFormat(dc, 1, 8, &format) && format.nSize == 8);
    CHECK(SetPixelFormat(dc, 2, SINGLE) && SetPixelFormat(dc, 2, SINGLE));
    FAILS(SetPixelFormat(dc, 1, SINGLE), ERROR_INVALID_PIXEL_FORMAT);
    EQUAL(GetPixelFormat(GetDCEx(WindowFromDC(dc), NULL, DCX_CACHE)), 2);
    FAILS(wglCreateContext((HDC)0x1234), ERROR_INVALID_HANDLE);
}

static void extensions_are_listed_and_found_by_name(void) {
    start(DOUBLE);
    const char *listed = LOOK_UP(PFNWGLGETEXTENSIONSSTRINGARBPROC, wglGetExtensionsStringARB)(dc);
    CHECK(strstr(listed, "WGL_ARB_pixel_format") && strstr(listed, "WGL_ARB_multisample"));
    CHECK(!strcmp(listed, LOOK_UP(PFNWGLGETEXTENSIONSSTRINGEXTPROC, wglGetExtensionsStringEXT)()));
    CHECK(strstr((const char *)glGetString(GL_EXTENSIONS), "WGL_EXT_swap_control"));
    CHECK(!wglGetProcAddress("glFenceSync") && !wglGetProcAddress("wglNoSuchThing"));

    PFNWGLSWAPINTERVALEXTPROC set_interval = LOOK_UP(PFNWGLSWAPINTERVALEXTPROC, wglSwapIntervalEXT);
    PFNWGLGETSWAPINTERVALEXTPROC interval = LOOK_UP(PFNWGLGETSWAPINTERVALEXTPROC, wglGetSwapIntervalEXT);
    EQUAL(interval(), 1);
    show(BLUE);
    CHECK(set_interval(0));
    FAILS(set_interval(-1), ERROR_INVALID_DATA);
    EQUAL(interval(), 0);
    /* Wine erases a window whose swap chain is made again, and asks the program to paint it. */
    SwapBuffers(dc);
    Sleep(200);
    pump();

    const GLfloat corners[] = {-1, -1, 3, -1, -1, 3};
    LOOK_UP(PFNGLVERTEXPOINTEREXTPROC, glVertexPointerEXT)(2, GL_FLOAT, 0, 3, corners);
    glEnable(GL_VERTEX_ARRAY_EXT);
    LOOK_UP(PFNGLDRAWARRAYSEXTPROC, glDrawArraysEXT)(GL_TRIANGLES, 0, 3);
    SwapBuffers(dc);
    SHOWS(window, 5, 5, WHITE);

    CHECK(wglDeleteContext(context));
    make_current(dc, wglCreateContext(dc));
    EQUAL(interval(), 0);
}

static void attributes_choose_a_multisampled_format(void) {
    start(DOUBLE);
    PFNWGLCHOOSEPIXELFORMATARBPROC choose = LOOK_UP(PFNWGLCHOOSEPIXELFORMATARBPROC, wglChoosePixelFormatARB);
    int numbers[2], values[2];
    UINT count;
    CHECK(choose(dc, LIST(WGL_SHARE_DEPTH_ARB, 0), NULL, 2, numbers, &count) && count == 2);
    CHECK(choose(dc, LIST(WGL_SAMPLES_ARB, 64), NULL, 2, numbers, &count) && count == 0);
    CHECK(choose(dc, LIST(WGL_DOUBLE_BUFFER_ARB, 1, WGL_ACCELERATION_ARB, WGL_FULL_ACCELERATION_ARB),
                 (float[]){WGL_SAMPLES_ARB, 2, 0}, 2, numbers, &count) && count == 2);
    const int asked[] = {WGL_SAMPLES_ARB, WGL_PIXEL_TYPE_ARB, 0x1234};
    PFNWGLGETPIXELFORMATATTRIBIVARBPROC get = LOOK_UP(PFNWGLGETPIXELFORMATATTRIBIVARBPROC, wglGetPixelFormatAttribivARB);
    CHECK(get(dc, numbers[0], 0, 2, asked, values) && values[0] == 4 && values[1] == WGL_TYPE_RGBA_ARB);
    CHECK(!get(dc, numbers[0], 0, 1, asked + 2, values) && !get(dc, 0, 0, 1, asked, values));
    CHECK(get(dc, 1, 1, 1, LIST(WGL_NUMBER_OVERLAYS_ARB), values) && values[0] == 0);
    CHECK(!get(dc, 1, 1, 1, asked, values));
    float samples;
    CHECK(LOOK_UP(PFNWGLGETPIXELFORMATATTRIBFVARBPROC, wglGetPixelFormatAttribfvARB)(dc, numbers[0], 0, 1, asked, &samples));
    EQUAL(samples, 4);

    dc = GetDC(window = open_window(1));
    CHECK(SetPixelFormat(dc, numbers[0], NULL));
    make_current(dc, wglCreateContext(dc));
    clear(BLACK);
    glColor3ub(0, 0, 254);
    glRectf(-1, -1, 1.f / WIDTH, 1);
    SwapBuffers(dc);
    SHOWS(window, WIDTH / 2 - 1, 5, 254);
    SHOWS(window, WIDTH / 2, 5, 127);
}

static void attributes_make_contexts_up_to_version_2_1(void) {
    start(DOUBLE);
    PFNWGLCREATECONTEXTATTRIBSARBPROC create = LOOK_UP(PFNWGLCREATECONTEXTATTRIBSARBPROC, wglCreateContextAttribsARB);
    FAILS(create(dc, NULL, LIST(WGL_CONTEXT_MAJOR_VERSION_ARB, 3)), ERROR_INVALID_VERSION_ARB);
    FAILS(create(dc, NULL, LIST(WGL_CONTEXT_PROFILE_MASK_ARB, 64)), ERROR_INVALID_PROFILE_ARB);
    FAILS(create(dc, NULL, LIST(0x1234, 1)), ERROR_INVALID_PARAMETER);
    FAILS(create(dc, (HGLRC)8, NULL), ERROR_INVALID_OPERATION);
    FAILS(create((HDC)0x1234, NULL, NULL), ERROR_DC_NOT_FOUND);
    GLuint list = glGenLists(1);
    make_current(dc, create(dc, context, LIST(WGL_CONTEXT_MINOR_VERSION_ARB, 5)));
    CHECK(glIsList(list));
    show(GREEN);
}

static void only_the_main_plane_exists(void) {
    LAYERPLANEDESCRIPTOR plane;
    COLORREF color = 0;
    start(DOUBLE);
    FAILS(wglCreateLayerContext(dc, 1), ERROR_NOT_SUPPORTED);
    CHECK(!wglDescribeLayerPlane(dc, 1, 1, sizeof plane, &plane) && !wglRealizeLayerPalette(dc, 1, TRUE));
    CHECK(!wglSetLayerPaletteEntries(dc, 1, 0, 1, &color) && !wglGetLayerPaletteEntries(dc, -1, 0, 1, &color));
    CHECK(!wglSwapLayerBuffers(dc, WGL_SWAP_OVERLAY1));
    make_current(dc, wglCreateLayerContext(dc, 0));
    clear(GREEN);
    CHECK(wglSwapLayerBuffers(dc, WGL_SWAP_MAIN_PLANE));
    SHOWS(window, 5, 5, GREEN);
}

MAIN(CASE(any_descriptor_gets_the_nearest_format), CASE(a_context_has_the_buffers_that_its_format_describes),
     CASE(a_window_keeps_its_first_format), CASE(extensions_are_listed_and_found_by_name),
     CASE(attributes_choose_a_multisampled_format), CASE(attributes_make_contexts_up_to_version_2_1),
     CASE(only_the_main_plane_exists))
