// A planar shadow: projects a mesh onto the ground, along the sun's rays.
layout(location = 0) in vec3 position;
layout(location = 4) in mat4 model;
out vec4 colour;

void main()
{
    vec3 world = (model * vec4(position, 1)).xyz;
    world -= sun * (world.z / sun.z);
    colour = vec4(0.03, 0.17, 0.24, 0.36);
    gl_Position = view_projection * vec4(world, 1);
}
