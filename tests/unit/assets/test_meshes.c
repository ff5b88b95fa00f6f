/* Loading a player's models. Each file here is a wedge 2 wide, 4 deep and 1 high, with its point at
 * the front and its peak at the back. */
#include <stb_image_write.h>
#include <stdio.h>
#include <sys/stat.h>

#include "assets/mesh_library.h"
#include "os/file.h"
#include "support/programs.h"

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#define PAUSE_LEAK_CHECK() __lsan_disable()
#define RESUME_LEAK_CHECK() __lsan_enable()
#else
#define PAUSE_LEAK_CHECK()
#define RESUME_LEAK_CHECK()
#endif

static const char ase[] = "*3DSMAX_ASCIIEXPORT 200\n"
                          "*GEOMOBJECT {\n"
                          "\t*NODE_NAME \"wedge {\"\n"
                          "\t*MESH {\n"
                          "\t\t*MESH_NUMVERTEX 4\n"
                          "\t\t*MESH_NUMFACES 2\n"
                          "\t\t*MESH_VERTEX_LIST {\n"
                          "\t\t\t*MESH_VERTEX 0 -10.0 0.0 50.0\n"
                          "\t\t\t*MESH_VERTEX 1 10.0 0.0 50.0\n"
                          "\t\t\t*MESH_VERTEX 2 0.0 -40.0 50.0\n"
                          "\t\t\t*MESH_VERTEX 3 0.0 0.0 60.0\n"
                          "\t\t}\n"
                          "\t\t*MESH_FACE_LIST {\n"
                          "\t\t\t*MESH_FACE 0: A: 0 B: 2 C: 3\n"
                          "\t\t\t*MESH_FACE 1: A: 2 B: 1 C: 3\n"
                          "\t\t}\n"
                          "\t}\n"
                          "}\n";

static const char obj[] = "mtllib wedge.mtl\nusemtl paint\n"
                          "v -1 0 0\nv 1 0 0\nv 0 0 4\nv 0 1 0\nvt 0.25 0.25\nvt 0.75 0.75\n"
                          "f 1/1 3/1 4/1\nf 3/2 2/2 4/2\n";

/* The node stands the mesh, which is 1 by 1 by 1, 7 m up and stretches it. */
static const char gltf[] =
    "{\"asset\":{\"version\":\"2.0\"},\"scene\":0,\"scenes\":[{\"nodes\":[0]}],\n"
    "\"nodes\":[{\"mesh\":0,\"scale\":[2,1,4],\"translation\":[0,7,0]}],\n"
    "\"meshes\":[{\"primitives\":[{\"attributes\":{\"POSITION\":0},\"material\":0}]}],\n"
    "\"materials\":[{\"pbrMetallicRoughness\":{\"baseColorFactor\":[1,0.2195,0,1]}}],\n"
    "\"accessors\":[{\"bufferView\":0,\"componentType\":5126,\"count\":6,\"type\":\"VEC3\"}],\n"
    "\"bufferViews\":[{\"buffer\":0,\"byteLength\":72}],\n"
    "\"buffers\":[{\"byteLength\":72,\"uri\":\"wedge.bin\"}]}";
static const float gltf_points[6][3] = {{-0.5F, 0, 0}, {0, 0, 1},    {0, 1, 0},
                                        {0, 0, 1},     {0.5F, 0, 0}, {0, 1, 0}};

extern const Resource model_resources[];

static ScratchPath write_bytes(const char *name, const void *bytes, size_t size)
{
    const ScratchPath path = scratch_path(name);
    Error error;
    CHECK(file_replace(path.text, bytes, size, &error), "%s", error.text);
    return path;
}

typedef enum TextForm {
    PLAIN,
    WITH_BOM,
    WITH_CRLF,
    WITH_CR,
    AS_UTF16LE,
    AS_UTF16BE,
    FORM_COUNT
} TextForm;

static ScratchPath write_text(const char *name, const char *text, TextForm form)
{
    const char *const marks[FORM_COUNT] = {"", "\xEF\xBB\xBF", "", "", "\xFF\xFE", "\xFE\xFF"};
    char bytes[4096] = {0};
    size_t size = (size_t)snprintf(bytes, sizeof bytes, "%s", marks[form]);
    for (const char *at = text; *at; at++) {
        if (*at == '\n' && (form == WITH_CRLF || form == WITH_CR)) {
            bytes[size++] = '\r';
        }
        size += form == AS_UTF16BE;
        if (*at != '\n' || form != WITH_CR) {
            bytes[size++] = *at;
        }
        size += form == AS_UTF16LE;
    }
    return write_bytes(name, bytes, size);
}

/* As a sheep, which is 1.3 m long. Gives the colours of its two faces. */
static void expect_wedge(ScratchPath path, Colour colours[2])
{
    MeshLibrary meshes;
    Error error;
    CHECK(mesh_library_load(&meshes, (const char *[MESH_ROLE_COUNT]){path.text}, &error), "%s",
          error.text);
    assert_int_equal(meshes.triangles[MESH_ROLE_SHEEP], 2);
    const MeshPart *part = &meshes.parts[MESH_SHEEP];
    const MeshVertex *vertices = meshes.vertices + part->first;
    const vec3s corners[] = {{{-2, -1, 0}}, {{2, 0, 0}},  {{-2, 0, 1}},
                             {{2, 0, 0}},   {{-2, 1, 0}}, {{-2, 0, 1}}};
    assert_int_equal(part->count, 2 * COUNT_OF(corners));
    for (int i = 0; i < COUNT_OF(corners); i++) {
        const MeshVertex *back = &vertices[part->count - 1 - i];
        assert_near(glms_vec3_distance(vertices[i].position, glms_vec3_scale(corners[i], 1.3F / 4)),
                    0, 1e-4);
        assert_near(glms_vec3_distance(vertices[i].position, back->position), 0, 0);
        assert_between(vertices[i].normal.z, 0.5, 1);
        assert_between(back->normal.z, -1, -0.5);
    }
    colours[0] = vertices[0].colour;
    colours[1] = vertices[3].colour;
    mesh_library_free(&meshes);
}

static void expect_refusal(ScratchPath path, const char *cause)
{
    Mesh mesh;
    Error error;
    CHECK(!mesh_load(&mesh, path.text, &error), "%s was loaded", path.text);
    assert_contains(error.text, path.text);
    assert_contains(error.text, cause);
}

TEST(each_format_is_stood_upright_and_fitted_however_its_text_was_saved)
{
    Colour colours[2];
    write_bytes("wedge.bin", gltf_points, sizeof gltf_points);
    for (TextForm form = PLAIN; form < FORM_COUNT; form++) {
        expect_wedge(write_text("wedge.ASE", ase, form), colours);
        expect_wedge(write_text("wedge.gltf", gltf, form), colours);
        assert_int_equal(colours[0], 0xFF800000);
        write_text("wedge.mtl", "newmtl paint\nKd 0 0.2 1\n", form);
        expect_wedge(write_text("wedge.obj", obj, form), colours);
        assert_int_equal(colours[0], 0x0033FFFF);
    }
}

TEST(a_face_takes_its_colour_from_its_texture_or_else_its_material)
{
    const unsigned char texels[2][2][3] = {{{1, 1, 1}, {10, 20, 30}}, {{40, 50, 60}, {2, 2, 2}}};
    const ScratchPath path = scratch_file("wedge.obj", obj);
    Colour colours[2];
    scratch_file("wedge.mtl", "newmtl paint\nKd 1 0 0\nmap_Kd skin.png\n");
    expect_wedge(path, colours);
    assert_int_equal(colours[0], 0xFF0000FF);

    assert_true(stbi_write_png(scratch_path("skin.png").text, 2, 2, 3, texels, 6));
    expect_wedge(path, colours);
    assert_int_equal(colours[0], 0x28323CFF);
    assert_int_equal(colours[1], 0x0A141EFF);
}

TEST(a_file_that_is_no_model_is_refused_by_name)
{
    expect_refusal(scratch_path("absent.obj"), "No such file");
    expect_refusal(scratch_file("empty.ase", ""), "empty");
    expect_refusal(scratch_file("empty.glb", ""), "empty");
    expect_refusal(scratch_file("wedge.fbx", obj), "must end in");
    expect_refusal(scratch_file("words.gltf", "not a model at all\n"), "damaged");
    expect_refusal(scratch_file("bare.ase", "*3DSMAX_ASCIIEXPORT 200\n*SCENE {\n}\n"),
                   "no triangles");
    expect_refusal(scratch_file("lines.obj", "v 0 0 0\nv 1 1 1\nl 1 2\n"), "no triangles");
    expect_refusal(scratch_file("nan.obj", "v 0 0 0\nv nan 1 1\nv 1 0 0\nf 1 2 3\n"),
                   "not a number");
    expect_refusal(scratch_file("wild.obj", "v 0 0 0\nv 0 1 1\nv 1 0 0\nf 1 2 9\n"), "damaged");
    expect_refusal(scratch_file("dot.obj", "v 1 1 1\nv 1 1 1\nv 1 1 1\nf 1 2 3\n"), "no size");
    assert_int_equal(mkdir(scratch_path("folder.obj").text, 0700), 0);
    expect_refusal(scratch_path("folder.obj"), "directory");
}

TEST(a_file_truncated_anywhere_is_refused)
{
    write_bytes("wedge.bin", gltf_points, sizeof gltf_points);
    for (size_t size = 1; size < strlen(ase) - 1; size += 3) {
        expect_refusal(write_bytes("cut.ase", ase, size), "");
    }
    for (size_t size = 1; size < strlen(gltf); size += 11) {
        expect_refusal(write_bytes("cut.gltf", gltf, size), "");
    }
    /* An OBJ that is cut just after a face is a whole, smaller one. */
    const size_t first_face_end = (size_t)(strstr(obj, "\nf 3/2") - obj);
    for (size_t size = 1; size < strlen(obj) - 1; size++) {
        if (size != first_face_end && size != first_face_end + 1) {
            expect_refusal(write_bytes("cut.obj", obj, size), "");
        }
    }
    const Resource *glb = resource_find(model_resources, "sheep.glb");
    for (size_t size = glb->size - 1; size > 0; size = size * 3 / 4) {
        expect_refusal(write_bytes("cut.glb", glb->bytes, size), "");
    }
    write_bytes("wedge.bin", gltf_points, sizeof gltf_points - 4);
    PAUSE_LEAK_CHECK(); /* assimp 5.2 never closes a buffer that it finds short */
    expect_refusal(scratch_file("short_buffer.gltf", gltf), "cut short");
    RESUME_LEAK_CHECK();
}

TEST(a_replacement_changes_only_its_own_role)
{
    const Resource *glb = resource_find(model_resources, "sheep.glb");
    const ScratchPath path = write_bytes("sheep.glb", glb->bytes, glb->size);
    MeshLibrary usual;
    MeshLibrary swapped;
    Error error;
    assert_true(mesh_library_load(&usual, (const char *[MESH_ROLE_COUNT]){0}, &error));
    assert_true(mesh_library_load(
        &swapped, (const char *[MESH_ROLE_COUNT]){[MESH_ROLE_EXCAVATOR] = path.text}, &error));
    assert_int_equal(swapped.triangles[MESH_ROLE_EXCAVATOR], usual.triangles[MESH_ROLE_SHEEP]);
    for (MeshId mesh_id = 0; mesh_id < MESH_COUNT; mesh_id++) {
        const bool is_dropped = mesh_id > MESH_BASE && mesh_id <= MESH_BUCKET;
        assert_true(usual.parts[mesh_id].count > 0);
        if (mesh_id != MESH_BASE) {
            assert_int_equal(swapped.parts[mesh_id].count,
                             is_dropped ? 0 : usual.parts[mesh_id].count);
        }
    }
    mesh_library_free(&usual);
    mesh_library_free(&swapped);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_format_is_stood_upright_and_fitted_however_its_text_was_saved),
        cmocka_unit_test(a_face_takes_its_colour_from_its_texture_or_else_its_material),
        cmocka_unit_test(a_file_that_is_no_model_is_refused_by_name),
        cmocka_unit_test(a_file_truncated_anywhere_is_refused),
        cmocka_unit_test(a_replacement_changes_only_its_own_role),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
