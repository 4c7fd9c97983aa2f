"""Prints what each theorem assumes, and fails on more than the axioms of the reals."""

import re
import sys

from coq_query import FORMAL, ask

# The standard library builds the reals on these.
AXIOMS = {
    "ClassicalDedekindReals.sig_forall_dec",
    "FunctionalExtensionality.functional_extensionality_dep",
}
# Print Assumptions sees only what a theorem uses. This covers the unused lemmas too.
UNPROVED = re.compile(r"\b(Admitted|admit|Axioms?|Parameters?|Conjectures?)\b")


def claims(sources: dict[str, str]) -> dict[str, str]:
    """The term to inspect for each statement, theorem and example."""
    terms = {}
    for module, text in sources.items():
        for name in re.findall(r"^\s*(?:Theorem|Example) (\w+)", text, re.MULTILINE):
            terms[name] = f"@{module}.{name}"
    for module, text in sources.items():
        for name in re.findall(r"^Definition (\w+)_statement\b", text, re.MULTILINE):
            terms[name] = f"({name} : {module}.{name}_statement)"
    return terms


def assumptions(answer: str) -> set[str]:
    """The unindented lines name what is assumed, and the others give its type."""
    lines = set(answer.splitlines()) - {"Axioms:", "Closed under the global context"}
    return {line.split(" :")[0] for line in lines if line[:1].strip()}


def main() -> None:
    paths = sorted(FORMAL.glob("*.v"))
    sources = {path.stem: path.read_text(encoding="utf-8") for path in paths}
    faults = [
        f"{module}.v has '{word}'"
        for module, text in sources.items()
        for word in UNPROVED.findall(text)  # In comments too, so none can hide one.
    ]
    terms = claims(sources)
    questions = {
        name: f"Definition claim_{name} := {term}. Print Assumptions claim_{name}."
        for name, term in terms.items()  # The cast ties a proof to its statement.
    }
    answers = ask(f"From Storybound Require Import {' '.join(sources)}.", questions)
    for name, answer in zip(terms, answers, strict=True):
        assumed = assumptions(answer)
        short = sorted(axiom.split(".")[-1] for axiom in assumed)
        print(f"{name}: {', '.join(short) or 'no axioms'}")
        faults += [f"{name} assumes {axiom}" for axiom in sorted(assumed - AXIOMS)]
    if faults:
        sys.exit("\n".join(f"error: {fault}" for fault in faults))
    print(f"All {len(terms)} rest on no more than the axioms of the reals.")


if __name__ == "__main__":
    main()
