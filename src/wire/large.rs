//! RenderLarge requests: splitting a command into them, and joining it from them.

use std::borrow::Cow;

use super::decode::check_limit;
use super::fields::{Reader, UNIT};
use super::{ByteOrder, Command, DecodeError, Fault, Form, MAX_COMMAND_BYTES};
use crate::Result;
use crate::error::check_value;

/// RenderLarge's number among GLX's requests.
const MINOR_OPCODE: u8 = 2;
/// A request's bytes before its data, without BIG-REQUESTS.
const HEADER_BYTES: usize = 16;
/// The longest request without BIG-REQUESTS.
const MAX_REQUEST_BYTES: usize = u16::MAX as usize * UNIT;

/// One RenderLarge request: a numbered part of a command.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RenderLarge<'a> {
    context_tag: u32,
    number: u16,
    total: u16,
    data: Cow<'a, [u8]>,
}

impl<'a> RenderLarge<'a> {
    /// Request `number`, from 1, of `total`: for fields that an X library has parsed.
    pub fn new(context_tag: u32, number: u16, total: u16, data: &'a [u8]) -> Self {
        Self { context_tag, number, total, data: data.into() }
    }

    /// The X request at the start of `bytes`, which may have the long length of BIG-REQUESTS.
    /// Its major opcode is not checked, as each server chooses GLX's.
    pub fn decode(bytes: &'a [u8], order: ByteOrder) -> Result<Self, DecodeError> {
        let mut reader = Reader::new(bytes, order);
        let minor = reader.take(2)?[1];
        if minor != MINOR_OPCODE {
            return Err(Fault::Request(minor).at(1));
        }
        let mut units = reader.number(2)?;
        if units.value == 0 {
            units = reader.card32()?;
        }
        let (context_tag, number, total) = (reader.card32()?.value, reader.card16()?, reader.card16()?);
        let data_bytes = reader.card32()?.value;
        let stated = u64::from(units.value) * UNIT as u64;
        let actual = reader.offset() as u64 + u64::from(data_bytes).next_multiple_of(UNIT as u64);
        if stated != actual {
            return Err(Fault::Length { stated, actual }.at(units.offset));
        }
        let data = reader.take(data_bytes as usize)?;
        reader.take(data.len().next_multiple_of(UNIT) - data.len())?;
        Ok(Self::new(context_tag, number, total, data))
    }

    /// The X request, for a server that gave GLX `major_opcode`. Fails if it is longer than the
    /// 262,140 bytes of a core request, which none from [`Command::split`] is.
    pub fn encode(&self, order: ByteOrder, major_opcode: u8) -> Result<Vec<u8>> {
        let length = HEADER_BYTES + self.data.len().next_multiple_of(UNIT);
        check_value(length <= MAX_REQUEST_BYTES, "request length", length as f64, "at most 262140 bytes")?;
        let fields: [&[u8]; 7] = [
            &[major_opcode, MINOR_OPCODE],
            &order.card16((length / UNIT) as u16),
            &order.card32(self.context_tag),
            &order.card16(self.number),
            &order.card16(self.total),
            &order.card32(self.data.len() as u32),
            &self.data,
        ];
        let mut bytes = fields.concat();
        bytes.resize(length, 0);
        Ok(bytes)
    }

    /// The tag of the context that is to draw.
    pub fn context_tag(&self) -> u32 {
        self.context_tag
    }

    /// Its place in the series, from 1.
    pub fn number(&self) -> u16 {
        self.number
    }

    /// The number of requests in the series.
    pub fn total(&self) -> u16 {
        self.total
    }

    /// Its part of the command, without padding.
    pub fn data(&self) -> &[u8] {
        &self.data
    }
}

impl<'a> Command<'a> {
    /// The command in its large form, as requests of at most `max_request_bytes` each.
    ///
    /// The first holds the header and ARRAY_INFO, from which a server checks the length. The others
    /// borrow the vertex data. There are always two or more. See [`Joiner`] for an example.
    ///
    /// # Errors
    ///
    /// If the first request does not fit, which 132 bytes rule out, or if over 65,535 are needed.
    pub fn split(&self, context_tag: u32, max_request_bytes: usize) -> Result<Vec<RenderLarge<'a>>> {
        let (body, vertices) = (&self.bytes[self.form.prefix_bytes()..], self.vertex_data());
        let mut head =
            Form::Large.prefix(Form::Large.prefix_bytes() + body.len(), self.opcode, self.byte_order);
        head.extend(&body[..body.len() - vertices.len()]);

        let room = max_request_bytes.min(MAX_REQUEST_BYTES).saturating_sub(HEADER_BYTES) / UNIT * UNIT;
        let expected = "room for the command's header and ARRAY_INFO";
        check_value(head.len() <= room, "request length", max_request_bytes as f64, expected)?;
        // X.Org's server never ends a series at its first request.
        let total = 1 + vertices.len().div_ceil(room).max(1);
        check_value(total <= u16::MAX.into(), "number of requests", total as f64, "at most 65535")?;

        let total = total as u16;
        let parts = [head.into()].into_iter().chain(vertices.chunks(room).chain([&[][..]]).map(Cow::from));
        Ok((1..=total)
            .zip(parts)
            .map(|(number, data)| RenderLarge { context_tag, number, total, data })
            .collect())
    }
}

/// Joins one client's RenderLarge requests into commands, of any opcode.
///
/// Its memory grows with the bytes that arrive, never by a length that they state.
///
/// ```
/// # use relicgl::{*, wire::*};
/// # let points = [[0.5_f32; 3]; 10_000];
/// # let mut arrays = ClientArrays::new();
/// # arrays.vertex_pointer(Array::new(&points))?;
/// # arrays.enable(ClientArray::Vertex);
/// let order = ByteOrder::NATIVE;
/// let bytes = Encoder::new(order).encode(&arrays, Mode::Points, 0, 10_000)?;
///
/// let (mut joiner, mut joined) = (Joiner::new(order), None);
/// for request in Decoder::new(order).decode(&bytes)?.split(1, 4096)? {
///     let sent = request.encode(order, 150)?;
///     joined = joiner.push(&RenderLarge::decode(&sent, order)?)?;
/// }
/// assert_eq!(joined, Some(bytes));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Joiner {
    order: ByteOrder,
    limit: usize,
    series: Option<Series>,
}

/// A command that has begun to arrive.
#[derive(Clone, Debug)]
struct Series {
    context_tag: u32,
    received: u16,
    total: u16,
    length: usize,
    bytes: Vec<u8>,
}

impl Joiner {
    /// A joiner for commands of up to [`MAX_COMMAND_BYTES`].
    pub fn new(order: ByteOrder) -> Self {
        Self { order, limit: MAX_COMMAND_BYTES, series: None }
    }

    /// Lowers the limit on a command's length, and so on the memory that one client can hold.
    #[must_use]
    pub fn limit(self, bytes: usize) -> Self {
        Self { limit: bytes.min(MAX_COMMAND_BYTES), ..self }
    }

    /// Whether a series has begun and not ended.
    pub fn is_joining(&self) -> bool {
        self.series.is_some()
    }

    /// Takes the next request, and after the last of a series gives the command in its large form.
    /// An error drops the series, so that the next request must start one.
    pub fn push(&mut self, request: &RenderLarge) -> Result<Option<Vec<u8>>, DecodeError> {
        let mut series = match self.series.take() {
            Some(series) => series,
            None => self.start(request)?,
        };
        series.append(request)?;
        if series.received == series.total {
            return Ok(Some(series.bytes));
        }
        self.series = Some(series);
        Ok(None)
    }

    fn start(&self, request: &RenderLarge) -> Result<Series, DecodeError> {
        let (context_tag, total) = (request.context_tag, request.total.max(1));
        let mut series = Series { context_tag, received: 0, total, length: 0, bytes: Vec::new() };
        series.check_next(request)?;
        let mut reader = Reader::new(&request.data, self.order);
        let (length, _opcode) = (reader.card32()?, reader.card32()?);
        series.length = check_limit(length.value, self.limit)?;
        Ok(series)
    }
}

impl Series {
    fn check_next(&self, request: &RenderLarge) -> Result<(), DecodeError> {
        let &RenderLarge { context_tag, number, total, .. } = request;
        let (expected_number, expected_total) = (self.received + 1, self.total);
        let fault = if (number, total) != (expected_number, expected_total) {
            Fault::Sequence { number, total, expected_number, expected_total }
        } else if context_tag != self.context_tag {
            Fault::ContextTag { found: context_tag, expected: self.context_tag }
        } else {
            return Ok(());
        };
        Err(fault.at(self.bytes.len()))
    }

    fn append(&mut self, request: &RenderLarge) -> Result<(), DecodeError> {
        self.check_next(request)?;
        // Senders differ in whether the length and the data count the padding at a command's end.
        let arrived = self.bytes.len() + request.data.len();
        let [padded, whole] = [arrived, self.length].map(|bytes| bytes.next_multiple_of(UNIT));
        if padded > whole || (request.number == self.total && padded < whole) {
            return Err(Fault::Length { stated: self.length as u64, actual: arrived as u64 }.at(0));
        }
        if padded > self.bytes.capacity() {
            let more = (2 * padded).min(whole) - self.bytes.len();
            self.bytes.try_reserve_exact(more).map_err(|_| Fault::OutOfMemory.at(self.bytes.len()))?;
        }
        self.bytes.extend_from_slice(&request.data);
        if request.number == self.total {
            self.bytes.resize(whole, 0);
        }
        self.received += 1;
        Ok(())
    }
}
