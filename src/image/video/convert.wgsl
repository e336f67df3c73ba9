// Draws a video frame. gpu.rs fills in the constants and `Parameters`, and colors.rs has the same steps in Rust.

override PLANES: u32;
override IS_SCALED: bool;
override IS_SUBSAMPLED: bool;
override HAS_ALPHA: bool;
override FROM_PREMULTIPLIED: bool;
override FROM_LINEAR: bool;
override CHANGES_GAMUT: bool;
override TO_PREMULTIPLIED: bool;
// The target is to hold the bytes that its plain twin would, so the encoding of an `-srgb` format is undone first.
override TO_SRGB_FORMAT: bool;

struct Parameters {
    // Two rows that give the place in the first plane of (x, y, 1, 0) in the target.
    place: mat2x4f,
    // One over the size of the first plane, and of a plane of chroma.
    texel: vec4f,
    // How much of a sample of chroma a pixel covers.
    chroma_step: vec4f,
    from_yuv: mat3x4f,
    gamut: mat3x4f,
}

@group(0) @binding(0) var first: texture_2d<f32>;
@group(0) @binding(1) var second: texture_2d<f32>;
@group(0) @binding(2) var third: texture_2d<f32>;
@group(0) @binding(3) var fourth: texture_2d<f32>;
@group(0) @binding(4) var clamped: sampler;
@group(0) @binding(5) var<uniform> parameters: Parameters;

// Four texels are gathered and weighed here, since a sampler's own weights may have only a few bits.
struct Taps {
    corner: vec2f,
    weights: vec4f,
}

fn taps(place: vec2f, texel: vec2f) -> Taps {
    let corner = floor(place + 0.5);
    let far = place + 0.5 - corner;
    let near = 1 - far;
    return Taps(corner * texel, vec4(near.x * far.y, far.x * far.y, far.x * near.y, near.x * near.y));
}

fn red(plane: texture_2d<f32>, at: Taps) -> f32 {
    return dot(at.weights, textureGather(0, plane, clamped, at.corner));
}

fn green(plane: texture_2d<f32>, at: Taps) -> f32 {
    return dot(at.weights, textureGather(1, plane, clamped, at.corner));
}

// For a plane of one channel that has a sample for each pixel.
fn whole(plane: texture_2d<f32>, place: vec2f) -> f32 {
    if IS_SCALED { return red(plane, taps(place, parameters.texel.xy)); }
    return textureLoad(plane, vec2i(place), 0).r;
}

fn chroma(place: vec2f) -> vec2f {
    if !IS_SUBSAMPLED { return vec2(whole(second, place), whole(third, place)); }
    let at = taps(place * parameters.chroma_step.xy, parameters.texel.zw);
    if PLANES == 2 { return vec2(red(second, at), green(second, at)); }
    return vec2(red(second, at), red(third, at));
}

fn color_at(place: vec2f) -> vec4f {
    if PLANES > 1 {
        let rgb = saturate(vec4(whole(first, place), chroma(place), 1) * parameters.from_yuv);
        if PLANES == 4 { return vec4(rgb, whole(fourth, place)); }
        return vec4(rgb, 1);
    }
    if !IS_SCALED { return textureLoad(first, vec2i(place), 0); }
    var at = taps(place, parameters.texel.xy);
    let alphas = textureGather(3, first, clamped, at.corner);
    let alpha = dot(at.weights, alphas);
    // The color of a pixel that cannot be seen is not to bleed into its neighbours.
    if HAS_ALPHA && !FROM_PREMULTIPLIED && alpha > 0 { at.weights *= alphas / alpha; }
    let blue = dot(at.weights, textureGather(2, first, clamped, at.corner));
    return vec4(red(first, at), green(first, at), blue, alpha);
}

fn to_linear(rgb: vec3f) -> vec3f {
    let size = abs(rgb);
    return select(sign(rgb) * pow((size + 0.055) / 1.055, vec3(2.4)), rgb / 12.92, size <= vec3(0.04045));
}

fn from_linear(rgb: vec3f) -> vec3f {
    let size = abs(rgb);
    let curve = 1.055 * pow(max(size, vec3(0.003)), vec3(1 / 2.4)) - 0.055;
    return select(sign(rgb) * curve, rgb * 12.92, size <= vec3(0.0031308));
}

@vertex fn cover(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
    return vec4(vec2f(vec2(index & 1, index >> 1)) * 4 - 1, 0, 1);
}

@fragment fn convert(@builtin(position) position: vec4f) -> @location(0) vec4f {
    let color = color_at(vec4(position.xy, 1, 0) * parameters.place);
    var rgb = color.rgb;
    if FROM_PREMULTIPLIED { rgb = select(vec3f(), rgb / color.a, color.a != 0); }
    if CHANGES_GAMUT {
        if !FROM_LINEAR { rgb = to_linear(rgb); }
        rgb = from_linear(vec4(rgb, 0) * parameters.gamut);
    }
    let alpha = select(1, color.a, HAS_ALPHA);
    if TO_PREMULTIPLIED { rgb *= alpha; }
    if TO_SRGB_FORMAT { rgb = to_linear(rgb); }
    return vec4(rgb, alpha);
}
