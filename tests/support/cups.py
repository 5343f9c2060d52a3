"""A private CUPS server with one printer, `paper`, whose output can be read back."""

import os
import shutil
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest

from support.waiting import wait_for

PPD = Path("/usr/share/ppd/cupsfilters/Generic-PDF_Printer-PDF.ppd")
PATH = os.pathsep.join([os.environ.get("PATH", ""), "/usr/sbin"])


def pdf_text(path, *options):
    if not shutil.which("pdftotext"):
        pytest.skip("poppler-utils is not installed")
    return subprocess.check_output(["pdftotext", "-layout", *options, path, "-"]).decode()


class Cups:
    def __init__(self, folder):
        self.folder = folder
        self.env = {"CUPS_SERVER": str(folder / "cups.sock")}
        """Put it in the environment of whatever is to print."""
        self.output = folder / "out.pdf"

    def run(self, program, *arguments):
        command = [shutil.which(program, path=PATH), *arguments]
        return subprocess.check_output(
            command, env=os.environ | self.env | {"LC_ALL": "C"}, text=True, stderr=subprocess.PIPE
        )

    def add_printer(self, name="paper"):
        self.run("lpadmin", "-p", name, "-E", "-v", f"file://{self.output}", "-P", str(PPD))

    def jobs(self, which="not-completed"):
        return self.run("lpstat", "-W", which, "-o").splitlines()

    def printed(self):
        """Waits for a job to be printed, and returns the text of the last one."""
        wait_for(lambda: self.output.exists() and self.output.stat().st_size and not self.jobs())
        text = pdf_text(self.output)
        self.output.unlink()
        return text


@contextmanager
def cups_server():
    if not (shutil.which("cupsd", path=PATH) and PPD.exists()):
        pytest.skip("CUPS and its filters are not installed")
    # Not pytest's folder: a socket's path must be short, and the filters run as another user.
    with tempfile.TemporaryDirectory(prefix="cups") as name:
        cups = Cups(Path(name))
        server = subprocess.Popen([shutil.which("cupsd", path=PATH), "-f", *_configure(cups)])
        try:
            wait_for(Path(cups.env["CUPS_SERVER"]).exists)
            cups.add_printer()
            yield cups
        finally:
            server.terminate()
            server.wait(30)


def _configure(cups):
    folder = cups.folder
    folder.chmod(0o755)
    places = {"ServerRoot": "etc", "RequestRoot": "spool", "CacheDir": "cache", "StateDir": "state"}
    for name in places.values():
        (folder / name).mkdir()
    places |= {"ErrorLog": "log", "AccessLog": "log", "PageLog": "log", "Printcap": "printcap"}
    files, main = folder / "etc/cups-files.conf", folder / "etc/cupsd.conf"
    files.write_text("".join(f"{key} {folder / name}\n" for key, name in places.items()) + "FileDevice Yes\n")
    main.write_text(
        f"Listen {cups.env['CUPS_SERVER']}\nBrowsing No\nWebInterface No\nDefaultShared No\n"
        "<Policy default>\n<Limit All>\nOrder deny,allow\n</Limit>\n</Policy>\n"
    )
    return "-c", main, "-s", files
