// Prepended to every shader. Lighting and haze are per vertex: faces are small, so little is lost,
// and per-pixel work is slow in a software renderer.

uniform mat4 view_projection;
uniform vec3 eye;
uniform vec3 sun; // towards it
uniform vec3 haze;
uniform vec2 haze_ramp; // start distance, and increase per metre

vec4 unpack_colour(uint colour)
{
    return vec4((uvec4(colour) >> uvec4(24, 16, 8, 0)) & 255u) / 255.0;
}

vec3 apply_haze(vec3 colour, vec3 position)
{
    float thickness = (distance(position.xy, eye.xy) - haze_ramp.x) * haze_ramp.y;
    return mix(colour, haze, clamp(thickness, 0.0, 1.0));
}
