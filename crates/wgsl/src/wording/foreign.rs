//! What WGSL has in place of the names of GLSL, HLSL, Metal, Rust and JavaScript.

fn calls_it(name: &str) -> String {
    format!("WGSL calls it '{name}'")
}

/// WGSL's name for a type of another language.
pub fn type_name(name: &str) -> Option<String> {
    let plain = match name {
        "float" => "f32",
        "half" | "float16_t" => "f16",
        "int" | "int32_t" => "i32",
        "uint" | "unsigned" | "uint32_t" | "usize" => "u32",
        "boolean" => "bool",
        "Texture2D" | "texture2D" => "texture_2d<f32>",
        "Texture3D" | "texture3D" => "texture_3d<f32>",
        "TextureCube" | "textureCube" => "texture_cube<f32>",
        "RWTexture2D" | "image2D" => "texture_storage_2d",
        "SamplerState" => "sampler",
        "SamplerComparisonState" => "sampler_comparison",
        _ => return shaped_type(name),
    };
    Some(plain.into())
}

fn shaped_type(name: &str) -> Option<String> {
    let (stem, size) = name.split_at(name.find(['2', '3', '4'])?);
    Some(match (stem, size) {
        ("float", "2" | "3" | "4") => format!("vec{size}f"),
        ("half", "2" | "3" | "4") => format!("vec{size}h"),
        ("int" | "ivec", "2" | "3" | "4") => format!("vec{size}i"),
        ("uint" | "uvec", "2" | "3" | "4") => format!("vec{size}u"),
        ("bool" | "bvec", "2" | "3" | "4") => format!("vec{size}<bool>"),
        ("mat", "2" | "3" | "4") => format!("mat{size}x{size}f"),
        ("float", "2x2" | "3x3" | "4x4") => format!("mat{size}f"),
        _ => return None,
    })
}

pub fn ty(name: &str) -> Option<String> {
    Some(match name {
        "double" | "f64" => "WGSL's widest floating-point type is 'f32'".into(),
        "long" | "short" | "char" | "i8" | "u8" | "i16" | "u16" | "i64" | "u64" => {
            "WGSL's only integer types are 'i32' and 'u32'".into()
        }
        "void" => "a function that returns nothing has no '->'".into(),
        "sampler2D" | "sampler3D" | "samplerCube" => {
            "WGSL has a texture, such as 'texture_2d<f32>', and a 'sampler' as two variables".into()
        }
        _ => calls_it(&type_name(name)?),
    })
}

pub fn function(name: &str) -> Option<String> {
    let renamed = match name {
        "lerp" => "mix",
        "frac" => "fract",
        "rsqrt" => "inverseSqrt",
        "mad" => "fma",
        "dFdx" | "ddx" => "dpdx",
        "dFdy" | "ddy" => "dpdy",
        "barrier" | "GroupMemoryBarrierWithGroupSync" => "workgroupBarrier",
        "bitCount" | "countbits" => "countOneBits",
        "findMSB" | "firstbithigh" => "firstLeadingBit",
        "findLSB" | "firstbitlow" => "firstTrailingBit",
        "floatBitsToUint" | "asuint" => "bitcast<u32>",
        "floatBitsToInt" | "asint" => "bitcast<i32>",
        "uintBitsToFloat" | "intBitsToFloat" | "asfloat" => "bitcast<f32>",
        "texelFetch" | "imageLoad" | "Load" => "textureLoad",
        "imageStore" => "textureStore",
        "textureSize" | "imageSize" | "GetDimensions" => "textureDimensions",
        "textureLod" | "SampleLevel" => "textureSampleLevel",
        "InterlockedAdd" => "atomicAdd",
        "atomicCompSwap" => "atomicCompareExchangeWeak",
        _ => return unmatched_function(name).map(str::to_owned).or_else(|| ty(name)),
    };
    Some(calls_it(renamed))
}

fn unmatched_function(name: &str) -> Option<&'static str> {
    Some(match name {
        "texture" | "texture2D" | "textureCube" | "tex2D" | "Sample" => {
            "write 'textureSample(texture, sampler, coords)'"
        }
        "mul" => "matrices and vectors are multiplied with '*'",
        "fmod" => "write 'x % y'",
        "mod" => "write 'x - y * floor(x / y)', or 'x % y' to keep the sign of 'x'",
        "inverse" => "WGSL cannot invert a matrix, so pass the inverse in a buffer",
        "lessThan" | "lessThanEqual" | "greaterThan" | "greaterThanEqual" | "equal" | "notEqual" => {
            "vectors are compared with operators, such as '<'"
        }
        "isnan" | "isinf" | "isNan" | "isInf" => {
            "WGSL has no such test, so look at the bits of 'bitcast<u32>(x)'"
        }
        "random" | "rand" | "noise" => "WGSL has no random numbers, so write a hash function",
        "print" | "printf" => "a shader cannot print, so write the value to a storage buffer",
        _ => return None,
    })
}

fn builtin_value(name: &str) -> Option<&'static str> {
    Some(match name {
        "gl_Position" | "gl_FragCoord" | "frag_coord" | "SV_Position" => "position",
        "gl_VertexID" | "gl_VertexIndex" | "vertex_id" | "SV_VertexID" => "vertex_index",
        "gl_InstanceID" | "gl_InstanceIndex" | "instance_id" | "SV_InstanceID" => "instance_index",
        "gl_FrontFacing" | "SV_IsFrontFace" => "front_facing",
        "gl_FragDepth" | "SV_Depth" => "frag_depth",
        "gl_GlobalInvocationID" | "global_id" | "SV_DispatchThreadID" => "global_invocation_id",
        "gl_LocalInvocationID" | "local_id" | "SV_GroupThreadID" => "local_invocation_id",
        "gl_LocalInvocationIndex" | "SV_GroupIndex" => "local_invocation_index",
        "gl_WorkGroupID" | "SV_GroupID" => "workgroup_id",
        "gl_NumWorkGroups" => "num_workgroups",
        _ => return None,
    })
}

pub fn value(name: &str) -> Option<String> {
    Some(match name {
        "undefined" | "NaN" | "null" => "JavaScript may have put it into the shader's text".into(),
        "PI" | "M_PI" => format!("WGSL has no such constant, so declare 'const {name} = radians(180.0);'"),
        "gl_FragColor" => "a fragment shader returns its color, as '-> @location(0) vec4f'".into(),
        _ => format!(
            "in WGSL it is a parameter or the result of the entry point, with '@builtin({})'",
            builtin_value(name)?
        ),
    })
}

/// For a word from a fixed set, which is `what`.
pub fn choice(what: &str, word: &str) -> Option<String> {
    Some(match (what, word) {
        ("built-in value", _) => calls_it(builtin_value(word)?),
        ("attribute", "numthreads" | "local_size") => calls_it("workgroup_size"),
        ("attribute", "set") => calls_it("group"),
        ("attribute", "stage") => "write '@vertex', '@fragment' or '@compute'".into(),
        ("attribute", "flat") => "write '@interpolate(flat)'".into(),
        ("address space", "shared" | "groupshared") => calls_it("workgroup"),
        ("address space", "push_constant") => calls_it("immediate"),
        _ => return None,
    })
}
