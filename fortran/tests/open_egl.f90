! Makes a 16 by 16 context current through EGL, as the C half of a mixed program would.
subroutine open_context
  use iso_c_binding, only: c_int, c_intptr_t
  implicit none
  integer, parameter :: SURFACELESS = int(z'31DD'), OPENGL_API = int(z'30A2'), NONE = int(z'3038')
  integer, parameter :: SURFACE_TYPE = int(z'3033'), RENDERABLE_TYPE = int(z'3040'), RED_SIZE = int(z'3024')
  integer, parameter :: PBUFFER_BIT = 1, OPENGL_BIT = 8, WIDTH = int(z'3057'), HEIGHT = int(z'3056')
  integer(c_intptr_t), parameter :: NULL = 0
  integer(c_intptr_t) :: display, config, surface, context
  integer :: found

  interface
    integer(c_intptr_t) function get_display(platform, native, attributes) bind(c, name='eglGetPlatformDisplay')
      import
      integer(c_int), value :: platform
      integer(c_intptr_t), value :: native, attributes
    end function
    subroutine initialize(display, major, minor) bind(c, name='eglInitialize')
      import
      integer(c_intptr_t), value :: display, major, minor
    end subroutine
    subroutine bind_api(api) bind(c, name='eglBindAPI')
      import
      integer(c_int), value :: api
    end subroutine
    subroutine choose_config(display, attributes, config, room, found) bind(c, name='eglChooseConfig')
      import
      integer(c_intptr_t), value :: display
      integer(c_int) :: attributes(*), found
      integer(c_intptr_t) :: config
      integer(c_int), value :: room
    end subroutine
    integer(c_intptr_t) function create_pbuffer(display, config, attributes) bind(c, name='eglCreatePbufferSurface')
      import
      integer(c_intptr_t), value :: display, config
      integer(c_int) :: attributes(*)
    end function
    integer(c_intptr_t) function create_context(display, config, share, attributes) bind(c, name='eglCreateContext')
      import
      integer(c_intptr_t), value :: display, config, share, attributes
    end function
    integer(c_int) function make_current(display, draw, read, context) bind(c, name='eglMakeCurrent')
      import
      integer(c_intptr_t), value :: display, draw, read, context
    end function
  end interface

  display = get_display(SURFACELESS, NULL, NULL)
  call initialize(display, NULL, NULL)
  call bind_api(OPENGL_API)
  call choose_config(display, [SURFACE_TYPE, PBUFFER_BIT, RENDERABLE_TYPE, OPENGL_BIT, RED_SIZE, 8, NONE], config, 1, found)
  surface = create_pbuffer(display, config, [WIDTH, 16, HEIGHT, 16, NONE])
  context = create_context(display, config, NULL, NULL)
  if (make_current(display, surface, surface, context) == 0) error stop 'no context'
end subroutine
