! Each way in which Fortran calls differently from C. It needs a 16 by 16 context from open_context.
program calls
  implicit none
  include 'GL/fgl.h'

  call open_context
  call scalars_pass_by_reference
  call narrow_types_take_default_literals
  call functions_return_values
  call strings_are_padded_with_blanks
  call array_addresses_are_kept
  call buffer_offsets_pass_by_value
  call shaders_take_and_give_padded_strings
  call framebuffer_objects_hold_floats
  call check(fglGetError() == GL_NO_ERROR, 'no call failed')
  print '(a)', trim(fglGetString(GL_RENDERER))

contains

  subroutine check(holds, rule)
    logical, intent(in) :: holds
    character(*), intent(in) :: rule
    if (.not. holds) error stop rule
  end subroutine

  logical function pixel_is(x, y, rgb)
    integer, intent(in) :: x, y, rgb(3)
    character(4) :: bytes
    integer :: i
    call fglReadPixels(x, y, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, bytes)
    pixel_is = all([(ichar(bytes(i:i)), i = 1, 3)] == rgb)
  end function

  subroutine scalars_pass_by_reference
    real(8) :: matrix(4, 4)
    real :: width
    integer :: viewport(4)
    call fglTranslated(1.5d0, -2d0, 3d0)
    call fglGetDoublev(GL_MODELVIEW_MATRIX, matrix)
    call check(all(abs(matrix(1:3, 4) - [1.5d0, -2d0, 3d0]) < 1d-6), 'matrices are in Fortran order')
    call fglLoadIdentity
    call fglLineWidth(2.5)
    call fglGetFloatv(GL_LINE_WIDTH, width)
    call check(abs(width - 2.5) < 1e-6, 'a scalar serves as an array of one')
    call fglPushAttrib(GL_ALL_ATTRIB_BITS)
    call fglViewport(1, 2, 3, 4)
    call fglPopAttrib
    call fglGetIntegerv(GL_VIEWPORT, viewport)
    call check(all(viewport == [0, 0, 16, 16]), 'a mask with its top bit set keeps its bits')
  end subroutine

  subroutine narrow_types_take_default_literals
    logical(1) :: mask(4)
    integer :: pattern
    call fglColorMask(.true., .false._1, GL_TRUE, GL_FALSE)
    call fglGetBooleanv(GL_COLOR_WRITEMASK, mask)
    call check(logical(all(mask .eqv. [.true., .false., .true., .false.])), 'booleans of any kind')
    call fglColorMask(.true., .true., .true., .true.)
    call fglLineStipple(1, 61680)
    call fglGetIntegerv(GL_LINE_STIPPLE_PATTERN, pattern)
    call check(pattern == 61680, 'an unsigned short from a default integer')
    call fglColor3ub(200, -1_1, char(7))
    call fglRecti(-1, -1, 1, 1)
    call check(pixel_is(8, 8, [200, 255, 7]), 'an unsigned byte from an integer or a character')
  end subroutine

  subroutine functions_return_values
    integer :: list
    list = fglGenLists(2)
    call check(fglIsList(list + 1) .and. .not. fglIsList(list + 2) .and. list > 0, 'integer and logical results')
    call fglEnable(0)
    call check(fglGetError() == GL_INVALID_ENUM, 'an enum result')
  end subroutine

  subroutine strings_are_padded_with_blanks
    call check(index(fglGetString(GL_EXTENSIONS), 'GL_EXT_vertex_array') > 0, 'the extension string')
    call check(index(fglGetString(GL_VENDOR), char(0)) == 0, 'a string holds no NUL')
    call check(len_trim(fglGetString(GL_VENDOR)) < 64, 'a string is padded')
    call check(fglGetString(0) == ' ', 'no string is all blanks')
    call check(fglGetError() == GL_INVALID_ENUM, 'the error of a bad string name')
  end subroutine

  subroutine array_addresses_are_kept
    real(8), volatile, save :: corners(2, 4) = 0
    integer(2), save :: narrow(2, 4) = 0
    integer(8) :: address
    call fglVertexPointerEXT(2, GL_SHORT, 0, 4, narrow)
    call fglVertexPointerEXT(2, GL_DOUBLE_EXT, 0, 0, corners)
    call fglGetPointervEXT(GL_VERTEX_ARRAY_POINTER_EXT, address)
    call check(address == loc(corners), 'fglGetPointervEXT gives the address of the array')
    corners = reshape([-1, -1, 0, -1, 0, 1, -1, 1], shape(corners))
    call fglEnableClientState(GL_VERTEX_ARRAY)
    call fglClear(GL_COLOR_BUFFER_BIT)
    call fglColor3f(0.0, 1.0, 0.0)
    call fglDrawArraysEXT(GL_QUADS, 0, 4)
    call check(pixel_is(7, 8, [0, 255, 0]), 'an array is read when it is drawn')
    call check(pixel_is(8, 8, [0, 0, 0]), 'the quad ends at the middle')
  end subroutine

  subroutine buffer_offsets_pass_by_value
    real :: mapped(2, 5)
    integer(8) :: address, reported
    pointer (address, mapped)
    integer :: buffer
    integer(2), target :: indices(4) = int([0, 1, 2, 3], 2)
    call fglGenBuffersARB(1, buffer)
    call fglBindBufferARB(GL_ARRAY_BUFFER_ARB, buffer)
    call fglBufferData(GL_ARRAY_BUFFER, 40_8, %val(0_8), GL_STATIC_DRAW)
    address = fglMapBuffer(GL_ARRAY_BUFFER, GL_WRITE_ONLY)
    call fglGetBufferPointerv(GL_ARRAY_BUFFER, GL_BUFFER_MAP_POINTER, reported)
    call check(address /= 0 .and. address == reported, 'fglMapBuffer returns an address')
    mapped = reshape([9, 9, 0, -1, 1, -1, 1, 1, 0, 1], shape(mapped))
    call check(logical(fglUnmapBuffer(GL_ARRAY_BUFFER)), 'the buffer unmaps')
    call fglVertexPointer(2, GL_FLOAT, 0, %val(8_8))
    call fglColor3f(0.0, 0.0, 1.0)
    call fglMultiDrawElements(GL_QUADS, 4, GL_UNSIGNED_SHORT, [loc(indices)], 1)
    call check(pixel_is(8, 8, [0, 0, 255]), 'a buffer is drawn from its offset')
    call check(pixel_is(7, 8, [0, 255, 0]), 'the bytes before the offset are not drawn')
  end subroutine

  subroutine shaders_take_and_give_padded_strings
    character(60) :: lines(3), name = 'tint'
    character(20) :: log
    integer :: shader, program, length
    lines = [character(60) :: '#version 120', 'uniform vec3 tint;', 'void main() { gl_FragColor = vec4(tint, 1); }']
    shader = fglCreateShader(GL_FRAGMENT_SHADER)
    call fglShaderSource(shader, 3, lines, %val(0_8))
    call fglCompileShader(shader)
    program = fglCreateProgram()
    call fglAttachShader(program, shader)
    call fglLinkProgram(program)
    call fglUseProgram(program)
    call fglUniform3f(fglGetUniformLocation(program, name), 1.0, 0.0, 1.0)
    call fglRectf(-1.0, -1.0, 1.0, 1.0)
    call check(pixel_is(8, 8, [255, 0, 255]), 'a shader of three lines draws')
    call fglUseProgram(0)
    call fglShaderSource(shader, 1, lines(2:2), [7])
    call fglCompileShader(shader)
    call fglGetShaderInfoLog(shader, 999, length, log)
    call check(log(1:11) == '0:1: error:' .and. length == 20, 'a log is cut to its variable')
  end subroutine

  subroutine framebuffer_objects_hold_floats
    real :: color(4)
    call fglBindRenderbuffer(GL_RENDERBUFFER, 1)
    call fglRenderbufferStorage(GL_RENDERBUFFER, GL_RG16F, 4, 4)
    call fglBindFramebufferEXT(GL_FRAMEBUFFER_EXT, 1)
    call fglFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, GL_RENDERBUFFER, 1)
    call fglDrawBuffersARB(2, [GL_NONE, GL_COLOR_ATTACHMENT1])
    call fglReadBuffer(GL_COLOR_ATTACHMENT1)
    call check(fglCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE, 'the object is complete')
    call fglClearColor(-2.0, 8.0, 1.0, 0.0)
    call fglClear(GL_COLOR_BUFFER_BIT)
    call fglReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, color)
    call check(all(nint(color) == [-2, 8, 0, 1]), 'floats are not clamped')
  end subroutine
end program
