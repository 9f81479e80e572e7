C     A lit surface, drawn from REAL*8 arrays with EXT_vertex_array.
C
C         gfortran surface.f -I/usr/include -lfGL -lrelicgl -o surface
C         ./surface [FILE.png]
C
      PROGRAM SURFAC
      IMPLICIT NONE
      INCLUDE 'GL/fgl.h'
      INTEGER N, NV
      PARAMETER (N = 200, NV = 2*(N+1)*N)
      REAL*8 VERTS(3,NV), NORMS(3,NV)
      SAVE VERTS, NORMS
      INTEGER*8 CTX
      INTEGER ROW
      CHARACTER*1024 PATH

      PATH = 'surface.png'
      IF (IARGC() .GE. 1) CALL GETARG(1, PATH)

      CTX = relicgl_create_context(640, 480, RELICGL_DEPTH,
     &                             RELICGL_NO_CONTEXT)
      IF (CTX .EQ. RELICGL_NO_CONTEXT) CALL FAIL
      IF (.NOT. relicgl_make_current(CTX)) CALL FAIL

      CALL SAMPLE(N, VERTS, NORMS)
      CALL STAGE

C     GL keeps the addresses of the arrays. The count NV promises that
C     they will not change, so they can stay on the GPU.
      CALL fglVertexPointerEXT(3, GL_DOUBLE_EXT, 0, NV, VERTS)
      CALL fglNormalPointerEXT(GL_DOUBLE_EXT, 0, NV, NORMS)
      CALL fglEnable(GL_VERTEX_ARRAY_EXT)
      CALL fglEnable(GL_NORMAL_ARRAY_EXT)

C     GL counts elements from 0.
      CALL fglClear(GL_COLOR_BUFFER_BIT + GL_DEPTH_BUFFER_BIT)
      DO 10 ROW = 0, N-1
         CALL fglDrawArraysEXT(GL_QUAD_STRIP, 2*(N+1)*ROW, 2*(N+1))
   10 CONTINUE

      IF (.NOT. relicgl_save_png(PATH)) CALL FAIL
      WRITE (*,'(2A)') 'Wrote ', TRIM(PATH)
      CALL relicgl_destroy_context(CTX)
      END

C     Samples z = 0.45 exp(-2 r**2) cos(18 r**2) over -1..1 in x and y,
C     as N strips of N quadrilaterals, with its unit normals.
      SUBROUTINE SAMPLE(N, VERTS, NORMS)
      IMPLICIT NONE
      INTEGER N
      REAL*8 VERTS(3,0:1,0:N,N), NORMS(3,0:1,0:N,N)
      REAL*8 X, Y, RR, DECAY, SLOPE, LENGTH
      INTEGER ROW, COL, SIDE

      DO 30 ROW = 1, N
         DO 20 COL = 0, N
            DO 10 SIDE = 0, 1
               X = 2D0*COL/N - 1
               Y = 2D0*(ROW-SIDE)/N - 1
               RR = X*X + Y*Y
               DECAY = 0.45D0*EXP(-2*RR)
               VERTS(1,SIDE,COL,ROW) = X
               VERTS(2,SIDE,COL,ROW) = Y
               VERTS(3,SIDE,COL,ROW) = DECAY*COS(18*RR)
C              The gradient of z is SLOPE times (x, y).
               SLOPE = -2*DECAY*(2*COS(18*RR) + 18*SIN(18*RR))
               LENGTH = SQRT(1 + SLOPE*SLOPE*RR)
               NORMS(1,SIDE,COL,ROW) = -SLOPE*X/LENGTH
               NORMS(2,SIDE,COL,ROW) = -SLOPE*Y/LENGTH
               NORMS(3,SIDE,COL,ROW) = 1/LENGTH
   10       CONTINUE
   20    CONTINUE
   30 CONTINUE
      END

C     Sets the camera, the light and the material.
      SUBROUTINE STAGE
      IMPLICIT NONE
      INCLUDE 'GL/fgl.h'
      REAL*4 SUN(4), COPPER(4)
      DATA SUN /0.36, -0.48, 0.8, 0.0/
      DATA COPPER /0.9, 0.5, 0.2, 1.0/

      CALL fglMatrixMode(GL_PROJECTION)
      CALL fglOrtho(-1.6D0, 1.6D0, -1.2D0, 1.2D0, -2D0, 2D0)
      CALL fglMatrixMode(GL_MODELVIEW)
      CALL fglRotatef(-50.0, 1.0, 0.0, 0.0)
      CALL fglRotatef(-30.0, 0.0, 0.0, 1.0)

      CALL fglLightfv(GL_LIGHT0, GL_POSITION, SUN)
      CALL fglMaterialfv(GL_FRONT, GL_AMBIENT_AND_DIFFUSE, COPPER)
      CALL fglEnable(GL_LIGHTING)
      CALL fglEnable(GL_LIGHT0)
      CALL fglEnable(GL_DEPTH_TEST)
      CALL fglClearColor(0.0, 0.0, 0.2, 1.0)
      END

      SUBROUTINE FAIL
      IMPLICIT NONE
      INCLUDE 'GL/fgl.h'
      WRITE (0,'(2A)') 'surface: ', TRIM(relicgl_error())
      STOP 1
      END
