layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in uint surface; // its alpha is how much of the tint it takes
layout(location = 3) in uint tint;    // its alpha is the gloss
layout(location = 4) in mat4 model;
out vec4 colour;

const vec3 sunlight = vec3(0.38, 0.32, 0.21);
const vec3 skylight = vec3(0.68, 0.72, 0.82);
const vec3 groundlight = vec3(0.58, 0.58, 0.54);
const vec3 fill = vec3(0.14, 0.13, 0.10); // from the eye, so that a view into the sun is not drab

void main()
{
    vec3 world = (model * vec4(position, 1)).xyz;
    vec3 to_eye = normalize(eye - world);
    vec3 facing = normalize(mat3(model) * normal);

    vec4 base = unpack_colour(surface);
    vec4 paint = unpack_colour(tint);
    vec3 light = mix(groundlight, skylight, facing.z * 0.5 + 0.5) +
                 sunlight * max(dot(facing, sun), 0.0) + fill * dot(facing, to_eye);
    float glint = max(dot(reflect(-sun, facing), to_eye), 0.0); // Phong's, to the power of 8
    glint *= glint;
    glint *= glint;
    float highlight = paint.a * glint * glint;
    vec3 lit = base.rgb * mix(vec3(1), paint.rgb, base.a) * light + sunlight * highlight;

    colour = vec4(apply_haze(lit, world), 1);
    gl_Position = view_projection * vec4(world, 1);
}
