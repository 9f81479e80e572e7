// OpenSCAD previews a difference with the stencil and depth buffers of framebuffer objects.
$fn = 40;
difference() {
    cube(20, center = true);
    sphere(13);
    cylinder(h = 30, r = 4, center = true);
}
