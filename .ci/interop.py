"""Has AALpy, Spot, Graphviz and OpenFst read what the installed wsynt writes, and the reverse."""

import itertools
import json
import os
import pty
import select
import subprocess
import termios
import tomllib
from pathlib import Path

import spot
from aalpy.utils import load_automaton_from_file

AWKWARD = r"""
objective = "value >= 0"
inputs = ["a/b", "say \"hi\"", "x -> y"]
outputs = ["line\nbreak", "back\\slash \u001b[2J", "漢 <&amp;>"]
initial = "\"p\" \\N"
final = ["\"p\" \\N"]
transitions = [
  { from = "\"p\" \\N", input = "a/b", output = "line\nbreak", to = "\"p\" \\N" },
  { from = "\"p\" \\N", input = "say \"hi\"", output = "back\\slash \u001b[2J", to = "\"p\" \\N" },
  { from = "\"p\" \\N", input = "x -> y", output = "漢 <&amp;>", to = "\"p\" \\N" },
]
"""


def run(*command, statuses=(0,)):
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode in statuses, (command, done.stdout, done.stderr)
    return done.stdout


def export(model):
    """Writes the Mealy machine in three formats, and returns the alphabets and a way to run it."""
    outputs = [f"--strategy=eve.{ending}" for ending in ("json", "dot", "hoa")]
    run("wsynt", "solve", model, "--mealy", *outputs)
    machine = json.loads(Path("eve.json").read_text())
    steps = {(step["from"], step["input"]): step for step in machine["transitions"]}

    def answers(word):
        state = machine["initial"]
        for letter in word:
            step = steps[state, letter]
            state = step["to"]
            yield step["output"]

    spec = tomllib.loads(run("wsynt", "convert", model))
    return spec["inputs"], spec["outputs"], answers


def spot_answers(codes):
    automaton = spot.automaton("eve.hoa")
    assert spot.is_mealy(automaton)
    names = [str(name) for name in automaton.ap()]
    state = automaton.get_init_state_number()
    for code in codes:
        taken = []
        for edge in automaton.out(state):
            text = str(spot.bdd_format_formula(automaton.get_dict(), edge.cond))
            true = {name for name in names if name in text.split(" & ")}
            number = {side: sum(1 << int(n[1:]) for n in true if n[0] == side) for side in "io"}
            if number["i"] == code:
                taken.append((number["o"], edge.dst))
        [(output, state)] = taken
        yield output


def mealy_machines_give_our_outputs():
    for model in ["@lookahead", "@paging", "@power-down", "@arbiter", "awkward.toml"]:
        inputs, outputs, answers = export(model)
        learned = load_automaton_from_file("eve.dot", "mealy")
        assert len(learned.get_input_alphabet()) == len(inputs)
        for word in itertools.product(inputs, repeat=4):
            ours = list(answers(word))
            assert [outputs[code] for code in spot_answers(map(inputs.index, word))] == ours
            # AALpy does not decode the entities that keep awkward names in one piece.
            if model != "awkward.toml":
                assert learned.execute_sequence(learned.initial_state, list(word)) == ours


def graphviz_renders_every_drawing():
    examples = [line.split()[0] for line in run("wsynt", "examples").splitlines()]
    for model in examples + ["awkward.toml"]:
        for stale in Path().glob("drawing-*.dot"):
            stale.unlink()
        run("wsynt", "convert", model, "drawing-model.dot")
        drawings = ["--game=drawing-game.dot", "--strategy=drawing-eve.dot"]
        if run("wsynt", "solve", model, *drawings, statuses=(0, 1)).startswith("UNREALIZABLE"):
            run("wsynt", "explain", model, "--tree=drawing-tree.dot", statuses=(1,))
        pictures = [run("dot", "-Tsvg", str(path)) for path in Path().glob("drawing-*.dot")]
        assert len(pictures) == 3 and all("</svg>" in picture for picture in pictures)
    for text in ["漢 &lt;&amp;amp;&gt;", "back\\slash ␛[2J", "say &quot;hi&quot;"]:
        assert all(text in picture for picture in pictures), text


def openfst_output_is_read():
    Path("letters").write_text("<eps> 0\na 1\nb 2\nx 3\ny 4\n")
    tables = ["--isymbols=letters", "--osymbols=letters"]
    machines = [
        (["--acceptor"], "0 1 a 2.5\n0 1 a 1\n1 2 b 3\n2\n", "value >= -4"),
        ([], "0 1 a x 2.5\n0 1 a y 1.5\n1 2 b x\n2\n", "value >= -3/2"),
    ]
    for shape, text, bound in machines:
        Path("source.txt").write_text(text)
        run("fstcompile", *shape, *tables, "source.txt", "binary.fst")
        for flags in {(), tuple(shape)}:
            Path("printed.txt").write_text(run("fstprint", *flags, *tables, "binary.fst"))
            assert run("wsynt", "optimize", "printed.txt", "value").strip() == bound


def the_gallery_opens_and_plays():
    master, slave = pty.openpty()
    termios.tcsetwinsize(slave, (24, 80))
    program = subprocess.Popen(["wsynt"], stdin=slave, stdout=slave, start_new_session=True)
    for keys, shown in [(b"", b"lookahead"), (b"j\r", b"tightest"), (b"\r", b"played")]:
        os.write(master, keys)
        seen = b""
        while shown not in seen:
            assert select.select([master], [], [], 30)[0], (shown, seen)
            seen += os.read(master, 65536)
    os.write(master, b"q")
    assert program.wait(30) == 0


Path("awkward.toml").write_text(AWKWARD)
for test in [
    mealy_machines_give_our_outputs,
    graphviz_renders_every_drawing,
    openfst_output_is_read,
    the_gallery_opens_and_plays,
]:
    test()
    print("ok", test.__name__)
