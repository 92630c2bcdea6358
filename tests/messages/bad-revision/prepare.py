import subprocess


def prepare(monkeypatch):
    subprocess.run(["git", "init", "--quiet"], check=True)
