uniform sampler2D atlas;
in vec4 colour;
in vec2 atlas_texel;
out vec4 pixel;

void main()
{
    pixel = vec4(colour.rgb, colour.a * texelFetch(atlas, ivec2(atlas_texel), 0).r);
}
