from orbital_defense.lab import robustness
from tests.lab.studies import plots, written


def test_it_finds_what_each_failed_assumption_costs(tmp_path, monkeypatch):
    monkeypatch.setattr(robustness, "BREEDS", ("gutman",))
    words = "--defender", "hold", "--filter", "none", "--runs", 12, "--seconds", 4
    study = written(tmp_path, "robustness", *words)
    for usual, worst in (
        ("noise_0", "noise_100"),
        ("delay_0", "delay_54"),
        ("range_1200", "range_30000"),
    ):
        first, last = (study.ours[x.replace("_", "_gutman_")] for x in (usual, worst))
        assert first > 70 and last < first - 25
    assert study.spread["eccentricity_gutman_0.2"]["trials"] == 12
    assert plots(study.folder) == ["robustness-captures"]
