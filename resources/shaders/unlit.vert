layout(location = 0) in vec3 position;
layout(location = 1) in uint paint;
out vec4 colour;

void main()
{
    colour = unpack_colour(paint);
    gl_Position = view_projection * vec4(position, 1);
}
