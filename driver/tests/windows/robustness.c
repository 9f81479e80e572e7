/* Ending things at awkward moments, and the habits of old programs. */
#include "wgl.h"

static void queue_work(void) {
    for (int frame = 0; frame < 20; frame++) {
        glShadeModel(frame % 2 ? GL_FLAT : GL_SMOOTH);
        glEnable(frame % 4 < 2 ? GL_FOG : GL_LIGHTING);
        fill_top(frame);
        glFlush();
    }
}

static DWORD WINAPI draw_for_ever(void *started) {
    HDC own = with_format(GetDC(open_window(1)), DOUBLE);
    make_current(own, wglCreateContext(own));
    for (;;) clear(RED), SwapBuffers(own), SetEvent(started);
    return 0;
}

static void exit_process_with_work_pending_is_clean(void) {
    HANDLE started = CreateEventA(NULL, FALSE, FALSE, NULL);
    start(SINGLE);
    start_thread(draw_for_ever, started);
    WaitForSingleObject(started, INFINITE);
    queue_work();
    ExitProcess(0);
}

static DWORD WINAPI draw_frames(void *given) {
    make_current(dc, given);
    for (long frame = 1; frame <= 10; frame++) clear(frame), CHECK(SwapBuffers(dc));
    glFinish();
    return 0;
}

static void frames_go_on_while_the_windows_thread_handles_no_messages(void) {
    dc = with_format(GetDC(window = open_window(0)), DOUBLE);
    on_another_thread(draw_frames, context = wglCreateContext(dc));
    SHOWS(window, 5, 5, 10);
    CHECK(wglDeleteContext(context));
}

static void a_window_destroyed_while_current_leaves_the_context_usable(void) {
    start(DOUBLE);
    show(RED);
    DestroyWindow(window);
    for (int frame = 0; frame < 3; frame++) clear(BLUE), SwapBuffers(dc);
    EQUAL(gl_pixel(5, 5), BLUE);
    dc = with_format(GetDC(open_window(1)), DOUBLE);
    make_current(dc, context);
    show(GREEN);
}

static void a_released_dc_can_still_be_swapped(void) {
    window = CreateWindowA("static", "", WS_POPUP | WS_VISIBLE, 20, 20, WIDTH, HEIGHT, NULL, NULL, NULL, NULL);
    pump();
    dc = with_format(GetDC(window), DOUBLE);
    make_current(dc, wglCreateContext(dc));
    ReleaseDC(window, dc);
    clear(GREEN);
    CHECK(SwapBuffers(dc));
    SHOWS(window, 5, 5, GREEN);
}

/* The first matrix comes out right only with more than the precision of a float. */
static void draw_finely(void) {
    start(DOUBLE);
    glOrtho(16777216, 16777217, 0, 1, -1, 1);
    GLfloat matrix[16];
    glGetFloatv(GL_MODELVIEW_MATRIX, matrix);
    CHECK(matrix[0] == 2);
    glLoadIdentity();
    glRotated(180, 0, 0, 1);
    clear(RED);
    fill_top(GREEN);
    SwapBuffers(dc);
    SHOWS(window, 5, HEIGHT - 1, GREEN);
    SHOWS(window, 5, 0, RED);
}

static void the_x87_is_left_as_the_program_set_it(void) {
    /* Single precision as Direct3D leaves it, rounding toward zero, and Delphi's traps. */
    const unsigned short set = 0x0C72;
    unsigned short found;
    __asm__ volatile("fnclex; fldcw %0" : : "m"(set));
    draw_finely();
    __asm__ volatile("fnstcw %0" : "=m"(found));
    EQUAL(found, set);
}

static void any_alignment_of_the_stack_that_windows_allows_will_do(void) {
#ifdef _WIN64
    draw_finely();
#else
    for (int offset = 0; offset < 16; offset += 4) {
        int scratch = offset;
        __asm__ volatile("mov %%esp, %%esi; and $-16, %%esp; sub %0, %%esp; call *%1; mov %%esi, %%esp"
                         : "+a"(scratch)
                         : "b"(draw_finely)
                         : "esi", "ecx", "edx", "memory", "cc");
        CHECK(wglDeleteContext(context) && DestroyWindow(window));
    }
#endif
}

static void settings_come_from_a_file_beside_the_library(void) {
    const wchar_t settings[] = L"\xFEFFlog_file = \"test.log\"\r\nmerging = perhaps\r\n";
    char folder[MAX_PATH], log[999] = "";
    GetModuleFileNameA(GetModuleHandleA("opengl32.dll"), folder, sizeof folder);
    *strrchr(folder, '\\') = 0;
    CHECK(SetCurrentDirectoryA(folder));
    remove("test.log");
    FILE *file = fopen("relicgl.toml", "wb");
    CHECK(file && fwrite(settings, sizeof settings - 2, 1, file) && !fclose(file));
    CHECK(SetCurrentDirectoryA(".."));
    DescribePixelFormat(GetDC(NULL), 1, 0, NULL);
    CHECK(SetCurrentDirectoryA(folder) && !remove("relicgl.toml"));
    CHECK((file = fopen("test.log", "r")) && fread(log, 1, sizeof log - 1, file));
    CHECK(strstr(log, "line 2") && strstr(log, "merging"));
}

MAIN(CASE(settings_come_from_a_file_beside_the_library),
     CASE(exit_process_with_work_pending_is_clean), CASE(frames_go_on_while_the_windows_thread_handles_no_messages),
     CASE(a_window_destroyed_while_current_leaves_the_context_usable), CASE(a_released_dc_can_still_be_swapped),
     CASE(the_x87_is_left_as_the_program_set_it), CASE(any_alignment_of_the_stack_that_windows_allows_will_do))
