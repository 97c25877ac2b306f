"""Has AALpy, Spot, Graphviz and OpenFst read what the installed wsynt writes, and the reverse."""

import itertools
import json
import os
import pty
import random
import select
import subprocess
import termios
import tomllib
from fractions import Fraction
from pathlib import Path

import spot
from aalpy.utils import load_automaton_from_file

REPOSITORY = Path(__file__).resolve().parent.parent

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


def circuit_answers(text, codes):
    """Runs a circuit in AIGER's ASCII format, whose gates come after those that they read."""
    header, *lines = text.splitlines()
    rows = iter(lines)
    inputs, latches, outputs, gates = [
        [list(map(int, next(rows).split())) for _ in range(int(count))]
        for count in header.split()[2:]
    ]
    bits = {place: int(name[1:]) for place, name in map(str.split, filter(None, rows))}
    state = {latch: 0 for latch, _ in latches}
    for code in codes:
        wires = {0: 0} | state
        wires |= {wire: code >> bits[f"i{n}"] & 1 for n, [wire] in enumerate(inputs)}

        def value(literal):
            return wires[literal & ~1] ^ literal & 1

        for gate, left, right in gates:
            wires[gate] = value(left) & value(right)
        yield sum(value(wire) << bits[f"o{n}"] for n, [wire] in enumerate(outputs))
        state = {latch: value(source) for latch, source in latches}


def the_manuals_way_to_aiger_keeps_our_outputs():
    manual = (REPOSITORY / "docs/reference/formats.md").read_text()
    script = manual.split("```python\n")[1].split("```")[0]
    for model in ["@lookahead", "@paging", "@power-down", "@arbiter"]:
        inputs, outputs, answers = export(model)
        exec(script, {})
        circuit = Path("eve.aag").read_text()
        for word in itertools.product(inputs, repeat=4):
            codes = circuit_answers(circuit, map(inputs.index, word))
            assert [outputs[code] for code in codes] == list(answers(word)), (model, word)
        Path("back.hoa").write_text(spot.aiger_circuit("eve.aag").as_automaton().to_str("hoa"))
        assert run("wsynt", "check", model, "back.hoa") == "HOLDS\n"


def spots_controllers_are_judged():
    model = REPOSITORY / "tests/faults/files/grant-spec.toml"
    cases = [
        ("G(request <-> grant)", "best", "HOLDS"),
        ("G(request -> grant)", "boolean", "HOLDS"),
        ("G(request -> grant) & G(request -> X grant)", "best", "VIOLATED"),
        ("G(request -> F grant) & G(grant -> X !grant)", "boolean", "VIOLATED"),
    ]
    for formula, objective, verdict in cases:
        game = spot.ltl_to_game(formula, ["grant"])
        assert spot.solve_game(game)
        machines = [
            spot.solved_game_to_split_mealy(game),
            spot.solved_game_to_separated_mealy(game),
        ]
        # The options ask for implicit labels, for one line, and for aliases.
        for machine, option in itertools.product(machines, ["", "i", "l", "b"]):
            Path("spot.hoa").write_text(machine.to_str("hoa", option))
            flag = f"--objective={objective}"
            found = run("wsynt", "check", model, "spot.hoa", flag, statuses=(0, 1))
            assert found.startswith(verdict), (formula, option, found)


def random_dot(rng):
    """A Mealy machine over `a` and `b` in a random mix of DOT's features, and its transitions."""
    states = ["p", '"node"', "-1.5", '"two" + " words"', "<é>"]
    steps, statements = {}, []
    for letter in "ab":
        sources = rng.sample(range(len(states)), len(states))
        while sources:
            group = [sources.pop() for _ in range(min(len(sources), rng.randint(1, 2)))]
            target, output = rng.randrange(len(states)), rng.choice(["x", "text/html"])
            label = rng.choice(['"{}/{}"', '"{} / " + "{}"', "<{}<br/>{}>", '"{}/\\\n{}"'])
            label = label.format(letter, output.replace("/", rng.choice(["/", "&#47;", "&#x2F;"])))
            names = [states[state] for state in group]
            tails, is_chain = rng.choice(
                [(", ".join(names), 0), ("{%s}" % " ".join(names), 0), (" -> ".join(names), 1)]
            )
            targets = group[1:] + [target] if is_chain else [target] * len(group)
            steps |= {(state, letter): (output, to) for state, to in zip(group, targets)}
            edge = f"{tails} -> {states[target]}{rng.choice(['', ':n', ':port:sw'])}"
            forms = [
                "{0} [label={1}]",
                "subgraph {{ edge [label={1}] {0} }}",
                "{0} [label=z][label={1}]",
            ]
            statements.append(rng.choice(forms).format(edge, label))
    rng.shuffle(statements)
    return "digraph { %s; __start0 -> p }" % ";\n".join(statements), steps


def only_answers(steps):
    """A specification that accepts what a machine answers and nothing else."""
    rows = [
        f'{{ from = "{state}", input = "{letter}", output = "{output}", to = "{to}" }}'
        for (state, letter), (output, to) in steps.items()
    ]
    finals = sorted({str(state) for state, _ in steps})
    return f"""inputs = ["a", "b"]
        outputs = ["x", "text/html"]
        initial = "0"
        final = {finals}
        transitions = [{", ".join(rows)}]"""


def graphviz_keeps_every_machine():
    def verdict(model, path):
        Path("canon.dot").write_text(run("dot", "-Tcanon", path))
        ours, canon = [
            run("wsynt", "check", model, file, statuses=(0, 1)) for file in (path, "canon.dot")
        ]
        assert ours == canon, (path, ours, canon)
        return ours.split()[0]

    samples = REPOSITORY / "tests/faults/files"
    verdicts = [verdict(samples / "echo-spec.toml", path) for path in samples.glob("*.dot")]
    assert verdicts.count("VIOLATED") == 1 < verdicts.count("HOLDS")
    for model in ["@lookahead", "@paging", "@hidden-coin", "awkward.toml"]:
        run("wsynt", "solve", model, "--strategy=eve.dot")
        assert verdict(model, "eve.dot") == "HOLDS"
    rng = random.Random(1)
    for _ in range(60):
        text, steps = random_dot(rng)
        Path("random.dot").write_text(text)
        Path("random.toml").write_text(only_answers(steps))
        assert verdict("random.toml", "random.dot") == "HOLDS", text


def graphviz_renders_every_drawing():
    examples = [line.split()[0] for line in run("wsynt", "examples").splitlines()]
    # Graphviz takes too long over the contracts at the sizes at which they are bundled.
    smaller = {
        "@pump": ["flood=13", "power=10", "longest=1", "pause=1"],
        "@driver": ["slots=1", "latency=1", "deadline=2"],
        "@bus": ["clients=2", "deadline=1"],
        "@buckets": ["jug=1", "capacity=1"],
        "@robot": ["charge=3", "period=2"],
    }
    for model in examples + ["awkward.toml"]:
        settings = [f"--set={setting}" for setting in smaller.get(model, [])]
        for stale in Path().glob("drawing-*.dot"):
            stale.unlink()
        run("wsynt", "convert", model, "drawing-model.dot", *settings)
        drawings = ["--game=drawing-game.dot", "--strategy=drawing-eve.dot", *settings]
        if run("wsynt", "solve", model, *drawings, statuses=(0, 1)).startswith("UNREALIZABLE"):
            run("wsynt", "explain", model, "--tree=drawing-tree.dot", *settings, statuses=(1,))
        pictures = [run("dot", "-Tsvg", str(path)) for path in Path().glob("drawing-*.dot")]
        # One input beats every controller of the small robot, so it has no strategy and no tree.
        expected = 2 if model == "@robot" else 3
        assert len(pictures) == expected and all("</svg>" in picture for picture in pictures)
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


def as_openfst(automaton):
    """The text of an acceptor with the same words and costs as one of our automata."""
    lines = [f"{automaton['initial']} Infinity"]
    for step in automaton["transitions"]:
        cost = -float(Fraction(str(step.get("weight", 0))))
        lines.append(f"{step['from']} {step['to']} {step['on']} {cost}")
    return "\n".join(lines + automaton["final"]) + "\n"


def epsilon_arcs_and_final_weights_keep_openfsts_costs():
    rng = random.Random(1)
    names = [*map(str, range(5)), "0(start)"]
    Path("states").write_text("".join(f"{name} {n}\n" for n, name in enumerate(names)))
    Path("letters").write_text("<eps> 0\na 1\nb 2\n")
    flags = ["--acceptor", "--isymbols=letters"]
    for _ in range(40):
        # Only letters leave the start, so the empty word has no weight.
        arcs = [(0, 1, "a"), (1, 4, "<eps>")]
        for source in rng.choices(range(5), k=8):
            arcs.append(
                (source, rng.randrange(5), rng.choice(["a", "b", "<eps>"][: 2 + (source > 0)]))
            )
        lines = [f"{source} {to} {letter} {rng.randint(0, 30) / 10}" for source, to, letter in arcs]
        lines += [f"{state} {rng.randint(-9, 30) / 10}" for state in (3, 4)]
        Path("source.txt").write_text("\n".join(lines) + "\n")
        run("fstcompile", *flags, "source.txt", "theirs.fst")
        Path("printed.txt").write_text(run("fstprint", *flags, "theirs.fst"))
        converted = run("wsynt", "convert", "printed.txt", "--format=fst-acceptor")
        Path("ours.txt").write_text(
            as_openfst(tomllib.loads(converted.replace(" (start)", "(start)")))
        )
        run("fstcompile", *flags, "--ssymbols=states", "ours.txt", "ours.fst")
        run("fstequivalent", "--random", "--npath=100", "--seed=1", "theirs.fst", "ours.fst")
        least = round(10 * float(run("fstshortestdistance", "--reverse", "theirs.fst").split()[1]))
        for bound, status in [(Fraction(-least, 10), 0), (Fraction(1 - least, 10), 1)]:
            run(
                "wsynt",
                "nonempty",
                "--format=fst-acceptor",
                "printed.txt",
                "--",
                str(bound),
                statuses=(status,),
            )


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
    the_manuals_way_to_aiger_keeps_our_outputs,
    spots_controllers_are_judged,
    graphviz_keeps_every_machine,
    graphviz_renders_every_drawing,
    openfst_output_is_read,
    epsilon_arcs_and_final_weights_keep_openfsts_costs,
    the_gallery_opens_and_plays,
]:
    test()
    print("ok", test.__name__)
