/* The calls of relicgl.h. */
#define _GNU_SOURCE
#include <fenv.h>
#include <relicgl.h>

#include "check.h"

#define FAILS(call, words)                        \
    do {                                          \
        CHECK(!(call));                           \
        CHECK(strstr(relicgl_error(), words));    \
    } while (0)

static relicgl_context *start(unsigned flags) {
    relicgl_context *context = relicgl_create_context(64, 48, flags, NULL);
    if (!context || !relicgl_make_current(context)) {
        puts(relicgl_error());
        exit(3);
    }
    check_renderer();
    return context;
}

static void a_headless_context_draws_doubles_and_resizes(void) {
    relicgl_context *context = start(0);
    const GLdouble corners[] = {-1, -1, 3, -1, -1, 3};
    CHECK(relicgl_resize(100, 80));
    glViewport(0, 0, 100, 80);
    ((PFNGLVERTEXPOINTEREXTPROC)relicgl_get_proc_address("glVertexPointerEXT"))(2, GL_DOUBLE_EXT, 0, 3, corners);
    glEnableClientState(GL_VERTEX_ARRAY);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    EQUAL(gl_pixel(99, 79), WHITE);
    relicgl_destroy_context(context);
    CHECK(!glGetString(GL_RENDERER));
}

static void each_flag_gives_its_buffer(void) {
    const int flags[][3] = {{RELICGL_DOUBLE_BUFFER, GL_DOUBLEBUFFER, 1}, {RELICGL_ALPHA, GL_ALPHA_BITS, 8},
                            {RELICGL_DEPTH, GL_DEPTH_BITS, 24},          {RELICGL_STENCIL, GL_STENCIL_BITS, 8},
                            {RELICGL_ACCUM, GL_ACCUM_RED_BITS, 16},      {RELICGL_MULTISAMPLE, GL_SAMPLES, 4},
                            {RELICGL_COLOR_INDEX, GL_INDEX_BITS, 8},
                            {RELICGL_SRGB, GL_FRAMEBUFFER_SRGB_CAPABLE_EXT, 1}};
    for (int given = 0; given < 8; given++) {
        relicgl_context *context = start(flags[given][0]);
        for (int i = 0; i < 8; i++) EQUAL(gl_integer(flags[i][1]), i == given ? flags[i][2] : 0);
        relicgl_destroy_context(context);
    }
}

static void floating_point_traps_do_not_fire(void) {
    feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
    int traps = fegetexcept();
    start(0);
    fill(GREEN);
    glScaled(1e300, 0, 1);
    glRasterPos4f(0, 0, 0, 0);
    EQUAL(gl_pixel(3, 3), GREEN);
    EQUAL(fegetexcept(), traps);
}

static void contexts_share_lists(void) {
    relicgl_context *owner = start(0);
    glNewList(1, GL_COMPILE);
    fill(GREEN);
    glEndList();
    CHECK(relicgl_make_current(relicgl_create_context(8, 8, 0, owner)));
    relicgl_destroy_context(owner);
    glCallList(1);
    EQUAL(gl_pixel(7, 7), GREEN);
}

static void *try_to_take(void *context) {
    FAILS(relicgl_make_current(context), "another thread");
    return NULL;
}

static void bad_calls_fail_with_a_message(void) {
    const unsigned char colors[6] = {0};
    FAILS(relicgl_present(), "no context");
    FAILS(relicgl_create_context(-1, 8, 0, NULL), "width -1");
    FAILS(relicgl_create_context(8, 17000, 0, NULL), "17000");
    FAILS(relicgl_create_context(8, 8, 0x100, NULL), "unknown flags");
    FAILS(relicgl_create_context(8, 8, RELICGL_COLOR_INDEX | RELICGL_ALPHA, NULL), "colour-index");
    FAILS(relicgl_make_current((relicgl_context *)colors), "not a live context");
    relicgl_context *context = start(RELICGL_COLOR_INDEX);
    FAILS(relicgl_set_palette(255, 2, colors), "256");
    FAILS(relicgl_set_palette(0, 1, NULL), "null");
    FAILS(relicgl_attach_xlib(context, NULL, 1), "null");
    FAILS(relicgl_attach_win32(context, context), "platform");
    FAILS(relicgl_get_proc_address("glNoSuchThing"), "glNoSuchThing");
    FAILS(relicgl_get_proc_address("glFenceSync"), "glFenceSync");
    CHECK(!relicgl_save_png("no/such/folder.png"));
    on_another_thread(try_to_take, context);
    relicgl_destroy_context(context);
    relicgl_destroy_context(context);
    relicgl_destroy_context(NULL);
}

static void a_forked_child_is_refused_with_a_message(void) {
    start(0);
    pid_t child = fork();
    if (!child) {
        FAILS(relicgl_present(), "child process");
        FAILS(relicgl_create_context(8, 8, 0, NULL), "child process");
        exit(0);
    }
    await_success(child);
}

static void commands_with_no_context(void) {
    clear(RED);
    CHECK(!glGetString(GL_RENDERER));
}

/* Each thread makes, uses and destroys contexts, with list 1 and a colour of its own. */
static void *draw_in_own_contexts(void *color) {
    for (int round = 0; round < 5; round++) {
        relicgl_context *context = start(0);
        CHECK(!glIsList(1));
        glNewList(1, GL_COMPILE);
        fill((long)color + round);
        glEndList();
        for (int frame = 0; frame < 10; frame++) {
            clear(BLACK);
            glCallList(1);
            EQUAL(gl_pixel(63, 47), (long)color + round);
        }
        relicgl_destroy_context(context);
    }
    return NULL;
}

static void parallel_threads_each_have_a_headless_context(void) {
    pthread_t threads[6];
    for (long i = 0; i < 6; i++) CHECK(!pthread_create(&threads[i], NULL, draw_in_own_contexts, (void *)(RED + (i << 8))));
    for (int i = 0; i < 6; i++) CHECK(!pthread_join(threads[i], NULL));
}

static void *destroy(void *context) {
    relicgl_destroy_context(context);
    return NULL;
}

static void a_context_destroyed_on_another_thread_lasts_until_released(void) {
    relicgl_context *context = start(0);
    fill(GREEN);
    on_another_thread(destroy, context);
    EQUAL(gl_pixel(0, 0), GREEN);
    CHECK(relicgl_make_current(NULL));
    FAILS(relicgl_make_current(context), "not a live context");
}

static void a_window_shows_indices_through_the_palette(void) {
    Display *display = open_display();
    Window window = open_window(display, 0, 64, 48);
    relicgl_context *context = start(RELICGL_COLOR_INDEX);
    FAILS(relicgl_attach_xlib(context, display, 0x1234567), "not a window");
    CHECK(relicgl_attach_xlib(context, display, window));
    CHECK(relicgl_set_palette(200, 1, (unsigned char[]){255, 0, 0}));
    glIndexi(200);
    glRectf(-1, -1, 1, 1);
    CHECK(relicgl_present());
    SHOWS(display, window, 5, 5, RED);
    CHECK(relicgl_set_palette(200, 1, (unsigned char[]){0, 0, 255}));
    CHECK(relicgl_present());
    SHOWS(display, window, 5, 5, BLUE);
    relicgl_destroy_context(context);
    XCloseDisplay(display);
}

/* From X11/Xlib-xcb.h, which is in a package of its own. */
void *XGetXCBConnection(Display *display);

static void an_xcb_window_is_shown_by_present(void) {
    Display *display = open_display();
    Window window = open_window(display, 0, 64, 48);
    XSync(display, False);
    relicgl_context *context = start(RELICGL_DOUBLE_BUFFER);
    CHECK(relicgl_attach_xcb(context, XGetXCBConnection(display), 0, window));
    CHECK(relicgl_set_swap_interval(0));
    clear(GREEN);
    CHECK(relicgl_present());
    SHOWS(display, window, 5, 5, GREEN);
    relicgl_destroy_context(context);
    XCloseDisplay(display);
}

MAIN(CASE(a_headless_context_draws_doubles_and_resizes), CASE(each_flag_gives_its_buffer), CASE(contexts_share_lists),
     CASE(floating_point_traps_do_not_fire),
     CASE(bad_calls_fail_with_a_message), CASE(a_window_shows_indices_through_the_palette),
     CASE(an_xcb_window_is_shown_by_present), CASE(a_forked_child_is_refused_with_a_message),
     CASE(commands_with_no_context), CASE(parallel_threads_each_have_a_headless_context),
     CASE(a_context_destroyed_on_another_thread_lasts_until_released))
