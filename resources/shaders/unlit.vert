layout(location = 0) in vec3 position;
layout(location = 1) in uint rgba;
out vec4 colour;

void main()
{
    colour = unpack_colour(rgba);
    gl_Position = view_projection * vec4(position, 1);
}
