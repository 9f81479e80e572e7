/* Fonts, and drawing on the bitmaps of memory DCs. */
#include <math.h>

#include "wgl.h"

static unsigned char *bits;

/* A memory DC with a bitmap of `depth` bits. Its colour table, if it has one, is all blue but for red at 200. */
static HDC memory_dc(int depth, int width, int height) {
    struct { BITMAPINFOHEADER header; DWORD colors[256]; } info = {
        .header = {.biSize = sizeof info.header, .biWidth = width, .biHeight = height, .biPlanes = 1, .biBitCount = depth}};
    for (int index = 0; index < 256; index++) info.colors[index] = index == 200 ? RED : BLUE;
    HDC memory = CreateCompatibleDC(NULL);
    CHECK(SelectObject(memory, CreateDIBSection(memory, (BITMAPINFO *)&info, DIB_RGB_COLORS, (void **)&bits, NULL, 0)));
    return memory;
}

static void start_on(HDC memory, int type) {
    dc = with_format(memory, DESCRIPTOR(PFD_DRAW_TO_BITMAP | PFD_SUPPORT_GDI, .iPixelType = type));
    context = make_current(dc, wglCreateContext(dc));
}

static void gl_and_gdi_draw_on_one_bitmap(void) {
    const int depths[] = {16, 24, 32, -32};
    for (int i = 0; i < 4; i++) {
        start_on(memory_dc(abs(depths[i]), 31, depths[i] < 0 ? -20 : 20), PFD_TYPE_RGBA);
        PatBlt(dc, 0, 0, 31, 20, WHITENESS);
        fill_top(RED);
        glFinish();
        EQUAL(gdi_pixel(dc, 30, 0), RED);
        EQUAL(gdi_pixel(dc, 0, 19), WHITE);
        SetPixel(dc, 3, 19, RGB(0, 255, 0));
        EQUAL(gl_pixel(3, 0), GREEN);
        clear(BLUE);
        glFlush();
        SetPixel(dc, 3, 3, RGB(0, 255, 0));
        CHECK(wglDeleteContext(context));
        EQUAL(gdi_pixel(dc, 3, 3), GREEN);
        EQUAL(gdi_pixel(dc, 3, 19), BLUE);
        DeleteDC(dc);
    }
}

static void a_memory_dc_follows_the_selected_bitmap(void) {
    start_on(memory_dc(32, 8, 8), PFD_TYPE_RGBA);
    clear(RED);
    glFinish();
    CHECK(SelectObject(dc, CreateCompatibleBitmap(GetDC(NULL), WIDTH, HEIGHT)));
    glViewport(0, 0, WIDTH, HEIGHT);
    clear(BLUE);
    fill_top(GREEN);
    glFinish();
    window = open_window(0);
    BitBlt(GetDC(window), 0, 0, WIDTH, HEIGHT, dc, 0, 0, SRCCOPY);
    SHOWS(window, WIDTH - 1, 0, GREEN);
    SHOWS(window, 0, HEIGHT - 1, BLUE);
    EQUAL(*(DWORD *)bits & WHITE, RED);
    DeleteDC(dc);
    clear(RED);
    glFinish();
}

static void a_bitmap_of_8_bits_takes_the_indices_themselves(void) {
    start_on(memory_dc(8, 7, 4), PFD_TYPE_COLORINDEX);
    memset(bits, 33, 8 * 4);
    glIndexi(77);
    glRectf(-1, 0, 1, 1);
    glFinish();
    EQUAL(bits[0], 33);
    EQUAL(bits[3 * 8 + 6], 77);
}

static HFONT outline_font(int weight) {
    return CreateFontA(-13, 0, 0, 0, weight, 0, 0, 0, ANSI_CHARSET, OUT_TT_ONLY_PRECIS, 0, NONANTIALIASED_QUALITY, 0, "Tahoma");
}

static void font_bitmaps_draw_what_gdi_draws(void) {
    const char text[] = "Qg j|\xE9.";
    HGDIOBJ fonts[] = {GetStockObject(SYSTEM_FONT), outline_font(FW_NORMAL)};
    start(DOUBLE);
    glOrtho(0, WIDTH, 0, HEIGHT, -1, 1);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 77);
    for (int round = 0; round < 4; round++) {
        HDC expected = memory_dc(32, WIDTH, HEIGHT);
        SelectObject(expected, fonts[round / 2]);
        SetTextColor(expected, WHITE);
        SetBkMode(expected, TRANSPARENT);
        SetTextAlign(expected, TA_BASELINE);
        TextOutA(expected, 4, HEIGHT - 20, text, strlen(text));

        SelectObject(dc, fonts[round / 2]);
        CHECK((round % 2 ? wglUseFontBitmapsW : wglUseFontBitmapsA)(dc, 0, 256, 1000 * round));
        EQUAL(gl_integer(GL_UNPACK_ROW_LENGTH), 77);
        show(BLUE);
        clear(BLACK);
        glRasterPos2f(4.25, 20.25);
        glListBase(1000 * round);
        glCallLists(strlen(text), GL_UNSIGNED_BYTE, text);
        SwapBuffers(dc);
        SHOWS(window, 5, 5, BLACK);
        HDC shown = memory_dc(32, WIDTH, HEIGHT);
        RECT place;
        GetWindowRect(window, &place);
        BitBlt(shown, 0, 0, WIDTH, HEIGHT, GetDC(NULL), place.left, place.top, SRCCOPY);
        int inked = 0;
        for (int y = 0; y < HEIGHT; y++)
            for (int x = 0; x < WIDTH; x++) {
                EQUAL(gdi_pixel(shown, x, y), gdi_pixel(expected, x, y));
                inked += gdi_pixel(shown, x, y) == WHITE;
            }
        CHECK(inked > 50);
    }
    FAILS(wglUseFontBitmapsA(NULL, 0, 1, 1), ERROR_INVALID_HANDLE);

    GLYPHMETRICS turned;
    GLfloat raster[4];
    SelectObject(dc, CreateFontA(-13, 0, 900, 900, FW_NORMAL, 0, 0, 0, ANSI_CHARSET, OUT_TT_ONLY_PRECIS, 0,
                                 NONANTIALIASED_QUALITY, 0, "Tahoma"));
    CHECK(GetGlyphOutlineA(dc, 'M', GGO_BITMAP, &turned, 0, NULL, &(MAT2){.eM11 = {0, 1}, .eM22 = {0, 1}}) != GDI_ERROR);
    CHECK(turned.gmCellIncY && wglUseFontBitmapsA(dc, 'M', 1, 1));
    glRasterPos2f(20, 24);
    glCallList(1);
    glGetFloatv(GL_CURRENT_RASTER_POSITION, raster);
    CHECK(fabs(raster[1] - 24 - turned.gmCellIncY) < 0.01);
}

/* Shows list 1 with its box in the middle half of the window, turned by `angle` about the upright, and lit
 * from the eye. Back faces are culled. */
static void show_glyph(const GLYPHMETRICSFLOAT *box, float angle) {
    clear(BLUE);
    glLoadIdentity();
    glRotatef(angle, 0, 1, 0);
    glScalef(1 / box->gmfBlackBoxX, 1 / box->gmfBlackBoxY, 1);
    glTranslatef(-box->gmfptGlyphOrigin.x - box->gmfBlackBoxX / 2, box->gmfBlackBoxY / 2 - box->gmfptGlyphOrigin.y, 0);
    glCallList(1);
    SwapBuffers(dc);
}

static void font_outlines_are_solid_and_advance(void) {
    GLYPHMETRICSFLOAT box;
    start(DOUBLE);
    SelectObject(dc, GetStockObject(SYSTEM_FONT));
    CHECK(!wglUseFontOutlinesA(dc, 'O', 1, 1, 0, 0, WGL_FONT_POLYGONS, &box));
    SelectObject(dc, outline_font(FW_BOLD));
    FAILS(wglUseFontOutlinesA(dc, 'O', 1, 1, 0, 0, 7, &box), ERROR_INVALID_PARAMETER);
    CHECK(wglUseFontOutlinesA(dc, 0, 256, 1000, 0.01f, 0.1f, WGL_FONT_POLYGONS, NULL));
    CHECK(wglUseFontOutlinesA(dc, 'O', 1, 1, 0, 0.5f, WGL_FONT_POLYGONS, &box));
    CHECK(box.gmfBlackBoxY > 0.6 && box.gmfBlackBoxY < 0.9 && box.gmfCellIncX > box.gmfBlackBoxX);
    GLfloat matrix[16];
    glCallList(1);
    glGetFloatv(GL_MODELVIEW_MATRIX, matrix);
    CHECK(fabs(matrix[12] - box.gmfCellIncX) < 1e-6);

    glEnable(GL_CULL_FACE), glEnable(GL_DEPTH_TEST), glEnable(GL_LIGHTING), glEnable(GL_LIGHT0), glEnable(GL_NORMALIZE);
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, (GLfloat[]){0, 0, 0, 1});
    /* Whatever roughly faces the eye is full red. */
    glMaterialfv(GL_FRONT, GL_DIFFUSE, (GLfloat[]){2, 0, 0, 1});
    glMatrixMode(GL_PROJECTION), glOrtho(-1, 1, -1, 1, -1, 1), glMatrixMode(GL_MODELVIEW);
    for (int angle = 0; angle <= 180; angle += 180) {
        show(WHITE);
        show_glyph(&box, angle);
        SHOWS(window, WIDTH / 4 + 2, HEIGHT / 2, RED);
        SHOWS(window, WIDTH / 4 - 2, HEIGHT / 2, BLUE);
        SHOWS(window, WIDTH / 2, HEIGHT / 2, BLUE);
    }
    /* From its left, the glyph's front is in the middle, and its wall reaches half an em to the left. */
    show_glyph(&box, 90);
    SHOWS(window, WIDTH / 2 - 2, HEIGHT / 2, RED);
    SHOWS(window, WIDTH / 4 + 1, HEIGHT / 2, RED);
    SHOWS(window, WIDTH / 2 + 2, HEIGHT / 2, BLUE);

    glDisable(GL_LIGHTING);
    glLineWidth(2);
    CHECK(wglUseFontOutlinesW(dc, 'O', 1, 1, 0, 0, WGL_FONT_LINES, &box));
    show_glyph(&box, 0);
    SHOWS(window, WIDTH / 4, HEIGHT / 2, WHITE);
    SHOWS(window, WIDTH / 4 + 3, HEIGHT / 2, BLUE);
}

MAIN(CASE(gl_and_gdi_draw_on_one_bitmap), CASE(a_memory_dc_follows_the_selected_bitmap),
     CASE(a_bitmap_of_8_bits_takes_the_indices_themselves), CASE(font_bitmaps_draw_what_gdi_draws),
     CASE(font_outlines_are_solid_and_advance))
