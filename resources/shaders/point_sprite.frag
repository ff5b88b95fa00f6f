flat in vec3 wool;
flat in vec3 skin;
flat in vec3 shape;
out vec4 pixel;

void main()
{
    vec2 at = gl_PointCoord - vec2(0.5, 0.42);
    vec2 body = at * vec2(shape.x, 3.2);
    vec2 head = at - vec2(shape.y, -0.08);
    bool is_wool = dot(body, body) < 1.0;
    bool is_ear = abs(head.y + 0.07) < 0.035 && abs(head.x) < 0.2;
    bool is_head = 1.7 * head.x * head.x + head.y * head.y < 0.021 || is_ear;
    bool is_face = is_head && (shape.z > 0.0 || !is_wool);
    bool is_leg = abs(abs(body.x) - 0.42) < 0.1 && at.y > 0.0;
    if (!(is_wool || is_face || is_leg)) {
        discard;
    }
    pixel = vec4(is_wool && !is_face ? wool * (0.88 - 0.2 * body.y) : skin, 1);
}
