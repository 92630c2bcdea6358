"""How soon a saved edit reaches the preview, against the time of one `fdsl check`.

    python benchmarks/preview.py

Each edit changes a number in the handbook example. The time runs from the save until the new page
has been fetched.
"""

import re
import statistics
import subprocess
import tempfile
import time
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit

from editor import FDSL, MODEL, ROUNDS, check_seconds


def fetched(address, path="/"):
    connection = HTTPConnection(address)
    connection.request("GET", path)
    return connection.getresponse().read().decode()


def edit_seconds(address, file, text):
    [edition] = re.findall(r'data-edition="(\w+)"', fetched(address))
    start = time.perf_counter()
    file.write_text(text, "utf-8")
    fetched(address, f"/?after={edition}")
    fetched(address)
    return time.perf_counter() - start


def main():
    text, edits, checks = MODEL.read_text("utf-8"), [], []
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, MODEL.name)
        file.write_text(text, "utf-8")
        command = [*FDSL, "preview", file, "--no-open"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
            address = urlsplit(server.stdout.readline().decode().strip()).netloc
            for number in range(1, ROUNDS + 1):
                edited = text.replace("P1 = ", f"P1 = {1 + number / 1000} * ", 1)
                edits.append(edit_seconds(address, file, edited))
                checks.append(check_seconds(file))
            server.kill()
    edit, check = statistics.median(edits), statistics.median(checks)
    print(f"edit to page {edit:.3f} s, check {check:.3f} s, ratio {edit / check:.2f}")


if __name__ == "__main__":
    main()
