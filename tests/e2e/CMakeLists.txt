muster_test(test_admin.c)
muster_test(test_record.c)
muster_test(test_scenario.c)
muster_test(test_simulate.c)
muster_test(test_churn.c)
muster_test(test_links.c net_harness)
muster_test(test_server.c udp)
muster_test(test_soak.c)
muster_test(test_two_players.c)

if(NOT MUSTER_SANITIZE)
    muster_script_test(model_example ${CMAKE_CURRENT_SOURCE_DIR}/test_model_example.sh
                       ${PROJECT_SOURCE_DIR})
endif()
