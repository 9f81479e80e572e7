// A QOpenGLWindow that draws fixed-function GL. With partial updates Qt has it draw into a framebuffer object,
// and blits that to the window.
#include <QGuiApplication>
#include <QOpenGLWindow>

#include <GL/gl.h>

class Fan : public QOpenGLWindow {
  public:
    Fan() : QOpenGLWindow(PartialUpdateBlit) {}

  protected:
    void paintGL() override {
        glClearColor(0.1f, 0.2f, 0.4f, 1);
        glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
        glEnable(GL_DEPTH_TEST);
        glLoadIdentity();
        for (int blade = 0; blade < 7; blade++) {
            glRotatef(360.0f / 7, 0, 0, 1);
            glBegin(GL_TRIANGLES);
            glColor3f(1, blade / 6.0f, 0);
            glVertex3f(-0.2f, 0, 0);
            glColor3f(0, 1, 1);
            glVertex3f(0.9f, -0.5f, 0.5f);
            glColor3f(1, 1, 1);
            glVertex3f(0.9f, 0.5f, -0.5f);
            glEnd();
        }
    }
};

int main(int count, char **arguments) {
    QGuiApplication application(count, arguments);
    Fan window;
    window.setGeometry(0, 0, 400, 300);
    window.show();
    return application.exec();
}
