// Gives the new color at `place`, which goes from (0, 0) at the top left to (1, 1).
fn effect(frame: texture_external, linear: sampler, place: vec2f) -> vec4f {
  let color = textureSampleBaseClampToEdge(frame, linear, place);
  return vec4(color.rgb * (1 - smoothstep(0.3, 0.8, distance(place, vec2(0.5)))), 1);
}
