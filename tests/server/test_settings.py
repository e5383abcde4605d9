import pytest

from variated.errors import InvalidInput
from variated.settings import load_settings, setting_warnings


def test_the_variables_that_kubernetes_sets_for_a_service_are_ignored(monkeypatch):
    for service in ("VARIATED", "VARIATED_POSTGRES"):
        for name, value in {
            "PORT": "tcp://127.0.0.1:80",
            "SERVICE_HOST": "127.0.0.1",
            "SERVICE_PORT": "80",
            "SERVICE_PORT_HTTP": "80",
            "PORT_80_TCP": "tcp://127.0.0.1:80",
            "PORT_80_TCP_ADDR": "127.0.0.1",
        }.items():
            monkeypatch.setenv(f"{service}_{name}", value)
    settings = load_settings()
    assert (settings.port, setting_warnings(settings)) == (8000, [])
    assert load_settings(port=9).port == 9


@pytest.mark.parametrize(
    ("given", "origin"),
    [
        ("https://Lab.example.org:443/app/?x#y", "https://lab.example.org"),
        ("HTTP://lab.example.org:80", "http://lab.example.org"),
        ("http://lab.example.org:443/", "http://lab.example.org:443"),
        ("http://[::1]:3000/a", "http://[::1]:3000"),
        ("https://Bücher.example", "https://xn--bcher-kva.example"),
        ("*", "*"),
    ],
)
def test_an_origin_is_kept_as_a_browser_sends_it(given, origin):
    assert load_settings(cors_origins=f"{given}, {given}").cors_origins == [origin, origin]
    assert load_settings(cors_origins=[given]).cors_origins == [origin]


def test_an_origin_with_a_wildcard_gets_a_warning():
    assert "matches no page" in setting_warnings(load_settings(cors_origins="https://*.example.org"))[-1]


@pytest.mark.parametrize(("given", "path"), [("lab/rng/", "/lab/rng"), ("/", ""), ("/rng\r", "/rng")])
def test_a_root_path_has_one_leading_slash(given, path):
    assert load_settings(root_path=given).root_path == path


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("cors_origins", "lab.example.org"),
        ("cors_origins", "https://lab.example.org:port"),
        ("root_path", "https://lab.example.org/rng"),
        ("root_path", "/a/../b"),
        ("root_path", '/"é'),
        ("port", "http"),
    ],
)
def test_a_value_that_cannot_work_is_named(name, value):
    with pytest.raises(InvalidInput, match=f"VARIATED_{name.upper()}"):
        load_settings(**{name: value})
