# The flock and its world
muster_test(base/test_numbers.c)
muster_test(base/test_text.c)
muster_test(os/test_console.c)
muster_test(os/test_file.c)
muster_test(world/test_excavator.c game_fixture)
muster_test(world/test_geometry.c bot)
muster_test(flock/test_contact.c game_fixture)
muster_test(flock/test_invariants.c game_fixture)
muster_test(flock/test_models.c game_fixture)
muster_test(flock/test_determinism.c game_fixture)
muster_test(flock/test_sheep.c game_fixture)
muster_test(scenario/test_files.c game_fixture)
muster_test(game/test_herding.c game_fixture)
muster_test(game/test_rounds.c game_fixture)

# The network
muster_test(protocol/test_coding.c protocol)
muster_test(protocol/test_messages.c protocol)
muster_test(net/test_net.c udp)
muster_test(http/test_requests.c web_harness)
muster_test(http/test_websocket.c web_harness)
muster_test(host/test_handshake.c net_harness)
muster_test(replication/test_snapshots.c net_harness)
muster_test(session/test_frame_rate.c net_harness)
muster_test(session/test_session.c net_harness)
muster_test(session/test_slow_server.c net_harness)

# Hosting and recordings
muster_test(host/test_host.c net_harness)
muster_test(recording/test_recording.c net_harness service)
muster_test(service/test_config.c service)
muster_test(service/test_formats.c service session)
muster_test(service/test_overload.c service)

if(MUSTER_CLIENT)
    # The scene
    muster_test(scene/test_camera.c scene)
    muster_test(scene/test_animation.c scene)
    muster_test(render/test_drawing.c render)
    muster_test(assets/test_meshes.c render)

    # The rest of the client
    muster_test(input/test_input.c input)
    muster_test(input/test_touch.c input)
    muster_test(audio/test_sound.c audio)
    muster_test(menu/test_menus.c desktop)
    # The menu gets its scenarios from the muster-server beside it.
    file(CREATE_LINK ../bin/muster-server ${PROJECT_BINARY_DIR}/tests/muster-server SYMBOLIC)
    add_dependencies(test_menu_menus muster-server)
    muster_test(hud/test_hud.c hud)
    muster_test(profile/test_files.c profile)
    muster_test(app/test_match_view.c desktop)
endif()
