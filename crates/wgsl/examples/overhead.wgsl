// A lit, textured, shadowed mesh: an ordinary shader, which naga compiles with no help.

struct Camera { view_projection: mat4x4f, position: vec3f, exposure: f32 }
struct Light { view_projection: mat4x4f, position: vec3f, range: f32, color: vec3f }
struct Instance { model: mat4x4f, tint: vec4f, roughness: f32, metalness: f32 }
struct Surface { albedo: vec3f, normal: vec3f, roughness: f32, metalness: f32 }

struct Varyings {
  @builtin(position) clip: vec4f,
  @location(0) world: vec3f,
  @location(1) normal: vec3f,
  @location(2) uv: vec2f,
  @location(3) @interpolate(flat) instance: u32,
}

@group(0) @binding(0) var<uniform> camera: Camera;
@group(0) @binding(1) var<storage> lights: array<Light>;
@group(0) @binding(2) var<storage> instances: array<Instance>;
@group(0) @binding(3) var shadows: texture_depth_2d_array;
@group(0) @binding(4) var shadow_sampler: sampler_comparison;
@group(1) @binding(0) var albedo_map: texture_2d<f32>;
@group(1) @binding(1) var albedo_sampler: sampler;

const PI = 3.14159265;
const AMBIENT = vec3f(0.03);

@vertex
fn vertex(
  @builtin(instance_index) instance: u32,
  @location(0) position: vec3f,
  @location(1) normal: vec3f,
  @location(2) uv: vec2f,
) -> Varyings {
  let model = instances[instance].model;
  let world = model * vec4(position, 1.0);
  var out: Varyings;
  out.clip = camera.view_projection * world;
  out.world = world.xyz;
  out.normal = mat3x3(model[0].xyz, model[1].xyz, model[2].xyz) * normal;
  out.uv = uv;
  out.instance = instance;
  return out;
}

fn visibility(index: u32, world: vec3f) -> f32 {
  let clip = lights[index].view_projection * vec4(world, 1.0);
  let point = clip.xyz / clip.w;
  let uv = point.xy * vec2(0.5, -0.5) + 0.5;
  let texel = 1.0 / vec2f(textureDimensions(shadows));
  var sum = 0.0;
  for (var y = -1; y <= 1; y++) {
    for (var x = -1; x <= 1; x++) {
      let at = uv + vec2f(f32(x), f32(y)) * texel;
      sum += textureSampleCompareLevel(shadows, shadow_sampler, at, index, point.z - 0.002);
    }
  }
  return sum / 9.0;
}

fn reflectance(surface: Surface, to_light: vec3f, to_eye: vec3f) -> vec3f {
  let halfway = normalize(to_light + to_eye);
  let lit = saturate(dot(surface.normal, to_light));
  let seen = max(dot(surface.normal, to_eye), 1e-4);
  let aligned = saturate(dot(surface.normal, halfway));
  let spread = pow(surface.roughness, 4.0);
  let slope = aligned * aligned * (spread - 1.0) + 1.0;
  let distribution = spread / (PI * slope * slope);
  let masking = 0.5 / mix(2.0 * lit * seen, lit + seen, surface.roughness);
  let base = mix(vec3(0.04), surface.albedo, surface.metalness);
  let fresnel = base + (1.0 - base) * pow(1.0 - saturate(dot(halfway, to_eye)), 5.0);
  let diffuse = (1.0 - fresnel) * (1.0 - surface.metalness) * surface.albedo / PI;
  return (diffuse + fresnel * distribution * masking) * lit;
}

@fragment
fn fragment(in: Varyings, @builtin(front_facing) is_front: bool) -> @location(0) vec4f {
  let instance = instances[in.instance];
  let color = textureSample(albedo_map, albedo_sampler, in.uv) * instance.tint;
  if color.a < 0.1 {
    discard;
  }
  let normal = normalize(select(-in.normal, in.normal, is_front));
  let surface = Surface(color.rgb, normal, instance.roughness, instance.metalness);
  let to_eye = normalize(camera.position - in.world);
  var radiance = AMBIENT * surface.albedo;
  for (var index = 0u; index < arrayLength(&lights); index++) {
    let offset = lights[index].position - in.world;
    let reach = length(offset) / lights[index].range;
    if reach > 1.0 || dot(offset, normal) < 0.0 {
      continue;
    }
    let strength = (1.0 - reach * reach) * visibility(index, in.world);
    radiance += lights[index].color * strength * reflectance(surface, normalize(offset), to_eye);
  }
  return vec4(pow(1.0 - exp(-radiance * camera.exposure), vec3(1.0 / 2.2)), color.a);
}
