"""Made-up messages that can be told apart on paper, and what became of them."""

import re
from collections import Counter

from navtexdesk.watch.check import Check
from support.cups import pdf_text
from support.signals import WORDS

_NUMBER = re.compile(r"NR\s+(\d{5})")


class Author:
    def __init__(self, rng):
        self._rng, self._serials = rng, Counter()

    def write(self, station):
        """One in six is about search and rescue, and one in six cancels an earlier one."""
        rng, subject = self._rng, self._rng.choice("AABELD")
        earlier = self._serials[station, subject] % 99
        self._serials[station, subject] += 1
        lines = [
            f"ZCZC {station}{subject}{earlier + 1:02d}",
            f"NR {10000 + self._serials.total()} {' '.join(rng.sample(WORDS, 4))}",
            f"50-{rng.uniform(10, 59):04.1f}N 004-{rng.uniform(10, 59):04.1f}W.",
        ]
        if earlier and rng.random() < 1 / 6:
            lines.append(f"CANCEL {station}{subject}{earlier:02d}.")
        return "\n".join([*lines, "NNNN"])

    def bulletin(self):
        """For teletype."""
        self._serials["bulletin"] += 1
        words = f"NR {10000 + self._serials.total()} {' '.join(self._rng.sample(WORDS, 6))}"
        return f"ZCZC {self._serials['bulletin']:03d}\nNODL40 EDZW 210000\n{words}\nNNNN"


def identity(text):
    return text[5:9]


def number(text):
    return _NUMBER.search(text)[1]


def printed_numbers(cups):
    """Read from the documents of the jobs that CUPS has completed."""
    jobs = (int(line.split()[0].rpartition("-")[2]) for line in cups.jobs("completed"))
    return Counter(
        n for job in jobs for n in _NUMBER.findall(pdf_text(cups.folder / f"spool/d{job:05d}-001"))
    )


def all_of(name, wanted, found, label=str):
    """Nothing wanted is a failure too: it would prove nothing."""
    missing = sorted(label(each) for each in wanted if each not in found)
    detail = f"{len(wanted) - len(missing)} of {len(wanted)}"
    return Check(name, bool(wanted) and not missing, detail + (f"; not {missing[:8]}" if missing else ""))


def none_of(name, found):
    return Check(name, not found, f"{len(found)}, such as {list(found)[:4]}" if found else "none")
