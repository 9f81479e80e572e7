//! ARB programs.

use relicgl_compiler::*;

use crate::backends::translate;
use crate::support::*;

fn try_assemble(stage: StageKind, body: &str) -> Result<Assembled, AssemblyError> {
    let header = if stage == VERTEX { "!!ARBvp1.0" } else { "!!ARBfp1.0" };
    assemble(stage, format!("{header}\n{body}\nEND and what follows").as_bytes(), &Capacity::default())
        .inspect(|assembled| translate(&assembled.program).unwrap())
}

#[test]
fn instructions_give_what_the_specification_has() {
    for (instructions, expected) in [
        ("MAD p, -v.wzyx, 2, {1, 1};", [-7.0, -5.0, -4.0, -1.0]),
        ("DP3 p.x, v, v; DP4 p.y, v, v; DPH p.z, v, v; RSQ p.w, -v.w;", [14.0, 30.0, 18.0, 0.5]),
        ("DST p, v, v.wzyx;", [1.0, 6.0, 3.0, 1.0]),
        ("LIT p, v;", [1.0, 1.0, 16.0, 1.0]),
        ("EXP p, {2.0}.x; LOG p.y, -v.z;", [4.0, 1.5, 4.0, 1.0]),
        ("SWZ p, v, -w, 0, -1, y;", [-4.0, 0.0, -1.0, 2.0]),
        ("SGE p, v, 3; SLT p.x, v, 2;", [1.0, 0.0, 1.0, 1.0]),
        ("TEMP t; MOV t, v; XPD t.xyz, t, t.yzwx; MOV p, t;", [-1.0, 2.0, -1.0, 4.0]),
        ("ADDRESS a; PARAM c[] = {5, {6}, 7}; ARL a.x, v.z; ADD p, c[a.x - 2], c[0];", [11.0, 5.0, 5.0, 6.0]),
    ] {
        let body = format!("ATTRIB v = vertex.attrib[3]; OUTPUT p = result.position; {instructions}");
        assert_eq!(position(&try_assemble(VERTEX, &body).unwrap().program), expected, "{instructions}");
    }
}

#[test]
fn a_fragment_program_counts_what_it_uses() {
    let body =
        "OPTION ARB_fog_exp; TEMP a, b; TXP a, fragment.texcoord[1], texture[5], RECT; KIL fragment.color;
        MUL_SAT b, a, program.local[7]; TXB result.color, b, texture, CUBE;";
    let Assembled { program, counts } = try_assemble(FRAGMENT, body).unwrap();
    assert_eq!(
        (counts.instructions, counts.texture_instructions, counts.texture_indirections, counts.temporaries),
        (4, 3, 2, 2)
    );
    let stage = program.fragment.as_ref().unwrap();
    assert_eq!(Vec::from_iter(stage.samplers.iter().map(|it| program.rows[it.row][0])), [5, 0]);
    assert!(
        stage.inputs.contains(Port::FogCoord)
            && program.state.iter().any(|(_, it)| it.vector == StateVector::Local(7))
    );
}

#[test]
fn an_error_has_its_position_and_says_what_was_expected() {
    for (before, rest, expected) in [
        ("MOV result.color, ", "missing;", "expected a declared name, found `missing`"),
        ("TEMP t; MOV t.", "yx, t;", "expected components in their order, found `yx`"),
        ("MOV result.color, program.env[", "1024];", "expected an integer from 0 to 1023, found `1024`"),
        ("", "TEX a, b;", "expected an instruction, a declaration or `END`, found `TEX`"),
    ] {
        let error = try_assemble(VERTEX, &format!("{before}{rest}")).unwrap_err();
        assert_eq!(
            error,
            AssemblyError { position: 11 + before.len(), message: format!("line 2: error: {expected}") }
        );
    }
    let long = try_assemble(VERTEX, &"MOV result.color, 1;".repeat(5000)).unwrap_err();
    assert!(long.message.ends_with("the limit is 4096"));
}
