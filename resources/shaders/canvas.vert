layout(location = 0) in vec2 position; // pixels from the top left
layout(location = 1) in vec2 texel;
layout(location = 2) in uint rgba;
uniform vec2 screen;
out vec4 colour;
out vec2 atlas_texel;

void main()
{
    colour = unpack_colour(rgba);
    atlas_texel = texel;
    gl_Position = vec4((position / screen * 2.0 - 1.0) * vec2(1, -1), 0, 1);
}
