/* Quotas are read from copies of the files that Linux shows in each kind of container. */
#include "os/cpu_quota.h"
#include "os/file.h"
#include "support/programs.h"

/* `files` holds paths under /sys/fs/cgroup, each followed by its contents. */
static double quota_with(const char *groups, const char *const *files)
{
    static int machine;
    char path[512];
    snprintf(path, sizeof path, "machine%d", machine++);
    const ScratchPath root = scratch_path(path);
    Error error;
    snprintf(path, sizeof path, "%s/proc/self/cgroup", root.text);
    assert_true(file_make_folders_for(path, &error));
    assert_true(file_replace(path, groups, strlen(groups), &error));
    for (; *files; files += 2) {
        snprintf(path, sizeof path, "%s/sys/fs/cgroup/%s", root.text, files[0]);
        assert_true(file_make_folders_for(path, &error));
        assert_true(file_replace(path, files[1], strlen(files[1]), &error));
    }
    return cpu_quota_cores(root.text);
}

TEST(version_2_gives_the_tightest_quota_above_the_process)
{
    assert_true(quota_with("0::/\n", ARGS("cpu.max", "150000 100000\n")) == 1.5);
    assert_true(quota_with("0::/a/b/c\n",
                           ARGS("a/b/c/cpu.max", "max 100000\n", "a/b/cpu.max", "400000 100000\n",
                                "a/cpu.max", "100000 50000\n", "z/cpu.max", "1000 100000\n")) == 2);
}

TEST(version_1_is_read_on_a_host_and_in_a_container)
{
    static const char groups[] = "5:cpuset:/other\n4:cpu,cpuacct:/docker/1f\n0::/\n";
    assert_true(quota_with(groups, ARGS("cpu/docker/1f/cpu.cfs_quota_us", "300000\n",
                                        "cpu/docker/1f/cpu.cfs_period_us", "100000\n",
                                        "cpu/other/cpu.cfs_quota_us", "1000\n",
                                        "cpu/other/cpu.cfs_period_us", "100000\n")) == 3);
    assert_true(quota_with(groups, ARGS("cpu/cpu.cfs_quota_us", "50000\n", "cpu/cpu.cfs_period_us",
                                        "100000\n")) == 0.5);
}

TEST(no_quota_or_an_unreadable_one_is_no_limit)
{
    assert_true(isinf(cpu_quota_cores(scratch_path("missing").text)));
    assert_true(isinf(quota_with("0::/\n", ARGS("cpu.max", "max 100000\n"))));
    assert_true(isinf(quota_with("junk\n:\n0::/\n", ARGS("cpu.max", "5 0\n"))));
    assert_true(isinf(quota_with(
        "1:cpu:/\n", ARGS("cpu/cpu.cfs_quota_us", "-1\n", "cpu/cpu.cfs_period_us", "100000\n"))));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(version_2_gives_the_tightest_quota_above_the_process),
        cmocka_unit_test(version_1_is_read_on_a_host_and_in_a_container),
        cmocka_unit_test(no_quota_or_an_unreadable_one_is_no_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
