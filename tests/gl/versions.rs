//! A context that presents itself as an earlier version.

use relicgl::*;

use crate::support::*;

#[test]
fn an_earlier_version_lists_only_the_start_of_the_extensions() -> Result<()> {
    let mut gl = context();
    let all = gl.get_string(StringName::Extensions)?;
    for (text, last_shown, first_hidden) in [
        ("1.1", "GL_EXT_vertex_array ", "GL_ARB_multitexture "),
        ("1.3", "GL_ARB_multitexture ", "GL_ARB_vertex_buffer_object "),
    ] {
        gl.set_version(text.parse()?);
        let shown = gl.get_string(StringName::Extensions)?;
        assert!(gl.get_string(StringName::Version)?.starts_with(&format!("{text} ")));
        assert!(
            all.starts_with(&shown) && shown.contains(last_shown) && !shown.contains(first_hidden),
            "{shown}"
        );
        assert!(all.contains(first_hidden));
    }
    assert_eq!(["1.6", "1", "one", ""].map(|text| code(text.parse::<Version>())), [INVALID_VALUE; 4]);
    Ok(())
}
