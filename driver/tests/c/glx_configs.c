/* GLX's visuals, configs and context creation. */
#include "glx.h"

static int visual_attribute(XVisualInfo *visual, int attribute) {
    int value;
    EQUAL(glXGetConfig(display, visual, attribute, &value), Success);
    return value;
}

static void the_default_visual_is_double_buffered_with_every_buffer(void) {
    connect_display();
    int count;
    XVisualInfo wanted = {.visualid = XVisualIDFromVisual(DefaultVisual(display, 0))};
    XVisualInfo *visual = XGetVisualInfo(display, VisualIDMask, &wanted, &count);
    const int expected[][2] = {{GLX_USE_GL, 1},       {GLX_RGBA, 1},           {GLX_DOUBLEBUFFER, 1},
                               {GLX_ALPHA_SIZE, 8},   {GLX_DEPTH_SIZE, 24},    {GLX_STENCIL_SIZE, 8},
                               {GLX_SAMPLES, 0},      {GLX_ACCUM_RED_SIZE, 16}};
    for (size_t i = 0; i < sizeof expected / sizeof *expected; i++)
        EQUAL(visual_attribute(visual, expected[i][0]), expected[i][1]);
    EQUAL(glXGetConfig(display, visual, 0x7777, &count), GLX_BAD_ATTRIBUTE);
    XFree(visual);
}

static void every_true_color_visual_supports_gl(void) {
    connect_display();
    int count;
    XVisualInfo *visuals = XGetVisualInfo(display, VisualClassMask, &(XVisualInfo){.class = TrueColor}, &count);
    CHECK(count > 0);
    for (int i = 0; i < count; i++) EQUAL(visual_attribute(&visuals[i], GLX_USE_GL), True);
    XFree(visuals);
}

static void a_context_has_the_buffers_of_its_config(void) {
    connect_display();
    const int names[][2] = {{GLX_DOUBLEBUFFER, GL_DOUBLEBUFFER},   {GLX_ALPHA_SIZE, GL_ALPHA_BITS},
                            {GLX_DEPTH_SIZE, GL_DEPTH_BITS},       {GLX_STENCIL_SIZE, GL_STENCIL_BITS},
                            {GLX_ACCUM_RED_SIZE, GL_ACCUM_RED_BITS}, {GLX_SAMPLES, GL_SAMPLES}};
    for (int wanted = 0; wanted < 64; wanted++) {
        int list[13] = {0};
        for (int i = 0; i < 6; i++) list[2 * i] = names[i][0], list[2 * i + 1] = wanted >> i & 1;
        GLXFBConfig config = best_config(list);
        GLXContext context = glXCreateNewContext(display, config, GLX_RGBA_TYPE, NULL, True);
        GLXPbuffer pbuffer = glXCreatePbuffer(display, config, LIST(GLX_PBUFFER_WIDTH, 4, GLX_PBUFFER_HEIGHT, 4));
        CHECK(glXMakeCurrent(display, pbuffer, context));
        for (int i = 0; i < 6; i++) {
            EQUAL(config_attribute(config, names[i][0]) > 0, wanted >> i & 1);
            EQUAL(gl_integer(names[i][1]), config_attribute(config, names[i][0]));
        }
        glXDestroyPbuffer(display, pbuffer);
        glXDestroyContext(display, context);
    }
}

static void choose_visual_treats_absent_flags_as_false(void) {
    connect_display();
    XVisualInfo *visual = glXChooseVisual(display, 0, LIST(GLX_RGBA));
    EQUAL(visual_attribute(visual, GLX_DOUBLEBUFFER), False);
    XFree(visual);
    visual = glXChooseVisual(display, 0, LIST(GLX_RGBA, GLX_DOUBLEBUFFER, GLX_DEPTH_SIZE, 1));
    EQUAL(visual_attribute(visual, GLX_DOUBLEBUFFER), True);
    EQUAL(visual_attribute(visual, GLX_DEPTH_SIZE), 24);
    EQUAL(visual->class, TrueColor);
    EQUAL(visual->depth, 24);
    XFree(visual);
    CHECK(!glXChooseVisual(display, 0, LIST(GLX_BUFFER_SIZE, 8)));
    CHECK(!glXChooseVisual(display, 0, LIST(GLX_RGBA, GLX_STEREO)));
}

static void a_request_that_no_config_meets_gives_none(void) {
    connect_display();
    const int requests[][3] = {{GLX_DEPTH_SIZE, 33}, {GLX_SAMPLES, 8}, {GLX_LEVEL, 1}, {GLX_AUX_BUFFERS, 1},
                               {GLX_RENDER_TYPE, GLX_COLOR_INDEX_BIT}};
    for (size_t i = 0; i < sizeof requests / sizeof *requests; i++) {
        int count = 9;
        CHECK(!glXChooseFBConfig(display, 0, requests[i], &count));
        EQUAL(count, 0);
    }
}

static void a_config_id_overrides_other_attributes(void) {
    connect_display();
    GLXFBConfig config = plain_config(True);
    CHECK(config == best_config(LIST(GLX_STEREO, True, GLX_FBCONFIG_ID, config_attribute(config, GLX_FBCONFIG_ID))));
}

static void a_config_outlives_its_connection(void) {
    connect_display();
    GLXFBConfig config = plain_config(True);
    XCloseDisplay(display);
    connect_display();
    CHECK(glXCreateNewContext(display, config, GLX_RGBA_TYPE, NULL, True));
}

static GLXContext with_attributes(const int *list) {
    PFNGLXCREATECONTEXTATTRIBSARBPROC create =
        (PFNGLXCREATECONTEXTATTRIBSARBPROC)glXGetProcAddress((const GLubyte *)"glXCreateContextAttribsARB");
    return create(display, plain_config(True), NULL, True, list);
}
#define VERSION(major, minor) GLX_CONTEXT_MAJOR_VERSION_ARB, major, GLX_CONTEXT_MINOR_VERSION_ARB, minor

static void versions_above_1_5_and_other_profiles_are_refused(void) {
    connect_display();
    CHECK(with_attributes(NULL));
    CHECK(with_attributes(LIST(VERSION(1, 5), GLX_CONTEXT_FLAGS_ARB, GLX_CONTEXT_DEBUG_BIT_ARB)));
    RAISES(with_attributes(LIST(VERSION(3, 0))), glx_error(BAD_FB_CONFIG));
    RAISES(with_attributes(LIST(VERSION(3, 2), GLX_CONTEXT_PROFILE_MASK_ARB, GLX_CONTEXT_CORE_PROFILE_BIT_ARB)),
           glx_error(BAD_FB_CONFIG));
    RAISES(with_attributes(LIST(GLX_CONTEXT_PROFILE_MASK_ARB, GLX_CONTEXT_ES_PROFILE_BIT_EXT)), glx_error(BAD_PROFILE));
    RAISES(with_attributes(LIST(VERSION(1, 6))), BadMatch);
    RAISES(with_attributes(LIST(GLX_CONTEXT_FLAGS_ARB, GLX_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB)), BadMatch);
    RAISES(with_attributes(LIST(0x7777, 1)), BadValue);
}

static void bad_arguments_raise_the_errors_of_the_specification(void) {
    Window window = start(True);
    GLXFBConfig config = plain_config(True);
    GLXContext context = glXGetCurrentContext();
    RAISES(glXCreateNewContext(display, config, 7, NULL, True), BadValue);
    RAISES(glXCreateNewContext(display, config, GLX_COLOR_INDEX_TYPE, NULL, True), BadMatch);
    RAISES(glXCreateNewContext(display, config, GLX_RGBA_TYPE, (GLXContext)&window, True), glx_error(BAD_CONTEXT));
    RAISES(glXMakeCurrent(display, 0x1234567, context), glx_error(BAD_DRAWABLE));
    RAISES(glXCreateWindow(display, config, 0x1234567, NULL), BadWindow);
    RAISES(glXCreatePixmap(display, plain_config(False), window, NULL), BadPixmap);
    RAISES(glXDestroyPbuffer(display, window), glx_error(BAD_PBUFFER));
    RAISES(new_pbuffer(100000, 1), BadAlloc);
    RAISES(glXUseXFont(0x1234567, 0, 1, 1), BadFont);
    clear(GREEN);
    EQUAL(gl_pixel(0, 0), GREEN);
}

MAIN(CASE(the_default_visual_is_double_buffered_with_every_buffer), CASE(every_true_color_visual_supports_gl),
     CASE(a_context_has_the_buffers_of_its_config), CASE(choose_visual_treats_absent_flags_as_false),
     CASE(a_request_that_no_config_meets_gives_none), CASE(a_config_id_overrides_other_attributes),
     CASE(a_config_outlives_its_connection), CASE(versions_above_1_5_and_other_profiles_are_refused),
     CASE(bad_arguments_raise_the_errors_of_the_specification))
