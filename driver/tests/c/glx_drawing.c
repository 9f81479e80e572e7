/* Drawing through GLX: windows, pbuffers, pixmaps, sharing, threads and fonts. */
#include "glx.h"

static unsigned drawable_attribute(GLXDrawable drawable, int attribute) {
    unsigned value = 0xDEAD;
    glXQueryDrawable(display, drawable, attribute, &value);
    return value;
}

static void the_back_buffer_is_shown_only_by_a_swap(void) {
    Window window = start(True);
    clear(RED);
    fill_top(GREEN);
    glXSwapBuffers(display, window);
    SHOWS(display, window, 5, 5, GREEN);
    SHOWS(display, window, 5, 40, RED);
    clear(BLUE);
    glXWaitGL();
    EQUAL(x_pixel(display, window, 5, 40), RED);
    glReadBuffer(GL_FRONT);
    EQUAL(gl_pixel(5, 5), RED);
}

static void a_single_buffered_window_is_shown_by_a_flush(void) {
    Window window = start(False);
    clear(BLUE);
    glFlush();
    SHOWS(display, window, 5, 5, BLUE);
    fill_top(RED);
    glFinish();
    SHOWS(display, window, 5, 5, RED);
    SHOWS(display, window, 5, 40, BLUE);
}

static void x_sees_what_was_drawn_after_wait_gl(void) {
    Window window = start(False);
    for (long color = 0; color < 200; color++) {
        clear(color);
        glXWaitGL();
        EQUAL(x_pixel(display, window, 63, 47), color);
    }
}

static void a_resized_window_has_its_new_size_after_viewport(void) {
    Window window = start(True);
    for (int side = 100; side < 300; side += 10) {
        XResizeWindow(display, window, side, side);
        XSync(display, False);
        glViewport(0, 0, side, side);
        clear(RED);
        fill(GREEN);
        EQUAL(gl_pixel(side - 1, side - 1), GREEN);
    }
    glXSwapBuffers(display, window);
    SHOWS(display, window, 289, 289, GREEN);
}

static void a_resize_is_noticed_without_viewport_and_leaves_it_alone(void) {
    Window window = start(True);
    XResizeWindow(display, window, 200, 100);
    glXWaitX();
    clear(BLUE);
    glXSwapBuffers(display, window);
    SHOWS(display, window, 199, 99, BLUE);
    GLint viewport[4];
    glGetIntegerv(GL_VIEWPORT, viewport);
    EQUAL(viewport[2], 64);
    EQUAL(drawable_attribute(window, GLX_WIDTH), 200);
}

static void one_context_draws_on_several_windows(void) {
    Window first = start(True), second = open_window(display, 100, 64, 48);
    GLXWindow wrapped = glXCreateWindow(display, plain_config(True), second, NULL);
    RAISES(glXCreateWindow(display, plain_config(True), second, NULL), BadAlloc);
    clear(RED);
    CHECK(glXMakeContextCurrent(display, wrapped, wrapped, glXGetCurrentContext()));
    clear(GREEN);
    glXSwapBuffers(display, wrapped);
    glXSwapBuffers(display, first);
    SHOWS(display, first, 5, 5, RED);
    SHOWS(display, second, 5, 5, GREEN);
    glXDestroyWindow(display, wrapped);

    Window third = open_window(display, 200, 64, 48);
    GLXWindow orphan = glXCreateWindow(display, plain_config(True), third, NULL);
    XDestroyWindow(display, third);
    RAISES(glXDestroyWindow(display, orphan), glx_error(BAD_WINDOW));
}

static void several_contexts_draw_on_one_window(void) {
    Window window = start(True);
    clear(RED);
    CHECK(glXMakeCurrent(display, window, new_context(True, NULL)));
    fill_top(BLUE);
    EQUAL(gl_pixel(5, 5), RED);
    EQUAL(gl_pixel(5, 40), BLUE);
}

static void reading_and_drawing_can_use_different_drawables(void) {
    connect_display();
    GLXContext context = new_context(False, NULL);
    GLXPbuffer source = new_pbuffer(8, 8), target = new_pbuffer(16, 4);
    EQUAL(drawable_attribute(target, GLX_WIDTH), 16);
    EQUAL(drawable_attribute(target, GLX_HEIGHT), 4);
    CHECK(glXMakeCurrent(display, source, context));
    clear(RED);
    CHECK(glXMakeContextCurrent(display, target, source, context));
    clear(BLUE);
    EQUAL(gl_pixel(0, 0), RED);
    CHECK(glXMakeCurrent(display, target, context));
    EQUAL(gl_pixel(15, 3), BLUE);
}

static void the_largest_pbuffer_is_given_when_asked_for(void) {
    connect_display();
    GLXFBConfig config = plain_config(False);
    GLXPbuffer pbuffer = glXCreatePbuffer(
        display, config, LIST(GLX_PBUFFER_WIDTH, 100000, GLX_PBUFFER_HEIGHT, 1, GLX_LARGEST_PBUFFER, True));
    EQUAL(drawable_attribute(pbuffer, GLX_WIDTH), config_attribute(config, GLX_MAX_PBUFFER_WIDTH));
}

static void draw_on_pixmap(Bool is_double) {
    Pixmap pixmap = XCreatePixmap(display, DefaultRootWindow(display), 30, 20, 24);
    GLXPixmap wrapped = glXCreatePixmap(display, plain_config(is_double), pixmap, NULL);
    CHECK(glXMakeCurrent(display, wrapped, new_context(is_double, NULL)));
    clear(RED);
    fill_top(BLUE);
    glXWaitGL();
    EQUAL(x_pixel(display, pixmap, 29, 0), BLUE);
    EQUAL(x_pixel(display, pixmap, 0, 19), RED);
    glXDestroyPixmap(display, wrapped);
}

static void a_pixmap_holds_what_was_drawn_after_wait_gl(void) {
    connect_display();
    draw_on_pixmap(False);
    draw_on_pixmap(True);
}

static void lists_and_textures_are_shared_only_when_asked(void) {
    Window window = start(True);
    GLXContext owner = glXGetCurrentContext(), sharer = new_context(True, owner);
    glNewList(7, GL_COMPILE);
    fill(GREEN);
    glEndList();
    glBindTexture(GL_TEXTURE_2D, 9);
    CHECK(glXMakeCurrent(display, window, new_context(True, NULL)));
    CHECK(!glIsList(7) && !glIsTexture(9));
    glXDestroyContext(display, owner);
    CHECK(glXMakeCurrent(display, window, sharer));
    CHECK(glIsTexture(9));
    glCallList(7);
    EQUAL(gl_pixel(5, 5), GREEN);
}

static void *draw_in_own_context(void *color) {
    Window window = open_window(display, 70 * ((long)color & 7), 64, 48);
    CHECK(glXMakeCurrent(display, window, new_context(True, NULL)));
    for (int frame = 0; frame < 20; frame++) {
        fill((long)color);
        EQUAL(gl_pixel(5, 5), (long)color);
        glXSwapBuffers(display, window);
    }
    SHOWS(display, window, 5, 5, (long)color);
    return NULL;
}

static void each_thread_has_its_own_context(void) {
    XInitThreads();
    connect_display();
    pthread_t threads[4];
    for (long i = 0; i < 4; i++) CHECK(!pthread_create(&threads[i], NULL, draw_in_own_context, (void *)(RED + i)));
    for (int i = 0; i < 4; i++) pthread_join(threads[i], NULL);
}

static void copy_context_copies_the_groups_in_its_mask(void) {
    Window window = start(True);
    GLXContext source = glXGetCurrentContext(), target = new_context(True, NULL);
    glLineWidth(3);
    glPointSize(5);
    glXCopyContext(display, source, target, GL_LINE_BIT);
    RAISES(glXCopyContext(display, target, source, GL_LINE_BIT), BadAccess);
    CHECK(glXMakeCurrent(display, window, target));
    EQUAL(gl_integer(GL_LINE_WIDTH), 3);
    EQUAL(gl_integer(GL_POINT_SIZE), 1);
}

#define LOOK_UP(type, name) ((type)glXGetProcAddress((const GLubyte *)name))

static void the_three_swap_controls_set_one_interval(void) {
    /* Programs may ask for addresses before GLVND has loaded any vendor. */
    PFNGLXSWAPINTERVALEXTPROC set_ext = LOOK_UP(PFNGLXSWAPINTERVALEXTPROC, "glXSwapIntervalEXT");
    Window window = start(True);
    PFNGLXSWAPINTERVALSGIPROC set_sgi = LOOK_UP(PFNGLXSWAPINTERVALSGIPROC, "glXSwapIntervalSGI");
    EQUAL(drawable_attribute(window, GLX_SWAP_INTERVAL_EXT), 1);
    set_ext(display, window, 0);
    EQUAL(LOOK_UP(PFNGLXGETSWAPINTERVALMESAPROC, "glXGetSwapIntervalMESA")(), 0);
    EQUAL(set_sgi(0), GLX_BAD_VALUE);
    EQUAL(set_sgi(1), 0);
    EQUAL(drawable_attribute(window, GLX_SWAP_INTERVAL_EXT), 1);
    EQUAL(LOOK_UP(PFNGLXSWAPINTERVALMESAPROC, "glXSwapIntervalMESA")(0), 0);
    EQUAL(drawable_attribute(window, GLX_SWAP_INTERVAL_EXT), 0);
    RAISES(set_ext(display, window, -1), BadValue);
}

static void get_proc_address_finds_the_ext_vertex_array_commands(void) {
    start(True);
    const GLfloat corners[] = {-1, -1, 3, -1, -1, 3};
    LOOK_UP(PFNGLVERTEXPOINTEREXTPROC, "glVertexPointerEXT")(2, GL_FLOAT, 0, 3, corners);
    glEnable(GL_VERTEX_ARRAY_EXT);
    clear(BLACK);
    LOOK_UP(PFNGLDRAWARRAYSEXTPROC, "glDrawArraysEXT")(GL_TRIANGLES, 0, 3);
    EQUAL(gl_pixel(63, 47), WHITE);
}

static void use_x_font_draws_what_the_server_draws(void) {
    Window window = start(True);
    const char text[] = "Qg_j|W.";
    Font font = XLoadFont(display, "fixed");
    Pixmap expected = XCreatePixmap(display, window, 64, 48, 24);
    GC gc = XCreateGC(display, expected, GCFont, &(XGCValues){.font = font});
    XFillRectangle(display, expected, gc, 0, 0, 64, 48);
    XSetForeground(display, gc, WHITE);
    /* GLX's origin for a glyph is descent - 1, so the baseline is one row above the raster position. */
    XDrawString(display, expected, gc, 4, 48 - 21, text, strlen(text));

    glPixelStorei(GL_UNPACK_ROW_LENGTH, 77);
    glXUseXFont(font, 32, 96, 1032);
    EQUAL(gl_integer(GL_UNPACK_ROW_LENGTH), 77);
    clear(BLACK);
    glOrtho(0, 64, 0, 48, -1, 1);
    glRasterPos2f(4.25, 20.25);
    glListBase(1000);
    glCallLists(strlen(text), GL_UNSIGNED_BYTE, text);
    unsigned char drawn[48][64];
    glReadPixels(0, 0, 64, 48, GL_RED, GL_UNSIGNED_BYTE, drawn);
    int inked = 0;
    for (int y = 0; y < 48; y++)
        for (int x = 0; x < 64; x++) {
            EQUAL(drawn[47 - y][x], x_pixel(display, expected, x, y) >> 16);
            inked += drawn[y][x] != 0;
        }
    CHECK(inked > 20);
    XFreeGC(display, gc);
}

MAIN(CASE(the_back_buffer_is_shown_only_by_a_swap), CASE(a_single_buffered_window_is_shown_by_a_flush),
     CASE(x_sees_what_was_drawn_after_wait_gl), CASE(a_resized_window_has_its_new_size_after_viewport),
     CASE(a_resize_is_noticed_without_viewport_and_leaves_it_alone), CASE(one_context_draws_on_several_windows),
     CASE(several_contexts_draw_on_one_window), CASE(reading_and_drawing_can_use_different_drawables),
     CASE(the_largest_pbuffer_is_given_when_asked_for), CASE(a_pixmap_holds_what_was_drawn_after_wait_gl),
     CASE(lists_and_textures_are_shared_only_when_asked), CASE(each_thread_has_its_own_context),
     CASE(copy_context_copies_the_groups_in_its_mask), CASE(the_three_swap_controls_set_one_interval),
     CASE(get_proc_address_finds_the_ext_vertex_array_commands), CASE(use_x_font_draws_what_the_server_draws))
