//! The command against real peers: Mesa's indirect client, and a private `Xvfb +iglx`.

#![cfg(target_os = "linux")]

use std::io::{Read, Write};
use std::net::Shutdown;
use std::os::linux::net::SocketAddrExt;
use std::os::unix::net::{SocketAddr, UnixListener, UnixStream};
use std::path::Path;
use std::process::Command;
use std::thread;
use std::time::Duration;

use relicgl::ClientArray::*;
use relicgl::Mode;
use relicgl::wire::{ByteOrder, DataOrder, Decoder, Encoder, Form, Joiner, Opcode, RenderLarge};
use x11rb::connection::{Connection, RequestConnection};
use x11rb::protocol::{glx, xproto};
use x11rb::rust_connection::{DefaultStream, RustConnection};

use crate::wire_bytes::{Column, Draw, ORDERS, halves, ordered, words};
use crate::xvfb::Xvfb;

struct Server(Xvfb);

impl Server {
    fn start() -> Self {
        Self(Xvfb::start(&["+iglx"]))
    }

    fn connect(&self) -> UnixStream {
        UnixStream::connect(format!("/tmp/.X11-unix/X{}", self.0.number)).unwrap()
    }

    /// GLX's major opcode and first error, and the root window with its visual.
    fn describe(&self) -> (u8, u8, u32, u32) {
        let (stream, _) = DefaultStream::from_unix_stream(self.connect()).unwrap();
        let connection = RustConnection::connect_to_stream(stream, 0).unwrap();
        let extension = connection.extension_information(glx::X11_EXTENSION_NAME).unwrap().unwrap();
        let screen = &connection.setup().roots[0];
        (extension.major_opcode, extension.first_error, screen.root, screen.root_visual)
    }
}

fn number(bytes: &[u8], order: ByteOrder) -> u32 {
    match *ordered(bytes, order) {
        [a, b] => u16::from_ne_bytes([a, b]).into(),
        ref word => u32::from_ne_bytes(word.try_into().unwrap()),
    }
}

/// An X client with a current GLX context. It speaks either byte order, which no X library does.
struct Client {
    stream: UnixStream,
    order: ByteOrder,
    glx_opcode: u8,
    first_glx_error: u8,
    tag: u32,
}

impl Client {
    fn new(server: &Server, order: ByteOrder) -> Self {
        let (glx_opcode, first_glx_error, root, visual) = server.describe();
        let mut client = Self { stream: server.connect(), order, glx_opcode, first_glx_error, tag: 0 };
        client.stream.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
        let mark = if order == ByteOrder::Big { b'B' } else { b'l' };
        client.send(&[vec![mark, 0], halves(&[11, 0, 0, 0, 0], order)].concat());
        let greeting = client.receive(8);
        assert_eq!(greeting[0], 1, "the server refuses a client of order {order:?}");
        let setup = client.receive(4 * number(&greeting[6..], order) as usize);

        let context = number(&setup[4..8], order);
        client.request(glx::CREATE_CONTEXT_REQUEST, &words(&[context, visual, 0, 0, 0], order));
        client.request(glx::MAKE_CURRENT_REQUEST, &words(&[root, context, 0], order));
        let reply = client.receive(32);
        assert_eq!(reply[0], 1, "X error {}", reply[1]);
        Self { tag: number(&reply[8..12], order), ..client }
    }

    fn send(&mut self, bytes: &[u8]) {
        self.stream.write_all(bytes).unwrap();
    }

    fn receive(&mut self, length: usize) -> Vec<u8> {
        let mut bytes = vec![0; length];
        self.stream.read_exact(&mut bytes).unwrap();
        bytes
    }

    fn request(&mut self, minor: u8, body: &[u8]) {
        let length = halves(&[1 + (body.len() / 4) as u16], self.order);
        self.send(&[&[self.glx_opcode, minor], &length[..], body].concat());
    }

    /// Sends a command in a Render request, and gives the errors that it causes.
    fn render(&mut self, command: &[u8]) -> Vec<u8> {
        self.request(glx::RENDER_REQUEST, &[&words(&[self.tag], self.order), command].concat());
        self.errors()
    }

    /// The codes of the errors that come before the reply to a new request.
    fn errors(&mut self) -> Vec<u8> {
        self.send(&[vec![xproto::GET_INPUT_FOCUS_REQUEST, 0], halves(&[1], self.order)].concat());
        let packets = std::iter::repeat_with(|| self.receive(32));
        packets.take_while(|packet| packet[0] == 0).map(|packet| packet[1]).collect()
    }
}

/// The arrays of `wire_client.c`, in the specification's order.
fn six_arrays() -> Vec<Column> {
    vec![
        Column::new(Normal, &[[1_i8, 2, 3], [4, 5, 6], [7, 8, 9]]),
        Column::new(Color, &[[10_u8, 11, 12], [13, 14, 15], [16, 17, 18]]),
        Column::new(Index, &[19_i16, 20, 21]),
        Column::new(TexCoord, &[[22.0_f32, 23.0], [24.0, 25.0], [26.0, 27.0]]),
        Column::new(EdgeFlag, &[true, false, true]),
        Column::new(Vertex, &[[28.0_f64, 29.0], [30.0, 31.0], [32.0, 33.0]]),
    ]
}

#[test]
fn the_x_server_accepts_opcode_193_in_both_forms_and_byte_orders() {
    let server = Server::start();
    for order in ORDERS {
        let mut client = Client::new(&server, order);
        let encode = |encoder: Encoder, draw: &Draw| {
            encoder.encode(&draw.client_arrays(), draw.mode, 0, draw.count).unwrap()
        };
        let triangle = Draw::new(Mode::Triangles, 3, six_arrays());
        let short = encode(Encoder::new(order), &triangle);
        assert_eq!(client.render(&short), [0_u8; 0], "{order:?}");

        for (draw, room) in [(&triangle, 132), (&Draw::points(0), 132), (&Draw::points(50_000), usize::MAX)] {
            let bytes = encode(Encoder::new(order), draw);
            for request in Decoder::new(order).decode(&bytes).unwrap().split(client.tag, room).unwrap() {
                client.send(&request.encode(order, client.glx_opcode).unwrap());
            }
            assert_eq!(client.errors(), [0_u8; 0], "{order:?}, {} vertices", draw.count);
        }

        // Its silence means something: it does check the length, and it knows no opcode 4116.
        let miscounted = [&short[..4], &words(&[2], order), &short[8..]].concat();
        assert_eq!(client.render(&miscounted), [xproto::LENGTH_ERROR]);
        let extension = encode(Encoder::new(order).opcode(Opcode::DrawArraysExt), &triangle);
        assert_eq!(client.render(&extension), [client.first_glx_error + glx::BAD_RENDER_REQUEST_ERROR]);
    }
}

/// All that `wire_client.c` sends to `server` through Mesa, recorded by a proxy between the two.
fn record_mesa(server: &Server) -> Vec<u8> {
    let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join("wire_client");
    let source = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/gl/wire_client.c");
    let mut compiler = Command::new("cc");
    compiler.args(["-Wall", "-Wextra", "-Werror", source, "-lGL", "-lX11", "-o"]).arg(&program);
    assert!(compiler.status().expect("the test needs a C compiler").success());

    // Xlib tries a display's abstract socket first, and that leaves no file behind.
    let listen = |display| {
        let address = SocketAddr::from_abstract_name(format!("/tmp/.X11-unix/X{display}")).unwrap();
        Some((display, UnixListener::bind_addr(&address).ok()?))
    };
    let (display, listener) = (5000..6000).find_map(listen).expect("a free display");
    let mut upstream = server.connect();
    let proxy = thread::spawn(move || {
        let (mut client, _) = listener.accept().unwrap();
        let (mut replies, mut back) = (upstream.try_clone().unwrap(), client.try_clone().unwrap());
        thread::spawn(move || std::io::copy(&mut replies, &mut back));
        let (mut recorded, mut buffer) = (Vec::new(), [0; 4096]);
        while let Ok(length @ 1..) = client.read(&mut buffer) {
            recorded.extend(&buffer[..length]);
            upstream.write_all(&buffer[..length]).unwrap();
        }
        upstream.shutdown(Shutdown::Both).unwrap();
        recorded
    });
    let mut client = Command::new(program);
    client.env_clear().env("DISPLAY", format!(":{display}"));
    client.envs([("LIBGL_ALWAYS_INDIRECT", "1"), ("__GLX_VENDOR_LIBRARY_NAME", "mesa")]);
    // Xvfb can give an empty GL version. Mesa parses on past its end, and may crash unless zeros follow.
    client.env("GLIBC_TUNABLES", "glibc.malloc.tcache_count=0:glibc.malloc.perturb=255");
    let status = client.status().unwrap();
    assert!(status.success(), "the client ended with {status}");
    proxy.join().unwrap()
}

/// The rendering commands in a client's bytes, with RenderLarge requests joined.
fn rendering_commands(recorded: &[u8], glx_opcode: u8) -> Vec<u8> {
    let order = ByteOrder::NATIVE;
    assert_eq!(recorded[6..10], [0; 4], "the client sends no authorisation");
    let (mut rest, mut joiner, mut commands) = (&recorded[12..], Joiner::new(order), Vec::new());
    while !rest.is_empty() {
        let units = Some(number(&rest[2..4], order)).filter(|&units| units > 0);
        let request;
        (request, rest) = rest.split_at(4 * units.unwrap_or_else(|| number(&rest[4..8], order)) as usize);
        if request[..2] == [glx_opcode, glx::RENDER_REQUEST] {
            commands.extend(&request[8..]);
        } else if request[..2] == [glx_opcode, glx::RENDER_LARGE_REQUEST] {
            commands
                .extend(joiner.push(&RenderLarge::decode(request, order).unwrap()).unwrap().iter().flatten());
        }
    }
    commands
}

#[test]
fn mesas_commands_decode_to_the_arrays_that_its_program_gave() {
    let server = Server::start();
    let bytes = rendering_commands(&record_mesa(&server), server.describe().0);
    let decode = |data_order| {
        let commands = Decoder::new(ByteOrder::NATIVE).data_order(data_order).commands(&bytes);
        let describe = |it: relicgl::wire::Command| (it.opcode(), it.form(), it.mode(), Column::all_of(&it));
        Vec::from_iter(commands.map(Result::unwrap).map(describe))
    };
    let pick = |indices: &[usize]| Vec::from_iter(indices.iter().map(|&index| six_arrays()[index].clone()));
    let many = Column::new(Vertex, Vec::from_iter(0..150_000_i32).as_chunks::<3>().0);
    let expected = [
        (Opcode::DrawArrays, Form::Short, Mode::Triangles, pick(&[0, 1, 2, 3, 5])),
        (Opcode::DrawArrays, Form::Short, Mode::Polygon, pick(&[0, 1, 2, 4, 3, 5])),
        (Opcode::DrawArrays, Form::Large, Mode::Points, vec![many]),
    ];
    let (listed, fixed) = (decode(DataOrder::Listed), decode(DataOrder::Fixed));
    assert!(listed == expected, "{:?}", &listed[..2]);

    // Mesa departs from the fixed order only by sending the edge flag before the texture coordinates.
    assert!(fixed[0] == expected[0] && fixed[2] == expected[2]);
    let misread = fixed[1].3.iter().filter(|column| !six_arrays().contains(column));
    assert_eq!(Vec::from_iter(misread.map(|column| column.array)), [TexCoord, EdgeFlag]);
}
