//! Drawing decoded commands.

use relicgl::ClientArray::{Color, EdgeFlag, TexCoord, Vertex};
use relicgl::wire::{ByteOrder, DataOrder, Decoder};
use relicgl::{Face, Mode, PolygonMode};

use crate::support::{BLANK, GREEN, RED, context, pixel};
use crate::wire_bytes::{Column, Draw, ORDERS};

/// `copies` of a square from `low` to `high`, with the vertex array listed first.
pub fn square(low: f64, high: f64, color: [u8; 4], copies: usize) -> Draw {
    let corners = [[low, low], [high, low], [high, high], [low, high]].repeat(copies);
    let colors = vec![[color[0], color[1], color[2]].map(|level| u16::from(level) * 0x0100); corners.len()];
    let columns = vec![Column::new(Color, &colors), Column::new(Vertex, &corners)];
    Draw { listing: vec![1, 0], padding: 0xff, ..Draw::new(Mode::Quads, corners.len(), columns) }
}

/// 0xff00 of 0xffff is 254 of 255; with its bytes swapped it would be 1.
pub fn dimmed([red, green, blue, alpha]: [u8; 4]) -> [u8; 4] {
    [red.min(254), green.min(254), blue.min(254), alpha]
}

#[test]
fn small_and_large_commands_draw_in_both_byte_orders_at_any_alignment() {
    for (order, copies) in ORDERS.into_iter().flat_map(|order| [(order, 1), (order, 100)]) {
        let bytes = [vec![0], Draw { order, ..square(4.0, 12.0, GREEN, copies) }.bytes()].concat();
        let mut gl = context();
        Decoder::new(order).decode(&bytes[1..]).unwrap().draw(&mut gl).unwrap();
        let diagonal = [3, 4, 11, 12].map(|at| pixel(&mut gl, at, at));
        assert_eq!(diagonal, [BLANK, dimmed(GREEN), dimmed(GREEN), BLANK], "{order:?}, {copies}");
    }
}

#[test]
fn edge_flags_are_found_beside_texture_coordinates_in_either_data_order() {
    let flags = Column::new(EdgeFlag, &[true, false, true, true]);
    let coordinates = Column::new(TexCoord, &[0.0_f32; 4]);
    let corners = Column::new(Vertex, &[[4.5_f32, 4.5], [12.5, 4.5], [12.5, 12.5], [4.5, 12.5]]);
    for (data_order, [first, second]) in
        [(DataOrder::Fixed, [&coordinates, &flags]), (DataOrder::Listed, [&flags, &coordinates])]
    {
        let bytes = Draw::new(Mode::Quads, 4, vec![first.clone(), second.clone(), corners.clone()]).bytes();
        let mut gl = context();
        gl.color(RED);
        gl.polygon_mode(Face::FrontAndBack, PolygonMode::Line).unwrap();
        Decoder::new(ByteOrder::Little).data_order(data_order).decode(&bytes).unwrap().draw(&mut gl).unwrap();
        assert_eq!([(8, 4), (12, 8), (8, 12)].map(|(x, y)| pixel(&mut gl, x, y)), [RED, BLANK, RED]);
    }
}

#[test]
fn a_command_without_vertices_draws_nothing() {
    let mut gl = context();
    let colors = Draw::new(Mode::Points, 1, vec![Column::new(Color, &[RED])]);
    for draw in [colors, Draw::new(Mode::Points, 1000, Vec::new()), Draw::points(0)] {
        Decoder::new(draw.order).decode(&draw.bytes()).unwrap().draw(&mut gl).unwrap();
    }
    assert!(gl.image().unwrap().pixels().iter().all(|&pixel| pixel == BLANK));
}
