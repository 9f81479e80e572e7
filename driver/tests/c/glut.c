/* A freeglut program that uses GLU: a lit sphere in perspective, a mipmapped texture and bitmap text. */
#include <GL/freeglut.h>

#include "check.h"

static void reshape(int width, int height) {
    glViewport(0, 0, width, height);
    glMatrixMode(GL_PROJECTION);
    glLoadIdentity();
    gluPerspective(60, (double)width / height, 1, 10);
    glMatrixMode(GL_MODELVIEW);
    glLoadIdentity();
    gluLookAt(0, 0, 4, 0, 0, 0, 0, 1, 0);
}

static void draw(void) {
    check_renderer();
    unsigned char yellow[8 * 4][4];
    for (int i = 0; i < 8 * 4; i++) memcpy(yellow[i], (unsigned char[]){255, 255, 0, 255}, 4);
    EQUAL(gluBuild2DMipmaps(GL_TEXTURE_2D, GL_RGBA, 8, 4, GL_RGBA, GL_UNSIGNED_BYTE, yellow), 0);
    clear(BLUE);
    glClear(GL_DEPTH_BUFFER_BIT);

    glPushAttrib(GL_ENABLE_BIT);
    const GLenum switches[] = {GL_DEPTH_TEST, GL_LIGHTING, GL_LIGHT0, GL_TEXTURE_2D};
    for (int i = 0; i < 4; i++) glEnable(switches[i]);
    GLUquadric *quadric = gluNewQuadric();
    gluSphere(quadric, 1, 48, 48);
    gluDeleteQuadric(quadric);
    glPopAttrib();

    glRasterPos2f(-2.2, 1.8);
    glutBitmapString(GLUT_BITMAP_8_BY_13, (const unsigned char *)"GLUT");
    EQUAL(glGetError(), GL_NO_ERROR);
    glutSwapBuffers();
}

int main(int count, char **arguments) {
    glutInit(&count, arguments);
    glutInitDisplayMode(GLUT_RGB | GLUT_DOUBLE | GLUT_DEPTH);
    glutInitWindowSize(200, 200);
    glutCreateWindow("sphere");
    glutReshapeFunc(reshape);
    glutDisplayFunc(draw);
    glutMainLoop();
    return 1;
}
