"""The packaged extension, in a real editor. `make test-editor` builds it and runs this."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from tests.reference import ROOT
from tests.report.page.drivers import launched_chromium

PACKAGE = ROOT / "editors" / "vscode" / "fdsl.vsix"
PROGRAM = shutil.which("code-server")
MODEL = """\
tree Supply "No supply" = mains and battery {
  event mains = 0.1
  event battery = 0.2
}
tree Cooling "No cooling" = pump or valve {
  event pump "Pump stops" = 0.1
  event valve "Valve sticks" = 0.5
}
"""
pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not (PROGRAM and PACKAGE.exists()), reason="`make test-editor` runs this"),
]


@pytest.fixture
def editor_address(tmp_path):
    (tmp_path / "project").mkdir()
    (tmp_path / "project" / "model.fdsl").write_text(MODEL)
    settings = {
        "fdsl.command": str(Path(sys.executable).with_name("fdsl")),
        "workbench.startupEditor": "none",
        "workbench.secondarySideBar.defaultVisibility": "hidden",
        "extensions.autoCheckUpdates": False,
        "telemetry.telemetryLevel": "off",
        "chat.disableAIFeatures": True,
    }
    for scope in ("User", "Machine"):
        (tmp_path / scope).mkdir()
        (tmp_path / scope / "settings.json").write_text(json.dumps(settings))
    (tmp_path / "config.yaml").write_text("auth: none\n")
    command = [PROGRAM, "--user-data-dir", tmp_path, "--config", tmp_path / "config.yaml"]
    command += ["--extensions-dir", tmp_path / "extensions"]
    environment = os.environ | {"PYTHONPATH": str(ROOT), "EXTENSIONS_GALLERY": "{}"}
    subprocess.run([*command, "--install-extension", PACKAGE], check=True, env=environment)
    command += ["--bind-addr", "127.0.0.1:0", "--disable-workspace-trust"]
    command += ["--disable-telemetry", "--disable-update-check", tmp_path / "project"]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, text=True, env=environment, start_new_session=True
    ) as editor:
        yield next(found[0] for line in editor.stdout if (found := re.search(r"http://\S+", line)))
        os.killpg(editor.pid, signal.SIGTERM)


def test_the_diagram_follows_the_cursor_and_a_node_leads_to_its_line(editor_address, tmp_path):
    with launched_chromium() as browser:
        page = browser.new_page(viewport={"width": 1400, "height": 800})
        page.set_default_timeout(90_000)
        page.goto(editor_address)
        page.get_by_role("treeitem", name="model.fdsl").click()
        page.get_by_role("button", name="Show the diagram beside the text").click()
        panel = page.frame_locator("iframe.webview").frame_locator("#active-frame")
        panel.locator('[data-name="Supply.battery"]').wait_for()

        page.locator(".view-line", has_text="stops").click()
        panel.locator('[data-name="Cooling.valve"] .box').click(force=True)
        page.get_by_text("Ln 7, Col 14").wait_for()

        page.keyboard.type("gone")
        panel.get_by_text("The model has mistakes").wait_for()
        page.locator(".squiggly-error").first.wait_for()
        page.screenshot(path=tmp_path / "editor.png")
