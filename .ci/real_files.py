"""Checks the installed wsynt against other people's files and their known answers."""

import csv
import gzip
import subprocess
import sys
from pathlib import Path

real = Path(sys.argv[1])


def wsynt(*arguments):
    return subprocess.run(["wsynt", *map(str, arguments)], capture_output=True, text=True).stdout


def energy_values_equal_the_peers():
    known = sorted((real / "energy").glob("*.values.tsv*"))
    assert known
    for values in known:
        [game] = values.parent.glob(values.name.split(".")[0] + ".mpg*")
        with (gzip.open if values.suffix == ".gz" else open)(values, "rt") as expected:
            assert wsynt("values", game) == expected.read(), game


def quak_automata_have_their_verdicts():
    with open(real / "quak/cases.tsv") as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    assert rows
    for row in rows:
        keys = [key for key in ("measure", "discount", "objective") if row[key] != "-"]
        flags = [f"--{key}={row[key]}" for key in keys]
        lines = wsynt("solve", real / "quak" / row["file"], "--verify", *flags).splitlines()
        assert lines[:1] == [row["verdict"].upper()], row


def learned_machines_are_judged():
    server = real / "mealy/OpenSSL_1.0.2_server_regular.dot"
    assert wsynt("check", "@tls-server", server) == "HOLDS\n"
    assert "Alert Fatal" in wsynt("check", "@tls-server", server, "--objective=value >= 0")
    # The others speak different protocols, so they have no answer to a TLS message.
    for other in set((real / "mealy").glob("*.dot")) - {server}:
        assert "has no answer" in wsynt("check", "@tls-server", other), other


for test in [
    energy_values_equal_the_peers,
    quak_automata_have_their_verdicts,
    learned_machines_are_judged,
]:
    test()
    print("ok", test.__name__)
