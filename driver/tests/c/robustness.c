/* Ending windows, contexts, connections, threads and the process at awkward moments. */
#include <dirent.h>
#include <signal.h>

#include "glx.h"

/* Leaves the render thread with frames to draw and shaders to compile. */
static void queue_work(Window window) {
    const GLenum switches[] = {GL_LIGHTING, GL_FOG, GL_BLEND, GL_ALPHA_TEST, GL_DEPTH_TEST, GL_POLYGON_STIPPLE};
    glPushAttrib(GL_ENABLE_BIT);
    for (int i = 0; i < 6; i++) {
        glEnable(switches[i]);
        fill(RED);
    }
    glPopAttrib();
    glXSwapBuffers(display, window);
}

static void check_drawing_works(void) {
    fill(GREEN);
    EQUAL(gl_pixel(1, 1), GREEN);
}

static void a_window_destroyed_while_current_leaves_the_context_usable(void) {
    Window window = start(True);
    queue_work(window);
    XDestroyWindow(display, window);
    glXWaitX();
    for (int frame = 0; frame < 3; frame++) queue_work(window);
    check_drawing_works();
    window = open_window(display, 0, 64, 48);
    CHECK(glXMakeCurrent(display, window, glXGetCurrentContext()));
    clear(BLUE);
    glXSwapBuffers(display, window);
    SHOWS(display, window, 5, 5, BLUE);
}

static void a_context_and_pbuffer_destroyed_while_current_last_until_released(void) {
    connect_display();
    GLXContext context = new_context(False, NULL);
    GLXPbuffer pbuffer = new_pbuffer(8, 8);
    CHECK(glXMakeCurrent(display, pbuffer, context));
    glXDestroyContext(display, context);
    glXDestroyContext(display, context);
    glXDestroyPbuffer(display, pbuffer);
    check_drawing_works();
    CHECK(glXMakeCurrent(display, None, NULL));
    RAISES(glXIsDirect(display, context), glx_error(BAD_CONTEXT));
    CHECK(!glGetString(GL_RENDERER));
}

static void *take_and_destroy(void *context) {
    RAISES(glXMakeCurrent(display, new_pbuffer(8, 8), context), BadAccess);
    glXDestroyContext(display, context);
    return NULL;
}

static void a_context_destroyed_on_another_thread_keeps_working(void) {
    XInitThreads();
    start(True);
    GLXContext context = glXGetCurrentContext();
    on_another_thread(take_and_destroy, context);
    check_drawing_works();
    CHECK(glXMakeCurrent(display, None, NULL));
    RAISES(glXIsDirect(display, context), glx_error(BAD_CONTEXT));
}

static void *set_line_width(void *context) {
    CHECK(glXMakeCurrent(display, new_pbuffer(8, 8), context));
    glLineWidth(4);
    return NULL;
}

static void a_thread_that_ends_gives_up_its_context(void) {
    XInitThreads();
    connect_display();
    GLXContext context = new_context(False, NULL);
    on_another_thread(set_line_width, context);
    CHECK(glXMakeCurrent(display, new_pbuffer(8, 8), context));
    EQUAL(gl_integer(GL_LINE_WIDTH), 4);
}

static int open_files(void) {
    int count = 0;
    DIR *folder = opendir("/dev/fd");
    while (readdir(folder)) count++;
    closedir(folder);
    return count;
}

static void closing_the_display_frees_what_it_made(void) {
    int after_first = 0;
    for (int round = 0; round < 6; round++) {
        queue_work(start(True));
        XCloseDisplay(display);
        CHECK(!glGetString(GL_RENDERER));
        if (round == 0) after_first = open_files();
    }
    EQUAL(open_files(), after_first);
}

static void exit_with_work_pending_is_clean(void) {
    queue_work(start(True));
    exit(0);
}

static void draw_and_close(void) {
    check_renderer();
    glEnable(GL_COLOR_LOGIC_OP);
    fill(GREEN);
    gl_pixel(1, 1);
    queue_work(glXGetCurrentDrawable());
    glXDestroyContext(display, glXGetCurrentContext());
    XCloseDisplay(display);
}

static void an_exit_handler_can_still_call_gl(void) {
    Window window = start(True);
    atexit(draw_and_close);
    queue_work(window);
}

static pthread_barrier_t started;

static void *draw_for_ever(void *unused) {
    Window window = start(True);
    for (int frame = 0;; frame++) {
        glBlendFunc(GL_SRC_COLOR + frame % 8, GL_SRC_COLOR + frame / 8 % 8);
        queue_work(window);
        if (frame == 4) pthread_barrier_wait(&started);
    }
    return unused;
}

static void exit_while_another_thread_draws_is_clean(void) {
    pthread_t thread;
    XInitThreads();
    pthread_barrier_init(&started, NULL, 2);
    CHECK(!pthread_create(&thread, NULL, draw_for_ever, NULL));
    pthread_barrier_wait(&started);
}

static void *exit_at_once(void *unused) {
    exit(0);
    return unused;
}

static void exit_on_a_thread_that_never_used_gl_is_clean(void) {
    exit_while_another_thread_draws_is_clean();
    on_another_thread(exit_at_once, NULL);
    CHECK(!"the process ended");
}

static void *leave_work_and_exit(void *unused) {
    exit_with_work_pending_is_clean();
    return unused;
}

static void exit_on_the_drawing_thread_is_clean(void) {
    on_another_thread(leave_work_and_exit, NULL);
    CHECK(!"the process ended");
}

static void drawing_goes_on_while_the_program_grabs_the_server(void) {
    Window window = start(True);
    XGrabServer(display);
    XResizeWindow(display, window, 80, 60);
    XSync(display, False);
    for (int frame = 0; frame < 5; frame++) {
        glViewport(0, 0, 80, 60);
        clear(BLUE);
        glXSwapBuffers(display, window);
    }
    SHOWS(display, window, 79, 59, BLUE);
    CHECK(glXMakeCurrent(display, open_window(display, 100, 64, 48), new_context(True, NULL)));
    check_drawing_works();
    XUngrabServer(display);
}

static void a_destroyed_window_cannot_be_made_current(void) {
    Window bare = start(True), wrapped = open_window(display, 100, 64, 48);
    GLXContext context = glXGetCurrentContext();
    GLXWindow wrapper = glXCreateWindow(display, plain_config(True), wrapped, NULL);
    CHECK(glXMakeCurrent(display, new_pbuffer(8, 8), context));
    XDestroyWindow(display, bare);
    RAISES(glXMakeCurrent(display, bare, context), glx_error(BAD_DRAWABLE));
    XDestroyWindow(display, wrapped);
    RAISES(glXMakeCurrent(display, wrapper, context), glx_error(BAD_WINDOW));
    check_drawing_works();
}

static void release_and_close(void) {
    CHECK(glXMakeCurrent(display, None, NULL));
    XCloseDisplay(display);
}

static void an_exit_handler_older_than_the_driver_can_clean_up(void) {
    atexit(release_and_close);
    queue_work(start(True));
}

static void exit_cleanly(int number) {
    (void)number;
    exit(0);
}

/* A signal for the process goes to any thread that does not block it, and here only the driver's could. */
static void signals_are_not_handled_on_the_drivers_threads(void) {
    queue_work(start(True));
    signal(SIGUSR1, exit_cleanly);
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, SIGUSR1);
    pthread_sigmask(SIG_BLOCK, &set, NULL);
    kill(getpid(), SIGUSR1);
    check_drawing_works();
    puts("still pending");
    pthread_sigmask(SIG_UNBLOCK, &set, NULL);
    CHECK(!"the handler ran");
}

static void a_forked_child_neither_hangs_nor_harms_its_parent(void) {
    Window window = start(True);
    queue_work(window);
    GLXContext context = glXGetCurrentContext();
    pid_t child = fork();
    if (!child) {
        clear(BLUE);
        glFinish();
        fputs("drew\n", stderr);
        CHECK(!glXMakeCurrent(display, window, context));
        exit(0);
    }
    await_success(child);
    check_drawing_works();
}

static void a_child_forked_before_the_first_context_can_draw(void) {
    connect_display();
    plain_config(True);
    pid_t child = fork();
    /* Each has a connection of its own from here on, and so must its driver. */
    Window window = start(True);
    for (int frame = 0; frame < 20; frame++) {
        glViewport(0, 0, 64, 48);
        check_drawing_works();
        glXSwapBuffers(display, window);
    }
    if (!child) exit(0);
    await_success(child);
}

MAIN(CASE(a_window_destroyed_while_current_leaves_the_context_usable),
     CASE(a_context_and_pbuffer_destroyed_while_current_last_until_released),
     CASE(a_context_destroyed_on_another_thread_keeps_working), CASE(a_thread_that_ends_gives_up_its_context),
     CASE(closing_the_display_frees_what_it_made), CASE(exit_with_work_pending_is_clean),
     CASE(exit_while_another_thread_draws_is_clean), CASE(exit_on_a_thread_that_never_used_gl_is_clean),
     CASE(exit_on_the_drawing_thread_is_clean), CASE(drawing_goes_on_while_the_program_grabs_the_server),
     CASE(a_destroyed_window_cannot_be_made_current),
     CASE(an_exit_handler_can_still_call_gl), CASE(an_exit_handler_older_than_the_driver_can_clean_up),
     CASE(signals_are_not_handled_on_the_drivers_threads), CASE(a_forked_child_neither_hangs_nor_harms_its_parent),
     CASE(a_child_forked_before_the_first_context_can_draw))
