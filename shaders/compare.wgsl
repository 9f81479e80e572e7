// GL's comparisons, of an incoming value with a stored one.

#if COMPARES
fn is_never(incoming: f32, stored: f32) -> bool { return false; }
fn is_less(incoming: f32, stored: f32) -> bool { return incoming < stored; }
fn is_equal(incoming: f32, stored: f32) -> bool { return incoming == stored; }
fn is_lequal(incoming: f32, stored: f32) -> bool { return incoming <= stored; }
fn is_greater(incoming: f32, stored: f32) -> bool { return incoming > stored; }
fn is_notequal(incoming: f32, stored: f32) -> bool { return incoming != stored; }
fn is_gequal(incoming: f32, stored: f32) -> bool { return incoming >= stored; }
fn is_always(incoming: f32, stored: f32) -> bool { return true; }
#end
