import json
import math
import os
import signal
import threading
import time
from concurrent import futures

import pytest
from diophant import batch

ROOTS = {f"root {n}": math.sqrt(n) + 1 for n in range(2, 40)}


def ids_in(path):
    return [json.loads(line)["id"] for line in path.read_text().splitlines()[1:]]


def test_a_bad_item_fails_alone(tmp_path):
    items = [2**0.5, "1/0", None, object(), 5**0.5]
    done = batch.run("minpoly", items, tmp_path / "out", degree=2)
    assert [it.status for it in done] == ["found", "error", "error", "error", "found"]
    assert "division by zero" in done[1].error and done[4].result.coefficients == [-5, 0, 1]


def test_a_rerun_resumes_wherever_the_file_was_cut(tmp_path):
    path = tmp_path / "out"
    whole, text = batch.run("minpoly", ROOTS, path), path.read_bytes()
    for length in (0, 7, 40, len(text) // 2, len(text) - 1, len(text)):
        path.write_bytes(text[:length])
        assert batch.run("minpoly", ROOTS, path) == whole
        assert sorted(ids_in(path)) == sorted(ROOTS)
        assert path.read_bytes().startswith(text[: text.rfind(b"\n", 0, length) + 1])


def test_an_item_that_has_changed_is_run_again(tmp_path):
    batch.run("minpoly", {"a": 2}, tmp_path / "out")
    assert batch.run("minpoly", {"a": 3}, tmp_path / "out")[0].result.coefficients == [-3, 1]
    assert len(batch.load(tmp_path / "out")) == 1


def test_a_file_of_something_else_is_left_alone(tmp_path):
    path = tmp_path / "out"
    batch.run("minpoly", [2], path)
    ours = path.read_text()
    newer = ours.replace('"version": 1', '"version": 2')
    for text, cause in [("notes", "not the file"), (ours, "other options"), (newer, "upgrade")]:
        path.write_text(text)
        with pytest.raises(ValueError, match=cause):
            batch.run("minpoly", [2], path, degree=3)
        assert path.read_text() == text


def test_a_file_of_format_version_1_opens(tmp_path):
    (tmp_path / "out").write_text(
        '{"format": "diophant-batch", "version": 1, "command": "minpoly", "options": [], '
        '"needs_first": false}\n{"id": "a", "digest": "0", "result": {"status": "found", '
        '"coefficients": ["-2", "0", "1"], "spare_digits": 9.0}, "error": null, "notes": [], '
        '"status": "found", "spare_digits": 7.0, "false_alarm": null, "size": 100}\n'
    )
    (item,) = batch.load(tmp_path / "out")
    assert (item.id, item.spare_digits, item.result.coefficients) == ("a", 7, [-2, 0, 1])


def test_significance_allows_for_the_size_of_the_campaign(tmp_path):
    (alone,) = batch.run("minpoly", ["1.41421356"], tmp_path / "out", degree=2)
    among = batch.run("minpoly", ["1.41421356", *range(9999)], tmp_path / "out", degree=2)[0]
    assert (alone.status, among.status, among.result.status) == ("found", "undecided", "found")
    assert among.spare_digits == pytest.approx(alone.spare_digits - 4, abs=0.11)


def test_constants_against_subsets_of_a_basis(tmp_path):
    constants = {"a": "3*pi - log(2)", "b": "exp(pi)"}
    with futures.ProcessPoolExecutor(2) as pool:
        basis = ["pi", "e", "log(2)", "log(4)"]
        done = batch.relations(constants, basis, tmp_path / "out", size=2, executor=pool)
    found = {it.id: it.result.relations[0] for it in done if it.status == "found"}
    assert found == {'["a", "pi", "log(2)"]': [1, -3, 1], '["a", "pi", "log(4)"]': [2, -6, 1]}
    assert [it.status for it in done].count("dependent") == 2


def test_a_cluster_that_loses_a_worker_loses_and_doubles_nothing(tmp_path):
    from distributed import Client, LocalCluster

    cycles = [0, 3, 7, 11, 18, 29, 30, 47, 52, 80]
    lists = {k: [(2 + k / 7) * n + 0.002 * (n % 3) for n in cycles] for k in range(600)}
    path, stored_at_kill = tmp_path / "out", []
    options = {
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
        "local_directory": str(tmp_path),
    }
    with LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster:
        client = Client(cluster)
        victim = min(client.run(os.getpid).values())

        def kill():
            while not path.exists() or path.read_bytes().count(b"\n") < 20:
                time.sleep(0.005)
            os.kill(victim, signal.SIGKILL)
            stored_at_kill.append(path.read_bytes().count(b"\n"))

        threading.Thread(target=kill, daemon=True).start()
        done = batch.run("period", lists, path, executor=client, min=1)
        client.close()
    assert stored_at_kill[0] < len(lists)
    assert sorted(map(int, ids_in(path))) == list(lists)
    assert all(it.status == "found" and it.result.indices == cycles for it in done)
