/* Contexts on windows: swapping, flushing, resizing, sharing, threads and palettes. */
#include "wgl.h"

#include <relicgl.h>

static void the_back_buffer_is_shown_only_by_a_swap(void) {
    start(DOUBLE);
    CHECK(wglGetCurrentContext() == context && wglGetCurrentDC() == dc);
    clear(RED);
    fill_top(GREEN);
    CHECK(SwapBuffers(dc));
    SHOWS(window, 5, 5, GREEN);
    SHOWS(window, WIDTH - 1, HEIGHT - 1, RED);
    clear(BLUE);
    glFinish();
    EQUAL(screen_pixel(window, 5, 5), GREEN);
    glDrawBuffer(GL_FRONT);
    fill_top(WHITE);
    glFlush();
    SHOWS(window, 5, 5, WHITE);
}

static void a_single_buffer_is_shown_by_a_flush_and_mixes_with_gdi(void) {
    start(SINGLE);
    for (long color = 1; color <= 200; color++) clear(color), glFlush();
    SHOWS(window, 5, 5, 200);
    fill_top(RED);
    glFinish();
    PatBlt(dc, 0, 0, 8, 8, WHITENESS);
    SHOWS(window, 5, 5, WHITE);
    SHOWS(window, 20, 5, RED);
    SHOWS(window, 20, 40, 200);
}

static void resize(int width, int height) { CHECK(SetWindowPos(window, NULL, 0, 0, width, height, SWP_NOMOVE)); }

static void the_first_command_sees_a_resize_and_a_minimised_window_comes_back(void) {
    start(DOUBLE);
    show(RED);
    clear(RED);
    resize(200, 150);
    pump();
    clear(BLUE);
    EQUAL(gl_pixel(199, 149), BLUE);
    SwapBuffers(dc);
    SHOWS(window, 199, 149, BLUE);
    ShowWindow(window, SW_MINIMIZE);
    for (int frame = 0; frame < 3; frame++) clear(WHITE), CHECK(SwapBuffers(dc));
    EQUAL(gl_pixel(199, 149), WHITE);
    ShowWindow(window, SW_RESTORE);
    resize(0, 0);
    CHECK(SwapBuffers(dc));
    resize(90, 70);
    pump();
    show(GREEN);
    SHOWS(window, 89, 69, GREEN);
    EQUAL(glGetError(), GL_NO_ERROR);
}

static void one_context_draws_on_several_windows(void) {
    start(DOUBLE);
    HWND second = open_window(1);
    HDC second_dc = with_format(GetDC(second), DOUBLE);
    clear(RED);
    CHECK(LOOK_UP(PFNWGLMAKECONTEXTCURRENTARBPROC, wglMakeContextCurrentARB)(second_dc, dc, context));
    CHECK(LOOK_UP(PFNWGLGETCURRENTREADDCARBPROC, wglGetCurrentReadDCARB)() == dc);
    clear(GREEN);
    EQUAL(gl_pixel(5, 5), RED);
    EQUAL(wglSwapMultipleBuffers(2, (WGLSWAP[]){{dc, 0}, {second_dc, 0}}), 3);
    SHOWS(window, 5, 5, RED);
    SHOWS(second, 5, 5, GREEN);

    PFNWGLMAKECONTEXTCURRENTARBPROC bind_both = LOOK_UP(PFNWGLMAKECONTEXTCURRENTARBPROC, wglMakeContextCurrentARB);
    HDC indexed = with_format(GetDC(open_window(2)), DESCRIPTOR(PFD_DRAW_TO_WINDOW, .iPixelType = PFD_TYPE_COLORINDEX));
    FAILS(bind_both(dc, indexed, context), ERROR_INVALID_PIXEL_TYPE_ARB);
    FAILS(bind_both(indexed, dc, context), ERROR_INVALID_PIXEL_FORMAT);
    FAILS(bind_both(dc, (HDC)0x1234, context), ERROR_DC_NOT_FOUND);
}

static void compile_list(long color) {
    glNewList(7, GL_COMPILE);
    fill_top(color);
    glEndList();
}

static void lists_are_shared_only_when_asked(void) {
    start(DOUBLE);
    compile_list(GREEN);
    HGLRC sharer = make_current(dc, wglCreateContext(dc)), reversed = wglCreateContext(dc);
    CHECK(!glIsList(7));
    glPointSize(5);
    CHECK(wglShareLists(context, sharer) && wglShareLists(context, sharer) && wglShareLists(reversed, sharer));
    EQUAL(gl_integer(GL_POINT_SIZE), 5);
    CHECK(glIsList(7) && wglDeleteContext(context));

    HGLRC loner = make_current(dc, wglCreateContext(dc));
    compile_list(RED);
    FAILS(wglShareLists(sharer, loner), ERROR_INVALID_OPERATION);
    FAILS(wglShareLists(sharer, context), ERROR_INVALID_HANDLE);
    make_current(dc, reversed);
    glCallList(7);
    SwapBuffers(dc);
    SHOWS(window, 5, 5, GREEN);

    HGLRC hub = wglCreateContext(dc), first = wglCreateContext(dc), second = wglCreateContext(dc);
    CHECK(wglShareLists(first, hub) && wglShareLists(second, hub));
    make_current(dc, second);
    compile_list(BLUE);
    make_current(dc, first);
    CHECK(glIsList(7));
}

static void copy_context_copies_the_groups_in_its_mask(void) {
    start(DOUBLE);
    HGLRC target = wglCreateContext(dc);
    glClearColor(0, 0, 1, 1);
    glPointSize(5);
    CHECK(wglCopyContext(context, target, GL_COLOR_BUFFER_BIT));
    CHECK(!wglCopyContext(target, context, GL_COLOR_BUFFER_BIT));
    make_current(dc, target);
    EQUAL(gl_integer(GL_POINT_SIZE), 1);
    glClear(GL_COLOR_BUFFER_BIT);
    SwapBuffers(dc);
    SHOWS(window, 5, 5, BLUE);
}

static DWORD WINAPI draw_in_own_window(void *slot) {
    HDC own = with_format(GetDC(open_window((INT_PTR)slot)), DOUBLE);
    HGLRC mine = make_current(own, wglCreateContext(own));
    for (long frame = 0; frame < 5; frame++) show(RED + ((INT_PTR)slot << 8) + frame);
    CHECK(wglDeleteContext(mine) && !wglGetCurrentContext());
    return 0;
}

static void each_thread_has_its_own_context(void) {
    HANDLE threads[3];
    for (INT_PTR slot = 0; slot < 3; slot++) threads[slot] = start_thread(draw_in_own_window, (void *)slot);
    WaitForMultipleObjects(3, threads, TRUE, INFINITE);
}

static DWORD WINAPI try_to_take(void *taken) {
    CHECK(!wglGetCurrentContext());
    FAILS(wglMakeCurrent(dc, taken), ERROR_BUSY);
    FAILS(wglDeleteContext(taken), ERROR_BUSY);
    return 0;
}

static DWORD WINAPI draw_and_end(void *given) {
    make_current(dc, given);
    clear(BLUE);
    return 0;
}

static void a_context_is_current_on_one_thread_until_that_ends(void) {
    start(DOUBLE);
    on_another_thread(try_to_take, context);
    FAILS(wglMakeCurrent(dc, (HGLRC)8), ERROR_INVALID_HANDLE);
    CHECK(!wglGetCurrentContext() && !glGetString(GL_RENDERER));
    on_another_thread(draw_and_end, context);
    make_current(dc, context);
    SwapBuffers(dc);
    SHOWS(window, 5, 5, BLUE);
}

static void indices_are_shown_through_the_palette(DWORD flags) {
    struct { WORD version, count; PALETTEENTRY entries[256]; } colors = {0x300, 256, {[200] = {255, 0, 0, 0}}};
    HPALETTE palette = CreatePalette((LOGPALETTE *)&colors);
    start(DESCRIPTOR(PFD_DRAW_TO_WINDOW | flags, .iPixelType = PFD_TYPE_COLORINDEX, .cColorBits = 8));
    SelectPalette(dc, palette, FALSE);
    RealizePalette(dc);
    for (int round = 0; round < 2; round++) {
        glIndexi(200);
        glRectf(-1, -1, 1, 1);
        flags ? (void)SwapBuffers(dc) : glFlush();
        SHOWS(window, 5, 5, round ? BLUE : RED);
        SetPaletteEntries(palette, 200, 1, &(PALETTEENTRY){0, 0, 255, 0});
    }
    CHECK(wglDeleteContext(context) && DestroyWindow(window));
}

static void indices_are_shown_through_the_dcs_palette(void) {
    indices_are_shown_through_the_palette(0);
    indices_are_shown_through_the_palette(PFD_DOUBLEBUFFER);
}

static void relicgl_h_shows_a_context_in_a_window(void) {
    relicgl_context *own = relicgl_create_context(WIDTH, HEIGHT, RELICGL_DOUBLE_BUFFER, NULL);
    CHECK(relicgl_attach_win32(own, window = open_window(0)) && relicgl_make_current(own));
    clear(GREEN);
    CHECK(relicgl_present());
    SHOWS(window, 5, 5, GREEN);
    relicgl_destroy_context(own);
}

MAIN(CASE(the_back_buffer_is_shown_only_by_a_swap), CASE(a_single_buffer_is_shown_by_a_flush_and_mixes_with_gdi),
     CASE(the_first_command_sees_a_resize_and_a_minimised_window_comes_back),
     CASE(one_context_draws_on_several_windows), CASE(lists_are_shared_only_when_asked),
     CASE(copy_context_copies_the_groups_in_its_mask), CASE(each_thread_has_its_own_context),
     CASE(a_context_is_current_on_one_thread_until_that_ends), CASE(indices_are_shown_through_the_dcs_palette),
     CASE(relicgl_h_shows_a_context_in_a_window))
