//! Reads Khronos's gl.xml, and picks out the commands and tokens that relicgl has.

use std::collections::BTreeMap;

use anyhow::{Context, Result, bail};
use roxmltree::{Document, Node};

use crate::workspace;

const NEWEST_VERSION: &str = "2.1";

/// Extensions that programs look for but gl.xml lacks. They add no command.
const UNREGISTERED_EXTENSIONS: &[&str] = &["GL_EXT_texture_edge_clamp"];

/// gl.xml leaves these out of their extensions' entries, but for `GL_RGB565`. That is a format of later
/// versions, which programs use without asking.
const UNLISTED_TOKENS: &[&str] = &[
    "GL_DOUBLE_EXT",
    "GL_RGB565",
    "GL_COMPRESSED_RED",
    "GL_COMPRESSED_RG",
    "GL_INDEX",
    "GL_COLOR_TABLE_FORMAT",
    "GL_COLOR_TABLE_WIDTH",
    "GL_COLOR_TABLE_RED_SIZE",
    "GL_COLOR_TABLE_GREEN_SIZE",
    "GL_COLOR_TABLE_BLUE_SIZE",
    "GL_COLOR_TABLE_ALPHA_SIZE",
    "GL_COLOR_TABLE_LUMINANCE_SIZE",
    "GL_COLOR_TABLE_INTENSITY_SIZE",
];

/// Commands that an extension's text has, and its entry in gl.xml lacks.
const UNLISTED_COMMANDS: &[(&str, &str)] = &[("GL_EXT_paletted_texture", "glColorSubTableEXT")];

/// gl.xml marks no alias for these, since their GLX opcodes differ. To a caller they are the same.
const UNMARKED_ALIASES: &[&str] =
    &["glAreTexturesResidentEXT", "glDeleteTexturesEXT", "glGenTexturesEXT", "glIsTextureEXT"];

/// What relicgl implements.
pub struct Surface {
    /// The names of the extensions that it advertises.
    pub extensions: Vec<String>,
    /// The core versions in order, then the extensions.
    pub features: Vec<Feature>,
    pub commands: BTreeMap<String, Command>,
    /// Values by full name.
    pub tokens: BTreeMap<String, u32>,
    /// The commands of the imaging subset, which relicgl lacks.
    pub imaging: Feature,
    /// Every other command of gl.xml, those among them, with the Rust type that holds its result.
    pub lacked: BTreeMap<String, &'static str>,
}

/// A version or an extension, with the commands that it adds.
pub struct Feature {
    pub name: String,
    pub commands: Vec<String>,
}

pub struct Command {
    pub name: String,
    /// The core command that this one is another name for, or its own name.
    pub canonical: String,
    pub params: Vec<Param>,
    pub result: Option<Type>,
}

pub struct Param {
    pub name: String,
    pub ty: Type,
    /// The number of values behind a pointer, where it is fixed.
    pub len: Option<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Type {
    Value(Scalar),
    /// A pointer to data that GL reads.
    In(Scalar),
    /// A pointer to data that GL writes.
    Out(Scalar),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Scalar {
    Void,
    Boolean,
    Enum,
    Bitfield,
    /// Of text.
    Char,
    I8,
    U8,
    I16,
    U16,
    I32,
    /// `GLsizei`: a 32-bit count.
    Count,
    U32,
    F32,
    F64,
    /// `GLintptr` and `GLsizeiptr`.
    Offset,
    /// The element of an array of pointers.
    Address,
}

impl Scalar {
    /// The Rust type with the same representation. Untyped memory is bytes.
    pub fn rust(self) -> &'static str {
        match self {
            Self::I8 => "i8",
            Self::Void | Self::Boolean | Self::Char | Self::U8 => "u8",
            Self::I16 => "i16",
            Self::U16 => "u16",
            Self::I32 | Self::Count => "i32",
            Self::Enum | Self::Bitfield | Self::U32 => "u32",
            Self::F32 => "f32",
            Self::F64 => "f64",
            Self::Offset => "isize",
            Self::Address => "usize",
        }
    }

    fn parse(name: &str) -> Result<Self> {
        Ok(match name.trim_end_matches("ARB") {
            "void" => Self::Void,
            "GLboolean" => Self::Boolean,
            "GLenum" => Self::Enum,
            "GLbitfield" => Self::Bitfield,
            "GLbyte" => Self::I8,
            "GLubyte" => Self::U8,
            "GLshort" => Self::I16,
            "GLushort" => Self::U16,
            "GLint" => Self::I32,
            "GLsizei" => Self::Count,
            "GLuint" | "GLhandle" => Self::U32,
            "GLchar" => Self::Char,
            "GLfloat" | "GLclampf" => Self::F32,
            "GLdouble" | "GLclampd" => Self::F64,
            "GLintptr" | "GLsizeiptr" => Self::Offset,
            _ => bail!("gl.xml uses the unknown type {name}"),
        })
    }
}

impl Surface {
    /// OpenGL up to 2.1, with the extensions of src/extensions.txt.
    pub fn read() -> Result<Self> {
        let listed = workspace::read("src/extensions.txt")?;
        let extensions = || listed.lines().filter_map(|line| line.split_whitespace().next());
        let xml = std::str::from_utf8(khronos_api::GL_XML)?.trim_start_matches('\u{feff}');
        let document = Document::parse(xml)?;
        let root = document.root_element();
        let registered = by_name(grandchildren(root, "extensions", "extension"));

        let is_supported =
            |version: &Node| version.attribute("number").is_some_and(|it| it <= NEWEST_VERSION);
        let mut supported: Vec<_> = children(root, "feature").filter(is_supported).collect();
        for name in extensions().filter(|name| !UNREGISTERED_EXTENSIONS.contains(name)) {
            supported.push(*registered.get(name).with_context(|| format!("gl.xml has no extension {name}"))?);
        }

        let values = by_name(grandchildren(root, "enums", "enum"));
        let tokens = supported
            .iter()
            .flat_map(|feature| required(*feature, "enum"))
            .chain(UNLISTED_TOKENS.iter().copied())
            .map(|name| Ok((name.to_owned(), token_value(values[name])?)))
            .collect::<Result<_>>()?;

        let mut declarations: BTreeMap<_, _> = grandchildren(root, "commands", "command")
            .filter_map(|command| Some((declared_name(children(command, "proto").next()?)?, command)))
            .collect();
        let mut commands = BTreeMap::new();
        let mut features = Vec::new();
        for node in supported {
            let mut feature = Feature { name: name_of(node).to_owned(), commands: Vec::new() };
            let unlisted =
                UNLISTED_COMMANDS.iter().filter(|(of, _)| *of == name_of(node)).map(|(_, name)| *name);
            for (name, node) in
                required(node, "command").chain(unlisted).filter_map(|name| declarations.remove_entry(name))
            {
                feature.commands.push(name.to_owned());
                commands.insert(name.to_owned(), Command::parse(name, node)?);
            }
            features.push(feature);
        }
        // A command that is another name for one of a later version stands for itself.
        let names = Vec::from_iter(commands.keys().cloned());
        for command in commands.values_mut().filter(|command| !names.contains(&command.canonical)) {
            command.canonical.clone_from(&command.name);
        }

        let imaging = registered["GL_ARB_imaging"];
        let lacking = required(imaging, "command").filter(|name| declarations.contains_key(name));
        let imaging =
            Feature { name: name_of(imaging).to_owned(), commands: lacking.map(str::to_owned).collect() };
        let lacked =
            declarations.into_iter().map(|(name, node)| (name.to_owned(), result_register(node))).collect();
        let extensions = extensions().map(str::to_owned).collect();
        Ok(Self { extensions, features, commands, tokens, imaging, lacked })
    }
}

impl Command {
    fn parse(name: &str, node: Node) -> Result<Self> {
        let canonical = match children(node, "alias").next() {
            Some(alias) => name_of(alias),
            None if UNMARKED_ALIASES.contains(&name) => name.trim_end_matches("EXT"),
            None => name,
        };
        let params = children(node, "param").map(|param| {
            Ok(Param {
                name: declared_name(param).context("a parameter has no name")?.to_owned(),
                ty: declared_type(param)?,
                // The lengths that gl.xml gives these hold only for some calls.
                len: param
                    .attribute("len")
                    .and_then(|len| len.parse().ok())
                    .filter(|_| !name.starts_with("glGetVertexAttrib") && !name.starts_with("glUniform")),
            })
        });
        let result = declared_type(children(node, "proto").next().context("a command has no prototype")?)?;
        Ok(Self {
            name: name.to_owned(),
            canonical: canonical.to_owned(),
            params: params.collect::<Result<_>>()?,
            result: Some(result).filter(|result| *result != Type::Value(Scalar::Void)),
        })
    }
}

/// The child elements called `tag`, but for those that belong to OpenGL ES.
fn children<'a>(node: Node<'a, 'a>, tag: &'static str) -> impl Iterator<Item = Node<'a, 'a>> {
    node.children()
        .filter(move |child| child.has_tag_name(tag) && child.attribute("api").unwrap_or("gl") == "gl")
}

fn grandchildren<'a>(
    node: Node<'a, 'a>,
    outer: &'static str,
    inner: &'static str,
) -> impl Iterator<Item = Node<'a, 'a>> {
    children(node, outer).flat_map(move |child| children(child, inner))
}

fn name_of<'a>(node: Node<'a, 'a>) -> &'a str {
    node.attribute("name").unwrap_or_default()
}

fn by_name<'a>(nodes: impl Iterator<Item = Node<'a, 'a>>) -> BTreeMap<&'a str, Node<'a, 'a>> {
    nodes.map(|node| (name_of(node), node)).collect()
}

/// The names of the commands or tokens that a version or extension asks for.
fn required<'a>(feature: Node<'a, 'a>, tag: &'static str) -> impl Iterator<Item = &'a str> {
    grandchildren(feature, "require", tag).map(name_of)
}

fn token_value(token: Node) -> Result<u32> {
    let text = token.attribute("value").context("a token has no value")?;
    Ok(text.strip_prefix("0x").map_or_else(|| text.parse(), |digits| u32::from_str_radix(digits, 16))?)
}

fn declared_name<'a>(declaration: Node<'a, 'a>) -> Option<&'a str> {
    children(declaration, "name").next()?.text()
}

/// A Rust type that is returned where the command's result is. A pointer's place serves smaller integers.
fn result_register(command: Node) -> &'static str {
    let prototype = children(command, "proto").next();
    match prototype.and_then(|prototype| children(prototype, "ptype").next()?.text()) {
        Some("GLfloat") => "f32",
        Some("GLuint64") => "u64",
        _ => "usize",
    }
}

/// The type in a C declaration such as `const <ptype>GLfloat</ptype> *<name>v</name>`.
fn declared_type(declaration: Node) -> Result<Type> {
    let text: String = declaration
        .children()
        .take_while(|part| !part.has_tag_name("name"))
        .filter_map(|part| part.text())
        .collect();
    let base = Scalar::parse(text.replace("const", "").trim_matches([' ', '*']))?;
    let pointer = if text.starts_with("const") { Type::In } else { Type::Out };
    Ok(match text.matches('*').count() {
        0 => Type::Value(base),
        1 => pointer(base),
        _ => pointer(Scalar::Address),
    })
}
