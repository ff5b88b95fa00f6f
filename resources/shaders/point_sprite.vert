// A distant sheep is one point, on which point_sprite.frag draws fleece, face and legs.
layout(location = 0) in vec3 position;
layout(location = 1) in uint fleece;
layout(location = 2) in vec3 pose; // its size in pixels, and its heading: rightwards and away
flat out vec3 wool;
flat out vec3 skin;
flat out vec3 shape; // how narrow it looks, where its face is, and whether that is in front

void main()
{
    wool = apply_haze(unpack_colour(fleece).rgb, position);
    skin = apply_haze(vec3(0.17, 0.16, 0.15), position);
    shape = vec3(1.0 / mix(0.36, 0.45, abs(pose.y)), pose.y * 0.37, step(pose.z, 0.3));
    gl_PointSize = pose.x;
    gl_Position = view_projection * vec4(position, 1);
}
