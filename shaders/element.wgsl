// An element: a vertex as its arrays give it, with its object. It comes from vertex buffers or, for a
// draw that is expanded, is pulled from the same buffers bound as storage.

struct Element {
#each INPUTS
    $: vec4f,
#end
    first_row: u32,
}

@group(0) @binding(0) var<{{OBJECTS_SPACE}}> objects: array<vec4f, {{WINDOW_ROWS}}>;

// A row of the element's object. `src/record/object.rs` says what the rows are.
fn row(element: Element, number: u32) -> vec4f {
#if TABLE
    return objects[element.first_row + number];
#else
    return objects[number];
#end
}

// An attribute comes from its array, or takes the current value, or has no effect.
#each ATTRIBUTES
fn $_of(element: Element) -> vec4f {
#if HAS_$
    return element.$;
#else
#if CONSTANT_$
    return row(element, {{CONSTANT_$}});
#else
    return vec4f(0, 0, 0, 1);
#end
#end
}
#end

fn first_row(element: Element, instance: u32) -> u32 {
    return (instance + u32(owner_of(element).x) - {{OWNERS}}) * {{ROWS}};
}

#if !EXPANDED
struct Input {
#each INPUTS
    @location({{LOCATION_$}}) $: {{TYPE_$}},
#end
}

fn element_of(input: Input, instance: u32) -> Element {
    var element: Element;
#each INPUTS
    element.$ = vec4f(input.$);
#end
    element.first_row = first_row(element, instance);
    return element;
}
#else

#each VECTOR_STREAMS
@group(0) @binding(7 + $) var<storage, read> stream$: array<vec4f>;

fn vector$(vertex: u32, slot: u32) -> vec4f {
    return stream$[pull.starts[$] / 4 + vertex * ({{STRIDE$}} / 4) + slot];
}
#end

#each WORD_STREAMS
@group(0) @binding(7 + $) var<storage, read> stream$: array<u32>;

// `count` words from `offset` in a vertex. The last is repeated.
fn words$(vertex: u32, offset: u32, count: u32) -> vec4u {
    let at = pull.starts[$] + vertex * {{STRIDE$}} + offset + min(vec4u(0, 1, 2, 3), vec4u(count - 1));
    return vec4u(stream$[at.x], stream$[at.y], stream$[at.z], stream$[at.w]);
}
#end

// What a vertex buffer's formats do.
fn from_float(words: vec4u) -> vec4f { return bitcast<vec4f>(words); }
fn from_int(words: vec4u) -> vec4f { return vec4f(bitcast<vec4i>(words)); }
fn from_short(words: vec4u) -> vec4f { return vec4f(bitcast<vec4i>(words.xxyy << vec4u(16, 0, 16, 0)) >> vec4u(16)); }
fn from_unsigned_short(words: vec4u) -> vec4f { return vec4f(unpack2x16unorm(words.x), unpack2x16unorm(words.y)); }
fn from_unsigned_byte(words: vec4u) -> vec4f { return unpack4x8unorm(words.x); }

fn padded(components: vec4f, size: u32) -> vec4f {
    return select(vec4f(0, 0, 0, 1), components, vec4u(0, 1, 2, 3) < vec4u(size));
}

fn element_at(number: u32, instance: u32) -> Element {
    let vertex = number + bitcast<u32>(pull.base_vertex);
    var element: Element;
#each INPUTS
    element.$ = {{PULL_$}};
#end
    element.first_row = first_row(element, instance);
    return element;
}
#end
